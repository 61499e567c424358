"""One date as text, in both directions."""

import re
from typing import Any

import numpy as np
import pandas as pd

from reroot.errors import RerootError

HOW_TO_WRITE = "Write it as 1980, 1980Q1, 1980-01 or 1980-01-31."
_YEAR_AND_PART = re.compile(r"(\d{4})([.,:])(\d+)")
_TWELFTHS = 0.05  # a decimal year lies this close to the start of a month, in months


def label(date: Any) -> str:
    """Write a date as 1980, 1980Q1, 2025-10 or 2025-10-31, by its own clock."""
    if isinstance(date, pd.Timestamp):
        date = date.tz_localize(None)
        return date.strftime("%Y-%m-%d") if date == date.normalize() else date.isoformat(" ")
    return str(date)


def span(index: pd.Index) -> str:
    """Write the first and last dates of a sorted index."""
    first, last = label(index[0]), label(index[-1])
    return first if first == last else f"{first} to {last}"


def parse(date: Any, *, quarterly: bool = False) -> pd.Period:
    """Read a user's date as the period that it names: "1980" is the whole year.

    A spelling that only a whole column could settle is refused. So is 1980-2 if it is meant for a
    `quarterly` series, in whose file it would be the second quarter.

    >>> [str(parse(text)) for text in ("1980", "1980q4", "1980.75", "1980.10", "1980:10")]
    ['1980', '1980Q4', '1980-10', '1980-10', '1980-10']
    """
    if isinstance(date, pd.Period):
        return date
    try:
        if isinstance(date, str | int | np.integer):
            text = re.sub(r"^(\d{4})[-:]?M(\d\d?)$", r"\1-\2", str(date).strip().upper())
            if parts := _YEAR_AND_PART.fullmatch(text):
                return _year_and_part(*parts.groups())
            if quarterly and (parts := re.fullmatch(r"(\d{4})[-/ ]([2-4])", text)):
                raise _unclear(text, f"{parts[1]}Q{parts[2]}", f"{parts[1]}-0{parts[2]}")
            if re.match(r"\d{4}($|\D)", text):
                return pd.Period(text.replace(":Q", "Q"))
        elif not isinstance(date, float) and not pd.isna(date):
            moment = pd.Timestamp(date).tz_localize(None)
            return pd.Period(moment, "D" if moment == moment.normalize() else "s")
    except RerootError:
        raise
    except (ValueError, TypeError):
        pass
    raise RerootError(f"Cannot read {date!r} as a date.", HOW_TO_WRITE)


def parse_end(date: Any, *, quarterly: bool) -> pd.Period:
    """Read the end of a sample. 1980.75 begins a month and a quarter, which end differently."""
    period = parse(date, quarterly=quarterly)
    if not quarterly and re.fullmatch(r"\d{4}[.,](0+|250*|50+|750*)", str(date).strip()):
        raise _unclear(date, str(period.asfreq("Q")), str(period))
    return period


def _year_and_part(year: str, mark: str, digits: str) -> pd.Period:
    text, part = year + mark + digits, int(digits)
    if 1 <= part <= 4 and (mark == ":" or len(digits) == 1):
        raise _unclear(text, f"{year}Q{part}", f"{year}-{part:02}")
    if text[4:] in (".5", ",5"):
        raise _unclear(text, f"{year}Q3", f"{year}-05")
    if 1 <= part <= 12 and len(digits) <= 2:
        return pd.Period(f"{year}-{part:02}")
    months = 12 * float(f"0.{digits}")
    if mark == ":" or abs(months - round(months)) > _TWELFTHS or round(months) == 12:
        raise ValueError(text)
    return pd.Period(f"{year}-{round(months) + 1:02}")  # a month, which lies in the right quarter


def _unclear(text: str, quarter: str, month: str) -> RerootError:
    return RerootError(f"{text} could be {quarter} or {month}.", "Write the one that you mean.")
