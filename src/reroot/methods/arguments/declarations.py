"""A function's options, as its signature and its docstring declare them.

The command line and studies take their flags and keys from here, and every call is checked against
the same declarations. So a new option is one edit.
"""

import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import dropwhile, takewhile
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

import numpy as np

from reroot.errors import suggestion
from reroot.methods.arguments import options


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
        return any(kind not in (int, bool, float, NoneType) for kind in self.kinds)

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

    def checked(self, value: Any) -> Any:
        """Return the value in a plain type, or refuse it. A float is left to its function."""
        if isinstance(value, str) and value in self.words:
            return value
        if self.is_open or float in self.kinds or (value is None and NoneType in self.kinds):
            return value
        if bool in self.kinds:
            if isinstance(value, bool | np.bool_):
                return bool(value)
            choices = options.either(self.name, [True, *self.words])
            remedy = "Give " + choices + "." if self.words else "Give True or False."
        elif int not in self.kinds:
            remedy = suggestion(value, self.words)
        elif self.words and isinstance(value, str):
            remedy = suggestion(value, self.words).removesuffix(".") + ", or give a whole number."
        else:
            return options.count(self.name, value)
        raise options.not_an_option(self.name, value, remedy)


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
