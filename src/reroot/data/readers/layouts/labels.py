"""The labels that tell the series of one table apart."""

import re
from collections.abc import Iterable

from reroot.data.readers.cells import Column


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


def aliases(labels: Iterable[str]) -> frozenset[str]:
    """A series also answers to each part of a label such as "PC,DE" or "DE: Germany"."""
    return frozenset(part for label in labels for part in (label, *re.split(r",(?! )|: ", label)))
