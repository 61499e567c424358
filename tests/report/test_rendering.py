"""The renderers, on a small invented chapter."""

import math
import shutil
import subprocess
import sys
import time
from dataclasses import replace
from urllib.parse import unquote
from zipfile import ZipFile

import lxml.etree
import lxml.html
import pytest
from openpyxl import load_workbook

from reroot.errors import RerootError
from reroot.exhibits.account import Account
from reroot.exhibits.figures import Figure, Plot, curve
from reroot.exhibits.findings import Findings
from reroot.exhibits.printed import Printed
from reroot.exhibits.tables import Cell, axis, table
from reroot.report import naming
from reroot.report.facts import RunFacts
from reroot.report.rendering import drawing, formats, html
from reroot.report.rendering.writing.outline import compose
from reroot.report.scoring import scorecard

TITLE = "Preço & 汇率: 100% {safe}"
ENVIRONMENT = {"version": "1", "commit": None, "source_digest": "0", "python": "3", "packages": {}}
VALUES = {
    "level": Cell(-1.882, pvalue=0.03, stars="**"),
    "ratio": Cell(math.inf),
    "lags": Cell(3.0),
    "extra": Cell(0.25),
}
ACCOUNT = Account(
    author="A. N. Author",
    summary="It has a root.",
    question=r"We fit <b>this</b>:" "\n\n" r"$$ \Delta y_t = \delta y_{t-1} + \text{<i>} e_t $$",
    findings="See [[table1]].\n\n[[table1]]\n\nThat is all.",
)


def results(name="table1", **changes):
    built = table(
        name,
        "Results",
        "",
        stub=["Lags"],
        rows=axis("k", ["2"]),
        columns=axis("stat", {stat: stat.title() for stat in VALUES}),
        value=lambda k, stat: VALUES[stat],
        digits=3,
        panels=["y"],
    )
    return replace(built, **changes)


def study(**changes):
    printed = {"level": "-1.880", "ratio": "11.73", "lags": "3"}
    chapter = Findings(
        id="mine",
        name="mine",
        title=TITLE,
        citation="",
        is_paper=False,
        vintage="v",
        exhibits=[results()],
        claims=[],
        explanations=(),
        sources={},
        modules={"empirical": "m"},
        simulation=None,
        printed=tuple(Printed("table1", "k=2", f"stat={k}", v) for k, v in printed.items()),
        account=ACCOUNT,
    )
    return replace(chapter, **changes)


def write(folder, *chapters):
    scores = scorecard.score(chapters)
    facts = RunFacts(list(chapters), scores, "v", {"seed": 1}, ENVIRONMENT, 0.0)
    return {
        path.relative_to(folder): path.read_bytes() for path in formats.write(facts, {}, folder)
    }


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    write(out, study())
    return out


def test_the_page_sets_the_authors_text_around_the_scored_table(folder):
    page = lxml.html.parse(folder / "index.html").getroot()
    assert page.findtext(".//h1") == TITLE
    text = " ".join(page.find(".//main").text_content().split())
    order = ["A. N. Author", "It has a root.", "reproduced: 1 of 3", "We fit <b>this</b>:"]
    order += ["See Table 1.", "Table 1. Results", "That is all."]
    order += ["Lags 2; Level: ours is −1.882 and the printed value −1.880.", "ours is ∞"]
    places = [text.index(each) for each in order]
    assert places == sorted(places)
    assert "δ" in page.find(".//math").text_content()
    assert page.find(".//math//i") is None
    cells = page.get_element_by_id("mine_table1").findall(".//tbody//td")
    assert [cell.get("class") for cell in cells] == ["differs", "differs", None, "unprinted"]
    assert [cell.findtext("small") for cell in cells] == ["−1.880", "11.73", "3", None]


def test_each_format_says_what_its_marks_mean(folder):
    sheet = load_workbook(folder / "tables.xlsx")["mine_table1"]
    texts = [(folder / name).read_text() for name in ("index.html", "tables/mine_table1.tex")]
    for text in (*texts, " ".join(str(cell.value) for cell in sheet["A"])):
        assert "marks a number that differs" in text
        assert "Numbers in italics were not printed." in text


