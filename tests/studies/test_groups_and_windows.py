"""Groups of columns, excluded episodes and windows, against direct calls on series from pandas."""

import numpy as np
import pandas as pd
import pytest
from study_folder import AB, MONTHS, column

import reroot
from reroot.data.readers import series as readers
from reroot.errors import RerootError
from reroot.pipeline.plan import Plan

TWO_FILES = "series:\n  p: {file: m.csv, columns: all}\n  u: {file: u.csv, columns: all}\n"


@pytest.fixture
def u(folder, rng):
    """Write a second file, whose columns are in another order, and of which c has no partner."""
    frame = pd.DataFrame(rng.normal(size=(240, 3)).cumsum(0), MONTHS, ["c", "b", "a"])
    frame.to_csv(folder.path / "u.csv")
    return frame


def test_a_formula_applies_to_each_column_that_its_groups_share(folder, u):
    table = folder.run(
        f"{TWO_FILES}  gap: {{formula: z - z.a}}\n  z: {{formula: log(p) + u}}\n"
        "tests: [{method: adf, y: z}, {method: adf, y: gap.b}]"
    )
    z = np.log(folder.data) + u
    assert column(table) == pytest.approx([reroot.adf(z[name]).stat for name in "ab"])
    assert [row.labels[1] for row in table.rows] == ["a", "b", "c"]
    assert table.not_run.startswith("No. 3: p has no column 'c'.")
    assert table.notes.count("z = log(p) + u.") == 1
    assert column(folder.exhibits[-1]) == pytest.approx([reroot.adf(z.b - z.a).stat])


def test_a_column_with_a_dot_is_not_taken_for_a_member_of_a_formula(folder):
    folder.data.columns = ["gdp.real", "gdp.price"]
    series = "series: {m: {file: m.csv, columns: all}, gdp: {formula: gdp.real * gdp.price}}\n"
    table = folder.run(series + "tests: [{method: adf, y: gdp}]")
    assert column(table) == pytest.approx([reroot.adf(folder.data.prod(axis=1)).stat])


def test_y_and_x_pair_up_by_column_name_only_on_request(folder, u):
    entry = TWO_FILES + "  dp: {formula: diff(p)}\ntests: [{method: cadf, y: u, x: dp, lags: 1%s}]"
    table = folder.run(entry % ", paired: true")
    expected = [reroot.cadf(u[name], folder.data[name].diff(), lags=1).stat for name in "ba"]
    assert column(table) == pytest.approx(expected)
    assert "dp has no column 'c'" in table.not_run
    assert table.title == "CADF test of u, with dp as covariate"
    assert len(folder.load(entry % "").entries[0].runs) == 3 * 2


def test_groups_without_a_common_column_are_refused(folder, u):
    u.add_prefix("rate_").to_csv(folder.path / "u.csv")
    with pytest.raises(RerootError, match="p and u have no column name in common"):
        folder.load(TWO_FILES + "tests: [{method: cadf, y: p, x: u, paired: true}]")


def test_a_run_parses_each_column_of_a_wide_file_once(tmp_path, rng, monkeypatch):
    """The first table of the docs makes 756 tests of FRED-MD's 126 columns."""
    wide = pd.DataFrame(rng.normal(size=(30, 126)), MONTHS[:30]).add_prefix("v")
    wide.to_csv(tmp_path / "wide.csv")
    (tmp_path / "config/studies").mkdir(parents=True)
    (tmp_path / "config/studies/s.yaml").write_text(
        "series: {m: {file: wide.csv, columns: all}, z: {formula: m * 2}}\n"
        "tests: [{y: z, differences: [0, 1], tests: [adf, pp, kpss], across: method}]"
    )
    parsed, parse = [], readers.parse_numbers
    monkeypatch.setattr(readers, "parse_numbers", lambda *a: parsed.append(a) or parse(*a))
    Plan(tmp_path).check_data()
    assert len(Plan(tmp_path).studies["s"].entries[0].runs) == 756
    assert len(parsed) == 126


def test_a_list_of_exclusions_is_a_grid_and_a_nested_list_is_one_test(folder):
    first, second = ("1980-10", "1981-03"), ("1985-01", "1985-06")
    table = folder.run(
        f"{AB}tests: [{{method: adf, y: a, lags: 1, exclude: "
        "[null, 1980-10..1981-03, [1980.10, 1981.03], [1980-10..1981-03, 1985-01..1985-06]]}]"
    )
    given = [None, first, first, [first, second]]
    expected = [reroot.adf(folder.data.a, lags=1, exclude=each).stat for each in given]
    assert column(table) == pytest.approx(expected)
    assert "No. 2-3: 1980-10 to 1981-03 is bridged by a straight line." in table.notes


def test_no_excluded_value_reaches_a_difference(folder):
    text = AB + "tests: [{method: kpss, y: a, differences: [1, 2], exclude: 1980-01..1980-03}]"
    clean = column(folder.run(text))
    folder.data.loc["1980-01":"1980-03", "a"] += 1000
    assert column(folder.run(text)) == pytest.approx(clean)


def test_a_sample_with_windows_gets_its_own_table_and_figure(folder):
    folder.run(
        f"{AB}samples:\n  all: {{}}\n"
        "  rolling: {start: 1975, windows: {length: 120, step: 30}}\n"
        "tests: [{name: main, method: adf, y: [a, b], lags: 1}]"
    )
    names = ["main", "main_figure", "main_windows", "main_windows_figure"]
    assert [exhibit.name for exhibit in folder.exhibits] == names
    plain, _, table, figure = folder.exhibits
    assert column(plain) == pytest.approx([reroot.adf(folder.data[y], lags=1).stat for y in "ab"])
    cuts = [folder.data[y].iloc[first : first + 120] for y in "ab" for first in (60, 90, 120)]
    expected = [reroot.adf(cut, lags=1) for cut in cuts]
    assert column(table) == pytest.approx([result.stat for result in expected])
    assert figure.plots[1].curves[0].y == pytest.approx([one.pvalue for one in expected[3:]])
    assert table.rows[0].labels == ("1", "a", "1975-01", "1984-12")
    assert table.cells[0].key == "s/main/sample=rolling/window=1984-12/y=a/stat"
    assert "not corrected for looking many times" in table.notes[-1]


def test_a_half_life_runs_only_on_the_samples_without_windows(folder):
    samples = "samples: {all: {}, cut: {windows: {length: 240}}}\n"
    plain = folder.run(AB + samples + "tests: [{method: [half_life, pp], y: a, across: method}]")
    windows = folder.exhibits[1]
    assert column(windows) == column(plain) == pytest.approx([reroot.pp(folder.data.a).stat])
    assert not windows.not_run


def test_windows_expand_and_say_when_they_do_not_fit(folder):
    text = AB + "samples: {s: {windows: {length: %d, step: 40, expanding: true}}}\n"
    text += "tests: [{method: kpss, y: a}]"
    expected = [reroot.kpss(folder.data.a.iloc[:stop]).stat for stop in (200, 240)]
    assert column(folder.run(text % 200)) == pytest.approx(expected)
    assert "'length: 300' does not fit a sample of 240" in folder.run(text % 300).not_run
