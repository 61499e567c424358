"""Packages of a small run on made-up series, one of which came from FRED."""

import hashlib
import io
import json
import math
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from provider_server import made_up_series
from rocrate.rocrate import ROCrate
from runs import contents, reroot, small_project, walk_and_noise, write_study

from reroot import files
from reroot.data.store import unpacking
from reroot.pipeline.deposit import archive
from reroot.pipeline.deposit.packaging import package
from reroot.pipeline.deposit.rebuilding import rebuild

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("package")]

SERIES = made_up_series()
RATE = (SERIES["us_unemployment"] + 0.00012345).round(8)  # digits that nothing else has
FRED_FILE = RATE.to_timestamp().rename("UNRATE").to_csv(index_label="observation_date")
# The sections of the Social Science Data Editors' template.
HEADINGS = (
    "Overview|Data availability and provenance statements|Statement about rights|Licence for data|"
    "Summary of availability|Details on each data source|Dataset list|Computational requirements|"
    "Software requirements|Controlled randomness|Memory, run time and storage requirements|"
    "Description of programs and code|Licence for code|Instructions to replicators|"
    "List of tables and programs|References|Acknowledgements"
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = small_project(tmp_path_factory.mktemp("a run"), papers=["duarte"])
    given = tmp_path_factory.mktemp("given")
    files.write_text(given / "us_unemployment.csv", FRED_FILE)
    SERIES["us_continued_claims"].to_csv(given / "us_continued_claims.csv", index_label="date")
    SERIES["japan_cpi"].to_csv(folder / "prices.csv", index_label="date")
    study = "series: {p: {file: prices.csv}}\ntests: [{method: adf, y: p, lags: 1}]"
    files.write_text(folder / "config/studies/prices.yaml", study)
    reroot("data", "import", given, "--vintage", "v", "--source", "Made up", folder=folder)
    reroot("run", "--cores", 1, folder=folder)
    return folder


@pytest.fixture(scope="module")
def zipped(folder, tmp_path_factory):
    path = tmp_path_factory.mktemp("deposit") / "package.zip"
    assert "Left out us_unemployment" in reroot("package", path, folder=folder).stdout
    return path


@pytest.fixture
def unpacked(zipped, tmp_path):
    shutil.unpack_archive(zipped, tmp_path / "unpacked")
    return tmp_path / "unpacked"


def shows_the_rate(content):
    """Duarte takes logs, so look for those too."""
    layers = b"".join(unpacking.layers(content))
    values = [*RATE["1990"], *map(math.log, RATE["1990"])]
    return sum(repr(value)[:12].encode() in layers for value in values) > 6


def test_the_same_run_gives_the_same_zip_wherever_the_folder_lies(folder, zipped, tmp_path):
    shutil.copytree(folder, tmp_path / "copy", copy_function=shutil.copyfile)
    package(tmp_path / "copy", tmp_path / "again.zip")
    assert (tmp_path / "again.zip").read_bytes() == zipped.read_bytes()


def test_no_member_shows_a_restricted_series_unless_that_is_asked_for(folder, zipped, tmp_path):
    package(folder, tmp_path / "all.zip", include_restricted=True)
    whole, members = archive.read(tmp_path / "all.zip"), archive.read(zipped)
    showing = {name for name in whole if shows_the_rate(whole[name])}
    assert {"reports/tables.xlsx", "data/vintages/v/us_unemployment.csv"} <= showing
    assert [name for name in members if shows_the_rate(members[name])] == []

    figures = {name for name in whole.keys() - members.keys() if name.startswith("reports/")}
    assert figures
    of_the_rate = ("reports/figures/duarte_figure7", "reports/figures/duarte_windows")
    assert all(name.startswith(of_the_rate) for name in figures)
    assert len(members["reports/index.html"]) < len(whole["reports/index.html"])
    assert openpyxl.load_workbook(io.BytesIO(members["reports/tables.xlsx"])).sheetnames
    readme = members["README.md"].decode()
    assert hashlib.sha256(FRED_FILE.encode()).hexdigest() in readme
    assert "- [x] Some data cannot be made publicly available." in readme
    assert "- [x] only some of them" in readme
    assert "duarte_table6.tex † |" in readme


def test_other_tools_read_the_crate_and_the_checksums(unpacked):
    crate = ROCrate(unpacked)
    on_disk = {p.relative_to(unpacked).as_posix() for p in unpacked.rglob("*") if p.is_file()}
    assert {entity.id for entity in crate.data_entities} == on_disk - {"ro-crate-metadata.json"}
    assert crate.get("#series-us_continued_claims")["creditText"] == "Made up"
    if shutil.which("sha256sum"):
        subprocess.run(["sha256sum", "--quiet", "-c", "SHA256SUMS"], cwd=unpacked, check=True)


def test_the_readme_has_the_templates_sections_and_the_time_from_scratch(unpacked):
    readme = (unpacked / "README.md").read_text()
    assert set(HEADINGS.split("|")) <= set(re.findall(r"^#+ (.*)", readme, re.MULTILINE))
    times = json.loads((unpacked / "reports/manifest.json").read_bytes())["run_time"]
    assert f"from scratch takes {times['from_scratch_seconds']:.0f} seconds" in readme
    assert times["from_scratch_seconds"] > times["simulation_processor_seconds"]
    assert f"more than {times['peak_memory_mb']:.0f} MB of memory" in readme
    programs = set(re.findall(r"\| (\S+\.py) \|", readme))
    assert {"papers/duarte/application.py", "studies/chapter.py"} <= programs
    assert all((unpacked / "code/source/src/reroot" / name).is_file() for name in programs)


def test_the_wheel_rebuilds_the_tables_once_the_withheld_series_is_supplied(unpacked, tmp_path):
    (wheel,) = unpacked.glob("code/*.whl")
    shutil.unpack_archive(wheel, tmp_path / "site", "zip")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}

    def python(*arguments):
        command = [sys.executable, "-m", *arguments]
        return subprocess.run(
            command, cwd=unpacked, env=environment, capture_output=True, text=True
        )

    done = python("reroot.pipeline.deposit.rebuilding", "--cores", "1")
    assert done.returncode == 1, done.stderr
    assert "save it as withheld/us_unemployment.csv" in done.stdout
    assert "seasonally adjusted: reports/tables/duarte_table6.tex" in done.stdout
    assert "differs:" not in done.stdout

    files.write_text(unpacked / "withheld/us_unemployment.csv", FRED_FILE + "2016-01-01,5.0\n")
    done = python("reroot.pipeline.deposit.rebuilding", "--cores", "1")
    assert done.returncode == 0, done.stdout + done.stderr
    tables = ("reports/*.csv", "reports/tables/*")
    assert contents(unpacked / "rebuilt", *tables) == contents(unpacked, *tables)

    assert python("reroot", "package", "again.zip", "--dir", "rebuilt").returncode == 0
    assert archive.read(unpacked / "again.zip")[f"code/{wheel.name}"] == wheel.read_bytes()


