"""Fossati's Tables 1-3 and Figures 1-10."""

import numpy as np

from reroot.exhibits.chapters import Exhibits, Simulations
from reroot.exhibits.figures import Curve, Figure, Plot, density, simulated
from reroot.exhibits.tables import Heading, Table, axis, caption, cross, key_of, table
from reroot.kernels.limits import Functionals
from reroot.papers.fossati.designs import (
    DESIGN_R2,
    FEW_SLOPES,
    LOCAL_C,
    MODELS,
    NO_COVARIATE,
    PROCESSES,
    R2_GRID,
    SHIFTS,
    SLOPES,
    Limit,
    Null,
    Process,
    limit_of,
)
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import Estimate, adjusted_power, mean, proportion, quantile

_SIZE_FIGURES = {"30": "figure3", "50": "figure4", "70": "figure5"}  # by the date of the break
_POWER_FIGURES = {"30": "figure6", "50": "figure7", "70": "figure8"}
_THEORY, _FINITE = "Critical values and local power", "Finite samples"
PLOTTED_R2 = ("0.0", "0.3", "0.5", "0.7", "0.9")
_PLOTTED_CASES = {"4B": "Case 4", "5B": "Case 5"}


def exhibits(runs: Simulations) -> Exhibits:
    return [
        *(_critical_values(runs, number, model) for number, model in enumerate("ABC", 1)),
        _power_figure(runs),
        _power_in_text(runs),
        _density_figure(runs),
        *(_rejections(runs, name, "y", date, root="1") for date, name in _SIZE_FIGURES.items()),
        *(_rejections(runs, name, "y", date, root="0.9") for date, name in _POWER_FIGURES.items()),
        _rejections(runs, "figure9", "x", "50", root="1"),
        _rejections(runs, "figure10", "x", "50", root="0.9"),
        _rates_table(runs),
    ]


def plot_title(shifted: str, shift: str) -> str:
    return f"Level shift in {shifted}: {shift}"


def _null(runs: Simulations, case: str, length: str, r2: str) -> np.ndarray:
    if length == "inf":
        return Functionals(*runs["inf"][Limit(case=limit_of(case))]).t(1 - float(r2))
    return runs[length][Null(case=case, r2=r2)]


def _power(runs: Simulations, case: str, r2: str, c: str) -> Estimate:
    null, alternative = (
        Functionals(*runs["local_power"][Limit(case=case, c=k)]).t(1 - float(r2)) for k in ("0", c)
    )
    return adjusted_power(null, alternative).percent()


def _critical_values(runs: Simulations, number: int, model: str) -> Table:
    return table(
        f"table{number}",
        f"Critical values for model {model}",
        _THEORY,
        stub=["Case", "Size", "T"],
        rows=cross(
            axis("case", {case: "-".join(case) for case in MODELS if case[1] == model}),
            axis("level", ["0.01", "0.05", "0.10"]),
            axis("T", {"100": "100", "250": "250", "inf": "∞"}),
        ),
        columns=cross(caption("R²"), axis("r2", R2_GRID)),
        value=lambda case, level, T, r2: quantile(_null(runs, case, T, r2), float(level)),
        digits=2,
        notes=[
            "The samples have T = 100 or 250 observations. T = ∞ comes from the limits in Theorems "
            "1-2, simulated with 1,000 steps. The break date is estimated, and the series has no "
            "break. Case 2 removes a constant from y; case 3 one from x too; case 4 also a trend "
            "from y; and case 5 a trend from both."
        ],
    )


def _power_figure(runs: Simulations) -> Figure:
    distances = [-float(c) for c in LOCAL_C]
    plots = [
        Plot(
            title,
            "−c (the root is 1 + c/T)",
            "Power at the 5% level (%)",
            [
                simulated(f"R² = {r2}", distances, (_power(runs, case, r2, c) for c in LOCAL_C))
                for r2 in PLOTTED_R2
            ],
        )
        for case, title in _PLOTTED_CASES.items()
    ]
    title = "Asymptotic power of models B and C"
    return Figure(name="figure1", title=title, section=_THEORY, plots=plots, columns=2)


def _power_in_text(runs: Simulations) -> Table:
    return table(
        "text",
        "Asymptotic power (%) of model C at c = −5",
        _THEORY,
        stub=["R²"],
        rows=axis("r2", ["0.0", "0.3", "0.5", "0.9"]),
        columns=[Heading(f"stat=local_power;case={k}C;c=-5", (f"Case {k}",)) for k in (4, 5)],
        value=lambda r2, case, c, stat: _power(runs, limit_of(case), r2, c),
        digits=0,
        notes=["The limit laws are simulated with T = 1,000 steps, and the root is 1 + c/T."],
    )


