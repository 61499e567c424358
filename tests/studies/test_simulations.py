"""A study's simulations, held against exact laws, printed tables and plain calls."""

import numpy as np
import pytest
from scipy import signal, stats
from statsmodels.tsa.stattools import adfuller

import reroot
from reroot import RerootError
from reroot.methods.finishing import unchecked
from reroot.methods.registry import TESTS
from reroot.simulation.experiments import stream
from reroot.studies.chapter import chapter
from reroot.studies.loading import load_study
from reroot.studies.simulations import replications
from reroot.studies.simulations.processes import Arima
from reroot.studies.simulations.replications import SimulatedTest, replicate

CODE = '''
import numpy as np
from scipy.stats import norm


def draw(rng, mean=0, length=25):
    return mean + rng.standard_normal(length)


def z(y, sign=1):
    """The mean of 25 standard normals, scaled to have the standard normal law."""
    return {"stat": sign * 5 * y.mean(), "pvalue": norm.cdf(5 * y.mean()), "first": y[0]}


def bare(y):
    return {"stat": -y.mean()}


def patchy(y, below):
    return {"stat": 1.0, "pvalue": np.nan if norm.cdf(y[0]) < below else 0.05}
'''


@pytest.fixture
def load(tmp_path):
    (tmp_path / "own.py").write_text(CODE)

    def study(keys):
        (tmp_path / "s.yaml").write_text(f"simulations: [{{name: t, {keys}}}]")
        return chapter(load_study(tmp_path / "s.yaml", tmp_path))

    return study


@pytest.fixture
def simulate(load):
    def table(keys):
        study = load(keys)
        return study.simulated({e.name: e.run(1, e.replications) for e in study.experiments})[0]

    return table


def assert_near(table, expected):
    for cell, value in zip(table.cells, expected, strict=True):
        assert abs(cell.value - value) < 3.5 * cell.se, (cell, value)


def test_the_process_is_the_arima_of_the_docs():
    """SciPy's filter gives the ARMA from the same shocks."""
    keys = {"root": 0.9, "ar": [0.5, -0.2], "ma": [0.4, 0.3], "drift": 0.1, "burn_in": 5}
    process = Arima(length=40, variance_after=9, variance_break=0.25, **keys)
    shocks = stream(1, "a").standard_normal((2, 45)) * np.repeat([1, 3], [15, 30])
    z = signal.lfilter([1, 0.4, 0.3], np.convolve([1, -0.9], [1, -0.5, 0.2]), shocks)
    drawn = process.draw(stream(1, "a"), 2)
    np.testing.assert_allclose([each.y for each in drawn], z[:, 5:] + 0.1 * np.arange(1, 41))


@pytest.mark.parametrize("ratio", [1, 3])
def test_the_covariate_explains_r2_of_a_shock_of_unit_variance(ratio, rng):
    ((y, x),) = Arima(length=40_000, root=0, r2=0.3, frequency_ratio=ratio, burn_in=7).draw(rng, 1)
    assert np.corrcoef(y, x.reshape(-1, ratio).sum(1))[0, 1] ** 2 == pytest.approx(0.3, abs=0.015)
    assert y.var() == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        *((name, {}) for name in TESTS),
        ("adf", {"lags": "aic", "trend": "ct", "gls": True}),
        ("adf", {"lags": "t-stat", "statistic": "z"}),
        ("adf", {"lags": "bic", "common_sample": True}),
        ("adf", {"exclude": [20, 25]}),
    ],
    ids=str,
)
def test_a_simulation_gives_the_numbers_of_the_users_call(method, options):
    ratio = {"cadf": 1, "mcadf": 3}.get(method)
    process = Arima(length=60, ma=-0.5, **({"r2": 0.5, "frequency_ratio": ratio} if ratio else {}))
    count = 40 if method == "adf" else 2
    draws = replicate(process, [SimulatedTest(method, options)], "stat", stream(1, "a"), count)
    for row, (y, x) in enumerate(process.draw(stream(1, "a"), count)):
        simulated = draws["0", "stat"][row], draws["0", "pvalue"][row]
        try:
            call = unchecked(TESTS[method], *([y] if x is None else [y, x]), **options)
        except RerootError:  # z is undefined in one of these
            assert np.isnan(simulated).all()
        else:
            assert simulated == pytest.approx((call.stat, call.pvalue))


