"""Plan and run the search of `zivot_andrews` over break dates and lags."""

import math
from dataclasses import dataclass, replace

import numpy as np

from reroot.distributions import zivot_andrews as laws
from reroot.distributions.law import Law
from reroot.errors import RerootError, option
from reroot.kernels import zivot_andrews as kernels
from reroot.kernels.covariates import Block
from reroot.kernels.detrending import TREND_TERMS, detrend
from reroot.kernels.lag_choice import Criterion
from reroot.kernels.procedure import Fit
from reroot.kernels.regression import regress
from reroot.kernels.unit_root import Orders, only
from reroot.methods import regressions
from reroot.methods.arguments.inputs import Data
from reroot.methods.arguments.observed import Observed
from reroot.methods.unit_root.estimation import Estimated, estimate, named_regression
from reroot.methods.unit_root.lag_orders import LagOptions, LagPlan, RegressionSize
from reroot.methods.unit_root.specification import Test

_N_TREND_TERMS = len(TREND_TERMS["ct"])
_NAMES = {kernels.SHIFT: "level shift", kernels.SLOPE: "slope change", kernels.PULSE: "pulse"}


@dataclass(frozen=True)
class BreakSearch:
    """The `dates` and `lags` that are tried in a series of this `length`. A known date is alone."""

    test: Test
    model: str
    dummies: tuple[int, ...]
    length: int
    plan: LagPlan
    lags: range
    dates: range

    @classmethod
    def planned(cls, test: Test, y: Observed) -> "BreakSearch":
        """Fit the lags and dates to the sample, or say why a known date does not fit."""
        model, orders, row = test.model.break_model, test.orders, test.break_row
        assert model and isinstance(orders, LagOptions)
        dummies = kernels.dummies(model, row is not None)
        size = RegressionSize(len(y), _N_TREND_TERMS + len(dummies))
        lags = orders.search(size).lags
        if row is None:
            dates = kernels.searched_dates(model, len(y), test.trim, lags[-1])
            return cls(test, model, dummies, len(y), orders.plan(size), lags, dates)

        first, last = kernels.earliest_break(model, 0), len(y) - len(dummies)
        if not first <= row <= last:
            raise RerootError(
                f"A break at {y.text(row)} leaves too few observations on one side.",
                "Choose a " + option("break_date") + f" from {y.text(first)} to {y.text(last)}.",
            )
        if lags[-1] > row - first:
            if orders.lags is not None or orders.max_lags is not None:
                raise RerootError(
                    f"{lags[-1]} lags leave too few rows before the break at {y.text(row)}.",
                    f"The largest lag that fits is {row - first}.",
                )
            orders, lags = replace(orders, max_lags=row - first), range(row - first + 1)
        return cls(test, model, dummies, len(y), orders.plan(size), lags, range(row, row + 1))

    @property
    def fraction(self) -> float | None:
        """The share of the sample before a known break."""
        return None if self.test.break_row is None else self.test.break_row / self.length

    def run(self, y: np.ndarray) -> kernels.AtDates:
        """Return the t-ratios of each row of y at every date."""
        assert isinstance(self.plan.rule, Orders | Criterion)
        return kernels.BreakRegressions(y, self.dummies, self.dates, self.lags).run(self.plan.rule)

    def on_batch(self, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return each row's statistic, for a simulation. All rows have the same null law."""
        return self.run(y).least(), np.zeros(len(y), dtype=np.int64)

    def table_law(self) -> Law:
        rule = self.plan.rule.name if isinstance(self.plan.rule, Criterion) else laws.GIVEN
        length = math.inf if self.test.asymptotic else self.length
        return laws.law(self.model, length, self.lags[-1], rule, self.fraction)

    def estimate(self, y: Observed) -> Estimated:
        """Return the regression with the least t-ratio."""
        # The test without a break removes the seasons, and refuses a series with nothing to test.
        unbroken = replace(self.test.model, break_model=None)
        start = estimate(replace(self.test, model=unbroken, orders=LagOptions.checked(0)), Data(y))
        values = start.data.y.values
        found = self.run(values[None])
        # `argmin` takes a singular regression first, and fitting that one says what is wrong.
        best = int(found.t[0].argmin())
        row, orders = self.dates[best], Orders(int(found.lags[0, best]))
        detrended = detrend(values, self.test.model.terms, breaks=row)
        regressions.refuse_deterministic(y, detrended)

        fit = with_dummies(start.fit._replace(breaks=row, orders=orders), self.dummies)
        names = [_NAMES[dummy] for dummy in self.dummies]
        return replace(
            start,
            test=self.test,
            procedure=replace(start.procedure, lag_rule=self.plan.rule),
            plan=self.plan,
            fit=fit,
            orders=orders.only(),
            regression=named_regression(unbroken, y.name, fit, only(orders.lags), names),
            detrended=detrended,
        )


def with_dummies(fit: Fit, dummies: tuple[int, ...]) -> Fit:
    """Fit the regression again, with these dummies at its break as the block of further terms."""
    since_break = np.arange(fit.prepared.shape[1]) - fit.breaks
    values = np.array([[kernels.dummy_values(dummy, since_break) for dummy in dummies]])
    block = Block(values, np.ones(values.shape[:2], dtype=np.bool_))
    return fit._replace(regression=regress(fit.prepared, _N_TREND_TERMS, fit.orders.lags, block))
