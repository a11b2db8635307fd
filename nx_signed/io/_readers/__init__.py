"""One reader for each form of table. A reader is told every role, and guesses nothing."""
