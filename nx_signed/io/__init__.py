"""Networks from files and from tables in memory, and to files."""
