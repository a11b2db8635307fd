"""Text and workbooks, from their bytes to the one reading that explains the table."""
