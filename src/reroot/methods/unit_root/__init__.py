"""The Dickey-Fuller family and Phillips-Perron: from options, through the procedure, to a result."""
