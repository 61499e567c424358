"""The ways to write one date. What only a whole column can settle is left to `timeline`."""

import re
from typing import Literal, NamedTuple

from reroot.data.readers.cells import fold

# English, German, French, Italian and Spanish. Three letters or more name a month.
_MONTH_NAMES = (
    "january januar janner janvier gennaio enero",
    "february februar fevrier febbraio febrero",
    "march marz maerz mrz mars marzo",
    "april avril aprile abril",
    "may mai maggio mayo",
    "june juni juin giugno junio",
    "july juli juillet luglio julio",
    "august aout agosto",
    "september septembre settembre septiembre",
    "october oktober octobre ottobre octubre",
    "november novembre noviembre",
    "december dezember decembre dicembre diciembre",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}
ISO_DAY = re.compile(r"(?:1[5-9]|2[01])[0-9]{2}-[0-9]{2}-[0-9]{2}")
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}

# "part" is a month or a quarter (1980:1), and "either" a day with a month (01/02/1980).
Kind = Literal["year", "quarter", "month", "part", "week", "day", "either"]

_YEAR = r"(?P<year>[12]\d{3})"
_ANY_YEAR = r"'?(?P<year>[12]\d{3}|\d\d)"
_PART = r"(?P<part>\d\d?)"
_NAME = r"(?P<name>[^\W\d_]{3,10})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_GAP = r"[-/.:_, ]{0,2}"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_CLOCK = (
    r"(?:(?:t|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?"
    r" ?(?P<half>[ap]m)? ?(?:z|utc|gmt|[-+]\d\d:?(?:\d\d)?)?)?"
)
_SPELLINGS: tuple[tuple[Kind, str], ...] = (
    ("day", rf"{_YEAR}[-/.]{_PART}[-/.]{_DAY}{_CLOCK}"),
    ("either", rf"{_WEEKDAY}{_DAY}[-/.] ?{_PART}[-/.] ?{_ANY_YEAR}{_CLOCK}"),
    ("quarter", rf"{_ANY_YEAR}{_GAP}[qt]{_PART}"),
    ("quarter", rf"[qt](?P<part>\d){_GAP}{_ANY_YEAR}"),
    ("quarter", rf"(?P<part>\d)q{_GAP}{_ANY_YEAR}"),
    ("quarter", rf"{_YEAR}{_GAP}(?P<roman>i{{1,3}}|iv)"),
    ("month", rf"{_YEAR}{_GAP}m{_PART}"),
    ("month", rf"{_NAME}{_GAP}{_ANY_YEAR}"),
    ("month", rf"{_ANY_YEAR}{_GAP}{_NAME}"),
    ("part", rf"{_YEAR}[-/:]{_PART}"),
    ("part", rf"{_PART}[-/]{_YEAR}"),
    ("week", rf"{_YEAR}{_GAP}w{_PART}"),
    ("day", rf"{_WEEKDAY}{_DAY}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}{_CLOCK}"),
    ("day", rf"{_WEEKDAY}{_NAME}{_GAP}{_DAY}[-/, ]{{1,2}}{_ANY_YEAR}{_CLOCK}"),
    ("day", rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}{_CLOCK}"),
    ("year", rf"{_YEAR} ?\[yr\d{{4}}\]"),
)
# These are numbers too, so they are dates only in a column that is known to hold dates.
_NUMERIC_SPELLINGS: tuple[tuple[Kind, str], ...] = (
    ("year", rf"{_YEAR}(?:\.0)?"),
    ("month", rf"{_YEAR}(?P<part>\d\d)"),
    ("day", rf"{_YEAR}(?P<part>\d\d)(?P<day>\d\d){_CLOCK}"),
    ("part", rf"{_YEAR}\.{_PART}"),
    ("month", rf"{_PART}\.{_YEAR}"),
)
_TEXT = [(kind, re.compile(pattern)) for kind, pattern in _SPELLINGS]
_ALL = _TEXT + [(kind, re.compile(pattern)) for kind, pattern in _NUMERIC_SPELLINGS]


class Fields(NamedTuple):
    """A date as written. The year may have two digits, and the day may not exist."""

    kind: Kind
    year: int
    part: int  # the quarter, month or week
    day: int
    seconds: float


def is_date(cell: str) -> bool:
    """Say whether the cell is spelt as a date and as nothing else."""
    return bool(ISO_DAY.fullmatch(cell) or _match(cell, _TEXT))


def is_year(cell: str) -> bool:
    return re.fullmatch(r"(1[5-9]|2[01])\d\d(\.0)?", cell) is not None


def date_fields(cell: str) -> Fields | None:
    return _match(cell, _ALL)


def period_suffix(label: str) -> str | None:
    """Turn the name of a month or quarter into what follows a year: "Feb" gives "M2"."""
    name = fold(label)
    if name in _MONTHS:
        return f"M{_MONTHS[name]}"
    if name in _ROMAN:
        return f"Q{_ROMAN[name]}"
    if match := re.fullmatch(r"m(0?[1-9]|1[0-2])", name):
        return f"M{int(match[1])}"
    match = re.fullmatch(r"(?:q|t|qtr|quarter)0?([1-4])|([1-4])(?:st|nd|rd|th)?q[a-z]*", name)
    return f"Q{match[1] or match[2]}" if match else None


def _match(cell: str, spellings: list[tuple[Kind, re.Pattern[str]]]) -> Fields | None:
    text = " ".join(cell.lower().split()).removeprefix("'")
    for kind, pattern in spellings:
        if (match := pattern.fullmatch(text)) is None:
            continue
        found = match.groupdict()
        if "name" in found:
            if (part := _MONTHS.get(fold(found["name"]))) is None:
                continue
        else:
            part = _ROMAN[found["roman"]] if "roman" in found else int(found.get("part", 1))
        return Fields(kind, int(found["year"]), part, int(found.get("day", 1)), _seconds(found))
    return None


def _seconds(found: dict[str, str]) -> float:
    if not found.get("hour"):
        return 0
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "pm" else 0)
    return hour * 3600 + int(found["minute"]) * 60 + float(found["second"] or 0)
