"""Which of a study's data a package publishes, and how it is rebuilt without the rest."""

import json
import shutil
import zipfile
from importlib import resources
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from runs import contents, small_project, walk_and_noise

from reroot import files, schema
from reroot.data.store import unpacking
from reroot.pipeline import lock
from reroot.pipeline.deposit import archive, packaging, supplying
from reroot.pipeline.deposit.extracting import holds_only
from reroot.pipeline.deposit.rebuilding import rebuild
from reroot.pipeline.provenance.contents import Contents

SECRET = "salary 7654321"
STUDY = """
author: A. Author
licence: CC-BY-4.0
series:
  ВВП:
    file: data/book.xlsx
    sheet: Data
    column: A
    source: The statistical office
    rights: Free to copy
    unit: roubles
    description: Real output
  group: {file: data/group.csv, columns: all, na: x, rights: Free to copy}
  plain: {file: data/plain.csv, rights: Free to copy}
  bought:
    file: data/bought.csv
    column: B
    restricted: true
    access: Order series 12 from the vendor
    cost: 200 euros
    delay: a week
  spread: {formula: bought - plain}
tests:
  - {method: adf, y: [ВВП, plain, group], lags: 0}
  - {method: adf, y: [bought, spread], lags: 0}
"""


def write_folder(folder):
    """Return the bought data, which go on for ten years after the study's file."""
    small_project(folder, papers=[])
    files.write_text(folder / "config/studies/mine.yaml", STUDY)
    walk_and_noise(folder / "data/plain.csv", 1)[["A"]].to_csv(folder / "data/plain.csv")
    group = walk_and_noise(folder / "data/group.csv", 2).set_axis(["g", "h"], axis=1)
    group.assign(bad=[1.5, "oops"] * 60).to_csv(folder / "data/group.csv")
    bought = walk_and_noise(folder / "data/bought.csv", 3, length=130)
    bought[:120].to_csv(folder / "data/bought.csv")
    book = openpyxl.Workbook()
    book.active.title = "Data"
    book.active.append(["year", "A", "B"])
    for year, value in walk_and_noise(folder / "x.csv").A.items():
        book.active.append([year, value, 1234567])
    book.create_sheet("Staff").append([SECRET])
    book["Staff"].sheet_state = "hidden"
    book.save(folder / "data/book.xlsx")
    return bought


@pytest.fixture(scope="module")
def packed(tmp_path_factory):
    """A run of the study, and its package. The PDF would be most of the time."""
    from reroot.cli import main

    folder, which = tmp_path_factory.mktemp("study"), shutil.which
    write_folder(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shutil, "which", lambda name: None if name == "pdflatex" else which(name))
        with pytest.raises(SystemExit, match="0"):
            main(["run", "--offline", "--dir", str(folder)])
        packaging.package(folder, folder / "p.zip")
    return folder / "p.zip"


def shows(members, text):
    data = (content for name, content in members.items() if not name.startswith("code/"))
    return any(text.encode() in layer for content in data for layer in unpacking.layers(content))


def test_only_what_was_read_is_published(packed, cli):
    members = archive.read(packed)
    assert not shows(members, SECRET)
    assert not shows(members, "1234567")
    assert {"data/book.xlsx", "data/bought.csv"}.isdisjoint(members)
    for row in (packed.parent / "data/bought.csv").read_text().splitlines()[1:9]:
        year, _, value = row.split(",")
        assert not shows(members, f"{year},{value}")
    assert members["data/plain.csv"] == (packed.parent / "data/plain.csv").read_bytes()
    copy = members["data/extracts/mine.xd092d092d09f.csv"].decode().splitlines()
    assert copy[1:] == [f"{y},{v}" for y, v in walk_and_noise(packed.parent / "x.csv").A.items()]
    assert cli("verify", packed).status == 0


def test_the_readme_and_the_crate_say_what_the_study_states(packed):
    members = archive.read(packed)
    readme = members["README.md"].decode()
    for words in (
        "By A. Author",
        "licence: CC-BY-4.0",
        "| ВВП | The statistical office, in the file book.xlsx | yes | yes |",
        "- Description: Real output\n- Citation: The statistical office\n- Unit: roubles",
        "`withheld/bought.csv`.\n- Where to get it: Order series 12 from the vendor.",
        "- Cost: 200 euros\n- Time that it takes to get: a week",
    ):
        assert words in readme
    graph = {one["@id"]: one for one in json.loads(members["ro-crate-metadata.json"])["@graph"]}
    assert graph[graph["./"]["author"][0]["@id"]]["name"] == "A. Author"
    assert graph["./"]["license"] == [{"@id": "https://spdx.org/licenses/CC-BY-4.0"}]
    assert "200 euros" in graph["#series-mine.bought"]["conditionsOfAccess"]


@pytest.mark.parametrize(
    ("text", "is_whole"),
    [
        ("date,y|2001,1.5|2002,2.5", True),
        ("date;y|2000;.|2001;1,5|2002;2,5", True),
        ("2001,1.5|2002,2.5", True),
        ("date,0|2001,1.5|2002,2.5", True),
        (",0|2001,1.5|2002,2.5", True),
        ("date,y,z|2001,1.5,7|2002,2.5,8", False),
        ("date,y|2001,1.5,call Ann|2002,2.5", False),
        ("Not for release|date,y|2001,1.5|2002,2.5", False),
        ("2001,1.5|2002,2.5|# from Ann", False),
        ("date,y|2001,1.5|2002,2.5|2002Q1,2.5", False),
        ('[{"date": 2001, "y": 1.5}, {"date": 2002, "y": 2.5}]', False),
    ],
)
def test_a_file_goes_in_whole_only_if_all_of_it_was_read(text, is_whole):
    frame = pd.DataFrame({"y": [1.5, 2.5]}, pd.period_range("2001", periods=2, freq="Y"))
    assert holds_only(text.replace("|", "\n").encode(), [frame, frame]) == is_whole


