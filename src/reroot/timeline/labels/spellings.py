"""The ways to write one date. What only a whole column can settle is left to `parsing`."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from reroot.timeline.labels.words import period_suffix

YEARS = (1500, 2200)  # a number outside them is no year
ISO_DAY = re.compile(r"(?:1[5-9]|2[01])[0-9]{2}-[0-9]{2}-[0-9]{2}")

# "part" is a month or a quarter (1980:1), "either" a day with a month (01/02/1980), and "summary"
# a year's figure that stands among its months (1980M13).
Kind = Literal["year", "summary", "half", "quarter", "month", "part", "week", "day", "either"]
_KINDS: dict[str, Kind] = {"H": "half", "Q": "quarter", "M": "month"}
_UNITS = {"part": "month", "either": "day", "half": "half-year"}
# Japan's eras, by the year before their first.
_ERAS = {"m明治": 1867, "t大正": 1911, "s昭和": 1925, "h平成": 1988, "r令和": 2018}
_ERA = re.compile(r"(?:([mtshr])(?=\d\d?[./]\d\d?[./]\d\d?$)|(明治|大正|昭和|平成|令和))(\d\d?|元)")
_FOOTNOTE = re.compile(r"(?:[*†¹²³⁴⁾]+|\([a-z\d]{1,2}\)|\[[a-z\d ]+\]| \d\)|(?<=[\d ])[pre])$")

_YEAR = r"(?P<year>[12]\d{3})"
_ANY_YEAR = r"'?(?P<year>[12]\d{3}|\d\d)"
_PART = r"(?P<part>\d\d?)"
_NAME = r"(?P<month>[^\W\d_]{3,14})\.?"
_LABEL = r"(?P<label>(?=.*[^\W\d_]).{1,30}?)"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|o)?"
_GAP = r"[-/.:_, ]{0,2}"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |[^\W\d_]{2,}\.?, )?"
_CLOCK = (
    r"(?:(?:t|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?"
    r" ?(?P<half>[ap]m)? ?(?:z|utc|gmt|[-+]\d\d:?(?:\d\d)?)?)?"
)
TWELVE_MONTHS = rf"{_YEAR}/ ?(?:1 ?- ?12|4 ?- ?3|7 ?- ?6|10 ?- ?9)\.?"  # 1980/4-3.
# A kind of None is that of the label, which names a month, a quarter or a half-year in words.
_SPELLINGS: tuple[tuple[Kind | None, str], ...] = (
    ("quarter", rf"{_YEAR}(?:\. ?| )(?P<part>[1-4])/4"),  # as in Korea
    ("day", rf"{_YEAR}(?P<mark>[-/.]) ?{_PART}(?P=mark) ?{_DAY}\.?{_CLOCK}"),
    ("day", rf"\d{{4}}-\d\d-\d\d/{_YEAR}-{_PART}-{_DAY}"),  # a week, as pandas writes it
    ("year", TWELVE_MONTHS),
    (None, rf"{_YEAR}/ ?(?P<label>\d\d? ?- ?\d\d?\.?)"),
    ("either", rf"{_WEEKDAY}{_DAY}[-/.] ?{_PART}[-/.] ?{_ANY_YEAR}{_CLOCK}"),
    ("quarter", rf"{_ANY_YEAR}{_GAP}[qt]{_PART}"),
    ("quarter", rf"[qt](?P<part>\d){_GAP}{_ANY_YEAR}"),
    ("quarter", rf"(?P<part>\d)[qt]{_GAP}{_ANY_YEAR}"),
    ("summary", rf"{_YEAR}{_GAP}m13"),
    ("month", rf"{_YEAR}{_GAP}mm?{_PART}"),
    ("month", rf"{_NAME}{_GAP}{_ANY_YEAR}"),
    ("month", rf"{_ANY_YEAR}{_GAP}{_NAME}"),
    ("part", rf"{_YEAR}[-/:]{_PART}"),
    ("part", rf"{_YEAR}:{_PART}:00(?:\.0+)?"),  # a spreadsheet took 1980:1 for hours and minutes
    ("part", rf"{_PART}[-/]{_YEAR}"),
    ("week", rf"{_YEAR}{_GAP}w{_PART}"),
    ("day", rf"{_WEEKDAY}{_DAY}{_GAP}{_NAME}{_GAP}{_ANY_YEAR}{_CLOCK}"),
    ("day", rf"{_WEEKDAY}{_NAME}{_GAP}{_DAY}[-/, ]{{1,2}}{_ANY_YEAR}{_CLOCK}"),
    ("day", rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}\.?{_CLOCK}"),
    ("day", rf"{_YEAR}[年년] ?{_PART}[月월] ?{_DAY}[日일]{_CLOCK}"),
    ("year", rf"{_YEAR} ?(?:\[yr\d{{4}}\]|年度?|년|jj00)"),
    ("year", rf"(?:[xy]|yr|[cf]y ?){_YEAR}"),
    ("year", rf"(?:fy ?)?{_YEAR} ?[-/–] ?(?P<next>[12]\d{{3}}|\d\d)"),
    (None, rf"{_YEAR}(?!\d)[年년]?[-/.:_, ]{{0,3}}{_LABEL}"),
    (None, rf"{_LABEL}[-/.:_, ]{{0,3}}{_YEAR}"),
)
# These are numbers too, so they are dates only in a column that is known to hold dates.
_NUMERIC_SPELLINGS: tuple[tuple[Kind | None, str], ...] = (
    ("year", rf"{_YEAR}(?:\.0)?"),
    ("month", rf"{_YEAR}(?P<part>\d\d)(?:\.0)?"),
    ("day", rf"{_YEAR}(?P<part>\d\d)(?P<day>\d\d)(?:\.0)?{_CLOCK}"),
    ("part", rf"{_YEAR}\.{_PART}"),
    ("month", rf"{_PART}\.{_YEAR}"),
)
_TEXT = [(kind, re.compile(pattern)) for kind, pattern in _SPELLINGS]
_NUMERIC = [(kind, re.compile(pattern)) for kind, pattern in _NUMERIC_SPELLINGS]
_PLAIN = re.compile(r"-?[0-9]*\.?[0-9]*")  # most cells, and quick to test


@dataclass(frozen=True, eq=False)
class Labels:
    """The labels of a series' rows: a column of a file, or an index."""

    cells: list[str]

    def quote(self, row: int) -> str:
        """Point a message at one label."""
        return repr(self.cells[row])


