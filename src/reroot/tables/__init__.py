"""One description of a table, in `model`, and a writer of it for each format."""
