"""Hansen's Tables 1-5 and Figures 1-6."""

from collections.abc import Callable, Iterable

import numpy as np

from reroot.exhibits.chapters import Exhibits, Simulations
from reroot.exhibits.figures import Curve, Figure, Plot, simulated
from reroot.exhibits.tables import Heading, Table, axis, cross, signed, table
from reroot.kernels.limits import Functionals
from reroot.papers.hansen.designs import (
    ALTERNATIVES,
    CASES,
    DESIGNS,
    OVER_DIFFERENCED_RHO2,
    OVER_DIFFERENCING,
    Limit,
    Regression,
)
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import Estimate, adjusted_power, mean, proportion, quantile

TESTS = {"t": "t-test", "z": "Coefficient test"}
DICKEY_FULLER = "ρ² = 1 (Dickey-Fuller)"
_THEORY, _SMALL_SAMPLES = "Asymptotic theory", "Small samples"
_TRENDS = {"n": "Standard", "c": "Demeaned", "ct": "Detrended"}
_C_LABEL, _POWER_LABEL = "c (the root is 1 − c/T)", "Power at the 5% level (%)"


def exhibits(runs: Simulations) -> Exhibits:
    return [
        _critical_values(runs, "table1", "t", "covariate t-tests", digits=2),
        _critical_values(runs, "table2", "z", "covariate coefficient tests", digits=1),
        _envelope_figure(runs),
        _envelope_in_text(runs),
        _power_figure(runs, "figure2", "n", "no mean correction"),
        _power_figure(runs, "figure3", "c", "a mean correction"),
        _power_figure(runs, "figure4", "ct", "a trend correction"),
        _variance_ratio_figure(runs),
        _over_differencing_figure(runs),
        _design_table(runs["nuisance"]),
        _size_table(runs["finite_sample"]),
        _power_table(runs["finite_sample"]),
    ]


def _limit(draws: Draws, trend: str, c: str = "0") -> Functionals:
    return Functionals(*draws[Limit(trend=trend, c=c)])


def _null(runs: Simulations, stat: str, trend: str, rho2: float) -> np.ndarray:
    return getattr(_limit(runs["null"], trend), stat)(rho2)


def _power(
    runs: Simulations, stat: str, trend: str, rho2: float, c: str, ratio: float | None = None
) -> Estimate:
    """Return a test's local power against c.

    In (18) a variance ratio other than ρ² changes only the term −(c/R)·√∫W².
    """
    limit = _limit(runs["local_power"], trend, c)
    values = getattr(limit, stat)(rho2)
    if ratio is not None:
        values = values - int(c) * np.sqrt(limit.j_squared) * (ratio**-0.5 - rho2**-0.5)
    return adjusted_power(_null(runs, stat, trend, rho2), values).percent()


def _envelope(runs: Simulations, rho2: float, c: str) -> Estimate:
    """Return the power of the best test against c.

    Theorem 1 is c̄·∫W²·(c̄ + 2·Tδ̂), and the point-optimal test sets c̄ = c.
    """
    laws = _limit(runs["envelope"], "n"), _limit(runs["local_power"], "n", c)
    null, alternative = (f.j_squared * (int(c) + 2 * f.coefficient(rho2)) for f in laws)
    return adjusted_power(null, alternative).percent()


def _critical_values(runs: Simulations, name: str, stat: str, tests: str, digits: int) -> Table:
    return table(
        name,
        f"Asymptotic critical values of the {tests}",
        _THEORY,
        stub=["ρ²"],
        rows=axis("rho2", [f"{k / 10:.1f}" for k in range(10, 0, -1)]),
        columns=cross(
            axis("trend", _TRENDS), axis("level", {"0.01": "1%", "0.05": "5%", "0.10": "10%"})
        ),
        value=lambda rho2, trend, level: quantile(
            _null(runs, stat, trend, float(rho2)), float(level)
        ),
        digits=digits,
        notes=["The limit laws of Corollary 1, simulated with T = 1,000 steps."],
    )


def _curve(label: str, power: Callable[..., Estimate], *settings: object, **more: object) -> Curve:
    return simulated(label, ALTERNATIVES, (power(*settings, c, **more) for c in ALTERNATIVES))


def _figure(
    name: str, title: str, plots: dict[str, list[Curve]], notes: Iterable[str] = ()
) -> Figure:
    return Figure(
        name=name,
        title=title,
        section=_THEORY,
        plots=[Plot(heading, _C_LABEL, _POWER_LABEL, curves) for heading, curves in plots.items()],
        columns=min(len(plots), 2),
        notes=tuple(notes),
    )


def _envelope_figure(runs: Simulations) -> Figure:
    curves = [_curve(f"ρ² = {rho2}", _envelope, runs, rho2) for rho2 in (1.0, 0.7, 0.5, 0.3, 0.1)]
    note = (
        "R² is the ratio of the error variances with and without the covariate. The paper does not "
        "list its values of ρ², and ours include the three that its text quotes."
    )
    return _figure("figure1", "Asymptotic local power envelope, R² = ρ²", {"": curves}, [note])


