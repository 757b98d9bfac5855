"""Intervals from the binomial distribution itself, most of them strict."""
