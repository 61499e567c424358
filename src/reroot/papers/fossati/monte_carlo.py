"""Fossati's Tables 1-3 and Figures 1-10."""

import numpy as np

from reroot.exhibits.chapters import Exhibits, Simulations
from reroot.exhibits.figures import Curve, Figure, Plot, density, simulated
from reroot.exhibits.tables import Heading, Table, axis, caption, cross, table
from reroot.kernels.limits import Functionals
from reroot.papers.fossati import designs
from reroot.papers.fossati.designs import (
    DESIGN_R2,
    LOCAL_C,
    MODELS,
    NO_COVARIATE,
    R2_GRID,
    SHIFTS,
    SLOPES,
    Limit,
    Null,
    Process,
)
from reroot.simulation.summaries import Estimate, adjusted_power, proportion, quantile

SIZE_FIGURES = {"30": "figure3", "50": "figure4", "70": "figure5"}  # by the date of the break
POWER_FIGURES = {"30": "figure6", "50": "figure7", "70": "figure8"}
_THEORY, _FINITE = "Critical values and local power", "Finite samples"
PLOTTED_R2 = ("0.0", "0.3", "0.5", "0.7", "0.9")
PLOTTED_CASES = {"4B": "Case 4", "5B": "Case 5"}


def exhibits(runs: Simulations) -> Exhibits:
    return [
        *(_critical_values(runs, number, model) for number, model in enumerate("ABC", 1)),
        _power_figure(runs),
        _power_in_text(runs),
        _density_figure(runs),
        *(_rejections(runs, name, "y", date, root="1") for date, name in SIZE_FIGURES.items()),
        *(_rejections(runs, name, "y", date, root="0.9") for date, name in POWER_FIGURES.items()),
        _rejections(runs, "figure9", "x", "50", root="1"),
        _rejections(runs, "figure10", "x", "50", root="0.9"),
    ]


def curve_label(r2: str) -> str:
    return "ADF-GLS" if r2 == NO_COVARIATE else f"CADF-GLS, R² = {r2}"


def plot_title(shifted: str, shift: str) -> str:
    return f"Level shift in {shifted}: {shift}"


def _null(runs: Simulations, case: str, length: str, r2: str) -> np.ndarray:
    if length == "inf":
        return Functionals(*runs["inf"][Limit(case=designs.limit_of(case))]).t(1 - float(r2))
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
            "The break date is estimated, and the series has no break. T = ∞ comes from the limits "
            "in Theorems 1-2, with Brownian motions of 1,000 steps."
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
        for case, title in PLOTTED_CASES.items()
    ]
    title = "Asymptotic power of models B and C"
    return Figure(name="figure1", title=title, section=_THEORY, plots=plots, columns=2)


def _power_in_text(runs: Simulations) -> Table:
    return table(
        "text",
        "Asymptotic power in case 5-C at c = −5",
        _THEORY,
        stub=["R²"],
        rows=axis("r2", ["0.0", "0.3", "0.5", "0.9"]),
        columns=[Heading("stat=local_power;case=5C;c=-5", ("Power (%)",))],
        value=lambda r2, case, c, stat: _power(runs, designs.limit_of(case), r2, c),
        digits=0,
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
        for case, title in PLOTTED_CASES.items()
    ]
    title = "Asymptotic null densities of models B and C"
    return Figure(name="figure2", title=title, section=_THEORY, plots=plots, columns=2)


def _rejections(runs: Simulations, name: str, shifted: str, date: str, root: str) -> Figure:
    critical = [quantile(_null(runs, "5C", "100", r2), 0.05).value for r2 in R2_GRID]

    def rejections(shift: str, r2: str) -> Curve:
        process = Process(shifted=shifted, date=date, shift=shift, root=root)
        t, estimated_r2 = (runs["broken_trends"][process.key(what, r2)] for what in ("t", "r2"))
        rejects = t < np.interp(estimated_r2, [float(r) for r in R2_GRID], critical)
        return simulated(curve_label(r2), SLOPES, (proportion(row).percent() for row in rejects))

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
