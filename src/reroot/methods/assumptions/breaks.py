"""Checks of `zivot_andrews`, which has tables and a null of its own."""

import math

from reroot.distributions import zivot_andrews as laws
from reroot.errors import option
from reroot.kernels.unit_root import only
from reroot.kernels.zivot_andrews import dummies
from reroot.methods.assumptions.doubts import Caution, Check
from reroot.methods.assumptions.unit_root import approximate
from reroot.methods.results import Result
from reroot.methods.unit_root.break_search import BreakSearch, with_dummies
from reroot.methods.unit_root.estimation import Estimated

_LEVEL = 0.05
_LARGE_JUMP = 2.5  # in standard errors


def beyond_the_table(search: BreakSearch) -> Check:
    """Say if `zivot_andrews` lies outside what its tables were simulated for."""
    outside = laws.outside_range(search.length, search.lags[-1], search.fraction)
    yield from approximate(outside, search.test.trim)


def jump_under_the_null(search: BreakSearch, estimated: Estimated, result: Result) -> Check:
    """Say if a rejection by Zivot and Andrews' test rests on the one change at the break.

    Their null has no break, so a random walk with a jump rejects it. Perron's pulse takes the jump
    out of the regression.
    """
    if search.fraction is not None or search.model == "B" or result.pvalue > _LEVEL:
        return
    with_pulse = with_dummies(estimated.fit, dummies(search.model, known_break=True))
    factor, rows = with_pulse.regression.factor, with_pulse.regression.rows.item()
    if not result.pvalue_at(with_pulse.t.item()) > _LEVEL:
        return
    # The pulse is the last term, so its t-ratio can be read off the factor's last row.
    if abs(factor[-1, -2]) * math.sqrt(rows - len(factor) + 1) < _LARGE_JUMP * factor[-1, -1]:
        return
    y = estimated.data.y
    yield Caution(
        f"The rejection rests on the jump of {y.name} at {y.text(only(with_pulse.breaks))}. "
        "This test also rejects for a unit root with a jump.",
        "Confirm it with cadf_break and " + option("dating", "ssr") + ".",
    )
