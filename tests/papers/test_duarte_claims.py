"""Each of Duarte's checks, on her own numbers and then on numbers that contradict the claim."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from papers.test_claims import (
    as_table,
    assert_noise_decides_nothing,
    cells,
    curves,
    pvalues,
    sketch,
    with_errors,
)

from reroot.exhibits.claims import Computed, judge
from reroot.exhibits.tables import Cell, coordinates
from reroot.papers.duarte import PAPER, account
from reroot.papers.duarte.model import HIGHEST_R2
from reroot.report.scoring.scorecard import published


@cache
def as_printed():
    """Her figures are sketched, and the textbook MAIC is taken to give her numbers too."""
    tables = {}
    for number in published()["duarte"]:
        is_test = coordinates(number.row).get("stat") == "t"
        pvalue = {"": 0.5, "*": 0.03, "**": 0.005}[number.stars] if is_test else None
        place = {"row": number.row, "column": number.column}
        cell = Cell(float(number.value), pvalue=pvalue, **place)
        tables.setdefault(number.exhibit, []).append(cell)
    for name in ("table6", "table7"):
        tables[name] += [replace(cell, row=f"lags=maic;{cell.row}") for cell in tables[name]]
    tables["textbook"] = [Cell(9.0, row="rule=maic", column="stat=gain")] + [
        replace(cell, row=f"rule=maic;{cell.row}")
        for cell in tables["table2"]
        if coordinates(cell.row)["dgp"] in HIGHEST_R2
    ]
    power = {"CADF-GLS": np.full(6, 35), "M-CADF-GLS": np.full(6, 50)}
    gains = {f"c = −{c}": np.full(24, gain) for c, gain in ((5, 5.4), (10, 2.1), (15, 1.7))}
    sizes = {"Low frequency": np.full(24, 3), "Mixed frequency": np.full(24, 2)}
    exhibits = [
        *(as_table(*each) for each in tables.items()),
        sketch("figure3", {f"{method} demeaning": sizes for method in ("OLS", "GLS")}),
        sketch("figure4", {"": gains}),
        sketch("figure5", {"": {f"{lags} lags": np.full(24, lags) for lags in (3, 4, 6, 8)}}),
        sketch(
            "figure6",
            {f"T = {T}, R² = {r}": power for T, r in product((100, 500), (0.2, 0.5, 0.8))},
        ),
        pvalues("pretests", {"": 0.01, "lags=inferred": 0.01}),
    ]
    return {exhibit.name: exhibit for exhibit in exhibits}


def one_loses(exhibits):
    gains = {f"c = −{c}": [-6, *[20 - c] * 23] for c in (5, 10, 15)}
    return {"figure4": sketch("figure4", {"": gains})}


MIXED = ("mcadf", "mcadf_gls")
# The verdict on her numbers, and then changes, each with the verdict that it leads to.
CASES = {
    "power": (
        "holds",
        (cells("table4", 5, test=MIXED), "depends"),
        (cells("textbook", -1, stat="gain"), "fails"),
    ),
    "near_unit_root": ("holds", (cells("table4", 5, c="-5", test=MIXED), "fails")),
    "sample_size": ("holds", (one_loses, "depends"), (curves("figure4", 18, "15"), "fails")),
    "fixed_lags": ("holds", (curves("figure5", -1, "8 lags"), "fails")),
    "frequency_ratios": ("holds", (curves("figure6", 25, "M-CADF", "500, R² = 0.2"), "fails")),
    "size": (
        "holds",
        (cells("table2", 20, test="mcadf_gls"), "fails"),
    ),
    "undersized": (
        "holds",
        (cells("textbook", 0, test=MIXED, stat=(None,)), "depends"),
        (cells("table2", 0, test=MIXED), "fails"),
    ),
    "mild_moving_average": (
        "holds",
        (cells("textbook", 3, dgp="21", test=MIXED), "depends"),
        (cells("table2", 3, test=MIXED), "fails"),
    ),
    "moving_average_in_larger_sample": ("holds", (curves("figure3", 4, "Mixed"), "depends")),
    "moving_average": (
        "holds",
        (cells("textbook", 21.4, dgp="24", test=MIXED), "depends"),
        (cells("table2", 15, dgp="22", test=MIXED), "fails"),
    ),
    "pretests": (
        "holds",
        (cells("pretests", 0.06), "depends"),
        (cells("pretests", 0.11, lags="inferred"), "depends"),
        (cells("pretests", 0.11), "fails"),
    ),
    "unemployment": (
        "holds",
        (cells("table6", 0.06, lags="maic", test="cadf", trend="c"), "depends"),
        (cells("table6", 0.04, test="adf_gls", trend="ct"), "fails"),
    ),
    "before_recession": (
        "holds",
        (cells("table7", 0.04, lags="maic", test="cadf", trend="c"), "depends"),
        (cells("table7", 0.06, test="mcadf", trend="ct"), "fails"),
    ),
    "persistence": ("holds", (cells("table6", -0.2, stat="delta", test="mcadf"), "fails")),
    "correlation": (
        "holds",
        (cells("table7", 0.2, stat="r2", lags="maic", test="mcadf"), "depends"),
        (cells("table6", 0.2, stat="r2", test="mcadf_gls"), "fails"),
    ),
}


@pytest.mark.parametrize("claim", PAPER.claims, ids=lambda claim: claim.name)
def test_a_check_passes_her_numbers_and_fails_contrary_ones(claim):
    (expected, *changes), exhibits = CASES[claim.name], dict(as_printed())
    assert judge(claim, exhibits.values()).verdict == expected
    for change, expected in changes:
        exhibits |= change(exhibits)
        assert judge(claim, exhibits.values()).verdict == expected
        assert_noise_decides_nothing(claim, exhibits, "table[1-5]|figure|textbook")
    assert expected == "fails" or claim.name == "moving_average_in_larger_sample"


def test_a_reversal_under_the_textbook_rule_is_not_hidden_by_noise_under_ours():
    (claim,) = (each for each in PAPER.claims if each.name == "moving_average")
    exhibits = dict(as_printed())
    exhibits |= cells("textbook", 21.4, dgp="24", test=MIXED)(exhibits)
    exhibits["table2"] = with_errors(exhibits["table2"], 5.0)
    assert judge(claim, exhibits.values()).standing == "depends:unstated_choice"


def test_the_robustness_table_quotes_her_stars():
    for decision in PAPER.robustness.decisions:
        rejects = Computed(as_printed()).pvalue(decision.exhibit, **decision.where) < decision.level
        assert rejects == decision.paper_rejects, decision.key


def test_the_prose_counts_rejections_with_and_without_the_pandemic_apart():
    tests = {"test=adf": 0.5, "test=adf_gls": 0.5, "test=cadf": 0.01, "test=mcadf": 0.01}
    without = {f"pandemic=excluded;{key}": 0.5 for key in tests}
    text = account._pandemic(Computed({"table6_extended": pvalues("", tests | without)}))
    assert "rule, both tests with jobless claims reject, and none of the 2 others" in text
    assert "excluded, none of the 2 tests with jobless claims reject" in text
