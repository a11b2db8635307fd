"""From bytes to cells: text, workbooks and frames become a table whose columns know their kind."""
