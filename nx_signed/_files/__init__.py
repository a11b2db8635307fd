"""Networks from files, and to GEXF."""
