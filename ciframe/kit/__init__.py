"""The conformance kit: one search for counterexamples, for any design with tables."""
