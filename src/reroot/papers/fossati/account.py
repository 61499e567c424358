"""What the report says of Fossati's paper."""

from reroot.exhibits.account import Account, outcome, paragraphs, sentences
from reroot.exhibits.claims import Computed
from reroot.papers.fossati.designs import DESIGN_R2
from reroot.papers.fossati.monte_carlo import plot_title

_PROPOSAL = """
The paper extends the test with covariates to a series whose trend breaks at an unknown date. It has
no application to data.
"""
_QUESTION = r"""
A break in the trend can pass for a unit root (Perron, 1989), and allowing for one costs power.
Fossati (2011) asks whether covariates can win that power back. He removes from y a trend with one
break, in its level (model A), its slope (B) or both (C), by the generalised least squares (GLS) of
Elliott, Rothenberg and Stock (1996). The break is dated where its t-ratio is largest in size. With
the stationary covariate x detrended too, he runs

$$ \Delta y^d_t = \phi y^d_{t-1} + \sum_{j=-k}^{k} \pi_{xj} x^d_{t-j}
+ \sum_{j=1}^{k} \pi_{yj} \Delta y^d_{t-j} + e_t . $$

Here d marks a detrended series, k is the number of lags and leads, the π are their coefficients,
and e is the error. This CADF-GLS test rejects a unit root, φ = 0, when the t-ratio of φ is far
enough below zero. Its critical values depend on the model, on the case, which says what is removed
from x and y, and on R², the long-run share of the shocks to y that x explains. R² is zero for a
useless covariate, and near one for a very good one.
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
_REFERENCES = """
Elliott, G., T. J. Rothenberg and J. H. Stock (1996). Efficient tests for an autoregressive unit
root. Econometrica 64, 813-836.

Fossati, S. (2011). Unit root testing with stationary covariates and a structural break in the trend
function. University of Alberta Working Paper 2011-10.

Perron, P. (1989). The great crash, the oil price shock, and the unit root hypothesis. Econometrica
57, 1361-1401.
"""
_WORDING = {
    ("small_break", "depends:wording"): (
        "That a small break in the covariate does little harm is true only in a narrower form: a "
        "shift of one standard deviation can already make the test reject too often."
    ),
}


def write(ours: Computed) -> Account:
    gains = ours.holds("local_power", "small_samples")
    return Account(
        summary=sentences(
            (gains, "As Fossati finds, covariates add much power when the trend has a break."),
        ),
        proposal=_PROPOSAL.strip(),
        outcome=outcome(ours.verdicts, _WORDING),
        question=_QUESTION,
        claims=_CLAIMS,
        work=_WORK,
        findings=paragraphs(ours, _power, "[[figure1]]", _size),
        advice=sentences(
            (
                gains,
                "When the trend may have a break, a covariate wins back much of the power "
                "that allowing for it costs, as Fossati shows.",
            ),
            (
                ours.holds("broken_covariate"),
                "Plot the covariate before using Fossati's test, because a shift in its "
                "own level makes the test reject too often.",
            ),
        ),
        references=_REFERENCES,
    )


def _power(ours: Computed) -> str:
    useless, good = (ours.value("text", r2=r2, case="5C") for r2 in ("0.0", "0.9"))
    alone, *_, helped = ours.curves("figure7", plot=plot_title("y", "0")).value.mean(axis=1)
    return (
        f"In the limit, with a break in level and slope, power against the root 1 − 5/T is "
        f"{useless:.0f}% at R² = 0 and {good:.0f}% at R² = 0.9 ([[figure1]]). In small samples "
        f"with a break in the slope at mid-sample, power averages {alone:.0f}% without a covariate "
        f"and {helped:.0f}% with one for which R² = {DESIGN_R2[-1]} ([[figure7]])."
    )


def _size(ours: Computed) -> str:
    sound, broken = (ours.values("rates", root="1", shifted=each) for each in ("y", "x"))
    return (
        f"The size of a nominal 5% test runs from {sound.min():.1f}% to {sound.max():.1f}%, over "
        "all breaks in y and all covariates. When the covariate breaks too, it reaches "
        f"{broken.max():.1f}%. These rates come from [[rates]], which has more replications than "
        "the paper's figures."
    )
