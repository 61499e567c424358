"""Reruns, interruptions and vintages, through the real workflow."""

import os
import shutil
import signal
import subprocess
import time

import numpy as np
import pandas as pd
import pytest
from provider_server import ProviderServer, made_up_series
from runs import (
    COMMAND,
    contents,
    modified,
    reroot,
    rewrite_in_place,
    small_project,
    snakemake,
    statistic,
    write_study,
)

from reroot import files
from reroot.pipeline import fingerprints
from reroot.pipeline import plan as plans
from reroot.pipeline.plan import Plan
from reroot.pipeline.steps import draws

TABLES = ("reports/*.csv", "reports/tables/*.tex")
DRAWS = "results/simulations/**/*.npz"


@pytest.mark.slow
def test_snakemake_itself_goes_by_content_and_a_dry_run_touches_nothing(folder, tmp_path):
    assert "Report: reports/index.html" in snakemake(folder=folder)
    copy = shutil.copytree(folder, tmp_path / "copy", ignore=shutil.ignore_patterns(".snakemake"))
    for path in (*copy.glob("results/**/*"), *copy.glob("data/*")):
        os.utime(path, (time.time() + 1e6,) * 2)
    assert "Nothing to be done" in snakemake(folder=copy)

    data, before = copy / "data/x.csv", modified(copy, "re*/**/*")
    rewrite_in_place(data, data.read_bytes().replace(b"year,A,B", b"year,B,A"))
    assert "rule report" in snakemake("--dry-run", folder=copy)
    assert "--report-after-run" in snakemake("--report", "workflow.html", folder=copy, status=1)
    assert modified(copy, "re*/**/*") == before
    snakemake("results/vintages/bundled/mine/cells.csv", folder=copy)
    assert statistic(copy) < -8 < statistic(folder)
    snakemake("reports/index.html", folder=copy)
    reroot("verify", folder=copy)

    before = modified(copy, "results/vintages/*/*/cells.csv")
    snakemake("--forcerun", "analyse", folder=copy)
    assert modified(copy, "results/vintages/*/*/cells.csv") != before


@pytest.mark.slow
def test_snakemakes_report_is_of_the_vintage_asked_for(folder, do):
    do("data", "import", folder / "data/x.csv", "--series", "mine.y", "--vintage", "v")
    do("run", "--vintage", "v")
    do("run", "--vintage", "bundled")
    reroot("run", "--vintage", "v", "--", "--report", "workflow.zip", folder=folder)
    shutil.unpack_archive(folder / "workflow.zip", folder / "unpacked")
    (page,) = folder.glob("unpacked/**/index.html")
    assert "Data: vintage v." in page.read_text()


@pytest.mark.slow
def test_damaged_draws_are_drawn_again_and_deleted_ones_only_when_needed(tmp_path):
    folder = small_project(tmp_path / "work", papers=["hansen"])
    reroot("run", "--cores", 1, folder=folder)
    cells = folder / "results/vintages/bundled/hansen/cells.csv"
    tables, (damaged, *others) = contents(folder, *TABLES), sorted(folder.glob(DRAWS))
    rewrite_in_place(damaged, damaged.read_bytes()[:500])
    (folder / "results/simulated/hansen.json").write_text("{")
    cells.write_text("")
    for path in others:  # as copied from a machine whose clock is ahead
        os.utime(path, (time.time() + 1e6,) * 2)
    reroot("run", "--cores", 1, folder=folder)
    assert contents(folder, *TABLES) == tables
    assert draws.load(damaged)
    assert cells.read_text()
    shutil.rmtree(folder / "results/simulations")
    assert "nothing was computed" in reroot("run", folder=folder).stdout
    assert "Nothing to be done" in snakemake(folder=folder)


@pytest.mark.slow
def test_a_home_that_cannot_be_written_does_not_stop_many_studies(folder, tmp_path, monkeypatch):
    for lags in range(11):
        write_study(folder, f"lags{lags}", lags=lags)
    (tmp_path / "home").write_text("Not even root can make a folder in a file.")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    reroot("run", "--only", "mine", "--", "--quiet", folder=folder)
    assert reroot("run", "--cores", 2, folder=folder).stdout.count("1 table") == 12
    assert len(list(folder.glob("results/logs/analyse/*/*.log"))) == 1


@pytest.mark.slow
def test_a_download_holds_no_core_and_one_that_failed_is_tried_by_each_run(folder, monkeypatch):
    write_study(folder, "ours", {"fred": "OURS"})
    write_study(folder, "theirs", {"fred": "THEIRS"})
    rate = made_up_series()["us_unemployment"]
    with ProviderServer({}) as server:
        server.receive_downloads(monkeypatch)
        assert "threads: 0" in snakemake("--dry-run", folder=folder)
        assert "Nothing could be downloaded" in reroot("run", folder=folder).stdout
        before = modified(folder, "reports/**/*")
        assert "nothing was computed" in reroot("run", folder=folder).stdout
        assert modified(folder, "reports/**/*") == before
        server.series["OURS"] = rate
        assert "Still missing: theirs.y" in reroot("run", folder=folder).stdout
        server.series["THEIRS"] = rate
        assert "Downloaded vintage" in reroot("run", "--strict", folder=folder).stdout


