"""A small table with grouped columns, written as text, LaTeX, HTML or a workbook."""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import groupby
from pathlib import Path
from textwrap import fill, wrap

from reroot import files, markup
from reroot.methods.presentation import tables

_NOTE_WIDTH = 100


@dataclass(frozen=True)
class Entry:
    """A cell, with the marks that are raised after it and a remark in brackets."""

    text: str = ""
    marks: str = ""
    remark: str = ""

    def written(self, marked: str) -> str:
        return marked + (f" ({self.remark})" if self.remark else "")

    def __str__(self) -> str:
        return self.written(self.text + self.marks)


@dataclass(frozen=True)
class Sheet:
    """`groups` stand above the `columns`, one for each. The first column names the rows."""

    title: str
    groups: list[str]
    columns: list[str]
    rows: list[list[Entry]]
    notes: list[str]

    def text(self) -> str:
        """Stack the groups, so that the table fits a terminal. The rest stays with the last."""
        named = [span for name, span in self._spans() if name]
        spans = [*named[:-1], range(named[-1].start, len(self.columns))]
        blocks = [self._text_block(self.groups[span.start], span) for span in spans]
        notes = "\n".join(fill(note, _NOTE_WIDTH, break_on_hyphens=False) for note in self.notes)
        return "\n\n".join([f"{self.title}\n{'=' * len(self.title)}", *blocks, notes])

    def latex(self) -> str:
        spans = list(self._spans())
        head = [
            tables.latex_row(
                rf"\multicolumn{{{len(s)}}}{{c}}{{{markup.latex(n)}}}" for n, s in spans
            ),
            "".join(rf"\cmidrule(lr){{{s.start + 1}-{s.stop}}}" for name, s in spans if name),
            tables.latex_row(map(markup.latex, self.columns)),
        ]
        rows = [[e.written(tables.latex_marked(e.text, e.marks)) for e in row] for row in self.rows]
        notes = [line for note in self.notes for line in wrap(note, _NOTE_WIDTH)]
        return tables.tabular("l" + "r" * (len(self.columns) - 1), head, rows, notes)

    def html(self) -> str:
        groups = "".join(
            f'<th colspan="{len(span)}" style="text-align:center">{escape(name)}</th>'
            for name, span in self._spans()
        )
        columns = "".join(f'<th scope="col">{escape(name)}</th>' for name in self.columns)
        style = 'style="white-space:nowrap;padding:0.2em 0.6em;text-align:{}"'
        rows = (
            f'<tr><th scope="row" {style.format("left")}>{escape(str(name))}</th>'
            + "".join(f"<td {style.format('right')}>{escape(str(e))}</td>" for e in entries)
            + "</tr>\n"
            for name, *entries in self.rows
        )
        return (
            f"<table>\n<caption>{escape(self.title)}</caption>\n"
            f"<thead><tr>{groups}</tr><tr>{columns}</tr></thead>\n<tbody>\n{''.join(rows)}</tbody>\n"
            f"</table>\n<p><small>{'<br>'.join(map(escape, self.notes))}</small></p>\n"
        )

    def write_workbook(self, path: Path) -> None:
        """Cells are text as printed, and ruled as in a journal, to be pasted into Word."""
        from openpyxl import Workbook  # slow to import
        from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
        from openpyxl.styles import Alignment, Border, Side

        book = Workbook()
        page, rule = book.active, Side("thin")
        table = [self.groups, self.columns, *([str(entry) for entry in row] for row in self.rows)]
        for r, row in enumerate([*table, *([note] for note in self.notes)], 1):
            for c, text in enumerate(row, 1):
                cell = page.cell(r, c, ILLEGAL_CHARACTERS_RE.sub("", text))
                cell.data_type = "s"  # a name that starts with = is no formula
                cell.alignment = Alignment("left" if c == 1 else "center" if r == 1 else "right")
                top, bottom = r == 1, r in (2, len(table))
                cell.border = Border(top=rule if top else None, bottom=rule if bottom else None)
        for _, span in self._spans():
            page.merge_cells(None, 1, span.start + 1, 1, span.stop)
        for c, column in enumerate(zip(*table[1:], strict=True), 1):
            page.column_dimensions[page.cell(2, c).column_letter].width = 2 + max(map(len, column))
        with files.replacing(path) as scratch:
            book.save(scratch)

    def _spans(self) -> Iterator[tuple[str, range]]:
        for name, members in groupby(range(len(self.groups)), self.groups.__getitem__):
            places = list(members)
            yield name, range(places[0], places[-1] + 1)

    def _text_block(self, heading: str, span: range) -> str:
        def aligned(entry: Entry) -> str:
            remark = f"({entry.remark})" if entry.remark else ""
            return entry.text + entry.marks.ljust(3) + remark.rjust(5) * bool(remark)

        table = [[heading, *(self.columns[c] for c in span)]]
        table += [[str(row[0]), *(aligned(row[c]) for c in span)] for row in self.rows]
        stub = max(len(text) for text in [*self.groups, *(str(row[0]) for row in self.rows)])
        widths = [max(map(len, column)) + 3 for column in zip(*table, strict=True)][1:]
        lines = (
            name.ljust(stub) + "".join(map(str.rjust, cells, widths)) for name, *cells in table
        )
        return "\n".join(line.rstrip() for line in lines)
