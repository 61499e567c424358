import numpy as np
import pytest
from scipy import stats
from statsmodels.tsa.adfvalues import mackinnoncrit, mackinnonp

from reroot import cadf
from reroot.distributions import dickey_fuller, gamma, zivot_andrews
from reroot.distributions.bootstrap import BootstrapLaw
from reroot.distributions.dickey_fuller import Dimensions, Family, law
from reroot.distributions.quadratic_forms import exact_law, split_law
from reroot.kernels.covariates import as_covariates
from reroot.kernels.imhof import exceeds_zero
from reroot.kernels.lag_choice import Criterion, Search
from reroot.kernels.procedure import Procedure
from reroot.kernels.stationarity import design, regular_design, split_statistic
from reroot.kernels.unit_root import Model, Orders
from reroot.kernels.zivot_andrews import BreakRegressions, dummies, searched_dates
from reroot.methods.finishing import unchecked
from reroot.simulation.experiments import correlated
from reroot.simulation.null_tables import FAMILIES

LEVELS = (0.01, 0.05, 0.10)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_dickey_fuller_agrees_with_mackinnon_in_statsmodels(trend):
    family = Family(Model(trend, "n"))
    for rows in (25, 100, 500):
        ours = [law(family, sample=Dimensions(rows)).critical_value(level) for level in LEVELS]
        np.testing.assert_allclose(ours, mackinnoncrit(1, trend, rows), atol=0.035)
    for statistic in np.linspace(-4.5, 0, 10):
        assert law(family).pvalue(statistic) == pytest.approx(
            mackinnonp(statistic, trend), abs=0.015
        )


@pytest.mark.parametrize(
    ("name", "statistic", "rho2", "printed", "margin"),
    [
        ("ols_c", "t", 0.5, -2.58, 0.03),  # Hansen, Table 1
        ("ols_ct", "z", 0.3, -14.9, 0.3),  # Hansen, Table 2
        ("gls_3", "t", 0.2, -1.497, 0.03),  # Duarte, Table A.2
        ("gls_5", "t", 0.5, -2.497, 0.03),
        ("gls_4A", "t", 0.4, -2.51, 0.03),  # Fossati, Tables 1-2
        ("gls_4B", "t", 0.1, -2.84, 0.04),
    ],
)
def test_limit_laws_agree_with_the_papers(name, statistic, rho2, printed, margin):
    assert law(FAMILIES[name], statistic, rho2).critical_value(0.05) == pytest.approx(
        printed, abs=margin
    )


def test_critical_values_at_several_correlations_are_those_of_hansens_table_1():
    ours = dickey_fuller.critical_values(FAMILIES["ols_c"], "t", np.array([1, 0.5, 0.1]), 0.05)
    np.testing.assert_allclose(ours, [-2.86, -2.58, -2.12], atol=0.03)
    assert gamma.signed_root_law(0.5**0.5).critical_value(0.05) == pytest.approx(-2.58, abs=0.03)


def test_the_sample_size_matters_as_in_fossatis_table_1():
    assert law(FAMILIES["gls_2A"], sample=Dimensions(99)).critical_value(0.05) == pytest.approx(
        -2.45, abs=0.03
    )


@pytest.mark.parametrize("name", FAMILIES)
def test_pvalues_rise_strictly_far_into_the_tails_and_match_the_critical_values(name):
    for statistic, rho2, sample in [
        ("t", 1, None),
        ("t", 0.1, Dimensions(40, 3, 1, 2)),
        ("z", 0.5, Dimensions(80, 2, 0, 1)),
    ]:
        if statistic in FAMILIES[name].statistics:
            null = law(FAMILIES[name], statistic, rho2, sample)
            grid = np.linspace(-20 if statistic == "t" else -400, 2, 200)
            pvalues = np.array([null.pvalue(value) for value in grid])
            assert 0 < pvalues[0] < 1e-6
            assert (np.diff(pvalues[pvalues < 1 - 1e-9]) > 0).all()
            assert null.pvalue(null.critical_value(0.05)) == pytest.approx(0.05, abs=1e-3)


@pytest.mark.parametrize("name", FAMILIES)
def test_pvalues_rise_strictly_at_the_edge_of_what_was_simulated(name):
    null = law(FAMILIES[name], "t", 0.03, Dimensions(22, 5, 1, 2))
    assert (np.diff([null.pvalue(value) for value in np.linspace(-20, 2, 200)]) > 0).all()


@pytest.fixture(scope="module")
def shocks():
    return np.random.default_rng(2026).standard_normal((2, 20_000, 75))


@pytest.mark.parametrize("name", ["ols_ct", "gls_5", "gls_5C"])
def test_six_leads_at_a_high_r2_keep_the_size(name, shocks):
    family, grid = FAMILIES[name], np.linspace(dickey_fuller.MIN_RHO2, 1, 50)
    x = as_covariates(correlated(shocks, 0.85))
    fit = Procedure(family.model, Orders(leads=6)).run(shocks[0].cumsum(1), x)
    critical = [
        law(family, "t", rho2, Dimensions(68, 0, 0, 7, 6)).critical_value(0.05) for rho2 in grid
    ]
    assert 0.04 <= np.mean(fit.t < np.interp(fit.rho2, grid, critical)) <= 0.065

    if not family.model.break_model:  # a user's call must get the values that kept the size
        given = {"trend": "ct", "gls": family.model.gls, "lags": 0, "x_lags": 0, "x_leads": 6}
        result = unchecked(cadf, shocks[0, 0].cumsum(), x[0].values[0], **given)
        expected = np.interp(result.rho2, grid, critical)
        assert result.critical_values["5%"] == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize(("r2", "lags"), [(None, 0), (None, 4), (0.0, 1), (0.5, 4), (0.8, 0)])
