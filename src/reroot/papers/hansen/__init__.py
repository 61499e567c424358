"""Hansen (1994): the covariate-augmented Dickey-Fuller test."""

from reroot.exhibits.chapters import Chapter
from reroot.papers.hansen import (
    account,
    application,
    claims,
    designs,
    differences,
    monte_carlo,
    robustness,
)

PAPER = Chapter(
    id="hansen",
    name="Hansen",
    year=1994,
    title="Rethinking the Univariate Approach to Unit Root Testing: Using Covariates to Increase "
    "Power",
    citation="Bruce E. Hansen (1994), Rochester Center for Economic Research Working Paper 378",
    account=account.write,
    experiments=designs.EXPERIMENTS,
    simulated=monte_carlo.exhibits,
    panels=application.PANELS,
    series=("nelson_plosser",),
    empirical=application.exhibits,
    robustness=robustness.ROBUSTNESS,
    claims=claims.CLAIMS,
    inferences=differences.INFERENCES,
    explanations=differences.EXPLANATIONS,
)
