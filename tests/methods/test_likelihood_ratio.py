from functools import partial

import numpy as np
import pytest
from arch import arch_model
from scipy import stats
from scipy.signal import lfilter
from statsmodels.api import OLS, add_constant
from statsmodels.tsa.adfvalues import mackinnonp
from statsmodels.tsa.stattools import adfuller

import reroot
from reroot.kernels.processes import garch_errors
from reroot.methods.finishing import unchecked
from reroot.methods.likelihood import bootstrap


@pytest.fixture
def errors(rng):
    return 0.7 * garch_errors(rng.standard_t(5, (1, 2000)) * 0.6**0.5, 0.07, 0.9)[0]


def test_phi1_is_statsmodels_f_test(errors):
    y = errors.cumsum()
    terms = add_constant(np.column_stack([y[1:-1], errors[1:-1]]))
    theirs = OLS(errors[2:], terms).fit().f_test(np.eye(3)[:2])
    assert reroot.phi1(y, lags=1).stat == pytest.approx(theirs.fvalue)


def test_estimates_and_the_split_agree_with_archs_three_fits(errors):
    y, changes = 50 + errors.cumsum(), errors[1:]
    null, intercept, full = (
        arch_model(changes, x, mean=mean, dist="t").fit(disp="off", backcast=np.mean(changes**2))
        for x, mean in ((None, "Zero"), (None, "Constant"), (y[:-1, None] - y.mean(), "LS"))
    )
    ours = reroot.garch_lr(y)
    assert ours.loglik == pytest.approx(full.loglikelihood, abs=1e-3)
    assert ours.lr_intercept == pytest.approx(
        2 * (intercept.loglikelihood - null.loglikelihood), abs=5e-3
    )
    assert ours.stat == pytest.approx(2 * (full.loglikelihood - null.loglikelihood), abs=5e-3)
    expected = full.params[["x0", "alpha[1]", "beta[1]", "nu"]]
    np.testing.assert_allclose([ours.gamma, ours.alpha, ours.beta, ours.nu], expected, rtol=0.01)


def test_rho_and_the_likelihood_of_t_errors_follow_from_the_residuals(errors):
    result = reroot.garch_lr(errors.cumsum(), garch=False, lags=2)
    e, nu = result.residuals.to_numpy(), result.nu
    _, _, scale = stats.t.fit(e, f0=nu, floc=0)
    assert result.loglik == pytest.approx(stats.t.logpdf(e, nu, scale=scale).sum(), abs=1e-3)
    assert result.rho == pytest.approx(np.corrcoef(e, e / (nu * scale**2 + e**2))[0, 1], abs=1e-3)


def test_a_rejection_that_is_a_drift_says_so(errors):
    with pytest.warns(reroot.RerootWarning) as caught:
        result = reroot.garch_lr((errors + 0.1).cumsum())
    assert result.pvalue < 0.01
    assert "Give trend='ct'" in str(caught[0].message)
    assert "from the intercept" in str(caught[1].message)
    assert "a drift" in str(caught[1].message)
    assert result.pvalue_gamma > 0.05


def test_an_explosive_series_is_not_called_mean_reverting(errors):
    y = np.zeros(2000)
    for t in range(1, 2000):
        y[t] = 1.003 * y[t - 1] + errors[t]
    assert "looks explosive" in reroot.garch_lr(y).warnings[0]


def test_a_fit_on_a_boundary_says_so(rng):
    with pytest.warns(reroot.RerootWarning, match="boundary: ν = 500"):
        reroot.garch_lr(rng.uniform(-1, 1, 500).cumsum(), garch=False)


def skewed_walks(rng, draws, length=2000):
    """Shocks of mean 0 and skewness −0.9: minus a standardised Gamma(5), with GARCH."""
    return garch_errors((5 - rng.gamma(5, size=(draws, length))) / 5**0.5, 0.07, 0.9).cumsum(1)


def test_skewness_is_named_and_spares_the_test_of_gamma(rng):
    results = [reroot.garch_lr(y) for y in skewed_walks(rng, 200)]
    said = [" ".join(result.warnings) for result in results]
    assert np.mean([result.pvalue < 0.05 for result in results]) > 0.15
    assert 0.015 < np.mean([result.pvalue_gamma < 0.05 for result in results]) < 0.10
    assert np.mean(["skewed to the left" in text for text in said]) > 0.95
    assert np.mean(["drift" in text for text in said]) < 0.06


def test_clean_garch_data_seldom_warn(rng):
    walks = garch_errors(rng.standard_t(5, (200, 2000)) * 0.6**0.5, 0.07, 0.9).cumsum(1)
    assert np.mean([bool(reroot.garch_lr(y).warnings) for y in walks]) <= 0.15


def test_the_test_of_gamma_is_one_sided(errors):
    reverting, explosive = (lfilter([1], [1, -root], errors) for root in (0.985, 1.003))
    assert reroot.garch_lr(reverting).pvalue_gamma < 0.01
    assert reroot.garch_lr(explosive).pvalue_gamma > 0.9


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_with_thin_tails_and_no_garch_the_test_of_gamma_is_dickey_fullers(rng):
    y = lfilter([1], [1, -0.995], rng.uniform(-1, 1, 2000))
    theirs = adfuller(y, maxlag=0, autolag=None)[1]
    assert reroot.garch_lr(y, garch=False).pvalue_gamma == pytest.approx(theirs, abs=0.01)


