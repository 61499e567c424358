"""Fossati (2011): the CADF-GLS test with a break in the trend."""

from reroot.exhibits.chapters import Chapter
from reroot.papers.fossati import account, claims, designs, differences, monte_carlo

PAPER = Chapter(
    id="fossati",
    name="Fossati",
    year=2011,
    title="Unit Root Testing with Stationary Covariates and a Structural Break in the Trend "
    "Function",
    citation="Sebastian Fossati (2011), University of Alberta Working Paper 2011-10",
    account=account.write,
    experiments=designs.EXPERIMENTS,
    simulated=monte_carlo.exhibits,
    claims=claims.CLAIMS,
    explanations=differences.EXPLANATIONS,
    repeated=60,  # Tables 2 and 3 print the same limits, since models B and C share them
)