def _envelope_in_text(runs: Simulations) -> Table:
    return table(
        "text",
        "The power envelope at c = 5",
        _THEORY,
        stub=["ρ²"],
        rows=axis("rho2", ["1.0", "0.7", "0.3"]),
        columns=[Heading("stat=power_envelope;c=-5", ("Power (%)",))],
        value=lambda rho2, **_: _envelope(runs, float(rho2), "5"),
        digits=0,
        notes=["The limit laws are simulated with T = 1,000 steps, and the root is 1 − c/T."],
    )


def _power_figure(runs: Simulations, name: str, trend: str, correction: str) -> Figure:
    plots = {
        f"ρ² = {rho2}": [
            *(_curve(label, _power, runs, stat, trend, rho2) for stat, label in TESTS.items()),
            _curve("Envelope, known deterministic terms", _envelope, runs, rho2),
        ]
        for rho2 in (1.0, 0.7, 0.4, 0.1)
    }
    return _figure(name, f"Power of the covariate tests with {correction}, R² = ρ²", plots)


def _variance_ratio_figure(runs: Simulations) -> Figure:
    plots = {
        f"ρ² = {rho2}": [_curve(f"R² = {r}", _power, runs, "t", "c", rho2, ratio=r) for r in ratios]
        for rho2, ratios in ((0.7, (0.35, 0.7, 1.0)), (0.1, (0.05, 0.1, 0.2)))
    }
    note = (
        "R² is the variance ratio. For ρ² = 0.1 the paper gives no values; we halve and double ρ²."
    )
    return _figure("figure5", "Power of the t-test with a mean correction", plots, [note])


def over_differenced_label(g: str) -> str:
    return f"ρ² = {OVER_DIFFERENCED_RHO2}, g = {g}"


def _over_differencing_figure(runs: Simulations) -> Figure:
    draws = runs["over_differenced"]

    def power(g: str, c: str) -> Estimate:
        null, alternative = (draws[Limit(trend="c", c=each, g=g)] for each in ("0", c))
        return adjusted_power(null, alternative).percent()

    curves = [_curve(over_differenced_label(g), power, g) for g in OVER_DIFFERENCING]
    curves.append(_curve(DICKEY_FULLER, _power, runs, "t", "c", 1.0))
    note = (
        "The paper does not name the test. This is the limit of the t-test with a mean correction, "
        "with y driven by the over-differenced covariate, and critical values simulated for each g."
    )
    return _figure("figure6", "Power with over-differenced regressors", {"": curves}, [note])


def _design_table(draws: Draws) -> Table:
    return table(
        "table3",
        "Simulation design",
        _SMALL_SAMPLES,
        stub=["Design", "σ₂₁", "a₁₂", "a₂₁"],
        rows=[
            Heading(f"design={k}", (k, *(signed(f"{p:g}") for p in DESIGNS[k]))) for k in DESIGNS
        ],
        columns=cross(
            axis("case", list(CASES), "Case {}"),
            axis("stat", {"rho2": "ρ²", "variance_ratio": "R²"}),
        ),
        value=lambda design, case, stat: mean(draws[Regression(stat, design=design, case=case)]),
        digits=2,
        notes=[
            "Means over samples of T = 10,000. σ₂₁ is the correlation of the shocks to y and x, "
            "a₁₂ the effect of past x on y, and a₂₁ the reverse. R² is the variance ratio. Case A "
            "has the current covariate, B adds a lag, C a lead, and D both."
        ],
    )


def _size_table(draws: Draws) -> Table:
    def size(**at: str) -> Estimate:
        return proportion(draws[Regression("rejects", **at)]).percent()

    critical = "asymptotic critical values at the estimated ρ²"
    return _rejections("table4", "Finite-sample size, T = 100", size, critical)


def _power_table(draws: Draws) -> Table:
    def power(**at: str) -> Estimate:
        null, alternative = (draws[Regression(side, **at)] for side in ("null", "alternative"))
        return adjusted_power(null, alternative).percent()

    title = "Finite-sample power, T = 100, against a root of 0.92"
    return _rejections("table5", title, power, "critical values from the null draws")


def _rejections(name: str, title: str, value: Callable[..., Estimate], critical: str) -> Table:
    return table(
        name,
        title,
        _SMALL_SAMPLES,
        stub=["Design"],
        rows=axis("design", list(DESIGNS)),
        columns=cross(
            axis("stat", {"t": "t-tests", "z": "Coefficient tests"}), axis("case", ["DF", *CASES])
        ),
        value=value,
        digits=0,
        notes=[
            f"Per cent rejected at the 5% level, with {critical}. DF is Dickey-Fuller, and the "
            "designs and cases are those of Table 3."
        ],
    )
