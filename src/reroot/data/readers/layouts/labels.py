"""The labels that tell the series of one table apart."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from reroot.data.readers.cells import Column

_UNSEEN = re.compile("[\xad\u200b-\u200f\u2060\ufeff]")


def distinguishing(labels: list[Column], dates: Column | None = None) -> list[Column]:
    """Keep each label that tells apart some rows which the dates and earlier labels do not."""
    kept: list[Column] = []
    known = [dates.cells] if dates else []
    count = len(set(dates.cells)) if dates else 1
    for label in labels:
        refined = len(set(zip(*known, label.cells, strict=True)))
        if refined > count:
            kept.append(label)
            known.append(label.cells)
            count = refined
    return kept


def spelt_alike(labels: Column) -> Column:
    """Give one spelling to labels that differ by a slip, so that no row drops out of its series.

    Spaces and unseen marks never count. Case and a last full stop count unless they are rare.
    """
    counts = Counter(labels.cells)
    loosely: dict[str, str] = {}  # the commonest label that is spelt so, in any case
    exactly: dict[str, str] = {}
    spellings = {}
    for cell, count in counts.most_common():
        text = " ".join(_UNSEEN.sub("", unicodedata.normalize("NFKC", cell)).split())
        like = loosely.setdefault(text.casefold().rstrip("."), cell)
        spellings[cell] = like if 5 * count < counts[like] else exactly.setdefault(text, cell)
    return replace(labels, cells=[spellings[cell] for cell in labels.cells])


def aliases(labels: Iterable[str]) -> frozenset[str]:
    """Return the names that find a series: its labels, and the parts of one like "PC,DE"."""
    return frozenset(part for label in labels for part in (label, *re.split(r",(?! )|: ", label)))
