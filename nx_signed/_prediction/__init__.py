"""The signs of ties that are not known."""
