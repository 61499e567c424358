"""A user's lag options, and how many lags a sample has room for."""

from dataclasses import dataclass, replace
from functools import lru_cache

from reroot.errors import RerootError, joined, option
from reroot.kernels.lag_choice import Criterion, Search, schwert
from reroot.kernels.procedure import LagRule
from reroot.kernels.unit_root import OneOrder, Orders
from reroot.methods.arguments import options

MAX_X_LEADS = 3


@dataclass(frozen=True)
class RegressionSize:
    """The size of a regression on `length` observations. Each lag of x takes `covariates` terms."""

    length: int
    terms: int
    covariates: int = 0
    leads: int = 0

    def rows(self, lags: int, x_lags: int) -> int:
        return self.length - max(lags + 1, x_lags) - max(self.leads, 0)

    def parameters(self, lags: int, x_lags: int) -> int:
        return self.terms + 1 + lags + self.covariates * (self.leads + 1 + x_lags)

    def fits(self, lags: int, x_lags: int) -> bool:
        return self.rows(lags, x_lags) > self.parameters(lags, x_lags)

    def require(self, name: str, lags: int, x_lags: int = 0) -> None:
        """Refuse orders that do not fit. `name` is the option that gave `lags`."""
        if self.fits(lags, x_lags):
            return
        if self.fits(0, x_lags):
            most = max(p for p in range(self.length) if self.fits(p, x_lags))
            raise options.too_many_lags(name, lags, self.length, most)
        opening = f"{self.length} observations are too few for "
        if self.fits(0, max(-self.leads, 0)):
            most = max(q for q in range(self.length) if self.fits(0, q))
            raise RerootError(
                opening + option("x_lags", x_lags) + ".", f"The largest that fits is {most}."
            )
        raise RerootError(opening + "this regression.", "Use fewer covariates, leads or terms.")


@dataclass(frozen=True)
class LagPlan:
    """A lag rule, and the words in which a result describes it.

    With `common_sample`, the regression keeps only the rows that those orders would leave.
    """

    rule: LagRule
    text: str
    common_sample: OneOrder | None = None

    def plan(self, size: RegressionSize) -> "LagPlan":
        return self


@dataclass(frozen=True)
class LagOptions:
    """A user's lag orders. One that is None is left to the `criterion`, up to its limit."""

    criterion: str | None
    lags: int | None = None
    max_lags: int | None = None
    x_lags: int | None = 0
    max_x_lags: int = 0
    leads: int | None = 0
    max_leads: int = 0
    common_sample: bool = False

    @classmethod
    def checked(
        cls,
        lags: int | str,
        max_lags: int | None = None,
        x_lags: int | str | None = 0,
        max_x_lags: int = 0,
        x_leads: int | str = 0,
        max_x_leads: int = MAX_X_LEADS,
        x_first_lag: int = 0,
        common_sample: bool = False,
    ) -> "LagOptions":
        if isinstance(lags, int) and max_lags is not None and lags > max_lags:
            remedy = "Raise " + option("max_lags") + ", or leave it out."
            raise options.contradiction(option("lags", lags), option("max_lags", max_lags), remedy)
        if x_lags is None:
            x_lags = lags if isinstance(lags, str) else x_first_lag
        if x_first_lag and (x_leads or (isinstance(x_lags, int) and x_lags < x_first_lag)):
            other = option("x_leads", x_leads) if x_leads else option("x_lags", x_lags)
            raise options.contradiction(option("x_first_lag", x_first_lag), other)
        return cls(
            _one_criterion(lags=lags, x_lags=x_lags, x_leads=x_leads),
            None if isinstance(lags, str) else lags,
            max_lags,
            None if isinstance(x_lags, str) else x_lags,
            max_x_lags,
            None if isinstance(x_leads, str) else x_leads - x_first_lag,
            max_x_leads,
            common_sample,
        )

    @lru_cache  # noqa: B019 (the options are a few numbers, and windows repeat them)
    def plan(self, size: RegressionSize) -> LagPlan:
        search = self.search(size)
        plan = self._plan_of(search)
        if not self.common_sample:
            return plan
        # Given lags keep the rows that a criterion would have, so that all counts can be compared.
        most = max(search.lags[-1], replace(self, lags=None).search(size).lags[-1])
        largest = OneOrder(most, search.x_lags[-1], search.leads[-1])
        return LagPlan(plan.rule, f"{plan.text}, on the common sample of {most} lags", largest)

    def _plan_of(self, search: Search) -> LagPlan:
        if self.criterion is None:
            return LagPlan(Orders(search.lags[0], search.x_lags[0], search.leads[0]), "given")
        name = "t-tests" if self.criterion == "t-stat" else self.criterion.upper()
        others = " and ".join(
            f"{words} from {orders[0]} to {orders[-1]}"
            for words, orders in (("the covariates'", search.x_lags), ("their leads", search.leads))
            if len(orders) > 1
        )
        if self.lags is None:
            text = f"chosen by {name} from 0 to {search.lags[-1]}"
            if others:
                text += f", jointly with {others}"
        else:
            text = f"given; {others} chosen by {name}" if others else "given"
        return LagPlan(Criterion(self.criterion, search), text)

    def search(self, size: RegressionSize) -> Search:
        """Return the orders to try. Open limits shrink until each parameter has two rows."""
        fewest_leads = self.leads or 0
        fewest_x = max(-fewest_leads, 0) if self.x_lags is None else self.x_lags
        name, fewest = (
            ("max_lags", self.max_lags or 0) if self.lags is None else ("lags", self.lags)
        )
        replace(size, leads=fewest_leads).require(name, fewest, fewest_x)

        most = schwert(size.length) if self.lags is None and self.max_lags is None else fewest
        most_x = max(min(self.max_x_lags, size.length) if self.x_lags is None else 0, fewest_x)
        leads = min(self.max_leads, size.length) if self.leads is None else fewest_leads
        size = replace(size, leads=leads)
        while size.rows(most, most_x) < 2 * size.parameters(most, most_x):
            if size.leads > fewest_leads and (size.leads >= most_x or most_x == fewest_x):
                size = replace(size, leads=size.leads - 1)
            elif most > fewest and (most >= size.covariates * most_x or most_x == fewest_x):
                most -= 1
            elif most_x > fewest_x:
                most_x -= 1
            else:
                break
        return Search(
            range(self.lags or 0, most + 1),
            range(fewest_x, most_x + 1),
            range(fewest_leads, size.leads + 1),
        )


def _one_criterion(**orders: int | str) -> str | None:
    named = {name: value for name, value in orders.items() if isinstance(value, str)}
    if len(set(named.values())) > 1:
        first, *others = named.items()
        other = next(pair for pair in others if pair[1] != first[1])
        raise RerootError(
            joined([option(*first), option(*other)], " and ") + " name different criteria.",
            "Orders are chosen jointly, so give " + option(first[0], other[1]) + ", or a count.",
        )
    return next(iter(named.values()), None)