def test_the_table_of_scores_has_only_the_columns_that_occur(folder):
    # Of the three printed numbers in `study`, only the lags agree with VALUES.
    scores = lxml.html.parse(folder / "index.html").getroot().get_element_by_id("all-scores")
    rows = [[cell.text for cell in row if cell.text] for row in scores.iter("tr")]
    assert rows == [["From data"], ["Printed", "Reproduced", "Differ"], ["mine", "3", "1", "2"]]


def test_a_papers_appendix_has_what_its_prose_does_not_place_and_what_was_not_run():
    exhibits = [results(), results("table2"), results("table3", cells=[], not_run="No data.")]
    account = Account(findings="[[table1]]\n\n[[table3]]")
    paper = study(exhibits=exhibits, is_paper=True, printed=(), account=account)
    (appendix,) = compose(RunFacts([paper], [], "v", {"seed": 1}, ENVIRONMENT, 0.0)).appendices
    assert [display.label for display in appendix.blocks] == ["Table 2", "Table 3"]


def test_a_latex_table_shows_the_printed_value_wherever_it_has_a_dagger(folder):
    text = (folder / "tables/mine_table1.tex").read_text()
    assert text.count(r"\dagger}$}") >= 2
    assert "{[}$-$1.880]" in text
    assert "{[}11.73]" in text
    assert r"\textit{0.250}" in text
    assert r"\label{tab:mine_table1}" in text


def test_the_workbook_shows_stars_and_no_difference_from_infinity(folder):
    sheet = load_workbook(folder / "tables.xlsx")["mine_table1"]
    computed, published, difference = (row[1:] for row in sheet if row[0].value == "2")
    assert [cell.value for cell in computed] == [-1.882, "∞", 3, 0.25]
    assert computed[0].number_format == '0.000"**"'
    assert [cell.value for cell in published] == [-1.88, 11.73, 3, None]
    assert [cell.value for cell in difference] == [pytest.approx(-0.002), None, 0, None]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_pdf_has_its_title_and_no_date(folder):
    facts = subprocess.check_output(["pdfinfo", folder / "replication.pdf"], text=True)
    assert TITLE in facts
    assert "A. N. Author" in facts
    assert "Date" not in facts
    text = subprocess.check_output(["pdftotext", folder / "replication.pdf", "-"], text=True)
    assert "It has a root." in text
    assert "11.73]" in text
    assert "??" not in text


def test_the_same_run_gives_the_same_bytes_anywhere_and_later(folder, tmp_path):
    time.sleep(max(0, (folder / "tables.xlsx").stat().st_mtime + 2.1 - time.time()))
    again = write(tmp_path, study())
    assert again == {name: (folder / name).read_bytes() for name in again}
    assert {part.date_time[0] for part in ZipFile(folder / "tables.xlsx").infolist()} == {1980}


def test_a_report_without_figures_does_not_import_matplotlib():
    code = "import sys, reroot.report.rendering.formats; print({'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_an_embedded_figure_is_sound_and_keeps_its_words():
    label = 'it\'s "1.2345" <#5%> L 2'
    plot = Plot(label, "Year", "Log", [curve("y", [1, 2], [3, 4])])
    address = html.embedded(drawing.svg(Figure(name="", title="", section="", plots=[plot])))
    assert not set(address) & set('"#&\n')
    assert label in lxml.etree.fromstring(unquote(address.partition(",")[2])).itertext()


def test_exhibits_have_distinct_labels_and_a_repeat_is_shown_once():
    longer = [results(f"table{k}_extended", extended=True) for k in (6, 7)]
    names = ("table6", "table7", "tableA2", "italy", "text")
    chapter = study(exhibits=[*map(results, names), *longer], printed=())
    assert list(naming.labels(chapter).values()) == [
        *("Table 6", "Table 7", "Table A.2", "Table S1", "Table S2"),
        *("Table 6 (extended)", "Table 7 (extended)"),
    ]
    assert [each.name for each in naming.distinct(chapter)] == [*names, "table6_extended"]


@pytest.mark.parametrize(
    "equation", [r"\input{secret}", r"x^{2", r"\left( x", "x % y", "^^5cinput", "α", r"x \\ y"]
)
def test_an_equation_that_cannot_be_set_is_refused(equation):
    with pytest.raises(RerootError, match="The equation"):
        Account(question=f"$$ {equation} $$")
