"""A sample that runs into the pandemic is shown with and without it."""

import pandas as pd
import pytest

import reroot
from reroot.exhibits.tables import Table, coordinates
from reroot.papers import papers
from reroot.papers.duarte import growing_samples


def walk(rng, freq, last, first="2005"):
    index = (
        pd.period_range(first, last, freq=freq)
        if freq in "MQ"
        else pd.date_range(first, last, freq=freq)
    )
    return pd.Series(0.01 * rng.standard_t(5, len(index)).cumsum(), index)


def panels_of(paper, rng, last):
    if paper == "boswijk_klaassen":
        return {"jpy": walk(rng, "B", last).to_frame("jpy")}
    if paper == "busetti_taylor":
        return {"japan": walk(rng, "M", last, first="1985").to_frame("inflation")}
    claims = walk(rng, "W-SAT", last).diff().dropna()
    return {
        "unemployment_2014": walk(rng, "M", last).to_frame("u"),
        "jobless_claims_2014": claims.to_frame("x"),
    }


def values(paper, panels, excluded):
    return {
        (table.name, cell.row, cell.column): cell.value
        for table in papers()[paper].empirical(panels)
        if isinstance(table, Table)
        for cell in table.cells
        if ("pandemic" in coordinates(cell.row)) == excluded
    }


@pytest.mark.filterwarnings("ignore::reroot.RerootWarning")
@pytest.mark.parametrize("paper", ["boswijk_klaassen", "busetti_taylor", "duarte"])
def test_the_rows_without_the_pandemic_do_not_depend_on_its_values(paper, rng):
    calm = panels_of(paper, rng, "2024-12-31")
    shaken = {name: panel.copy() for name, panel in calm.items()}
    for panel in shaken.values():
        panel.loc["2020-04":"2021-12"] += 0.3
    without = values(paper, calm, excluded=True)
    assert without
    assert values(paper, shaken, excluded=True) == pytest.approx(without)


@pytest.mark.filterwarnings("ignore::reroot.RerootWarning")
def test_a_sample_that_ends_before_the_pandemic_has_no_such_rows(rng):
    assert not values("busetti_taylor", panels_of("busetti_taylor", rng, "2020-02"), excluded=True)


@pytest.mark.filterwarnings("ignore::reroot.RerootWarning")
def test_the_plot_over_time_shows_the_tests_of_samples_that_end_at_each_date(rng):
    panels = panels_of("duarte", rng, "2022-10-31")
    rate = panels["unemployment_2014"]["u"]
    figure = growing_samples.figure(panels)
    adf = {plot.title: plot.curves[0] for plot in figure.plots}
    assert len(adf) == 4
    whole, bridged = adf["Textbook MAIC"], adf["Textbook MAIC, without the pandemic"]
    assert whole.y[-2:] == pytest.approx([reroot.adf(y).pvalue for y in (rate[:-6], rate)])
    assert bridged.y[-1] == pytest.approx(reroot.adf(rate, exclude="2020-03..2022-02").pvalue)
    assert 2022.7 < whole.x[-1] == bridged.x[-1] < 2022.8
    assert any("looking many times" in note for note in figure.notes)
