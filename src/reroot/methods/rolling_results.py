"""What `windows` returns: a test's outcome in each window, as a table, a summary and a plot."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from reroot.errors import RerootError
from reroot.methods.arguments.exclusion import date_at, runs
from reroot.methods.arguments.observed import Observed
from reroot.methods.presentation import plots
from reroot.methods.presentation.summaries import Summary
from reroot.methods.results import Result, in_plain_types

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MANY_LOOKS = (
    "The p-values are not corrected for looking many times. Even if the null is true, some "
    "windows will usually reject it."
)
_LEVEL = 0.05
_MOST_STRETCHES = 6  # that a summary lists


class WindowResult(NamedTuple):
    """The test of the rows from `first` to `last`, or why there is none."""

    first: int
    last: int
    stat: float = np.nan
    pvalue: float = np.nan
    lags: int | None = None
    nobs: int | None = None
    refusal: RerootError | None = None


@dataclass(frozen=True, repr=False)
class WindowResults:
    """A test's outcome in each window. Printing it says in which windows the null is rejected.

    Attributes
    ----------
    whole : Result
        The same test on the whole sample.
    length : int
        How many values the first window holds.
    expanding : bool
    warnings : tuple of str
        Reasons for caution, each also raised as a `RerootWarning`.
    """

    whole: Result
    _rows: Observed = field(compare=False)
    _windows: tuple[WindowResult, ...]
    length: int
    expanding: bool
    warnings: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each window, with its start, end, stat, pvalue, lags and nobs.

        A window that could not be tested has no numbers.
        """
        table = pd.DataFrame(self._windows).astype({"lags": "Int64", "nobs": "Int64"})
        dates = {
            "start": self._rows.labels[table["first"]],
            "end": self._rows.labels[table["last"]],
        }
        return pd.DataFrame(dates).join(table[["stat", "pvalue", "lags", "nobs"]])

    def to_dict(self) -> dict[str, Any]:
        """Return the results in plain types, ready for JSON."""
        line = self._rows.timeline
        windows = [
            {"start": date_at(line, each.first), "end": date_at(line, each.last)}
            | {
                key: None if each.refusal else getattr(each, key)
                for key in ("stat", "pvalue", "lags", "nobs")
            }
            for each in self._windows
        ]
        own = {"length": self.length, "expanding": self.expanding, "warnings": self.warnings}
        return in_plain_types(
            {"whole": self.whole.to_dict(), **own, "note": MANY_LOOKS, "windows": windows}
        )

    def summary(self) -> Summary:
        """Return what printing the results gives."""
        whole, first, last = self.whole, self._windows[0], self._windows[-1]
        kind = "expanding from" if self.expanding else "rolling, each of"
        ends = f"that end from {self._rows.text(first.last)} to {self._rows.text(last.last)}"
        lines = [
            ("Null", f"{whole.name} {whole.null}"),
            ("Deterministic", whole.deterministic),
            ("Windows", f"{len(self._windows):,} {ends}; {kind} {self.length:,} values"),
            ("Rejected at 5%", self._rejections()),
            ("Note", MANY_LOOKS),
            *(("Warning", warning) for warning in self.warnings),
        ]
        return Summary(self._heading, lines)

    def plot(self) -> "Figure":
        """Draw each window's p-value against the date on which the window ends."""
        return draw(self, plots.new_figure())

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    @property
    def _heading(self) -> str:
        kind = "expanding" if self.expanding else "rolling"
        return f"{self.whole.title} of {self.whole.name} in {kind} windows"

    def _rejections(self) -> str:
        rejects = np.array([window.pvalue <= _LEVEL for window in self._windows])
        if rejects.all() or not rejects.any():
            return "In every window" if rejects.any() else "In no window"
        stretches = [
            " to ".join(dict.fromkeys(self._rows.text(self._windows[k].last) for k in stretch))
            for stretch in runs(rejects)
        ]
        more = len(stretches) - _MOST_STRETCHES
        listed = "; ".join(stretches[-_MOST_STRETCHES:])
        earlier = f" (and in {more} earlier stretches)" if more > 0 else ""
        return f"In {rejects.sum():,} windows, which end in {listed}{earlier}"


def draw(found: WindowResults, figure: "Figure") -> "Figure":
    ends = found._rows.timeline.names[[window.last for window in found._windows]]
    pvalues = pd.Series([window.pvalue for window in found._windows], ends)
    null = f"Null: {found.whole.name} {found.whole.null}. {MANY_LOOKS}"
    return plots.draw_pvalues(pvalues, figure, title=found._heading, note=null)
