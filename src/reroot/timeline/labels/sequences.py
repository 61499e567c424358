"""The spellings that only all the labels together show, such as 2001-02 for a fiscal year."""

import re
from datetime import date, datetime, timedelta

import numpy as np

from reroot.timeline.labels import damage
from reroot.timeline.labels.spellings import TWELVE_MONTHS, YEARS, Fields, Kind, Labels

_EXCEL_EPOCH = datetime(1899, 12, 30)
_SERIALS = (3000, 73050)  # 1908 to 2099. Smaller numbers are years, of one calendar or another.
_PLAIN_NUMBER = re.compile(r"[0-9]+([.,][0-9]+)?")
_PER_YEAR: dict[int, Kind] = {4: "quarter", 12: "month"}
_TWO_YEARS = re.compile(
    r"(?:FY ?)?(\d{4}) ?[-/–] ?(?:\d\d)?(\d\d)(?!\d|\W*[qh]\d).{0,5}", re.IGNORECASE
)


def as_a_whole(labels: Labels) -> tuple[list[Fields], str] | None:
    """Return the dates and a remark, if one cell alone would mean something else."""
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
        fields.append(Fields("year", int(match[1])))
    return fields if len(set(fields)) > 1 else []


def are_years(numbers: np.ndarray) -> bool:
    return bool(YEARS[0] <= numbers.min() and numbers.max() <= YEARS[1])


def _stata_weeks(cells: list[str]) -> list[Fields]:
    """Read Stata's weeks, of which every year has 52, where the ISO calendar has 53."""
    if not all(re.fullmatch(r"[12]\d{3}w([1-9]|[1-4]\d|5[012])", cell) for cell in cells):
        return []
    weeks = [(int(cell[:4]), int(cell[5:])) for cell in cells]
    years = sorted({year for year, _ in weeks})
    if not any(date(year, 12, 28).isocalendar().week == 53 for year in years[:-1]):
        return []
    days = (date(year, 1, 1) + timedelta(weeks=week - 1) for year, week in weeks)
    return [Fields("day", day.year, day.month, day.day) for day in days]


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


def _from_numbers(cells: list[str]) -> list[Fields] | None:
    """Read Excel serials, and years with a fraction as R writes them (1980.25)."""
    if not all(map(_PLAIN_NUMBER.fullmatch, cells)):
        return None
    numbers = np.array([float(cell.replace(",", ".")) for cell in cells])
    for scale in (10, 100):  # 19804 and 198004 are quarters, where the count starts again
        years, parts = np.divmod(numbers, scale)
        is_round = set(parts) == {1, 2, 3, 4} and len(cells) > 4 and 0 < np.ptp(years) < len(cells)
        if is_round and are_years(years):
            return _fields("quarter", years, parts)
    if _SERIALS[0] <= numbers.min() and numbers.max() <= _SERIALS[1]:
        return _since(_EXCEL_EPOCH, np.round(numbers * 86400))
    if not are_years(numbers) or not (numbers % 1).any():
        return None
    months = np.round(numbers * 12).astype(int)
    if np.abs(numbers * 12 - months).max() < 0.1:
        return _fields("month", months // 12, months % 12 + 1)
    for count, kind in _PER_YEAR.items():  # the middle of each: 1980.042
        periods = np.floor(numbers * count).astype(int)
        if np.abs(numbers * count - periods - 0.5).max() < 0.07 and len(set(periods % count)) > 2:
            return _fields(kind, periods // count, periods % count + 1)
    hundredths = np.round(numbers % 1 * 100, 6)
    if (hundredths % 1 == 0).all() and 1 <= hundredths.min() < 10 and hundredths.max() <= 12:
        # Among 1980.01 to 1980.12, 1980.1 is October without its zero.
        return _fields("part", numbers, hundredths)
    return None


def _fields(kind: Kind, years: np.ndarray, parts: np.ndarray) -> list[Fields]:
    return [Fields(kind, int(year), int(part)) for year, part in zip(years, parts, strict=True)]
