import shutil
import subprocess

import lxml.html
import numpy as np
import pandas as pd
import pytest
import yaml
from openpyxl import load_workbook
from runs import reroot
from statsmodels.datasets import macrodata

from reroot import adf, lbi
from reroot.files import PROJECT

NAME = r"=R&D 5% a_b \ $x$ <script>é"


def test_the_example_runs_sees_edits_and_replaces_only_its_own_report(tmp_path, cli):
    assert cli("init", tmp_path).status == 0
    assert cli("init", tmp_path).status == 2
    own = tmp_path / "reports/figures/gdp_mine.svg"
    own.parent.mkdir(parents=True)
    own.write_text("a user's own")

    def first_statistic():
        reroot("run", "--strict", folder=tmp_path)
        return float(pd.read_csv(tmp_path / "results/vintages/bundled/gdp/cells.csv").value[0])

    gdp = np.log(macrodata.load().data.realgdp)
    assert first_statistic() == pytest.approx(adf(gdp, trend="ct").stat)
    assert (tmp_path / "reports/figures/gdp_figure3.svg").exists()
    data = tmp_path / "data/us_gdp.csv"
    data.write_text("".join(data.read_text().splitlines(keepends=True)[:101]))
    study = tmp_path / "config/studies/gdp.yaml"
    settings = yaml.safe_load(study.read_text())
    study.write_text(yaml.safe_dump(settings | {"tests": settings["tests"][:1]}, sort_keys=False))
    assert first_statistic() == pytest.approx(adf(gdp[:100], trend="ct").stat)
    assert not (tmp_path / "reports/figures/gdp_figure3.svg").exists()
    assert own.read_text() == "a user's own"
    assert own.name not in (tmp_path / "reports/manifest.json").read_text()


def test_a_users_names_stay_text_in_every_format(tmp_path, cli, rng):
    cli("init", tmp_path)
    years = pd.DataFrame({"Year": range(1950, 2010), NAME: rng.standard_normal(60).cumsum()})
    years.rename(columns={NAME: "value"}).to_excel(tmp_path / "my data.xlsx", index=False)
    series = {NAME: {"file": "my data.xlsx"}, "nile": {"id": "nile_flow"}}
    tests = [{"method": "adf", "y": [NAME, "nile"], "lags": [1, 45]}]
    (tmp_path / "config/studies/gdp.yaml").unlink()
    study = yaml.safe_dump({"title": NAME, "series": series, "tests": tests})
    (tmp_path / "config/studies/R&D é.yaml").write_text(study)
    assert "largest lag that fits is 28" in reroot("run", folder=tmp_path).stdout

    reports = tmp_path / "reports"
    page = lxml.html.parse(reports / "index.html").getroot()
    assert page.find(".//h1").text == NAME
    assert NAME in [cell.text for cell in page.iter("th")]
    own_script = (PROJECT / "src/reroot/report/rendering/templates/report.js").read_text("utf-8")
    assert [script.text.strip() for script in page.iter("script")] == [own_script.strip()]
    cells = [
        cell for sheet in load_workbook(reports / "tables.xlsx") for row in sheet for cell in row
    ]
    assert {cell.data_type for cell in cells if cell.value == NAME} == {"s"}
    escaped = r"=R\&D 5\% a\_b \textbackslash{} \$x\$ \textless{}script\textgreater{}\'{e}"
    source = (reports / "tables/r_d_e_table1.tex").read_text()
    assert all(word in source for word in escaped.split())  # a long label is broken into lines
    if shutil.which("pdflatex") and shutil.which("pdftotext"):
        assert NAME in subprocess.check_output(
            ["pdftotext", reports / "replication.pdf", "-"], text=True
        )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("title:", "titel:", "unknown key 'titel'. Did you mean 'title'?"),
        (
            "transform: log",
            "transfrom: log",
            "series.gdp: unknown key 'transfrom'. Did you mean 'transform'?",
        ),
        ("transform: log", "transform: ln", "'log' or 'diff'"),
        ("id: us_unemployment", "id: us_unemployed", "Did you mean 'us_unemployment'?"),
        ("id: us_unemployment", "id: nelson_plosser", "name a column"),
        ("data/us_gdp.csv", "data/absent.csv", "absent.csv"),
        ("method: cadf", "method: cdaf", "Did you mean 'cadf'?"),
        ("method: cadf", "metod: cadf", "Did you mean 'method'?"),
        ("method: cadf", "method: adf", "adf takes no covariate"),
        (
            "method: [adf, kpss]\n    y: gdp\n    trend: ct",
            "{method: adf, y: gdp, trend: n, gls: true}",
            "nothing to detrend",
        ),
        ("y: gdp", "y: gpd", "Did you mean 'gdp'?"),
        ("trend: ct", "trned: ct", "Did you mean 'trend'?"),
        ("trend: ct", "trend: tc", "'trend: tc' is not an option"),
        ("[maic, 2, 4]", "[maic, -2]", "'lags: -2' is not a count"),
        ("end: 2007Q4", "end: soon", "Cannot read 'soon' as a date"),
    ],
)
def test_a_mistake_names_the_file_and_the_key(old, new, message, tmp_path, cli):
    cli("init", tmp_path)
    study = tmp_path / "config/studies/gdp.yaml"
    study.write_text(study.read_text().replace(old, new))
    done = cli("run", "--dir", tmp_path)
    assert done.status == 2
    assert "gdp.yaml" in done.err
    assert message in done.err


def test_a_workbook_is_imported_whole_and_each_test_sees_gaps_by_its_own_rule(tmp_path, cli, rng):
    cli("init", tmp_path)
    data = pd.DataFrame(
        rng.standard_normal((60, 2)), pd.Index(range(1950, 2010), name="year"), ["a", "b"]
    )
    data.to_excel(tmp_path / "old.xlsx")
    data.loc[[1960, 1975], "a"] = np.nan
    data.to_excel(tmp_path / "new.xlsx")
    (tmp_path / "config/studies/gdp.yaml").write_text(
        "series: {a: {file: old.xlsx, column: a}, b: {file: old.xlsx, column: b}}\n"
        "tests: [{method: [lbi, kpss], y: a}, {method: adf, y: a, missing: raise}]"
    )
    imported = cli(
        "data",
        "import",
        tmp_path / "new.xlsx",
        "--series",
        "gdp.a",
        "--vintage",
        "new",
        "--dir",
        tmp_path,
    )
    assert "gdp.b" in imported.out
    summary = reroot("run", folder=tmp_path).stdout
    assert "a has no value for 1960" in summary
    assert "edited" not in summary
    cells = pd.read_csv(tmp_path / "results/vintages/new/gdp/cells.csv")
    assert float(cells.value[0]) == pytest.approx(lbi(data.a).stat)
    assert list(cells[cells.column == "stat=nobs"].value.astype(float)) == [58, 60]
