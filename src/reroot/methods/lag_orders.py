"""A user's lag options, and how many lags a sample has room for."""

from dataclasses import dataclass
from typing import Any

from reroot.errors import RerootError
from reroot.kernels.lag_choice import schwert
from reroot.methods import options


@dataclass(frozen=True)
class Room:
    """The size of a regression on `length` observations, before any lags."""

    length: int
    terms: int
    covariates: int = 0
    leads: int = 0

    def rows(self, lags: int, x_lags: int) -> int:
        return self.length - max(lags + 1, x_lags) - self.leads

    def parameters(self, lags: int, x_lags: int) -> int:
        return self.terms + 1 + lags + self.covariates * (self.leads + 1 + x_lags)

    def fits(self, lags: int, x_lags: int) -> bool:
        return self.rows(lags, x_lags) > self.parameters(lags, x_lags)

    def require(self, option: str, lags: int, x_lags: int = 0) -> None:
        if self.fits(lags, x_lags):
            return
        opening = f"{self.length} observations are too few for"
        if self.fits(0, x_lags):
            most = max(p for p in range(self.length) if self.fits(p, x_lags))
            raise RerootError(f"{opening} {option}={lags}. The largest lag that fits is {most}.")
        if self.fits(0, 0):
            most = max(q for q in range(self.length) if self.fits(0, q))
            raise RerootError(f"{opening} x_lags={x_lags}. The largest that fits is {most}.")
        raise RerootError(f"{opening} this regression. Use fewer covariates or terms.")


@dataclass(frozen=True)
class LagOptions:
    """`lags` is a count or the name of a criterion."""

    lags: int | str
    max_lags: int | None = None
    x_lags: int | None = 0
    max_x_lags: int = 0
    leads: int = 0

    @classmethod
    def checked(
        cls, lags: Any, max_lags: Any, x_lags: Any = 0, max_x_lags: Any = 0, leads: Any = 0
    ) -> "LagOptions":
        lags = options.count_or("lags", lags)
        max_lags = None if max_lags is None else options.count("max_lags", max_lags)
        if isinstance(lags, int) and max_lags is not None and lags > max_lags:
            raise RerootError(f"lags={lags} contradicts max_lags={max_lags}. Leave out max_lags.")
        x_lags = None if x_lags is None else options.count("x_lags", x_lags)
        limit, leads = options.count("max_x_lags", max_x_lags), options.count("x_leads", leads)
        return cls(lags, max_lags, x_lags, limit, leads)

    def search_limits(self, room: Room) -> tuple[int, tuple[int, int]]:
        """Return the largest lag and the range of x_lags to choose from.

        Limits that the user left open shrink until there are two rows for each parameter.
        """
        fewest, fewest_x = self.max_lags or 0, self.x_lags or 0
        room.require("max_lags", fewest, fewest_x)
        most = schwert(room.length) if self.max_lags is None else fewest
        most_x = min(self.max_x_lags, room.length) if self.x_lags is None else fewest_x
        while room.rows(most, most_x) < 2 * room.parameters(most, most_x):
            if most > fewest and (most >= room.covariates * most_x or most_x == fewest_x):
                most -= 1
            elif most_x > fewest_x:
                most_x -= 1
            else:
                break
        return most, (fewest_x, most_x)
