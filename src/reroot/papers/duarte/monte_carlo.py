"""Duarte's simulated tables, 1-5 and A.2, and one more with the textbook MAIC."""

from functools import partial

import numpy as np

from reroot.exhibits.chapters import Exhibits, Simulations
from reroot.exhibits.tables import (
    Heading,
    Table,
    Value,
    as_panels,
    axis,
    caption,
    cross,
    signed,
    table,
)
from reroot.kernels.limits import Functionals
from reroot.papers.duarte import figures, rates
from reroot.papers.duarte.designs import ALTERNATIVES, NEAREST, Draw
from reroot.papers.duarte.figures import BASELINE, VARIATIONS
from reroot.papers.duarte.model import DGPS, HIGHEST_R2, INITIAL_R2, SIMPLEST, TESTS
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import mean, median_count, quantile

_NARROW_TESTS = [
    Heading(f"test={test}", (name.removesuffix("-GLS"), "GLS" if "gls" in test else "OLS"))
    for test, name in TESTS.items()
]
_TRENDS = {"c": "Constant", "ct": "Trend"}
_STUB = ("DGP", "a₁", "a₂", "b₁", "R²")
_ROWS = [Heading(f"dgp={k}", (k, *(signed(f"{p:g}") for p in DGPS[k]))) for k in DGPS]


def exhibits(runs: Simulations) -> Exhibits:
    return [
        _lag_table(runs),
        _size_table(runs["100"]),
        figures.sizes("figure1", "100", runs["100"], BASELINE),
        _power_table("table3", "c", runs["100"]),
        _power_table("table4", "ct", runs["100"]),
        figures.gains("figure2", "100", runs["100"], BASELINE),
        _simplest_table(runs),
        _textbook_table(runs),
        figures.sizes("figure3", "500", runs["500"], VARIATIONS),
        figures.gains("figure4", "500", runs["500"], VARIATIONS),
        _gains_in_text(runs),
        figures.fixed_lags(runs["fixed_lags"]),
        figures.ratios(runs["frequency_ratios"]),
        _limit_table(runs["limits"]),
    ]


def _lag_table(runs: Simulations) -> Table:
    return table(
        "table1",
        "Simulation design, and the median lag orders chosen under the null",
        BASELINE,
        stub=_STUB,
        rows=_ROWS,
        columns=cross(
            axis("T", ["100", "500"], "T = {}"),
            axis("trend", _TRENDS),
            axis("lags_of", {"y": "Y", "x": "X"}),
        ),
        value=lambda dgp, T, trend, lags_of: median_count(
            runs[T][Draw(what="lags" if lags_of == "y" else "x_lags", dgp=dgp, trend=trend)]
        ),
        digits=0,
        notes=[
            "DGP numbers the designs. Their errors have the autoregressive coefficients a₁ and a₂, "
            "and the moving-average coefficient b₁. R² is that of the high-frequency process. "
            "There are 3 values of X in each period of Y."
        ],
    )


def _size_table(draws: Draws) -> Table:
    return table(
        "table2",
        "Finite-sample size (%) at a nominal 5%, T = 100",
        BASELINE,
        stub=_STUB,
        rows=_ROWS,
        columns=cross(axis("trend", _TRENDS), _NARROW_TESTS),
        value=lambda dgp, trend, test: rates.size(draws, dgp, trend, test),
        digits=1,
        notes=["Critical values come from designs 1-3, interpolated at the estimated R²."],
    )


def _power_table(name: str, trend: str, draws: Draws) -> Table:
    def value(dgp: str, test: str, stat: str = "", c: str = "") -> Value:
        if stat == "r2":
            return mean(draws[Draw(what="r2", dgp=dgp, test=test, trend=trend, c=NEAREST)])
        return rates.power(draws, dgp, trend, test, c)

    return table(
        name,
        f"Size-adjusted power (%), {'constant only' if trend == 'c' else 'with a trend'}, T = 100",
        BASELINE,
        stub=_STUB[:1],
        rows=axis("dgp", list(DGPS)),
        columns=cross(
            axis("stat", {"r2": "Estimated R²"}) + axis("c", ALTERNATIVES, "c = {}"), _NARROW_TESTS
        ),
        value=value,
        digits={"r2": 2, "": 1},
        notes=[
            "The designs are those of Table 1, and the high-frequency root is 1 + c/T. Critical "
            "values are interpolated at the estimated R², among the three designs with the same "
            "errors. The R² shown is the mean at c = −5, which is inferred on weaker evidence."
        ],
    )


