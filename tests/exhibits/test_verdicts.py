"""Verdicts, their caveats, the marks of inferred choices, and the robustness table."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reroot.errors import RerootError
from reroot.exhibits.claims import Claim, Depends, judge, under_readings
from reroot.exhibits.margins import Answer, Estimates, all_of
from reroot.exhibits.printed import Inference, marked
from reroot.exhibits.robustness import Decision, Rival, Robustness, until_clear
from reroot.exhibits.tables import Cell, axis, table
from reroot.exhibits.verdicts import STANDINGS, Verdict, counts_in_words, standings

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
    return under_readings(*(ours.pvalues("table1") < 0.05), because="robustness"), "Evidence."


@pytest.mark.parametrize(
    ("a", "b", "verdict"), [(0.01, 0.01, "holds"), (0.01, 0.2, "depends"), (0.2, 0.2, "fails")]
)
def test_a_verdict_names_its_evidence_and_is_no_refutation_on_substitutes(a, b, verdict):
    claim = Claim("c", "Both reject.", both_reject, source="Section 2")
    exhibits = [results(a=a, b=b), results("table2", a=a)]
    own, substitute = judge(claim, exhibits), judge(claim, exhibits, substitutes=["prices"])
    assert (own.verdict, own.exhibits, own.source) == (verdict, ("table1",), "Section 2")
    assert not own.caveat
    reasons = {"holds": ("", ""), "depends": ("robustness",) * 2}
    assert (own.because, substitute.because) == reasons.get(verdict, ("contradicted", "other_data"))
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


@pytest.mark.parametrize(
    ("values", "answer"),
    [([3.4, 1.0], "YES"), ([3.6, 1.0], "UNCLEAR"), ([6.4, 1.0], "UNCLEAR"), ([6.7, 4.0], "NO")],
)
def test_a_bound_is_met_or_missed_only_beyond_three_standard_errors(values, answer):
    sizes = Estimates(np.array(values), np.full(2, 0.5))
    assert sizes.at_most(5) is (-sizes).at_least(-5) is ~sizes.reaches(5) is Answer[answer]


def test_a_span_gives_the_lowest_and_the_highest_value():
    assert Estimates(np.array([6.4, 6.6, 3.0]), np.full(3, 0.5)).span(1, "%") == "3.0% to 6.6%"


def test_one_stray_value_among_many_does_not_miss_a_bound():
    assert Estimates(np.array([6.7]), np.array([0.5])).at_most(5) is Answer.NO
    assert Estimates(np.array([6.7, *[3.0] * 99]), np.full(100, 0.5)).at_most(5) is Answer.UNCLEAR


def test_errors_add_in_squares_in_a_difference_and_do_not_shrink_in_a_mean():
    """Independent errors of 3 and 4 give 5. Values with the same shocks have the mean's error."""
    gains = Estimates(np.array([20.0, 30]), np.array([3.0, 5])) - Estimates(
        np.array([8.0, 10]), np.array([4.0, 12])
    )
    assert (list(gains.value), list(gains.se)) == ([12, 20], [5, 13])
    assert (gains.mean().value, gains.mean().se) == (16, 9)


@pytest.mark.parametrize(
    ("third", "answer"), [(2.1, "YES"), (1.9, "UNCLEAR"), (-1.9, "UNCLEAR"), (-2.1, "NO")]
)
def test_a_share_is_met_or_missed_only_beyond_two_standard_errors(third, answer):
    gains = Estimates(np.array([9, 9, third, -9]), np.ones(4))
    assert gains.share_above(0, 0.75) is Answer[answer]


def test_a_run_with_few_replications_refutes_no_claim_on_simulations():
    from_data = results(a=0.2)
    claim, simulated = Claim("c", "", both_reject), replace(from_data, panels=())
    assert (
        judge(claim, [simulated]).verdict
        == judge(claim, [from_data], fewer=True).verdict
        == "fails"
    )
    assert judge(claim, [simulated], fewer=True).standing == "depends:too_close"


@given(st.lists(st.floats(-10, 10), min_size=1, max_size=8), st.floats(0, 2), st.floats(1, 20))
def test_larger_errors_never_give_a_firmer_answer(values, se, factor):
    def answers(se):
        found = Estimates(np.array(values), np.full(len(values), se))
        return [
            found.at_least(0),
            found.within(-5, 5),
            found.reaches(3),
            found.share_above(0, 0.75),
        ]

    for full, quick in zip(answers(se), answers(se * factor), strict=True):
        assert quick in (full, Answer.UNCLEAR)


