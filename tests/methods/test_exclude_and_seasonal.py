"""`exclude` and `seasonal`, against series that are bridged, cut or adjusted by hand."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter
from statsmodels.tsa.stattools import adfuller

import reroot
from reroot import RerootError
from reroot.kernels.procedure import Procedure
from reroot.methods.finishing import quietly, unchecked
from reroot.methods.registry import TESTS, check_call

MONTHS = pd.period_range("2010-01", periods=180, freq="M")
WINDOW = ("2020-03", "2022-02")
INSIDE = (WINDOW[0] <= MONTHS) & (WINDOW[1] >= MONTHS)  # positions 122 to 145
SHOCKS = pd.DataFrame(np.random.default_rng(0).standard_normal((180, 2)), MONTHS, ["u", "x"])
Y, X = (SHOCKS.u + SHOCKS.x).cumsum().rename("y"), SHOCKS.x
PATTERN = np.tile([3.0, -1, 0, 2, -4, 1, 0, 5, -2, 0, 1, 9], 15)
WITH_SEASONAL = [name for name in TESTS if "seasonal" in TESTS[name].__annotations__]


def run(name, y, x, **options):
    if name == "mcadf":
        y = y[2::3].set_axis(MONTHS[2::3].asfreq("Q"))
    return unchecked(TESTS[name], *[y, x][: 1 + name.endswith(("cadf", "_break"))], **options)


def bridged(series):
    return series.mask(INSIDE).interpolate()


def on_trend(x, inside):
    time = np.arange(len(x))
    return x.mask(inside, np.polyval(np.polyfit(time[~inside], x[~inside], 1), time))


@pytest.mark.parametrize("name", TESTS)
def test_the_values_in_a_window_do_not_count_in_y_or_x(name):
    wild = 50 * np.sin(np.arange(180)) * INSIDE
    before = run(name, Y, X, exclude=WINDOW)
    assert run(name, Y + wild, X - wild, exclude=WINDOW).stat == pytest.approx(before.stat)
    assert before.stat != pytest.approx(run(name, Y, X).stat)
    assert before.exclusion in str(before)
    assert before.to_dict()["exclusion"] == before.exclusion


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_a_window_is_bridged_by_interpolation_in_y_and_by_the_trend_in_x():
    result = unchecked(reroot.adf, Y, lags=2, exclude=WINDOW)
    assert result.stat == pytest.approx(adfuller(bridged(Y), 2, autolag=None)[0])
    assert (result.excluded, result.interpolated) == ((WINDOW,), 0)
    assert result.exclusion == "2020-03 to 2022-02 is bridged by a straight line."
    by_hand = unchecked(reroot.cadf, bridged(Y), on_trend(X, INSIDE))
    assert unchecked(reroot.cadf, Y, X, exclude=WINDOW).stat == pytest.approx(by_hand.stat)


def test_positions_of_y_cover_all_values_of_a_faster_covariate():
    y, x = pd.Series(Y.to_numpy()[2::3]), pd.Series(X.to_numpy())
    by_hand = unchecked(
        reroot.mcadf,
        y.mask(y.index.isin(range(40, 45))).interpolate().to_numpy(),
        on_trend(x, x.index.isin(range(120, 135))).to_numpy(),
    )
    result = unchecked(reroot.mcadf, y.to_numpy(), x.to_numpy(), exclude=(40, 44))
    assert result.stat == pytest.approx(by_hand.stat)


def test_a_bridge_is_not_taken_for_a_change_in_the_variance():
    assert quietly(reroot.adf, Y, lags=0, exclude=("2019", "2024-06")).warnings == ()


@pytest.mark.parametrize("kind", ["stock", "flow"])
def test_lbi_treats_a_window_as_a_gap(kind):
    result = unchecked(reroot.lbi, X, kind=kind, trend="ct", exclude=WINDOW)
    with_gap = unchecked(reroot.lbi, X.mask(INSIDE), kind=kind, trend="ct")
    assert (result.stat, result.pvalue) == pytest.approx((with_gap.stat, with_gap.pvalue))
    assert result.exclusion == "2020-03 to 2022-02 is left out."


def test_garch_lr_drops_the_rows_that_touch_a_window():
    result = unchecked(reroot.garch_lr, Y, lags=1, exclude=WINDOW, bootstrap=99)
    assert result.nobs == len(result.residuals) == 178 - 24 - 2
    assert result.residuals["2020-02":].index[:2].astype(str).tolist() == ["2020-02", "2022-05"]
    assert result.exclusion == "2020-03 to 2022-02 is left out."


@pytest.mark.parametrize(
    ("y", "exclude"),
    [
        (Y, "2020-03..2022-02"),
        (Y, [("2020-03", "2020-12"), "2021..2022-02"]),
        (Y, (pd.Timestamp("2020-03-15"), pd.Period("2022-02"))),
        (Y.to_timestamp(), WINDOW),
        (Y.to_timestamp(how="end")[::-1], list(WINDOW)),
        (Y.mask(MONTHS == "2020-04"), WINDOW),
        (Y.drop(MONTHS[INSIDE]), WINDOW),
        (Y.to_numpy(), (122, 145)),
        (Y.to_list(), "122..145"),
    ],
)
def test_a_window_may_be_written_in_any_form(y, exclude):
    by_hand = unchecked(reroot.adf, bridged(Y))
    assert unchecked(reroot.adf, y, exclude=exclude).stat == pytest.approx(by_hand.stat)


def test_a_window_at_an_end_is_cut_off_and_one_outside_is_reported():
    result = unchecked(reroot.adf, Y, exclude=[("2024", "2030"), ("1990", "1991")])
    assert result.stat == unchecked(reroot.adf, Y[:"2023"]).stat
    expected = "2024-01 to 2024-12 is left out; 1990 to 1991 is outside the sample."
    assert result.exclusion == expected
    assert "outside the sample" in str(unchecked(reroot.adf, Y, exclude=(1990, 1991)))


@pytest.mark.parametrize(
    ("y", "exclude", "cause"),
    [
        (Y, "2020-03", "not a window"),
        (Y, ("2020", "2021", "2022"), "not a window"),
        (Y, WINDOW[::-1], "ends before it begins"),
        (Y, ("2020-03", "soon"), "soon"),
        (Y, ("2010", "2024-06"), "leaves 6 values"),
        (Y, (122, 145), "122"),
        (Y.to_numpy(), WINDOW, "the series has none"),
        (Y.to_numpy(), (-5, -1), "cannot begin or end at -5"),
    ],
)
def test_a_window_that_cannot_be_used_is_refused(y, exclude, cause):
    with pytest.raises(RerootError, match=cause):
        reroot.adf(y, exclude=exclude)


def test_a_window_is_checked_before_there_are_data():
    with pytest.raises(RerootError, match="ends before it begins"):
        check_call("adf", {"exclude": "2022..2020"}, False)


def test_the_flag_can_be_repeated(cli, tmp_path):
    Y.to_csv(tmp_path / "y.csv", index_label="date")
    flags = "--exclude", "2012-01..2012-03", "--exclude", "2020-03..2022-02"
    shown = " ".join(cli("test", "adf", tmp_path / "y.csv", *flags).out.split())
    assert "2012-01 to 2012-03 and 2020-03 to 2022-02 are bridged" in shown
    assert cli("test", "adf", tmp_path / "y.csv", "--exclude", "2012", "--exclude", "2020").status


@pytest.mark.parametrize("name", WITH_SEASONAL)
@settings(max_examples=3)
@given(size=st.floats(-100, 100), exclude=st.sampled_from([None, WINDOW]))
def test_a_seasonal_pattern_in_y_or_x_changes_nothing(name, size, exclude):
    options = {"seasonal": True, "exclude": exclude}
    moved = run(name, Y + size * PATTERN, X - size * PATTERN[::-1], **options)
    assert moved.stat == pytest.approx(run(name, Y, X, **options).stat, rel=1e-6)
    assert "seasonal" in moved.deterministic


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_the_seasons_are_the_seasonal_means_of_the_changes():
    means = Y.diff().groupby(MONTHS.month).mean()
    by_hand = Y - (means - means.mean()).cumsum()[MONTHS.month].to_numpy()
    result = unchecked(reroot.adf, Y, lags=1, seasonal=True)
    assert result.stat == pytest.approx(adfuller(by_hand, 1, autolag=None)[0])


def test_the_bootstrap_adjusts_each_draw(monkeypatch):
    seen, original = [], Procedure.run
    monkeypatch.setattr(Procedure, "run", lambda *args: seen.append(args[1]) or original(*args))
    unchecked(reroot.adf, Y, lags=0, seasonal=True, bootstrap=99)
    means = pd.DataFrame(np.diff(seen[-1]).T).groupby(MONTHS.month[1:]).mean()
    assert means.shape == (12, 99)
    assert means.std().max() < 1e-9


@pytest.mark.parametrize(
    ("y", "cause"),
    [
        (Y.to_numpy(), "needs monthly or quarterly dates"),
        (Y[:30], "needs 3 years"),
        (pd.Series(PATTERN, MONTHS), "constant|exactly|deterministic"),
    ],
)
def test_seasons_that_cannot_be_removed_are_refused(y, cause):
    with pytest.raises(RerootError, match=cause):
        reroot.adf(y, seasonal=True)


@pytest.mark.parametrize(("noise", "warns"), [(0.3, True), (1.0, False)], ids=["R² 0.9", "R² 0.5"])
def test_a_rejection_beside_a_bridge_is_doubted_if_the_covariate_is_strong(noise, warns):
    y = pd.Series(lfilter([1], [1, -0.8], X + noise * SHOCKS.u), MONTHS)
    result = quietly(reroot.cadf, y, X, lags=0, exclude=WINDOW)
    assert result.pvalue < 0.01
    assert ("bridge" in [warning.doubt for warning in result.warnings]) == warns


@pytest.mark.parametrize(
    "command",
    [
        "test adf --diff --column y",
        "test kpss --diff --column y",
        "test cadf --column y --x-column x --x-diff",
        "windows adf --diff --column y --length 120 --step 3",
        "half-life --diff --column y --bootstrap 99",
        "order --diff --bootstrap 0",
    ],
)
def test_no_difference_uses_an_excluded_value(command, cli, tmp_path):
    words, said = command.split(), []
    words.insert(next(n for n, word in enumerate(words) if "--" in word), tmp_path / "f.csv")
    for shift in (0, 64):
        data = pd.DataFrame({"y": Y, "x": X.cumsum()}).add(shift * INSIDE, axis=0)
        data.round(6).to_csv(tmp_path / "f.csv", index_label="date")
        said.append(cli(*words, "--exclude", "..".join(WINDOW), "--json"))
    assert said[0].status == 0
    assert said[0].out == said[1].out


def test_advice_on_a_second_episode_repeats_the_first_window_as_it_was_typed(cli, tmp_path):
    """In differences a window gains the period after it, which must not happen twice."""
    wild = Y + 200 * (MONTHS == "2013-06") + 200 * (MONTHS == "2020-04")
    wild.to_csv(tmp_path / "f.csv", index_label="date")
    said = cli("test", "adf", tmp_path / "f.csv", "--diff", "--exclude", "2013-06..2013-06").out
    assert "2013-06 to 2013-07 is bridged" in said
    assert "Give --exclude 2013-06..2013-06 --exclude 2020-04.." in " ".join(said.split())