@pytest.mark.filterwarnings("ignore:adfuller:FutureWarning")
def test_adf_is_called_once_for_each_lag_order_and_agrees_with_statsmodels(monkeypatch):
    """The speed of a simulation rests on this."""
    calls = []
    monkeypatch.setattr(
        replications, "unchecked", lambda *a, **k: calls.append(1) or unchecked(*a, **k)
    )
    process = Arima(length=100)
    draws = replicate(process, [SimulatedTest("adf", {"lags": 2})], "stat", stream(1, "a"), 20)
    theirs = [adfuller(y, 2, autolag=None)[0] for y, _ in process.draw(stream(1, "a"), 20)]
    assert draws["0", "stat"] == pytest.approx(theirs)
    assert len(calls) == 1


def test_cadf_takes_the_mean_of_a_faster_covariate():
    process = Arima(length=50, r2=0.5, frequency_ratio=3)
    draws = replicate(process, [SimulatedTest("cadf", {"lags": 0})], "r2", stream(1, "a"), 1)
    ((y, x),) = process.draw(stream(1, "a"), 1)
    direct = unchecked(reroot.cadf, y, (x[::3] + x[1::3] + x[2::3]) / 3, lags=0)
    assert draws["0", "r2"] == pytest.approx([direct.r2])


def test_each_replication_has_a_bootstrap_of_its_own():
    class Same:
        def draw(self, rng, count):
            return Arima(length=30).draw(rng, 1) * count

    test = SimulatedTest("adf", {"lags": 0, "bootstrap": 99})
    assert len(set(replicate(Same(), [test], "stat", stream(1, "a"), 5)["0", "pvalue"])) > 1


def test_every_summary_has_its_exact_value_for_a_normal_mean(simulate):
    table = simulate(
        "process: {function: own.py:draw, mean: -0.3}, null: {mean: 0}, tests: own.py:z, "
        "replications: 2000, show: [rejects, adjusted_power, quantile, mean], level: [0.05, 0.2]"
    )
    critical = stats.norm.ppf([0.05, 0.2])
    power = 100 * stats.norm.cdf(critical + 1.5)
    assert_near(table, [*power, *power, *(critical - 1.5), -1.5, -1.5])
    assert table.cells[0].se == pytest.approx(np.sqrt(power[0] * (100 - power[0]) / 2000), rel=0.05)
    assert table.cells[0].key == "s/t/level=0.05/rejects"


def test_draws_of_one_tail_are_not_reused_for_the_other(load):
    keys = "process: {function: own.py:draw}, tests: {method: own.py:bare, tail: %s}, show: mean"
    lower, upper = (load(keys % tail).experiments[0] for tail in ("lower", "upper"))
    assert (lower.name, lower.settings) != (upper.name, upper.settings)


def test_adjusted_power_takes_the_tail_in_which_each_test_rejects(simulate):
    own = "[{method: own.py:bare, tail: upper}, {method: own.py:z, tail: lower}, own.py:z]"
    table = simulate(
        f"process: {{function: own.py:draw, mean: -0.5}}, null: {{mean: 0}}, tests: {own}, "
        "replications: 200, show: adjusted_power"
    )
    assert len({cell.value for cell in table.cells}) == 1
    assert_near(table, [100 * stats.norm.cdf(stats.norm.ppf(0.05) + 2.5)] * 3)
    walk = "process: {length: 100}, null: {root: 0}, tests: {method: kpss, lags: 0}"
    assert simulate(f"{walk}, replications: 40, show: adjusted_power").cells[0].value > 90


def test_the_dickey_fuller_test_has_its_nominal_size_and_power_far_from_the_null(simulate):
    table = simulate(
        "process: {length: 100, root: [1, 0.5]}, tests: {method: adf, lags: 0}, replications: 1000"
    )
    assert_near(table, [5, 100])
    assert [row.labels for row in table.rows] == [("1",), ("0.5",)]


