"""Checks of the tests that estimate the date of a break."""

import math
from dataclasses import replace

from reroot.distributions import zivot_andrews as laws
from reroot.errors import RerootError, option
from reroot.kernels.unit_root import only
from reroot.kernels.zivot_andrews import dummies
from reroot.methods.arguments.inputs import Data
from reroot.methods.assumptions.doubts import Caution, Check
from reroot.methods.assumptions.unit_root import approximate
from reroot.methods.results import Result
from reroot.methods.unit_root.break_search import BreakSearch, with_dummies
from reroot.methods.unit_root.estimation import Estimated, estimate
from reroot.methods.unit_root.specification import Test
from reroot.methods.unit_root.table_laws import Tabulated

_LEVEL = 0.05
_LARGE_JUMP = 2.5  # in standard errors
_CRITERIA = {"t": "the t-ratio of the slope", "ssr": "the least sum of squares"}


def other_dating(test: Test, data: Data, result: Result) -> Check:
    """Say if model C's other dating finds another date, and with it another verdict."""
    if test.model.break_model != "C" or test.break_row is not None:
        return
    dating = "ssr" if test.model.dating == "t" else "t"
    other = replace(test, model=replace(test.model, dating=dating))
    try:
        fit = estimate(other, data).fit
    except RerootError:  # the regression can be singular at the other date
        return
    row, pvalue = only(fit.breaks), Tabulated.of(other, fit).law("t").pvalue(fit.t.item())
    rejects = pvalue <= _LEVEL
    if data.y.labels[row] == result.break_date or rejects == (result.pvalue <= _LEVEL):
        return
    finding = (
        f"The two datings disagree: {_CRITERIA[dating]} puts the break at {data.y.text(row)}, and "
        f"then the test {'rejects' if rejects else 'does not reject'} its null (p = {pvalue:.2g})."
    )
    advice = "The verdict depends on the date, so also report "
    if dating == "ssr":
        advice = "The default dating misses a shift in the level. If the series shows one, give "
    yield Caution(finding, advice + option("dating", dating) + ".")


def beyond_the_table(search: BreakSearch) -> Check:
    """Say if `zivot_andrews` lies outside what its tables were simulated for."""
    if not search.test.resampling:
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
