"""Coordinates for nodes, from the spectrum of a walk kernel."""
