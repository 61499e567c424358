"""Boswijk and Klaassen's Table 1 and Figure 1."""

from itertools import product

import numpy as np

from reroot.exhibits.chapters import Exhibits, Simulations
from reroot.exhibits.figures import Curve, Figure, Plot, simulated
from reroot.exhibits.tables import Table, Value, axis, caption, cross, table
from reroot.papers.boswijk_klaassen.designs import LIKELIHOODS, LOCAL_C, Draw
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import adjusted_power, mean, power_scores, proportion

_SECTION = "Monte Carlo experiment"
_TESTS = {"phi1": "Φ₁", "qlr_garch": "QLR⟨G⟩", "qlr_t": "QLR⟨t⟩", "lr": "LR"}
PLOT_TITLES = {
    "phi1": "Φ₁",
    "qlr_garch": "QLR, Gaussian GARCH",
    "qlr_t": "QLR, i.i.d. t",
    "lr": "LR, GARCH-t",
}
FREQUENCIES = {"low": "Low frequency", "high": "High frequency"}


def exhibits(runs: Simulations) -> Exhibits:
    draws = runs["frequencies"]
    return [_size_table(draws), _power_figure(draws), _comparison_table(draws)]


def _size_table(draws: Draws) -> Table:
    def value(test: str, stat: str, frequency: str) -> Value:
        if stat == "rho":
            return mean(draws[Draw("rho", test=test, frequency=frequency, c="0")])
        return proportion(draws[Draw("pvalue", test=test, frequency=frequency, c="0")] < 0.05)

    fits = [
        draws[Draw("converged", test=test, frequency=frequency, c=c)]
        for test, frequency, c in product(LIKELIHOODS, FREQUENCIES, LOCAL_C)
    ]
    failed, total = sum((~kept).sum() for kept in fits), sum(map(len, fits))
    return table(
        "table1",
        "Size at a nominal 5%, and the mean correlation ρ, of the four tests",
        _SECTION,
        stub=["Test"],
        rows=axis("test", _TESTS),
        columns=cross(axis("stat", {"size": "Size", "rho": "ρ"}), axis("frequency", FREQUENCIES)),
        value=value,
        digits=3,
        notes=[
            "QLR⟨G⟩ assumes Gaussian GARCH, QLR⟨t⟩ i.i.d. t errors, and LR GARCH-t. The samples "
            "have T = 100 at the low frequency, and T = 2,000 at the high one.",
            f"Of the {total:,} likelihood-ratio tests behind this table and Figure 1, {failed:,} "
            "had a fit that did not converge. None is dropped.",
        ],
    )


def _power_figure(draws: Draws) -> Figure:
    def power(label: str, test: str, frequency: str) -> Curve:
        pvalues = {c: draws[Draw("pvalue", test=test, frequency=frequency, c=c)] for c in LOCAL_C}
        estimates = (adjusted_power(pvalues["0"], pvalues[c]).percent() for c in LOCAL_C)
        return simulated(label, [-int(c) for c in LOCAL_C], estimates)

    plots = [
        Plot(
            name,
            "−c (γ = c/n)",
            "Size-corrected power (%)",
            [
                power(FREQUENCIES["high"], test, "high"),
                power(FREQUENCIES["low"], test, "low"),
                power("Φ₁, low frequency", "phi1", "low"),
            ],
        )
        for test, name in PLOT_TITLES.items()
    ]
    title = "Power of the four tests at the 5% level"
    return Figure(name="figure1", title=title, section=_SECTION, plots=plots, columns=2)


def _comparison_table(draws: Draws) -> Table:
    """Compare the curves of Figure 1 draw by draw, which gives the gaps their right errors."""

    def power(test: str, frequency: str, alternatives: tuple[str, ...] = LOCAL_C[1:]) -> np.ndarray:
        pvalues = {c: draws[Draw("pvalue", test=test, frequency=frequency, c=c)] for c in LOCAL_C}
        return np.mean([power_scores(pvalues["0"], pvalues[c]) for c in alternatives], axis=0)

    gain = {test: power(test, "high") - power(test, "low") for test in _TESTS}
    gaps = {
        **{
            test: (f"Gain of {label} from daily data", gain[test]) for test, label in _TESTS.items()
        },
        "both_gain": ("Gain of LR less that of QLR⟨t⟩", gain["lr"] - gain["qlr_t"]),
        "tails_gain": ("Gain of QLR⟨t⟩ less that of QLR⟨G⟩", gain["qlr_t"] - gain["qlr_garch"]),
        "tails_power": (
            "Power of QLR⟨t⟩ less that of QLR⟨G⟩, in daily data",
            power("qlr_t", "high") - power("qlr_garch", "high"),
        ),
        "span": (
            "Power of LR in daily data at c = −10, less that in monthly data at c = −15",
            power("lr", "high", ("-10",)) - power("lr", "low", ("-15",)),
        ),
    }
    return table(
        "gaps",
        "Gaps between the power curves of Figure 1",
        _SECTION,
        stub=[""],
        rows=axis("gap", {key: label for key, (label, _) in gaps.items()}),
        columns=caption("Points"),
        value=lambda gap: mean(gaps[gap][1]).percent(),
        digits=1,
        notes=[
            "All rows but the last are means over the six alternatives. Monthly data have T = 100, "
            "and daily data T = 2,000. The tests are those of Table 1."
        ],
        role="addition",
    )