def test_with_fat_tails_the_law_of_gamma_mixes_dickey_fullers_and_the_normal(rng):
    """The limit is ρ·DF + √(1 − ρ²)·N(0, 1) (Hansen 1995), here with MacKinnon's law for DF."""
    normal = stats.norm.ppf(np.arange(0.005, 1, 0.01))
    for y in rng.standard_t(3, (4, 500)).cumsum(1):
        result = unchecked(reroot.garch_lr, y, garch=False)
        root, rho = np.sign(result.gamma) * result.lr_gamma**0.5, result.rho
        expected = np.mean([mackinnonp((root - (1 - rho**2) ** 0.5 * z) / rho) for z in normal])
        assert result.pvalue_gamma == pytest.approx(expected, abs=0.01)


def test_the_changes_of_the_draws_have_the_autocorrelation_of_the_data(errors, monkeypatch):
    drawn, standardise = [], bootstrap.standardise
    monkeypatch.setattr(
        bootstrap, "standardise", lambda y, *rest: drawn.extend(y) or standardise(y, *rest)
    )
    y = lfilter([1], [1, -0.6], errors[:400]).cumsum()
    unchecked(reroot.garch_lr, y, garch=False, lags=1, bootstrap=99)
    correlations = [np.corrcoef(each[1:], each[:-1])[0, 1] for each in np.diff(drawn)]
    assert np.mean(correlations) == pytest.approx(0.6, abs=0.1)


def test_the_bootstrap_keeps_the_skewness(rng):
    y = skewed_walks(rng, 1, 4000)[0]
    plain, resampled = reroot.garch_lr(y), reroot.garch_lr(y, bootstrap=99)
    assert resampled.stat == plain.stat
    assert resampled.critical_values["5%"] > 1.5 * plain.critical_values["5%"]
    assert resampled.pvalue_gamma == pytest.approx(plain.pvalue_gamma, abs=0.15)
    assert resampled.pvalue_method == "bootstrap"
    assert not any("skewed" in warning for warning in resampled.warnings)


@pytest.mark.parametrize("test", [reroot.phi1, reroot.garch_lr])
def test_a_bootstrap_with_chosen_lags_follows_its_seed_and_nears_the_limit(test, errors):
    y = lfilter([1], [1, -0.6], errors[:800]).cumsum()
    first, again, other = (test(y, lags="bic", bootstrap=199, seed=seed) for seed in (1, 1, 2))
    assert first.to_dict() == again.to_dict() != other.to_dict()
    limit = test(y, lags="bic").critical_values["10%"]
    assert first.critical_values["10%"] == pytest.approx(limit, rel=0.3)


@pytest.mark.parametrize("test", [reroot.phi1, reroot.garch_lr])
@pytest.mark.parametrize("criterion", ["aic", "bic"])
@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_a_criterion_chooses_the_lags_that_statsmodels_does(test, criterion, errors):
    y = lfilter([1], [1, -0.4, 0.3], errors).cumsum()
    chosen = test(y, lags=criterion, max_lags=8)
    assert chosen.lags == adfuller(y, maxlag=8, autolag=criterion.upper())[2] >= 2
    assert chosen.stat == test(y, lags=chosen.lags).stat
    assert chosen.lag_rule == f"chosen by {criterion.upper()} from 0 to 8"


@pytest.mark.parametrize("test", [reroot.phi1, partial(reroot.garch_lr, garch=False)])
def test_broken_assumptions_are_named_with_their_cure(test, rng):
    def said(changes, **options):
        return " ".join(test(changes.cumsum(), **options).warnings)

    noise = rng.standard_t(6, 300)
    assert "variance of y changes" in said(noise * np.where(np.arange(300) < 60, 3, 1))
    assert "negative moving average" in said(lfilter([1, -0.6], [1], noise))
    assert "serially correlated" in said(lfilter([1], [1, -0.5], noise))
    assert "serially correlated" not in said(lfilter([1], [1, -0.5], noise), lags="aic")


@pytest.mark.parametrize("test", [reroot.phi1, partial(reroot.garch_lr, garch=False)])
def test_a_decision_that_bic_would_reverse_is_flagged(test, rng):
    results = [test(y, lags="maic") for y in rng.standard_t(6, (30, 100))]
    flagged = [any("BIC disagree" in text for text in result.warnings) for result in results]
    assert any(flagged)
    assert flagged == [result.pvalue >= 0.05 for result in results]  # BIC rejects on white noise


def test_the_bootstrap_of_phi1_allows_for_a_fall_in_variance(rng):
    walks = (rng.standard_normal((200, 100)) * np.where(np.arange(100) < 20, 3, 1)).cumsum(1)
    assert np.mean([reroot.phi1(y).pvalue < 0.05 for y in walks]) > 0.2
    assert np.mean([reroot.phi1(y, bootstrap=99).pvalue <= 0.05 for y in walks]) < 0.11


def test_the_draws_of_a_coarsely_rounded_series_do_not_explode():
    y = np.round(np.random.default_rng(2).standard_normal(60).cumsum() / 4)
    assert "from 99 bootstrap draws" in repr(reroot.garch_lr(y, bootstrap=99))


def test_a_rejection_with_a_positive_gamma_says_so(errors):
    """Through the check itself, since in so plain a case the warning of an explosion hides it."""
    y = lfilter([1], [1, -1.003], errors)
    found = reroot.garch_lr.draft(y).checks.by_doubt["rejection"]
    assert any("γ is positive" in warning for warning in found)
