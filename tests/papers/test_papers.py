"""A run of every paper at a hundredth of its replications, held against the printed numbers."""

import math
import re
from collections import Counter

import pandas as pd
import pytest

from reroot.exhibits import findings
from reroot.exhibits.findings import Findings
from reroot.exhibits.tables import Table
from reroot.report.scoring.scorecard import PUBLISHED

pytestmark = pytest.mark.xdist_group("replication")
PLACE = ["paper", "exhibit", "row", "column"]


@pytest.fixture(scope="module")
def scores(replication):
    ours = pd.read_csv(replication.folder / "reports/scorecard.csv")
    return ours.merge(
        pd.read_csv(PUBLISHED), on=PLACE, how="outer", validate="1:1", suffixes=("_ours", "")
    )


@pytest.fixture
def real(replication):
    if not replication.real:
        pytest.skip("REROOT_TEST_DATA is unset, so the real data files are not at hand")


def exhibit(replication, paper, name):
    (path,) = replication.folder.glob(f"results/vintages/*/{paper}/findings.json")
    (found,) = (each for each in findings.load(path, Findings).exhibits if each.name == name)
    return found


def test_every_printed_number_is_scored_and_only_missing_data_leave_one_out(scores, replication):
    assert len(scores) == scores.verdict.count() == 3896
    not_run = scores[scores.verdict == "not_run"]
    assert set(not_run.kind) == (set() if replication.real else {"data"})
    assert scores[scores.verdict == "differs"].reason.notna().all()


@pytest.mark.parametrize("paper", ["hansen", "fossati", "busetti_taylor"])
def test_simulations_reproduce_the_paper(scores, paper):
    simulated = scores[(scores.paper == paper) & (scores.kind != "data")]
    assert (simulated.verdict == "reproduced").mean() > 0.95
    assert (simulated.se > 0).all()


def test_duarte_and_boswijk_klaassen_come_near(scores):
    gaps = (scores.computed - scores.published).abs().groupby([scores.paper, scores.exhibit]).mean()
    # At 600 and 100 replications, the noise alone is about 0.07, 5 points and 0.015.
    assert gaps["duarte", "tableA2"] < 0.15
    assert gaps["duarte", "table3"] < 10
    assert gaps["boswijk_klaassen", "table1"] < 0.03


def test_hansens_table_6_and_the_nile_reproduce_to_the_digit(scores):
    table = scores[scores.exhibit.isin(["table6", "nile"]) & (scores.paper != "duarte")]
    differing = table[table.verdict != "reproduced"]
    assert len(table) - len(differing) == 76
    assert differing.row.str.fullmatch("series=unemployment;stat=(?:z|rho2|variance_ratio)").all()


def test_hansens_stars_are_the_printed_ones(replication, scores):
    table = exhibit(replication, "hansen", "table6")
    printed = scores.query("paper == 'hansen' and exhibit == 'table6' and verdict == 'reproduced'")
    stars = {(cell.row, cell.column): cell.stars for cell in table.cells}
    assert [stars[n.row, n.column] for n in printed.itertuples()] == list(printed.stars.fillna(""))


def test_each_paper_has_claims_that_cite_it_and_speak_in_words(replication):
    claims = pd.read_csv(replication.folder / "reports/claims.csv")
    assert claims.paper.nunique() == 5
    assert claims.groupby("paper").size().min() >= 3
    assert claims.source.str.contains("[Ss]ection|Abstract").all()
    assert not (claims.statement + claims.evidence).str.contains(r"_|\de-\d|\bnan\b").any()
    assert not (replication.real and (claims.verdict == "not_run").any())


def test_cells_of_an_inferred_specification_are_marked(scores):
    assert set(scores.basis) == {"stated", "fitted", "held_out"}
    fitted = scores[scores.basis == "fitted"].groupby("paper").size()
    # Industrial production's panel of Table 6; and 3 tables of 3 alternatives, 6 tests, 8 columns.
    assert (fitted["hansen"], fitted["busetti_taylor"]) == (28, 432)


@pytest.mark.parametrize("paper", ["hansen", "boswijk_klaassen", "busetti_taylor", "duarte"])
def test_each_application_has_a_full_robustness_table(replication, paper, real):
    table = exhibit(replication, paper, "robustness")
    filled = Counter(cell.column for cell in table.cells)
    assert {filled[f"variant={name}"] for name in ("paper", "ours", "bootstrap")} == {
        len(table.rows)
    }
    assert bool(filled["variant=extended"]) == (paper != "hansen")


def test_the_sensitivities_and_italys_infinite_ratio(replication, real):
    """The expected values are those of a separate implementation, on the same data."""
    nu = [
        c.value
        for c in exhibit(replication, "boswijk_klaassen", "holidays").cells
        if "=nu" in c.column
    ]
    assert nu == pytest.approx([5.07, 5.01, 4.03], abs=0.04)
    yen = exhibit(replication, "boswijk_klaassen", "yen").cells
    daily = {cell.row: cell.value for cell in yen if cell.column == "frequency=daily"}
    assert daily["stat=skewness"] == pytest.approx(0.47, abs=0.005)
    assert daily["stat=driftless"] == pytest.approx(0.012, abs=0.002)
    shifted = exhibit(replication, "busetti_taylor", "italy_shift").cells
    lowered = [cell.value for cell in shifted if cell.row == "series=lowered"]
    assert lowered == pytest.approx([1.773, 0.374], abs=0.005)
    (q,) = (
        c for c in exhibit(replication, "busetti_taylor", "italy").cells if c.column == "stat=q"
    )
    assert (q.value, q.text) == (math.inf, "∞")


def test_duartes_t_ratios_are_near_the_printed_at_the_orders_of_her_rule(replication, scores, real):
    """The orders are those of a separate implementation. Her placing of weeks is not known."""
    panels = [
        row.panel
        for name in ("table6", "table7")
        for row in exhibit(replication, "duarte", name).rows
    ]
    orders = [panel.split(": ")[1] for panel in dict.fromkeys(panels[::3]) if "inferred" in panel]
    assert orders == ["p = 3, q = 5", "p = 3, q = 5", "p = 3, q = 4", "p = 0, q = 3"]

    ratios = scores[(scores.paper == "duarte") & scores.row.str.endswith("stat=t")]
    gaps, weekly = (ratios.computed - ratios.published).abs(), ratios.column.str.contains("mcadf")
    assert (len(ratios), weekly.sum()) == (24, 8)
    assert gaps[~weekly].mean() < 0.1
    assert (gaps / ratios.published.abs()).max() < 0.15


def test_the_dickey_fuller_pvalues_of_the_real_rates_are_near_the_printed(scores, real):
    pvalues = scores[scores.column == "stat=p_phi1"]
    assert (pvalues.computed - pvalues.published).abs().max() < 0.08


def test_every_table_states_its_sample(replication, real):
    """A table from data gives its dates, and a simulated one the length of its series."""
    for path in replication.folder.glob("results/vintages/*/*/findings.json"):
        for table in (e for e in findings.load(path, Findings).exhibits if isinstance(e, Table)):
            labels = [label for each in table.rows + table.columns for label in each.labels]
            text = " ".join([table.title, *table.notes, *labels])
            sample = r"\d{4}\S* to \d{4}" if table.panels else r"T = \d"
            assert re.search(sample, text), (path.parent.name, table.name)
