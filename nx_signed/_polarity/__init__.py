"""Opposed groups among neutral bystanders."""
