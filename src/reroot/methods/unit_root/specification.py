"""The checked options of a Dickey-Fuller type test."""

import math
from dataclasses import dataclass, field
from typing import Any

from reroot.errors import RerootError, option
from reroot.kernels.covariates import LeadsAndLags, Midas
from reroot.kernels.nuisance import KernelEstimate
from reroot.kernels.procedure import Estimator
from reroot.kernels.unit_root import CASES, TRIM, Model
from reroot.methods.arguments import options
from reroot.methods.resampling import Resampling
from reroot.methods.unit_root.lag_orders import LagOptions, LagPlan

ALMON_DEGREE = 2
_HIGHEST_DEGREE = 6  # higher powers of the lag are collinear to rounding
_BREAKS = {"A": "level", "B": "slope", "C": "level and slope"}


@dataclass(frozen=True)
class Test:
    """The options of one test.

    `break_row` is a known break. With `resampling`, the p-value comes from a bootstrap.
    """

    method: str
    model: Model
    orders: LagOptions | LagPlan
    asymptotic: bool = False
    statistic: str = "t"
    block: LeadsAndLags | Midas = field(default_factory=LeadsAndLags)
    estimator: Estimator = field(default_factory=KernelEstimate)
    resampling: Resampling | None = None
    break_row: int | None = None
    trim: float = TRIM
    seasonal: bool | None = None  # None in a method that has no such option

    @property
    def terms_in_words(self) -> str:
        """The deterministic terms, with the seasons and the break if there are any."""
        model, text = self.model, options.TRENDS[self.model.trend]
        if self.seasonal:
            text = "seasonal means" if model.trend == "n" else f"{text}, seasonal means"
        if kind := model.break_model:
            date = "estimated date" if model.dating == "t" else "date of least squares"
            date = date if self.break_row is None else "known date"
            text += f", with a break in {_BREAKS[kind]} (model {kind}, {date})"
        return text


def checked_model(trend: str, x_trend: str | None = None, gls: bool = False) -> Model:
    if x_trend is None:
        return Model(trend, "c" if trend == "ct" and not gls else trend, gls)
    if (trend, x_trend) not in CASES.values():
        allowed = [of_x for of_y, of_x in CASES.values() if of_y == trend]
        pair = option("x_trend", x_trend) + " with " + option("trend", trend)
        raise RerootError(
            pair + " is none of the five cases that have a known null law.",
            "Use " + options.either("x_trend", allowed) + ".",
        )
    return Model(trend, x_trend, gls)


def check_search(break_date: Any, trim: Any, dating: str = "t") -> None:
    """Check the options of the search for a break, which a known date leaves no use for."""
    options.share("trim", trim, 0, 0.5, usual=TRIM)
    for name, is_given in (("trim", trim != TRIM), ("dating", dating != "t")):
        if is_given and break_date is not None:
            raise RerootError(
                option(name) + " applies only when the break is estimated.",
                "Drop it or " + option("break_date") + ".",
            )


def checked_weights(weights: str, degree: int) -> Midas:
    given, free = option("almon_degree", degree), option("weights", "unrestricted")
    if degree > _HIGHEST_DEGREE:
        raise RerootError(
            given + " is too high.", f"Give {_HIGHEST_DEGREE} or less, or " + free + "."
        )
    if weights == "unrestricted" and degree != ALMON_DEGREE:
        raise options.contradiction(given, free)
    return Midas(degree if weights == "almon" else None)


def checked_estimator(kernel: str, bandwidth: Any) -> KernelEstimate:
    if bandwidth is not None and not options.is_between(bandwidth, 0, math.inf):
        remedy = "Give a number above 0, or leave it out for Andrews' rule."
        raise options.not_an_option("bandwidth", bandwidth, remedy)
    return KernelEstimate(kernel, None if bandwidth is None else float(bandwidth))
