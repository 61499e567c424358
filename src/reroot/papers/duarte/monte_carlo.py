"""Duarte's simulated exhibits: Tables 1-5 and A.2, and Figures 1-6."""

import numpy as np

from reroot.exhibits.chapters import Exhibits, Simulations
from reroot.exhibits.figures import Figure, Plot, simulated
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
from reroot.papers.duarte import designs
from reroot.papers.duarte.designs import ALTERNATIVES, DGPS, INITIAL_R2, SIMPLEST
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import (
    Estimate,
    adjusted_power,
    mean,
    power_scores,
    proportion,
    quantile,
)

TESTS = {"cadf": "CADF", "cadf_gls": "CADF-GLS", "mcadf": "M-CADF", "mcadf_gls": "M-CADF-GLS"}
_NARROW_TESTS = [
    Heading(f"test={test}", (name.removesuffix("-GLS"), "GLS" if "gls" in test else "OLS"))
    for test, name in TESTS.items()
]
_TRENDS = {"c": "Constant", "ct": "Trend"}
_BASELINE, _VARIATIONS = "Baseline simulations", "Sample size, lags and frequencies"
_STUB = ("DGP", "a₁", "a₂", "b₁", "R²")
_ROWS = [Heading(f"dgp={k}", (k, *(signed(f"{p:g}") for p in DGPS[k]))) for k in DGPS]
_GAIN = "Gain (points)"


def exhibits(runs: Simulations) -> Exhibits:
    return [
        _lag_table(runs),
        _size_table(runs["100"]),
        _size_figure("figure1", "100", runs["100"], _BASELINE),
        _power_table("table3", "c", runs["100"]),
        _power_table("table4", "ct", runs["100"]),
        _gain_figure("figure2", "100", runs["100"], _BASELINE),
        _simplest_table(runs),
        _size_figure("figure3", "500", runs["500"], _VARIATIONS),
        _gain_figure("figure4", "500", runs["500"], _VARIATIONS),
        _gains_in_text(runs),
        _fixed_lags_figure(runs["fixed_lags"]),
        _ratio_figure(runs["frequency_ratios"]),
        _limit_table(runs["limits"]),
    ]


def _size(draws: Draws, dgp: str, trend: str, test: str) -> Estimate:
    """The critical values are those of designs 1-3, interpolated at each draw's estimated R²."""
    knots = [draws["r2", k, trend, "0", test].mean() for k in SIMPLEST]
    values = [quantile(draws["t", k, trend, "0", test], 0.05).value for k in SIMPLEST]
    critical = np.interp(draws["r2", dgp, trend, "0", test], knots, values)
    return proportion(draws["t", dgp, trend, "0", test] < critical).percent()


def _gain(draws: Draws, *key: str, alternative: str) -> np.ndarray:
    """Return scores for the size-adjusted power of M-CADF-GLS less that of CADF-GLS."""
    mixed, low = (
        power_scores(draws[*key, "0", test], draws[*key, alternative, test])
        for test in ("mcadf_gls", "cadf_gls")
    )
    return 100 * (mixed - low)


def _lag_table(runs: Simulations) -> Table:
    return table(
        "table1",
        "Simulation design, and the median lag orders that MAIC selects under the null",
        _BASELINE,
        stub=_STUB,
        rows=_ROWS,
        columns=cross(
            axis("T", ["100", "500"], "T = {}"),
            axis("trend", _TRENDS),
            axis("lags_of", {"y": "Y", "x": "X"}),
        ),
        value=lambda dgp, T, trend, lags_of: quantile(
            runs[T]["lags", dgp, trend]["yx".index(lags_of)], 0.5
        ),
        digits=0,
        notes=["R² is that of the high-frequency process, and b₂ = 0. The frequency ratio is 3."],
    )


def _size_table(draws: Draws) -> Table:
    return table(
        "table2",
        "Finite-sample size (%) at a nominal 5%, T = 100",
        _BASELINE,
        stub=_STUB,
        rows=_ROWS,
        columns=cross(axis("trend", _TRENDS), _NARROW_TESTS),
        value=lambda dgp, trend, test: _size(draws, dgp, trend, test),
        digits=1,
        notes=["Critical values come from designs 1-3, interpolated at the estimated R²."],
    )


def _power_table(name: str, trend: str, draws: Draws) -> Table:
    def value(dgp: str, test: str, stat: str = "", c: str = "") -> Value:
        if stat == "r2":
            return mean(draws["r2", dgp, trend, "0", test])
        null, alternative = (draws["t", dgp, trend, k, test] for k in ("0", c))
        return adjusted_power(null, alternative).percent()

    return table(
        name,
        f"Size-adjusted power (%), {'constant only' if trend == 'c' else 'with a trend'}, T = 100",
        _BASELINE,
        stub=_STUB,
        rows=_ROWS,
        columns=cross(
            axis("stat", {"r2": "Estimated R²"}) + axis("c", ALTERNATIVES, "c = {}"), _NARROW_TESTS
        ),
        value=value,
        digits={"r2": 2, "": 1},
        notes=["The estimated R² is the mean under the null, as in Table 5 (inferred)."],
    )


