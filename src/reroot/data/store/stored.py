"""The clean CSV in which series and panels are kept. It gives back exactly what was written.

The first column is `date` (1980, 1980Q1, 1980-01 or 1980-01-31) or, for undated values,
`position`. The others hold floats; an empty field is a missing value. Nothing here guesses, and
nothing depends on the readers, so that a stored file means the same in every release.
"""

import csv
import io
import math
import re
from pathlib import Path

import numpy as np
import pandas as pd

from reroot import files, timeline
from reroot.errors import RerootError

_PERIOD_CODES = {r"\d{1,4}": "Y", r"\d{1,4}Q\d": "Q", r"\d{1,4}-\d\d": "M"}


def as_csv(frame: pd.DataFrame) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["date" if timeline.is_dated(frame.index) else "position", *frame.columns])
    for date, values in zip(frame.index, frame.to_numpy(dtype=float).tolist(), strict=True):
        writer.writerow([timeline.label(date), *("" if math.isnan(x) else repr(x) for x in values)])
    return text.getvalue()


def write_series(frame: pd.DataFrame, path: Path) -> None:
    """Write a frame of floats with a normal index. The file appears whole or not at all."""
    files.write_text(path, as_csv(frame))


def from_csv(text: str) -> pd.DataFrame:
    (kind, *columns), *rows = csv.reader(io.StringIO(text))
    values = np.array([[float(field or "nan") for field in row[1:]] for row in rows])
    index = _index(kind, [row[0] for row in rows])
    return pd.DataFrame(values.reshape(len(rows), len(columns)), index, columns)


def read_stored(path: Path) -> pd.DataFrame:
    """Read a file that `write_series` wrote."""
    try:
        return from_csv(path.read_text("utf-8"))
    except OSError as error:
        raise RerootError(f"Cannot read {path}: {error.strerror}.", "Check the path.") from None
    except (ValueError, IndexError, csv.Error):
        raise RerootError(
            f"{path} is not a series as reroot writes them.",
            "Restore it, or delete it and run again.",
        ) from None


def _index(kind: str, labels: list[str]) -> pd.Index:
    if kind == "position":
        positions = pd.Index([int(label) for label in labels], dtype=np.int64)
        counted = pd.RangeIndex(len(labels))
        return counted if positions.equals(counted) else positions
    if kind != "date":
        raise ValueError(kind)
    for pattern, code in _PERIOD_CODES.items():
        if labels and re.fullmatch(pattern, labels[0]):
            return pd.PeriodIndex(labels, freq=code)
    return pd.to_datetime(labels, format="ISO8601")
