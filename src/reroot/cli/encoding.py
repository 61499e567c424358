"""Write readable text to a terminal or file whose encoding lacks a minus sign or Greek letters.

Windows gives redirected output such an encoding.
"""

import codecs
import io
import sys
import unicodedata

_HANDLER = "reroot.plain"
# These keep their width where they can, so that the columns of a table stay in line.
_PLAIN = {"−": "-", "Δ": "D", "†": "+", "‡": "#", "×": "x", "∞": "inf", "≤": "<=", "≥": ">="}


def allow_any_encoding() -> None:
    """Make the output and error streams write a plain stand-in for a character that they lack."""
    codecs.register_error(_HANDLER, _replace)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _replace(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


def _stand_in(character: str) -> str:
    """Return a plain sign, a Greek letter's name, a letter without its accent, or an escape."""
    if character in _PLAIN:
        return _PLAIN[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and len(words := name.split()) == 4:
        return words[-1].capitalize() if character.isupper() else words[-1].lower()
    bare = "".join(
        c for c in unicodedata.normalize("NFKD", character) if not unicodedata.combining(c)
    )
    return bare if bare.isascii() else character.encode("ascii", "backslashreplace").decode()
