"""What must hold for every method: invariances, refusals, and the form of a result."""

import dataclasses
import inspect
import json
import pickle
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reroot
from reroot import RerootError, RerootWarning
from reroot.methods.finishing import quietly, unchecked
from reroot.methods.registry import METHODS, TESTS


def takes(name, argument):
    return argument in inspect.signature(METHODS[name]).parameters


def call(name, y, x, through=None, **options):
    """Call any method. x has three values for each of y's, and only mcadf gets them all."""
    data = [np.asarray(y), x] if name == "mcadf" else [y, x[::3]] if takes(name, "x") else [y]
    return through(METHODS[name], *data, **options) if through else METHODS[name](*data, **options)


CALLS = {name: partial(call, name) for name in TESTS}
WITH_TREND = [name for name in TESTS if takes(name, "trend")] + ["adf_gls", "cadf_gls"]
CALLS |= {f"{name}_gls": partial(call, name, gls=True) for name in ("adf", "cadf")}
every_method = pytest.mark.parametrize("name", CALLS)
SEEDS = st.integers(0, 10**6)


def sample(seed=0, length=80):
    rng = np.random.default_rng(seed)
    x = rng.standard_normal(3 * length)
    return (x[::3] + rng.standard_t(5, length)).cumsum(), x


@every_method
@settings(max_examples=8)
@given(seed=SEEDS, factor=st.sampled_from([0.01, 1e9, -3.0]), other=st.sampled_from([1e-9, 1, 1e9]))
def test_units_change_nothing(name, seed, factor, other):
    y, x = sample(seed)
    before, after = CALLS[name](y, x), CALLS[name](factor * y, other * x)
    assert (after.stat, after.pvalue) == pytest.approx(
        (before.stat, before.pvalue), rel=1e-5, abs=1e-6
    )


@every_method
@settings(max_examples=8)
@given(seed=SEEDS, level=st.floats(-1e6, 1e6), slope=st.floats(-100, 100))
def test_the_models_own_terms_change_nothing(name, seed, level, slope):
    y, x = sample(seed)
    options = {"trend": "ct"} if name in WITH_TREND else {}
    moved = y + level + slope * np.arange(80) * bool(options)
    before, after = CALLS[name](y, x, **options), CALLS[name](moved, x - level, **options)
    assert (after.stat, after.pvalue) == pytest.approx(
        (before.stat, before.pvalue), rel=1e-5, abs=1e-6
    )


def test_a_constant_in_one_of_several_covariates_leaves_rho2_alone():
    y, x = sample()
    before, after = (
        reroot.cadf(y, x.reshape(-1, 3) + shift, lags=1, x_lags=1) for shift in (0, [5, -70, 0])
    )
    assert after.rho2 == pytest.approx(before.rho2)


@every_method
@pytest.mark.parametrize(
    ("y", "cause"),
    [
        (np.zeros(40), "constant"),
        (np.full(30, 0.1), "constant"),
        (0.1 * np.arange(40), "straight line"),
        (np.arange(40) + 1e-8, "straight line"),
        (np.arange(40) + 1e-8 * sample()[1][:40], "straight line"),
        (np.r_[1:20, np.inf, 1:21], "infinite at position 19"),
        (np.full(40, np.nan), "0 values"),
        (np.arange(3.0), "at least 10"),
        (np.array(["a"] * 40), "real numbers"),
        (np.ones(40) * 1j, "real numbers"),
        (np.ones((40, 2)), "2 columns"),
        (sample()[0] * 1e200, "units"),
    ],
)
def test_a_series_with_nothing_to_test_is_refused(name, y, cause):
    with pytest.raises(RerootError, match=cause):
        CALLS[name](y, sample(length=len(y))[1])


@pytest.mark.parametrize("name", [name for name in CALLS if name not in ("lbi", "mcadf")])
def test_a_missing_value_is_named_or_interpolated(name):
    y, x = sample()
    y[40] = (y[39] + y[41]) / 2
    whole = pd.Series(y, pd.period_range("2022-06", periods=80, freq="M"))
    holed = whole.mask(whole.index == "2025-10")
    with pytest.raises(RerootError, match="2025-10"):
        CALLS[name](holed, x)
    assert CALLS[name](holed, x, missing="interpolate").stat == pytest.approx(
        CALLS[name](whole, x).stat, rel=1e-5
    )


