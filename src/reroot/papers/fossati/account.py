"""What the report says of Fossati's paper."""

from reroot.exhibits.account import Account, paragraphs
from reroot.exhibits.claims import Computed
from reroot.papers.fossati.designs import DESIGN_R2

_QUESTION = r"""
A break in the trend can pass for a unit root, and allowing for one costs power. Fossati asks
whether covariates can win that power back. He removes from y a trend with one break, in its level
(model A), its slope (B) or both (C), by generalised least squares (GLS). The break is dated where
its t-ratio is largest in size. With the stationary covariate x detrended too, he runs

$$ \Delta y^d_t = \phi y^d_{t-1} + \sum_{j=-k}^{k} \pi_{xj} x^d_{t-j}
+ \sum_{j=1}^{k} \pi_{yj} \Delta y^d_{t-j} + e_t . $$

This CADF-GLS test rejects a unit root when the t-ratio of φ is far enough below zero. Its critical
values depend on the model, on the case, which says what is removed from x and y, and on R², the
long-run share of the shocks to y that x explains. That is one less Hansen's ρ².
"""
_CLAIMS = """
Power rises with R², far beyond that of the same test without a covariate, ADF-GLS. Size is close
to nominal, and below it when the slope does break. A large break in the covariate itself, which
the model rules out, distorts the test. The paper has no application to data.
"""
_WORK = """
We simulated the critical values of every model and case, in finite samples and in the limit, and
the local power. We then ran the paper's experiments on size and power, with breaks of many sizes
in y, and then in x as well.
"""


def write(ours: Computed) -> Account:
    return Account(
        question=_QUESTION,
        claims=_CLAIMS,
        work=_WORK,
        findings=paragraphs(ours, _power, "[[figure1]]", _size),
    )


def _power(ours: Computed) -> str:
    useless, good = (ours.cell("text", r2=r2, case="5C").value for r2 in ("0.0", "0.9"))
    alone, *_, helped = ours.curves("figure7")[0].mean(axis=1)
    return (
        f"In the limit, with a break in level and slope, power against the root 1 − 5/T is "
        f"{useless:.0f}% at R² = 0 and {good:.0f}% at R² = 0.9 ([[figure1]]). In small samples "
        f"with a break in the slope at mid-sample, power averages {alone:.0f}% without a covariate "
        f"and {helped:.0f}% with one for which R² = {DESIGN_R2[-1]} ([[figure7]])."
    )


def _size(ours: Computed) -> str:
    sound, broken = ours.curves("figure4"), ours.curves("figure9")
    return (
        f"With a break at mid-sample, the size of a nominal 5% test runs from {sound.min():.1f}% "
        f"to {sound.max():.1f}% over all breaks and covariates ([[figure4]]). When the covariate "
        f"breaks too, it reaches {broken.max():.1f}% ([[figure9]]). Being the extremes of many "
        "simulated rates, these figures overstate the true range somewhat."
    )
