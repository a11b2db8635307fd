"""Layouts, colours, annotations and pictures."""
