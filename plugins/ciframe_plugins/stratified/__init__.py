"""Methods for a contrast that is common to several strata."""
