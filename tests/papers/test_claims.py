"""Each check is run on the paper's own numbers, and then on numbers that contradict the claim.

Tables hold the printed values. The papers' figures print none, so they are sketched here in the
shapes that the text describes.
"""

import re
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from reroot.exhibits.claims import Computed, judge
from reroot.exhibits.figures import Curve, Figure, Plot
from reroot.exhibits.tables import Cell, Table, coordinates, matches
from reroot.papers import papers
from reroot.papers.fossati.designs import DESIGN_R2, PROCESSES
from reroot.report.scoring.scorecard import published

PAPERS = ("hansen", "boswijk_klaassen", "busetti_taylor", "fossati")


def as_table(name, cells):
    return Table(name=name, title="", section="", stub=(), rows=[], columns=[], cells=cells)


def pvalues(name, by_key):
    return as_table(name, [Cell(p, pvalue=p, row=key) for key, p in by_key.items()])


def sketch(name, plots):
    def curve(label, y):
        return Curve(label, list(range(len(y))), list(y), [0.0] * len(y))

    drawn = [
        Plot(t, "", "", [curve(*each) for each in lines.items()]) for t, lines in plots.items()
    ]
    return Figure(name=name, title="", section="", plots=drawn)


def printed_pvalue(paper, number):
    """Return a p-value that leads to the printed decisions, or None if the cell is no test."""
    stat, value = coordinates(number.row, number.column).get("stat"), float(number.value)
    if paper == "hansen" and number.exhibit == "table6" and stat in ("t", "z"):
        return {"": 0.5, "*": 0.03, "**": 0.005}[number.stars]
    if stat in ("p_phi1", "p_lr"):
        return value
    if number.exhibit == "nile":  # the critical values of Busetti and Taylor's section 4.4
        return 0.07 if value > 0.189 else 0.5
    if number.exhibit == "japan" or stat == "lbi":
        return [0.5, 0.07, 0.03, 0.005][np.searchsorted([0.347, 0.461, 0.743], value)]
    return None


def hansens_sketches():
    def power(rho2):
        return 100 - 95 * np.exp(-np.arange(1, 17) / 16 / rho2)

    tests = {f"ρ² = {r}": {"t-test": power(r), "Coefficient test": power(r)} for r in (1.0, 0.1)}
    over_differenced = {
        "ρ² = 0.1, g = 0": power(0.1),
        "ρ² = 0.1, g = 16": power(0.11),
        "ρ² = 1 (Dickey-Fuller)": power(1),
    }
    by_series = {"gnp": 0.01, "ip": 0.3, "unemployment": 0.01}
    resampled = {f"series={s};lags=0;variant=bootstrap": p for s, p in by_series.items()}
    return [
        sketch("figure1", {"": {f"ρ² = {r}": power(r) for r in (1.0, 0.7, 0.5, 0.3, 0.1)}}),
        *(sketch(f"figure{k}", tests) for k in (2, 3, 4)),
        sketch("figure6", {"": over_differenced}),
        pvalues("robustness", resampled),
    ]


def boswijk_klaassens_sketches():
    gaps = {"phi1": 1, "qlr_garch": 6, "qlr_t": 12, "lr": 15, "span": 0}
    gaps |= {"both_gain": 3, "tails_gain": 6, "tails_power": 8}
    pretests = {"quarterly": 0.5, "monthly": 0.5, "weekly": 0.001, "daily": 0.001}
    parts = [Cell(0, pvalue=p, row=f"frequency={each}") for each, p in pretests.items()] + [
        Cell(5, row=f"currency=jpy;frequency=daily;stat={s}") for s in ("lr_intercept", "lr_gamma")
    ]
    stats = ("joint", "joint_bootstrap", "gamma", "gamma_bootstrap", "se_gamma", "monday")
    yen = {
        f"frequency={f};stat={s}": p
        for f, p in (("weekly", 0.062), ("daily", 0.003))
        for s in stats
    }
    sketched = [Cell(points, row=f"gap={gap}") for gap, points in gaps.items()]
    return [as_table("gaps", sketched), as_table("parts", parts), pvalues("yen", yen)]


def busetti_taylors_sketches():
    kpss = {f"lags={k}": 0.03 for k in range(4)}
    return [pvalues("italy_kpss", kpss)]