Y, X = sample(length=40)[0], sample(length=40)[1][::3]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reroot.adf(Y, lags=31), "largest lag that fits is 18"),
        (lambda: reroot.adf(Y, max_lags=31), "max_lags=31"),
        (lambda: reroot.phi1(Y, lags=31), "largest lag that fits is 18"),
        (lambda: reroot.kpss(Y, lags=40), "largest lag that fits is 39"),
        (lambda: reroot.cadf(Y, X, lags=0, x_lags=30), "x_lags=30"),
        (lambda: reroot.adf(Y, trend="ctt"), "Did you mean 'ct'"),
        (lambda: reroot.adf(Y, lags="AIC"), "Did you mean 'aic'"),
        (lambda: reroot.adf(Y, lags=-1), "whole number"),
        (lambda: reroot.adf(Y, lags=1.5), "whole number"),
        (lambda: reroot.adf(Y, gls="no"), "True or False"),
        (lambda: reroot.adf(Y, missing="drop"), "interpolate"),
        (lambda: reroot.adf(Y, lags=5, max_lags=2), "contradicts"),
        (lambda: reroot.adf(Y, gls=True, trend="n"), "nothing to detrend"),
        (lambda: reroot.adf(np.tile([1.0, -1], 20), lags=0), "exactly"),
        (lambda: reroot.adf(np.arange(40.0) ** 2, trend="ct", lags=0), "exactly"),
        (lambda: reroot.adf(1.1 ** np.arange(40)), "exactly|collinear"),
        (lambda: reroot.cadf(Y, np.diff(Y, prepend=0), lags=0), "exactly"),
        (
            lambda: reroot.cadf(Y, np.column_stack([X, 2 * X + 1])),
            "'x2.t.' is constant or collinear",
        ),
        (lambda: reroot.cadf(Y, np.ones(40)), "x is constant"),
        (lambda: reroot.cadf(Y, X[1:]), "40 values and x has 39"),
        (lambda: reroot.cadf(Y, None), "x holds no series"),
        (lambda: reroot.cadf(Y, X, x_trend="ct"), "five cases"),
        (lambda: reroot.mcadf(Y, X), "Use cadf"),
        (lambda: reroot.mcadf(Y, sample()[1][:130]), "whole multiple"),
        (lambda: reroot.cadf_break(Y, trend="c"), "Use trend='ct'"),
        (lambda: reroot.cadf_break(Y, x_lags=2), "need a covariate"),
        (lambda: reroot.cadf_break(Y, break_date=39), "position 2 to position 38"),
        (lambda: reroot.cadf_break(Y, trim=0.6), "between 0 and 0.5"),
        (lambda: reroot.cadf_break(np.arange(40.0) > 20, model="A"), "exactly"),
        (lambda: reroot.lbi(Y, seasonal=True), "monthly or quarterly"),
        (lambda: reroot.lbi(Y, intervals=np.zeros(40)), "positive"),
        (lambda: reroot.lbi(Y, intervals=np.ones(30)), "one interval for"),
        (lambda: reroot.lbi(Y, variant="split"), "one change of frequency"),
        (lambda: reroot.garch_lr(Y, garch=False, dist="normal"), "Use phi1"),
    ],
)
def test_a_refusal_names_its_cause_or_remedy(call, message):
    with pytest.raises(RerootError, match=message):
        call()


@every_method
@settings(max_examples=40)
@given(
    values=st.lists(st.sampled_from([0.0, 1.0, 2.5, -1e6, np.nan]), max_size=45), walk=st.booleans()
)
def test_any_series_gives_a_sound_result_or_our_error(name, values, walk):
    y = np.nancumsum(values) if walk else np.array(values)
    try:
        result = CALLS[name](y, sample(length=len(y))[1])
    except RerootError:
        return
    assert np.isfinite([result.stat, *result.critical_values.values()]).all()
    assert 0 <= result.pvalue <= 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda y, x: reroot.cadf(y, x[:80].cumsum()), "looks integrated"),
        (lambda y, x: reroot.cadf(y, x[:80] + np.arange(80) / 20, trend="ct"), "has a trend"),
        (
            lambda y, x: reroot.mcadf(x.cumsum()[2::3] + y / 9, x, lags=0, x_lags=2),
            "rejects the Almon",
        ),
        (lambda y, x: reroot.kpss(y[:20], lags=8), "reject too often"),
        (lambda y, x: reroot.phi1(y[:20]), "17 degrees of freedom"),
        (lambda y, x: reroot.adf(y[:15]), "fewer than 20 rows"),
        (lambda y, x: reroot.cadf(y, np.diff(y, prepend=0) + 0.01 * x[:80], lags=0), "R² = 1.000"),
        (lambda y, x: reroot.adf(y, lags=8, statistic="z"), "z test is unreliable"),
        (lambda y, x: reroot.cadf_break(y, break_date=4), "outside 10% to 90%"),
        (
            lambda y, x: reroot.cadf_break(y, np.diff(y, prepend=0) + 0.05 * x[:80], lags=0),
            "above 0.9",
        ),
    ],
)
def test_a_warning_is_raised_at_the_users_line_and_kept(call, message):
    with pytest.warns(RerootWarning, match=message) as caught:
        result = call(*sample())
    assert caught[0].filename == __file__
    assert str(caught[0].message) in result.warnings


