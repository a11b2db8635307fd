"""Proposes the role of each row and column of a table. All guessing of roles happens here."""
