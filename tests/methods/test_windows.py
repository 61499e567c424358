"""A window's result is that of the same test on the data cut by hand."""

import json

import numpy as np
import pandas as pd
import pytest
from arch.unitroot import ADF
from scipy.signal import lfilter

import reroot
from reroot import RerootError, RerootWarning
from reroot.methods.finishing import unchecked
from reroot.methods.registry import TESTS

QUARTERS = pd.period_range("1990Q1", periods=120, freq="Q")
MONTHS = pd.period_range("1990-01", periods=360, freq="M")


@pytest.fixture
def walk(rng):
    return pd.Series(rng.standard_normal(120).cumsum(), QUARTERS, name="walk")


@pytest.mark.parametrize("expanding", [False, True])
def test_each_window_has_the_statistic_of_arch(walk, expanding):
    table = reroot.windows("adf", walk, length=50, step=7, expanding=expanding, lags=2).to_frame()
    stops = range(50, 121, 7)
    starts = [0 if expanding else stop - 50 for stop in stops]
    expected = [ADF(walk[a:b], lags=2).stat for a, b in zip(starts, stops, strict=True)]
    assert list(table.columns[:4]) == ["start", "end", "stat", "pvalue"]
    assert list(table.start) == list(QUARTERS[starts])
    assert list(table.end) == list(QUARTERS[49::7])
    assert list(table.stat) == pytest.approx(expected)


@pytest.mark.parametrize("dated", [True, False])
@pytest.mark.parametrize("name", TESTS)
def test_every_test_sees_only_its_window(name, dated, walk, rng):
    ratio = 3 if name == "mcadf" else 1
    x = pd.Series(rng.standard_normal(120 * ratio), MONTHS if ratio == 3 else QUARTERS)
    data = [walk, x] if "cadf" in name else [walk]
    data = data if dated else [each.to_numpy() for each in data]
    table = reroot.windows(TESTS[name], *data, length=70, step=25).to_frame()
    for row, first in zip(table.itertuples(), (0, 25, 50), strict=True):
        cut = [
            each[first * k : (first + 70) * k] for each, k in zip(data, (1, ratio), strict=False)
        ]
        by_hand = TESTS[name](*cut)
        assert (row.stat, row.pvalue) == pytest.approx((by_hand.stat, by_hand.pvalue))
        assert row.start == (QUARTERS[first] if dated else first)


def test_the_order_of_the_rows_and_the_form_of_the_dates_do_not_matter(walk):
    expected = reroot.windows("adf", walk, length=100).to_frame().stat
    for other in (walk[::-1], walk.to_timestamp(), walk.rename(str), walk.to_frame(), list(walk)):
        assert reroot.windows("adf", other, length=100).to_frame().stat.equals(expected)


def test_windows_lie_in_the_sample_that_y_and_x_share(walk, rng):
    x = pd.Series(rng.standard_normal(120), QUARTERS)["1995":"2014"]
    table = reroot.windows("cadf", walk, x, length=60, lags=0, x_lags=0).to_frame()
    assert (str(table.start[0]), str(table.end.iloc[-1])) == ("1995Q1", "2014Q4")
    assert set(table.nobs) == {59}


@pytest.mark.parametrize("exclude", [("2010Q1", "2010Q4"), (80, 83)])
def test_no_window_ends_in_an_excluded_episode(walk, exclude):
    y = walk.to_numpy() if exclude == (80, 83) else walk
    found = reroot.windows("adf", y, length=78, expanding=True, exclude=exclude)
    ends = [77, 78, 79, *range(84, 120)]
    assert list(found.to_frame().end) == (ends if exclude == (80, 83) else list(QUARTERS[ends]))
    assert found.to_frame().stat[3] == pytest.approx(reroot.adf(y[:85], exclude=exclude).stat)


