"""`diff` says what flipped, on which sample, and whether anything but the data changed."""

from dataclasses import replace

import pytest
from runs import small_project, write_study

from reroot.exhibits.findings import Findings, Simulated
from reroot.exhibits.printed import Printed
from reroot.exhibits.tables import Cell, axis, table
from reroot.pipeline import fingerprints
from reroot.report.changes import diff
from reroot.report.changes.comparison import compare
from reroot.report.changes.results import Making, Results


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
    assert "1 of 1 test decisions at 5% flipped" in said
    assert "changed too" not in said

    write_study(folder, lags=3)
    said = story()
    assert "The specification changed too" in said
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


def results(vintage, own, longer, *, seed=1, printed=()):
    """A paper of two tables whose extended samples coincide. A statistic is minus its p-value."""

    def tests(name, pvalues):
        made = table(
            name,
            "Rates",
            "Application",
            stub=["Currency"],
            rows=axis("currency", {"0": "Yen", "1": "Pound"}),
            columns=axis("test", {"adf_gls": "ADF-GLS"}),
            value=lambda currency, test: Cell(
                -pvalues[int(currency)], pvalue=pvalues[int(currency)]
            ),
            digits=2,
            panels=["rates"],
        )
        return replace(made, extended=name.endswith("_extended"))

    exhibits = [tests("table6", own), tests("table7", [0.7, 0.8])]
    exhibits += [tests(f"table{number}_extended", longer) for number in (6, 7)]
    chapter = Findings(
        "p", "Paper", "", "", not printed, vintage, exhibits, [], (), {}, {},
        Simulated([], seed, {}, False, 0.0), printed=printed,
    )  # fmt: skip
    return Results(vintage, {"p": chapter}, {"p": Making("", "", "", False)}, {})


def test_flips_are_told_by_sample_in_words_and_counted_once():
    # The pound's data end with the paper's sample, so its extended test is the same test.
    older, newer = results("a", [0.2, 0.3], [0.1, 0.3]), results("b", [0.2, 0.04], [0.01, 0.04])
    comparison = compare(older, newer)
    assert "2 of 5 test decisions" in comparison.headline
    assert "(1 of 4 on the papers' samples, 1 of 1 on extended samples)" in comparison.headline
    own, extended = diff.text(comparison).split("flipped on extended samples")
    assert "Pound; ADF-GLS" in own
    assert "Yen; ADF-GLS" in extended
    assert "Table 7 (extended)" not in extended


def test_another_seed_is_named():
    comparison = compare(*(results(v, [0.2, 0.3], [0.1, 0.3], seed=k) for k, v in enumerate("ab")))
    assert "The seed changed too" in comparison.headline
    assert "Paper: The seed was 0, and then 1." in comparison.causes


def test_a_printed_number_that_no_longer_reproduces_is_named():
    printed = (Printed(exhibit="table6", row="currency=0", column="test=adf_gls", value="-0.20"),)
    sides = (results(v, [p, 0.3], [0.1, 0.3], printed=printed) for v, p in (("a", 0.2), ("b", 0.4)))
    (change,) = compare(*sides).scores
    assert change.before == "reproduced (−0.20 against the printed -0.20)"
    assert change.after == "differs (−0.40 against the printed -0.20)"
