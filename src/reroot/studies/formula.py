"""Parse a formula into the steps that compute it.

Python's parser finds the structure, and nothing is ever evaluated by Python. It sees a placeholder
for each name and number, since a series may be called `in` or `macro.gdp`, and 007 is a number.
"""

import ast
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reroot.errors import RerootError, suggestion

MAX_LENGTH = 2000
MAX_LAG = 10_000
FUNCTIONS = ("log", "exp", "diff", "lag")
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d][\w.]*)|`(?P<quoted>[^`]+)`|(?P<sign>\*\*|\S))"
)
_IN_PYTHON = {"^": "**", "**": "**", "−": "-", "×": "*", **{sign: sign for sign in "+-*/(),"}}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_SIGNS_BEFORE = {ast.UAdd: "+", ast.USub: "-"}
_WIDTH = 3  # of each token in what Python parses, so that a column there identifies the token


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

    def reach(self, of_series: Callable[[str], int]) -> int:
        """Return how many earlier periods a value uses, given that count for each series."""
        stack: list[int] = []
        for step in self.steps:
            if step.kind == "operator":
                stack.append(max(stack.pop(), stack.pop()))
            elif step.kind == "function":
                stack[-1] += int(step.number) if step.name in ("lag", "diff") else 0
            else:
                stack.append(of_series(step.name) if step.kind == "series" else 0)
        return stack.pop()

    def renamed(self, names: dict[str, str]) -> "Formula":
        """Return the same formula on other series."""
        steps = (
            Step("series", names[step.name]) if step.kind == "series" else step
            for step in self.steps
        )
        return Formula(tuple(steps))


class _Token(NamedTuple):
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
    matches = ((str(match.lastgroup), match) for match in _TOKEN.finditer(text))
    tokens = [_Token(kind, match[kind], match.start(kind)) for kind, match in matches]
    steps: list[Step] = []
    waiting: list[ast.expr | Step] = [_tree(tokens)]  # a long sum is too deep for recursion
    while waiting:
        if isinstance(part := waiting.pop(), Step):
            steps.append(part)
        else:
            waiting += reversed(_parts(part, tokens))
    formula = Formula(tuple(steps))
    if not formula.names:
        raise RerootError("the formula uses no series.", "Name one of the study's series in it.")
    return formula


def _tree(tokens: list[_Token]) -> ast.expr:
    words = [_IN_PYTHON.get(token.text, "?") if token.kind == "sign" else "x" for token in tokens]
    if words.count("(") != words.count(")"):
        raise RerootError("the formula has a bracket without its partner.", "Add the other one.")
    try:
        return ast.parse("".join(word.ljust(_WIDTH) for word in words), mode="eval").body
    except SyntaxError as error:
        if "nested" not in error.msg:
            raise _unreadable(tokens, (error.offset or 0) - 1) from None
    except (RecursionError, MemoryError):  # how the parser refuses a deep tree
        pass
    raise RerootError("the formula is nested too deeply.", "Split it into several series.")


def _parts(node: ast.expr, tokens: list[_Token]) -> list[ast.expr | Step]:
    """Return the operands of a node, and then the step that combines them."""
    token = tokens[node.col_offset // _WIDTH]
    match node:
        case ast.Name() if token.kind != "number":
            return [Step("series", token.text)]
        case ast.Name():
            if math.isinf(value := float(token.text)):
                raise RerootError(f"the number {token.text} is too large.", "Correct it.")
            return [Step("number", number=value)]
        case ast.BinOp(left, operator, right):
            return [left, right, Step("operator", _SIGNS[type(operator)])]
        case ast.UnaryOp(sign, operand):
            return [Step("number", number=0), operand, Step("operator", _SIGNS_BEFORE[type(sign)])]
        case ast.Call(ast.Name(), [operand, *others], []) if token.kind == "name":
            if token.text not in FUNCTIONS:
                hint = suggestion(token.text, FUNCTIONS)
                raise RerootError(f"there is no function '{token.text}'.", hint)
            return [operand, Step("function", token.text, _periods(token.text, others, tokens))]
    raise _unreadable(tokens, node.col_offset)


def _periods(function: str, arguments: list[ast.expr], tokens: list[_Token]) -> int:
    """Read the arguments that follow a function's series."""
    if not arguments:
        return 1
    if function not in ("lag", "diff") or len(arguments) > 1:
        raise RerootError(f"{function} is given too many arguments.", "Remove the last one.")
    token = tokens[arguments[0].col_offset // _WIDTH]
    is_count = isinstance(arguments[0], ast.Name) and token.kind == "number"
    if not (is_count and token.text.isdecimal() and 1 <= int(token.text) <= MAX_LAG):
        raise RerootError(
            f"{function} needs a count of periods from 1 to {MAX_LAG:,}.",
            f"Write it as in {function}(x, 4).",
        )
    return int(token.text)


def _unreadable(tokens: list[_Token], column: int) -> RerootError:
    where = "at its end"
    if 0 <= column // _WIDTH < len(tokens):
        token = tokens[column // _WIDTH]
        where = f"from {token.text!r} at character {token.place + 1}"
    return RerootError(
        f"the formula cannot be read {where}.",
        "Put one of + - * / ^ between each two terms, and `backticks` around a name with spaces "
        "or punctuation.",
    )
