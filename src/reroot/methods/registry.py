"""The methods by name. The command line, studies and the tests of every method read this list."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, Literal, NoReturn

from reroot import timeline
from reroot.errors import RerootError, option, suggestion
from reroot.methods.arguments.declarations import options_of
from reroot.methods.arguments.exclusion import windows_of
from reroot.methods.equivalents import equivalent
from reroot.methods.integration import integration_order
from reroot.methods.likelihood.ratios import garch_lr, phi1
from reroot.methods.persistence import half_life
from reroot.methods.stationarity.locally_best import kpss, lbi
from reroot.methods.unit_root.augmented import adf, cadf, mcadf
from reroot.methods.unit_root.phillips_perron import pp
from reroot.methods.unit_root.trend_break import cadf_break
from reroot.methods.unit_root.zivot_andrews import zivot_andrews

TESTS: dict[str, Callable[..., Any]] = {
    test.__name__: test
    for test in (
        adf,
        pp,
        cadf,
        mcadf,
        cadf_break,
        zivot_andrews,
        phi1,
        garch_lr,
        lbi,
        kpss,
    )
}
METHODS: dict[str, Callable[..., Any]] = {
    **TESTS,
    "integration_order": integration_order,
    "half_life": half_life,
}


def method_named(name: str) -> Callable[..., Any]:
    key = str(name).lower().replace("-", "_")
    if key not in METHODS:
        remedy = equivalent(key) or suggestion(key, METHODS)
        raise RerootError(f"There is no method '{name}'.", remedy)
    return METHODS[key]


def method_options() -> list[str]:
    """List every option that some method takes."""
    return list({name: None for method in METHODS.values() for name in options_of(method)})


@cache
def takes_covariates(method: Callable[..., Any]) -> Literal["never", "optionally", "always"]:
    x = inspect.signature(method).parameters.get("x")
    if x is None:
        return "never"
    return "always" if x.default is x.empty else "optionally"


def check_call(name: str, options: dict[str, Any], has_covariates: bool) -> None:
    """Refuse options that the method lacks or cannot take, without running it."""
    method = method_named(name)
    if has_covariates and takes_covariates(method) == "never":
        raise RerootError(
            f"{name} takes no covariate.",
            "Drop " + option("x") + ", or use cadf, mcadf or cadf_break.",
        )
    if not has_covariates and takes_covariates(method) == "always":
        raise RerootError(f"{name} needs a covariate.", "Give " + option("x") + ", or use adf.")
    declared = options_of(method)
    for key in options:
        if key not in declared:
            users = [other for other in METHODS if key in options_of(METHODS[other])]
            remedy = f"Drop it, or use {', '.join(users)}." if users else suggestion(key, declared)
            raise RerootError(f"{name} has no option " + option(key) + ".", remedy)
    if not isinstance(options.get("break_date"), int | None):
        timeline.parse(options["break_date"])
    windows_of(options.get("exclude"))
    # Methods check their options before they look at the data.
    with suppress(_ReachedData):
        method(*([_NoData(), _NoData()] if has_covariates else [_NoData()]), **options)


class _ReachedData(Exception):
    pass


class _NoData:
    def __array__(self, *_: Any, **__: Any) -> NoReturn:
        raise _ReachedData
