"""Start a run, show its progress, and print its summary."""
