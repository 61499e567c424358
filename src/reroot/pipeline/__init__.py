"""A run: its settings, its plan, and the receipts that say which of its steps are due."""
