"""The scoring rule and the headline counts, worked by hand."""

import math

import numpy as np
import pytest

from reroot.errors import RerootError
from reroot.exhibits import findings
from reroot.exhibits.findings import Findings
from reroot.exhibits.printed import Explanation, Inference, Printed
from reroot.exhibits.tables import Cell, axis, table
from reroot.report.scoring import scorecard
from reroot.report.scoring.rule import has_stars, reproduces
from reroot.report.scoring.tally import Tally, limits
from reroot.simulation.summaries import median_count


@pytest.mark.parametrize(
    ("cell", "printed", "replications", "expected"),
    [
        (Cell(-8.8499), "-8.9", None, False),
        (Cell(-8.851), "-8.9", None, True),
        (Cell(0.204), "0.20", None, True),
        (Cell(0.204), "0.200", None, False),
        (Cell(0.15), "0.2", None, True),
        # 0.5 + 3.5·√(1 + 1) = 5.45
        (Cell(35.4, 1.0, 5000), "30", 5000, True),
        (Cell(35.5, 1.0, 5000), "30", 5000, False),
        # With four times our count the paper's error is half of ours: 0.5 + 3.5·√1.25 = 4.41
        (Cell(34.4, 1.0, 5000), "30", 20_000, True),
        (Cell(34.5, 1.0, 5000), "30", 20_000, False),
        # Without the paper's count, it is taken as ours.
        (Cell(49.96, 0.2, 60_000), "5.0", None, False),
        (Cell(35.4, 1.0, 5000), "30", None, True),
        (Cell(35.5, 1.0, 5000), "30", None, False),
        # A bootstrap's p-value: 0.005 + 3.5·√2·0.01 = 0.0545
        (Cell(0.104, 0.01, draws=499), "0.05", None, True),
        (Cell(0.105, 0.01, draws=499), "0.05", None, False),
        # Either bound is met within 3.5·√2·0.006 = 0.0297.
        (Cell(0.02, 0.006, draws=499), "<0.01", None, True),
        (Cell(0.08, 0.006, draws=499), ">0.10", None, True),
        (Cell(0.07, 0.006, draws=499), ">0.10", None, False),
        # One over the half-life lies within 3.5·√2·0.01 = 0.0495 of 0.1, or of 0.04.
        (Cell(10, draws=499, speed=(0.1, 0.01)), "19.8", None, True),
        (Cell(10, draws=499, speed=(0.1, 0.01)), "19.9", None, False),
        (Cell(10, draws=499, speed=(0.1, 0.01)), "6.6", None, False),
        (Cell(10, draws=499, speed=(0.1, 0.01)), "inf", None, False),
        (Cell(25, draws=499, speed=(0.04, 0.01)), "inf", None, True),
        (Cell(math.inf, draws=499, speed=(-0.06, 0.01)), "500", None, False),
        (Cell(-1.8804), "−1.880", None, True),
        (Cell(-1.882), "−1.880", None, False),
        (Cell(0.054), ".05", None, True),
        (Cell(1.54e-3), "1.5e-3", None, True),
        (Cell(1.56e-3), "1.5e-3", None, False),
        (Cell(9e-13), "4.8e-13", None, False),
        (Cell(0.0002, text="<0.001"), "0.000", None, True),
        (Cell(0.0, text="<0.001"), "<0.01", None, True),
        (Cell(0.02), "<0.01", None, False),
        (Cell(0.2), ">0.10", None, True),
        (Cell(0.0, text="1973Q1"), "1973Q1", None, True),
        (Cell(0.0, text="1973"), "0", None, False),
        (Cell(math.inf, text="∞"), "12.27", None, False),
        (Cell(math.inf, text="∞"), "inf", None, True),
        (Cell(1.0), "nan", None, False),
    ],
)
def test_the_rule_worked_by_hand(cell, printed, replications, expected):
    assert reproduces(cell, printed, replications) is expected