@pytest.mark.slow
def test_a_killed_run_carries_on_to_the_same_bytes_on_other_cores_and_then_rests(tmp_path):
    calm, killed = (
        small_project(tmp_path / name, papers=["hansen"]) for name in ("calm", "killed")
    )
    reroot("run", "--cores", 2, folder=calm)

    process = subprocess.Popen(
        [*COMMAND, "run", "--cores", "1"], cwd=killed, start_new_session=True
    )
    while len(finished := modified(killed, "results/simulations/**/[!.]*.npz")) < 3:
        assert process.poll() is None
        time.sleep(0.05)
    time.sleep(0.7)  # into the next job
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    reroot("run", "--cores", 1, folder=killed)
    assert contents(killed, *TABLES) == contents(calm, *TABLES)
    assert len(finished.items() & modified(killed, DRAWS).items()) >= 2

    before = modified(killed, "reports/**/*") | modified(killed, DRAWS)
    assert "nothing was computed" in reroot("run", folder=killed).stdout
    assert modified(killed, "reports/**/*") | modified(killed, DRAWS) == before


@pytest.mark.slow
def test_a_first_run_downloads_and_an_update_shows_what_changed(tmp_path, monkeypatch):
    (tmp_path / "config/studies").mkdir(parents=True)
    (tmp_path / "config/studies/jobs.yaml").write_text(
        "series: {rate: {id: us_unemployment}, own: {fred: MINE}}\n"
        "tests: [{method: adf, y: [rate, own], lags: 0}]"
    )
    small_project(tmp_path, papers=[])
    series = made_up_series()
    rate = series["us_unemployment"]
    with ProviderServer(series | {"MINE": rate.cumsum()}) as server:
        server.receive_downloads(monkeypatch)
        assert "Downloaded vintage" in reroot("run", "--strict", folder=tmp_path).stdout
        asked = len(server.requests)
        assert "nothing was computed" in reroot("run", folder=tmp_path).stdout
        assert len(server.requests) == asked

        longer = pd.period_range("1976-01", "2016-12", freq="M")
        noise = pd.Series(np.random.default_rng(0).uniform(4, 8, len(longer)).round(1), longer)
        server.series["us_unemployment"] = noise
        story = " ".join(reroot("update", folder=tmp_path).stdout.split())
    assert "1 of 2 decisions changes" in story
    assert "12 added (2016-01 to 2016-12)" in story
    assert "Unchanged: jobs.own" in story
    (page,) = tmp_path.glob("results/diffs/*.html")
    assert "data:image/svg" in page.read_text()


@pytest.mark.slow
def test_without_a_network_the_run_finishes_what_it_can_and_strict_fails(tmp_path, monkeypatch):
    with ProviderServer({}) as closed:
        closed.receive_downloads(monkeypatch)
    small_project(tmp_path, papers=["busetti_taylor"])
    done = reroot("run", "--strict", folder=tmp_path, status=2)
    assert "Nothing could be downloaded" in done.stdout
    assert "(japan_cpi)" in done.stdout
    claims = pd.read_csv(tmp_path / "reports/claims.csv")
    assert f"{sum(claims.verdict == 'not_run')} were not checked" in " ".join(done.stdout.split())
    assert "--strict" in done.stderr
    scores = pd.read_csv(tmp_path / "reports/scorecard.csv").query("paper == 'busetti_taylor'")
    assert set(scores[scores.verdict == "not_run"].exhibit) == {"italy", "japan"}


@pytest.mark.xdist_group("replication")
@pytest.mark.slow
def test_a_new_vintage_reuses_the_simulations_and_diff_tells_the_story(
    replication, real_data, tmp_path
):
    folder = tmp_path / "copy"
    subprocess.run(["cp", "-a", replication.folder, folder], check=True)
    before = modified(folder, DRAWS)
    reroot("data", "import", real_data / "late", "--vintage", "late", folder=folder)
    reroot("run", "--only", "duarte", "--only", "busetti_taylor", folder=folder)
    assert modified(folder, DRAWS) == before
    assert (
        "no value for 2025-10" in (folder / "reports/tables/duarte_table6_extended.tex").read_text()
    )
    assert (
        "starts only in 1983Q1" in (folder / "reports/tables/busetti_taylor_italy.tex").read_text()
    )
    story = " ".join(reroot("diff", "early", "late", folder=folder).stdout.split())
    assert "13 removed (1979Q4 to 1982Q4)" in story
    assert "It now has no value for 2025-10" in story


