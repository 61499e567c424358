"""Duarte's Figures 1-6."""

from functools import partial

from reroot.exhibits.figures import Figure, Plot, simulated
from reroot.exhibits.tables import signed
from reroot.papers.duarte import rates
from reroot.papers.duarte.designs import (
    ALTERNATIVES,
    FIXED_LAGS,
    NEAREST,
    RATIOS,
    LagDraw,
    RatioDraw,
)
from reroot.papers.duarte.model import DGPS, GLS_TESTS, INITIAL_R2, SIMPLEST, TESTS
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import Estimate, adjusted_power, mean

BASELINE, VARIATIONS = "Baseline simulations", "Sample size, lags and frequencies"
OWN_VALUES = "Power is measured at each design's own critical value, without interpolation in R²."
_GAIN = "Gain (points)"


def sizes(name: str, length: str, draws: Draws, section: str) -> Figure:
    def distortions(test: str) -> list[Estimate]:
        found = [rates.size(draws, dgp, "c", test) for dgp in DGPS]
        return [Estimate(size.value - 5, size.se, size.replications) for size in found]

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


def gains(name: str, length: str, draws: Draws, section: str) -> Figure:
    bars = {
        signed(f"c = {c}"): [mean(rates.gain(draws, dgp, c)) for dgp in DGPS] for c in ALTERNATIVES
    }
    title = f"Size-adjusted power gain of M-CADF-GLS over CADF-GLS, constant only, T = {length}"
    return Figure(name=name, title=title, section=section, plots=[_bars("", _GAIN, bars)])


def fixed_lags(draws: Draws) -> Figure:
    bars = {
        f"{lags} lags": [
            mean(rates.gain_without_r2(draws, partial(LagDraw, dgp=dgp, lags=lags), NEAREST))
            for dgp in DGPS
        ]
        for lags in FIXED_LAGS
    }
    return Figure(
        name="figure5",
        title="Size-adjusted power gain of M-CADF-GLS over CADF-GLS at fixed lags, c = −5",
        section=VARIATIONS,
        plots=[_bars("", _GAIN, bars)],
        notes=("Constant only. The paper does not give T; we use its baseline of 100.", OWN_VALUES),
    )


def ratios(draws: Draws) -> Figure:
    def power(**place: str) -> Estimate:
        null, alternative = (draws[RatioDraw(**place, side=s)] for s in ("null", "alternative"))
        return adjusted_power(null, alternative).percent()

    plots = [
        Plot(
            f"T = {length}, R² = {r2}",
            "Frequency ratio m",
            "Size-adjusted power (%)",
            [
                simulated(
                    TESTS[test],
                    range(len(RATIOS)),
                    (power(length=length, ratio=m, dgp=dgp, test=test) for m in RATIOS),
                    "bars",
                )
                for test in GLS_TESTS
            ],
            categories=RATIOS,
        )
        for length in ("500", "100")
        for dgp, r2 in zip(SIMPLEST, INITIAL_R2, strict=True)
    ]
    return Figure(
        name="figure6",
        title="Size-adjusted power at different frequency ratios, constant only",
        section=VARIATIONS,
        plots=plots,
        columns=3,
        notes=(
            "The aggregate root is 0.99 at T = 500, which is the paper's figure, and 0.95 at "
            "T = 100. That the designs are 1-3 is inferred.",
            OWN_VALUES,
        ),
    )


def _bars(title: str, y_label: str, bars: dict[str, list[Estimate]]) -> Plot:
    curves = [simulated(label, range(len(DGPS)), values, "bars") for label, values in bars.items()]
    return Plot(title, "Design (DGP)", y_label, curves, reference=0, categories=tuple(DGPS))
