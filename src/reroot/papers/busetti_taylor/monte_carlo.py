"""Busetti and Taylor's Tables 1a-3c."""

from reroot.exhibits.chapters import Exhibits, Simulations
from reroot.exhibits.tables import Heading, Table, axis, caption, cross, table
from reroot.papers.busetti_taylor.designs import (
    FRACTIONS,
    FREQUENCIES,
    MIXED_C,
    REGULAR_C,
    Mixed,
    Regular,
    Spacing,
)
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import Estimate, adjusted_power, proportion, quantile

_TRENDS = {"c": "Constant level", "ct": "Linear trend"}
_STATISTICS = {"stock": "L⟨S⟩", "flow": "L⟨F⟩*"}
_INTERVALS = cross(caption("Sampling interval δ"), axis("delta", list(FREQUENCIES)))
_MIXED = "Mixed frequencies"


def exhibits(runs: Simulations) -> Exhibits:
    by_trend = {"a": "c", "b": "ct"}.items()
    return [
        *(_regular(runs["regular"], letter, trend) for letter, trend in by_trend),
        *(_fractiles(runs["mixed_null"], letter, trend) for letter, trend in by_trend),
        *(
            _mixed(runs, letter, fraction)
            for letter, fraction in zip("abc", FRACTIONS, strict=True)
        ),
    ]


def _regular(draws: Draws, letter: str, trend: str) -> Table:
    return table(
        f"table1{letter}",
        f"Rejection rates (%) with regular sampling: {_TRENDS[trend].lower()}",
        "Sampling frequency and power",
        stub=["c", "Test"],
        rows=cross(axis("c", REGULAR_C), axis("kind", _STATISTICS)),
        columns=_INTERVALS,
        value=lambda **at: proportion(draws[Regular(trend=trend, **at)]).percent(),
        digits=1,
        notes=[
            "The samples span 100 years with an observation every δ years, so T = 100/δ. S is a "
            "stock and F a flow, and c measures the size of the random walk. The level is an "
            "asymptotic 5%."
        ],
    )


def _fractiles(draws: Draws, letter: str, trend: str) -> Table:
    def fractile(**at: str) -> Estimate:
        probability = float(at.pop("quantile"))
        return quantile(draws[Spacing(trend=trend, **at)], probability)

    return table(
        f"table2{letter}",
        f"Upper fractiles of the asymptotic null laws: {_TRENDS[trend].lower()}",
        _MIXED,
        stub=["Test", "λ", "Fractile"],
        rows=cross(
            axis("kind", _STATISTICS),
            axis("fraction", FRACTIONS),
            axis("quantile", ["0.90", "0.95", "0.99"]),
        ),
        columns=_INTERVALS,
        value=fractile,
        digits=3,
        notes=["The first λT of T = 5,000 observations have interval 1, and the rest δ."],
    )


def _mixed(runs: Simulations, letter: str, fraction: str) -> Table:
    def rejections(test: str, c: str, **at: str) -> Estimate:
        drawn = runs["mixed_power"][Mixed(test=test, c=c, fraction=fraction, **at)]
        if test != "lbi":
            return proportion(drawn).percent()
        null = runs["mixed_null"][Spacing(fraction=fraction, **at)]
        return adjusted_power(-null, -drawn).percent()  # this test rejects in the upper tail

    tests = [
        Heading(f"kind={kind};test={test}", (label.format(kind[0].upper()),))
        for kind, star in (("stock", ""), ("flow", "*"))
        for test, label in (
            ("lbi", "L⟨{}⟩" + star),
            ("split", "L̂⟨{}⟩"),
            ("aggregated", "L⟨{},0⟩" + star),
        )
    ]
    return table(
        f"table3{letter}",
        f"Rejection rates (%) with mixed frequencies: λ = {fraction}",
        _MIXED,
        stub=["c", "Test"],
        rows=cross(axis("c", MIXED_C), tests),
        columns=cross(
            axis("trend", {k: f"{v}, δ =" for k, v in _TRENDS.items()}),
            axis("delta", list(FREQUENCIES)),
        ),
        value=rejections,
        digits=1,
        notes=[
            "Of T = 96 observations, the first share λ are annual, and the rest are δ years apart. "
            "S is a stock and F a flow, and c measures the size of the random walk. L is the LBI "
            "test, at the 5% values of our Tables 2a-2b. L̂ adds the statistics of the two parts, "
            "and the subscript 0 marks aggregated data."
        ],
    )
