"""What the report says of Busetti and Taylor's paper."""

from reroot.exhibits.account import Account, how_many, outcome, p_is, paragraphs, sentences
from reroot.exhibits.claims import Computed

_PROPOSAL = """
The paper tests for stationarity in unevenly spaced data. It tells a stock, such as unemployment,
which is read at an instant, from a flow, which is summed over a period.
"""
_QUESTION = r"""
Here the null hypothesis is stationarity, and the alternative adds a random walk to the noise.
Busetti and Taylor (2004) ask how to test that when observations are unevenly spaced, as when annual
data turn quarterly, and whether sampling more often adds power. They write the model in continuous
time, where a stock, read at an instant, differs from a flow, summed over an interval. For a stock,
the locally best invariant (LBI) test rejects for large values of

$$ L_S = \frac{\sum_{i=1}^{T} \delta_i \left( \sum_{j=i}^{T} e_j \right)^2}
{T \sum_{i=1}^{T} e_i^2} , $$

where e holds the residuals from a level or a trend, and δ the intervals between observations. For
a flow, the data and the partial sums are also weighted by the intervals. With even spacing, both
become the KPSS test of Kwiatkowski, Phillips, Schmidt and Shin (1992), without its correction for
serial correlation. In the simulations, c measures the size of the random walk against the noise,
and λ is the share of the observations that are annual.
"""
_CLAIMS = """
Sampling more often raises power for a stock, but not for a flow. When frequencies are mixed,
aggregating to the lower one therefore costs much power for a stock and little for a flow. Three
series illustrate this: Italian unemployment, a stock, and the Nile's discharge and Japanese
inflation, both flows.
"""
_SIMULATIONS = """
We simulated the rejection rates under even and mixed spacing, and the critical values for mixed
spacing. For mixed spacing we depart from the text. It sets the ratio of the variances of the random
walk's steps and the noise to c²/(96/δ)², which does not give its tables, so we use c²/96². Those
cells count as fitted. We did not check the theorems on consistency.
"""
_APPLICATIONS = {
    "italy": "We tested Italian unemployment in quarters, after adjusting it for the seasons with "
    "a structural model, and in years.",
    "nile": "We tested the Nile's flow in years and in pairs of years, with a shift in level at "
    "the Aswan dam.",
    "japan": "We tested Japanese inflation in months and in quarters, by KPSS with seasonal "
    "dummies, but not on the further subsamples that the paper mentions.",
}
_REFERENCES = """
Busetti, F. and A. M. R. Taylor (2004). Stationarity tests for irregularly spaced observations and
the effects of sampling frequency on power. Working paper, February 2004.

Kwiatkowski, D., P. C. B. Phillips, P. Schmidt and Y. Shin (1992). Testing the null hypothesis of
stationarity against the alternative of a unit root. Journal of Econometrics 54, 159-178.
"""
_INFERRED = "Three of its tables agree only after we correct one formula of the text."
_WORDING = {
    ("aggregation_of_flows", "depends:wording"): (
        "Reducing a flow to its lowest frequency costs little power on average, but not always, as "
        "the paper's own tables show."
    ),
    ("italy_quarterly", "depends:other_data"): (
        "We cannot judge the example of Italian unemployment at all, because we could not find the "
        "paper's series, and ours is a different one."
    ),
    ("japan_halves", "fails:other_data"): (
        "For Japan we have a later edition of the prices. On it, the finding that inflation is "
        "stationary within each half of 1985-2002 fails, though it may hold on the paper's edition."
    ),
}


def write(ours: Computed) -> Account:
    gains = ours.holds("stocks", "flows")
    applications = sentences(*((ours.has(name), text) for name, text in _APPLICATIONS.items()))
    return Account(
        summary=sentences(
            (
                gains,
                "As Busetti and Taylor claim, sampling more often adds power for a stock, but "
                "not for a flow.",
            ),
        ),
        proposal=_PROPOSAL.strip(),
        outcome=f"{_INFERRED} {outcome(ours.verdicts, _WORDING)}",
        question=_QUESTION,
        claims=_CLAIMS,
        work=paragraphs(ours, _SIMULATIONS, applications),
        findings=paragraphs(
            ours, _even, "[[table1a]]", _mixed, _italy, "[[italy]]", _nile, _japan, "[[japan]]"
        ),
        advice=sentences(
            (
                gains,
                "Before seeking more frequent data for a test of stationarity, ask whether the "
                "series is a stock or a flow. As Busetti and Taylor show, only a stock gains "
                "power.",
            ),
            (
                ours.holds("aggregation"),
                "If a stock changes its frequency within the sample, test "
                "it as it is, and do not reduce it to the lower frequency.",
            ),
        ),
        references=_REFERENCES,
    )


def _even(ours: Computed) -> str:
    stock, flow = (
        ours.values("table1a", kind=kind, c="5", delta=("1", "1/12")) for kind in ("stock", "flow")
    )
    return (
        "Going from annual to monthly data over the same span, against the alternative c = 5, "
        f"takes the power for a stock from {stock[0]:.0f}% to {stock[1]:.0f}%, and that for a flow "
        f"from {flow[0]:.0f}% to {flow[1]:.0f}% ([[table1a]])."
    )


def _mixed(ours: Computed) -> str:
    def power(kind: str, test: str) -> float:
        return ours.value("table3b", kind=kind, test=test, c="5", trend="c", delta="1/12")

    return (
        "The experiment with mixed frequencies is on another scale, so its powers cannot be "
        "compared with those. There the random walk takes a step of size c/96 in every month, "
        "where before it took one of c/100 in a year. The same c is therefore a much stronger "
        "alternative. If half of the observations are annual and half monthly, and c = 5, the LBI "
        f"test for a stock has a power of {power('stock', 'lbi'):.0f}%, against "
        f"{power('stock', 'aggregated'):.0f}% after aggregation to years. For a flow the figures "
        f"are {power('flow', 'lbi'):.0f}% and {power('flow', 'aggregated'):.0f}% ([[table3b]])."
    )


def _statistic(ours: Computed, exhibit: str, frequency: str) -> str:
    where = {"frequency": frequency, "stat": "lbi"}
    statistic, pvalue = ours.value(exhibit, **where), ours.pvalue(exhibit, **where)
    return f"{statistic:.3f} on {frequency} data ({p_is(pvalue)})"


def _italy(ours: Computed) -> str:
    quarterly, annual = (_statistic(ours, "italy", each) for each in ("quarterly", "annual"))
    return f"For Italian unemployment the LBI statistic is {quarterly} and {annual}; see [[italy]]."


def _nile(ours: Computed) -> str:
    annual, biennial = (_statistic(ours, "nile", each) for each in ("annual", "biennial"))
    return f"For the Nile, given the dam, the statistic is {annual} and {biennial}; see [[nile]]."


def _japan(ours: Computed) -> str:
    whole, first, second = (
        how_many(ours.pvalues("japan", sample=sample) < 0.10)
        for sample in ("1985-2002", "1985-1993", "1994-2002")
    )
    return (
        f"For Japanese inflation, {whole} tests reject stationarity at the 10% level on the whole "
        f"sample, {first} on its first half, and {second} on its second ([[japan]])."
    )
