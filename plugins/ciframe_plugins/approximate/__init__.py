"""Intervals from a normal or chi-squared approximation."""
