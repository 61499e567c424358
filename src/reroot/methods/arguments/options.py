"""Checks of the tests' options."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, Literal

import numpy as np

from reroot.errors import RerootError, option, suggestion
from reroot.kernels.lag_choice import CRITERIA

Trend = Literal["n", "c", "ct"]
Missing = Literal["raise", "interpolate", "skip"]
Lags = int | Literal["maic", "aic", "bic", "hqic", "t-stat"]
Weights = Literal["almon", "unrestricted"]
Kernel = Literal["parzen", "bartlett", "qs"]

TRENDS = {"n": "none", "c": "constant", "ct": "constant and trend"}


def one_of(name: str, value: Any, valid: Collection[str]) -> None:
    if not isinstance(value, str) or value not in valid:
        raise RerootError(option(name, value) + " is not an option.", suggestion(value, valid))


def count(name: str, value: Any) -> int:
    if type(value) is int and value >= 0:  # the usual case, without the slow check of an ABC
        return value
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 0:
        raise RerootError(
            option(name, value) + " is not a count.", "Give a whole number from 0 up."
        )
    return int(value)


def count_or(name: str, value: Any, rules: Collection[str] = CRITERIA) -> int | str:
    if not isinstance(value, str):
        return count(name, value)
    if value not in rules:
        hint = suggestion(value, rules).removesuffix(".")
        raise RerootError(
            option(name, value) + " is not an option.", f"{hint}, or give a whole number."
        )
    return value


def share(name: str, value: Any, low: float, high: float, *, usual: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not low < float(value) < high:
        raise RerootError(
            option(name, value) + " is not an option.",
            f"Give a share between {low:g} and {high:g}, such as {usual}.",
        )
    return float(value)


def flags(**given: Any) -> None:
    for name, value in given.items():
        if not isinstance(value, bool | np.bool_):
            raise RerootError(option(name, value) + " is not an option.", "Give True or False.")
