"""Results as tables, summaries and plots."""

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot

import reroot


@pytest.fixture
def gdp(rng):
    quarters = pd.period_range("1980Q1", periods=120, freq="Q")
    return pd.Series(np.exp(0.02 * rng.standard_normal(120).cumsum()), quarters, name="gdp")


def first_cells(*series):
    lines = reroot.to_latex([reroot.adf(each, lags=0) for each in series]).splitlines()
    return [line.split(" & ")[0] for line in lines if " & " in line][1:]


def test_latex_tells_a_difference_from_its_level(gdp):
    logs = np.log(gdp)
    names = first_cells(gdp.diff(), gdp, gdp["1990":], logs, logs.diff(), gdp**2)
    assert names == [r"$\Delta$gdp", "gdp", "gdp", "log gdp", r"$\Delta$log gdp", "gdp (2)"]
    assert first_cells(gdp[:"1994"], gdp["1995":]) == ["gdp", "gdp"]
    assert first_cells(gdp.to_numpy(), np.diff(gdp, 2)) == ["y", r"$\Delta$$^2$y"]


@pytest.mark.parametrize("is_dated", [True, False])
@pytest.mark.parametrize("test", [reroot.adf, reroot.kpss])
def test_latex_states_what_was_excluded_and_keeps_the_name(test, is_dated, gdp):
    y, window = (gdp, ("1990Q1", "1990Q4")) if is_dated else (gdp.to_numpy(), (40, 43))
    source = reroot.to_latex([test(y), test(y, exclude=window)]).replace(r"\\", " ")
    assert source.count("without {} to {}".format(*window)) == 1
    assert "(2)" not in source


def test_latex_has_stars_and_no_pvalue_of_zero(gdp):
    level, change = (reroot.adf(each, lags=0).to_latex() for each in (gdp, gdp.diff()))
    assert "$^{" not in level
    assert "$^{***}$" in change
    assert r"\textless{}0.001" in change


def test_a_summary_adds_the_regression(gdp):
    result = reroot.adf(gdp, lags=1)
    assert str(result.summary()).startswith(str(result))
    assert "Δgdp(t-1)" in str(result.summary())
    assert "Δgdp(t-1)" in result.summary()._repr_html_()


@pytest.mark.parametrize("test", [reroot.adf, reroot.kpss, reroot.phi1])
def test_the_plot_shades_five_per_cent_of_the_null_law(test, gdp):
    figure = test(gdp).plot()
    (region,) = figure.axes[1].collections
    x, y = region.get_paths()[0].vertices.T
    pyplot.close(figure)
    area = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2  # the shoelace formula
    assert area == pytest.approx(0.05, abs=0.01)


def test_a_familiar_name_gets_our_equivalent():
    assert not hasattr(reroot, "dfgls")
    for name, advice in [("DFGLS", "adf with gls=True"), ("ZivotAndrews", "zivot_andrews")]:
        with pytest.raises(AttributeError, match=advice):
            getattr(reroot, name)


@pytest.mark.parametrize("test", [reroot.adf, reroot.phi1, reroot.garch_lr])
def test_a_pvalue_that_underflows_is_printed_as_a_bound(test, rng):
    result = test(rng.standard_normal(20_000), lags=0)
    assert result.pvalue == 0
    assert "<1e-10" in str(result)
    assert "p = 0 " not in str(result)


def test_a_notebook_is_left_no_open_figure_to_show_again(gdp, monkeypatch):
    """IPython asks a cell's value for `_repr_mimebundle_`, and then shows all open figures."""
    monkeypatch.setattr(pyplot, "get_backend", lambda: "module://matplotlib_inline.backend_inline")
    figure = reroot.adf(gdp).plot()
    assert pyplot.fignum_exists(figure.number)
    figure._repr_mimebundle_(include=None, exclude=None)
    assert not pyplot.fignum_exists(figure.number)
