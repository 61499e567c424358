"""R's rds and rda files: data frames, ts, zoo and xts series, vectors and matrices.

The library parses the file. Its own conversion drops the attributes that hold the dates.
"""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from reroot.data.readers.cells import Grid, require_size
from reroot.data.readers.formats.typed import decoding, grid_of_columns, period_label
from reroot.errors import RerootError
from reroot.timeline.labels.spellings import YEARS

START = re.compile(rb"RD[XAB][23]\r?\n|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n")
_PER_YEAR = {"yearmon": 12, "yearqtr": 4}


def read(content: bytes) -> dict[str, Grid]:
    """Return each object that is a table or a series, by its name. That of an rds has none."""
    from rdata import parser

    def sequence(state: Any, kind: bytes) -> Any:
        require_size(int(state.value[0]), 1)  # 1:1e9 is stored in three numbers
        return parser.DEFAULT_ALTREP_MAP[kind](state)

    compact = {
        kind: lambda state, kind=kind: sequence(state, kind)
        for kind in (b"compact_intseq", b"compact_realseq")
    }
    with decoding("an R data file"):
        constructors = {**parser.DEFAULT_ALTREP_MAP, **compact}
        kind = ".rda" if content.startswith(b"RD") else ".rds"
        top = parser.parse_data(content, altrep_constructor_dict=constructors, extension=kind)
        objects = _pairs(top.object) if kind == ".rda" else {"": top.object}
        grids = {name: grid for name, one in objects.items() if (grid := _grid(name, one))}
    if not grids:
        raise RerootError(
            "the R file holds no data frame, time series or vector of numbers.",
            "Save one of those with saveRDS().",
        )
    return grids


def _grid(name: str, thing: Any) -> Grid | None:
    attributes = _pairs(thing.attributes)
    if _is_vector(thing, "VEC") and "names" in attributes:
        named = zip(_plain(attributes["names"]), thing.value, strict=True)
        columns = {key: _cells(column) for key, column in named if _is_vector(column)}
        if len({len(column) for column in columns.values()}) != 1:
            return None
        labels = attributes.get("row.names")
        stub = {"": _plain(labels)} if _is_vector(labels, "STR") else {}
        return grid_of_columns(stub | columns)
    if not _is_vector(thing, "REAL", "INT"):
        return None
    height = _plain(attributes["dim"])[0] if "dim" in attributes else len(thing.value)
    values = _plain(thing)
    series = [values[start : start + height] for start in range(0, len(values), height or 1)]
    rows, headings = attributes.get("names"), None
    if "dimnames" in attributes:
        rows, headings = attributes["dimnames"].value[:2]
    numbered = [name or "value"] if len(series) == 1 else [f"V{k + 1}" for k in range(len(series))]
    names = _plain(headings) if _is_vector(headings) else numbered
    stamps = None
    remarks: tuple[str, ...] = ()
    if "tsp" in attributes:
        start, _, frequency = _plain(attributes["tsp"])
        if start >= YEARS[0] and frequency in (1, 2, 4, 12):
            stamps = _periods(start + np.arange(height) / frequency, int(frequency))
        else:
            remarks = (f"The ts starts at {start:g} with frequency {frequency:g}: no calendar.",)
    elif "index" in attributes:
        stamps = _cells(attributes["index"], attributes if "xts" in _classes(attributes) else None)
    stub = {"date": stamps} if stamps else {"": _plain(rows)} if _is_vector(rows) else {}
    return replace(grid_of_columns(stub | dict(zip(names, series, strict=True))), remarks=remarks)


def _cells(vector: Any, of_xts: dict[str, Any] | None = None) -> list[Any]:
    """Return a column as its class shows it. The index of an xts counts seconds, and has none."""
    attributes = _pairs(vector.attributes)
    values, classes = _plain(vector), _classes(attributes)
    if "factor" in classes:
        levels = _plain(attributes["levels"])
        return [code and levels[code - 1] for code in values]
    if "Date" in classes:
        return list(pd.to_datetime(np.floor(np.array(values, dtype=float)), unit="D"))
    if "POSIXct" in classes or of_xts:
        zone = attributes.get("tzone") or (of_xts or {}).get("tzone")
        moments = pd.to_datetime(np.array(values, dtype=float), unit="s", utc=True)
        return list(moments.tz_convert((zone and _plain(zone)[0]) or "UTC").tz_localize(None))
    for name in set(_PER_YEAR).intersection(classes):
        return _periods(np.array(values, dtype=float), _PER_YEAR[name])
    return values


def _periods(years: np.ndarray, per_year: int) -> list[str]:
    return [period_label(round(year * per_year), per_year) for year in years.tolist()]


def _plain(vector: Any) -> list[Any]:
    """Return the values, with None for NA."""
    if not _is_vector(vector, "STR"):
        return list(vector.value.tolist())
    return [None if text.value is None else _decoded(text.value) for text in vector.value]


def _decoded(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("latin-1")


def _classes(attributes: dict[str, Any]) -> list[str]:
    return _plain(attributes["class"]) if "class" in attributes else []


def _is_vector(thing: Any, *types: str) -> bool:
    return thing is not None and thing.info.type.name in (types or ("REAL", "INT", "LGL", "STR"))


def _pairs(node: Any) -> dict[str, Any]:
    """Read a list of tagged pairs, in which R keeps attributes and the objects of an rda."""
    found = {}
    while _is_vector(node, "LIST"):
        symbol = node.tag.referenced_object or node.tag
        found[_decoded(symbol.value.value)], node = node.value
    return found
