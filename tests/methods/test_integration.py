"""Phillips-Perron, and the table of orders of integration."""

import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from arch.unitroot import PhillipsPerron

import reroot


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("lags", [0, 3, "auto"])
def test_phillips_perron_equals_archs(trend, lags, rng):
    y = np.convolve(rng.standard_normal(400), [1, 0.5], "valid").cumsum()
    ours = reroot.pp(y, trend=trend, lags=lags, asymptotic=True)
    theirs = PhillipsPerron(y, trend=trend, lags=None if lags == "auto" else lags)
    assert (ours.lags, ours.nobs) == (theirs.lags, theirs.nobs)
    assert ours.stat == pytest.approx(theirs.stat, rel=1e-9)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=0.02)


def test_the_bootstrap_of_pp_is_near_the_table_on_a_gaussian_walk(rng):
    y = rng.standard_normal(500).cumsum()
    assert reroot.pp(y, bootstrap=999).pvalue == pytest.approx(reroot.pp(y).pvalue, abs=0.06)


def test_orders_are_found_in_series_that_were_built_with_them(rng):
    noise = pd.DataFrame(rng.standard_normal((100, 30)))
    for order, data in enumerate([noise, noise.cumsum(), noise.cumsum().cumsum()]):
        assert (reroot.integration_order(data, bootstrap=99).orders == order).mean() >= 0.85


@pytest.fixture
def table(rng):
    noise = rng.standard_normal(120)
    columns = {"=noise": noise, "walk & co": noise.cumsum(), "flat": 1.0, "words": "a"}
    data = pd.DataFrame(columns, pd.period_range("1980Q1", periods=120, freq="Q"))
    with pytest.warns(reroot.RerootWarning, match="(flat|words) was not tested"):
        return reroot.integration_order(data, trend="ct", bootstrap=199, seed=2), data


def test_cells_are_those_of_the_single_tests_and_a_bad_column_stops_nothing(table):
    found, data = table
    assert found.orders.to_dict() == {"=noise": 0, "walk & co": 1}
    assert list(found.failures) == ["flat", "words"]
    row, walk = found.to_frame().loc["walk & co"], data["walk & co"]
    lags = reroot.adf(walk, trend="ct", gls=True, lags="bic").lags
    level = reroot.adf(walk, trend="ct", gls=True, lags=lags, bootstrap=199, seed=2)
    assert (row["DF-GLS stat"], row["DF-GLS pvalue"]) == (level.stat, level.pvalue)
    assert row["ΔKPSS stat"] == pytest.approx(reroot.kpss(walk.diff()).stat)


def test_a_mark_shows_where_the_tests_disagree():
    # A large first value ruins GLS detrending (Müller and Elliott 2003), but not the ADF test.
    y = 40 * 0.5 ** np.arange(100) + np.random.default_rng(0).standard_normal(100)
    found = reroot.integration_order(y, max_order=1, bootstrap=0)
    assert (found.orders["y"], found.dissent["y"]["DF-GLS"]) == (0, 1)
    assert "I(0)†" in str(found)


def test_every_format_holds_the_table(table, tmp_path):
    found, _ = table
    for suffix in ("tex", "html", "csv", "xlsx"):
        found.save(tmp_path / f"t.{suffix}")
    statistic = found.results["=noise"][0]["ADF"].stat
    shown = f"−{-statistic:.2f}*** (0)"
    assert shown.replace("***", "<sup>***</sup>") in (tmp_path / "t.html").read_text()
    assert r"walk \& co & " in (tmp_path / "t.tex").read_text()
    name, first = openpyxl.load_workbook(tmp_path / "t.xlsx").active[3][:2]
    assert (name.value, name.data_type, first.value) == ("=noise", "s", shown)
    frame = pd.read_csv(tmp_path / "t.csv", index_col="series")
    assert frame.loc["'=noise", "ADF stat"] == pytest.approx(statistic)
    assert "constant" in frame.loc["flat", "failure"]
    assert json.loads(json.dumps(found.to_dict()))["orders"]["walk & co"] == 1


@pytest.mark.parametrize(
    "options",
    [{"max_order": 0}, {"level": 0.95}, {"trend": "n"}, {"level": 0.005, "bootstrap": 99}],
)
def test_senseless_options_are_refused(options, rng):
    with pytest.raises(reroot.RerootError, match=next(iter(options))):
        reroot.integration_order(rng.standard_normal(50), **options)


def test_an_order_that_rests_on_a_negative_moving_average_is_doubted(rng):
    noise = rng.standard_normal(301)
    data = {"clean": noise[1:].cumsum(), "masked": (noise[1:] - 0.8 * noise[:-1]).cumsum()}
    with pytest.warns(reroot.RerootWarning, match="too low for masked:"):
        found = reroot.integration_order(data, bootstrap=0)
    assert "too low for masked:" in " ".join(str(found).split())