def test_a_window_that_cannot_be_tested_is_empty_and_named(walk):
    pegged = walk.mask(walk.index >= "2010Q1", walk["2009Q4"])
    with pytest.warns(RerootWarning) as caught:
        found = reroot.windows("adf", pegged, length=40, step=40, lags=0)
    assert "1 of 3 windows could not be tested. The first is 2010Q1 to" in str(caught[0].message)
    assert list(found.to_frame().pvalue.isna()) == [False, False, True]
    assert json.loads(json.dumps(found.to_dict(), allow_nan=False))["windows"][2]["stat"] is None


def test_the_doubts_of_the_whole_sample_and_of_short_windows_are_raised(rng):
    shocks = rng.standard_normal(301)
    cancelling = (shocks[1:] - 0.8 * shocks[:-1]).cumsum()
    warnings = reroot.windows("adf", cancelling, length=15, step=50, lags=0).warnings
    assert {(w.doubt, w.partition(":")[0]) for w in warnings} >= {
        ("approximation", "In the first window"),
        ("moving_average", "On the whole sample"),
    }


def test_the_summary_counts_the_windows_that_reject_at_five_per_cent(rng):
    """The critical values are those of arch, for a sample of this size."""
    y = lfilter([1], [1, -0.75], rng.standard_normal(800))
    theirs = [ADF(part, lags=0) for part in y.reshape(-1, 40)]
    at_5, at_10 = (sum(t.stat < t.critical_values[at] for t in theirs) for at in ("5%", "10%"))
    assert at_5 < at_10
    assert f"In {at_5} windows" in repr(
        unchecked(reroot.windows, "adf", y, length=40, step=40, lags=0)
    )


def test_the_summary_and_the_plot_say_when_and_warn_of_many_looks(rng):
    shocks = rng.standard_normal(120)
    y = pd.Series(np.append(shocks[:80], 30 * shocks[80:].cumsum()), QUARTERS)
    found = reroot.windows("adf", y, length=40, step=40, lags=0)
    assert "In 2 windows, which end in 1999Q4 to 2009Q4" in repr(found)
    assert "not corrected for looking many times" in repr(found)
    figure = found.plot()
    (line,) = figure.axes[0].lines
    assert list(line.get_ydata()) == list(found.to_frame().pvalue.clip(lower=0.001))
    assert pd.Timestamp(line.get_xdata()[-1]).year == 2019
    assert "not corrected" in figure.get_supxlabel()


@pytest.mark.parametrize(
    ("test", "options", "message"),
    [
        ("adf", {"length": 121}, "length=121 does not fit a sample of 120 values"),
        ("adf", {"length": 0.5}, "length=0.5 is not a count"),
        ("adf", {"length": 50, "step": 0}, "step=0"),
        ("adf", {"length": 50, "expanding": "no"}, "True or False"),
        ("adf", {"length": 50, "lag": 2}, "adf has no option lag"),
        ("adf", {"length": 12, "lags": 10}, "No window can be tested: 1990Q1 to 1992Q4"),
        ("cadf", {"length": 50}, "cadf needs a covariate"),
        (reroot.half_life, {"length": 50}, "half_life is none"),
    ],
)
def test_refusals(walk, test, options, message):
    with pytest.raises(RerootError, match=message):
        reroot.windows(test, walk, **options)


def test_the_command_gives_the_same_windows(walk, cli, tmp_path):
    walk.to_csv(file := tmp_path / "walk.csv", index_label="date")
    table, picture = tmp_path / "windows.csv", tmp_path / "windows.png"
    flags = ["--length", 60, "--step", 30, "--expanding", "--trend", "ct"]
    done = cli("windows", "pp", file, *flags, "--output", table, "--plot", picture)
    assert "not corrected for looking many times" in done.out
    expected = [reroot.pp(walk[:stop], trend="ct").pvalue for stop in (60, 90, 120)]
    assert list(pd.read_csv(table).pvalue) == pytest.approx(expected)
    assert picture.read_bytes().startswith(b"\x89PNG")
    assert "--length 100" in cli("windows", "pp", file).err
