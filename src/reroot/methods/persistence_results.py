"""What `half_life` returns."""

import math
from dataclasses import dataclass, fields
from typing import Any

from reroot.methods.assumptions.doubts import Caution
from reroot.methods.presentation.summaries import Summary
from reroot.methods.results import in_plain_types, is_printed_by_pandas


@dataclass(frozen=True, kw_only=True, repr=False)
class HalfLife:
    """An estimated half-life. It counts periods of y, and is infinite from a root of 1.

    Attributes
    ----------
    estimate, lower, upper : float
        The median-unbiased half-life, and its interval at `level`.
    root, root_lower, root_upper : float
        The same for the sum of the autoregressive coefficients. They may exceed 1.
    without_covariates : HalfLife or None
        With covariates, the estimate holds them fixed. This is the estimate on the same sample
        without them.
    warnings : tuple of str
        Reasons for caution, each also raised as a `RerootWarning`.
    """

    name: str
    estimate: float
    lower: float
    upper: float
    root: float
    root_lower: float
    root_upper: float
    least_squares_root: float
    level: float
    bootstrap: int
    lags: int
    lag_rule: str
    covariates: tuple[str, ...]
    deterministic: str
    frequency: str
    start: str
    end: str
    nobs: int
    interpolated: int
    excluded: tuple[tuple[Any, Any], ...] = ()
    exclusion: str = ""
    without_covariates: "HalfLife | None" = None
    warnings: tuple[Caution, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """Return the result in plain types. JSON has no infinity, so that is None."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        finite = {key: None if value == math.inf else value for key, value in values.items()}
        if alone := finite.pop("without_covariates"):
            finite["without_covariates"] = alone.to_dict()
        return in_plain_types({"method": "half_life", **finite})

    def summary(self) -> Summary:
        """Return what printing the result gives."""
        roots = f"{self.root:.4f}, {self._interval} {self.root_lower:.4f} to {self.root_upper:.4f}"
        sample = f"{self.start} to {self.end}, {self.frequency}, {self.nobs} rows in the regression"
        if self.interpolated:
            sample += f", {self.interpolated} interpolated"
        alone = self.without_covariates
        lines = [
            ("Half-life", self._in_words()),
            ("Without x", alone._in_words() if alone else ""),
            ("Root", f"{roots} (least squares: {self.least_squares_root:.4f})"),
            ("Unit root", self._verdict()),
            ("Method", f"median-unbiased, by a grid bootstrap of {self.bootstrap:,} draws"),
            ("Lags", f"{self.lags} ({self.lag_rule})"),
            ("Covariates", ", ".join(self.covariates)),
            ("Deterministic", self.deterministic),
            ("Sample", sample),
            ("Excluded", self.exclusion),
            *(("Warning", warning) for warning in self.warnings),
        ]
        return Summary(f"Half-life of {self.name}", [line for line in lines if line[1]])

    def __repr__(self) -> str:
        return repr(self.summary())

    def __str__(self) -> str:
        """Return the summary, or one line of it for a cell of `df.apply(reroot.half_life)`."""
        if not is_printed_by_pandas():
            return repr(self)
        return f"{self._in_words()}, warned" if self.warnings else self._in_words()

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    @property
    def _interval(self) -> str:
        return f"{100 * self.level:g}% interval"

    def _in_words(self) -> str:
        estimate, lower, upper = (
            f"{value:.3g}" if value < 100 else f"{value:,.0f}".replace("inf", "∞")
            for value in (self.estimate, self.lower, self.upper)
        )
        fixed = f" holding {', '.join(self.covariates)} fixed" if self.covariates else ""
        return f"{estimate} periods{fixed}, {self._interval} {lower} to {upper}"

    def _verdict(self) -> str:
        if self.root_lower > 1:  # as happens by chance too, or where the drift changes
            is_explosive = any(warning.doubt == "explosive" for warning in self.warnings)
            root = "an explosive root" if is_explosive else "a root above 1"
            return f"rejected in favour of {root}"
        return "not rejected" if self.root_upper >= 1 else "rejected"
