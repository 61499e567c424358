"""Labelled lines about one result, as a terminal and a notebook show them."""

from dataclasses import dataclass
from html import escape
from textwrap import fill

_WIDTH, _LABELS = 96, 17


@dataclass(frozen=True, repr=False)
class Summary:
    """A heading over labelled lines. `appendix` follows them, and is laid out already."""

    heading: str
    lines: list[tuple[str, str]]
    appendix: str = ""

    def __repr__(self) -> str:
        lines = [
            fill(
                text,
                _WIDTH,
                initial_indent=label.ljust(_LABELS),
                subsequent_indent=" " * _LABELS,
                break_on_hyphens=False,
            )
            for label, text in self.lines
        ]
        ending = ["", self.appendix] if self.appendix else []
        return "\n".join([self.heading, "=" * len(self.heading), *lines, *ending])

    def _repr_html_(self) -> str:
        cell = 'style="text-align:left"'
        rows = (f"<tr><th {cell}>{k}</th><td {cell}>{escape(v)}</td></tr>" for k, v in self.lines)
        table = f"<table><caption>{escape(self.heading)}</caption>{''.join(rows)}</table>"
        return table + (f"<pre>{escape(self.appendix)}</pre>" if self.appendix else "")
