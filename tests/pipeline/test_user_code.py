"""A user's Python file is an input like any other, and only a run runs it."""

import re
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
from runs import contents, modified, reroot, rewrite_in_place, small_project
from scipy.stats import binom

from reroot.files import PROJECT

EXAMPLES = PROJECT / "examples/simulations"
DRAWS = "results/simulations/**/*.npz"
STUDY = """
series: {y: {file: data/x.csv, column: A}}
tests: [{name: real, method: "own.py:last", y: y, times: [1, 2]}]
simulations:
  - {name: made, process: {function: "own.py:draw", top: [3, 4]}, tests: own.py:last, show: mean,
     replications: 10}
"""
CODE = """
from pathlib import Path
Path("was run").touch()

def last(y, times=1):
    return {"stat": times * y[-1], "count": len(y)}

def draw(rng, top):
    return [*rng.random(19), top]
"""


@pytest.fixture
def own(folder):
    (folder / "config/studies/mine.yaml").write_text(STUDY)
    (folder / "own.py").write_text(CODE)
    return folder / "own.py"


def values(folder, table, study="mine"):
    cells = pd.read_csv(folder / f"results/vintages/bundled/{study}/cells.csv")
    return cells[cells.exhibit == table].value.astype(float).tolist()


def edit(path, old, new):
    assert old in path.read_text()
    rewrite_in_place(path, path.read_text().replace(old, new).encode())


def test_results_follow_the_file_and_only_a_run_runs_it(own, folder, do, cli, monkeypatch):
    monkeypatch.chdir(folder)
    end = pd.read_csv(folder / "data/x.csv").A.iloc[-1]
    do("run")
    assert values(folder, "real") == pytest.approx([end, 120, 2 * end, 120])
    assert values(folder, "made") == [3, 4]
    (folder / "was run").unlink()
    assert "up to date" in do("run")
    do("verify")
    do("package", folder / "p.zip")
    assert cli("verify", folder / "p.zip").status == 0
    assert zipfile.ZipFile(folder / "p.zip").read("own.py") == own.read_bytes()
    edit(own, "times * y", "10 * times * y")
    assert "changed: own.py" in do("verify", status=1)
    assert not (folder / "was run").exists()
    do("run")
    assert values(folder, "real")[0] == pytest.approx(10 * end)
    assert values(folder, "made") == [30, 40]


def test_a_changed_study_repeats_only_the_draws_that_it_changes(own, folder, do):
    study = folder / "config/studies/mine.yaml"
    do("run")
    before = modified(folder, DRAWS)
    edit(study, "top: [3, 4]}", "top: [3, 4, 5]}")
    edit(study, "show: mean", "show: [mean, quantile]")
    do("run")
    assert values(folder, "made") == [3, 4, 5] * 2
    assert modified(folder, DRAWS).items() > before.items()
    edit(study, "show: [mean, quantile]", "show: mean")
    do("run")
    assert values(folder, "made") == [3, 4, 5]
    edit(study, "tests: own.py:last", "tests: {method: own.py:last, times: 2}")
    do("run")
    assert values(folder, "made") == [6, 8, 10]
    edit(study, "show: mean", "show: mean, of: count")
    do("run")
    assert values(folder, "made") == [20, 20, 20]


def test_a_study_without_simulations_follows_its_code_too(own, folder, do):
    (folder / "config/studies/mine.yaml").write_text(STUDY.partition("simulations")[0])
    do("run")
    edit(own, "len(y)", "-len(y)")
    do("run")
    assert values(folder, "real")[1] == -120


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("y[-1]", "y[-1", "own.py, line 6: "),
        ("y[-1]", "\0", "own.py is not UTF-8 text"),
        ("y[-1]", "y[500]", "own.py, line 6: IndexError: index 500"),
        ("def last", "def lost", "no function 'last'. Did you mean 'lost'?"),
        ("from pathlib", "import absent; from pathlib", "own.py, line 2: ModuleNotFoundError"),
        ("from pathlib", "import own; from pathlib", "own.py, line 2: it imports own from the"),
        ("return {", "{", "own.py, line 5: last returned nothing"),
        ("y[-1]", "y", "own.py, line 5: last returned a value of type ndarray as 'stat'"),
        ('"count"', '"pvalue"', "last returned the p-value 20"),
        ("rng, top", "rng", "own.py, line 8: TypeError: draw() got an unexpected keyword"),
        ("*rng.random(19)", "*range(19)", "line 8: draw returned the same y in every replication"),
        ("[*rng.random(19), top]", "top", "line 8: draw did not return one series"),
        ("[*rng.random(19), top]", "rng.random(20), [1] * 30", "an x of shape (30,)"),
    ],
)
def test_an_error_names_its_line(old, new, message, own, do):
    edit(own, old, new)
    assert message in do("run", status=2)


