"""Busetti and Taylor (2004): stationarity tests for irregularly spaced stocks and flows."""

from reroot.exhibits.chapters import Chapter
from reroot.papers.busetti_taylor import (
    account,
    application,
    claims,
    designs,
    differences,
    monte_carlo,
    robustness,
)

PAPER = Chapter(
    id="busetti_taylor",
    name="Busetti-Taylor",
    year=2004,
    title="Stationarity Tests for Irregularly Spaced Observations and the Effects of Sampling "
    "Frequency on Power",
    citation="Fabio Busetti and A. M. Robert Taylor (2004), working paper of February 2004",
    account=account.write,
    experiments=designs.EXPERIMENTS,
    simulated=monte_carlo.exhibits,
    panels=application.PANELS,
    series=("italy_unemployment", "nile_flow", "japan_cpi"),
    empirical=application.exhibits,
    sensitivities=robustness.sensitivities,
    robustness=robustness.ROBUSTNESS,
    claims=claims.CLAIMS,
    repeated=142,  # with even spacing, 180 cells of Tables 2a-3c hold only 38 results
    inferences=differences.INFERENCES,
    explanations=differences.EXPLANATIONS,
)
