"""Duarte (2015): covariate-augmented tests with mixed-frequency data."""

from reroot.exhibits.chapters import Chapter
from reroot.papers.duarte import (
    account,
    application,
    claims,
    designs,
    differences,
    monte_carlo,
    robustness,
    samples,
)

PAPER = Chapter(
    id="duarte",
    name="Duarte",
    year=2015,
    title="Covariate-Augmented Unit Root Tests with Mixed-Frequency Data",
    citation="Cláudia Duarte (2015), Banco de Portugal Working Papers",
    account=account.write,
    experiments=designs.EXPERIMENTS,
    simulated=monte_carlo.exhibits,
    panels=samples.PANELS,
    series=("us_unemployment", "us_continued_claims"),
    empirical=application.exhibits,
    robustness=robustness.ROBUSTNESS,
    claims=claims.CLAIMS,
    inferences=differences.INFERENCES,
    explanations=differences.EXPLANATIONS,
)
