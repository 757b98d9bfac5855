"""Methods for two proportions that were measured on the same items."""
