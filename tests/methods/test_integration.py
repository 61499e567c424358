"""Phillips-Perron, and the table of orders of integration."""

import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from arch.unitroot import ADF, PhillipsPerron
from scipy.signal import lfilter
from statsmodels.datasets import macrodata

import reroot
from reroot.methods.arguments.exclusion import Window, merged
from reroot.methods.assumptions.orders import Doubt, gathered, of_dissent
from reroot.methods.finishing import quietly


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


def test_the_order_is_decided_at_the_given_level(rng):
    """By arch's ADF test, the series has a p-value between the two levels."""
    walks = rng.standard_normal((100, 200)).cumsum(1)
    y = next(y for y in walks if 0.1 < ADF(y, lags=0).pvalue < 0.15)
    found = (quietly(reroot.integration_order, y, level=p, bootstrap=0) for p in (0.05, 0.2))
    assert [each.orders["y"] for each in found] == [1, 0]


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


def test_names_that_are_written_alike_are_refused(rng):
    with pytest.raises(reroot.RerootError, match="Two series are named 1"):
        reroot.integration_order({1: rng.standard_normal(50), "1": rng.standard_normal(50)})


def test_one_dissenting_test_is_recorded_and_raises_no_doubt():
    # A large first value ruins GLS detrending (Müller and Elliott 2003), but not the ADF test.
    y = np.append(8, np.random.default_rng(0).standard_normal(99))
    found = reroot.integration_order(y, max_order=1, bootstrap=199)
    assert (found.orders["y"], found.dissent["y"]) == (0, {"DF-GLS": 1})
    assert (found.doubts, found.warnings) == ({"y": ""}, ())
    assert "Doubt" not in str(found)


def test_only_three_tests_that_agree_outvote_the_adf_test():
    assert of_dissent({"DF-GLS": 1, "PP": 1, "KPSS": 1})[0].word == "dissent"
    assert of_dissent({"DF-GLS": 1, "PP": 1, "KPSS": 2}) == of_dissent({"PP": 1, "KPSS": 1}) == []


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
    [
        {"max_order": 0},
        {"level": 0.95},
        {"trend": "n"},
        {"level": 0.005, "bootstrap": 99},
        {"seasonal": "yes"},
        {"exclude": "2020"},
    ],
)
def test_senseless_options_are_refused(options, rng):
    with pytest.raises(reroot.RerootError, match=next(iter(options))):
        reroot.integration_order(rng.standard_normal(50), **options)


def test_a_negative_moving_average_must_convince_maic_too(rng):
    """BIC alone finds a third of these unit roots (Ng and Perron 2001 explain why)."""
    data = pd.DataFrame(lfilter([1, -0.8], [1, -1], rng.standard_normal((100, 40)), axis=0))
    found = quietly(reroot.integration_order, data, bootstrap=99)
    fooled = [name for name in data if found.results[name][0]["ADF"].pvalue <= 0.05]
    raised = [name for name in fooled if found.orders[name] == 1]
    assert len(raised) >= 10
    assert (found.orders == 1).mean() >= 0.55
    for name in raised:
        assert found.doubts[name] == "MA"
        assert quietly(reroot.adf, data[name], bootstrap=99).pvalue > 0.05
    assert "the order is given as 1" in " ".join(found.to_latex().split())


def test_maic_confirms_at_the_given_level(rng):
    """By arch's ADF test, BIC's lags reject, and MAIC's give a p-value between the two levels."""
    walks = lfilter([1, -0.8], [1, -1], rng.standard_normal((100, 200)))
    fooled = (y for y in walks if ADF(y, method="bic").pvalue < 0.01)
    y = next(y for y in fooled if 0.1 < ADF(y, lags=quietly(reroot.adf, y).lags).pvalue < 0.15)
    found = (quietly(reroot.integration_order, y, level=p, bootstrap=0) for p in (0.05, 0.2))
    assert [each.orders["y"] for each in found] == [1, 0]


def test_maic_doubts_the_order_of_us_prices_and_does_not_raise_it():
    """US inflation is close to an IMA(1, 1) with a large negative θ (Stock and Watson 2007)."""
    found = quietly(reroot.integration_order, np.log(macrodata.load().data.cpi), trend="ct")
    assert (found.orders["cpi"], found.doubts["cpi"]) == (1, "lags")
    assert "would be one higher" in found.warnings[0]


@pytest.fixture
def monthly(rng):
    """Five series with a unit root, of which four have a fault, and an explosive one."""
    months = pd.period_range("2010-01", periods=160, freq="M")
    walk, time = rng.standard_normal(160).cumsum(), np.arange(160)
    pandemic = np.where(time >= 123, 60 * 0.7 ** (time - 123.0), 0)
    seasons = 4 * np.sin(np.pi * time / 6) + 3 * (time % 12 == 11)
    columns = {
        "plain": walk,
        "grows": walk + time,
        "unadjusted": walk + seasons,
        "both": walk + seasons + time,
        "jobless": walk + pandemic,
        "bubble": 100 * 1.04**time + walk,
    }
    return pd.DataFrame(columns, months)


