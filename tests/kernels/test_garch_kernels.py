import numpy as np
import pytest
from arch import arch_model
from scipy.optimize import approx_fprime

from reroot.kernels import likelihood_ratio
from reroot.kernels.garch_likelihood import WORK_ROWS, log_likelihood
from reroot.kernels.processes import garch_errors


def walks(rng, draws, length, alpha=0.07):
    return garch_errors(rng.standard_t(5, (draws, length)) * 0.6**0.5, alpha, 0.9).cumsum(1)


@pytest.mark.parametrize("inverse_nu", [0.0, 0.2, 0.002])
def test_the_score_is_the_numerical_gradient(inverse_nu, rng):
    problem = likelihood_ratio.standardise(walks(rng, 1, 300), lags=1)
    data = problem.response[0], problem.terms[0], np.empty((WORK_ROWS, 298))
    theta, score = np.array([0.05, 0.1, 0.92, inverse_nu, 0.1, 0.02, -0.03]), np.empty(7)
    numerical = approx_fprime(theta, lambda point: log_likelihood(point, *data, score), 1e-7)
    log_likelihood(theta, *data, score)
    free = np.arange(7) != (3 if inverse_nu == 0 else -1)
    np.testing.assert_allclose(score[free], numerical[free], rtol=1e-3, atol=5e-3)


@pytest.mark.parametrize("dist", ["t", "normal"])
@pytest.mark.parametrize(("length", "alpha"), [(100, 0.07), (300, 0.0), (2000, 0.07)])
def test_the_maximum_is_at_least_archs_under_the_same_starting_variance(dist, length, alpha, rng):
    problem = likelihood_ratio.standardise(walks(rng, 8, length, alpha), lags=0)
    ours = likelihood_ratio.fit(problem, garch=True, student=dist == "t")
    assert ours.converged.all()
    assert (ours.statistic >= 0).all()
    for k, changes in enumerate(problem.response):
        null = arch_model(changes, mean="Zero", dist=dist)
        full = arch_model(changes, problem.terms[k, 1:].T, mean="LS", dist=dist)
        for maximum, model in ((ours.null[k], null), (ours.full[k], full)):
            theirs = model.fit(disp="off", backcast=1.0, show_warning=False).loglikelihood
            assert maximum >= theirs - 1e-6
            assert length < 2000 or maximum == pytest.approx(theirs, abs=1e-3)
