"""Read all the labels of a series as dates. Together they settle what one leaves open."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal, get_args

import numpy as np
import pandas as pd

from reroot.errors import RerootError, option
from reroot.timeline.labels import damage
from reroot.timeline.labels.sequences import as_a_whole
from reroot.timeline.labels.spellings import (
    ISO_DAY,
    Fields,
    Labels,
    date_fields,
)
from reroot.timeline.line import normal_dates
from reroot.timeline.text import HOW_TO_WRITE, label

DateOrder = Literal["dmy", "mdy"]

_PERIOD_CODES = {"year": "Y", "quarter": "Q", "month": "M", "day": "D"}
_OFFSET = re.compile(r":\d\d(?:\.\d+)? ?([-+])(\d\d):?(\d\d)?$")
_ROMAN = re.compile(r"(?<![A-Z])II?\W*(\d{4})?$")


@dataclass(frozen=True)
class Dates:
    index: pd.Index  # normal, and in the order of the cells; dates may repeat
    remark: str = ""  # on a reading that was a choice


def parse(labels: Labels, order: DateOrder | None = None) -> Dates:
    """Return the dates of labels that all have one unit, such as the month."""
    if (days := _iso_days(labels.cells)) is not None:
        return Dates(normal_dates(days))
    fields, remark = as_a_whole(labels) or (_from_spellings(labels), "")
    _require_one_unit(labels, fields)
    fields = _with_centuries(labels, _with_quarters(labels, fields))
    if any(field.kind == "either" for field in fields) and order is None:
        index = _in_the_likely_order(labels, fields)
    else:
        index = _index(labels, fields, order)
    if fields[0].unit == "day":
        damage.refuse_swapped_days(labels, fields, index)
        if (steady := _on_winter_time(labels.cells, index)) is not None:
            return Dates(steady, "The clocks change, and all times are read as winter time.")
    elif fields[0].unit == "year":
        damage.refuse_short_years(labels, fields)
    elif fields[0].unit in ("month", "quarter"):
        damage.refuse_shifted_years(labels, fields)
    return Dates(index, remark)


def units(labels: Labels) -> list[str]:
    """Name the unit of each cell, such as "year" or "month"."""
    if _iso_days(labels.cells) is not None or as_a_whole(labels):
        return ["one"] * len(labels.cells)
    return [field.unit for field in _from_spellings(labels)]


def own_periods(labels: Labels) -> list[pd.Period]:
    """Return the period that each label names by itself, where years stand among quarters."""
    fields = _from_spellings(labels)
    for row, field in enumerate(fields):
        if field.unit not in _PERIOD_CODES or field.kind == "either" or field.year < 100:
            raise _not_a_date(labels, row)
    moments = _moments_of(labels, fields, None)
    return [pd.Period(at, _PERIOD_CODES[one.unit]) for at, one in zip(moments, fields, strict=True)]


def is_in_calendar(cell: str) -> bool:
    """Say whether a label by itself is a date that exists, as 30 February does not."""
    if field := date_fields(cell):
        for order in get_args(DateOrder):
            with suppress(ValueError):
                return bool(_moment(field._replace(year=field.year or 2000), order))
    return False


def _iso_days(cells: list[str]) -> pd.DatetimeIndex | None:
    """Read the commonest column quickly. The slow way names a faulty line, and checks the order."""
    if all(map(ISO_DAY.fullmatch, cells)):
        with suppress(ValueError):
            days = pd.DatetimeIndex(np.array(cells, dtype="datetime64[us]"))
            if damage.is_in_order(days):
                return days
    return None


def _on_winter_time(cells: list[str], index: pd.Index) -> pd.Index | None:
    """Return times that are even only with their offsets from UTC, at the lowest of those."""
    if not isinstance(index, pd.DatetimeIndex) or not all(map(_OFFSET.search, cells)):
        return None
    zones = [zone for cell in cells for zone in _OFFSET.findall(cell)]
    minutes = np.array([int(f"{sign}1") * (60 * int(h) + int(m or 0)) for sign, h, m in zones])
    steady = index - pd.to_timedelta(minutes - minutes.min(), "min")
    return steady if len(set(np.diff(steady.asi8))) < len(set(np.diff(index.asi8))) else None


def _from_spellings(labels: Labels) -> list[Fields]:
    fields = []
    for row, cell in enumerate(labels.cells):
        if (field := date_fields(cell)) is None:
            raise _not_a_date(labels, row)
        fields.append(field)
    return fields


def _not_a_date(labels: Labels, row: int) -> RerootError:
    return RerootError(f"{labels.quote(row)} is not a date.", HOW_TO_WRITE)


def _require_one_unit(labels: Labels, fields: list[Fields]) -> None:
    for row, field in enumerate(fields):
        if field.unit != fields[0].unit:
            raise RerootError(
                f"{labels.quote(0)} is a {fields[0].unit} and {labels.quote(row)} is a "
                f"{field.unit}.",
                "Write all dates alike, or keep one kind with " + option("frequency") + ".",
            )


def _with_quarters(labels: Labels, fields: list[Fields]) -> list[Fields]:
    """Take 1980:4 as a quarter if the count starts again after 4, and likewise half-years."""
    parts, years = {field.part for field in fields}, {field.year for field in fields}
    are_counts = all(field.kind == "part" for field in fields)
    if are_counts and (min(parts), max(parts)) == (1, 4) and len(years) > 1:
        return [field._replace(kind="quarter") for field in fields]
    if parts == {1, 2} and len(years) > 2 and (are_counts or all(map(_ROMAN.search, labels.cells))):
        return [field._replace(kind="half") for field in fields]
    return fields


def _with_centuries(labels: Labels, fields: list[Fields]) -> list[Fields]:
    """Complete two-digit years so that the series is continuous and ends by this year."""
    written = np.array([field.year for field in fields])
    short = written < 100
    if not short.any():
        return fields
    steps = (np.diff(written) + 50) % 100 - 50
    years = written[0] + np.concatenate([[0], np.cumsum(steps)])
    if short.all():
        years += (date.today().year - years.max()) // 100 * 100
    else:
        years += (written - years)[~short][0]
    in_order = (steps >= 0).all() or (steps <= 0).all()
    if not in_order or (np.abs(steps) > 20).any() or years[short].min() < 1900:
        raise RerootError(
            f"the century of dates like {labels.quote(int(short.argmax()))} is unclear, because "
            "they do not run in order between 1900 and this year.",
            "Write years with four digits.",
        )
    years = np.where(short, years, written)
    return [field._replace(year=year) for field, year in zip(fields, years.tolist(), strict=True)]


def _in_the_likely_order(labels: Labels, fields: list[Fields]) -> pd.Index:
    either = [(row, field) for row, field in enumerate(fields) if field.kind == "either"]
    day_first = [row for row, field in either if field.day > 12 >= field.part]
    month_first = [row for row, field in either if field.part > 12 >= field.day]
    if day_first and month_first:
        raise RerootError(
            f"{labels.quote(day_first[0])} has the day first and {labels.quote(month_first[0])} "
            "has the month first.",
            "Write all dates alike.",
        )
    if day_first or month_first:
        return _index(labels, fields, "dmy" if day_first else "mdy")
    dmy, mdy = _index(labels, fields, "dmy"), _index(labels, fields, "mdy")
    # Read the wrong way, months become a few days in January and a leap to the next year.
    if dmy.equals(mdy) or _unevenness(mdy) > 10 * _unevenness(dmy):
        return dmy
    if _unevenness(dmy) > 10 * _unevenness(mdy):
        return mdy
    for periods, days in ((dmy, mdy), (mdy, dmy)):  # 1 July and 7 January are of the same year
        one_of_each = isinstance(periods, pd.PeriodIndex) and isinstance(days, pd.DatetimeIndex)
        if one_of_each and days.to_period(periods.freq).equals(periods):
            return periods
    row = next(row for row, field in either if field.day != field.part)
    raise RerootError(
        f"{labels.quote(row)} could be {label(dmy[row])} or {label(mdy[row])}, and the spacing "
        "of the dates does not tell.",
        "Give " + option("date_order", "dmy") + " or " + option("date_order", "mdy") + ".",
    )


def _unevenness(index: pd.Index) -> float:
    ticks = index.normalize().asi8 if isinstance(index, pd.DatetimeIndex) else index.asi8
    steps = np.diff(np.unique(ticks))
    return float(steps.max() / steps.min()) if len(steps) else 1.0


def _moments_of(labels: Labels, fields: list[Fields], order: DateOrder | None) -> list[datetime]:
    moments = []
    for row, field in enumerate(fields):
        try:
            moments.append(_moment(field, order))
        except ValueError:
            remedy = ", or check " + option("date_order") if field.kind == "either" else ""
            raise RerootError(
                f"{labels.quote(row)} is not a date in the calendar.", "Correct it" + remedy + "."
            ) from None
    return moments


def _index(labels: Labels, fields: list[Fields], order: DateOrder | None) -> pd.Index:
    index = pd.DatetimeIndex(_moments_of(labels, fields, order), dtype="datetime64[us]")
    unit = fields[0].unit
    if unit in ("day", "week", "half-year"):
        return normal_dates(index)
    # Months that lie three apart are quarters, as they are when written with a day.
    if unit == "month" and isinstance(periods := normal_dates(index), pd.PeriodIndex):
        return periods
    return index.to_period(_PERIOD_CODES.get(unit, "Y"))


def _moment(field: Fields, order: DateOrder | None) -> datetime:
    kind, year, part, day, seconds = field
    if seconds >= 86400:
        raise ValueError(field)
    if kind == "week":
        return datetime.fromisocalendar(year, part, 7)
    if kind == "quarter":
        part = 3 * part - 2
    elif kind == "half":
        part = 6 * part - 5
    elif kind == "either" and order == "mdy":
        part, day = day, part
    midnight = datetime(year, part, day)
    return midnight + timedelta(seconds=seconds) if seconds else midnight
