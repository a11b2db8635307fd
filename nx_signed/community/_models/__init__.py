"""The three models of what a faction is, and the rule that chooses among them."""
