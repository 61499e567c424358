"""A run that cannot finish says why, and leaves the last report as it was."""

import errno
import os
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from runs import COMMAND, contents, statistic, write_study

from reroot.pipeline.provenance import manifest, readme
from reroot.report.rendering import excel


def report(folder):
    return contents(folder, "reports/[!.]*.*", "reports/*/*")


@pytest.mark.parametrize("writer", [excel, readme, manifest])
def test_a_full_disk_leaves_the_last_report_whole(writer, do, folder, monkeypatch):
    def fail(*_):
        try:
            raise OSError(errno.ENOSPC, "No space left on device")
        except OSError as error:
            raise RuntimeError("as a library may wrap it") from error

    do("run")
    before, earlier = report(folder), statistic(folder)
    write_study(folder, trend="ct")
    with monkeypatch.context() as patch:
        patch.setattr(writer, "write", fail)
        assert "the disk is full. Free some space" in do("run", status=2)
    assert report(folder) == before
    do("run")
    assert statistic(folder) != earlier
    do("verify")


def fails_under_limit(limit, folder, *arguments):
    done = subprocess.run(
        [*COMMAND, *arguments],
        cwd=folder,
        # Under the limit, Python would cut its own cached bytecode short, and later fail on it.
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert done.returncode
    assert "ulimit -f" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("through_snakemake", [False, True])
def test_a_limit_on_file_size_leaves_the_last_report_whole(through_snakemake, do, folder):
    write_study(folder, lags=list(range(30)))
    do("run")
    before = report(folder)
    limit = len(before[Path("reports/index.html")]) // 2
    (folder / "results/receipts/report/report.json").unlink()
    extra = ["--", "--printshellcmds"] if through_snakemake else []
    fails_under_limit(limit, folder, "run", *extra)
    assert report(folder) == before
    do("verify")


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="needs pdflatex")
def test_a_lack_of_room_or_an_equation_does_not_cost_the_last_pdf(folder):
    subprocess.run([*COMMAND, "run"], cwd=folder, capture_output=True, check=True)
    before = report(folder)
    (folder / "results/receipts/report/report.json").unlink()
    fails_under_limit(len(before[Path("reports/replication.pdf")]) // 2, folder, "run")
    assert report(folder) == before

    write_study(folder, text=r"$$ p_\max $$")  # which the web page can set, and LaTeX cannot
    done = subprocess.run([*COMMAND, "run"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 2
    assert r"The equation 'p_\max' cannot be set" in done.stderr
    assert report(folder) == before


@pytest.mark.parametrize(
    "name", ["orders.xlsx", pytest.param("orders.tex", marks=pytest.mark.slow)]
)
def test_a_table_that_has_no_room_leaves_the_last_one(name, folder):
    (folder / name).write_text("earlier")
    fails_under_limit(500, folder, "order", "data/x.csv", "--bootstrap", "0", "--output", name)
    assert (folder / name).read_text() == "earlier"


@pytest.mark.parametrize("command", ["run", "update"])
@pytest.mark.parametrize("sign", ["platform", "missing module"])
def test_windows_gets_a_refusal_before_any_work(command, sign, do, folder, monkeypatch):
    if sign == "platform":
        monkeypatch.setattr(sys, "platform", "win32")
    else:
        monkeypatch.setitem(sys.modules, "fcntl", None)
    assert "WSL" in do(command, status=2)
    assert not (folder / "results").exists()