@pytest.mark.parametrize("path", ["../own.py", "/own.py"])
def test_a_file_outside_the_folder_is_refused(path, own, folder, do):
    edit(folder / "config/studies/mine.yaml", "own.py:draw", f"{path}:draw")
    assert "outside the working folder" in do("run", status=2)


def test_on_data_it_gets_arrays_paired_by_date_and_an_error_stops_one_test(own, folder, do):
    own.write_text(
        "def ends(y, x):\n"
        "    y[:] = y[::-1]\n"
        "    return dict(y0=y[-1], x0=x[0], x1=x[-1], rows=len(x), pvalue=0.03, stat=1)\n"
        "def broken(y, x): return 1 / 0\n"
    )
    quarters = pd.period_range("1950Q1", "1999Q4", freq="Q", name="date")
    x = pd.Series(np.arange(200.0) ** 2, quarters, name="x")
    x.to_csv(folder / "data/q.csv")
    (folder / "config/studies/mine.yaml").write_text(
        "series:\n  y: {file: data/x.csv, column: A}\n  q: {file: data/q.csv}\n"
        "  a: {file: data/q.csv, aggregate: {to: annual, how: last}}\n"
        "tests: [{name: real, method: [own.py:ends, own.py:broken], y: y, x: [a, q],\n"
        "         show: [y0, x0, x1, rows, stat], printed: {rows: [50, 200, null, null]}}]"
    )
    assert "own.py, line 4: ZeroDivisionError" in do("run")
    first = pd.read_csv(folder / "data/x.csv", index_col="year").A[1950]
    assert values(folder, "real") == pytest.approx(
        [first, 9, 199**2, 50, 1, first, 0, 199**2, 200, 1]
    )
    assert pd.read_csv(folder / "reports/scorecard.csv").verdict.tolist() == ["reproduced"] * 2
    assert "**" in (folder / "reports/tables/mine_real.tex").read_text()


def test_the_docs_show_the_examples_and_their_other_studies_run(folder, do):
    page = (PROJECT / "docs/simulations.md").read_text("utf-8")
    blocks = re.findall(r"^```\w+\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    power, *examples, process, tails = blocks
    names = ("config/studies/dickey_fuller.yaml", "tests.py", "config/studies/signs.yaml")
    assert examples == [(EXAMPLES / name).read_text() for name in names]
    (folder / "designs.py").write_text(process)
    (folder / "config/studies/mine.yaml").write_text(power)
    (folder / "config/studies/tails.yaml").write_text(tails)
    do("run", "--strict")
    assert (len(values(folder, "power")), len(values(folder, "tails", "tails"))) == (16, 4)


@pytest.mark.parametrize("scale", [0.02, pytest.param(1, marks=pytest.mark.slow)])
def test_hansens_dickey_fuller_critical_values_are_reproduced(scale, tmp_path):
    folder = small_project(shutil.copytree(EXAMPLES, tmp_path / "copy"), scale, papers=[])
    reroot("run", "--only", "dickey_fuller", folder=folder)
    scores = pd.read_csv(folder / "reports/scorecard.csv")
    published = pd.read_csv(PROJECT / "data/published.csv")
    first_row = published.query("paper == 'hansen' and exhibit == 'table1' and row == 'rho2=1.0'")
    assert scores.published.tolist() == first_row.value.astype(float).tolist()
    assert scores.verdict.tolist() == ["reproduced"] * 9


@pytest.mark.slow
def test_the_sign_test_has_its_exact_size_and_its_package_rebuilds_the_same_bytes(tmp_path):
    folder = shutil.copytree(EXAMPLES, tmp_path / "copy")
    (folder / "config/studies/dickey_fuller.yaml").unlink()
    (folder / "random.py").write_text("raise SystemExit('This is not the module of that name.')")
    reroot("run", "--dir", folder, "--", "--quiet", folder=tmp_path)  # through Snakemake's jobs
    # A walk of 100 values gives 98 tosses, whatever its variance does.
    exact = 100 * binom.cdf(binom.ppf(0.05, 98, 0.5) - 1, 98, 0.5)
    assert values(folder, "size", "signs")[0:4:2] == pytest.approx([exact] * 2, abs=1)
    reroot("package", "p.zip", "--dir", folder, folder=tmp_path)
    zipfile.ZipFile(tmp_path / "p.zip").extractall(tmp_path / "unpacked")
    rebuild = [sys.executable, "-m", "reroot.pipeline.deposit.rebuilding", "--cores", "1"]
    done = subprocess.run(rebuild, cwd=tmp_path / "unpacked", capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    tables = contents(folder, "reports/tables/*")
    assert len(tables) == 4
    assert contents(tmp_path / "unpacked/rebuilt", "reports/tables/*") == tables
