"""Structural balance, centrality and Laplacians."""
