import numpy as np
import pandas as pd
import pytest
from arch.unitroot import DFGLS
from statsmodels.api import OLS
from statsmodels.tsa.stattools import adfuller

import reroot
from reroot.data.store.vintages import bundled


@pytest.fixture
def walk(rng):
    shocks = rng.standard_normal(151)
    return (shocks[1:] + 0.6 * shocks[:-1]).cumsum()


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("lags", [0, 3, "aic", "bic"])
def test_adf_agrees_with_statsmodels(walk, trend, lags):
    chosen = isinstance(lags, str)
    theirs = adfuller(walk, 10 if chosen else lags, trend, lags if chosen else None)
    ours = reroot.adf(walk, trend=trend, lags=lags, max_lags=10)
    assert (ours.stat, ours.lags, ours.nobs) == pytest.approx((theirs[0], theirs[2], theirs[3]))


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("lags", [2, "aic"])
def test_df_gls_agrees_with_arch(walk, trend, lags):
    theirs = DFGLS(walk, lags=None if lags == "aic" else lags, trend=trend, max_lags=10)
    ours = reroot.adf(walk, trend=trend, lags=lags, gls=True, max_lags=10)
    assert (ours.stat, ours.lags) == pytest.approx((theirs.stat, theirs.lags))


def test_cadf_agrees_with_r():
    # CADFtest 0.3-3 with the Parzen kernel and no prewhitening. Its p-value has its own table.
    data = bundled().read("nelson_plosser")
    result = reroot.cadf(
        data.gnp, np.exp(data.unemployment).diff(), trend="ct", lags=3, asymptotic=True
    )
    assert (result.stat, result.rho2) == pytest.approx((-3.412974, 0.063515), abs=1e-6)
    assert result.pvalue == pytest.approx(0.001729, rel=0.15)
    assert (str(result.start), str(result.end), result.nobs) == ("1909", "1988", 76)


def test_cadf_with_leads_lags_and_two_covariates_is_the_written_out_regression(walk, rng):
    y, x = pd.Series(walk), pd.DataFrame(rng.standard_normal((150, 2)), columns=["a", "b"])
    terms = [pd.Series(1.0, y.index), pd.Series(y.index + 1.0), y.shift(), y.diff().shift()]
    terms += [x.shift(lag) for lag in (-1, 0, 1, 2, 3)]
    theirs = OLS(y.diff(), pd.concat(terms, axis=1, ignore_index=True), missing="drop").fit()
    ours = reroot.cadf(y, x, trend="ct", lags=1, x_lags=3, x_leads=1)
    assert ours.stat == pytest.approx(theirs.tvalues[2])
    np.testing.assert_allclose(
        ours.regression[["coefficient", "se"]].T, [theirs.params, theirs.bse]
    )
    pd.testing.assert_series_equal(ours.residuals, theirs.resid, check_names=False)


def test_dated_series_are_aligned_by_date_in_any_order(walk, rng):
    y = pd.Series(walk, pd.date_range("1980-01-01", periods=150, freq="QS"))
    x = pd.Series(rng.standard_normal(200), pd.period_range("1985Q1", periods=200, freq="Q"))
    result = reroot.cadf(y[::-1], x)
    assert result.stat == pytest.approx(reroot.cadf(walk[20:], x.to_numpy()[:130]).stat)
    assert (result.start, result.to_dict()["start"]) == (pd.Timestamp("1985-01-01"), "1985Q1")


@pytest.fixture
def monthly_and_weekly(walk, rng):
    weeks = pd.date_range("1979-06-02", "1993-06-01", freq="W-SAT")
    months = pd.period_range("1980-01", periods=150, freq="M")
    return pd.Series(walk, months), pd.Series(rng.standard_normal(len(weeks)), weeks)


@pytest.mark.parametrize("weights", ["almon", "unrestricted"])
def test_mcadf_uses_the_last_weeks_up_to_each_months_end(monthly_and_weekly, weights):
    y, x = monthly_and_weekly
    lagged = np.array([x[: month.end_time].to_numpy()[:-9:-1] for month in y.index[2:]])
    block = lagged @ np.vander(np.arange(8), 3) if weights == "almon" else lagged
    terms = np.column_stack([y.shift()[2:], y.diff().shift()[2:], np.ones(148), block])
    result = reroot.mcadf(y, x, lags=1, x_lags=1, weights=weights)
    assert result.frequency_ratio == 4
    assert result.stat == pytest.approx(OLS(y.diff().to_numpy()[2:], terms).fit().tvalues[0])


def test_mcadf_ignores_later_values_and_drops_an_unfinished_period(monthly_and_weekly):
    y, x = monthly_and_weekly
    assert reroot.mcadf(y, x.mask(x.index > "1992-06-30", 99), gls=True) == reroot.mcadf(
        y, x, gls=True
    )
    assert str(reroot.mcadf(y, x[:"1992-06-20"]).end) == "1992-05"


