"""A stored series is found under the id that either release gave to it."""

import pytest
from runs import walk_and_noise

from reroot.data.catalog import Catalog
from reroot.data.readers import ReadOptions
from reroot.data.store.importing import file_entry
from reroot.data.store.vintages import Store
from reroot.pipeline.plan import Plan


def study(folder, *names):
    path = folder / "config/studies/s.yaml"
    path.parent.mkdir(parents=True)
    series = "".join(f"  {name}: {{file: x.csv, column: A}}\n" for name in names)
    path.write_text(f"series:\n{series}tests: [{{method: adf, y: {names[0]}}}]")
    return walk_and_noise(folder / "x.csv")


def store(folder, **columns):
    catalog = Catalog(providers={}, series={})
    entries = {
        f"s.{key}": file_entry(catalog, f"s.{key}", folder / "x.csv", ReadOptions(column=column))
        for key, column in columns.items()
    }
    Store(folder).create("old", entries)


# The former ids are those that the first release, commit f4c36e3, gave to these names.
@pytest.mark.parametrize(
    ("name", "former", "present"),
    [
        ("1.10", "1_1", "1_10"),
        ("NO", "false", "no"),
        ("on", "true", "on"),
        ("010", "8", "010"),
        ("1980:1", "118801", "1980_1"),
        ("1_000", "1000", "1_000"),
    ],
)
def test_a_name_that_yaml_takes_for_a_value_keeps_its_stored_copy(tmp_path, name, former, present):
    data = study(tmp_path, name)
    store(tmp_path, **{former: "B"})
    stored = Plan(tmp_path).store.open("old").read(f"s.{present}")
    assert stored.iloc[:, 0].tolist() == data.B.tolist()


def test_the_present_id_comes_first(tmp_path):
    data = study(tmp_path, "1.10")
    store(tmp_path, **{"1_1": "B", "1_10": "A"})
    assert Plan(tmp_path).store.open("old").read("s.1_10").iloc[:, 0].tolist() == data.A.tolist()


@pytest.mark.parametrize("names", [["'1.10'"], ["1.10", "1.1"]], ids=["quoted", "taken"])
def test_the_copy_of_another_series_is_not_taken(tmp_path, names):
    study(tmp_path, *names)
    store(tmp_path, **{"1_1": "B"})
    assert list(Plan(tmp_path).store.open("old").records) == ["s.1_1"]


def test_an_import_still_takes_the_former_id(tmp_path, cli):
    study(tmp_path, "1.10")
    flags = ["--series", "s.1_1", "--vintage", "new", "--dir", tmp_path]
    assert cli("data", "import", tmp_path / "x.csv", *flags).status == 0
    assert list(Store(tmp_path).open("new").records) == ["s.1_10"]