@pytest.mark.parametrize(
    ("shares", "plausible"),
    [
        # At 10,000 draws on each side, a share may be 3.5·√(0.5/10,000) = 0.025 off a half.
        ({6: 0.51, 7: 0.03, 8: 0.46}, [6, 7]),
        ({6: 0.53, 8: 0.47}, [6]),
        ({0: 0.49, 1: 0.51}, [0, 1]),
        ({0: 0.47, 1: 0.53}, [1]),
    ],
)
def test_a_printed_median_must_be_a_plausible_median_of_our_draws(shares, plausible):
    median = median_count(np.repeat(list(shares), [round(10_000 * s) for s in shares.values()]))
    cell = Cell(median.value, median.se, median.replications, cumulative=median.cumulative)
    assert [k for k in range(12) if reproduces(cell, str(k), 10_000)] == plausible
    assert median.value in plausible


@pytest.mark.parametrize(("draws", "plausible"), [(None, [1]), (99_999, [1]), (1999, [1, 2])])
def test_stars_are_scored_within_the_noise_of_a_bootstrap(draws, plausible):
    """At 1,999 draws, p = 0.06 has a margin of 3.5·√(2·0.06·0.94/1999) = 0.026."""
    cell, levels = Cell(-2.8, pvalue=0.06, draws=draws), (0.10, 0.05, 0.01)
    assert [k for k in range(4) if has_stars(cell, "*" * k, levels, None)] == plausible


def test_a_pvalue_at_a_level_earns_its_star():
    """With 99 draws, the most extreme statistic has p = 1/100, and rejects at 1%."""
    assert has_stars(Cell(-9.0, pvalue=1 / 100), "***", (0.10, 0.05, 0.01), None)


def study(role="replication", **more):
    values = {"a": 1.0, "b": 2.0, "c": math.inf, "d": None}
    made = table(
        "table1",
        "",
        "",
        stub=[""],
        rows=axis("row", list(values)),
        columns=axis("stat", ["t"]),
        value=lambda row, stat: values[row],
        digits=1,
        role=role,
    )
    printed = {"a": "1.0", "b": "2.0", "c": "3.0", "d": "4.0"}
    numbers = tuple(Printed("table1", f"row={k}", "stat=t", v) for k, v in printed.items())
    names = dict.fromkeys(["id", "name", "title", "citation", "vintage"], "mine")
    empty = {"claims": [], "explanations": (), "sources": {}, "modules": {}, "simulation": None}
    return Findings(**names, **empty | more, is_paper=False, exhibits=[made], printed=numbers)


def test_a_study_is_scored_without_the_papers_rows():
    scores = scorecard.score(
        [
            study(
                inferences=(Inference("fitted", ("table1",), "", {"row": ("a", "c")}),),
                explanations=(Explanation("data", ("table1",), "Why.", {"row": "c"}),),
            )
        ]
    )
    assert [(s.verdict, s.reason, s.basis) for s in scores] == [
        ("reproduced", "", "fitted"),
        ("reproduced", "", "stated"),
        ("differs", "data", "fitted"),
        ("not_run", "data", "stated"),
    ]
    assert Tally(scores).headline == "2 of 4 (1 fitted, 1 not run) from data"


def test_a_simulated_number_without_its_count_is_refused(tmp_path, monkeypatch):
    header = "paper,exhibit,row,column,value,stars,kind,replications"
    (tmp_path / "published.csv").write_text(f"{header}\nhansen,table2,a=1,b=2,5.0,,percent,\n")
    monkeypatch.setattr(scorecard, "PUBLISHED", tmp_path / "published.csv")
    with pytest.raises(RerootError, match=r"5\.0 of hansen, table2, has no count"):
        scorecard.published()


def test_a_sensitivity_is_never_scored():
    assert {s.verdict for s in scorecard.score([study("sensitivity")])} == {"not_run"}


def test_infinity_is_stored_in_strict_json_and_comes_back(tmp_path):
    findings.save(study(), tmp_path / "findings.json")
    assert "Infinity" not in (tmp_path / "findings.json").read_text("utf-8")
    assert findings.load(tmp_path / "findings.json", Findings) == study()
    assert study().exhibits[0].cells[2].text == "∞"


def test_the_headline_says_what_its_count_overstates():
    assert limits(202).startswith("About 200 of the printed numbers repeat others.")
    assert "repeat" not in limits(0)
