"""The tests by name, for the command line and for studies."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import UnionType
from typing import Any, Literal, NoReturn, Union, get_args, get_origin

from reroot import dates
from reroot.errors import RerootError, suggestion
from reroot.methods.likelihood_ratio import garch_lr, phi1
from reroot.methods.results import Result
from reroot.methods.stationarity import kpss, lbi
from reroot.methods.unit_root import adf, cadf, cadf_break, mcadf

METHODS: dict[str, Callable[..., Result]] = {
    method.__name__: method for method in (adf, cadf, mcadf, cadf_break, phi1, garch_lr, lbi, kpss)
}


def method_named(name: str) -> Callable[..., Result]:
    key = str(name).lower().replace("-", "_")
    if key not in METHODS:
        raise RerootError(f"There is no method '{name}'. {suggestion(key, METHODS)}")
    return METHODS[key]


@cache
def method_options() -> list[str]:
    """List every option that some method takes."""
    names = (name for method in METHODS.values() for name in inspect.signature(method).parameters)
    return [name for name in dict.fromkeys(names) if name not in ("y", "x")]


def check_call(name: str, options: dict[str, Any], has_covariates: bool) -> None:
    """Refuse options that the method lacks or cannot take, without running it."""
    parameters = dict(inspect.signature(method_named(name)).parameters)
    x = parameters.pop("x", None)
    if has_covariates and x is None:
        raise RerootError(f"{name} takes no covariate. Drop x, or use cadf, mcadf or cadf_break.")
    if not has_covariates and x is not None and x.default is x.empty:
        raise RerootError(f"{name} needs a covariate. Give x, or use adf.")
    del parameters["y"]
    for option, value in options.items():
        if option not in parameters:
            raise RerootError(f"{name} has no option '{option}'. It has {', '.join(parameters)}.")
        if option == "break_date":
            if value is not None and not isinstance(value, int):
                dates.parse(value)
        elif option != "intervals":
            _check_value(option, value, parameters[option].annotation)
    # Methods check their options against each other before they look at the data.
    with suppress(_ReachedData):
        method_named(name)(*[_NoData()] * (1 + has_covariates), **options)


class _ReachedData(Exception):
    pass


class _NoData:
    def __array__(self, *_: Any, **__: Any) -> NoReturn:
        raise _ReachedData


def _check_value(option: str, value: Any, annotation: Any) -> None:
    kinds = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else [annotation]
    words = [word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind)]
    if value in words or (type(value) in kinds and not (type(value) is int and value < 0)):
        return
    names = {int: "a whole number from 0 up", bool: "true or false", float: "a decimal number"}
    words += [names[kind] for kind in kinds if kind in names]
    raise RerootError(f"{option} cannot be {value!r}. {suggestion(value, words)}")
