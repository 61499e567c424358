"""What reroot raises and warns with.

A message keeps the options that it names as data, so that Python, the command line and studies
each spell them in their own way.
"""

import shlex
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, Self


@dataclass(frozen=True)
class Option:
    """An option by its name in Python. The value `...` stands for any."""

    name: str
    value: Any = ...


class Several(list):
    """Values that apply together. A flag is repeated for them, and a study nests them."""


Spelling = Callable[[Option], str]


def as_keyword(named: Option) -> str:
    return named.name if named.value is ... else f"{named.name}={named.value!r}"


def as_flag(named: Option) -> str:
    if isinstance(named.value, Several):
        return " ".join(as_flag(Option(named.name, each)) for each in named.value)
    name = named.name.replace("_", "-")
    if named.value is ... or isinstance(named.value, bool):
        return f"--no-{name}" if named.value is False else f"--{name}"
    return f"--{name} {shlex.quote(str(named.value))}"


def as_key(named: Option) -> str:
    if named.value is ...:
        return f"'{named.name}'"
    if isinstance(named.value, Several):
        return f"'{named.name}: [[{', '.join(map(str, named.value))}]]'"
    text = str(named.value).lower() if isinstance(named.value, bool) else named.value
    return f"'{named.name}: {text}'"


class Message(str):
    """Text that remembers its options. Join it with `+`; an f-string keeps only the text.

    >>> advice = "Give " + option("max_lags", 4) + "."
    >>> advice, spelled(advice, as_flag), spelled(advice, as_key)
    ('Give max_lags=4.', 'Give --max-lags 4.', "Give 'max_lags: 4'.")
    """

    parts: tuple[str | Option, ...]

    def __new__(cls, *pieces: str | Option) -> Self:
        parts = tuple(part for piece in pieces for part in getattr(piece, "parts", (piece,)))
        message = super().__new__(cls, _joined(parts, as_keyword))
        message.parts = parts
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)


def option(name: str, value: Any = ...) -> Message:
    return Message(Option(name, value))


def joined(texts: Iterable[str], separator: str = ", ") -> Message:
    """Do what `str.join` does, and keep the options."""
    return Message(*[piece for text in texts for piece in (separator, text)][1:])


def spelled(text: str, spelling: Spelling) -> str:
    return _joined(Message(text).parts, spelling)


class RerootError(ValueError):
    """A refusal, with its `cause`, its `remedy`, and the `options` that those name."""

    def __init__(self, cause: str = "", remedy: str = "") -> None:
        self.cause, self.remedy = Message(cause), Message(remedy)
        super().__init__(str(self.message))

    @property
    def message(self) -> Message:
        return joined(filter(None, (self.cause, self.remedy)), " ")

    @property
    def options(self) -> list[Option]:
        return [part for part in self.message.parts if isinstance(part, Option)]

    def spelled(self, spelling: Spelling) -> str:
        return spelled(self.message, spelling)

    def at(self, place: object) -> "RerootError":
        """Return the same refusal, with the file or key in which it arose."""
        return RerootError(f"{place}: " + self.cause, self.remedy)

    def in_terms_of(self, spelling: Spelling) -> "RerootError":
        """Fix the spelling, as for a study's refusal that reaches the command line."""
        return RerootError(spelled(self.cause, spelling), spelled(self.remedy, spelling))

    def renamed(self, names: Mapping[str, str]) -> "RerootError":
        """Name other options, where the caller offers the same choice under another name."""

        def rename(part: str | Option) -> str | Option:
            if isinstance(part, str):
                return part
            return replace(part, name=names.get(part.name, part.name))

        return RerootError(*(Message(*map(rename, m.parts)) for m in (self.cause, self.remedy)))


class RerootWarning(UserWarning):
    """A result was computed, but there is a reason to distrust it."""


def suggestion(given: object, valid: Iterable[object]) -> str:
    """Return a sentence that names the valid word nearest to a misspelt one, and lists them all."""
    words = [str(word) for word in valid]
    nearest = get_close_matches(str(given).lower(), words, n=1, cutoff=0.5)
    listing = f"Choose from {', '.join(words)}."
    return f"Did you mean '{nearest[0]}'? {listing}" if nearest else listing


def _joined(parts: Iterable[str | Option], spelling: Spelling) -> str:
    return "".join(spelling(part) if isinstance(part, Option) else str(part) for part in parts)
