"""What the report says of Busetti and Taylor's paper."""

from reroot.exhibits.account import Account, how_many, p_is, paragraphs
from reroot.exhibits.claims import Computed

_QUESTION = r"""
Here the null is stationarity, and the alternative adds a random walk to the noise. Busetti and
Taylor ask how to test that when observations are unevenly spaced, as when annual data turn
quarterly, and whether sampling more often adds power. They write the model in continuous time,
where a stock, read at an instant, differs from a flow, summed over an interval. For a stock, the
locally best invariant (LBI) test rejects for large values of

$$ L_S = \frac{\sum_{i=1}^{T} \delta_i \left( \sum_{j=i}^{T} e_j \right)^2}
{T \sum_{i=1}^{T} e_i^2} , $$

where e holds the residuals from a level or a trend, and δ the intervals between observations. For
a flow, the data and the partial sums are also weighted by the intervals. With even spacing, both
become the KPSS test without its correction for serial correlation.
"""
_CLAIMS = """
Sampling more often raises power for a stock, but not for a flow. When frequencies are mixed,
aggregating to the lower one therefore costs much power for a stock and little for a flow. Three
series illustrate this: Italian unemployment, a stock, and the Nile's discharge and Japanese
inflation, both flows.
"""
_WORK = """
We simulated the rejection rates under even and mixed spacing, and the critical values for mixed
spacing. For mixed spacing we depart from the text, whose signal-to-noise ratio of c²/(96/δ)² does
not give its tables, and use c²/96². Those cells count as fitted.

The illustrations take each series at two frequencies: Italian unemployment after adjusting it with
a structural model, the Nile with a shift in level at the Aswan dam, and Japanese inflation by KPSS
with seasonal dummies. We did not check the theorems on consistency, or the other subsamples for
Japan that the paper mentions.
"""


def write(ours: Computed) -> Account:
    return Account(
        question=_QUESTION,
        claims=_CLAIMS,
        work=_WORK,
        findings=paragraphs(
            ours, _power, "[[table1a]]", _italy, "[[italy]]", _nile, _japan, "[[japan]]"
        ),
    )


def _power(ours: Computed) -> str:
    stock, flow = (
        ours.values("table1a", kind=kind, c="5", delta=("1", "1/12")) for kind in ("stock", "flow")
    )

    def mixed(kind: str, test: str) -> float:
        return ours.cell("table3b", kind=kind, test=test, c="5", trend="c", delta="1/12").value

    return (
        "Going from annual to monthly data over the same span, against the alternative c = 5, "
        f"takes the power for a stock from {stock[0]:.0f}% to {stock[1]:.0f}%, and that for a flow "
        f"from {flow[0]:.0f}% to {flow[1]:.0f}% ([[table1a]]). If half of the observations are "
        f"annual and half monthly, the LBI test for a stock has a power of "
        f"{mixed('stock', 'lbi'):.0f}%, against {mixed('stock', 'aggregated'):.0f}% after "
        f"aggregation. For a flow the figures are {mixed('flow', 'lbi'):.0f}% and "
        f"{mixed('flow', 'aggregated'):.0f}% ([[table3b]])."
    )


def _statistic(ours: Computed, exhibit: str, frequency: str) -> str:
    cell = ours.cell(exhibit, frequency=frequency, stat="lbi")
    assert cell.pvalue is not None
    return f"{cell.value:.3f} on {frequency} data ({p_is(cell.pvalue)})"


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
