"""The nx-signed command."""