def test_each_row_names_its_own_doubt_and_what_to_type(monthly):
    with pytest.warns(reroot.RerootWarning) as raised:
        found = reroot.integration_order(monthly, bootstrap=99)
    words = ["", "trend", "seasons", "seasons", "episode", "explosive"]
    assert list(found.doubts.values()) == list(found.to_frame().doubt) == words
    assert len(raised) == 4  # one for each kind
    printed, for_a_paper = " ".join(str(found).split()), " ".join(found.to_latex().split())
    assert "of unadjusted, both is in doubt (seasons)" in printed
    assert "of unadjusted, both is in doubt (seasons)" in for_a_paper
    for remedy in ("trend='auto'", "seasonal='auto'", "exclude=('2020-04', ", "logarithm"):
        assert remedy in printed
    assert "Give" not in for_a_paper


def test_auto_chooses_for_each_series_and_says_what(monthly):
    data, window = monthly.drop(columns="bubble"), ("2020-04", "2021-03")
    given = {"exclude": window, "bootstrap": 99}
    found = reroot.integration_order(data, trend="auto", seasonal="auto", **given)
    assert set(found.orders) == {1}
    assert not found.warnings
    terms = [row.entries[0].text for row in found.sheet().rows]
    assert terms == ["c", "c, t", "c, s", "c, t, s", "c"]
    assert "2020-04 to 2021-03 is bridged" in " ".join(found.to_latex().split())
    for name, chosen in found.chosen.items():
        alone = reroot.pp(data[name], **chosen, **given)
        assert found.results[name][0]["PP"].pvalue == alone.pvalue
    stats = found.to_frame()["ΔADF stat"]
    assert stats["jobless"] == pytest.approx(stats["plain"], abs=0.5)


def test_a_seasonal_pattern_changes_no_statistic_even_across_a_bridge(monthly):
    given = {"seasonal": True, "exclude": "2020-04..2021-03", "max_order": 3, "bootstrap": 0}
    found = quietly(reroot.integration_order, monthly[["plain", "unadjusted"]], **given)
    plain, unadjusted = found.to_frame().filter(like="stat").to_numpy()
    assert unadjusted == pytest.approx(plain)


@pytest.mark.parametrize(
    ("index", "exclude"),
    [
        (pd.RangeIndex(100), "[(30, 30), (70, 74)]"),
        (
            pd.period_range("2000Q1", periods=100, freq="Q"),
            "[('2007Q3', '2007Q3'), ('2017Q3', '2018Q3')]",
        ),
    ],
)
def test_one_exclude_is_suggested_for_the_episodes_of_all_series(index, exclude, rng):
    values = rng.standard_normal((100, 3)).cumsum(0)
    values[30, 0] += 60
    values[70:73, 1] += 60
    values[71:75, 2] += 60
    (warning,) = quietly(
        reroot.integration_order, pd.DataFrame(values, index), bootstrap=99
    ).warnings
    assert warning.remedy == f"Give exclude={exclude}, and report both results."


def test_an_episode_within_another_does_not_shorten_the_suggested_exclude():
    assert merged([Window(72, 72), Window(70, 74), Window(30, 31)]) == [(30, 31), (70, 74)]


def test_series_that_need_different_remedies_each_get_their_own():
    doubts = {
        name: [Doubt("seasons", "why", remedy)] for name, remedy in zip("abc", "XYY", strict=True)
    }
    assert gathered(doubts)[0].remedy == "For b, c: Y For a: X"


def test_a_trend_that_seasons_and_a_bridge_would_hide_is_chosen_and_not_asked_for(rng):
    months, time = pd.period_range("2000-01", periods=300, freq="M"), np.arange(300)[:, None]
    walks = (0.15 + rng.standard_normal((300, 12))).cumsum(0) + 15 * (time % 12 == 11)
    given = {"trend": "auto", "seasonal": "auto", "exclude": "2020-03..2022-09", "bootstrap": 0}
    found = quietly(reroot.integration_order, pd.DataFrame(walks, months), **given)
    assert "trend" not in found.doubts.values()
    assert sum(each["trend"] == "ct" for each in found.chosen.values()) >= 6


@pytest.mark.parametrize(
    ("flags", "seasonal"),
    [([], False), (["--seasonal"], True), (["--seasonal", "auto"], "auto")],
)
def test_the_flag_for_seasons_stands_alone_or_takes_auto(flags, seasonal, monthly, cli, tmp_path):
    monthly[["plain"]].to_csv(path := tmp_path / "data.csv", index_label="date")
    for words in ([*flags, path], [path, *flags], [path, *flags, "--trend", "auto"]):
        printed = json.loads(cli("order", "--json", "--bootstrap", "0", *words).out)
        assert printed["seasonal"] == seasonal
        assert printed["chosen"]["plain"]["seasonal"] == (seasonal is True)
