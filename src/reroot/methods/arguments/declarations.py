"""A function's options, as its signature and its docstring declare them.

The command line and studies take their flags and keys from here, so a new option is one edit.
"""

import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import dropwhile, takewhile
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from reroot.errors import RerootError, option, suggestion

_KINDS = {int: "a whole number from 0 up", bool: "true or false", float: "a decimal number"}


@dataclass(frozen=True)
class Declared:
    """One option of a method. It takes one of its `words`, or a value of one of its `kinds`."""

    name: str
    words: tuple[Any, ...]
    kinds: tuple[Any, ...]
    description: str

    @property
    def is_open(self) -> bool:
        """Say whether it takes more than plain values, such as a date, which its function reads."""
        return any(kind not in (*_KINDS, NoneType) for kind in self.kinds)

    def from_text(self, text: str) -> Any:
        """Read a value as typed on the command line."""
        if self.is_open:
            return int(text) if text.isdecimal() else text
        if bool in self.kinds and text in ("true", "false"):
            return text == "true"
        for number in (int, float):
            with suppress(ValueError):
                if number in self.kinds:
                    return number(text)
        return text

    def check(self, value: Any) -> None:
        if self.is_open or value in self.words:
            return
        if isinstance(value, bool) or value is None:
            fits = type(value) in self.kinds
        elif isinstance(value, int):
            fits = value >= 0 and (int in self.kinds or float in self.kinds)
        else:
            fits = isinstance(value, float) and float in self.kinds
        if not fits:
            choices = [*self.words, *(_KINDS[kind] for kind in self.kinds if kind in _KINDS)]
            raise RerootError(
                option(self.name) + f" cannot be {value!r}.", suggestion(value, choices)
            )


@cache
def options_of(function: Callable[..., Any]) -> dict[str, Declared]:
    """Return the keyword-only arguments; the others are data."""
    described = _descriptions(function)
    return {
        name: declared(name, parameter.annotation, described.get(name, ""))
        for name, parameter in inspect.signature(function, eval_str=True).parameters.items()
        if parameter.kind is parameter.KEYWORD_ONLY
    }


def declared(name: str, annotation: Any, description: str) -> Declared:
    members = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else [annotation]
    literals = [member for member in members if get_origin(member) is Literal]
    words = tuple(word for literal in literals for word in get_args(literal))
    return Declared(name, words, tuple(m for m in members if m not in literals), description)


def _descriptions(function: Callable[..., Any]) -> dict[str, str]:
    """Read "Parameters" in NumPy's style. An entry without a type only refers to another."""
    lines = (inspect.getdoc(function) or "").splitlines()
    section = list(dropwhile(lambda line: line != "Parameters", lines))[2:]
    described: dict[str, str] = {}
    names: list[str] = []
    for line in takewhile(bool, section):
        if not line.startswith(" "):
            heading, typed, _ = line.partition(" : ")
            names = heading.split(", ") if typed else []
            continue
        for name in names:
            described[name] = f"{described.get(name, '')} {line.strip()}".lstrip()
    return described
