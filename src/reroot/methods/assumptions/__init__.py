"""Checks of what the p-values assume. Each returns a list of cautions that name their cure.

A warning that always fires is noise. So each check has a low level, and in a long series it passes
a departure that is significant but too small to matter.
"""
