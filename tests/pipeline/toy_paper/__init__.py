"""The smallest paper: one experiment, one panel, and a table from each."""

from reroot.papers.toy import designs, tables

from reroot.exhibits.chapters import Chapter

PAPER = Chapter(
    id="toy",
    name="Toy",
    year=2000,
    title="A toy paper",
    experiments=designs.EXPERIMENTS,
    simulated=tables.from_draws,
    panels={"flow": lambda supply: supply.take("nile_flow", "1871", "1970").to_frame()},
    series=("nile_flow",),
    empirical=tables.from_data,
    claims=tables.CLAIMS,
)
