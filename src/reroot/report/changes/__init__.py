"""Compare the results of two vintages."""