def test_adjusted_power_takes_its_critical_values_at_a_root_of_one(simulate):
    """Without lags the test is far too large under this moving average (Schwert, 1989)."""
    table = simulate(
        "process: {length: 100, root: [1, 0.5], ma: -0.5}, tests: {method: adf, lags: 0}, "
        "replications: 200, show: [rejects, adjusted_power]"
    )
    size, _, adjusted_size, adjusted_power = (cell.value for cell in table.cells)
    assert size > 40
    assert adjusted_size == pytest.approx(5)
    assert adjusted_power > 90


def test_a_larger_grid_keeps_the_cells_of_a_smaller_one(simulate):
    small = simulate("process: {length: 30, root: 1.0}, tests: adf, replications: 20, show: mean")
    large = simulate(
        "process: {root: [0.5, 1], length: 30}, replications: 20, show: mean, "
        "tests: [{method: pp, bootstrap: 99}, adf]"
    )
    assert large.cells[-1].value == small.cells[0].value
    assert len({cell.value for cell in large.cells}) == 4


def test_printed_numbers_follow_the_table_whatever_runs_across(load):
    keys = "process: {length: 30, root: [1, 0.9]}, tests: [adf, pp], printed_replications: 99"
    by_root = load(f"{keys}, printed: {{rejects: [1, 2, 3, 4]}}").printed
    by_test = load(f"{keys}, across: root, printed: [[1, 3], [2, 4]]").printed

    def cells(printed):
        return {frozenset(f"{p.row};{p.column}".split(";")): p.value for p in printed}

    assert cells(by_root) == cells(by_test)
    assert cells(by_root)[frozenset({"root=0.9", "test=adf", "stat=rejects"})] == "3"
    assert {each.replications for each in by_root} == {99}


def test_replications_without_a_result_are_counted_and_too_many_empty_the_cell(simulate):
    table = simulate(
        "process: {function: own.py:draw}, replications: 200, "
        "tests: [{method: own.py:patchy, below: [0.04, 0.3]}, own.py:bare, {method: adf, lags: 20}]"
    )
    (cell,) = table.cells
    assert cell.value == 100  # a p-value equal to the level rejects
    assert f"up to {200 - cell.replications} of 200" in table.notes[-1]
    assert "below = 0.3: More than a tenth" in table.not_run
    assert "bare: The test gives no number named 'pvalue'" in table.not_run
    assert "too few for 'lags: 20'" in table.not_run


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("process: {length: 50, rot: 1}, tests: adf", "Did you mean 'root'"),
        ("process: {root: 1}, tests: adf", "length"),
        ("process: {length: 50, ma: [0.5, 0.5]}, tests: adf", "a list within it"),
        ("process: {length: 50, variance_break: 0.3}, tests: adf", "needs 'variance_after'"),
        ("process: {length: 50, frequency_ratio: 3}, tests: adf", "give its 'r2'"),
        ("process: {length: 50}, tests: cadf", "Give the process an 'r2'"),
        ("process: {length: 50}, tests: half_life", "not a test"),
        ("process: {length: 50}, tests: {method: adf, lag: 1}", "no option 'lag'"),
        ("process: {length: 50}, tests: {method: adf, seed: 1}", "Drop 'seed'"),
        ("process: {length: 50}, tests: [adf, adf]", "Give one a 'label'"),
        ("process: {length: 50}, tests: kpss, show: adjusted_power", "which process is the null"),
        ("process: {length: 50}, tests: adf, show: power", "'adjusted_power'"),
        ("process: {length: 50}, tests: adf, level: 5", "less than 1"),
        ("process: {length: 50}, tests: adf, of: lags", "quantile or mean"),
        ("process: {length: 50}, tests: adf, across: root", "a key that has a list"),
        ("process: {length: 50}, tests: adf, printed: {mean: 1}", "no quantity 'mean'"),
        ("process: {length: 50}, tests: adf, printed: {rejects: [1, 2]}", "2 values for 1"),
    ],
)
def test_a_mistake_is_refused_before_any_work(keys, message, load):
    with pytest.raises(RerootError, match=message):
        load(keys)
