"""The formats of network programs, each of which says for itself what is where."""
