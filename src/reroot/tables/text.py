"""Write a table as plain text, for a terminal."""

from textwrap import wrap

from reroot import markup
from reroot.tables.model import Grid, Span

WIDTH = 100
_GAP = "  "


def written(grid: Grid) -> str:
    """Return the title, the table and its notes."""
    return "\n".join([grid.title, "=" * len(grid.title), "", *lines(grid), "", *notes(grid)])


def lines(grid: Grid, width: int = WIDTH) -> list[str]:
    """Return the headers and rows. Columns that do not fit the width go on below."""
    stub = [[name, *(row.labels[k] for row in grid.rows)] for k, name in enumerate(grid.stub)]
    if any(row.panel for row in grid.rows):
        stub.insert(0, ["", *(row.panel for row in grid.rows)])
    left = [_GAP.join(row) for row in zip(*(_padded(each, "<") for each in stub), strict=True)]
    columns = [_column(grid, position) for position in range(len(grid.columns))]

    def block(shown: range) -> list[str]:
        body, headers = [columns[position] for position in shown], grid.headers(shown)[:-1]
        for span in (span for spans in headers for span in spans):
            lacking = len(markup.plain(span.label)) - _width_under(span, body)
            body[span.first] = [" " * lacking + text for text in body[span.first]]
        above = ["".join(_GAP + _ruled(span, body) for span in spans) for spans in headers]
        spanning = [" " * len(left[0]) + line for line in above if line.strip()]
        rows = (_GAP.join(row) for row in zip(left, *body, strict=True))
        return [line.rstrip() for line in (*spanning, *rows)]

    # Very long labels leave no room in any case, and must not give each column a block.
    limit = max(width, len(left[0]) + 3 * width // 4)
    blocks = grid.blocks(lambda shown: max(map(len, block(shown))) <= limit)
    return [line for shown in blocks for line in ("", *block(shown))][1:]


def notes(grid: Grid, width: int = WIDTH) -> list[str]:
    """Return the table's notes, broken into lines."""
    plain = map(markup.plain, grid.notes)
    return [line for note in plain for line in wrap(note, width, break_on_hyphens=False)]


def _column(grid: Grid, position: int) -> list[str]:
    """Return a column's lowest header and its entries, whose digits line up."""
    entries, side = grid.by_column[position], "<" if grid.holds_words(position) else ">"
    parts = zip(
        _padded([entry.text for entry in entries], side),
        _padded([entry.marks for entry in entries], "<"),
        _padded([entry.bracketed_remark for entry in entries], ">"),
        strict=True,
    )
    return _padded([grid.columns[position][-1], *map("".join, parts)], side)


def _width_under(span: Span, body: list[list[str]]) -> int:
    """Return the width of the columns under a header."""
    return len(_GAP.join(column[0] for column in body[span.first : span.first + span.width]))


def _ruled(span: Span, body: list[list[str]]) -> str:
    """Set a header in a rule that shows which columns it covers."""
    label, width = markup.plain(span.label), _width_under(span, body)
    if label and span.width > 1 and len(label) + 4 <= width:
        return f" {label} ".center(width, "-")
    return label.rjust(width)


def _padded(texts: list[str], side: str) -> list[str]:
    plain = [markup.plain(text) for text in texts]
    width = max(map(len, plain), default=0)
    return [f"{text:{side}{width}}" for text in plain]
