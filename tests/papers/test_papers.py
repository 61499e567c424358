"""A run of every paper at a hundredth of its replications, held against the printed numbers."""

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
    return ours.merge(pd.read_csv(PUBLISHED), on=PLACE, how="outer", validate="1:1")


@pytest.fixture
def real(replication):
    if not replication.real:
        pytest.skip("REROOT_TEST_DATA is unset, so the real data files are not at hand")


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
    assert len(table) - len(differing) == 74
    assert differing.row.str.contains("stat=(?:z|rho2|variance_ratio)").all()


def test_hansens_stars_are_the_printed_ones(replication, scores):
    (path,) = replication.folder.glob("results/vintages/*/hansen/findings.json")
    exhibits = findings.load(path, Findings).exhibits
    (table,) = (e for e in exhibits if isinstance(e, Table) and e.name == "table6")
    printed = scores.query("paper == 'hansen' and exhibit == 'table6' and verdict == 'reproduced'")
    stars = {(cell.row, cell.column): cell.stars for cell in table.cells}
    assert [stars[n.row, n.column] for n in printed.itertuples()] == list(printed.stars.fillna(""))


def test_each_paper_has_three_to_five_claims(replication):
    counts = pd.read_csv(replication.folder / "reports/claims.csv").groupby("paper").size()
    assert len(counts) == 5
    assert counts.between(3, 5).all()


def test_duartes_t_ratios_are_within_a_tenth_on_average(scores, real):
    ratios = scores[(scores.paper == "duarte") & scores.row.str.endswith("stat=t")]
    assert len(ratios) == 24
    assert (ratios.computed - ratios.published).abs().mean() < 0.1


def test_the_dickey_fuller_pvalues_of_the_real_rates_are_near_the_printed(scores, real):
    pvalues = scores[scores.column == "stat=p_phi1"]
    assert (pvalues.computed - pvalues.published).abs().max() < 0.08
