import numpy as np
import pytest
from arch import arch_model
from scipy import stats
from statsmodels.api import OLS, add_constant

import reroot
from reroot.kernels.processes import garch_errors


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
    assert "from the intercept" in str(caught[0].message)


def test_an_explosive_series_is_not_called_mean_reverting(errors):
    y = np.zeros(2000)
    for t in range(1, 2000):
        y[t] = 1.003 * y[t - 1] + errors[t]
    assert any("γ is positive" in warning for warning in reroot.garch_lr(y).warnings)


def test_a_fit_on_a_boundary_says_so(rng):
    with pytest.warns(reroot.RerootWarning, match="boundary: ν = 500"):
        reroot.garch_lr(rng.uniform(-1, 1, 500).cumsum(), garch=False)
