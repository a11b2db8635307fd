"""The report: one page, for a browser, that explains a network and lets its reader explore it."""
