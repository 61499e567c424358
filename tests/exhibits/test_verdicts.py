"""Verdicts, their caveats, the marks of inferred choices, and the robustness table."""

from dataclasses import replace

import numpy as np
import pytest

from reroot.errors import RerootError
from reroot.exhibits.claims import Claim, judge, under_readings
from reroot.exhibits.margins import Answer, Estimates
from reroot.exhibits.printed import Inference, marked
from reroot.exhibits.robustness import Decision, Rival, Robustness
from reroot.exhibits.tables import Cell, axis, table

END = "2020-10-23"


def results(name="table1", **pvalues):
    made = table(
        name,
        "",
        "",
        stub=[""],
        rows=axis("test", list(pvalues)),
        columns=axis("stat", ["t"]),
        value=lambda test, stat: pvalues[test] and Cell(-2.0, pvalue=pvalues[test], until=END),
        digits=2,
        panels=["prices"],
    )
    return replace(made, series=("prices",))


def both_reject(ours):
    return under_readings(*(ours.pvalues("table1") < 0.05)), "Evidence."


@pytest.mark.parametrize(
    ("a", "b", "verdict"), [(0.01, 0.01, "holds"), (0.01, 0.2, "depends"), (0.2, 0.2, "fails")]
)
def test_a_verdict_names_its_evidence_and_is_no_refutation_on_substitutes(a, b, verdict):
    claim = Claim("c", "Both reject.", both_reject, source="Section 2")
    exhibits = [results(a=a, b=b), results("table2", a=a)]
    own, substitute = judge(claim, exhibits), judge(claim, exhibits, substitutes=["prices"])
    assert (own.verdict, own.exhibits, own.source) == (verdict, ("table1",), "Section 2")
    assert not own.caveat
    assert (own.other_data, substitute.other_data) == (False, True)
    assert "substitute" in substitute.caveat
    assert ("does not refute" in substitute.caveat) == (verdict == "fails")


def test_a_claim_on_missing_data_is_not_run():
    exhibits = [replace(results(a=0.01), not_run="prices is missing.")]
    assert judge(Claim("c", "", both_reject), exhibits).verdict == "not_run"


def test_only_an_undecided_claim_on_simulations_is_warned_of_few_replications():
    from_data = results(a=0.01)
    claim = Claim("c", "", lambda ours: (ours.has("table1") and Answer.UNCLEAR, ""))
    assert not judge(claim, [from_data], fewer=True).caveat
    assert "fewer" in judge(claim, [replace(from_data, panels=())], fewer=True).caveat


def test_a_bound_is_missed_only_beyond_three_standard_errors():
    sizes = Estimates(np.array([6.4, 6.6, 3.0]), np.full(3, 0.5))
    assert (sizes.count_above(5), sizes.count_below(5), sizes.span(1, "%")) == (
        1,
        1,
        "3.0% to 6.6%",
    )


def test_an_inferred_choice_is_marked_on_the_extended_sample_too():
    inferences = [Inference("fitted", ("table1",), "Inferred.")]
    names = ("table1", "table1_extended", "table10")
    notes = [marked(results(name, a=0.5), inferences).notes for name in names]
    assert notes == [("Inferred.",), ("Inferred.",), ()]


def test_the_robustness_table_worked_by_hand():
    def decision(test, resampled, **more):
        def resample(panels, bootstrap, seed):
            assert bootstrap == 499
            if resampled is None:
                raise RerootError("Too short.")
            return resampled

        names = {"group": "Prices", "label": test, "exhibit": "table1", "where": {"test": test}}
        return Decision(**names, resample=resample, **{"paper_rejects": True} | more)

    decisions = (
        decision("a", 0.02),
        decision("b", 0.02, level=0.01),
        decision("c", None, paper_rejects=False),
        decision("d", 0.02),
    )
    exhibits = [results(a=1e-9, b=0.005, c=0.01, d=None), results("table1_extended", a=0.04)]
    made = Robustness("", decisions, ("prices",)).table(exhibits, {})
    rows = [
        [(c.text or f"{c.value:.3f}") + c.stars for c in made.cells if c.row == row.key]
        for row in made.rows
    ]
    assert rows == [
        ["rejects", "<0.001*", "0.020*", "0.040*", "2020-10", "yes"],
        ["rejects", "0.005*", "0.020", "in part"],
        ["does not reject", "0.010*", "no"],
        ["rejects"],
    ]
    assert "No bootstrap for Prices, c: Too short." in made.notes
    unextended = Robustness("", decisions, ("prices",)).table(exhibits[:1], {})
    assert len(unextended.columns) == len(made.columns) - 2
    rival = Robustness("", decisions[:1], ("prices",), rival=Rival("Other", {"test": "e"}))
    cells = rival.table([results(a=0.01, e=0.3)], {}).cells
    assert [cell.text or cell.value for cell in cells] == ["rejects", 0.01, 0.02, 0.3, "in part"]
