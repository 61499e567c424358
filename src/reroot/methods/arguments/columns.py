"""Split whatever a user passes into columns, each with the labels that it came with."""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from reroot.errors import RerootError
from reroot.timeline import stamps

Column: TypeAlias = pd.Series | np.ndarray

MIN_OBSERVATIONS = 10
_TIME_NAMES = ("date", "time", "datetime", "timestamp", "period", "year", "quarter", "month")


def as_columns(data: Any, role: str, rows: int = 1) -> list[Column]:
    """Split an argument into its series. `rows` is the length of y, if these are its covariates."""
    if type(data) is np.ndarray and data.ndim == 1:
        return [data]
    data = _from_other_libraries(data, role)
    if isinstance(data, pd.Series):
        return [data]
    columns: list[Column]
    if isinstance(data, pd.DataFrame):
        columns = [data.iloc[:, k] for k in range(data.shape[1])]
    elif isinstance(data, list | tuple) and _lists_series(data, rows):
        columns = [column for each in data for column in as_columns(each, role)]
    else:
        try:
            masked = np.ma.isMA(data)
            array = np.ma.filled(data.astype(float), np.nan) if masked else np.asarray(data)
        except ValueError:
            array = np.empty(())
        columns = [array] if array.ndim == 1 else list(array.T) if array.ndim == 2 else []
    if not columns:
        raise RerootError(
            f"{role} holds no series.", "Pass a pandas Series or a sequence of numbers."
        )
    return columns


def as_column(data: Any, role: str) -> Column:
    columns = as_columns(data, role)
    if len(columns) > 1:
        remedy = "Pass one of them."
        if role == "y":
            remedy = "Pass the one to test. To test every column, use reroot.integration_order."
        raise RerootError(f"{role} has {len(columns)} columns.", remedy)
    return columns[0]


def together(y: Any, x: Any) -> list[Column]:
    """Return y and then its covariates, in one time zone where that gives the same hours."""
    own = as_column(y, "y")
    others = [_in_zone_of(other, own) for other in as_columns(x, "x", len(own))]
    return [_in_zone_of(own, others[0]), *others]


def numbers(column: Column, name: str) -> np.ndarray:
    try:
        if column.dtype.kind in "fiub" and isinstance(column.dtype, np.dtype):
            return np.array(column, dtype=np.float64)
        if column.dtype.kind in "cmM":
            raise TypeError(f"its type is {column.dtype}")
        return pd.to_numeric(pd.Series(column, dtype=object)).to_numpy(float, na_value=np.nan)
    except (TypeError, ValueError, OverflowError) as error:
        raise RerootError(
            f"{name} must hold real numbers ({error}).",
            "Convert it first or, if it holds the dates, make it the index.",
        ) from None


def share_labels(columns: list[Column]) -> bool:
    """Say if these are undated Series whose differing labels show which rows belong together."""
    indexes = [column.index for column in columns if isinstance(column, pd.Series)]
    if len(indexes) < len(columns):
        return False
    if not all(index.dtype.kind in "iufm" for index in indexes):
        # Words that differ say nothing; the same words in another order do.
        are_words = all(index.inferred_type == "string" and index.is_unique for index in indexes)
        if not are_words or not all(index.isin(max(indexes, key=len)).all() for index in indexes):
            return False
    return not all(index.equals(indexes[0]) for index in indexes) and not any(
        stamps.read(index).dated for index in indexes
    )


def on_shared_labels(columns: list[Any]) -> list[Column]:
    """Match undated Series by their row labels where one has only lost rows, as to dropna()."""
    if not share_labels(columns):
        return columns
    longest = max((column.index for column in columns), key=len)
    if not all(c.index.is_unique and c.index.isin(longest).all() for c in columns):
        raise RerootError(
            "y and x have no dates and different row labels, so it is unclear which rows belong "
            "together.",
            "Give them one index, or pass their values to pair them by position.",
        )
    return [column.reindex(longest) for column in columns]


def _in_zone_of(column: Column, other: Column) -> Column:
    if not (isinstance(column, pd.Series) and isinstance(other, pd.Series)):
        return column
    index = stamps.in_zone_of(column.index, other.index)
    return column if index is column.index else column.set_axis(index)


def _lists_series(items: list | tuple, rows: int) -> bool:
    """Tell a list of series from a list of rows, which has one row, or several, for each of y's."""
    if not items or not hasattr(items[0], "__len__") or isinstance(items[0], str):
        return False
    if all(isinstance(item, pd.Series | pd.DataFrame) for item in items):
        return True
    if getattr(items[0], "ndim", 1) == 0 or len(items[0]) < MIN_OBSERVATIONS:
        return False
    return len(items) < MIN_OBSERVATIONS or len(items) % max(rows, 1) != 0


def _from_other_libraries(data: Any, role: str) -> Any:
    """Keep the dates and names of xarray, polars and Arrow, without importing them."""
    library = type(data).__module__.partition(".")[0]
    if library == "xarray":
        return _from_xarray(data, role)
    if library == "polars" and hasattr(data, "get_columns"):
        return _dated_by_column(pd.DataFrame({c.name: _from_polars(c) for c in data}), role)
    if library == "polars" and hasattr(data, "dtype"):
        return _from_polars(data)
    if library == "pyarrow" and hasattr(data, "column_names"):
        frame = data.to_pandas(date_as_object=False)
        return frame if stamps.read(frame.index).dated else _dated_by_column(frame, role)
    return data


def _from_xarray(data: Any, role: str) -> pd.Series | pd.DataFrame | list:
    if hasattr(data, "data_vars"):
        return [_from_xarray(array, role) for array in data.data_vars.values()]
    data = data.squeeze()
    if data.ndim not in (1, 2):
        raise RerootError(f"{role} has {data.ndim} dimensions.", "Choose one series with .sel().")
    for name, coordinate in data.coords.items():  # dates may lie beside a dimension
        is_dates = coordinate.ndim == 1 and coordinate.dtype.kind == "M"
        if is_dates and data[coordinate.dims[0]].dtype.kind != "M":
            return _from_xarray(data.swap_dims({coordinate.dims[0]: name}), role)
    converted = data.to_pandas()
    if data.ndim == 1:
        return converted.rename(data.name)
    across = stamps.read(converted.columns).dated and not stamps.read(converted.index).dated
    return converted.T if across else converted


def _from_polars(column: Any) -> pd.Series:
    series = pd.Series(column.to_numpy(), name=column.name or None)
    zone = getattr(column.dtype, "time_zone", None)
    return series.dt.tz_localize("UTC").dt.tz_convert(zone) if zone else series


def _dated_by_column(frame: pd.DataFrame, role: str) -> pd.DataFrame:
    """Index a table by its column of dates, if it has one. That column is no covariate."""

    def holds_dates(name: str) -> bool:
        column = pd.Index(frame[name])
        if column.dtype.kind in "iuf":
            return name.lower() in _TIME_NAMES
        return column.dtype.kind in "mM" or stamps.read(column).dated

    names = [name for name in frame if holds_dates(name)]
    typed = [name for name in names if frame[name].dtype.kind == "M"]
    if len(typed) > 1 or (typed and len(names) > 1):
        raise RerootError(
            f"{role} has several columns of dates ({', '.join(names)}).", "Keep only one of them."
        )
    return frame.set_index(names) if names else frame
