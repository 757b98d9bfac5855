"""Methods that are made from another method."""
