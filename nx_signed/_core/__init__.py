"""What a call needs around its maths: checked arguments, memory, extras, progress."""