class Fields(NamedTuple):
    """A date as written. The year may have two digits, and the day may not exist."""

    kind: Kind
    year: int
    part: int = 1  # the half, quarter, month or week
    day: int = 1
    seconds: float = 0

    @property
    def unit(self) -> str:
        return _UNITS.get(self.kind, self.kind)


def is_date(cell: str) -> bool:
    """Say whether the cell is spelt as a date and as nothing else."""
    return bool(ISO_DAY.fullmatch(cell) or (not _PLAIN.fullmatch(cell) and _read(cell, False)))


def is_year(cell: str) -> bool:
    return re.fullmatch(r"(1[5-9]|2[01])\d\d(\.0)?", cell) is not None


def date_fields(cell: str) -> Fields | None:
    return _match(cell, _NUMERIC) if _PLAIN.fullmatch(cell) else _read(cell, True)


@lru_cache(maxsize=2**15)
def _read(cell: str, may_be_number: bool) -> Fields | None:
    if len(cell) > 60 or not re.search(r"\d", cell):
        return None
    spellings = _TEXT + _NUMERIC if may_be_number else _TEXT
    text = cell.lower()
    found = _match(_tidied(text), spellings)
    if found is None and (bare := _FOOTNOTE.sub("", text)) != text:
        return _match(_tidied(bare), spellings)
    return found


def _tidied(text: str) -> str:
    """Drop what says nothing about the date, and write the year of an era as a common year."""
    if not re.search("[¹²³⁴]", text):  # a footnote must not become a digit
        text = unicodedata.normalize("NFKC", text)
    # R puts an X before a heading that starts with a digit.
    text = re.sub(
        r"^'|^x(?=\d{4}[^\d])| (?:del?|of)(?= )|(?<=\d) ?г\.?$", "", " ".join(text.split())
    )
    if era := _ERA.match(text):
        offset = next(year for names, year in _ERAS.items() if (era[1] or era[2]) in names)
        return f"{offset + int(era[3].replace('元', '1'))}{text[era.end() :]}"
    return text


def _match(text: str, spellings: list[tuple[Kind | None, re.Pattern[str]]]) -> Fields | None:
    for kind, pattern in spellings:
        if (match := pattern.fullmatch(text)) is None:
            continue
        found = match.groupdict()
        year, part = int(found["year"]), int(found.get("part", 1))
        if words := found.get("month") or found.get("label"):
            suffix = period_suffix(words)
            if suffix is None or (kind and suffix[0] != "M"):
                continue
            kind, part = kind or _KINDS[suffix[0]], int(suffix[1:])
        if kind and ("next" not in found or int(found["next"]) in (year + 1, (year + 1) % 100)):
            return Fields(kind, year, part, int(found.get("day", 1)), _seconds(found))
    return None


def _seconds(found: dict[str, str]) -> float:
    if not found.get("hour"):
        return 0
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "pm" else 0)
    return hour * 3600 + int(found["minute"]) * 60 + float(found["second"] or 0)
