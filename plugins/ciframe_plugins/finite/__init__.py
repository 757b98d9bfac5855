"""The methods for a sample from a finite population."""
