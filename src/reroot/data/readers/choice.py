"""Pick one table and one series, or say which option would."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from reroot.data.readers.cells import Candidate, Grid, Sheets, advice, grouped, listing
from reroot.data.readers.layouts.stacks import TableInSheet, find_tables
from reroot.data.readers.splicing import spliced
from reroot.data.readers.values.numbers import is_number
from reroot.errors import RerootError, option
from reroot.timeline.labels.words import fold

_FEWEST_NUMBERS = 3  # a sheet with fewer is a page of notes


def choose_table(sheets: Sheets, wanted: str | None) -> tuple[str, Grid]:
    """Return where the table is, in words, and the table. "Data#2" is the second of that sheet."""
    if not sheets:
        raise RerootError("the workbook has no sheet of cells.", "Check that it is the right file.")
    name, number = _sheet_and_number(list(sheets), wanted)
    name, grid = _only_sheet(sheets) if name is None else (name, sheets[name]())
    tables = find_tables(grid)
    place = [f"sheet {name!r}"] if name and (len(sheets) > 1 or wanted) else []
    if number is None and len(tables) == 1:
        return ", ".join(place), tables[0].grid
    if number is None or not 1 <= number <= len(tables):
        raise _no_table(tables, f"{name}#" if len(sheets) > 1 else "")
    return ", ".join([*place, f"table {number} of {len(tables)}"]), tables[number - 1].grid


def offered_series(candidates: list[Candidate]) -> list[Candidate]:
    """Return the series that are read without being named."""
    offered = [candidate for candidate in candidates if not candidate.on_request]
    by_column = grouped((one.values.number, one) for one in offered)
    whole = [spliced(parts, _heading(parts[0])) for parts in by_column.values()]
    return [one for one in whole if one] if all(whole) else offered


def choose_series(candidates: list[Candidate], wanted: str | None) -> Candidate:
    offered = offered_series(candidates)
    found = offered if wanted is None else _matches(candidates, wanted)
    if len(found) == 1:
        return found[0]
    if found:
        is_whole = len(found) == sum(c.values.number == found[0].values.number for c in candidates)
        if whole := spliced(found, _heading(found[0]) if is_whole else found[-1].name):
            return whole
        names = listing([candidate.name for candidate in found])
        cause = "it holds" if wanted is None else option("column", wanted) + " fits"
        raise RerootError(
            cause + f" {len(found)} series: {names}.", "Name one with " + option("column") + "."
        )
    if wanted is None:
        raise RerootError(
            "no column holds numbers.", "If one should, name it with " + option("column") + "."
        )
    known = [candidate.name for candidate in offered or candidates]
    raise RerootError(f"there is no column or series {wanted!r}.", advice("column", wanted, known))


def with_unique_names(candidates: list[Candidate]) -> list[Candidate]:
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


def _heading(candidate: Candidate) -> str:
    return candidate.values.name or "value"


def _sheet_and_number(names: list[str], wanted: str | None) -> tuple[str | None, int | None]:
    if wanted is None:
        return None, None
    for name in names:
        if name and _plain(name) == _plain(wanted):
            return name, None
    if (count := _count(wanted)) is not None:
        if len(names) == 1:
            return names[0], count
        if 1 <= count <= len(names):
            return names[count - 1], None
    if names == [""]:  # one option may serve a folder of workbooks and text files
        return "", None
    sheet, _, number = wanted.rpartition("#")
    if sheet and _count(number) is not None:
        return _sheet_and_number(names, sheet)[0], _count(number)
    raise RerootError(f"there is no sheet {wanted!r}.", advice("sheet", wanted, names))


def _only_sheet(sheets: Sheets) -> tuple[str, Grid]:
    grids = {name: load() for name, load in sheets.items()}
    filled = [name for name, grid in grids.items() if _holds_numbers(grid)]
    if len(filled) > 1:
        raise RerootError(
            f"several sheets hold numbers: {listing(filled)}.",
            "Name one with " + option("sheet") + ".",
        )
    name = filled[0] if filled else next(iter(grids))
    return name, grids[name]


def _no_table(tables: list[TableInSheet], prefix: str) -> RerootError:
    if len(tables) == 1:
        return RerootError("it holds one table only.", "Check " + option("sheet") + ".")
    shown = [f"{prefix}{k} ({table.description})" for k, table in enumerate(tables[:15], 1)]
    return RerootError(
        f"it holds {len(tables)} tables: {', '.join(shown)}.",
        "Name one with " + option("sheet") + ".",
    )


def _holds_numbers(grid: Grid) -> bool:
    numbers = (cell for row in grid.rows for cell in row if is_number(cell))
    return len(list(islice(numbers, _FEWEST_NUMBERS))) == _FEWEST_NUMBERS


def _matches(candidates: list[Candidate], wanted: str) -> list[Candidate]:
    """Try names, then aliases, then a key in brackets; and exact spellings before loose ones."""
    spellings: tuple[Callable[[str], str], ...] = (str, _plain, fold)
    for spell in spellings:
        if found := [one for one in candidates if spell(one.name) == spell(wanted) != ""]:
            return found
    for spell in spellings:
        for parts in ({spell(wanted)}, set(map(spell, wanted.split(",")))):
            found = [one for one in candidates if parts <= set(map(spell, one.aliases)) - {""}]
            if found:
                return [one for one in found if not one.on_request] or found
    in_brackets = re.compile(rf"[(\[]{re.escape(wanted.strip('([ ])'))}[)\]]", re.IGNORECASE)
    if found := [one for one in candidates if any(map(in_brackets.search, one.aliases))]:
        return found
    name, _, number = wanted.rpartition("#")
    count = _count(number)
    return _matches(candidates, name)[count - 1 : count] if name and count else []


def _count(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 4 else None


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())
