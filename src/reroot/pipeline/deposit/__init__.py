"""Pack a finished run for a deposit, and rebuild it from the package."""
