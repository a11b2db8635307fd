"""GEXF, the format of Gephi, which also stores everything that a graph holds."""
