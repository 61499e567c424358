"""Where a fitted test lies in the tables of null laws."""

from typing import NamedTuple

from reroot.distributions.dickey_fuller import Dimensions, Family, QuantileLaw, law
from reroot.kernels.procedure import Fit
from reroot.kernels.unit_root import only
from reroot.methods.unit_root.specification import Test


class Tabulated(NamedTuple):
    """A test's place in the tables. `sample` is None in the limit; `fraction` dates a break."""

    family: Family
    rho2: float
    sample: Dimensions | None
    fraction: float

    @classmethod
    def of(cls, test: Test, fit: Fit) -> "Tabulated":
        orders, regression = fit.orders.only(), fit.regression
        columns = len(regression.factor) - 2 - test.model.terms_in_regression - orders.lags
        sample = Dimensions(
            regression.rows.item(), orders.lags, orders.x_lags, columns, max(orders.leads, 0)
        )
        return cls(
            Family(test.model, test.break_row is not None),
            fit.rho2.item(),
            None if test.asymptotic else sample,
            only(fit.breaks) / fit.prepared.shape[1],
        )

    def law(self, statistic: str) -> QuantileLaw:
        return law(self.family, statistic, self.rho2, self.sample, self.fraction)
