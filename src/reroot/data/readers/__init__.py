"""One reader for files as people have them.

`formats` turns bytes into a grid of cells, `layouts` finds the series that the grid holds,
`choice` picks one, and `numbers` and `spellings` read its values and its dates.
"""

from reroot.data.readers.options import ReadOptions
from reroot.data.readers.series import MAX_BYTES, read_bytes, read_series

__all__ = ["MAX_BYTES", "ReadOptions", "read_bytes", "read_series"]
