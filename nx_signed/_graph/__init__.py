"""The border between NetworkX graphs and arrays, in both directions."""
