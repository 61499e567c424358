"""What a reader calls an exhibit, a cell and a series."""

import re
from collections import Counter

from reroot.exhibits.account import p_is
from reroot.exhibits.figures import Figure
from reroot.exhibits.findings import Findings, Source
from reroot.exhibits.tables import Exhibit, Table, signed
from reroot.report.scoring.scorecard import Score
from reroot.wording import counted

_SMALL_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_NUMBERED = re.compile(r"(?:table|figure)(A?)(\d+[a-z]?)")
_NUMBER = re.compile(r"[−-]?[\d∞][\d./%]*")


def file_stem(chapter: Findings, exhibit: Exhibit) -> str:
    return f"{chapter.id}_{exhibit.name}"


def labels(chapter: Findings) -> dict[str, str]:
    """Return each exhibit's number in its paper. Those without one count up as S1, S2."""
    found: dict[str, str] = {}
    unnumbered: Counter[str] = Counter()
    names = {exhibit.name for exhibit in chapter.exhibits}
    for exhibit in chapter.exhibits:
        kind = "Table" if isinstance(exhibit, Table) else "Figure"
        name = exhibit.name.removesuffix("_extended") if exhibit.extended else exhibit.name
        if name not in found:
            if numbered := _NUMBERED.fullmatch(name):
                number = f"{numbered[1] and 'A.'}{numbered[2]}"
            elif exhibit.number and f"{kind.lower()}{exhibit.number}" not in names:
                number = exhibit.number
            else:
                unnumbered[kind] += 1
                number = f"S{unnumbered[kind]}"
            found[name] = f"{kind} {number}"
        if exhibit.extended:
            found[exhibit.name] = f"{found[name]} (extended)"
    return found


def heading(chapter: Findings, exhibit: Exhibit) -> str:
    return f"{labels(chapter)[exhibit.name]}. {exhibit.title}"


def repeats(chapter: Findings) -> dict[str, str]:
    """Map each extended table to an earlier one that it repeats.

    Two tables that differ only in where their samples end are one table on the extended sample.
    """
    first: dict[object, str] = {}
    originals = {
        table.name: first.setdefault(
            (table.series, *((c.row, c.column, c.value, c.text) for c in table.cells)), table.name
        )
        for table in chapter.exhibits
        if isinstance(table, Table) and table.extended and table.cells
    }
    return {name: original for name, original in originals.items() if name != original}


def distinct(chapter: Findings) -> list[Table | Figure]:
    repeated = repeats(chapter)
    return [exhibit for exhibit in chapter.exhibits if exhibit.name not in repeated]


def place(table: Table, row: str, column: str) -> str:
    """Name a cell by its headings, as in "Japanese yen, Daily; p-values, LR"."""
    down = next(each for each in table.rows if each.key == row)
    across = next(each for each in table.columns if each.key == column)
    stub = [
        f"{name}{' = ' if _is_symbol(name) else ' '}{text}"
        if name and _NUMBER.fullmatch(text)
        else text
        for name, text in zip(table.stub, down.labels, strict=False)
    ]
    header = ""
    for text in filter(None, across.labels):
        if header:
            header += " " if _NUMBER.fullmatch(text) else ", "
        header += text
    return "; ".join(filter(None, [", ".join(filter(None, [down.panel, *stub])), header]))


def compared(table: Table, score: Score) -> str:
    """Say how a cell differs from the printed one."""
    cell = next(c for c in table.cells if (c.row, c.column) == (score.row, score.column))
    ours, printed = cell.shown, signed(score.published)
    if score.pvalue is not None:
        ours, printed = f"{ours}{cell.stars} ({p_is(score.pvalue)})", printed + score.stars
    return f"{place(table, cell.row, cell.column)}: ours is {ours} and the printed value {printed}."


def series_name(series_id: str, source: Source) -> str:
    """Return a series' title, or else its id without the study's prefix."""
    return source.title or series_id.split(".", 1)[-1]


def counted_in_words(count: int, noun: str) -> str:
    """Return "one paper", "five papers" or "12 papers"."""
    number, nouns = counted(count, noun).split(" ", 1)
    return f"{_SMALL_NUMBERS[count] if count < len(_SMALL_NUMBERS) else number} {nouns}"


def _is_symbol(name: str) -> bool:
    return sum(letter.isalpha() for letter in name) == 1
