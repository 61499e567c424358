"""The side of a run that its user sees: the start, the progress and the summary."""
