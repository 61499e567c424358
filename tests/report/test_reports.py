"""The reports of a run of every paper, opened as a reader would open them."""

import json
import os
import re
import shutil
import subprocess

import lxml.html
import pandas as pd
import pytest
from openpyxl import load_workbook
from runs import reroot
from selenium import webdriver

pytestmark = pytest.mark.xdist_group("replication")


def needs(*programs):
    """CI installs these, so there a missing one fails."""
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(missing) and "CI" not in os.environ, reason=f"needs {missing}")


@pytest.fixture
def reports(replication):
    return replication.folder / "reports"


def test_the_run_ends_with_a_line_for_each_paper(replication):
    assert replication.output.count("numbers reproduced") == 5
    assert replication.output.rstrip().endswith("index.html")
    assert ("reroot data import" in replication.output) != replication.real


def test_all_29_figures_are_drawn_where_there_are_data(reports, replication):
    for kind in ("pdf", "svg"):
        figures = [p for p in reports.glob(f"figures/*_figure*.{kind}") if "extended" not in p.name]
        assert (reports / f"figures/computed-and-printed.{kind}").exists()
        assert len(figures) == (29 if replication.real else 25)


@needs("pdflatex")
def test_the_document_compiles_with_nothing_off_the_page(reports, tmp_path):
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        f"-output-directory={tmp_path}",
        "replication",
    ]
    log = subprocess.run(command, cwd=reports, capture_output=True, check=True).stdout
    assert b"Overfull" not in log
    assert b"Missing character" not in (tmp_path / "replication.log").read_bytes()
    assert (reports / "replication.pdf").exists()


@needs("pdflatex")
def test_a_table_needs_only_booktabs(reports, tmp_path):
    shutil.copy(reports / "tables/hansen_table6.tex", tmp_path)
    body = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    body += r"\input{hansen_table6}\end{document}"
    (tmp_path / "paper.tex").write_text(body)
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "paper"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0


def test_the_workbook_has_linked_sheets_of_real_numbers(reports):
    book = load_workbook(reports / "tables.xlsx")
    links = [row[0].hyperlink.location for row in book["Contents"].iter_rows(min_row=4)]
    assert links == [f"'{name}'!A1" for name in book.sheetnames[1:]]
    assert {"Provenance", "data nile"} <= set(book.sheetnames)

    sheet = book["hansen_table6"]
    assert sheet.freeze_panes == "B5"
    first_t = [row[2] for row in sheet.iter_rows() if row[0].value == "t(δ̂)"][::3]
    computed, published, difference = (cell.value for cell in first_t[:3])
    assert (computed, published, difference) == pytest.approx(
        (-3.412974, -3.4, -0.012974), abs=1e-6
    )
    assert [cell.number_format for cell in first_t[:2]] == ['0.0"**"'] * 2  # as Hansen prints it
    scores = pd.read_csv(reports / "scorecard.csv").query("paper == 'hansen' & exhibit == 'table6'")
    titles = [row[0].value for row in sheet]
    computed = sheet[titles.index("Computed") + 1 : titles.index("Published")]
    shaded = sum(cell.fill.fgColor.rgb.endswith("FDECD2") for row in computed for cell in row)
    assert shaded == (scores.verdict == "differs").sum() > 0

    claims = pd.read_csv(reports / "claims.csv")
    verdicts = [row[3].value for row in book["Claims"].iter_rows(min_row=4)]
    assert verdicts == [verdict.replace("_", " ").capitalize() for verdict in claims.verdict]


def test_the_page_is_small_and_names_nothing_by_its_code(reports):
    assert (reports / "index.html").stat().st_size < 2_500_000
    page = lxml.html.parse(reports / "index.html").getroot()
    assert all(len(image.get("alt")) > 60 for image in page.iter("img"))
    assert len(page.findall(".//math")) == 5
    for hidden in page.xpath("//script | //style | //code | //math"):
        hidden.drop_tree()
    # Series that are missing are named by their ids too, since the files to import need those.
    text = " ".join(t for t in page.itertext() if "Not run" not in t)
    assert (
        re.findall(r"\w+=\w+|\b[a-z]+_[a-z]+\b|\de-\d+|\[\[|\b1000000\b|\b(?:nan|inf)\b", text)
        == []
    )


@needs("chromium", "chromedriver")
def test_the_page_works_offline_on_a_phone_and_a_desk(reports):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync"]
    flags += ["disable-background-networking", "disable-component-update", "disable-dev-shm-usage"]
    flags += ["host-resolver-rules=MAP * ~NOTFOUND", *["no-sandbox"] * (os.geteuid() == 0)]
    for flag in flags:
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(
        options, webdriver.ChromeService(shutil.which("chromedriver"))
    ) as browser:
        browser.get((reports / "index.html").as_uri())
        ask = browser.execute_script
        assert ask("return performance.getEntriesByType('resource').length") == 0
        assert ask("return [...document.images].filter(i => i.naturalWidth).length") >= 25
        every = "return [...document.querySelectorAll(arguments[0])].every(e => {})".format
        assert ask(every("e.textContent.includes('†')"), "td.differs")
        assert ask(every("document.getElementById(e.hash.slice(1))"), "a[href^='#']")
        for width in (375, 1280):
            screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
            browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
            assert ask("return document.documentElement.scrollWidth") <= width
            ask("document.getElementById('duarte-found').scrollIntoView()")
            assert 0 <= ask("return document.querySelector('nav').getBoundingClientRect().top") < 1
            assert (
                ask("return document.documentElement.scrollHeight")
                < {375: 75, 1280: 48}[width] * 1000
            )
        table = browser.find_element("css selector", "#hansen_table1 table")
        assert not table.is_displayed()
        ask("document.querySelector('dd a[href=\"#hansen_table1\"]').click()")
        assert table.is_displayed()
        error = browser.find_element("css selector", "#hansen_table1 small.se")
        assert not error.is_displayed()
        ask("document.getElementById('show-se').click()")
        assert error.is_displayed()


def test_the_manifest_leads_from_each_table_to_its_origin(reports):
    manifest = json.loads((reports / "manifest.json").read_text())
    files = {f"reports/{path.relative_to(reports)}" for path in reports.rglob("*.*")}
    assert set(manifest["outputs"]) == files - {"reports/manifest.json"}
    assert {path.stem for path in reports.glob("tables/*")} <= set(manifest["exhibits"])
    trail = manifest["exhibits"]["hansen_table6"]
    assert trail["module"] == "reroot.papers.hansen.application"
    assert trail["data"] in manifest["inputs"]
    assert manifest["replications"]["hansen.null"] == 600


def test_verify_names_a_changed_file(replication, tmp_path, cli):
    for name in ("reports", "config", "data"):
        if (replication.folder / name).exists():
            shutil.copytree(replication.folder / name, tmp_path / name)
    assert cli("verify", "--dir", tmp_path).status == 0
    with (tmp_path / "reports/tables/duarte_table3.tex").open("a") as table:
        table.write("%")
    (tmp_path / "reports/claims.csv").unlink()
    done = cli("verify", "--dir", tmp_path)
    assert done.status == 1
    assert sorted(done.out.splitlines()) == [
        "changed: reports/tables/duarte_table3.tex",
        "missing: reports/claims.csv",
    ]


def test_snakemake_writes_its_own_report(replication, tmp_path):
    reroot("run", "--", "--report", tmp_path / "workflow.html", folder=replication.folder)
    assert "scorecard.csv" in (tmp_path / "workflow.html").read_text()
