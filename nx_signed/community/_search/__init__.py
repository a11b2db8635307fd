"""The search for the partition of highest signed modularity."""
