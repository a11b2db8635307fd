"""The public readers, which take a file or a frame through all the steps."""
