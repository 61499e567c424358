"""The labels that tell the series of one table apart."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from reroot.data.readers.cells import Column

_UNSEEN = re.compile("[\xad\u200b-\u200f\u2060\ufeff]")


def telling(labels: list[Column], known: list[str]) -> list[Column]:
    """Keep each label that tells apart some rows which `known` and earlier labels do not."""
    kept: list[Column] = []
    count = len(set(known))
    for label in labels:
        refined = len(set(zip(known, label.cells, *(one.cells for one in kept), strict=True)))
        if refined > count:
            kept.append(label)
            count = refined
    return kept


def spelt_alike(labels: Column) -> Column:
    """Give one spelling to the labels that differ only in their spaces, or in unseen marks."""
    seen: dict[str, str] = {}
    spellings = {
        cell: seen.setdefault(
            " ".join(_UNSEEN.sub("", unicodedata.normalize("NFC", cell)).split()), cell
        )
        for cell, _ in Counter(labels.cells).most_common()
    }
    return replace(labels, cells=[spellings[cell] for cell in labels.cells])


def aliases(labels: Iterable[str]) -> frozenset[str]:
    """A series also answers to each part of a label such as "PC,DE" or "DE: Germany"."""
    return frozenset(part for label in labels for part in (label, *re.split(r",(?! )|: ", label)))
