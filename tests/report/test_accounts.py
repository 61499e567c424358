"""The papers' prose follows the run: on other numbers, without data, and with few replications."""

import re
from dataclasses import replace

import pytest

from reroot.exhibits import findings
from reroot.exhibits.account import LINK
from reroot.exhibits.claims import Computed, judge
from reroot.exhibits.tables import Table
from reroot.papers import papers
from reroot.report.facts import RunFacts
from reroot.report.rendering.document import Display, Items, Paragraph
from reroot.report.rendering.writing.displays import displays
from reroot.report.rendering.writing.outline import compose
from reroot.report.scoring import scorecard

pytestmark = pytest.mark.xdist_group("replication")
PAPERS = papers()
ENVIRONMENT = {"version": "1", "commit": None, "source_digest": "0", "python": "3"}


@pytest.fixture(scope="module")
def found(replication):
    paths = replication.folder.glob("results/vintages/*/*/findings.json")
    return {path.parent.name: findings.load(path, findings.Findings) for path in paths}


@pytest.fixture
def with_data(found, real_data):
    return found


def account(paper, exhibits, verdicts=()):
    verdicts = verdicts or [judge(claim, exhibits) for claim in PAPERS[paper].claims]
    return PAPERS[paper].account(Computed({each.name: each for each in exhibits}, verdicts))


def with_cells(exhibit, change):
    if not isinstance(exhibit, Table):
        return exhibit
    return replace(exhibit, cells=[change(cell) for cell in exhibit.cells])


def without_data(chapter):
    def emptied(exhibit):
        lacking = replace(exhibit, not_run="The series are missing.", series=())
        return replace(lacking, **{"cells" if isinstance(exhibit, Table) else "plots": []})

    exhibits = [emptied(e) if e.panels else e for e in chapter.exhibits if not e.extended]
    claims = [judge(claim, exhibits) for claim in PAPERS[chapter.id].claims]
    written = account(chapter.id, exhibits)
    return replace(chapter, exhibits=exhibits, sources={}, claims=claims, account=written)


def document(chapters):
    scores = scorecard.score(chapters)
    return compose(RunFacts(chapters, scores, "v", {"seed": 1}, ENVIRONMENT, 0.0))


def words(blocks):
    texts = [block.text for block in blocks if isinstance(block, Paragraph)]
    texts += [item.text for block in blocks if isinstance(block, Items) for item in block.items]
    return " ".join("".join(getattr(part, "text", part) for part in text) for text in texts)


@pytest.mark.parametrize("paper", PAPERS)
def test_every_reference_leads_to_an_exhibit(found, paper):
    written = found[paper].account
    linked = set(LINK.findall(" ".join(vars(written).values())))
    assert linked
    assert linked <= {exhibit.name for exhibit in found[paper].exhibits}


@pytest.mark.parametrize("paper", PAPERS)
def test_only_what_we_found_holds_results_and_they_all_move_with_the_run(found, paper):
    def moved(exhibit):
        if isinstance(exhibit, Table):
            return with_cells(exhibit, lambda cell: replace(cell, value=cell.value + 7000))
        plots = [
            replace(plot, curves=[replace(c, y=[y + 7000 for y in c.y]) for c in plot.curves])
            for plot in exhibit.plots
        ]
        return replace(exhibit, plots=plots)

    before = found[paper].account
    after = account(
        paper, [moved(exhibit) for exhibit in found[paper].exhibits], found[paper].claims
    )
    for fixed in (before.question, before.claims, before.work):
        assert not re.search(r"\d\.\d|\d%", fixed)
    # What stays small names a design (ρ² = 0.3), a level (5%), or a p-value, which was not moved.
    named = r"[=<] [\d.]+|\b(5|10)% (level|test)|\[\[.*?\]\]"
    results = re.findall(r"\d+\.\d+|\d+(?=%)", re.sub(named, "", after.findings))
    assert results
    assert all(float(result) > 6000 for result in results)


def test_without_data_the_report_says_nothing_of_them(found):
    chapters = [without_data(found[paper]) for paper in PAPERS]
    report = document(chapters)
    abstract = words(report.abstract)
    assert "215 numbers could not be computed" in abstract  # published.csv's rows of kind data
    assert not re.search("from data|yen|unemployment", abstract)
    assert words(report.summary[1].blocks).count("For lack of data, we could not check") == 4
    _, *sections, conclusion, _ = report.sections
    assert not re.search("decisions|yen|Skewed", words(conclusion.blocks))
    for chapter, section in zip(chapters, sections, strict=True):
        assert not re.search("real rate|GNP|Nile|Ital|Japan", chapter.account.work)
        assert not re.search("yen|GNP|Nile|Ital|Japan|unemployment", chapter.account.findings)
        blocks = (block for part in (section, *section.parts) for block in part.blocks)
        assert all("data" not in each.trail for each in blocks if isinstance(each, Display))
        did = words(next(part for part in section.parts if part.title == "What we did").blocks)
        assert ("The series are missing." in did) == (chapter.id != "fossati")