@pytest.mark.parametrize("stored", [False, True])
def test_a_study_of_all_columns_of_a_withheld_file_waits_for_that_file(
    stored, tmp_path, cli, monkeypatch
):
    work = small_project(tmp_path / "work", papers=[])
    frame = walk_and_noise(work / "data/x.csv")
    frame.to_csv(work / "fredgraph.csv", index_label="observation_date")
    write_study(work)
    write_study(work, "both", {"file": "fredgraph.csv", "columns": "all"})
    if stored:
        options = "--series", "both.a", "--vintage", "v", "--dir", work
        assert cli("data", "import", work / "fredgraph.csv", *options).status == 0
    assert cli("run", "--dir", work).status == 0
    assert "Left out both.b" in cli("package", tmp_path / "p.zip", "--dir", work).out
    shutil.unpack_archive(tmp_path / "p.zip", tmp_path / "unpacked")
    monkeypatch.chdir(tmp_path / "unpacked")

    assert rebuild(Path(), "1") == 1
    assert Path("rebuilt/reports/tables/mine_table1.tex").exists()
    files.write_text(Path("withheld/both.b.csv"), (work / "fredgraph.csv").read_text())
    assert rebuild(Path(), "1") == 0
    assert "Left out both.b" in cli("package", tmp_path / "again.zip", "--dir", "rebuilt").out


@pytest.mark.parametrize("resealed", [False, True])
@pytest.mark.parametrize(
    "name", ["reports/tables/prices_table1.tex", "prices.csv", "code/source/src/reroot/errors.py"]
)
def test_verify_finds_an_edit_even_under_new_checksums(zipped, tmp_path, cli, name, resealed):
    members = archive.read(zipped)
    before, after = members[name], members[name] + b"1"
    members[name] = after
    if resealed:
        del members["SHA256SUMS"]
        hashes = (files.sha256(content).encode() for content in (before, after))
        members["ro-crate-metadata.json"] = members["ro-crate-metadata.json"].replace(*hashes)
        archive.write(members, tmp_path / "edited.zip")
    else:
        with zipfile.ZipFile(tmp_path / "edited.zip", "w") as edited:
            for member in members.items():
                edited.writestr(*member)
    done = cli("verify", tmp_path / "edited.zip")
    assert done.status == 1
    assert name.removeprefix("code/source/src/") in done.out


def test_verify_passes_the_package_alone_and_refuses_half_of_it(zipped, tmp_path, cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = cli("verify", zipped)
    assert done.status == 0, done.out
    assert files.sha256(archive.read(zipped)["SHA256SUMS"]) in done.out
    (tmp_path / "half.zip").write_bytes(zipped.read_bytes()[:100_000])
    assert "is not a zip, or is damaged" in cli("verify", "half.zip").err


def test_a_stale_run_and_a_foreign_file_are_refused(folder, tmp_path, cli):
    (tmp_path / "thesis.zip").write_text("mine")
    assert "not an earlier package" in cli("package", tmp_path / "thesis.zip", "--dir", folder).err
    assert (tmp_path / "thesis.zip").read_text() == "mine"
    copy = shutil.copytree(folder, tmp_path / "copy")
    SERIES["ppi_us"].to_csv(copy / "prices.csv", index_label="date")
    assert "out of date" in cli("package", tmp_path / "stale.zip", "--dir", copy).err
    assert not (tmp_path / "stale.zip").exists()
