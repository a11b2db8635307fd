"""What every other folder needs: checks, messages, workers, and graphs as signed arrays."""