def test_the_first_pages_tell_each_papers_outcome_and_count_all_its_claims(with_data):
    chapters = [with_data[paper] for paper in PAPERS]
    report = document(chapters)
    abstract = words(report.abstract)
    assert "had to infer" in abstract
    assert "yen's real exchange rate" in abstract
    assert len(re.findall(r"\d+", abstract)) <= 5
    for chapter, paragraph in zip(chapters, report.summary[1].blocks, strict=True):
        total, *counts = map(int, re.findall(r"\d+", words([paragraph]).rpartition(" Of ")[2]))
        assert total == sum(counts) == len(chapter.claims)


def test_a_finding_that_fails_is_neither_announced_nor_recommended(found):
    chapter = found["fossati"]
    exhibits = {each.name: each for each in chapter.exhibits}

    def told(verdict, because):
        claims = [replace(each, verdict=verdict, because=because) for each in chapter.claims]
        written = PAPERS["fossati"].account(Computed(exhibits, claims))
        return bool(written.summary), bool(written.advice), "We confirm" in written.outcome

    assert told("holds", "") == (True, True, True)
    assert told("fails", "contradicted") == (False, False, False)


def test_every_work_that_is_cited_is_in_the_references(found):
    report = document([found[paper] for paper in PAPERS])
    *sections, references = report.summary + report.sections
    parts = [part for each in sections for part in (each, *each.parts)]
    paragraphs = (words([block]) for part in parts for block in part.blocks)
    text = " ".join(each for each in paragraphs if not each.startswith("Data."))  # cited in full
    cited = set(re.findall(r"(\w+),? \(?((?:19|20)\d\d)\)", text))
    listed = [words([block]) for block in references.blocks]
    assert len(cited) > 10
    for name, year in cited:
        assert any(name in work and f"({year})" in work for work in listed), (name, year)


def test_a_note_names_its_series_in_words(with_data):
    chapter = with_data["busetti_taylor"]
    italy = next(each for each in chapter.exhibits if each.name == "italy")
    noted = replace(italy, notes=("italy_unemployment starts only in 1983Q1.",))
    shown = displays(RunFacts([], [], "v", {}, {}, 0.0), replace(chapter, exhibits=[noted]))
    assert shown["italy"].notes[0] == "Italian unemployment rate: the series starts only in 1983Q1."


def test_a_run_with_few_replications_says_so_and_a_full_one_does_not(found):
    def told(fewer):
        chapter = found["fossati"]
        report = document([replace(chapter, simulation=replace(chapter.simulation, fewer=fewer))])
        did = next(part for part in report.sections[1].parts if part.title == "What we did")
        return (
            bool(report.banner),
            "quick run" in words(report.abstract),
            "is fewer" in words(did.blocks),
        )

    assert told(True) == (True, True, True)
    assert told(False) == (False, False, False)


def test_the_yen_is_blamed_on_the_intercept_only_where_that_is_so(with_data):
    def told(pvalue, gamma_part):
        values = {"stat=p_lr": pvalue, "stat=lr_gamma": gamma_part, "stat=lr_intercept": 9.0}
        exhibits = [
            with_cells(each, lambda cell: replace(cell, value=values.get(cell.column, cell.value)))
            for each in with_data["boswijk_klaassen"].exhibits
        ]
        written = account("boswijk_klaassen", exhibits)
        return "not evidence of mean reversion" in written.findings, "drift term" in written.outcome

    assert told(0.003, 0.1) == (True, True)
    assert told(0.003, 12.0) == told(0.4, 0.1) == (False, False)


@pytest.mark.parametrize("paper", ["hansen", "busetti_taylor", "duarte"])
@pytest.mark.parametrize(("pvalue", "wrong"), [(0.0001, "none of the"), (0.9, r"all \d")])
def test_the_decisions_are_those_of_the_vintage(with_data, paper, pvalue, wrong):
    def decided(cell):
        return cell if cell.pvalue is None else replace(cell, pvalue=pvalue)

    text = account(paper, [with_cells(e, decided) for e in with_data[paper].exhibits]).findings
    assert re.search(r"none of the|all \d", text)
    assert not re.search(rf"{wrong}|\b\d of the \d", text)
