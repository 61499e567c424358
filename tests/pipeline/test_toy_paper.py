"""A paper's results follow its code, its seed and its printed numbers, as a study's do.

The paper in toy_paper/ takes the place of the real ones, in a copy of reroot's source.
"""

import shutil
import sys
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pandas as pd
import pytest
from runs import rewrite_in_place, small_project, write_study

import reroot.papers
from reroot import RerootError, files
from reroot.data.store import vintages
from reroot.exhibits import findings
from reroot.pipeline import fingerprints, layout, work
from reroot.pipeline.plan import Plan
from reroot.pipeline.provenance import software
from reroot.pipeline.steps import recording
from reroot.report.rendering import drawing
from reroot.report.scoring import scorecard
from reroot.simulation.experiments import stream

BYTECODE = shutil.ignore_patterns("__pycache__")
NILE_MEAN = 919.35  # R: mean(Nile)
PRINTED = """paper,exhibit,row,column,value,stars,kind,replications
toy,table2,row=1,stat=mean,919.35,,data,
"""


class Project:
    def __init__(self, root):
        self.code, self.printed = root / "reroot/papers/toy", root / "published.csv"

    def edit(self, path, old, new):
        assert old in path.read_text()
        rewrite_in_place(path, path.read_bytes().replace(old.encode(), new.encode()))

    def due(self, vintage="bundled", **overrides):
        return [product.step for product in due_products(vintage, overrides)]

    def run(self, vintage="bundled", report=False, **overrides):
        """Do what a new process would, and return the steps that were due."""
        due = [each for each in due_products(vintage, overrides) if report or each.step != "report"]
        for product in due:
            product.make()
        return [product.step for product in due]

    def cell(self, exhibit):
        cells = pd.read_csv("results/vintages/bundled/toy/cells.csv", index_col="exhibit")
        return cells.value[exhibit]


def due_products(vintage, overrides):
    forget_code()
    return work.Work(Plan(Path(), overrides)).due(vintage)


@contextmanager
def changed(path):
    """Add a line to a file for a while."""
    content = path.read_bytes()
    path.write_bytes(content + b"\n")
    yield
    path.write_bytes(content)


def forget_code():
    for name in [name for name in sys.modules if name.startswith("reroot.papers.toy")]:
        del sys.modules[name]
    vars(reroot.papers).pop("toy", None)
    fingerprints._source.cache_clear()


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    root = tmp_path_factory.mktemp("source")
    shutil.copytree(files.PACKAGE, root / "reroot", ignore=BYTECODE)
    shutil.rmtree(root / "reroot/papers")
    return root


@pytest.fixture
def project(source, tmp_path, monkeypatch, no_latex):
    project = Project(source)
    shutil.rmtree(project.code.parent, ignore_errors=True)
    shutil.copytree(Path(__file__).with_name("toy_paper"), project.code, ignore=BYTECODE)
    (project.code.parent / "__init__.py").touch()
    project.printed.write_text(PRINTED)
    monkeypatch.setattr(files, "PACKAGE", source / "reroot")
    monkeypatch.setattr(reroot.papers, "__path__", [str(project.code.parent)])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    for module in (work, scorecard, recording):
        monkeypatch.setattr(module, "PUBLISHED", project.printed)
    monkeypatch.chdir(small_project(tmp_path, scale=1))
    yield project
    forget_code()


def import_series(cli, name, *options):
    """Store made-up values as the only series of the vintage v."""
    years = pd.RangeIndex(1871, 1971, name="year")
    pd.DataFrame({"value": 900 + years % 7}, years).to_csv("made_up.csv")
    done = cli("data", "import", "made_up.csv", "--series", name, "--vintage", "v", *options)
    assert done.status == 0, done.err


def mean_of_streams(seed, chunks=4):
    return sum(stream(seed, "toy.normal", k).standard_normal(100).mean() for k in range(chunks))


def test_draws_follow_the_seed_and_the_count_and_are_kept_for_reuse(project):
    assert project.run() == ["simulate", "summarise", "panels", "analyse", "draw"]
    assert project.run() == []
    assert project.run(seed=2) == ["simulate", "summarise", "analyse", "draw"]
    assert project.cell("table1") == pytest.approx(mean_of_streams(2) / 4)
    assert "simulate" in project.run(replications={"scale": 2})
    assert project.cell("table1") == pytest.approx(mean_of_streams(1, chunks=8) / 8)
    assert project.run() == ["summarise", "analyse", "draw"]
    assert project.cell("table1") == pytest.approx(mean_of_streams(1) / 4)


def test_results_follow_the_papers_code(project):
    project.run()
    assert project.cell("table2") == pytest.approx(NILE_MEAN)
    project.edit(project.code / "tables.py", "FACTOR = 1", "FACTOR = 2")
    assert "simulate" not in project.run()
    assert project.cell("table2") == pytest.approx(2 * NILE_MEAN)
    project.edit(project.code / "designs.py", "CENTRE = 0", "CENTRE = 7")
    project.run()
    assert project.cell("table1") == pytest.approx(7 + mean_of_streams(1) / 4)


