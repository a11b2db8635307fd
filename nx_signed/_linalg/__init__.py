"""Solvers for the linear systems of leaking walks. Arrays only: no NetworkX here."""
