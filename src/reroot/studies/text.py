"""Check a study's own text before any work starts: its links, citations and equations."""

import re
from collections.abc import Callable, Collection
from difflib import get_close_matches

from reroot.errors import RerootError, suggestion
from reroot.exhibits.account import LINK, Account, passages
from reroot.studies import citing

_GROUP = re.compile(r"(?<!\\)\{((?:\\.|[^{}\\])*)\}")
_ARGUMENT = r"\s*(?:\\[A-Za-z]+(?![A-Za-z])|\\[^A-Za-z]|[^\s_^\\])"
# LaTeX stops at these, though the web page can set them.
_TYPOS = {
    rf"\\frac(?!{_ARGUMENT}{_ARGUMENT})": r"\frac lacks one of its two parts",
    rf"[_^](?!{_ARGUMENT})": "a _ or ^ has nothing after it",
    r"\\(?:left|right)(?![A-Za-z])(?!\s*(?:[][()|./<>]|\\[{}]))": r"\left or \right has no bracket",
}


def check(text: str, exhibits: Collection[str], keys: Callable[[], Collection[str]]) -> None:
    """Refuse a text that the report could not set. `keys()` lists the cells that it may cite."""

    def stand_in(key: str) -> str:
        if citing.in_any_window(key) not in keys():
            nearest = " or ".join(get_close_matches(key, keys(), 2, cutoff=0))
            raise RerootError(
                f"\\reroot{{{key}}} is not a cell of the study's tables.",
                f"Did you mean {nearest}? After a run, reports/numbers.tex lists every key.",
            )
        return "0"

    text = citing.filled(text, stand_in)
    Account(findings=text)  # refuses the commands that an equation may not use
    for link in LINK.findall(text):
        if link not in exhibits:
            raise RerootError(f"[[{link}]] is not in the study.", suggestion(link, exhibits))
    for passage in passages(text):
        if passage.kind == "equation" and (typo := _typo(passage.text)):
            raise RerootError(
                f"The equation '{passage.text}' cannot be set, because {typo}.", "Correct it."
            )


def _typo(equation: str) -> str:
    """Say what is wrong with an equation, or return ""."""
    from latex2mathml.converter import convert_to_element  # slow to import

    if re.search(r"\\text\s*\{[^}]*(?:[_^]|\\[A-Za-z])", equation):
        return r"\text holds more than words"
    parts, rest = [], equation
    while group := _GROUP.search(rest):  # LaTeX reads what is in braces on its own
        parts.append(group[1])
        rest = f"{rest[: group.start()]} 0{rest[group.end() :]}"
    for part in (*parts, rest):
        if part.count(r"\left") != part.count(r"\right"):
            return r"a \left and its \right are in different braces"
        for pattern, typo in _TYPOS.items():
            if re.search(pattern, part):
                return typo
    try:
        convert_to_element(equation)
    except Exception as error:  # the converter's errors have no common base
        if type(error).__name__.startswith("Double"):
            return "a symbol has two subscripts or superscripts, and needs braces as in y_{t_1}"
        return "a command lacks its argument or its partner"
    return ""
