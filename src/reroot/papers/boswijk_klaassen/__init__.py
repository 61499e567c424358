"""Boswijk and Klaassen (2004): likelihood-ratio tests with GARCH and fat tails."""

from reroot.exhibits.chapters import Chapter
from reroot.papers.boswijk_klaassen import (
    account,
    application,
    claims,
    designs,
    differences,
    monte_carlo,
    real_rates,
    robustness,
)

PAPER = Chapter(
    id="boswijk_klaassen",
    name="Boswijk-Klaassen",
    year=2004,
    title="Why Frequency Matters for Unit Root Testing",
    citation="H. Peter Boswijk and Franc Klaassen (2004), Tinbergen Institute Discussion Paper "
    "04-119/4",
    account=account.write,
    experiments=designs.EXPERIMENTS,
    simulated=monte_carlo.exhibits,
    panels=real_rates.PANELS,
    series=real_rates.SERIES,
    empirical=application.exhibits,
    sensitivities=robustness.sensitivities,
    robustness=robustness.ROBUSTNESS,
    claims=claims.CLAIMS,
    explanations=differences.EXPLANATIONS,
)
