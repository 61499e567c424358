"""Boswijk and Klaassen's Table 1 and Figure 1."""

from itertools import product

from reroot.exhibits.chapters import Exhibits, Simulations
from reroot.exhibits.figures import Curve, Figure, Plot, simulated
from reroot.exhibits.tables import Table, Value, axis, cross, table
from reroot.papers.boswijk_klaassen.designs import LIKELIHOODS, LOCAL_C, Draw
from reroot.simulation.experiments import Draws
from reroot.simulation.summaries import adjusted_power, mean, proportion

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
    return [_size_table(runs["frequencies"]), _power_figure(runs["frequencies"])]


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
            "QLR⟨G⟩ assumes Gaussian GARCH, QLR⟨t⟩ i.i.d. t errors, and LR GARCH-t. There are 100 "
            "observations at the low frequency and 2,000 at the high one.",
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
