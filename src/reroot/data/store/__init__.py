"""Vintages on disk: how series get in, are checked, and are read back."""
