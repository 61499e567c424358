"""Write a table as LaTeX that fits an article with 1-inch margins, on letter and A4 paper.

The table sets its own size of type, so the document's does not matter. A wide table gets smaller
type and broken labels, and then its columns go on below. A long one is cut into pages.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from reroot import markup
from reroot.tables.model import DIFFERS, Entry, Grid, Row, Span
from reroot.tables.typesetting import EM, broken, ems, paragraph

_LINE = 450  # points; A4 has the shorter line
_PAGE = 590  # points; letter has the shorter page, and a caption needs some of it
_CAPTION_LINE = 15  # points, in a document of 12 pt
_LABEL_LIMITS = (30, 16, 10, 7, 5)  # ems at which a label may be broken
_LEAST_GAP, _MOST_GAP = 4, 16  # points between columns
_NOTE_SIZE, _LEADING = 8, 1.2
_NARROW = 6  # columns that leave room for a printed value beside each of ours, not under it
_HEADING = "% Written by reroot. Needs booktabs. Put it in a table environment, or in the text."
# A float cannot run over a page, so the table environment around us ends, and another begins.
_NEXT_PAGE = r"""\par\def\reroottable{table}\expandafter\ifx\csname @currenvir\endcsname\reroottable
\end{table}\begin{table}[p]\fi"""


class _Piece(NamedTuple):
    """Something that must stay on one page, with its height in points."""

    source: str
    height: float


def written(grid: Grid) -> str:
    """Return the table and its notes, without a caption."""
    return f"{_HEADING}\n" + f"\n{_NEXT_PAGE}\n".join(pages(grid)) + "\n"


def pages(grid: Grid) -> list[str]:
    """Return a box for each page of the table. The last ends with the notes."""
    layout, notes = _layout(grid), list(_notes(grid))
    page = _PAGE - _CAPTION_LINE * (ems(grid.title) // 30)  # a long title takes more lines
    max_height = page - min(sum(note.height for note in notes), page / 2)
    pieces = [piece for block in layout.blocks for piece in layout.tabulars(block, max_height)]
    filled: list[list[_Piece]] = [[]]
    for piece in (*pieces, *notes):
        if filled[-1] and sum(each.height for each in filled[-1]) + piece.height > page:
            filled.append([])
        filled[-1].append(piece)
    opening = [
        r"\noindent\begin{minipage}{\linewidth}\centering",
        r"\providecommand{\resizebox}[3]{#3}% with graphicx, it also fits a narrower line",
        _font(layout.size),
    ]
    contents = ("\n\\par\\medskip\n".join(piece.source for piece in page) for page in filled)
    return ["\n".join([*opening, content, r"\end{minipage}"]) for content in contents]


@dataclass(frozen=True)
class _Layout:
    """A table in type of `size` points, with its labels broken at `limit` ems.

    Printed values stand `beside` ours, or else under them.
    """

    grid: Grid
    size: int
    limit: float
    beside: bool

    @cached_property
    def blocks(self) -> list[range]:
        return self.grid.blocks(self.fits)

    @property
    def height(self) -> float:
        return sum(self._tabular(columns, self.grid.rows).height for columns in self.blocks)

    @property
    def cut_words(self) -> int:
        """The count of words that are too long for a line of their cell."""
        grid = self.grid
        texts = {(span.label, span.width) for spans in grid.headers() for span in spans}
        texts |= {(label, 1) for row in grid.rows for label in (*grid.stub, *row.labels)}
        texts |= {(entry.text, 1) for entry in grid.entries if entry.value is None}
        return sum(
            len(self._lines(word, span)) > 1 for text, span in texts for word in text.split()
        )

    def fits(self, columns: range) -> bool:
        """Say whether these columns fit on one line beside the rows' labels."""
        has_words = any(map(self.grid.holds_words, columns))  # which must not run together
        return self.gap(columns) >= (2 * _LEAST_GAP if has_words else _LEAST_GAP)

    def gap(self, columns: range) -> float:
        """Return the points that the line leaves between each two columns."""
        widths = [self._column_widths[position] for position in columns]
        for spans in reversed(self.grid.headers(columns)):
            for label, first, count in spans:
                lacking = self._width(label, count) - sum(widths[first : first + count])
                widths[first] += max(lacking - (count - 1) * _LEAST_GAP / EM[self.size], 0)
        free = _LINE - self.stub_width - sum(widths) * EM[self.size]
        return free / max(len(self.grid.stub) + len(columns) - 1, 1)

    @cached_property
    def stub_width(self) -> float:
        labels = zip(self.grid.stub, *(row.labels for row in self.grid.rows), strict=True)
        return EM[self.size] * sum(max(map(self._width, column)) for column in labels)

    def tabulars(self, columns: range, max_height: float) -> Iterator[_Piece]:
        """Yield the rows in as few parts of equal length as keep each within `max_height`."""
        rows = self.grid.rows
        fewest = math.ceil(self._tabular(columns, rows).height / max_height)
        for count in range(fewest, max(len(rows), fewest) + 1):
            length = max(math.ceil(len(rows) / count), 1)
            starts = range(0, max(len(rows), 1), length)
            parts = [self._tabular(columns, rows[start : start + length]) for start in starts]
            if all(part.height <= max_height for part in parts):
                break
        yield from parts

    def _tabular(self, columns: range, rows: Sequence[Row]) -> _Piece:
        """Return one tabular, with these columns and rows."""
        grid = self.grid
        number = r"r@{\,}r" if self.beside else "r"
        words = r"l@{\,}r" if self.beside else "l"
        kinds = "".join(words if grid.holds_words(position) else number for position in columns)
        lines = [*self._head(columns), _Piece(r"\midrule", 16), *self._body(columns, rows)]
        source = [
            rf"\setlength{{\tabcolsep}}{{{min(max(self.gap(columns), 2), _MOST_GAP) / 2:.1f}pt}}",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{@{{}}{'l' * len(grid.stub)}{kinds}@{{}}}}",
            r"\toprule",
            *(line.source for line in lines),
            r"\bottomrule",
            r"\end{tabular}}",
        ]
        return _Piece("\n".join(source), sum(line.height for line in lines) + 8)

    def _head(self, columns: range) -> Iterator[_Piece]:
        *upper, lowest = self.grid.headers(columns)
        stub, each = len(self.grid.stub), 2 if self.beside else 1
        for spans in (spans for spans in upper if any(span.label for span in spans)):
            labels = [_across(each * s.width, "c", self._header(s)) for s in spans]
            yield self._line([""] * stub + labels)
            ends = [(stub + each * s.first + 1, stub + each * (s.first + s.width)) for s in spans]
            ruled = (end for end, span in zip(ends, spans, strict=True) if span.label)
            yield _Piece("".join(rf"\cmidrule(lr){{{first}-{last}}}" for first, last in ruled), 5)
        names = [self._header(span) for span in lowest]
        if self.beside:
            names = [_across(2, "c", name) for name in names]
        yield self._line(
            [_stacked(broken(name, self.limit), "b", "l") for name in self.grid.stub] + names
        )

    def _body(self, columns: range, rows: Sequence[Row]) -> Iterator[_Piece]:
        span = len(self.grid.stub) + len(columns) * (2 if self.beside else 1)
        for row in self.grid.shown(rows):
            if row.opens_group:
                yield _Piece(r"\addlinespace[2pt]", 2)
            if row.panel:
                for line in broken(row.panel, 0.9 * _LINE / EM[self.size]):
                    yield self._line([_across(span, "@{}l", rf"\itshape {markup.latex(line)}")])
            labels = [self._label(label) for label in row.labels]
            ours = [self._entry(row.entries[position], position) for position in columns]
            printed = [self._printed(row.entries[position], position) for position in columns]
            if self.beside:
                ours = [cell for pair in zip(ours, printed, strict=True) for cell in pair]
            if self.beside or not any(printed):
                yield self._line(labels + ours)
            else:
                yield self._line(labels + ours, closer=2)
                yield self._line([""] * len(labels) + printed)

    def _line(self, cells: list[str], closer: int = 0) -> _Piece:
        height = _LEADING * self.size * (1 + max(cell.count(r"\\") for cell in cells))
        ending = rf" \\[-{closer}pt]" if closer else r" \\"
        return _Piece(" & ".join(cells) + ending, height - closer)

    def _entry(self, entry: Entry, position: int) -> str:
        text = self._label(entry.text) if entry.value is None else markup.latex(entry.text)
        if self.grid.unprinted(entry):
            text = rf"\textit{{{text}}}"
        text += _hanging(entry.marks, self._widest_marks[position])
        if not entry.remark:
            return text
        lacking = self._widest_remarks[position] - len(entry.remark)
        padding = rf"\hphantom{{{'0' * lacking}}}" if lacking else ""
        return f"{text} {padding}({markup.latex(entry.remark)})"

    def _printed(self, entry: Entry, position: int) -> str:
        if not (shown := self._shown_printed(entry)):
            return ""
        marks = _hanging(shown.marks, self._widest_marks[position])
        return rf"{{\fontsize{{7}}{{8}}\selectfont{{[}}{markup.latex(shown.text)}]{marks}}}"

    def _shown_printed(self, entry: Entry) -> Entry | None:
        return entry.printed if self.grid.all_printed or entry.differs else None

    def _label(self, text: str) -> str:
        return _stacked(broken(text, self.limit), "t", "l")

    def _header(self, span: Span) -> str:
        return _stacked(self._lines(span.label, span.width), "b", "c")

    def _width(self, text: str, columns: int = 1) -> float:
        return max(map(ems, self._lines(text, columns)))

    def _lines(self, text: str, columns: int) -> list[str]:
        return broken(text, max(self.limit, 5 * columns))

    @cached_property
    def _widest_marks(self) -> list[str]:
        columns = self.grid.by_column
        both = ([*column, *(e.printed for e in column if e.printed)] for column in columns)
        return [max((entry.marks for entry in each), key=len, default="") for each in both]

    @cached_property
    def _widest_remarks(self) -> list[int]:
        return [max((len(e.remark) for e in column), default=0) for column in self.grid.by_column]

    @cached_property
    def _column_widths(self) -> list[float]:
        """The width that each column's entries need, in ems."""
        widths = []
        for column, marks in zip(self.grid.by_column, self._widest_marks, strict=True):
            texts = (self._width(e.text) if e.value is None else ems(e.text) for e in column)
            remarks = (ems(entry.bracketed_remark) for entry in column)
            ours = max(texts, default=0) + ems(marks) + max(remarks, default=0)
            shown = filter(None, map(self._shown_printed, column))
            printed = max((ems(f"[{each.text}]{marks}") for each in shown), default=0)
            printed *= EM[7] / EM[self.size]
            widths.append(ours + printed + 0.2 if self.beside else max(ours, printed))
        return widths


