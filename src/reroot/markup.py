"""Text is plain Unicode everywhere, and is escaped on its way out.

The one piece of markup is a subscript between angle brackets, as in L⟨S⟩.
"""

import re
import unicodedata

_SUBSCRIPT = re.compile("⟨(.*?)⟩")
_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a line break these two would be read as its options
    "*": "{*}",
    "`": r"\textasciigrave{}",
    '"': "''",
    "−": "$-$",
    "×": r"$\times$",
    "·": r"$\cdot$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≠": r"$\ne$",
    "±": r"$\pm$",
    "∞": r"$\infty$",
    "√": r"$\surd$",
    "→": r"$\to$",
    "†": r"$\dagger$",
    "‡": r"$\ddagger$",
    "≈": r"$\approx$",
    "∈": r"$\in$",
    "∫": r"$\int$",
    "′": "$'$",
    "½": "$1/2$",
    "¼": "$1/4$",
    "§": r"\S{}",
    "ᶜ": "$^c$",
    "⁻": "$^-$",
    "₋": "$_-$",
    "ₜ": "$_t$",
    **{digit: f"$^{value}$" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "€": r"\texteuro{}",
    "£": r"\pounds{}",
    "¥": r"\textyen{}",
    "°": r"\textdegree{}",
    "®": r"\textregistered{}",
    "©": r"\textcopyright{}",
    **{
        letter: f"{{\\{name}}}"
        for letter, name in zip(
            "ßøØłŁæÆœŒı", ["ss", *"oOlL", "ae", "AE", "oe", "OE", "i"], strict=True
        )
    },
    **{digit: f"$_{value}$" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"


def plain(text: str) -> str:
    """Write subscripts as L_S."""
    return _SUBSCRIPT.sub(r"_\1", text)


def with_subscripts(escaped: str, before: str, after: str) -> str:
    return _SUBSCRIPT.sub(lambda match: before + match[1] + after, escaped)


def latex(text: str) -> str:
    """Escape text for pdflatex. A character that its fonts lack is written as its code point."""
    letters = re.findall(r".[\u0300-\u036f]*", unicodedata.normalize("NFC", " ".join(text.split())))
    # An empty group keeps the two hyphens of a command-line flag apart.
    escaped = "".join("-{}" if letter == "-" else _letter(letter) for letter in letters)
    escaped = re.sub(r"-\{\}(?!-)", "-", escaped).replace(" = ", "~=~")
    escaped = with_subscripts(escaped, r"\textsubscript{", "}")
    return escaped.replace("⟨", r"$\langle$").replace("⟩", r"$\rangle$")


def _letter(letter: str) -> str:
    if letter in _LATEX:
        return _LATEX[letter]
    if letter in "⟨⟩" or (letter.isascii() and letter.isprintable()):
        return letter
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base in _GREEK and marks in ([], ["\u0302"], ["\u0304"]):
        name = unicodedata.name(base).split()[-1].lower().replace("lamda", "lambda")
        symbol = "\\" + (name.capitalize() if base.isupper() else name)
        accent = {"\u0302": r"\hat", "\u0304": r"\bar"}[marks[0]] if marks else ""
        return f"${accent}{symbol}$"
    if base.isascii() and base.isalpha() and all(mark in _ACCENTS for mark in marks):
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}"
        return base
    return "".join(f"{{[}}U+{ord(character):04X}]" for character in letter)
