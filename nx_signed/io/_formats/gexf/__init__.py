"""Reading GEXF, and the parts of the format that its writer shares."""
