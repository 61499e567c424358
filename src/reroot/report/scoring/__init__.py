"""Score each printed number against ours. The only reader of published.csv."""
