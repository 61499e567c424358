"""`diff` says which conclusions changed, on which sample, and what in the data changed them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml
from runs import small_project, write_study
from statsmodels.tsa.stattools import adfuller

from reroot.data.store.vintages import bundled
from reroot.exhibits.findings import Findings, Simulated, Source
from reroot.exhibits.printed import Inference, Printed
from reroot.exhibits.robustness import Decision, Robustness
from reroot.exhibits.tables import Cell, Heading, axis, table
from reroot.exhibits.verdicts import Verdict
from reroot.pipeline import fingerprints
from reroot.report.changes import diff
from reroot.report.changes.comparison import compare
from reroot.report.changes.data_causes import DataCauses
from reroot.report.changes.results import ChapterRun, Ingredients, PanelDates, Results


@pytest.fixture
def two_vintages(do, folder):
    for vintage, column in (("a", "A"), ("b", "B")):
        options = "--series", "mine.y", "--vintage", vintage, "--column", column
        do("data", "import", folder / "data/x.csv", *options)
    do("run", "--vintage", "a")


@pytest.mark.usefixtures("two_vintages")
def test_the_data_alone_are_blamed_only_if_nothing_else_changed(do, folder, monkeypatch):
    def story():
        do("run", "--vintage", "b")
        return do("diff", "a", "b")

    study = write_study(folder)
    study.write_text(
        f"# Comments and encodings change nothing.\n{study.read_text()}", "utf-16", newline="\r\n"
    )
    said = story()
    assert "mine: 1 of 1 decision changes" in said
    assert "now rejects a unit root (p < 0.001), because of revisions (y)." in said
    assert "changed too" not in said

    write_study(folder, lags=3)
    said = story()
    assert "The specification changed too" in said
    assert "because of revisions (y), or of a change of the specification" in said
    assert "“lags: 0” became “lags: 3”" in said
    assert "lags: 3" in (folder / "results/diffs/a--b.html").read_text()

    write_study(folder)
    small_project(folder, papers=[], gaps="truncate")
    monkeypatch.setattr(fingerprints, "of_code", lambda *modules: "edited")
    assert "The rule for gaps and code changed too" in story()


@pytest.mark.usefixtures("two_vintages")
def test_results_that_were_edited_are_not_compared(do, folder):
    do("run", "--vintage", "b")
    path = folder / "results/vintages/a/mine/findings.json"
    path.write_text(path.read_text().replace("0.", "0.0"))
    assert "is not as its run wrote it" in do("diff", "a", "b", status=2)


SHOCKS = np.random.default_rng(0).standard_normal(400)
WALK = pd.Series(SHOCKS[:60].cumsum(), range(1600, 1660))
NOISE = pd.Series(SHOCKS[:60], WALK.index)
# It goes on as noise, so that the whole looks stationary.
LONGER = pd.concat([WALK, pd.Series(WALK.mean() + 5 * SHOCKS[60:], range(1660, 2000))])


@pytest.fixture
def opening(do, folder):
    """Run a study on two vintages of the series a and b, and return the summary of their diff."""

    def run(tests, old, new, source="an office", **keys):
        series = {name: {"file": f"data/{name}.csv"} for name in "ab"}
        study = yaml.safe_dump({"series": series, "tests": tests, **keys}, sort_keys=False)
        (folder / "config/studies/mine.yaml").write_text(study)
        for vintage, values, stated in (("old", old, "an office"), ("new", new, source)):
            for name, one in zip("ab", values, strict=True):
                one.rename(name).rename_axis("year").to_csv(folder / f"data/{name}.csv")
            a, b = ((folder / f"data/{name}.csv", "--series", f"mine.{name}") for name in "ab")
            do("data", "import", *a, "--vintage", f"{vintage}_a", "--source", stated)
            do("data", "import", *b, "--vintage", vintage, "--base", f"{vintage}_a")
            do("run", "--vintage", vintage)
        return do("diff", "old", "new").partition("Decisions that changed")[0]

    return run


@pytest.mark.filterwarnings("ignore:adfuller")
def test_each_test_gets_its_own_null_and_the_cause_in_its_own_series(opening):
    pvalues = [adfuller(y, maxlag=0, autolag=None)[1] for y in (WALK, NOISE, LONGER)]
    assert [pvalue < 0.05 for pvalue in pvalues] == [False, True, True]
    tests = [{"method": ["adf", "kpss"], "y": ["a", "b"], "lags": 0}]
    said = opening(tests, (WALK, WALK), (LONGER, NOISE))
    assert "a) now rejects a unit root (p < 0.001), because of new observations (to 1999)." in said
    assert "b) now rejects a unit root (p < 0.001), because of revisions (b)." in said
    assert "b) no longer rejects stationarity" in said


def test_another_source_is_named_and_a_table_of_p_values_decides_too(opening):
    tests = [{"method": "adf", "y": "a", "lags": 0, "show": ["pvalue"]}]
    said = opening(tests, (WALK, WALK), (NOISE, WALK), source="another office")
    assert "now rejects a unit root (p < 0.001), because of another source for a." in said


def test_the_same_figures_from_another_source_are_no_cause(opening):
    tests = [{"method": "adf", "y": "a", "lags": 0}]
    said = opening(tests, (WALK, WALK), (LONGER, WALK), source="another office")
    assert "(p < 0.001), because of new observations (to 1999)." in said


def test_observations_after_the_end_of_a_sample_are_no_cause(opening):
    tests, new = [{"method": "adf", "y": "a", "lags": 0}], pd.concat([NOISE, LONGER[60:]])
    said = opening(tests, (WALK, WALK), (new, WALK), samples={"first": {"end": 1659}})
    assert "(p < 0.001), because of revisions (a)." in said


def test_a_test_that_moved_to_another_row_is_compared_with_itself(do, folder):
    series = {name: {"file": "data/x.csv", "column": name.upper()} for name in "ab"}
    for vintage, names in (("old", ["b", "a"]), ("new", ["a", "b"])):
        study = {"series": series, "tests": [{"name": "main", "method": "adf", "y": names}]}
        (folder / "config/studies/mine.yaml").write_text(yaml.safe_dump(study))
        do("data", "import", folder / "data/x.csv", "--series", "mine.a", "--vintage", vintage)
        do("run")
    assert "mine: No data and no results change." in do("diff", "old", "new")


def paper(vintage, own, longer=None, without=None, *, seed=1, printed=(), claims=()):
    """A paper's tests of the yen and the pound, at 10%. A statistic is minus its p-value.

    `longer` and `without` hold the p-values on the extended sample, and without the pandemic.
    """

    def tests(name, *blocks, role="replication", end="2002"):
        rows = [
            Heading(f"{extra}currency={number}", (f"{currency}: p = {len(vintage)}",))
            for extra, pvalues in zip(("", "pandemic=excluded;"), blocks, strict=False)
            for number, currency in enumerate(["Yen", "Pound"] if pvalues else [])
        ]

        def value(currency, test, pandemic=None):
            pvalue = blocks[pandemic is not None][int(currency)]
            return Cell(-pvalue, pvalue=pvalue, null="has a unit root")

        columns, title = axis("test", {"adf": "ADF"}), f"Rates, 1980 to {end}"
        options = {"stub": ["Currency"], "digits": 2, "panels": ["rates"], "role": role}
        made = table(name, title, "", rows=rows, columns=columns, value=value, **options)
        return replace(made, extended=name.endswith("_extended"))

    exhibits = [tests("table6", own), tests("table7", own)]
    exhibits.append(tests("shift", [own[0] / 5, 0.9], role="sensitivity"))
    if longer:
        exhibits += [tests(f"table{n}_extended", longer, without, end="2026") for n in (6, 7)]
    decisions = tuple(
        Decision(
            group=currency,
            label="ADF",
            paper_rejects=False,
            level=0.10,
            exhibit="table6",
            where={"currency": str(number)},
        )
        for number, currency in enumerate(["Yen", "Pound"])
    )
    robustness = Robustness(
        "Stands?", "a unit root", decisions, lambda *_, **__: 0.9, {"rates": ""}
    )
    exhibits.append(robustness.table(exhibits, {}))
    chapter = Findings(
        "p", "Paper", "", "", not printed, vintage, exhibits, list(claims), (), {}, {},
        Simulated([], seed, {}, False, 0.0), printed=printed,
    )  # fmt: skip
    return Results(vintage, {"p": ChapterRun(chapter, Ingredients("", "", "", False), {})}, {})


def amended(results, panels=(), **changes):
    """Change the findings of the one chapter, and give it the dates of its panels."""
    run = results.chapters["p"]
    run = replace(run, findings=replace(run.findings, **changes), panels=dict(panels))
    return replace(results, chapters={"p": run})


def story(older, newer):
    return " ".join(diff.text(compare(older, newer)).split())


def test_a_sample_that_only_the_newer_run_extends_is_compared_at_the_papers_level():
    said = story(paper("a", [0.2, 0.3]), paper("bb", [0.2, 0.3], [0.08, 0.4], [0.5, 0.01]))
    assert (
        "Paper: On the paper's sample no decision changes. On the extended sample 1 of 2 decisions "
        "changes. In the robustness table 2 findings now stand less well. "
        "- Yen, extended: one test (ADF) now rejects a unit root (p = 0.080). "
        "Without the pandemic there is no such change. "
        "- Pound, extended without the pandemic: "
        "one test (ADF) now rejects a unit root (p = 0.010)."
    ) in said
    assert "Yen, ADF, Level 10% a: stands bb: stands in part" in said
    assert "only bb has" not in said


@pytest.mark.parametrize(
    ("own", "cause"),
    [
        (0.2, "probably because of new observations (to 1999)."),
        (0.05, "because of new observations (to 1999) and revisions (rates)."),
    ],
)
def test_revisions_are_cleared_only_if_they_leave_the_papers_sample_alone(own, cause):
    def with_data(results, values):
        frame = values.set_axis(pd.PeriodIndex(values.index.astype(str), freq="Y")).to_frame(
            "rates"
        )
        sources = {"rates": Source(results.vintage, bundled().records["nile_flow"], {})}
        panels = {
            (extended, "rates"): PanelDates(frame.index[:rows], ["rates"])
            for extended, rows in ((False, 60), (True, None))
        }
        return replace(amended(results, panels, sources=sources), series={"rates": frame})

    older, newer = paper("a", [0.21, 0.3]), paper("b", [own, 0.3], [0.08, 0.4])
    assert f"(p = 0.080), {cause}" in story(with_data(older, WALK), with_data(newer, LONGER + 1))


@pytest.mark.parametrize(
    ("starts", "ends", "words"),
    [
        ([("1970-01", "1980-01")], [], "a later start (1980-01, not 1970-01)"),
        ([("10", "9")], [], "an earlier start (9, not 10)"),  # positions of undated values
        ([], [("2020-06", "2019-12")], "an earlier end (2019-12, not 2020-06)"),
    ],
)
def test_a_sample_that_starts_or_ends_elsewhere_is_told_the_right_way_round(starts, ends, words):
    assert DataCauses([], [], starts, ends).in_words() == words


def test_a_change_that_rests_on_an_inferred_choice_is_marked():
    older, newer = paper("a", [0.2, 0.3]), paper("b", [0.2, 0.3], [0.08, 0.4])
    for currency, marked in (("0", True), ("1", False)):
        inferred = Inference("fitted", ("table6",), "", {"currency": currency})
        assert ("was inferred" in story(older, amended(newer, inferences=(inferred,)))) == marked


def test_each_side_is_shown_with_its_own_sample_and_lags():
    said = story(paper("a", [0.2, 0.3]), paper("bb", [0.2, 0.3], [0.08, 0.4]))
    assert (
        "Table 6 (extended). Rates Yen; ADF "
        "a: does not reject a unit root at 10% (p-value 0.200) [1980 to 2002, p = 1] "
        "bb: rejects a unit root at 10% (p-value 0.080) [1980 to 2026, p = 2]"
    ) in said


def test_a_flip_is_counted_once():
    # The pound's data end with the paper's sample, so its extended test is the same test.
    said = story(paper("a", [0.4, 0.3], [0.2, 0.3]), paper("b", [0.4, 0.04], [0.01, 0.04]))
    assert "on the papers' samples: 1 of 2" in said
    assert "on extended samples: 1 of 1" in said
    assert "further tests" not in said
    assert "Table 7 (extended)" not in said
    _, own, extended = said.partition("Findings whose verdict")[0].split("Decisions that changed")
    assert ("Pound" in own, "Yen" in own) == (True, False)
    assert ("Pound" in extended, "Yen" in extended) == (False, True)


def test_a_sensitivity_changes_no_conclusion_and_comes_last():
    main, last = story(paper("a", [0.4, 0.3]), paper("b", [0.2, 0.3])).split("Sensitivities")
    assert "Paper: No conclusion changes." in main
    assert "reject" not in main
    assert "b: rejects a unit root (p-value 0.040)" in last


@pytest.mark.parametrize(("before", "changed"), [("wording", True), ("", False)])
def test_a_claims_reason_counts_unless_an_older_release_gave_none(before, changed):
    claim = Verdict("c", "The yen reverts.", "depends", "")
    older, newer = (
        paper(name, [0.2, 0.3], claims=[replace(claim, because=reason)])
        for name, reason in (("a", before), ("b", "too_close"))
    )
    said = story(older, newer)
    assert ("The claim “The yen reverts” now is too close to call." in said) == changed
    assert ("No data and no results change." in said) != changed


def test_another_seed_is_named():
    said = story(*(paper(name, [0.2, 0.3], seed=seed) for seed, name in enumerate("ab")))
    assert "The seed changed too" in said
    assert "Paper: The seed was 0, and then 1." in said


def test_a_printed_number_that_no_longer_reproduces_is_named():
    printed = (Printed(exhibit="table6", row="currency=0", column="test=adf", value="-0.20"),)
    said = story(*(paper(v, [p, 0.3], printed=printed) for v, p in (("a", 0.2), ("b", 0.4))))
    assert "a: reproduced (−0.20 against the printed -0.20)" in said
    assert "b: differs (−0.40 against the printed -0.20)" in said
