"""Write a table as HTML, for the report's page, a notebook or a file of its own."""

from html import escape

from reroot import markup
from reroot.tables.model import Entry, Grid, Span

# The report has a style sheet of its own.
_STYLE = """<style>
.reroot { border-collapse: collapse; border-block: 2px solid; }
.reroot th, .reroot td { padding: .2em .6em; text-align: right; white-space: nowrap; }
.reroot th.stub { text-align: left; white-space: normal; }
.reroot th.span { text-align: center; border-bottom: 1px solid; }
.reroot thead tr:last-child { border-bottom: 1px solid; }
</style>"""


def written(grid: Grid) -> str:
    """Return the table with its title, notes and style."""
    table = f"<caption>{_text(grid.title)}</caption>\n{content(grid)}"
    notes = "<br>".join(map(_text, grid.notes))
    return f'{_STYLE}\n<table class="reroot">\n{table}</table>\n<p><small>{notes}</small></p>\n'


def content(grid: Grid) -> str:
    """Return the head and the body of the table."""
    *upper, lowest = grid.headers()
    corner = '<td class="stub"></td>' * len(grid.stub)
    head = [f"<tr>{corner}{''.join(map(_spanning, spans))}</tr>" for spans in upper]
    names = [f'<th class="stub" scope="col">{_text(name)}</th>' for name in grid.stub]
    names += [f'<th scope="col">{_text(span.label)}</th>' for span in lowest]
    head.append(f"<tr>{''.join(names)}</tr>")
    body = []
    for row in grid.shown():
        if row.panel:
            title = f'<th colspan="{grid.width}"><span>{_text(row.panel)}</span></th>'
            body.append(f'<tr class="panel">{title}</tr>')
        cells = [f'<th class="stub" scope="row">{_text(label)}</th>' for label in row.labels]
        cells += [_cell(grid, entry) for entry in row.entries]
        opening = '<tr class="group">' if row.opens_group and not row.panel else "<tr>"
        body.append(f"{opening}{''.join(cells)}</tr>")
    return "\n".join(["<thead>", *head, "</thead>", "<tbody>", *body, "</tbody>", ""])


def _spanning(span: Span) -> str:
    kind = ' class="span"' if span.label else ""
    return f'<th colspan="{span.width}"{kind}>{_text(span.label)}</th>'


def _cell(grid: Grid, entry: Entry) -> str:
    kind = "differs" if entry.differs else "unprinted" if grid.unprinted(entry) else ""
    shown = _marked(entry) + _text(entry.bracketed_remark)
    if entry.printed:
        shown += f'<small class="printed">{_marked(entry.printed)}</small>'
    if entry.se:
        shown += f'<small class="se">({entry.se.text})</small>'
    return f'<td class="{kind}">{shown}</td>' if kind else f"<td>{shown}</td>"


def _marked(entry: Entry) -> str:
    return _text(entry.text) + (f"<sup>{entry.marks}</sup>" if entry.marks else "")


def _text(text: str) -> str:
    return markup.with_subscripts(escape(text), "<sub>", "</sub>")
