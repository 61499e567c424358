"""What a report was made from, and the check that it still is as it was made."""
