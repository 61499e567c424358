"""A few printed cells of each paper, at counts that catch an error of 5 points.

Each must lie within 2.5 points of the printed value, with a standard error of at most 1. The
experiments are cut down to the settings of these cells.
"""

import pytest

from reroot.kernels.limits import Functionals
from reroot.papers.boswijk_klaassen import designs as boswijk_klaassen
from reroot.papers.busetti_taylor import designs as busetti_taylor
from reroot.papers.fossati import designs as fossati
from reroot.papers.hansen import designs as hansen
from reroot.simulation.summaries import adjusted_power, proportion


@pytest.fixture
def run(monkeypatch):
    def draw(designs, name, count, **settings):
        for constant, value in settings.items():
            monkeypatch.setattr(designs, constant, value)
        (experiment,) = (each for each in designs.EXPERIMENTS if each.name == name)
        return experiment.run(seed=1, count=count)

    return draw


def assert_near(share, printed):
    assert share.percent().se <= 1
    assert share.percent().value == pytest.approx(printed, abs=2.5)


def test_hansens_tables_4_and_5(run):
    draws = run(hansen, "finite_sample", 25_000, DESIGNS={"12": hansen.DESIGNS["12"]})

    def of(quantity, case, stat):
        return draws[hansen.Regression(quantity, design="12", case=case, stat=stat)]

    for case, stat, size, power in [("DF", "t", 6, 17), ("A", "t", 2, 51), ("D", "z", 5, 72)]:
        assert_near(proportion(of("rejects", case, stat)), size)
        assert_near(adjusted_power(of("null", case, stat), of("alternative", case, stat)), power)


def test_fossatis_local_power_and_critical_values(run):
    draws = run(fossati, "local_power", 10_000, LOCAL_C=("0", "-5"))
    null, alternative = (Functionals(*draws[fossati.Limit("5B", c)]) for c in ("0", "-5"))
    for r2, power in [(0.0, 7), (0.3, 11), (0.5, 19)]:  # section 3.4
        assert_near(adjusted_power(null.t(1 - r2), alternative.t(1 - r2)), power)

    # The 10% values of Tables 1 and 3, for T = 100
    draws = run(fossati, "100", 2_000, R2_GRID=("0.0", "0.5"))
    for case, r2, critical_value in [
        ("3A", "0.5", -1.90),
        ("5C", "0.0", -3.75),
        ("5C", "0.5", -3.18),
    ]:
        assert_near(proportion(draws[fossati.Null(case=case, r2=r2)] < critical_value), 10)


def test_busetti_and_taylors_tables_1a_and_3b(run):
    draws = run(busetti_taylor, "regular", 4_000, FREQUENCIES={"1": 1, "1/12": 12}, REGULAR_C=["5"])
    for delta, power in [("1", 30.3), ("1/12", 82.1)]:  # as section 4.3 quotes them
        assert_near(proportion(draws[busetti_taylor.Regular("c", "5", "stock", delta)]), power)

    draws = run(busetti_taylor, "mixed_power", 4_000, FRACTIONS=["0.50"], MIXED_C=["2.5"])
    quoted = {  # in section 5.1
        "stock": {"lbi": 42.1, "aggregated": 26.8, "split": 21.3},
        "flow": {"lbi": 77.8, "aggregated": 74.5, "split": 65.9},
    }
    for kind, powers in quoted.items():
        for test, power in powers.items():
            cell = busetti_taylor.Mixed(test, "2.5", "c", kind, "0.50", "1/12")
            printed = {"stock": 0.264, "flow": 0.133}[kind]  # the 5% values of Table 2a
            rejects = draws[cell] > printed if test == "lbi" else draws[cell]
            assert_near(proportion(rejects), power)


def test_boswijk_and_klaassens_table_1(run):
    draws = run(boswijk_klaassen, "frequencies", 1_000, LOCAL_C=("0",))
    for test, size, rho in [("qlr_garch", 7.9, 0.851), ("qlr_t", 5.4, 0.842), ("lr", 5.4, 0.798)]:
        assert_near(proportion(draws["pvalue", test, "high", "0"] < 0.05), size)
        assert draws["rho", test, "high", "0"].mean() == pytest.approx(rho, abs=0.01)
