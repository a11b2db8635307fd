"""One reader for each form of table. A reader is told the role of every column."""