def _layout(grid: Grid) -> _Layout:
    """Choose the lowest layout that fits and cuts fewest words. Small type counts against one."""
    # A paper's table keeps the paper's shape for as long as it can be read.
    sizes = (9, 8, 7) if grid.scored else (9, 8)
    is_narrow = grid.scored and grid.all_printed and len(grid.columns) <= _NARROW
    choices = product(sizes, _LABEL_LIMITS, (True, False) if is_narrow else (False,))
    layouts = [_Layout(grid, *choice) for choice in choices]
    if layouts[0].fits(range(len(grid.columns))):
        return layouts[0]
    fitting = [layout for layout in layouts if all(map(layout.fits, layout.blocks))]
    return min(fitting or layouts[-1:], key=lambda one: (one.cut_words, one.height / one.size**3))


def _notes(grid: Grid) -> Iterator[_Piece]:
    """Yield the notes as a paragraph, or as several if they are longer than half a page."""
    notes = list(grid.notes)
    if grid.scored and grid.all_printed:
        notes.append("Printed values are in brackets.")
    where = "" if grid.all_printed else ", with the printed value in brackets under it"
    notes += grid.legend(DIFFERS, where)
    line = 0.9 * _LINE / EM[_NOTE_SIZE]  # few lines are full
    for text in filter(None, broken(" ".join(notes), 30 * line)):
        source = rf"\parbox{{\linewidth}}{{{_font(_NOTE_SIZE)} {paragraph(text)}}}"
        yield _Piece(source, math.ceil(ems(text) / line) * _LEADING * _NOTE_SIZE + 6)


def _font(size: int) -> str:
    return rf"\fontsize{{{size}}}{{{_LEADING * size:.1f}}}\selectfont"


def _across(count: int, side: str, text: str) -> str:
    return rf"\multicolumn{{{count}}}{{{side}}}{{{text}}}"


def _stacked(lines: list[str], anchor: str, side: str) -> str:
    """Set lines in one cell, whose top or bottom line is level with its row."""
    source = r"\\".join(map(markup.latex, lines))
    if len(lines) == 1:
        return source
    return rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{source}\end{{tabular}}"


def _hanging(marks: str, widest: str) -> str:
    """Set marks in a space that the whole column leaves, so that its digits line up."""
    shown = rf"\rlap{{{_raised(marks)}}}" if marks else ""
    return shown + (rf"\hphantom{{{_raised(widest)}}}" if widest else "")


def _raised(marks: str) -> str:
    return "$^{" + marks.replace("†", r"\dagger").replace("‡", r"\ddagger") + "}$"
