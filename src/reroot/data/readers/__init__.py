"""One reader for files as people have them.

`formats` turns bytes into grids of cells, `layouts` finds the tables in a grid and the series in
a table, `choice` picks among them, and `values` reads their numbers and dates.
"""

from reroot.data.readers.opening import file_content, file_sha256
from reroot.data.readers.options import ReadOptions
from reroot.data.readers.readings import Reading, accounts
from reroot.data.readers.series import read_bytes, read_columns, read_file

__all__ = [
    "ReadOptions",
    "Reading",
    "accounts",
    "file_content",
    "file_sha256",
    "read_bytes",
    "read_columns",
    "read_file",
]
