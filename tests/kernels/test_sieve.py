import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.api import OLS

from reroot.kernels.covariates import Covariate
from reroot.kernels.sieve import Sieve
from reroot.kernels.unit_root import Model


def lagged(values, count):
    return np.column_stack([np.append(np.zeros(k), values[:-k]) for k in range(1, count + 1)])


def test_a_draw_is_the_var_run_on_statsmodels_jackknife_residuals_with_one_sign_a_period(rng):
    x, noise = lfilter([1], [1, -0.4], rng.standard_normal((2, 60)))
    y = (x + noise).cumsum()
    data = np.array([np.diff(y, prepend=y[0]), x - x.mean()])
    fits = [OLS(each, np.hstack([lagged(s, 2) for s in data])).fit() for each in data]

    drawn = Sieve.fit(Model("c", "c"), y, [Covariate(x[None])], 2).draw(rng, 1)
    again = np.array([np.diff(drawn.y[0], prepend=0), drawn.x[0].values[0]])
    shocks = again - [np.hstack([lagged(s, 2) for s in again]) @ fit.params for fit in fits]
    signs = (shocks[:, 1:] / [fit.get_influence().resid_press[1:] for fit in fits]).round(6)
    assert set(signs[0]) == {-1, 1}
    np.testing.assert_array_equal(signs[0], signs[1])


def test_draws_keep_a_higher_frequencys_memory_its_feedback_and_its_link_to_y(rng):
    def moments(y, x):
        change, periods = np.diff(y), x.reshape(-1, 3)[1:]
        pairs = [(x[1:], x[:-1]), (change, periods.sum(1)), (change[:-1], periods[1:, 0])]
        return [np.corrcoef(*each)[0, 1] for each in pairs]

    shocks, noise = rng.standard_normal((2, 2000, 3))
    change = (shocks + noise).sum(1)
    shocks[1:] += 0.3 * change[:-1, None]
    y, x = change.cumsum(), lfilter([1], [1, -0.6], shocks.ravel())
    drawn = Sieve.fit(Model("c", "c"), y, [Covariate(x[None], 3)], 1).draw(rng, 1)
    assert min(moments(y, x)) > 0.3
    assert moments(drawn.y[0], drawn.x[0].values[0]) == pytest.approx(moments(y, x), abs=0.06)


@pytest.mark.parametrize("root", [0.7, 1.0])
def test_draws_have_the_root_that_was_imposed(root, rng):
    y = lfilter([1], [1, -1.2, 0.35], rng.standard_normal(5000))
    level = Sieve.fit(Model("c", "n"), y, order=1, root=root).draw(rng, 1).y[0]
    assert OLS(level, lagged(level, 2)).fit().params.sum() == pytest.approx(root, abs=0.02)


def test_an_explosive_fit_is_shrunk_to_a_root_of_98_hundredths(rng):
    y = lfilter([1], [1, -1.06], rng.standard_normal(100)).cumsum()
    sieve = Sieve.fit(Model("c", "n"), y, order=1).with_stable_changes()
    assert sieve.system.weights.item() == pytest.approx(0.98)
