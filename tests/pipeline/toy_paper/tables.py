from reroot.exhibits.claims import Claims
from reroot.exhibits.figures import Figure, Plot, over_time
from reroot.exhibits.tables import axis, table
from reroot.simulation.summaries import mean

FACTOR = 1
CLAIMS = Claims()


def from_draws(runs):
    return [_one_cell("table1", mean(runs["normal"]["values",]))]


def from_data(panels):
    return [_one_cell("table2", FACTOR * panels["flow"].iloc[:, 0].mean(), panels=["flow"])]


def as_figure(panels):
    plot = Plot("", "Year", "Flow", [over_time("Nile", FACTOR * panels["flow"].iloc[:, 0])])
    return [Figure(name="figure1", title="The flow", section="Results", plots=[plot])]


@CLAIMS.add("The draws have a mean above 1.")
def large_draws(ours):
    return ours.value("table1") > 1, ""


@CLAIMS.add("The flow has a mean above 2,000.")
def large_flow(ours):
    return ours.value("table2") > 2000, ""


def _one_cell(name, value, **more):
    headings = {"stub": ["Row"], "rows": axis("row", ["1"]), "columns": axis("stat", ["mean"])}
    return table(name, "A mean", "Results", **headings, value=lambda **_: value, digits=2, **more)
