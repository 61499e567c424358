"""What cells say: numbers, missing values and dates."""
