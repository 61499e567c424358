"""The report as a tree of sections and blocks, which the PDF and the page both render."""

from dataclasses import dataclass, field
from typing import Literal

from reroot.tables.model import Grid

Style = Literal["", "bold", "italic", "code", "soft", "holds", "depends", "fails", "not_run"]


@dataclass(frozen=True)
class Phrase:
    """Words in a style of their own, or that link to the anchor `target`."""

    text: str
    style: Style = ""
    target: str = ""


Text = list[str | Phrase]


@dataclass(frozen=True)
class Paragraph:
    text: Text
    small: bool = False


@dataclass(frozen=True)
class Equation:
    latex: str


@dataclass(frozen=True)
class Item:
    tag: Phrase
    text: Text


@dataclass(frozen=True)
class Items:
    """A list whose tags stand in the margin."""

    items: list[Item]


@dataclass(frozen=True, kw_only=True)
class Display:
    """A table, which has a `grid`, or a figure. `anchor` is also the stem of its files.

    `owner` is the paper or study, where `label` alone would not tell. A figure that is not shown
    has no `description`.
    """

    anchor: str
    label: str
    title: str
    owner: str = ""
    extended: bool = False
    grid: Grid | None = None
    description: str = ""
    notes: list[str] = field(default_factory=list)
    score: str = ""
    trail: dict[str, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f"{self.owner}, {self.label}" if self.owner else self.label


Block = Paragraph | Equation | Items | Display


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    blocks: list[Block]
    parts: list["Section"] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Document:
    """A whole report. `banner` is a warning that stays in sight.

    `opening` follows the abstract, and the sections of `summary` come before the contents.
    """

    title: str
    author: str
    byline: str
    banner: str
    scored: bool
    abstract: list[Block]
    opening: list[Block]
    summary: list[Section]
    sections: list[Section]
    appendices: list[Section]
    closing: Section
