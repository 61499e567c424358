from reroot.exhibits.tables import axis, table
from reroot.simulation.summaries import mean

FACTOR = 1


def from_draws(runs):
    return [_one_cell("table1", mean(runs["normal"]["values",]))]


def from_data(panels):
    return [_one_cell("table2", FACTOR * panels["flow"].iloc[:, 0].mean(), panels=["flow"])]


def _one_cell(name, value, **more):
    headings = {"stub": ["Row"], "rows": axis("row", ["1"]), "columns": axis("stat", ["mean"])}
    return table(name, "A mean", "Results", **headings, value=lambda **_: value, digits=2, **more)