def test_mcadf_reads_the_ratio_from_dates_or_lengths(walk, rng):
    x = rng.standard_normal(450)
    quarterly = pd.Series(walk, pd.period_range("1980Q1", periods=150, freq="Q"))
    monthly = pd.Series(x, pd.date_range("1980-01-01", periods=450, freq="MS"))
    assert reroot.mcadf(quarterly, monthly).stat == pytest.approx(reroot.mcadf(walk, x).stat)
    days = pd.bdate_range("1980-01-02", "1992-06-30")
    by_month = pd.Series(walk, monthly.index[:150])
    assert (
        reroot.mcadf(by_month, pd.Series(rng.standard_normal(len(days)), days)).frequency_ratio
        == 22
    )


def test_a_break_is_reported_as_its_first_date_and_a_known_one_has_another_law(rng):
    time = np.arange(120)
    values = 0.3 * rng.standard_normal(120) + 2.0 * np.maximum(time - 69, 0)
    y = pd.Series(values, pd.period_range("1960Q1", periods=120, freq="Q"))
    estimated = reroot.cadf_break(y, model="B", lags=0)
    known = reroot.cadf_break(y, model="B", lags=0, break_date="1977Q3")
    assert estimated.break_date == known.break_date == y.index[70]
    assert (
        estimated.stat
        == known.stat
        == reroot.cadf_break(values, model="B", lags=0, break_date=70).stat
    )
    assert estimated.critical_values["5%"] < known.critical_values["5%"] - 0.1


@pytest.mark.parametrize(("code", "ratio"), [("YE-JUN", 12), ("QE-JAN", 3)])
def test_mcadf_never_reads_beyond_a_fiscal_date(code, ratio, walk, rng):
    y = pd.Series(walk, pd.date_range("1850-01-01", periods=150, freq=code))
    x = pd.Series(
        rng.standard_normal(150 * ratio),
        pd.date_range(end=y.index[-1], periods=150 * ratio, freq="ME"),
    )
    assert reroot.mcadf(y, x, lags=1).stat == pytest.approx(
        reroot.mcadf(walk, x.to_numpy(), lags=1).stat
    )


def test_default_limits_leave_room_for_unrestricted_weights(rng):
    for x in rng.standard_normal((30, 480)):
        result = reroot.mcadf(
            (x + rng.standard_normal(480)).cumsum()[11::12], x, weights="unrestricted"
        )
        assert result.nobs >= 2 * len(result.regression)


def test_undated_series_are_matched_by_label_or_refused(walk, rng):
    y, level = pd.Series(walk), pd.Series(rng.standard_normal(150).cumsum())
    assert reroot.cadf(y, level.diff().dropna()).stat == reroot.cadf(walk[1:], np.diff(level)).stat
    with pytest.raises(reroot.RerootError, match="different row labels"):
        reroot.cadf(y[1:], level[:-1])


def test_z_is_refused_where_its_sign_would_flip(rng):
    wave = np.sin(np.arange(100) / 3) + 0.3 * rng.standard_normal(100)
    assert reroot.adf(wave, lags=8).regression.coefficient.iloc[2:].sum() > 1
    with pytest.raises(reroot.RerootError, match="statistic='t'"):
        reroot.adf(wave, lags=8, statistic="z")


@pytest.mark.parametrize(
    ("length", "lags", "first_new", "method", "options"),
    [
        (50, 8, None, reroot.adf, {"gls": True, "trend": "ct"}),
        (60, 0, 8, reroot.cadf_break, {"model": "B", "break_date": 8}),
    ],
    ids=["lags", "break"],
)
def test_the_table_is_read_at_the_tests_own_lags_and_break(
    length, lags, first_new, method, options, rng
):
    """The 10% point comes from a simulation of DF-GLS in NumPy, with a standard error of 0.007.

    Without the lags the table's point would move by 0.3, and at the mirrored break by 0.1.
    """
    y, time = rng.standard_normal((30_000, length)).cumsum(1), np.arange(length)
    terms = np.array([time**0, time, *([np.maximum(time - 7, 0)] if first_new else [])])
    quasi = np.eye(length) - (1 - (22.5 if first_new else 13.5) / length) * np.eye(length, k=1)
    level = y - y @ quasi @ np.linalg.pinv(terms @ quasi) @ terms
    changes, rows = np.diff(level, prepend=0), time[lags + 1 :]
    lagged = [changes[:, rows - k] for k in range(1, lags + 1)]
    columns = np.stack([*lagged, level[:, rows - 1], changes[:, rows]], axis=1)
    factor = np.linalg.cholesky(columns @ columns.mT)
    ratios = factor[:, -1, -2] / factor[:, -1, -1] * np.sqrt(len(rows) - lags - 1)

    result = method(y[0], lags=lags, **options)
    assert result.stat == pytest.approx(ratios[0])
    assert result.critical_values["10%"] == pytest.approx(np.quantile(ratios, 0.1), abs=0.04)