def fossatis_sketches():
    def rate(process, r2):
        shift_in_x = float(process.shift) if process.shifted == "x" else 0
        return 4 + shift_in_x**2 * r2 if process.root == "1" else 10 + (90 - 10 * shift_in_x) * r2

    rates = [
        Cell(
            rate(process, 0 if r2 == "none" else float(r2)),
            row=";".join(f"{name}={at}" for name, at in process._asdict().items()),
            column=f"slope={slope};r2={r2}",
        )
        for process, slope, r2 in product(PROCESSES, ("none", "steep"), ("none", *DESIGN_R2))
    ]
    local = {f"R² = {r2}": np.linspace(5, 50 + 50 * r2, 13) for r2 in (0.0, 0.3, 0.5, 0.7, 0.9)}
    return [sketch("figure1", {"Case 4": local, "Case 5": local}), as_table("rates", rates)]


@cache
def as_printed(paper):
    cells = {}
    for number in published()[paper]:
        place = {"row": number.row, "column": number.column}
        cell = Cell(float(number.value), pvalue=printed_pvalue(paper, number), **place)
        cells.setdefault(number.exhibit, []).append(cell)
    sketches = {
        "hansen": hansens_sketches,
        "boswijk_klaassen": boswijk_klaassens_sketches,
        "busetti_taylor": busetti_taylors_sketches,
        "fossati": fossatis_sketches,
    }
    exhibits = [*(as_table(*each) for each in cells.items()), *sketches[paper]()]
    return {exhibit.name: exhibit for exhibit in exhibits}


def cells(name, value, **where):
    """Set the value, and any p-value, of some cells."""

    def spoil(exhibits):
        changed = [
            replace(cell, value=value, pvalue=None if cell.pvalue is None else value)
            if matches(cell.row, cell.column, where)
            else cell
            for cell in exhibits[name].cells
        ]
        return {name: replace(exhibits[name], cells=changed)}

    return spoil


def curves(name, value, label="", plot=""):
    """Flatten the curves whose label matches a pattern, in plots whose title has some words."""

    def spoil(exhibits):
        def flat(curve, title):
            hit = re.search(label, curve.label) and plot in title
            return replace(curve, y=[value] * len(curve.y)) if hit else curve

        plots = [
            replace(each, curves=[flat(curve, each.title) for curve in each.curves])
            for each in exhibits[name].plots
        ]
        return {name: replace(exhibits[name], plots=plots)}

    return spoil


# By paper and claim: the verdict on the paper's own numbers, then changes that together refute it.
CASES = {
    "hansen": {
        "envelope": ("holds", curves("figure1", 20, "ρ² = 0.5")),
        "conservative": ("holds", cells("table2", -30, rho2="0.5", trend="n", level="0.10")),
        "local_power": ("holds", curves("figure4", 20, "Coefficient", "ρ² = 0.1")),
        "over_differencing": ("holds", curves("figure6", 40, "g = 16")),
        "size": ("depends:wording", cells("table4", 12, stat="t", case="D")),
        "small_samples": ("holds", cells("table5", 30, stat="z", design="13", case="B")),
        "predicted": ("holds", cells("table5", 90, stat="t", design=("2", "3"), case=("A", "B"))),
        "gnp": ("holds", cells("table6", 0.03, series="gnp", lags="0", leads="0", stat="z")),
        "gnp_stationary": (
            "holds",
            cells("table6", 0.06, series="gnp", lags="0", leads="0", stat="z"),
            cells("robustness", 0.06, series="gnp"),
        ),
        "ip": ("holds", cells("table6", 0.04, series="ip", lags="2", leads="2", stat="t")),
        "ip_integrated": (
            "holds",
            cells("table6", 0.04, series="ip", lags="0", stat="z"),
            cells("robustness", 0.04, series="ip"),
        ),
        "unemployment": (
            "depends:wording",
            cells("table6", 0.06, series="unemployment", stat="z"),
        ),
        "persistence": ("holds", cells("table6", -0.21, series="gnp", lags="2", stat="delta")),
    },
    "boswijk_klaassen": {
        "frequency": ("holds", cells("gaps", 6, gap="phi1")),
        "tails": ("holds", cells("gaps", -1, gap=("tails_gain", "tails_power"))),
        "span": ("holds", cells("gaps", -6, gap="span")),
        "features": ("holds", cells("table2", 8, currency="gbp", frequency="daily", stat="nu")),
        "phi1": ("holds", cells("table2", 0.04, currency="gbp", frequency="monthly")),
        "mark_and_pound": ("holds", cells("table2", 0.09, currency="gbp", stat="p_lr")),
        "yen_weekly": ("holds", cells("yen", 0.11, frequency="weekly")),
        "yen": ("holds", cells("yen", 0.02, frequency="daily", stat="joint")),
        "yen_reverts": ("holds", cells("yen", 0.5, stat=("gamma", "gamma_bootstrap"))),
    },
    "busetti_taylor": {
        "stocks": ("holds", cells("table1b", 10, kind="stock", c="5", delta="1/6")),
        "flows": ("holds", cells("table1b", 30, kind="flow", c="5", delta="1/6")),
        "size": ("holds", cells("table3c", 9, c="0", kind="flow", test="split", delta="1/2")),
        "aggregation": ("holds", cells("table3a", 99, c="2.5", kind="stock", test="split")),
        "aggregation_of_flows": (
            "depends:wording",
            cells("table3b", 9, kind="flow", test="aggregated"),
        ),
        "italy_quarterly": ("depends:other_data", cells("italy_kpss", 0.06, lags="3")),
        "italy": ("depends:other_data", cells("italy", 0.04, frequency="annual", stat="lbi")),
        "nile": ("holds", cells("nile", 0.09, frequency="biennial")),
        "japan": ("holds", cells("japan", 0.11, sample="1985-2002", frequency="quarterly", x="8")),
        "japan_halves": ("holds", cells("japan", 0.09, sample="1994-2002", x="8")),
    },
    "fossati": {
        "critical_values": ("holds", cells("table1", -5, case="3A", T="250", r2="0.9")),
        "local_power": ("holds", curves("figure1", 10, "R² = 0.7", "Case 4")),
        "size": ("holds", cells("rates", 2, root="1", r2="0.25", shift="1", slope="none")),
        "conservative": ("holds", cells("rates", 6, root="1", slope="steep")),
        "small_samples": ("holds", cells("rates", 12, root="0.9", r2="0.49", shift="5")),
        "useless_covariate": ("holds", cells("rates", 20, root="0.9", r2="none", date="30")),
        "small_break": ("holds", cells("rates", 9, root="1", shifted="x", r2="0.09")),
        "broken_covariate": ("holds", cells("rates", 5, root="1", shifted="x", shift="5")),
    },
}
EVERY_CLAIM = [pytest.param(p, c, id=f"{p}-{c.name}") for p in PAPERS for c in papers()[p].claims]


