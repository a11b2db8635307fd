"""Partitions that fit a pattern of friendly and hostile blocks."""
