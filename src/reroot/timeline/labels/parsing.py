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
from reroot.timeline.labels.spellings import (
    ISO_DAY,
    TWELVE_MONTHS,
    Fields,
    Kind,
    Labels,
    date_fields,
)
from reroot.timeline.line import normal_dates
from reroot.timeline.text import label

DateOrder = Literal["dmy", "mdy"]

YEARS = (1500, 2200)  # a number outside them is no year
_EXCEL_EPOCH = datetime(1899, 12, 30)
_SERIALS = (3000, 73050)  # 1908 to 2099. Smaller numbers are years, of one calendar or another.
_PLAIN_NUMBER = re.compile(r"[0-9]+([.,][0-9]+)?")
_UNITS = {"part": "month", "either": "day", "half": "half-year"}
_PER_YEAR: dict[int, Kind] = {4: "quarter", 12: "month"}
_OFFSET = re.compile(r":\d\d(?:\.\d+)? ?([-+])(\d\d):?(\d\d)?$")
_ROMAN = re.compile(r"(?<![A-Z])II?\W*(\d{4})?$")
_TWO_YEARS = re.compile(
    r"(?:FY ?)?(\d{4}) ?[-/–] ?(?:\d\d)?(\d\d)(?!\d|\W*[qh]\d).{0,5}", re.IGNORECASE
)


@dataclass(frozen=True)
class Dates:
    index: pd.Index  # normal, and in the order of the cells; dates may repeat
    remark: str = ""  # on a reading that was a choice


def parse(labels: Labels, order: DateOrder | None = None) -> Dates:
    """Return the dates of labels that all have one unit, such as the month."""
    if (days := _iso_days(labels.cells)) is not None:
        return Dates(normal_dates(days))
    fields, remark = _as_a_whole(labels) or (_from_spellings(labels), "")
    _require_one_unit(labels, fields)
    fields = _with_centuries(labels, _with_quarters(labels, fields))
    if any(field.kind == "either" for field in fields) and order is None:
        index = _in_the_likely_order(labels, fields)
    else:
        index = _index(labels, fields, order)
    if _unit(fields[0]) == "day":
        damage.refuse_swapped_days(labels, fields, index)
        if (steady := _on_winter_time(labels.cells, index)) is not None:
            return Dates(steady, "The clocks change, and all times are read as winter time.")
    elif _unit(fields[0]) == "year":
        damage.refuse_short_years(labels, fields)
    elif _unit(fields[0]) in ("month", "quarter"):
        damage.refuse_shifted_years(labels, fields)
    return Dates(index, remark)


def units(labels: Labels) -> list[str]:
    """Name the unit of each cell, such as "year" or "month"."""
    if not labels.cells or _iso_days(labels.cells) is not None or _as_a_whole(labels):
        return ["one"] * len(labels.cells)
    return [_unit(field) for field in _from_spellings(labels)]


def own_periods(labels: Labels) -> list[pd.Period]:
    """Return the period that each label names by itself, where years stand among quarters."""
    codes = {"year": "Y", "quarter": "Q", "month": "M", "part": "M", "day": "D"}
    fields = _from_spellings(labels)
    for row, field in enumerate(fields):
        if field.kind not in codes or field.year < 100:
            raise _not_a_date(labels, row)
    moments = _moments_of(labels, fields, None)
    return [pd.Period(at, codes[field.kind]) for at, field in zip(moments, fields, strict=True)]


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
            if days.is_monotonic_increasing or days.is_monotonic_decreasing:
                return days
    return None


def _as_a_whole(labels: Labels) -> tuple[list[Fields], str] | None:
    """Read the spellings in which one cell alone would mean something else."""
    cells = labels.cells
    if years := fiscal_years(cells):
        return years, f"A year such as {cells[0]} is dated by its start, {years[0].year}."
    if weeks := _stata_weeks(cells):
        return weeks, "The weeks are Stata's, 52 to a year."
    if moments := _unix_times(cells):
        return moments, f"Numbers such as {cells[0]} are read as Unix times, in UTC."
    if not (fields := _from_numbers(cells)):
        return None
    if fields[0].kind != "day":
        return fields, ""
    damage.refuse_other_epoch(labels, fields)
    return fields, f"Numbers such as {cells[0]} are read as a spreadsheet's days."


def fiscal_years(cells: list[str]) -> list[Fields]:
    """Read labels such as 2001-02 as years, if every one names a year and the next."""
    fields = []
    for cell in cells:
        match = _TWO_YEARS.fullmatch(cell)
        if not match or (int(match[1]) + 1) % 100 != int(match[2]):
            match = re.fullmatch(TWELVE_MONTHS, cell)
        if not match:
            return []
        fields.append(Fields("year", int(match[1]), 1, 1, 0))
    return fields if len(set(fields)) > 1 else []


def _stata_weeks(cells: list[str]) -> list[Fields]:
    """Read Stata's weeks, of which every year has 52, where the ISO calendar has 53."""
    if not all(re.fullmatch(r"[12]\d{3}w([1-9]|[1-4]\d|5[012])", cell) for cell in cells):
        return []
    weeks = [(int(cell[:4]), int(cell[5:])) for cell in cells]
    years = sorted({year for year, _ in weeks})
    if not any(date(year, 12, 28).isocalendar().week == 53 for year in years[:-1]):
        return []
    days = (date(year, 1, 1) + timedelta(weeks=week - 1) for year, week in weeks)
    return [Fields("day", day.year, day.month, day.day, 0) for day in days]