def test_a_job_depends_on_the_code_that_it_imports_and_no_other(tmp_path, monkeypatch):
    def paths():
        plan = Plan(tmp_path)
        return {name: plan.blocks(name)[0].path for name in plan.chapters}

    def edit(name):
        digest = files.sha256
        monkeypatch.setattr(
            files, "sha256", lambda f: "new" if getattr(f, "name", "") == name else digest(f)
        )

    before, report = paths(), fingerprints.of_code("reroot.pipeline.steps.reporting")
    edit("page.html")
    assert paths() == before
    assert fingerprints.of_code("reroot.pipeline.steps.reporting") != report
    edit("garch_likelihood.py")
    assert [name for name, path in paths().items() if path != before[name]] == ["boswijk_klaassen"]


def test_every_folder_of_code_is_a_package_and_so_in_the_digest():
    folders = {path.parent for path in files.PACKAGE.rglob("*.py")}
    assert [folder for folder in folders if not (folder / "__init__.py").exists()] == []


def test_imports_are_found_in_every_form_and_not_in_text(tmp_path, monkeypatch):
    package = tmp_path / "toy"
    sources = {
        "__init__": "",
        "top": "import toy.a\nfrom . import b\n"
        "def f():\n try: from .c import \\\n  x\n except: pass",
        "b": "'''\nfrom toy import d\n'''",
    }
    package.mkdir()
    for name in ("__init__", "top", *"abcd"):
        (package / f"{name}.py").write_text(sources.get(name, ""))
    monkeypatch.setattr(files, "PACKAGE", package)

    def matters(name):
        before = fingerprints.of_code("toy.top")
        with (package / name).open("a") as file:
            file.write("\n")
        return fingerprints.of_code("toy.top") != before

    assert [name for name in "abcd" if matters(f"{name}.py")] == ["a", "b", "c"]
    assert matters("table.csv")


def test_draws_come_back_to_the_bit(tmp_path, rng):
    arrays = {
        ("t", "1/2|5%"): rng.standard_normal((3, 2, 50)).astype(np.float32)[:, ::-1],
        ("odd",): np.array([np.nan, -np.inf, -0.0]),
        ("rejects",): rng.random(50) < 0.5,
        ("lags",): rng.integers(9, size=(50, 2)).astype(np.int8).T,
    }
    draws.save(arrays, tmp_path / "block.npz")
    np.testing.assert_array_equal(np.load(tmp_path / "block.npz")["rejects"], arrays["rejects",])
    loaded = draws.load(tmp_path / "block.npz")
    assert list(loaded) == list(arrays)
    for key, values in arrays.items():
        np.testing.assert_array_equal(loaded[key], values, strict=True)


def test_short_blocks_share_a_job_and_none_is_lost(tmp_path):
    plan = Plan(tmp_path, {"quick": True})
    for paper in plan.chapters:
        (batch,) = plan.batches(paper)
        assert {block.path for block in batch} == {block.path for block in plan.blocks(paper)}


def test_jobs_are_batched_once_however_many_are_looked_up(tmp_path, monkeypatch):
    calls, batched = [], plans.batched
    monkeypatch.setattr(plans, "batched", lambda blocks: calls.append(1) or batched(blocks))
    plan = Plan(small_project(tmp_path, scale=300, papers=["duarte"]))
    batches = plan.batches("duarte")
    assert len(batches) > 500
    assert [plan.batch(batch[-1].path) for batch in batches] == batches
    assert len(calls) == 1
    assert sum(map(len, batches)) == len(plan.blocks("duarte"))


def test_counts_can_be_raised_and_then_split_into_more_blocks(tmp_path):
    usual = Plan(tmp_path).blocks("boswijk_klaassen")
    small_project(tmp_path, replications={"counts": {"boswijk_klaassen.frequencies": 100_000}})
    raised = Plan(tmp_path).blocks("boswijk_klaassen")
    assert len(raised) > 5 * len(usual)
    assert [chunk for block in raised for chunk in block.chunks] == list(range(4000))


def test_the_packaged_config_holds_the_defaults(tmp_path):
    packaged = Plan(tmp_path).settings
    assert Plan(small_project(tmp_path, scale=1)).settings == packaged


@pytest.mark.parametrize(
    ("config", "arguments", "message"),
    [
        ("sede: 3", [], "config.yaml: unknown key 'sede'. Did you mean 'seed'?"),
        ("replications: {scale: -1}", [], "replications.scale"),
        ("replications: {counts: {hansen.nul: 50}}", [], "Did you mean 'hansen.null'?"),
        ("papers: [hanson]", [], "Did you mean 'hansen'?"),
        ("format: 2", [], "Upgrade reroot"),
        ("seed: 1\nseed: 2", [], "line 2"),
        ("", ["--only", "duart"], "Did you mean 'duarte'?"),
        ("", ["--vintage", "nope"], "no vintage 'nope'"),
        ("", ["--cores", "0"], "--cores"),
    ],
)
def test_a_mistake_stops_the_run_before_any_work(config, arguments, message, tmp_path, cli):
    (small_project(tmp_path) / "config/config.yaml").write_text(config)
    done = cli("run", "--dir", tmp_path, *arguments)
    assert done.status == 2
    assert message in done.err
    assert not (tmp_path / "results").exists()
