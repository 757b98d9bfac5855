"""Intervals from bounds on a tail probability: strict, with much to spare."""
