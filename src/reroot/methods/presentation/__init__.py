"""Show results to the user of a function: as tables and as plots."""
