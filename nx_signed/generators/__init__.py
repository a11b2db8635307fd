"""Graphs to try the library on."""
