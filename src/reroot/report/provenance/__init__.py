"""What a report was made from, and the means to check and rebuild it."""
