"""Similarity between nodes, as matrices, rows and graphs."""
