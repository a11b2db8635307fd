"""Random networks to compare a real one with."""
