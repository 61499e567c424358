"""The types of the options that several methods share, and the refusals of their values."""

from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Literal

from reroot.errors import RerootError, joined, option
from reroot.wording import listed

Trend = Literal["n", "c", "ct"]
Missing = Literal["raise", "interpolate", "skip"]
Lags = int | Literal["maic", "aic", "bic", "hqic", "t-stat"]
Weights = Literal["almon", "unrestricted"]
Kernel = Literal["parzen", "bartlett", "qs"]

TRENDS = {"n": "none", "c": "constant", "ct": "constant and trend"}


def not_an_option(name: str, value: Any, remedy: str) -> RerootError:
    return RerootError(option(name, value) + " is not an option.", remedy)


def contradiction(one: str, other: str, remedy: str = "Drop one of them.") -> RerootError:
    return RerootError(one + " contradicts " + other + ".", remedy)


def too_many_lags(name: str, lags: int, length: int, most: int) -> RerootError:
    return RerootError(
        f"{length} observations are too few for " + option(name, lags) + ".",
        f"The largest lag that fits is {most}.",
    )


def either(name: str, values: Iterable[Any]) -> str:
    return joined((option(name, value) for value in values), " or ")


def count(name: str, value: Any) -> int:
    if type(value) is int and value >= 0:  # the usual case, without the slow check of an ABC
        return value
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 0:
        raise RerootError(
            option(name, value) + " is not a count.", "Give a whole number from 0 up."
        )
    return int(value)


def is_between(value: Any, low: float, high: float) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and low < float(value) < high


def share(name: str, value: Any, low: float, high: float, *, usual: float) -> float:
    if not is_between(value, low, high):
        remedy = f"Give a share between {low:g} and {high:g}, such as {usual}."
        raise not_an_option(name, value, remedy)
    return float(value)


def check_ending(name: str, path: Path | None, endings: Sequence[str]) -> None:
    if path is not None and path.suffix.lower() not in endings:
        remedy = f"End the name in {listed(endings, 'or')}."
        raise RerootError(option(name, str(path)) + " has no known format.", remedy)


def check_break(model: str, trend: str) -> None:
    """Refuse a break in a term that the trend lacks."""
    needed = ("c", "ct") if model == "A" else ("ct",)
    if trend not in needed:
        remedy = "Use " + either("trend", needed) + "."
        raise contradiction(option("model", model), option("trend", trend), remedy)
