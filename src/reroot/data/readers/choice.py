"""Pick one sheet and one series, or say which option would."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice

from reroot.data.readers.cells import Candidate, Grid, fold, listing
from reroot.data.readers.values.numbers import is_number
from reroot.errors import RerootError

_FEWEST_NUMBERS = 3  # a sheet with fewer is a page of notes


def sheets_to_read(names: list[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return names
    if found := [name for name in names if _plain(name) == _plain(wanted)]:
        return found
    raise RerootError(f"there is no sheet {wanted!r}. {advice('--sheet', wanted, names)}")


def choose_sheet(grids: dict[str, Grid]) -> str:
    filled = [name for name, grid in grids.items() if _holds_numbers(grid)]
    if len(filled) > 1:
        raise RerootError(f"several sheets hold numbers: {listing(filled)}. Name one with --sheet.")
    if not grids:
        raise RerootError("the workbook has no sheet of cells. Check that it is the right file.")
    return filled[0] if filled else next(iter(grids))


def choose_series(candidates: list[Candidate], wanted: str | None) -> Candidate:
    candidates = _told_apart(candidates)
    offered = [candidate for candidate in candidates if not candidate.on_request]
    found = offered if wanted is None else _matches(candidates, wanted)
    if len(found) == 1:
        return found[0]
    if found:
        names = listing([candidate.name for candidate in found])
        cause = "it holds" if wanted is None else f"--column {wanted!r} fits"
        raise RerootError(f"{cause} {len(found)} series: {names}. Name one with --column.")
    if wanted is None:
        raise RerootError("no column holds numbers. If one should, name it with --column.")
    known = [candidate.name for candidate in offered or candidates]
    raise RerootError(
        f"there is no column or series {wanted!r}. {advice('--column', wanted, known)}"
    )


def advice(flag: str, wanted: str, names: list[str]) -> str:
    """Like errors.suggestion, for names that have capitals and may number hundreds."""
    by_fold = {fold(name): name for name in names}
    nearest = get_close_matches(fold(wanted), by_fold, n=1)
    guess = f"Did you mean {by_fold[nearest[0]]!r}? " if nearest else ""
    return f"{guess}Give {flag} one of {listing(names)}."


def _holds_numbers(grid: Grid) -> bool:
    numbers = (cell for row in grid.rows for cell in row if is_number(cell))
    return len(list(islice(numbers, _FEWEST_NUMBERS))) == _FEWEST_NUMBERS


def _told_apart(candidates: list[Candidate]) -> list[Candidate]:
    """Drop exact copies, and number the series that still share a name: ZAF#1, ZAF#2."""
    distinct = {
        (one.name, tuple(one.values.cells), one.dates and tuple(one.dates.cells)): one
        for one in candidates
    }.values()
    totals = Counter(one.name for one in distinct)
    seen: Counter[str] = Counter()
    named = []
    for one in distinct:
        seen[one.name] += 1
        name = f"{one.name}#{seen[one.name]}" if totals[one.name] > 1 else one.name
        named.append(replace(one, name=name, aliases=one.aliases | {one.name}))
    return named


def _matches(candidates: list[Candidate], wanted: str) -> list[Candidate]:
    """Try names before aliases, and exact spellings before loose ones."""
    spellings: tuple[Callable[[str], str], ...] = (str, _plain, fold)
    for spell in spellings:
        if found := [one for one in candidates if spell(one.name) == spell(wanted) != ""]:
            return found
    for spell in spellings:
        for parts in ({spell(wanted)}, set(map(spell, wanted.split(",")))):
            found = [one for one in candidates if parts <= set(map(spell, one.aliases)) - {""}]
            if found:
                return [one for one in found if not one.on_request] or found
    return []


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())
