"""Read the key `printed`: a paper's numbers, as lists by quantity or as the paper's own table."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path, PurePosixPath
from typing import Any

from reroot import files, timeline
from reroot.errors import RerootError, option, suggestion
from reroot.exhibits.tables import Heading
from reroot.schema import as_text, listed
from reroot.studies.layout import Layout
from reroot.studies.names import inside_folder
from reroot.studies.quantities import described

_NUMBER = re.compile(r"([<>]?[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\.?inf|∞))(\*{0,3})")
_DECORATION = re.compile(r"^I(?=\(\d\)$)|[\s()\[\]{}$^\\]")  # as in I(1), (0.03) and $-3.4^{**}$
_SPELLINGS = str.maketrans("−–∗≤≥", "--*<>")
_BLANKS = {"", "-", "--", "—", ".", "..", "~", "null", "na", "nan", "n.a.", "n/a"}
Column = tuple[Heading, str]  # a group of columns, and a quantity in it


@dataclass(frozen=True)
class Claimed:
    """A number that a paper prints for one run, as typed. Only scoring looks at its value."""

    run: int
    quantity: str
    value: str
    stars: str

    @property
    def digits(self) -> int:
        decimals = re.search(r"\.(\d{1,10})", self.value)
        return len(decimals[1]) if decimals else 0


def read_printed(
    given: Any,
    layout: Layout,
    show: Sequence[str],
    quantities: Sequence[str],
    attached: Mapping[str, bytes],
) -> list[Claimed]:
    """Match the printed values with the runs.

    `quantities` are all that may be named, and `attached` is what `files_of` returned.
    """
    if not isinstance(given, dict):
        return _of_table(_rows(given, attached), layout, show, quantities)
    claimed = []
    for quantity, values in given.items():
        if quantity not in quantities:
            hint = suggestion(quantity, quantities)
            raise RerootError(option("printed") + f" has no quantity '{quantity}'.", hint)
        if _is_table(values):
            claimed += _of_table(_rows(values, attached), layout, [quantity], [quantity])
            continue
        if len(values := listed(values)) != len(layout.places):
            raise RerootError(
                f"printed.{quantity} has {len(values)} values for {len(layout.places)} tests.",
                "Give one for each in the table's order, and null where none is printed.",
            )
        claimed += _claims((run, quantity, _text(value)) for run, value in enumerate(values))
    return claimed


def files_of(given: Any, workdir: Path) -> dict[str, bytes]:
    """Read the CSV files that `printed` names, and return them by their relative paths."""
    attached = {}
    for name in filter(_is_file, given.values() if isinstance(given, dict) else [given]):
        path = inside_folder(name)
        try:
            attached[str(path)] = (workdir / path).read_bytes()
        except OSError as error:
            raise RerootError(f"cannot read {name}: {error.strerror}.", "Check the path.") from None
    return attached


def _is_file(given: Any) -> bool:
    return isinstance(given, str) and given.lower().endswith((".csv", ".tsv", ".txt"))


def _is_table(given: Any) -> bool:
    if isinstance(given, list):
        return any(isinstance(row, list) for row in given)
    return _is_file(given) or (isinstance(given, str) and "\n" in given)


def _text(value: Any) -> str:
    return "" if value is None else str(as_text(value)).strip()


def _rows(given: Any, attached: Mapping[str, bytes]) -> list[list[str]]:
    """Return the cells of a table that is given as lists, as text or as a file."""
    if not _is_table(given):
        raise RerootError(
            option("printed") + " needs values by quantity, a list of rows, or a CSV file.",
            "Write it as {stat: -1.88, lags: 3}, as [[-1.88, 3]] or as data/table1.csv.",
        )
    if isinstance(given, list):
        rows = [[_text(cell) for cell in listed(row)] for row in given]
    elif _is_file(given):
        rows = _split(files.as_text(attached[str(PurePosixPath(given))]))
    else:
        rows = _split(given)
    # A statistic often shares its cell with a number in brackets, as in -3.41** (2).
    return [
        [part for cell in row for part in re.split(r"(?<=\d|\*)\s*(?=[(\[][-−<\d.]+[)\]]$)", cell)]
        for row in rows
    ]


def _split(text: str) -> list[list[str]]:
    """Split lines at the first separator that the last two have, or else at spaces."""
    lines = [line for line in text.splitlines() if re.search(r"[\w∞]", line)]
    lines = [line for line in lines if not re.match(r"#|```|sep=.$|\s*\\[a-z]+(rule|line)", line)]
    separator = next((mark for mark in "&|\t;," if all(mark in line for line in lines[-2:])), None)
    if separator is None:
        return [line.split() for line in lines]
    lines = [line.strip(" |") if separator == "|" else line for line in lines]
    rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=separator)]
    while rows and not any(any(row[-1:]) for row in rows) and _has_no_value(rows[0]):
        rows = [row[:-1] for row in rows]  # spreadsheets leave empty columns without a header
    return rows


def _of_table(
    rows: list[list[str]], layout: Layout, show: Sequence[str], quantities: Sequence[str]
) -> list[Claimed]:
    """Read a table whose rows have their labels first and their values last."""
    headings = list(takewhile(_has_no_value, rows))  # any title, and then the header
    while headings and _is_blank("".join(headings[-1][-1:])):
        headings.pop()  # a row in which nothing is printed
    if not (rows := rows[len(headings) :]):
        raise RerootError(option("printed") + " has no numbers.", "Add them, or remove the key.")
    named = _named_columns(rows[0], layout, show, quantities)
    if len(named) > 1 and len(rows) > len(layout.rows) and len(show) == 1:
        rows = rows[1:]  # the headers are numbers, such as lag orders
    else:
        named = _named_columns(headings[-1], layout, show, quantities) if headings else []
    columns = _columns(named, rows, [(group, key) for group in layout.groups for key in show])
    count = len(columns)
    for row in (row for row in rows if len(row) < count):
        raise RerootError(
            f"printed: the row '{' '.join(row)}' has {len(row)} cells for {count} columns.",
            "Give the quantities of " + option("show") + " in order, and - where none is printed.",
        )
    runs = {place: run for run, place in enumerate(layout.places)}
    ours = _our_rows([row[:-count] for row in rows], layout)
    return _claims(
        (runs[heading, group], quantity, cell)
        for heading, row in zip(ours, rows, strict=True)
        for (group, quantity), cell in zip(columns, row[-count:], strict=True)
    )


def _named_columns(
    header: list[str], layout: Layout, show: Sequence[str], quantities: Sequence[str]
) -> list[Column]:
    """Return our columns for as many of the last cells of a header as name one."""
    known: dict[tuple[str, ...], Column] = {}
    for group, typed in layout.groups.items():
        for top in (group.labels, typed):
            for key in quantities:
                known[_words(*top, described(key).over, described(key).label)] = group, key
                known[_words(*top, key)] = group, key
            if top and len(show) == 1:
                known[_words(*top)] = group, show[0]
    named: list[Column] = []
    for position, cell in reversed(list(enumerate(header))):
        heads_labels = position < len(layout.row_keys) and cell.lower() in layout.row_keys
        if (column := known.get(_words(cell))) is None or column in named or heads_labels:
            break
        named.insert(0, column)
    return named


def _columns(named: list[Column], rows: list[list[str]], shown: list[Column]) -> list[Column]:
    """Go by the header, unless it only names the last few of the columns that the table shows."""
    is_in_order = named == shown[len(shown) - len(named) :]
    if named and not (is_in_order and all(len(row) > len(shown) for row in rows)):
        return named
    if not shown:
        raise RerootError(
            option("printed") + " does not say which quantity each column holds.",
            "List them in " + option("show") + ", or head the columns stat, pvalue and so on.",
        )
    return shown


def _our_rows(labels: list[list[str]], layout: Layout) -> list[Heading]:
    """Match rows by their labels if those are all ours, and otherwise by their order."""
    known = {
        _words(*spelling): row
        for row, typed in layout.rows.items()
        for spelling in (row.labels, row.labels[layout.is_numbered :], typed)
    }
    found = [known.get(_words(*cells)) for cells in labels]
    if len(matched := list(dict.fromkeys(filter(None, found)))) == len(labels):
        return matched
    if len(labels) != len(layout.rows):
        raise RerootError(
            option("printed") + f" has {len(labels)} rows, and the table has {len(layout.rows)}.",
            "Give them all in the table's order, or start each with its labels, as in "
            f"'{' '.join(next(iter(layout.rows.values())))}'.",
        )
    for cells, named, row in zip(labels, found, layout.rows, strict=True):
        has_extra_value = any("." in cell and _as_number(cell) for cell in cells)
        if named not in (None, row) or (named is None and has_extra_value):
            raise RerootError(
                f"printed: the row that starts with '{' '.join(cells)}' stands where the table has "
                f"'{' '.join(layout.rows[row])}'.",
                "Label every row as the table does, and list every column in "
                + option("show")
                + ".",
            )
    return list(layout.rows)


def _words(*texts: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\s,=]+", " ".join(texts).casefold().translate(_SPELLINGS)))


def _has_no_value(row: list[str]) -> bool:
    return not any(_as_number(cell) or re.fullmatch(r"\d{4}\D\w{1,5}", cell) for cell in row)


def _is_blank(cell: str) -> bool:
    return cell.casefold().translate(_SPELLINGS).rstrip("\\ ") in _BLANKS


def _as_number(text: str) -> re.Match[str] | None:
    plain = _DECORATION.sub("", text).translate(_SPELLINGS)
    # A comma before three digits may part thousands, unless the number starts as 0, or -3, does.
    return _NUMBER.fullmatch(re.sub(r"^(<?0|-\d\d?),|,(?!\d{3}\b)", r"\1.", plain))


def _claims(cells: Iterator[tuple[int, str, str]]) -> list[Claimed]:
    claimed = []
    for run, quantity, text in cells:
        if _is_blank(text):
            continue
        if described(quantity).is_date:
            claimed.append(Claimed(run, quantity, timeline.label(timeline.parse(text)), ""))
        elif number := _as_number(text):
            claimed.append(Claimed(run, quantity, number[1].replace(".inf", "inf"), number[2]))
        else:
            raise RerootError(
                f"printed.{quantity}: '{text}' is not a number.",
                "Write it as -1.880, -1.88** or <0.01. A row has its labels before its values.",
            )
    return claimed
