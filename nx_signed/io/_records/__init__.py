"""Ties from records: agreement between voters, and correlation between variables."""