def _unix_times(cells: list[str]) -> list[Fields]:
    """Read seconds or milliseconds since 1970. Amounts as large are not all whole minutes."""
    if len(cells) < 10 or not all(re.fullmatch(r"-?[0-9]{1,13}", cell) for cell in cells):
        return []
    counts = np.array(cells, dtype=np.int64)
    per_second = 1000 if np.abs(counts).max() > 10**10 else 1
    if counts.max() < 3 * 10**8 * per_second or (counts % (60 * per_second)).any():
        return []
    return _since(datetime(1970, 1, 1), counts // per_second)


def _since(epoch: datetime, seconds: np.ndarray) -> list[Fields]:
    days, rest = np.divmod(seconds, 86400)
    dates = [epoch + timedelta(day) for day in days.tolist()]
    return [
        Fields("day", day.year, day.month, day.day, second)
        for day, second in zip(dates, rest.tolist(), strict=True)
    ]


def _on_winter_time(cells: list[str], index: pd.Index) -> pd.Index | None:
    """Return times that are even only with their offsets from UTC, at the lowest of those."""
    if not isinstance(index, pd.DatetimeIndex) or not all(map(_OFFSET.search, cells)):
        return None
    zones = [zone for cell in cells for zone in _OFFSET.findall(cell)]
    minutes = np.array([int(f"{sign}1") * (60 * int(h) + int(m or 0)) for sign, h, m in zones])
    steady = index - pd.to_timedelta(minutes - minutes.min(), "min")
    return steady if len(set(np.diff(steady.asi8))) < len(set(np.diff(index.asi8))) else None


def _from_numbers(cells: list[str]) -> list[Fields] | None:
    """Read Excel serials, and years with a fraction as R writes them (1980.25)."""
    if not cells or not all(map(_PLAIN_NUMBER.fullmatch, cells)):
        return None
    numbers = np.array([float(cell.replace(",", ".")) for cell in cells])
    for scale in (10, 100):  # 19804 and 198004 are quarters, where the count starts again
        years, parts = np.divmod(numbers, scale)
        is_round = set(parts) == {1, 2, 3, 4} and len(cells) > 4 and 0 < np.ptp(years) < len(cells)
        if is_round and YEARS[0] <= years.min() and years.max() <= YEARS[1]:
            counted = zip(years.tolist(), parts.tolist(), strict=True)
            return [Fields("quarter", int(year), int(part), 1, 0) for year, part in counted]
    if _SERIALS[0] <= numbers.min() and numbers.max() <= _SERIALS[1]:
        return _since(_EXCEL_EPOCH, np.round(numbers * 86400))
    if numbers.min() < YEARS[0] or numbers.max() > YEARS[1] or not (numbers % 1).any():
        return None
    months = np.round(numbers * 12).astype(int)
    if np.abs(numbers * 12 - months).max() < 0.1:
        return [Fields("month", month // 12, month % 12 + 1, 1, 0) for month in months.tolist()]
    for count, kind in _PER_YEAR.items():  # the middle of each: 1980.042
        periods = np.floor(numbers * count).astype(int)
        if np.abs(numbers * count - periods - 0.5).max() < 0.07 and len(set(periods % count)) > 2:
            return [Fields(kind, n // count, n % count + 1, 1, 0) for n in periods.tolist()]
    hundredths = np.round(numbers % 1 * 100, 6)
    if (hundredths % 1 == 0).all() and 1 <= hundredths.min() < 10 and hundredths.max() <= 12:
        # Among 1980.01 to 1980.12, 1980.1 is October without its zero.
        pairs = zip(numbers.tolist(), hundredths.tolist(), strict=True)
        return [Fields("part", int(year), int(part), 1, 0) for year, part in pairs]
    return None


def _from_spellings(labels: Labels) -> list[Fields]:
    fields: list[Fields] = []
    for row, cell in enumerate(labels.cells):
        field = date_fields(cell)
        if field is None:
            raise _not_a_date(labels, row)
        fields.append(field)
    return fields


def _not_a_date(labels: Labels, row: int) -> RerootError:
    return RerootError(
        f"{labels.quote(row)} is not a date.", "Write it as 1980, 1980Q1, 1980-01 or 1980-01-31."
    )


def _require_one_unit(labels: Labels, fields: list[Fields]) -> None:
    for row, field in enumerate(fields):
        if _unit(field) != _unit(fields[0]):
            raise RerootError(
                f"{labels.quote(0)} is a {_unit(fields[0])} and {labels.quote(row)} is a "
                f"{_unit(field)}.",
                "Write all dates alike, or keep one kind with " + option("frequency") + ".",
            )


def _unit(field: Fields) -> str:
    return _UNITS.get(field.kind, field.kind)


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
    unit = _unit(fields[0])
    if unit in ("day", "week", "half-year"):
        return normal_dates(index)
    # Months that lie three apart are quarters, as they are when written with a day.
    if unit == "month" and isinstance(periods := normal_dates(index), pd.PeriodIndex):
        return periods
    return index.to_period({"month": "M", "quarter": "Q"}.get(unit, "Y"))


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
