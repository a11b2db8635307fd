"""Signed networks from tables of votes."""
