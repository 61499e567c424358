"""Find the row of names in a block of headings, among titles, codes, units and notes."""

import re
from collections import Counter

from reroot.data.readers.layouts.roles import is_date_name
from reroot.data.readers.values.numbers import is_missing, is_number
from reroot.timeline.labels.spellings import is_date
from reroot.timeline.labels.words import fold

Row = list[str]
_UNIT = re.compile(
    r"(in )?(\W*%\W*|per ?cent|prozent|[$€£¥].{0,10}|(mio|mrd|mn|bn|[mb]illion|thousand)s?\b.*)"
    r"|.{0,15}\d\s?=\s?100\W?|[(\[].*[)\]]",
    re.IGNORECASE,
)
# What stands at the head of a row that says something else about each series.
_DETAIL = re.compile(
    r"(pre)?units?\w*|einheit|unite|unita|source\w*|quelle|fonte|frequency|multiplier|currency|"
    r"transform\w*|factors?|ticker|\w*notes?|comments?|kommentar|\w*(release|update)\w*|scale|"
    r"(data|series)type|derniere\w*|standvom|dimension"
)


def header_row(above: list[Row], anchor: int) -> Row | None:
    """Return the row that names the columns. `anchor` is the column of dates, if there is one."""

    def filled(row: Row) -> Row:
        return [cell for place, cell in enumerate(row) if cell and place != anchor]

    def merit(number: int) -> tuple[bool, int, bool, int, int]:
        row = above[number]
        names = {cell for cell in filled(row) if _is_name(cell)}
        # Of rows that are as good, one that heads the dates too; else the top one, as units and
        # codes go under the names.
        heads_dates = number == len(above) - 1 and bool(row[anchor])
        is_detail = _DETAIL.fullmatch(fold(row[0])) is not None
        return not is_detail, len(names), heads_dates, len(filled(row)), -number

    named_dates = [row for row in above if is_date_name(row[anchor]) and filled(row)]
    if named_dates and not any(map(is_date, named_dates[-1])):
        return named_dates[-1]
    widest = max((len(filled(row)) for row in above), default=0)
    if not widest:
        return next((row for row in reversed(above) if not _UNIT.fullmatch(row[anchor])), None)
    wide = [number for number, row in enumerate(above) if 2 * len(filled(row)) >= widest]
    # A title over the columns is narrower than the names under it, even where those are numbers.
    if len(filled(above[-1])) == widest > 1:
        wide = [number for number in wide if len(filled(above[number])) > 1]
    return above[max(wide, key=merit)]


def completed_names(header: Row, above: list[Row]) -> Row:
    """Complete names that repeat from another row: "Exports" over "Value" and over "Volume"."""
    for row in above:
        counts = Counter(filter(None, header))
        if max(counts.values(), default=1) == 1:
            break
        joined = [
            f"{name},{cell}" if counts[name] > 1 and _is_name(cell) and cell != name else name
            for name, cell in zip(header, spread(row), strict=True)
        ]
        if len(set(joined)) > len(set(header)) and not is_date_name(counts.most_common()[0][0]):
            header = joined
    return header


def spread(row: Row) -> Row:
    """Repeat each heading over the empty places to its right, as a merged cell covers them."""
    if sum(map(bool, row[1:])) < 2:
        return row
    covered = row[:2]
    for cell in row[2:]:
        covered.append(cell or covered[-1])
    return covered


def _is_name(cell: str) -> bool:
    return not (is_number(cell) or is_missing(cell) or is_date(cell) or _UNIT.fullmatch(cell))
