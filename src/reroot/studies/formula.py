"""Parse a formula into the steps that compute it. Its text never reaches Python's evaluator.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | atom ["^" signed]
atom    = number | name | function "(" sum ["," count] ")" | "(" sum ")"
"""

import math
import re
from dataclasses import dataclass
from typing import Literal

from reroot.errors import RerootError, suggestion

MAX_LENGTH = 2000
MAX_DEPTH = 40
MAX_LAG = 10_000
FUNCTIONS = ("log", "exp", "diff", "lag")
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d][\w.]*)|`(?P<quoted>[^`]+)`|(?P<sign>\*\*|\S))"
)
_SYNONYMS = {"**": "^", "−": "-", "×": "*"}


@dataclass(frozen=True)
class Step:
    """Steps run in order on a stack. A function takes one value from it, and an operator two."""

    kind: Literal["number", "series", "function", "operator"]
    name: str = ""
    number: float = 0  # its value, or how far `lag` and `diff` reach back


@dataclass(frozen=True)
class Formula:
    steps: tuple[Step, ...]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(step.name for step in self.steps if step.kind == "series"))


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    place: int


def parse(text: str) -> Formula:
    """Read a formula.

    >>> [step.name or step.number for step in parse("100 * diff(log(`real gdp`))").steps]
    [100.0, 'real gdp', 'log', 'diff', '*']
    """
    if len(text) > MAX_LENGTH:
        raise RerootError(
            f"the formula has over {MAX_LENGTH:,} characters.", "Split it into several series."
        )
    formula = _Parser(text).formula()
    if not formula.names:
        raise RerootError("the formula uses no series.", "Name one of the study's series in it.")
    return formula


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = [_Token("end", "", len(text))]
        for match in reversed(list(_TOKEN.finditer(text))):
            kind = str(match.lastgroup)
            word = _SYNONYMS.get(match[kind], match[kind])
            self._tokens.append(_Token(kind, word, match.start(kind)))
        self._steps: list[Step] = []

    def formula(self) -> Formula:
        self._sum(0)
        if self._tokens[-1].kind != "end":
            raise self._unexpected("one of + - * / ^")
        return Formula(tuple(self._steps))

    def _sum(self, depth: int) -> None:
        self._product(depth)
        while sign := self._take("+", "-"):
            self._product(depth)
            self._steps.append(Step("operator", sign))

    def _product(self, depth: int) -> None:
        self._signed(depth)
        while sign := self._take("*", "/"):
            self._signed(depth)
            self._steps.append(Step("operator", sign))

    def _signed(self, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise RerootError(
                f"the formula is nested over {MAX_DEPTH} deep.", "Split it into several series."
            )
        if sign := self._take("+", "-"):
            self._steps.append(Step("number", number=0))
            self._signed(depth + 1)
            self._steps.append(Step("operator", sign))
            return
        self._atom(depth)
        if self._take("^"):
            self._signed(depth + 1)
            self._steps.append(Step("operator", "^"))

    def _atom(self, depth: int) -> None:
        token = self._tokens[-1]
        if self._take("("):
            self._sum(depth + 1)
            self._close()
            return
        if token.kind in ("sign", "end"):
            raise self._unexpected("a number or a series")
        self._tokens.pop()
        if token.kind == "number":
            if math.isinf(value := float(token.text)):
                raise RerootError(f"the number {token.text} is too large.", "Correct it.")
            self._steps.append(Step("number", number=value))
        elif token.kind == "name" and self._take("("):
            self._call(token.text, depth)
        else:
            self._steps.append(Step("series", token.text))

    def _call(self, function: str, depth: int) -> None:
        if function not in FUNCTIONS:
            raise RerootError(
                f"there is no function '{function}'.", suggestion(function, FUNCTIONS)
            )
        self._sum(depth + 1)
        count = 1
        if function in ("lag", "diff") and self._take(","):
            token = self._tokens[-1]
            count = int(token.text) if token.kind == "number" and token.text.isdecimal() else 0
            if not 1 <= count <= MAX_LAG:
                raise self._unexpected(f"a count of periods from 1 to {MAX_LAG:,}")
            self._tokens.pop()
        self._close()
        self._steps.append(Step("function", function, count))

    def _close(self) -> None:
        if not self._take(")"):
            raise self._unexpected("a closing bracket")

    def _take(self, *signs: str) -> str:
        token = self._tokens[-1]
        return self._tokens.pop().text if token.kind == "sign" and token.text in signs else ""

    def _unexpected(self, wanted: str) -> RerootError:
        token = self._tokens[-1]
        found = f"has {token.text!r} at character {token.place + 1}" if token.text else "ends"
        return RerootError(
            f"the formula {found}, where it needs {wanted}.",
            "Correct it, and put `backticks` around a name with spaces or punctuation.",
        )
