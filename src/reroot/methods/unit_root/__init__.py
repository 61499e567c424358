"""The Dickey-Fuller family and Phillips-Perron: from a user's options to a result."""