def test_a_true_null_is_rejected_4_to_6_and_a_half_per_cent_of_the_time_at_75(
    name, r2, lags, shocks
):
    family = FAMILIES[name]
    x = [] if r2 is None else as_covariates(correlated(shocks, r2))
    procedure = Procedure(family.model, Orders(lags), break_row=30 if family.known_break else None)
    fit = procedure.run(shocks[0].cumsum(1), x)
    sample, grid = (
        Dimensions(74 - lags, lags, 0, len(x)),
        np.linspace(dickey_fuller.MIN_RHO2, 1, 50),
    )
    critical = [law(family, "t", rho2, sample, 0.4).critical_value(0.05) for rho2 in grid]
    assert 0.04 <= np.mean(fit.t < np.interp(fit.rho2, grid, critical)) <= 0.065


@pytest.mark.parametrize(
    ("top", "bottom", "f"), [(1, 1, 3), (3, 500, 2), (400, 400, 0.7), (5, 20, 1e4), (1, 1e7, 900)]
)
def test_imhof_gives_scipys_f_law_to_its_last_tail(top, bottom, f):
    ours = exceeds_zero(np.array([1 / top, -f / bottom]), np.array([top, bottom], dtype=float))
    assert ours == pytest.approx(stats.f.sf(f, top, bottom), rel=1e-8)


@pytest.mark.parametrize(
    ("null", "printed"),
    [
        (lambda: exact_law(regular_design(2000, "c")).limit(), 0.461),
        (lambda: exact_law(regular_design(2000, "ct")).limit(), 0.149),
        (lambda: split_law(None, "c"), 0.748),
        (lambda: split_law(None, "ct"), 0.247),
    ],
)
def test_cramer_von_mises_points_are_those_that_busetti_and_taylor_quote(null, printed):
    assert null().critical_value(0.05) == pytest.approx(printed, abs=0.0015)


def test_the_misprint_in_table_2b_is_0_085():
    spacing = design(np.repeat([1, 0.25], 400), flow=True, trend="ct")
    assert exact_law(spacing).limit().critical_value(0.01) == pytest.approx(0.085, abs=0.001)


@pytest.mark.parametrize("length", [12, 150, 700])
def test_the_exact_law_has_exact_size_and_is_monotone(length, rng):
    spacing = design(rng.uniform(0.1, 1, length), flow=True, trend="ct", exact=True)
    null = exact_law(spacing)
    statistics = spacing.statistic(rng.standard_normal((20_000, length)) * spacing.scale)
    assert np.mean(statistics > null.critical_value(0.05)) == pytest.approx(0.05, abs=0.005)
    assert (np.diff([null.pvalue(x) for x in np.geomspace(1e-4, 30, 120)]) <= 1e-12).all()


def test_the_split_law_has_exact_size(rng):
    statistics = split_statistic(rng.standard_normal((40_000, 75)), 18, "ct")
    critical = split_law((18, 57), "ct").critical_value(0.05)
    assert np.mean(statistics > critical) == pytest.approx(0.05, abs=0.004)


def test_the_gamma_law_spans_dickey_and_fullers_phi1_and_chi_squared():
    # Dickey and Fuller (1981), Table IV, in the limit. Two moments fix the 1% point only roughly.
    ours = [gamma.phi1_law().critical_value(level) for level in LEVELS]
    np.testing.assert_allclose(ours, [6.43, 4.59, 3.78], rtol=0.03)
    assert gamma.likelihood_ratio_law(0.0).pvalue(5.0) == pytest.approx(stats.chi2.sf(5.0, 2))


def test_the_gamma_law_has_the_moments_of_the_limit_between_those_ends(rng):
    """The limit is that of Boswijk and Klaassen's equation (13), simulated here by plain sums."""
    shocks, others = rng.standard_normal((2, 10_000, 300))
    level = shocks.cumsum(1) - shocks
    level -= level.mean(1, keepdims=True)
    scores = 0.7 * shocks + (1 - 0.7**2) ** 0.5 * others
    limit = scores.sum(1) ** 2 / 300 + np.vecdot(level, scores) ** 2 / np.vecdot(level, level)
    null = gamma.likelihood_ratio_law(0.7)
    assert null.shape * null.scale == pytest.approx(limit.mean(), rel=0.03)
    assert null.shape * null.scale**2 == pytest.approx(limit.var(), rel=0.08)


def test_the_law_of_zivot_and_andrews_allows_for_lags_chosen_at_each_date(rng):
    walks, lags = rng.standard_normal((3000, 60)).cumsum(1), range(7)
    regressions = BreakRegressions(
        walks, dummies("A", False), searched_dates("A", 60, 0.15, 6), lags
    )
    least = regressions.run(Criterion("t-stat", Search(lags))).least()
    critical = zivot_andrews.law("A", 60, 6, "t-stat").critical_value(0.05)
    assert np.mean(least < critical) == pytest.approx(0.05, abs=0.012)


@pytest.mark.parametrize("rejects_high", [False, True])
def test_a_bootstrap_counts_ties_against_rejection_and_ignores_failed_draws(rejects_high):
    """The values are counted by hand, as (1 + the draws at least as extreme) / 100."""
    sign = -1 if rejects_high else 1
    null = BootstrapLaw(sign * np.append(np.arange(1.0, 100), np.nan), rejects_high=rejects_high)
    assert [null.pvalue(sign * value) for value in (0, 4.5, 5)] == [0.01, 0.05, 0.06]
    assert null.critical_value(0.05) == sign * 5
