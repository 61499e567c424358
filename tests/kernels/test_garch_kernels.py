import numpy as np
import pytest
from arch import arch_model
from scipy import stats
from scipy.optimize import approx_fprime

from reroot.kernels import likelihood_ratio
from reroot.kernels.garch_likelihood import WORK_ROWS, GarchData, information, log_likelihood
from reroot.kernels.likelihood_ratio import Likelihood
from reroot.kernels.processes import garch_errors


def walks(rng, draws, length, alpha=0.07):
    return garch_errors(rng.standard_t(5, (draws, length)) * 0.6**0.5, alpha, 0.9).cumsum(1)


@pytest.mark.parametrize("inverse_nu", [0.0, 0.2, 0.002])
def test_the_score_is_the_numerical_gradient(inverse_nu, rng):
    problem = likelihood_ratio.standardise(walks(rng, 1, 300), lags=1)
    data = GarchData(problem.response[0], problem.terms[0], np.empty((WORK_ROWS, 298)))
    theta, score = np.array([0.05, 0.1, 0.92, inverse_nu, 0.1, 0.02, -0.03]), np.empty(7)
    numerical = approx_fprime(theta, lambda point: log_likelihood(point, data, score), 1e-7)
    log_likelihood(theta, data, score)
    free = np.arange(7) != (3 if inverse_nu == 0 else -1)
    np.testing.assert_allclose(score[free], numerical[free], rtol=1e-3, atol=5e-3)


def test_the_information_is_near_the_curvature_at_the_truth(rng):
    n, theta = 100_000, np.array([0.03, 0.07, 0.9 / 0.93, 0.2])
    errors = np.diff(walks(rng, 1, n + 1))[0]
    data, score = GarchData(errors, np.ones((2, n)), np.empty((WORK_ROWS, n))), np.empty(4)

    def score_at(point):
        log_likelihood(point, data, score)
        return score.copy()

    curvature, ours = -approx_fprime(theta, score_at, 1e-7), np.empty((4, 4))
    score_at(theta)
    information(theta, data, ours)
    np.testing.assert_allclose(ours, curvature, rtol=0.1)


@pytest.mark.parametrize("scale", [1e-4, 1.0, 1e3])
def test_the_likelihood_is_the_sum_of_scipys_log_densities(scale, rng):
    errors, (omega, alpha, beta) = scale * rng.standard_t(3, 1300), (1e-9, 0.2, 0.6)
    variances = [omega + alpha + beta]
    for error in errors[:-1]:
        variances.append(omega + alpha * error**2 + beta * variances[-1])
    expected = stats.t.logpdf(errors, 5, scale=np.sqrt(np.multiply(variances, 3 / 5))).sum()
    data = GarchData(errors, np.ones((2, 1300)), np.empty((WORK_ROWS, 1300)))
    theta = np.array([omega, alpha, beta / (1 - alpha), 1 / 5])
    assert log_likelihood(theta, data, np.empty(4)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("dist", ["t", "normal"])
@pytest.mark.parametrize(("length", "alpha"), [(100, 0.07), (300, 0.0), (2000, 0.07)])
def test_the_maximum_is_at_least_archs_under_the_same_starting_variance(dist, length, alpha, rng):
    problem = likelihood_ratio.standardise(walks(rng, 8, length, alpha), lags=0)
    ours = Likelihood(garch=True, student=dist == "t").fit(problem)
    assert ours.converged.all()
    assert (ours.statistic >= 0).all()
    for k, changes in enumerate(problem.response):
        null = arch_model(changes, mean="Zero", dist=dist)
        full = arch_model(changes, problem.terms[k, 1:].T, mean="LS", dist=dist)
        for maximum, model in ((ours.null[k], null), (ours.full[k], full)):
            theirs = model.fit(disp="off", backcast=1.0, show_warning=False).loglikelihood
            assert maximum >= theirs - 1e-6
            assert length < 2000 or maximum == pytest.approx(theirs, abs=1e-3)
