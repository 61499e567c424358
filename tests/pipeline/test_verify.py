"""`verify` holds the files against the manifest, and the manifest against the files."""

import json
import re
import zipfile
from pathlib import Path

import pytest
from runs import write_study

RELEASED = Path(__file__).parents[1] / "release" / "f4c36e3" / "folder.zip"
EDITS = {
    "its outputs lack": lambda m: m.update(outputs={}),
    "its inputs lack config": lambda m: m.update(inputs={}),
    "its inputs lack the data": lambda m: m.update(
        inputs={name: digest for name, digest in m["inputs"].items() if not name.startswith("data")}
    ),
    "its seed is not that of its config": lambda m: m.update(seed=99),
    "its seed is not the": lambda m: (m.update(seed=99), m["config"].update(seed=99)),
    "its vintage is not": lambda m: m.update(vintage="other"),
    "its numbers of": lambda m: [
        o.update(numbers={"reproduced": 9}) for o in m["outcomes"].values()
    ],
    "its claims of": lambda m: [o.update(claims={"holds": 5}) for o in m["outcomes"].values()],
    "list different tables": lambda m: m.update(exhibits={}),
}


def edit_manifest(folder, edit):
    path = folder / "reports/manifest.json"
    manifest = json.loads(path.read_text())
    edit(manifest)
    path.write_text(json.dumps(manifest))


def digest(said):
    return re.search(r"sha256:([0-9a-f]{64})", said)[1]


@pytest.fixture
def released(tmp_path):
    with zipfile.ZipFile(RELEASED) as archive:
        archive.extractall(tmp_path / "released")
    return tmp_path / "released"


def test_a_released_manifest_verifies_and_has_a_digest(released, do):
    said = do("verify", at=released)
    assert "other code" in said
    assert digest(said)


def test_edits_contradict_the_files_even_without_the_manifests_own_digest(released, folder, do):
    do("run")
    edit_manifest(folder, lambda manifest: [manifest.pop(key) for key in ("digest", "recipe")])
    for at in (released, folder):
        path = at / "reports/manifest.json"
        whole = path.read_bytes()
        for finding, edit in EDITS.items():
            edit_manifest(at, edit)
            assert finding in do("verify", at=at, status=1)
            path.write_bytes(whole)


def test_the_digest_covers_all_of_the_manifest_but_its_layout(folder, do):
    do("run")
    first = digest(do("verify"))
    edit_manifest(folder, lambda manifest: None)
    assert digest(do("verify")) == first
    edit_manifest(folder, lambda manifest: manifest["environment"].update(python="2.7"))
    assert "its digest is not" in do("verify", status=1)
    write_study(folder, trend="ct")
    do("run")
    assert digest(do("verify")) != first


def test_added_tables_figures_and_studies_are_named(folder, do):
    do("run")
    (folder / "reports/notes.txt").write_text("A user's own.")
    do("verify")
    added = ["reports/figures/mine_figure9.pdf", "reports/tables/mine_table9.tex"]
    for name in added:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("made up")
    assert f"This run did not write {', '.join(added)}." in do("run")
    write_study(folder, "later")
    expected = " ".join(f"added: {name}" for name in (*added, "config/studies/later.yaml"))
    assert do("verify", status=1) == expected