def _density_figure(runs: Simulations) -> Figure:
    grid = np.linspace(-5, 3, 81)
    plots = [
        Plot(
            title,
            "Statistic",
            "Density",
            [density(f"R² = {r2}", _null(runs, case, "inf", r2), grid) for r2 in PLOTTED_R2],
        )
        for case, title in _PLOTTED_CASES.items()
    ]
    title = "Asymptotic null densities of models B and C"
    return Figure(name="figure2", title=title, section=_THEORY, plots=plots, columns=2)


def _rejects(draws: Draws, critical: list[float], process: Process, r2: str) -> np.ndarray:
    """Return the decisions as (slopes, draws), with `critical` values for each R² of the grid."""
    t, estimated_r2 = (draws[process.key(what, r2)] for what in ("t", "r2"))
    return t < np.interp(estimated_r2, [float(r) for r in R2_GRID], critical)


def _values_of_table3(runs: Simulations) -> list[float]:
    return [float(np.quantile(_null(runs, "5C", "100", r2), 0.05)) for r2 in R2_GRID]


def _rejections(runs: Simulations, name: str, shifted: str, date: str, root: str) -> Figure:
    critical = _values_of_table3(runs)

    def rejections(shift: str, r2: str) -> Curve:
        process = Process(shifted=shifted, date=date, shift=shift, root=root)
        rejects = _rejects(runs["broken_trends"], critical, process, r2)
        label = "ADF-GLS" if r2 == NO_COVARIATE else f"CADF-GLS, R² = {r2}"
        return simulated(label, SLOPES, (proportion(row).percent() for row in rejects))

    under_null = root == "1"
    what = "Size" if under_null else "Power at ρ = 0.9"
    plots = [
        Plot(
            plot_title(shifted, shift),
            "Change in the slope of y",
            "Rejections (%)",
            [rejections(shift, r2) for r2 in (NO_COVARIATE, *DESIGN_R2)],
            reference=5 if under_null else None,
        )
        for shift in SHIFTS
    ]
    where = f"a break after observation {date}" + (" in both y and x" if shifted == "x" else "")
    return Figure(
        name=name,
        title=f"{what}: case 5-C, T = 100, {where}",
        section=_FINITE,
        plots=plots,
        columns=2,
        notes=("The 5% critical values are those of Table 3 for T = 100, at the estimated R².",),
    )


def _rates_table(runs: Simulations) -> Table:
    critical = _values_of_table3(runs)
    # Table 3 is simulated too. Its noise moves a rate of 5% by this share of itself.
    relative_error = np.sqrt(0.95 / (0.05 * len(_null(runs, "5C", "100", R2_GRID[0]))))

    def value(slope: str, r2: str, **process: str) -> Estimate:
        rejects = _rejects(runs["fewer_slopes"], critical, Process(**process), r2)
        chosen = FEW_SLOPES == 0 if slope == "none" else FEW_SLOPES != 0
        rate = mean(rejects[chosen].mean(axis=0))
        se = np.hypot(rate.se, relative_error * min(rate.value, 1 - rate.value))
        return Estimate(rate.value, se, rate.replications).percent()

    def row(process: Process) -> Heading:
        key = key_of(process._asdict())
        what = "Size" if process.root == "1" else "Power against a root of 0.9"
        return Heading(key, (process.date, process.shift), f"{what}; a shift in {process.shifted}")

    by_panel = sorted(PROCESSES, key=lambda each: (each.shifted != "y", each.root != "1"))
    slopes = {"none": "No change of slope, by R²", "steep": "A change of slope, by R²"}
    return table(
        "rates",
        "The rejection rates (%) of Figures 3-10, from more replications",
        _FINITE,
        stub=["Date", "Shift"],
        rows=[row(process) for process in by_panel],
        columns=cross(axis("slope", slopes), axis("r2", [NO_COVARIATE, *DESIGN_R2])),
        value=value,
        digits=1,
        notes=[
            "Case 5-C with T = 100, at a nominal 5%. The level shifts after the given date, and "
            "the slope of y may change there too. The right half is the mean over changes of −2, "
            "−1, 1 and 2. The columns headed 'none' have no covariate. The critical values are "
            "those of Table 3, at the estimated R²."
        ],
        role="addition",
    )
