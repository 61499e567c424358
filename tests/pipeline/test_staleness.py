"""A result is a function of the bytes of its code, config and data."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from arch.unitroot import ADF
from runs import contents, modified, rewrite_in_place, statistic, walk_and_noise, write_study

from reroot import files
from reroot.pipeline.steps import panels

TABLE = "reports/tables/mine_table1.tex"
RESULTS = ("reports/*.csv", "reports/tables/*", "results/vintages/*/*/cells.csv")


def by_arch(path, column):
    return pytest.approx(ADF(pd.read_csv(path)[column].to_numpy(), lags=0).stat)


def import_x(do, folder, vintage, *options):
    do(
        "data",
        "import",
        folder / "data/x.csv",
        "--series",
        "mine.y",
        "--vintage",
        vintage,
        *options,
    )


def test_a_copy_without_snakemakes_records_sees_other_data_with_the_same_times(
    do, folder, tmp_path
):
    do("run")
    copy = shutil.copytree(folder, tmp_path / "copy", ignore=shutil.ignore_patterns(".snakemake"))
    assert "nothing was computed" in do("run", at=copy)
    data = copy / "data/x.csv"
    rewrite_in_place(data, data.read_bytes().replace(b"year,A,B", b"year,B,A"))
    (copy / "reports/manifest.json").unlink()
    assert "nothing was computed" not in do("run", at=copy)
    assert statistic(copy) == by_arch(data, "A")
    assert "<0.001" in (copy / "reports/index.html").read_text().replace("&lt;", "<")


def test_every_file_of_a_study_is_followed(do, folder):
    second = folder / "data/z.csv"
    walk_and_noise(second, seed=1)
    (folder / "config/studies/mine.yaml").write_text(
        "series: {x: {file: data/x.csv, column: A}, y: {file: data/z.csv, column: A}}\n"
        "tests: [{method: adf, y: y, lags: 0}]\n"
    )
    do("run")
    walk_and_noise(second, seed=2)
    do("run")
    assert statistic(folder) == by_arch(second, "A")


def test_a_package_is_refused_if_a_result_behind_the_report_has_changed(do, folder, tmp_path):
    do("run")
    name = "results/vintages/bundled/mine/findings.json"
    rewrite_in_place(folder / name, (folder / name).read_bytes() + b" ")
    assert f"missing or changed: {name}" in do("package", tmp_path / "p.zip", status=2)


def test_new_file_times_alone_compute_nothing(do, folder):
    do("run")
    for path in (*folder.glob("config/**/*.yaml"), folder / "data/x.csv"):
        path.touch()
    before = modified(folder, "reports/**/*")
    assert "nothing was computed" in do("run")
    assert modified(folder, "reports/**/*") == before


@pytest.mark.parametrize(
    "name",
    [
        TABLE,
        "reports/manifest.json",
        "results/vintages/bundled/mine/cells.csv",
        "results/vintages/bundled/mine/findings.json",
        "results/vintages/bundled/mine/panels/paper/y.csv",
    ],
)
def test_a_damaged_file_is_computed_again(name, do, folder):
    do("run")
    before, whole = contents(folder, *RESULTS), (folder / name).read_bytes()
    rewrite_in_place(folder / name, whole[: len(whole) // 2])
    assert "nothing was computed" not in do("run")
    assert contents(folder, *RESULTS) == before
    assert name.endswith("manifest.json") or (folder / name).read_bytes() == whole
    do("verify")


@pytest.mark.parametrize("change", ["other file", "same name and times", "other column"])
def test_a_run_says_when_the_stored_copy_is_not_the_studys_file(change, do, folder):
    walk_and_noise(folder / "data/older.csv", seed=1)
    import_x(do, folder, "first")
    assert "is the copy in vintage" not in do("run")
    stored = statistic(folder, "first")
    if change == "same name and times":
        rewrite_in_place(folder / "data/x.csv", (folder / "data/older.csv").read_bytes())
    else:
        file, column = ("older", "A") if change == "other file" else ("x", "B")
        write_study(folder, series={"file": f"data/{file}.csv", "column": column})
    # The vintage keeps an edited file's old values, but does not stand in for another series.
    is_same_series = change == "same name and times"
    said = "mine.y is the copy in vintage first" if is_same_series else "The run used that file"
    for _ in range(2):  # also when there is nothing to do
        assert said in do("run")
    assert (statistic(folder, "first") == stored) is is_same_series


def test_a_run_computes_from_the_column_that_was_imported(do, folder):
    import_x(do, folder, "b", "--column", "B")
    do("run")
    assert statistic(folder, "b") == by_arch(folder / "data/x.csv", "B")


def test_a_vintage_made_anew_under_an_old_name_is_seen(do, folder):
    import_x(do, folder, "v")
    do("run")
    do("run", "--vintage", "bundled")
    shutil.rmtree(folder / "data/vintages/v")
    import_x(do, folder, "v", "--column", "B")
    assert "has been replaced" in do("diff", "bundled", "v", status=2)
    do("run")
    assert statistic(folder, "v") == by_arch(folder / "data/x.csv", "B")


@pytest.mark.parametrize("twin", ["ppp_uk.yaml", "ppp uk.yml"])
def test_two_studies_with_one_id_are_refused(twin, do, folder):
    first = write_study(folder, "ppp uk")
    shutil.copy(first, first.with_name(twin))
    refusal = do("run", status=2)
    assert "ppp uk.yaml" in refusal
    assert twin in refusal


def test_only_keeps_the_other_tables_and_says_so_until_their_study_is_gone(do, folder):
    other = write_study(folder, "mine_too", trend="ct")
    do("run")
    theirs = folder / "reports/tables/mine_too_table1.tex"
    before = theirs.read_bytes()
    for _ in range(2):
        (folder / "reports/manifest.json").unlink()
        assert "as an earlier run left them" in do("run", "--only", "mine")
        assert theirs.read_bytes() == before
    assert "this one kept" in do("verify")
    theirs.write_text("edited")
    assert theirs.name in do("verify", status=1)
    other.unlink()
    shutil.rmtree(folder / "results")
    do("run")
    assert not theirs.exists()


def test_an_edited_manifest_makes_a_run_delete_nothing_outside_reports(do, folder):
    do("run")
    path = folder / "reports/manifest.json"
    manifest = json.loads(path.read_text())
    manifest["outputs"] |= {"data/x.csv": "", "reports/../config/config.yaml": ""}
    path.write_text(json.dumps(manifest))
    do("run")
    assert (folder / "data/x.csv").exists()
    assert (folder / "config/config.yaml").exists()


def test_the_terminal_names_a_series_that_the_vintage_lacks(do, folder):
    write_study(folder, "jobs", {"id": "us_unemployment"})
    write_study(folder, "nile", {"id": "nile_flow"})
    assert "lacks" not in do("run")
    import_x(do, folder, "new")
    said = do("run")
    assert "Vintage new lacks us_unemployment, so the run used the bundled copy" in said
    assert "lacks nile_flow" not in said  # it is never revised


def test_the_terminal_names_a_vintage_only_if_the_run_used_it(do, folder):
    assert "Data: your own files" in do("run")
    write_study(folder, "nile", {"id": "nile_flow"})
    assert "Data vintage: bundled" in do("run")
    import_x(do, folder, "new")
    assert "Data vintage: new" in do("run", "--only", "mine")


def test_the_notes_on_data_follow_sources_yaml(do, folder):
    write_study(folder, series={"id": "nile_flow"})
    do("run")
    sources = yaml.safe_load((files.PROJECT / "config/sources.yaml").read_bytes())
    sources["series"]["nile_flow"]["title"] = "Water at Aswan"
    (folder / "config/sources.yaml").write_text(yaml.safe_dump(sources))
    do("run")
    assert "Water at Aswan" in (folder / "reports/README.md").read_text()


def test_a_study_prints_its_results(do, folder):
    expected = ADF(pd.read_csv(folder / "data/x.csv").A.to_numpy(), lags=0).stat
    said = do("run")
    assert f"{expected:.3f}".replace("-", "−") in said
    assert "has a unit root" in said


def test_a_readers_refusal_names_the_studys_key(do, folder):
    write_study(folder, series={"file": "data/x.csv"})
    refusal = do("run", status=2)
    assert "mine.yaml" in refusal
    assert "'column" in refusal
    assert "--column" not in refusal


def test_the_manifest_counts_the_time_of_steps_that_an_earlier_run_did(do, folder):
    do("run")
    path = folder / "results/receipts/analyse/bundled/mine.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"seconds": 500}))
    (folder / "reports/manifest.json").unlink()
    do("run")
    times = json.loads((folder / "reports/manifest.json").read_text())["run_time"]
    assert np.floor(times["from_scratch_seconds"] / 100) == 5
    assert times["wall_seconds"] < 500


def test_data_saved_during_a_run_and_then_restored_leave_no_trace(do, folder, monkeypatch):
    data, build = folder / "data/x.csv", panels.build
    original = data.read_bytes()

    def after_a_save(*arguments):
        data.write_bytes(original.replace(b"year,A,B", b"year,B,A"))
        build(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(panels, "build", after_a_save)
        assert "changed during the run" in do("run", status=2)
    data.write_bytes(original)
    do("run")
    assert statistic(folder) == by_arch(data, "A")


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("sources.yml", "sources.yaml"),
        ("Sources.YAML.txt", "sources.yaml"),
        ("studies/Second.yaml.txt", "Second.yaml"),
    ],
)
def test_a_file_that_a_run_would_pass_over_is_named(name, meant, do, folder):
    (folder / "config/config.yaml.bak").touch()
    (folder / "config" / name).touch()
    said = do("run")
    assert f"{name} is not read. Name it {meant}." in said
    assert said.count("is not read") == 1
