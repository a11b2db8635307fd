"""Structural balance: proofs, frustration and scores."""