def troubled(name, **options):
    """Call a method on a rising walk with a negative moving average and a falling variance."""
    noise, x = np.random.default_rng(3).standard_normal((2, 600))
    y = (noise[:200] + 0.2 * noise[:200].cumsum()) * np.repeat([4, 1], 100) + np.arange(200)
    draws = {} if name in TESTS else {"bootstrap": 99}
    return call(name, y, x, **draws, **options)


@pytest.mark.parametrize("name", METHODS)
def test_only_the_public_function_raises_the_warnings(name):
    with pytest.warns(RerootWarning) as caught:
        raised = troubled(name)
    assert [str(each.message) for each in caught] == list(raised.warnings)
    with warnings.catch_warnings(action="error"):
        assert troubled(name, through=quietly).to_dict() == raised.to_dict()
        fast = troubled(name, through=unchecked).to_dict()
    assert fast | {"warnings": []} == raised.to_dict() | {"warnings": []}


def test_methods_in_threads_leave_the_warning_filters_alone():
    y, seen = sample()[0], []

    class Watched:
        def __array__(self, *_, **__):
            seen.append(list(warnings.filters))
            return y

    before = list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(partial(reroot.integration_order, bootstrap=0), [Watched()] * 12))
    assert seen == [before] * 12
    assert warnings.filters == before


@pytest.mark.parametrize("name", METHODS)
def test_to_dict_holds_plain_types_only(name):
    def types_in(value):
        inner = [*value, *value.values()] if type(value) is dict else value
        return {type(value)}.union(*map(types_in, inner if type(value) in (dict, list) else []))

    found = types_in(troubled(name, seed=np.int64(1)).to_dict())
    assert found <= {dict, list, str, int, float, bool, type(None)}


@pytest.mark.parametrize("name", METHODS)
def test_every_registered_method_is_public(name):
    assert name in reroot.__all__
    assert getattr(reroot, name) is METHODS[name]


def test_the_printed_decision_is_made_at_five_per_cent():
    # MacKinnon (2010), table 2, at T = 100: −2.891 at 5% and −2.583 at 10%.
    walks = np.random.default_rng(0).standard_normal((300, 101)).cumsum(1)
    results = [unchecked(reroot.adf, y, lags=0) for y in walks]
    between = [result for result in results if -2.86 < result.stat < -2.61]
    beyond = [result for result in results if result.stat < -2.92]
    assert min(len(between), len(beyond)) > 5
    assert all("Do not reject the null at the 5% level" in str(result) for result in between)
    assert all("Reject the null at the 5% level" in str(result) for result in beyond)
    assert str(pd.Series(between)).count(", not rejected") == len(between)
    assert str(pd.Series(beyond)).count(", rejected") == len(beyond)


def test_an_ordinary_call_warns_of_nothing():
    assert CALLS["cadf"](*sample()).warnings == ()


@every_method
def test_a_result_is_immutable_readable_and_exportable(name):
    y, x = sample()
    untouched = y.copy()
    result = CALLS[name](y, x)
    np.testing.assert_array_equal(y, untouched)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.stat = 0
    with pytest.raises(TypeError):
        result.critical_values["5%"] = 0
    assert pickle.loads(pickle.dumps(result)) == result
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["end"] == 79
    assert all(
        word in str(result) for word in ("Null", "Alternative", "Decision", "Lags", "Sample")
    )
    assert len(result.residuals) == result.nobs == result.to_frame().nobs[0]


def test_a_series_name_stays_text():
    result = reroot.adf(pd.Series(sample()[0], name="<b>R&D_5%"))
    assert r"\textless{}b\textgreater{}R\&D\_5\%" in result.to_latex()
    assert "&lt;b&gt;R&amp;D_5%" in result._repr_html_()


def test_importing_reroot_loads_no_heavy_library():
    check = (
        "import sys, reroot; print({'snakemake', 'statsmodels', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", check], text=True) == "set()\n"


@pytest.mark.parametrize("name", METHODS)
def test_none_is_refused_for_every_option_whose_default_is_not_none(name):
    method = METHODS[name]
    data = [np.arange(60.0) % 7] * (2 if name in ("cadf", "mcadf") else 1)
    for key, parameter in inspect.signature(method).parameters.items():
        if parameter.kind is parameter.KEYWORD_ONLY and parameter.default is not None:
            with pytest.raises(RerootError, match=f"{key}=None is not"):
                method(*data, **{key: None})
