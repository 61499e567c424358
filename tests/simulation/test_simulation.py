import numpy as np
import pytest
from scipy import stats

from reroot import RerootError
from reroot.simulation import summaries
from reroot.simulation.experiments import Experiment, correlated, join, stream

NOISE = Experiment(
    "noise", lambda rng, n: {("z",): rng.standard_normal(n)}, 95, chunk=10, seconds=1
)


def test_draws_depend_on_the_seed_and_not_on_the_blocks():
    whole = NOISE.run(7, 95)["z",]
    later, earlier = NOISE.run(7, 95, range(3, 10)), NOISE.run(7, 95, range(3))
    assert len(np.unique(whole)) == 95
    np.testing.assert_array_equal(join([earlier, later])["z",], whole)
    assert not np.isin(NOISE.run(8, 95)["z",], whole).any()


def test_two_experiments_share_no_draws():
    assert not np.isin(stream(7, "size").random(50), stream(7, "power").random(50)).any()


def test_a_covariate_has_unit_variance_and_the_squared_correlation_asked_for(rng):
    shocks = rng.standard_normal((2, 1, 100_000))
    x = correlated(shocks, 0.3).ravel()
    assert (x.var(), np.corrcoef(x, shocks[0, 0])[0, 1] ** 2) == pytest.approx((1, 0.3), abs=0.015)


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


def test_a_share_has_the_binomial_error_also_in_per_cent():
    binomial = stats.binom.std(10_000, 0.6) / 10_000
    percent = summaries.proportion(np.arange(10_000) < 6000).percent()
    assert (percent.value, percent.se) == pytest.approx((60, 100 * binomial), rel=1e-3)
    assert summaries.error_of_share(0.6, 10_000) == pytest.approx(binomial, rel=1e-3)


def test_the_median_of_counts_is_numpys_and_keeps_the_shares_up_to_each_count():
    counts = np.repeat([0, 1, 2, 3], [2, 2, 5, 1])
    estimate = summaries.median_count(counts)
    assert estimate.value == np.median(counts)
    assert estimate.cumulative == pytest.approx((0.2, 0.4, 0.9, 1))


def test_one_replication_without_a_statistic_stops_a_summary():
    with pytest.raises(RerootError, match="gave no statistic"):
        summaries.mean(np.array([1.0, np.nan, 2.0]))
