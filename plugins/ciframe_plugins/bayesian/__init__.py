"""Intervals from a beta posterior."""