def test_an_unclear_reading_leaves_a_claim_too_close_unless_two_others_conflict():
    yes, no, unclear = Answer.YES, Answer.NO, Answer.UNCLEAR
    assert under_readings(yes, unclear, because="wording") is unclear
    assert under_readings(no, unclear, because="wording") is unclear
    assert under_readings(yes, unclear, no, because="wording") == Depends("wording")
    assert (all_of(True, unclear), all_of(unclear, False)) == (unclear, no)
    with pytest.raises(TypeError):
        bool(unclear)


def test_a_count_of_verdicts_leaves_none_out():
    verdicts = [
        Verdict("", "", verdict, "", because=because)
        for verdict, _, because in (standing.partition(":") for standing in STANDINGS)
    ]
    assert len(counts_in_words(standings(verdicts))) == len(verdicts)
    counts = {"fails:contradicted": 2, "holds": 6, "depends:too_close": 1}
    assert counts_in_words(counts) == ["6 hold", "1 is too close to call", "2 fail outright"]


@pytest.mark.parametrize(
    ("pvalue", "most", "draws", "mark"),
    # Three standard errors at the 5% level are 0.029, 0.015, 0.0065 and 0.0029 at the four stages.
    [
        (0.02, 49_999, 499, "*"),
        (0.07, 49_999, 1_999, ""),
        (0.045, 49_999, 49_999, "*"),
        (0.045, 9_999, 9_999, "?"),
        (0.052, 49_999, 49_999, "?"),
    ],
)
def test_a_bootstrap_draws_until_its_decision_is_clear(pvalue, most, draws, mark):
    asked = []
    cell = until_clear(lambda bootstrap, seed: asked.append(bootstrap) or pvalue, 0.05, most)
    assert (asked[-1], cell.stars) == (draws, mark)


def test_an_inferred_choice_is_marked_on_the_extended_sample_too():
    inferences = [Inference("fitted", ("table1",), "Inferred.")]
    names = ("table1", "table1_extended", "table10")
    notes = [marked(results(name, a=0.5), inferences).notes for name in names]
    assert notes == [("Inferred.",), ("Inferred.",), ()]


def test_the_robustness_table_worked_by_hand():
    def resample(panels, exhibit, test, bootstrap, seed):
        if test == "c":
            raise RerootError("Too short.")
        return 0.049 if test == "e" else 0.02

    def decision(test, **more):
        names = {"group": "Prices", "label": test, "exhibit": "table1", "where": {"test": test}}
        return Decision(**names, **{"paper_rejects": True} | more)

    def made(decisions, exhibits, **more):
        found = Robustness("", "a unit root", decisions, resample, {"prices": "prices"}, **more)
        return found.table(exhibits, {})

    def rows(table):
        return [
            [(c.text or f"{c.value:.3f}") + c.stars for c in table.cells if c.row == row.key]
            for row in table.rows
        ]

    decisions = (
        decision("a"),
        decision("b", level=0.01),
        decision("c", paper_rejects=False),
        decision("d"),
        decision("e"),
    )
    own, longer = (
        results(a=1e-9, b=0.005, c=0.01, d=None, e=0.01),
        results("table1_extended", a=0.04),
    )
    table = made(decisions, [own, longer])
    assert rows(table) == [
        ["rejects", "<0.001*", "0.020*", "0.040*", "2020-10", "yes"],
        ["rejects", "0.005*", "0.020", "in part"],
        ["does not reject", "0.010*", "no"],
        ["rejects"],
        ["rejects", "0.010*", "0.049?", "too close"],
    ]
    assert "No bootstrap for Prices, c: Too short." in table.notes
    assert len(made(decisions, [own]).columns) == len(table.columns) - 2

    at_ten = made([decision("a", level=0.10)], [results(a=0.08)])
    assert rows(at_ten) == [["rejects", "0.080*", "0.020*", "yes"]]

    rival = made(decisions[:1], [results(a=0.01, e=0.3)], rival=Rival("Other", {"test": "e"}))
    assert rows(rival) == [["rejects", "0.010*", "0.020*", "0.300", "in part"]]

    without = replace(longer.cells[0], row="pandemic=excluded;test=a", pvalue=0.6)
    both = made(decisions[:1], [own, replace(longer, cells=[*longer.cells, without])])
    assert rows(both)[0][3:] == ["0.040*", "0.600", "2020-10", "in part"]
