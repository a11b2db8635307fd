"""The walk model, its chain on 2N states, and where its walkers are."""
