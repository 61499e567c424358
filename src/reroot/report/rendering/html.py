"""The report as one page that needs no other file."""

import re
from pathlib import Path
from urllib.parse import quote
from xml.etree.ElementTree import tostring

from markupsafe import Markup

from reroot.report.rendering.document import Document
from reroot.report.rendering.templating import render
from reroot.tables import html
from reroot.tables.model import Grid

_PINNED_WIDTH = 17  # characters of a stub that stay in sight while a table scrolls


def page(document: Document, folder: Path) -> str:
    """Return the page, with the figures of `folder` in it."""

    def image(stem: str) -> str:
        return embedded((folder / "figures" / f"{stem}.svg").read_bytes())

    helpers = {"image": image, "mathml": _mathml, "pinned": _pinned, "cells": html.content}
    return render("index.html", document=document, **helpers)


def embedded(svg: bytes) -> str:
    """Return a drawing as an address that may stand unescaped between double quotes."""
    # Single quotes around attributes need no escape.
    text = re.sub(r"<[^>']*>", lambda tag: tag[0].replace('"', "'"), _compact(svg.decode()))
    return "data:image/svg+xml," + quote(text, safe=" <>/=:;,.'(){}-")


def _compact(svg: str) -> str:
    """Drop what does not show, round to a tenth of a point, and state each style once."""
    styles: dict[str, int] = {}

    def shared(match: re.Match[str]) -> str:
        return f' class="s{styles.setdefault(match[1], len(styles))}"'

    def shortened(tag: re.Match[str]) -> str:
        text = re.sub(r"(\d\.\d)\d+", r"\1", re.sub(r' style="([^"]*)"', shared, tag[0]))
        return " ".join(text.split()).replace(" L ", " ").replace("xlink:href", "href")

    svg = re.sub(r"<metadata>.*?</metadata>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = re.sub(r'<g id="[^"]*">', "<g>", re.sub(r">\s+<", "><", svg))
    svg = re.sub(r"<(?:path|use|text|rect) [^>]*>", shortened, svg)
    sheet = "".join(f".s{number}{{{style}}}" for style, number in styles.items())
    sheet += "text{font-size-adjust:.46}"  # a fallback font must not outgrow the room of Times
    return svg.replace("</style>", f"{sheet}</style>", 1).strip()


def _mathml(latex: str) -> Markup:
    from latex2mathml.converter import convert_to_element

    # The converter holds its symbols as character references. Nothing else may pass as markup.
    text = tostring(convert_to_element(latex, display="block"), encoding="unicode")
    return Markup(text.replace("&amp;#x", "&#x"))


def _pinned(grid: Grid) -> list[int]:
    """Return the widths of the stub's first columns, as many as a phone has room to pin."""
    widths: list[int] = []
    for position, name in enumerate(grid.stub[:3]):
        width = 2 + max(len(text) for text in (name, *(row.labels[position] for row in grid.rows)))
        if widths and sum(widths) + width > _PINNED_WIDTH:
            break
        widths.append(width)
    return widths
