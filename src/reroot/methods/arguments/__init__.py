"""What a user passes, checked and converted once: series, their spacing, and options."""
