"""Checks of what the p-values assume. Each yields warnings that name their remedy.

`unit_root` and `stationarity` list the checks of the two families of methods, and `doubts` puts
their warnings in order.

A warning that always fires is noise. So each check has a low level, and in a long series it passes
a departure that is significant but too small to matter.
"""
