"""Factions: from seeds, from nothing, and their scores."""
