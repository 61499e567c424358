"""Predict how much room a text takes in LaTeX's own font, and break it into lines."""

import unicodedata
from functools import lru_cache
from textwrap import wrap

from reroot import markup

# A Computer Modern letter is relatively wider in smaller type: points in an em, by size.
EM = {9: 9.25, 8: 8.5, 7: 8.0}
_WIDTHS = {  # in ems, rounded up
    "⟨⟩": 0.0,
    "ijl.,:;'![]|": 0.29,
    " f-": 0.34,
    "rstI()": 0.4,
    "*†‡": 0.46,
    "0123456789acegoz/": 0.5,
    "bdhknpquvxy": 0.56,
    "m%": 0.84,
    "MW∞—…→": 1.1,
}
_WIDTH_OF = {letter: width for letters, width in _WIDTHS.items() for letter in letters}
_OTHER, _CODE_POINT = 0.79, 5.2  # a letter that the font lacks is written as [U+6C49]


@lru_cache(4096)
def ems(text: str) -> float:
    """Return the width of one line of text."""
    letters = (c for c in unicodedata.normalize("NFC", text) if not unicodedata.combining(c))
    return sum(
        _WIDTH_OF.get(letter, _CODE_POINT if "U+" in markup.latex(letter) else _OTHER)
        for letter in letters
    )


def broken(text: str, limit: float) -> list[str]:
    """Break a text into lines of at most `limit` ems, inside a word if need be."""
    lines, length = [text], len(text)
    while length > 1 and (widest := max(map(ems, lines))) > limit:
        length = max(min(length - 1, int(max(map(len, lines)) * limit / widest) + 2), 1)
        lines = wrap(text, length, break_on_hyphens=False) or [""]
    return lines


def paragraph(text: str) -> str:
    """Escape a paragraph, and let LaTeX break any word that is a third of a line long."""
    words = (r"\allowbreak{}".join(map(markup.latex, broken(w, 16))) for w in text.split())
    return " ".join(words).replace(" = ", "~=~")