def test_verify_unpacks_nothing_of_a_zip_with_unlisted_files(packed, tmp_path, cli, monkeypatch):
    larger = shutil.copy(packed, tmp_path / "larger.zip")
    with zipfile.ZipFile(larger, "a") as added:
        added.writestr("video.bin", b"0" * 1000)
    with zipfile.ZipFile(tmp_path / "other.zip", "w") as other:
        other.writestr("video.bin", b"0" * 1000)
    opened, open_member = [], zipfile.ZipFile.open

    def noting(self, name, *arguments):
        opened.append(name)
        return open_member(self, name, *arguments)

    monkeypatch.setattr(zipfile.ZipFile, "open", noting)
    assert "is not a package" in cli("verify", tmp_path / "other.zip").err
    assert cli("verify", larger).out == "added: video.bin\n"
    assert opened == ["SHA256SUMS"]


def test_the_manifest_is_read_after_a_waiting_run_has_ended(folder, do, tmp_path, monkeypatch):
    do("run")
    acquire = lock.acquire

    def after_another_run(workdir):
        monkeypatch.setattr(lock, "acquire", acquire)
        walk_and_noise(folder / "data/x.csv", seed=1)
        do("run")
        return acquire(workdir)

    monkeypatch.setattr(lock, "acquire", after_another_run)
    said = do("package", tmp_path / "p.zip", "--whole-files")
    assert "terms of use were not stated" in said
    assert archive.read(tmp_path / "p.zip")["data/x.csv"] == (folder / "data/x.csv").read_bytes()
    created = json.loads((folder / "reports/manifest.json").read_bytes())["created"]
    assert created.encode() in archive.read(tmp_path / "p.zip")["ro-crate-metadata.json"]


@pytest.mark.slow
def test_the_crate_passes_every_required_check(packed, tmp_path):
    services = pytest.importorskip("rocrate_validator.services")
    shutil.unpack_archive(packed, tmp_path / "crate")
    path = tmp_path / "crate/ro-crate-metadata.json"
    crate = json.loads(path.read_bytes())
    # The validator would download the context, of which the rocrate package has a copy.
    context = json.loads((resources.files("rocrate") / "data/ro-crate.jsonld").read_bytes())
    assert context["@id"] == crate["@context"]
    profile = "ro-crate-" + crate["@context"].split("/")[-2]
    # The hundreds of source files are all described alike, and would take half a minute.
    source = {one["@id"] for one in crate["@graph"] if one["@id"].startswith("code/source/src")}
    graph = [one for one in crate["@graph"] if one["@id"] not in source]
    root = next(one for one in graph if one["@id"] == "./")
    root["hasPart"] = [part for part in root["hasPart"] if part["@id"] not in source]
    path.write_text(json.dumps({"@context": context["@context"], "@graph": graph}))
    settings = {"rocrate_uri": str(path.parent), "profile_identifier": profile}
    result = services.validate(settings | {"offline": True, "cache_path": tmp_path / "cache"})
    (of_our_copy,) = (issue.message for issue in result.get_issues())
    assert "does not reference the required context" in of_our_copy


@pytest.mark.slow
@pytest.mark.parametrize("imported", [False, True], ids=["own files", "vintage"])
def test_a_package_is_rebuilt_with_and_without_its_withheld_series(
    imported, tmp_path, cli, monkeypatch, capsys, no_latex
):
    folder = tmp_path / "work"
    bought = write_folder(folder)
    if imported:
        first = "data/bought.csv", "--series", "mine.bought", "--vintage", "a"
        second = "data/book.xlsx", "--series", "mine.xd092d092d09f", "--vintage", "b", "--base", "a"
        for path, *options in (first, second):
            assert cli("data", "import", folder / path, *options, "--dir", folder).status == 0
    assert cli("run", "--dir", folder).status == 0
    assert cli("package", tmp_path / "p.zip", "--dir", folder).status == 0
    assert cli("verify", tmp_path / "p.zip").status == 0
    assert not shows(archive.read(tmp_path / "p.zip"), SECRET)
    shutil.unpack_archive(tmp_path / "p.zip", tmp_path / "unpacked")
    monkeypatch.chdir(tmp_path / "unpacked")

    def rebuilt(status):
        assert rebuild(Path(), "1") == status
        return capsys.readouterr().out

    said = rebuilt(1)
    assert "needs bought: reports/tables/mine_table2.tex" in said
    assert "differs:" not in said
    first_table = "reports/tables/mine_table1.*"
    assert contents(Path("rebuilt"), first_table) == contents(folder, first_table) != {}

    Path("withheld").mkdir()
    bought.to_csv("withheld/bought.csv")
    assert "bought: bought.csv matches" in rebuilt(0)


def test_a_revised_value_in_a_supplied_series_is_pointed_out(packed, tmp_path, capsys):
    shutil.unpack_archive(packed, tmp_path)
    listed = schema.load(tmp_path / "contents.json", Contents)
    bought = walk_and_noise(tmp_path / "x.csv", 3, length=130).B.rename("their name")

    def said():
        files.write_text(tmp_path / "withheld/mine.bought.csv", bought.to_csv())
        assert supplying.restore(tmp_path, listed, "bundled", tmp_path) == set()
        return capsys.readouterr().out

    bought[1899] = 0.5  # the authors had 1900 to 2019
    bought[2025] += 1
    assert "mine.bought.csv matches" in said()
    bought[1950] += 1
    assert "mine.bought.csv DIFFERS" in said()
