"""What the methods for the contrasts of several designs share."""