def with_errors(exhibit, se):
    """Give this standard error to all the numbers of an exhibit."""
    if isinstance(exhibit, Table):
        return replace(exhibit, cells=[replace(cell, se=se) for cell in exhibit.cells])
    plots = [
        replace(plot, curves=[replace(curve, se=[se] * len(curve.y)) for curve in plot.curves])
        for plot in exhibit.plots
    ]
    return replace(exhibit, plots=plots)


def assert_noise_decides_nothing(claim, exhibits, simulated):
    """With errors far larger than any effect, a claim on simulations can have no firm verdict."""
    verdict = judge(claim, [with_errors(each, 1000.0) for each in exhibits.values()])
    if all(re.match(simulated, name) for name in verdict.exhibits):
        assert verdict.standing == "depends:too_close"


@pytest.mark.parametrize(("paper", "claim"), EVERY_CLAIM)
def test_a_check_passes_the_papers_numbers_and_fails_contrary_ones(paper, claim):
    expected, *changes = CASES[paper][claim.name]
    exhibits = dict(as_printed(paper))
    simulated = {"boswijk_klaassen": "gaps"}.get(paper, "table[1-5]|figure|text|rates")
    assert judge(claim, exhibits.values()).standing == expected
    assert_noise_decides_nothing(claim, exhibits, simulated)
    for change in changes:
        exhibits |= change(exhibits)
    assert_noise_decides_nothing(claim, exhibits, simulated)
    contrary = "depends" if claim.name.startswith("italy") else "fails"  # not the paper's series
    assert judge(claim, exhibits.values()).verdict == contrary


def test_the_yens_verdicts_say_how_far_other_data_could_excuse_them():
    claims = {claim.name: claim for claim in papers()["boswijk_klaassen"].claims}
    exhibits = dict(as_printed("boswijk_klaassen"))
    exhibits |= cells("yen", 0.108, stat=("joint", "gamma", "gamma_bootstrap"))(exhibits)
    on_substitutes = [replace(each, series=("prices",)) for each in exhibits.values()]
    weekly, daily, reverts = (
        judge(claims[name], on_substitutes, ["prices"])
        for name in ("yen_weekly", "yen", "yen_reverts")
    )
    assert (weekly.standing, daily.standing) == ("depends:other_data", "fails:other_data")
    assert reverts.standing == "fails:contradicted"
    assert "does not refute" not in reverts.caveat


@pytest.mark.parametrize("paper", PAPERS[:3])
def test_the_robustness_table_quotes_the_decisions_that_the_printed_numbers_imply(paper):
    printed = Computed(as_printed(paper))
    for decision in papers()[paper].robustness.decisions:
        rejects = printed.pvalue(decision.exhibit, **decision.where) < decision.level
        assert rejects == decision.paper_rejects, decision.key
