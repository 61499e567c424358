import numpy as np
import pytest
from scipy import stats

from reroot.simulation import summaries
from reroot.simulation.experiments import Experiment, join

NOISE = Experiment(
    "noise", lambda rng, n: {("z",): rng.standard_normal(n)}, 95, chunk=10, seconds=1
)


def test_draws_depend_on_the_seed_and_not_on_the_blocks():
    whole = NOISE.run(7, 95)["z",]
    later, earlier = NOISE.run(7, 95, range(3, 10)), NOISE.run(7, 95, range(3))
    assert len(np.unique(whole)) == 95
    np.testing.assert_array_equal(join([earlier, later])["z",], whole)
    assert not np.isin(NOISE.run(8, 95)["z",], whole).any()


def test_the_error_of_a_quantile_is_the_textbook_one(rng):
    textbook = np.sqrt(0.05 * 0.95 / 200_000) / stats.norm.pdf(stats.norm.ppf(0.05))
    assert summaries.quantile(rng.standard_normal(200_000), 0.05).se == pytest.approx(
        textbook, rel=0.2
    )


@pytest.mark.parametrize(("shared", "null_count"), [(0.0, 2000), (0.9, 2000), (0.0, 4000)])
def test_the_error_of_adjusted_power_is_its_spread_over_experiments(shared, null_count, rng):
    estimates = []
    for _ in range(400):
        null = rng.standard_normal(null_count)
        alternative = (
            shared * null[:2000] + np.sqrt(1 - shared**2) * rng.standard_normal(2000) - 1.5
        )
        estimates.append(summaries.adjusted_power(null, alternative))
    values = [estimate.value for estimate in estimates]
    assert np.mean(values) == pytest.approx(stats.norm.cdf(stats.norm.ppf(0.05) + 1.5), abs=0.005)
    assert np.mean([estimate.se for estimate in estimates]) == pytest.approx(
        np.std(values), rel=0.12
    )


def test_a_share_of_zero_still_has_an_error():
    assert summaries.proportion(np.zeros(500, dtype=bool)).se > 0
