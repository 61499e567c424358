"""Phrases that the summary and the details of a comparison share."""

from collections.abc import Sequence

from reroot.exhibits.account import p_is
from reroot.report.naming import listed
from reroot.tables.numbers import is_tiny

# By the entry in the last column of a robustness table, from the best to the worst.
STANDS = {
    "yes": "stands",
    "too close": "is too close to call",
    "in part": "stands in part",
    "no": "does not stand",
}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def agreeing(number: int, verb: str) -> str:
    """Return a regular verb in the form that goes with so many subjects."""
    return f"{verb}s" if number == 1 else verb


def few(names: Sequence[str], most: int) -> str:
    """List names, and count those beyond the first `most`."""
    if len(names) <= most + 1:
        return listed(names)
    return listed([*names[:most], f"{len(names) - most} more"])


def pvalues_in_words(pvalues: Sequence[float]) -> str:
    """Return "p = 0.012" for one p-value, and the range of several."""
    low, high = min(pvalues), max(pvalues)
    if p_is(low) == p_is(high):
        return p_is(high)
    return f"p ≤ {high:.3f}" if is_tiny(low) else f"p from {low:.3f} to {high:.3f}"
