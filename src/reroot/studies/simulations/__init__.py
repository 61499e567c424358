"""A study's simulations: a grid of processes and tests, and the table of their results."""
