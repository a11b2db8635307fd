"""What every step shares: the options, the errors, the notes on a reading, and its result."""