def test_a_table_of_draws_follows_the_code_that_summarises_them(project):
    project.run()
    project.edit(project.code / "tables.py", 'mean(runs["normal"]', 'mean(5 + runs["normal"]')
    project.run()
    assert project.cell("table1") == pytest.approx(5 + mean_of_streams(1) / 4)


def test_what_is_due_after_each_change_is_what_the_docs_say(project, monkeypatch):
    """The table "What a rerun repeats" in docs/runs.md."""
    everything = project.run(report=True)
    assert project.due() == []
    assert project.due(gaps="refuse") == ["panels", "analyse", "draw", "report"]

    installed = software.packages()
    for package, due in [("numpy", everything), ("pandas", everything[1:])]:
        with monkeypatch.context() as patch:
            patch.setattr(software, "packages", partial(dict, installed, **{package: "99"}))
            assert project.due() == due

    for name, due in [
        ("distributions/tables/ols_c_t.csv", everything[1:]),  # data beside the code
        ("report/rendering/drawing.py", ["draw", "report"]),  # imported within a function
        ("report/rendering/latex.py", ["report"]),
    ]:
        with changed(files.PACKAGE / name):
            assert project.due() == due


def test_a_paper_without_simulations_follows_its_code_too(project):
    for line in (
        "experiments=designs.EXPERIMENTS,",
        "simulated=tables.from_draws,",
        "claims=tables.CLAIMS,",
    ):
        project.edit(project.code / "__init__.py", line, "")
    project.run()
    project.edit(project.code / "tables.py", "FACTOR = 1", "FACTOR = 3")
    project.run()
    assert project.cell("table2") == pytest.approx(3 * NILE_MEAN)


def test_scores_follow_the_printed_numbers(project):
    project.run(report=True)
    assert list(pd.read_csv("reports/scorecard.csv").verdict) == ["reproduced"]
    project.edit(project.printed, "919.35", "919.53")
    assert project.run(report=True) == ["report"]
    assert list(pd.read_csv("reports/scorecard.csv").verdict) == ["differs"]


def test_a_figure_is_drawn_again_only_if_its_numbers_or_the_drawing_code_change(
    project, monkeypatch
):
    drawn = []
    monkeypatch.setattr(drawing, "save_canvas", lambda draw, stem: drawn.append(stem))
    project.edit(
        project.code / "__init__.py", "claims=tables.CLAIMS", "sensitivities=tables.as_figure"
    )
    project.run()
    project.run(gaps="refuse")
    assert len(drawn) == 1
    project.edit(project.code / "tables.py", "FACTOR = 1", "FACTOR = 2")
    project.run()
    (points,) = layout.figures("bundled", "toy").glob("*.csv")
    assert pd.read_csv(points).y.mean() == pytest.approx(2 * NILE_MEAN)
    with changed(files.PACKAGE / "report/rendering/drawing.py"):
        project.run()
    assert len(drawn) == 3


def test_neither_few_draws_nor_substitute_data_refute_a_claim(project, cli):
    def standings(vintage, **overrides):
        project.run(vintage, **overrides)
        found = findings.load(layout.findings(vintage, "toy"), findings.Findings)
        return [claim.standing for claim in found.claims]

    assert standings("bundled") == ["fails:contradicted", "fails:contradicted"]
    import_series(cli, "nile_flow", "--substitute", "It is made up.")
    assert standings("v", replications={"scale": 0.5}) == ["depends:too_close", "fails:other_data"]


def test_a_vintage_that_lacks_a_series_follows_the_bundled_copy(project, cli, monkeypatch):
    copy = shutil.copytree(vintages.bundled().folder, Path("bundled").absolute())
    monkeypatch.setattr(vintages, "bundled", lambda: vintages.Vintage(copy))
    write_study(Path(), series={"fred": "MADEUP"})
    import_series(cli, "mine.y")
    project.run("v", only="toy")
    with changed(next(copy.rglob("nile_flow.csv"))):
        assert project.due("v", only="toy") == ["panels", "analyse", "draw", "report"]


def test_a_paper_whose_folder_and_id_differ_is_refused(project):
    project.edit(project.code / "__init__.py", 'id="toy"', 'id="toy2000"')
    with pytest.raises(RerootError, match="papers/toy has the id 'toy2000'"):
        project.run()


def test_code_that_cannot_be_found_is_never_left_out_of_a_digest(project):
    fingerprints._imports.cache_clear()
    (project.code / "designs.py").rename(project.code / "plans.py")
    project.edit(project.code / "__init__.py", "designs", "plans")
    with pytest.raises(RerootError, match=r"toy\.designs is not in"):
        project.run()