def _simplest_table(runs: Simulations) -> Table:
    def value(stat: str, frequency: str, T: str, detrend: str, r2: str) -> Value:
        test = ("mcadf" if frequency == "mixed" else "cadf") + "_gls" * (detrend == "gls")
        key = SIMPLEST[INITIAL_R2.index(float(r2))], "c", "0", test
        if T == "inf":
            limit = Functionals(*runs["limits"][("3" if detrend == "gls" else "ols",)])
            return quantile(limit.t(1 - float(runs["100"]["r2", *key].mean())), 0.05)
        if stat == "critical_value":
            return quantile(runs[T]["t", *key], 0.05)
        return mean(runs[T][stat, *key])

    frequencies = axis("frequency", {"low": "Low frequency", "mixed": "Mixed frequency"})
    lengths = axis("T", {"100": "100", "500": "500", "inf": "∞"})
    means = as_panels(axis("stat", {"r2": "Estimated R²", "delta": "Estimated δ"}))
    critical = as_panels(axis("stat", {"critical_value": "5% critical values"}))
    return table(
        "table5",
        "Estimated R² and δ, and critical values, in designs 1-3 with a constant",
        _BASELINE,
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


def _gains_in_text(runs: Simulations) -> Table:
    def value(stat: str, T: str, c: str) -> Value:
        return mean(np.mean([_gain(runs[T], "t", dgp, "c", alternative=c) for dgp in DGPS], axis=0))

    return table(
        "text",
        "Mean gain in power (points) of M-CADF-GLS over CADF-GLS, over the 24 designs",
        _VARIATIONS,
        stub=["T"],
        rows=cross([Heading("stat=mean_power_gain", ())], axis("T", ["100", "500"])),
        columns=axis("c", ALTERNATIVES, "c = {}"),
        value=value,
        digits=1,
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
        notes=["The paper's Table A.1 is Hansen's Table 1."],
    )


def _bars(title: str, y_label: str, bars: dict[str, list[Estimate]]) -> Plot:
    curves = [simulated(label, range(len(DGPS)), values, "bars") for label, values in bars.items()]
    return Plot(title, "Design (DGP)", y_label, curves, reference=0, categories=tuple(DGPS))


def _size_figure(name: str, length: str, draws: Draws, section: str) -> Figure:
    def distortions(test: str) -> list[Estimate]:
        sizes = [_size(draws, dgp, "c", test) for dgp in DGPS]
        return [Estimate(size.value - 5, size.se, size.replications) for size in sizes]

    plots = [
        _bars(
            f"{method} demeaning",
            "Size less 5% (points)",
            {
                "Low frequency": distortions(f"cadf{suffix}"),
                "Mixed frequency": distortions(f"mcadf{suffix}"),
            },
        )
        for method, suffix in (("OLS", ""), ("GLS", "_gls"))
    ]
    title = f"Size distortions at a nominal 5%, constant only, T = {length}"
    return Figure(name=name, title=title, section=section, plots=plots)


def _gain_figure(name: str, length: str, draws: Draws, section: str) -> Figure:
    bars = {
        signed(f"c = {c}"): [mean(_gain(draws, "t", dgp, "c", alternative=c)) for dgp in DGPS]
        for c in ALTERNATIVES
    }
    title = f"Size-adjusted power gain of M-CADF-GLS over CADF-GLS, constant only, T = {length}"
    return Figure(name=name, title=title, section=section, plots=[_bars("", _GAIN, bars)])


def _fixed_lags_figure(draws: Draws) -> Figure:
    bars = {
        f"{lags} lags": [mean(_gain(draws, dgp, lags, alternative="-5")) for dgp in DGPS]
        for lags in designs.FIXED_LAGS
    }
    return Figure(
        name="figure5",
        title="Size-adjusted power gain of M-CADF-GLS over CADF-GLS at fixed lags, c = −5",
        section=_VARIATIONS,
        plots=[_bars("", _GAIN, bars)],
        notes=("Constant only. The paper does not give T; we use its baseline of 100.",),
    )


def _ratio_figure(draws: Draws) -> Figure:
    def power(*key: str, test: str) -> Estimate:
        return adjusted_power(draws[*key, "null", test], draws[*key, "alternative", test]).percent()

    plots = [
        Plot(
            f"T = {length}, R² = {r2}",
            "Frequency ratio m",
            "Size-adjusted power (%)",
            [
                simulated(
                    TESTS[test],
                    range(len(designs.RATIOS)),
                    (power(length, m, dgp, test=test) for m in designs.RATIOS),
                    "bars",
                )
                for test in ("cadf_gls", "mcadf_gls")
            ],
            categories=designs.RATIOS,
        )
        for length in ("500", "100")
        for dgp, r2 in zip(SIMPLEST, INITIAL_R2, strict=True)
    ]
    return Figure(
        name="figure6",
        title="Size-adjusted power at different frequency ratios, constant only",
        section=_VARIATIONS,
        plots=plots,
        columns=3,
        notes=(
            "The aggregate root is 0.99 at T = 500, which is the paper's figure, and 0.95 at "
            "T = 100. That the designs are 1-3 is inferred.",
        ),
    )