def _simplest_table(runs: Simulations) -> Table:
    def value(stat: str, frequency: str, T: str, detrend: str, r2: str) -> Value:
        test = "mcadf" if frequency == "mixed" else "cadf"
        if detrend == "gls":
            test += "_gls"
        drawn = partial(Draw, dgp=SIMPLEST[INITIAL_R2.index(float(r2))], test=test)
        if T == "inf":
            limit = Functionals(*runs["limits"][("3" if detrend == "gls" else "ols",)])
            return quantile(limit.t(1 - float(runs["100"][drawn(what="r2")].mean())), 0.05)
        if stat == "critical_value":
            return quantile(runs[T][drawn(what="t")], 0.05)
        return mean(runs[T][drawn(what=stat)])

    frequencies = axis("frequency", {"low": "Low frequency", "mixed": "Mixed frequency"})
    lengths = axis("T", {"100": "100", "500": "500", "inf": "∞"})
    means = as_panels(axis("stat", {"r2": "Estimated R²", "delta": "Estimated δ"}))
    critical = as_panels(axis("stat", {"critical_value": "5% critical values"}))
    return table(
        "table5",
        "Estimated R² and δ, and critical values, in designs 1-3 with a constant",
        BASELINE,
        stub=["Tests", "T"],
        rows=cross(means, frequencies, lengths[:2]) + cross(critical, frequencies, lengths),
        columns=cross(
            axis("detrend", {"ols": "OLS, initial R² =", "gls": "GLS, initial R² ="}),
            axis("r2", [str(r2) for r2 in INITIAL_R2]),
        ),
        value=value,
        digits={"delta": 3, "": 2},
        notes=["Under the null. T = ∞ is the limit law at the mean R² estimated for T = 100."],
    )


def _textbook_table(runs: Simulations) -> Table:
    def value(rule: str, dgp: str, stat: str, trend: str = "c", test: str = "") -> Value:
        draws = runs["textbook" if rule == "maic" else "100"]
        if stat == "gain":
            return mean(rates.gain_without_r2(draws, partial(Draw, what="t", dgp=dgp), NEAREST))
        return rates.size(draws, dgp, trend, test)

    rules = {"maic": "Textbook MAIC", "inferred": "The inferred rule"}
    designs = [row for dgp, row in zip(DGPS, _ROWS, strict=True) if dgp in HIGHEST_R2]
    return table(
        "textbook",
        "Size (%) and gain in power (points) with the textbook MAIC, T = 100",
        BASELINE,
        stub=_STUB,
        rows=cross(as_panels(axis("rule", rules)), designs),
        columns=[
            *cross([Heading("stat=size", ())], axis("trend", _TRENDS), _NARROW_TESTS),
            Heading("stat=gain", ("Constant", "Gain", "GLS")),
        ],
        value=value,
        digits=1,
        notes=[
            "The textbook MAIC is the default of reroot's tests: it weighs τ by 2, chooses p and q "
            "jointly with q up to 5, and comes with Hansen's estimator of R². Size is measured as "
            "in Table 2. The gain is the size-adjusted power of M-CADF-GLS less that of CADF-GLS "
            "at c = −5. Tables 6 and 7 show the application under both rules.",
            figures.OWN_VALUES,
        ],
        role="addition",
    )


def _gains_in_text(runs: Simulations) -> Table:
    def value(stat: str, T: str, c: str) -> Value:
        return mean(np.mean([rates.gain(runs[T], dgp, c) for dgp in DGPS], axis=0))

    return table(
        "text",
        "Mean gain in power (points) of M-CADF-GLS over CADF-GLS, over the 24 designs",
        VARIATIONS,
        stub=["T"],
        rows=cross([Heading("stat=mean_power_gain", ())], axis("T", ["100", "500"])),
        columns=axis("c", ALTERNATIVES, "c = {}"),
        value=value,
        digits=1,
        notes=[
            "The samples have T = 100 or T = 500 periods, and the high-frequency root is 1 + c/T."
        ],
    )


def _limit_table(draws: Draws) -> Table:
    return table(
        "tableA2",
        "Asymptotic 5% critical values of the CADF-GLS test",
        "Appendix",
        stub=["Case"],
        rows=cross(
            axis("case", {"2": "1, 2", "3": "3", "4": "4", "5": "5"}), [Heading("level=0.05", ())]
        ),
        columns=cross(caption("R²"), axis("r2", [f"{k / 10:.1f}" for k in range(10)])),
        value=lambda case, level, r2: quantile(
            Functionals(*draws[(case,)]).t(1 - float(r2)), float(level)
        ),
        digits=3,
        notes=[
            "The limit laws are simulated with T = 1,000 steps. The paper's Table A.1 is Hansen's "
            "Table 1."
        ],
    )
