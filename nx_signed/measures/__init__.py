"""Measures of single nodes and of triads, and the matrices of a signed graph."""
