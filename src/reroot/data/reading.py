"""`reroot.read`: the reader of the commands and studies, for use in Python."""

import warnings
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from reroot.data.panels import transforms
from reroot.errors import RerootError, RerootWarning


def read(
    path: str | PathLike[str],
    *,
    column: str | int | None = None,
    date_column: str | int | None = None,
    sheet: str | int | None = None,
    frequency: Literal["annual", "quarterly", "monthly", "weekly", "daily"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    decimal: Literal[".", ","] | None = None,
    na: str | float | Sequence[str | float] | None = None,
    dash: Literal["missing", "zero"] | None = None,
    encoding: str | None = None,
    start: Any = None,
    end: Any = None,
) -> pd.Series:
    """Read one series, with its dates, from text, a workbook, or a file of Stata or R.

    Where the file leaves a doubt, the error names the option that settles it. A choice that the
    reader made by itself is stated in a `RerootWarning`.

    Parameters
    ----------
    path
        The file. Its format is told from its content, not from its name.
    column
        The series to read, if there are several: a heading, a code, or a number from 1.
    date_column
        The column that holds the dates. "none" reads the rows as undated.
    sheet
        The sheet or table, by its name or by its number from 1.
    frequency
        Which rows to read, in a file that mixes frequencies.
    date_order
        How to read 01/02/1980.
    decimal
        The decimal mark.
    na
        Further codes for a missing value. "none" says that no number is a code.
    dash
        What a lone - means.
    encoding
        The text encoding, such as cp1252.
    start, end
        The first and last date of the sample. A fault outside it does not stop the reading.

    Returns
    -------
    pandas.Series
        Floats, oldest first, with NaN where a value inside the series is marked missing. The index
        holds periods for years, quarters and months, and otherwise dates, or positions from 0.
    """
    from reroot import schema  # these two would slow down `import reroot`
    from reroot.data.readers import ReadOptions, read_file

    if not isinstance(path, str | PathLike):
        raise RerootError(
            f"read needs the path of a file, and not an object of type {type(path).__name__}.",
            "A Series or an array can go to a test as it is.",
        )
    arguments = locals()
    given = {name: arguments[name] for name in ReadOptions.model_fields}
    options = schema.validate(given, ReadOptions, "read").within((start, end))
    reading = read_file(Path(path).expanduser(), options)
    sample = transforms.sample(reading.series, start, end)
    for remark in reading.remarks:
        warnings.warn(f"{reading.place}: " + remark, RerootWarning, stacklevel=2)
    return sample.loc[sample.first_valid_index() : sample.last_valid_index()]
