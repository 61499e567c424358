"""Pack a finished run for a deposit, check the package, and rebuild the run from it."""
