"""What the kit's one search needs to serve two samples. Its n is then the larger of n1 and n2."""
