"""The Dickey-Fuller procedure, from raw series to statistics.

A user's call, the bootstrap, the papers' experiments and the making of the tables all run it. Its
steps are the break search, detrending, the lag rule, the covariate block, the regression and the
estimator of R². The rule, the block and the estimator are parts that a caller may replace.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from reroot.kernels.compiler import plain
from reroot.kernels.covariates import Block, Covariate, LeadsAndLags
from reroot.kernels.nuisance import KernelEstimate, Nuisance
from reroot.kernels.regression import Regressed, regress
from reroot.kernels.unit_root import TRIM, Counts, Model, OneOrder, Orders


class LagRule(Protocol):
    def choose(
        self, model: Model, y: np.ndarray, x: Sequence[Covariate], breaks: Counts, /
    ) -> Orders:
        """Return each draw's orders, from the raw series."""


class BlockRule(Protocol):
    def build(
        self, x: Sequence[Covariate], trend: str, orders: Orders, shape: tuple[int, ...], /
    ) -> Block:
        """Return the regressors made from x less its `trend`, for a y of `shape`."""


class Estimator(Protocol):
    def estimate(self, fit: Regressed, x: Sequence[Covariate], model: Model, /) -> Nuisance:
        """Return each draw's ρ² and variance ratio."""


class Fit(NamedTuple):
    """The outcome of a procedure, with one value or one row for each draw.

    `prepared` is y as it entered the regression.
    """

    breaks: Counts
    prepared: np.ndarray
    orders: Orders
    regression: Regressed
    rho2: np.ndarray
    variance_ratio: np.ndarray

    @property
    def delta(self) -> np.ndarray:
        return self.regression.delta

    @property
    def se(self) -> np.ndarray:
        return self.regression.se

    @property
    def t(self) -> np.ndarray:
        with np.errstate(divide="ignore", invalid="ignore"):  # an exact fit has no statistic
            return self.delta / self.se

    @property
    def z(self) -> np.ndarray:
        """The normalised coefficient, as in Hansen's equation (16)."""
        fit = self.regression
        with np.errstate(divide="ignore", invalid="ignore"):
            return fit.rows * fit.delta / (fit.a_at_one * np.sqrt(self.variance_ratio))


@dataclass(frozen=True)
class Procedure:
    """The steps of a test, with their settings.

    `break_row` is a known break. With `common_sample`, the regression keeps only the rows that
    those orders would leave. Where only t is wanted, `estimator` may be None.
    """

    model: Model
    lag_rule: LagRule = field(default_factory=Orders)
    block: BlockRule = field(default_factory=LeadsAndLags)
    estimator: Estimator | None = field(default_factory=KernelEstimate)
    break_row: int | None = None
    trim: float = TRIM
    common_sample: OneOrder | None = None

    def run(self, y: np.ndarray, x: Sequence[Covariate] = ()) -> Fit:
        """Test each row of y (draws, T)."""
        return next(self.run_each(y, [x]))

    def run_each(self, y: np.ndarray, choices: Iterable[Sequence[Covariate]]) -> Iterator[Fit]:
        """Test y with each choice of covariates. They share the break search and detrending."""
        model, y = self.model, plain(y)
        breaks = model.find_breaks(y, self.trim) if self.break_row is None else self.break_row
        prepared = model.prepare_y(y, breaks)
        for x in choices:
            orders = self.lag_rule.choose(model, y, x, breaks)
            block = self.block.build(x, model.removed_from_x, orders, y.shape)
            if self.common_sample:
                block = self._on_rows_left_by(self.common_sample, block, x, y.shape)
            fit = regress(prepared, model.terms_in_regression, orders.lags, block)
            if x and self.estimator:
                nuisance = self.estimator.estimate(fit, x, model)
            else:
                known = np.full(len(y), np.nan if x else 1.0)
                nuisance = Nuisance(known, known)
            yield Fit(breaks, prepared, orders, fit, *nuisance)

    def _on_rows_left_by(
        self, largest: OneOrder, block: Block, x: Sequence[Covariate], shape: tuple[int, ...]
    ) -> Block:
        widest = self.block.build(x, self.model.removed_from_x, Orders(*largest), shape)
        earliest = np.maximum(max(largest.lags + 1, largest.x_lags), widest.earliest)
        return block._replace(earliest=earliest, unused_at_end=max(largest.leads, 0))
