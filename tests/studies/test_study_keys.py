"""Studies, run without the workflow. Expected values are direct calls on series built by pandas."""

from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from study_folder import AB, DAYS, MONTHS, column

import reroot
from reroot.errors import RerootError
from reroot.exhibits.claims import Computed
from reroot.studies import arithmetic, formula
from reroot.studies.specification import Sample


@pytest.mark.parametrize("gaps", ["refuse", "truncate"])
@pytest.mark.parametrize(
    "spec", ["{file: m.csv, column: a, transform: [log, diff]}", "{formula: diff(log(a))}"]
)
def test_faults_outside_the_sample_do_not_matter(folder, spec, gaps):
    y, x = np.log(folder.data.a).diff(), folder.data.b.diff()
    folder.data.loc[["1971-05", "1989-06"]] = np.nan
    folder.data.loc[["1975-02", "1989-02"], "a"] = [-1, -2]  # one value twice would be a code
    table = folder.run(
        f"{AB}  y: {spec}\n  x: {{formula: diff(b)}}\n"
        "samples: {late: {start: 1980.10, end: 1988}, all: {}}\n"
        "tests: [{method: cadf, y: y, x: x, lags: 1, sample: late}, {method: adf, y: y}]",
        gaps,
    )
    assert column(table) == pytest.approx([reroot.cadf(y["1980-10":"1988-12"], x, lags=1).stat])
    assert column(table, "start") == ["1980-10"]
    assert ("1971-05" in folder.refusals) == (gaps == "refuse")


def test_names_and_dates_stay_as_typed(folder):
    table = folder.run(
        "series: {NO: {file: m.csv, column: a}, 1.10: {file: m.csv, column: b}}\n"
        "tests: [{method: kpss, y: [NO, 1.10], break_date: 1980.10, seasonal: no}]"
    )
    assert [row.labels[1] for row in table.rows] == ["NO", "1.10"]
    assert column(table, "break_date") == ["1980-10"] * 2


def test_a_series_and_its_difference_have_different_ids(folder):
    text = "series:\n  Δa: {file: m.csv, column: a, transform: diff}\n"
    assert folder.load(text + "tests: [{method: adf, y: Δa}]").series_id("Δa") == "s.a"
    table = folder.run(text + "  a: {file: m.csv, column: a}\ntests: [{method: adf, y: [a, Δa]}]")
    assert folder.file.series_id("a") == "s.a" != folder.file.series_id("Δa")
    expected = [reroot.adf(y).stat for y in (folder.data.a, folder.data.a.diff())]
    assert column(table) == pytest.approx(expected)


def test_the_bootstrap_takes_its_seed(folder):
    table = folder.run(AB + "tests: [{method: adf, y: a, bootstrap: 199, seed: [0, 7]}]")
    expected = [reroot.adf(folder.data.a, bootstrap=199, seed=seed).pvalue for seed in (0, 7)]
    assert column(table, "pvalue") == expected


def test_all_columns_by_several_tests_make_one_table(folder):
    folder.data["bad"] = folder.data.a.astype(str).mask(MONTHS == "1980-01", "oops")
    table = folder.run(
        "series: {m: {file: m.csv, columns: all, transform: log}}\n"
        "tests:\n- y: m\n  differences: [0, 1]\n  across: [differences, method]\n"
        "  tests: [{method: adf, gls: yes, label: DF-GLS}, {method: kpss, trend: ct}]"
    )
    logs = np.log(folder.data[["a", "b"]])
    assert column(table) == pytest.approx(
        [
            result.stat
            for name in logs
            for y in (logs[name], logs[name].diff())
            for result in (reroot.adf(y, gls=True), reroot.kpss(y, trend="ct"))
        ]
    )
    assert [row.labels for row in table.rows] == [("a",), ("b",), ("bad",)]
    assert table.columns[4].labels == ("Δ", "DF-GLS", "Statistic")
    assert table.not_run.startswith("bad: ")
    assert table.not_run.count("'oops'") == 1
    notes = " ".join(table.notes)
    assert (notes.count("unit root."), notes.count("Transform of a and b: log.")) == (1, 1)


def test_a_warning_that_many_tests_share_is_said_once(folder):
    folder.data["c"] = folder.data.b * 2
    table = folder.run(
        "series: {m: {file: m.csv, columns: [a, b, c]}}\n"
        "tests: [{method: cadf, y: a, x: [b, c], lags: 0}]"
    )
    said = [reroot.cadf(folder.data.a, folder.data[x], lags=0).warnings for x in "bc"]
    assert said[0] != said[1]
    assert len(table.advice) == len(said[0]) == " ".join(table.notes).count("looks integrated")


def test_printed_numbers_keep_their_digits_and_find_their_cells(folder):
    text = AB + "tests: [{method: adf, y: [a, b], lags: [1, 2], across: lags, printed: %s}]"
    table = folder.run(text % "{stat: [-1.880, ~, -2.5**, ~], delta: [~, ~, ~, -0.01234]}")
    printed = folder.chapter.printed
    assert [one.value + one.stars for one in printed] == ["-1.880", "-2.5**", "-0.01234"]
    cells = {(cell.row, cell.column): cell for cell in table.cells}
    ours = [cells[one.row, one.column] for one in printed]
    a, b = folder.data.a, folder.data.b
    expected = [reroot.adf(a, lags=1).stat, reroot.adf(b, lags=1).stat, reroot.adf(b, lags=2).delta]
    assert [cell.value for cell in ours] == pytest.approx(expected)
    assert ours[2].digits == 5


def test_the_authors_text_goes_before_its_table(folder):
    tests = "tests: [{method: adf, y: [a, b]}, {method: kpss, y: a, text: Second., title: Mine}]"
    folder.run(f"author: Me\ntext: Why?\n{AB}{tests}")
    account = folder.chapter.account(Computed({one.name: one for one in folder.exhibits}))
    assert (account.author, account.question, folder.exhibits[2].title) == ("Me", "Why?", "Mine")
    assert account.findings.split() == ["[[table1]]", "[[figure1]]", "Second.", "[[table2]]"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - b - 1 / 2 / 4", lambda a, b: a - b - 0.125),
        ("-a ^ 2 + 2 ** -1 * `b`", lambda a, b: -(a**2) + b / 2),
        ("100 * (log(a) − lag(log(b), 12))", lambda a, b: 100 * np.log(a / b.shift(12))),
        ("exp(diff(a, 3) / 1e1)", lambda a, b: np.exp(a.diff(3) / 10)),
    ],
)
def test_formulas_agree_with_pandas(folder, text, expected):
    wanted = expected(folder.data.a, folder.data.b).dropna()
    found = folder.series(f'{{formula: "{text}"}}')
    assert found.index.equals(wanted.index)
    np.testing.assert_allclose(found, wanted)


def test_what_python_would_read_otherwise_is_still_a_formula():
    """The second release accepted keywords and dots in names, leading zeros and long sums."""
    steps = formula.parse("in\n- m.gdp × 007").steps
    assert [step.name or step.number for step in steps] == ["in", "m.gdp", 7, "*", "-"]
    assert len(formula.parse("a+" * 999 + "a").steps) == 1999


def test_a_lag_counts_periods_across_a_gap(folder):
    folder.data.loc["1980-02"] = np.nan
    wanted = folder.data.a.diff(2).dropna()
    found = folder.series('{formula: "diff(a, 2)", gaps: keep}')
    assert found.index.equals(wanted.index)
    np.testing.assert_allclose(found, wanted)


def test_differing_frequencies_are_aggregated_or_interpolated_on_request(folder):
    daily = "  d: {file: d.csv}\n"
    assert "'aggregate', or 'interpolate: linear'" in folder.series("{formula: d - a}", daily)
    monthly = folder.series("{formula: d - a, aggregate: {to: monthly, how: mean}}", daily)
    means = folder.daily.groupby(DAYS.to_period("M")).mean()
    np.testing.assert_allclose(monthly, means - folder.data.a)
    filled = folder.daily - folder.series("{formula: d - a, interpolate: linear}", daily)
    # Noon on 16 January is the month's middle, and 15 February 1985 begins at the next one's.
    january, february = folder.data.a[["1985-01", "1985-02"]]
    assert filled["1985-01-16"] == pytest.approx(january)
    assert filled["1985-01-17"] == pytest.approx(january + (february - january) / 29.5)
    assert filled[:"1970-01-15"].isna().all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("log(a - 1000)", "takes the log of a value that is not above 0 at 1970-01"),
        ("a / (b - b)", "divides by 0"),
        ("a ^ 9 ^ 9 ^ 9", "too large"),
        ("lag(a, 9999)", "too few values"),
    ],
)
def test_a_formula_without_a_value_says_why(folder, text, message):
    assert message in folder.series(f'{{formula: "{text}"}}')


@pytest.mark.parametrize(
    ("series", "test", "message"),
    [
        ("z: {formula: w + a}\n  w: {formula: z}", "", "cycle: . needs . needs ."),
        ("z: {formula: aa + 1}", "", "series.z.formula: no series is named 'aa'. Did you mean 'a'"),
        ("z: {formula: ln(a)}", "", "no function 'ln'"),
        ("z: {formula: 'open(a).read()'}", "", "cannot be read from '.' at character 8"),
        ("z: {formula: a b}", "", "'b' at character 3"),
        ("z: {formula: 'lag(a, -1)'}", "", "count of periods from 1"),
        ("z: {formula: (a}", "", "a bracket without its partner"),
        ("z: {formula: a +}", "", "cannot be read at its end"),
        ("z: {formula: 'log(a, 2)'}", "", "too many arguments"),
        ("z: {formula: 1 + 2}", "", "uses no series"),
        (f"z: {{formula: {'(' * 300}a{')' * 300}}}", "", "nested too deeply"),
        (f"z: {{formula: {'a+' * 9999}a}}", "", "over 2,000 characters"),
        ("z: {formula: a, column: b}", "", "reads no file"),
        ("z: {id: nile_flow, columns: all}", "", "needs a 'file'"),
        ("", "across: trend", "entry 1: 'across: trend' needs a key that has a list"),
        ("", "lags: [1, 1], across: lags", "a value twice"),
        ("", "lags: [1, 2], tests: [{lags: 3}]", "set again"),
        ("", "tests: [adf, adf]", "named alike"),
        ("", "lags: [1, 2], printed: {stat: -1.5}", "1 values for 2 tests"),
        ("", "printed: {stats: -1.5}", "Did you mean 'stat'"),
        ("", "printed: {stat: big}", "'big' is not a number"),
        ("", "text: 'See [[table2]].'", r"\[\[table2\]\] is not in the study"),
        ("", "differences: yes", "'differences' cannot be True"),
    ],
    ids=lambda value: value[:24],
)
def test_a_mistake_is_refused_on_loading(folder, series, test, message):
    with pytest.raises(RerootError, match=f"s.yaml: .*{message}"):
        folder.load(f"{AB}  {series}\ntests: [{{method: adf, y: a, {test}}}]")


WORDS = "a a 2 0 1e308 + - * / ^ ( ) , log( lag( diff( exp( ` ٣"


@settings(max_examples=200)
@given(st.lists(st.sampled_from(WORDS.split())))
def test_any_text_gives_finite_values_or_a_refusal(words):
    frame = pd.DataFrame({"a": [1.0, -2, 0, 3]})
    with suppress(RerootError):
        if (parsed := formula.parse(" ".join(words))).names == ["a"]:
            assert not np.isinf(arithmetic.evaluate(parsed, frame, "z", Sample(), skip=False)).any()


@pytest.mark.parametrize(
    ("spec", "keys"),
    [
        ("{file: m.csv, column: a}", "differences: 1,"),
        ("{file: m.csv, column: a, transform: diff}", ""),
        ("{formula: diff(a)}", ""),
    ],
)
def test_a_gap_is_interpolated_before_differencing(folder, spec, keys):
    folder.data.iloc[[100, 101], 0] = np.nan
    tests = f"tests: [{{method: adf, y: z, {keys} missing: interpolate}}]"
    expected = reroot.adf(folder.data.a.interpolate().diff()).stat
    assert column(folder.run(f"{AB}  z: {spec}\n{tests}")) == pytest.approx([expected])


def test_a_tests_own_interpolation_is_noted(folder):
    folder.data.iloc[[100, 101], 0] = np.nan
    table = folder.run(AB + "tests: [{method: adf, y: a, missing: interpolate}]")
    assert "Interpolated values: 2." in table.notes


def test_a_formula_that_a_comma_cuts_is_told_to_take_quotes(folder):
    with pytest.raises(RerootError, match="put quotes around it"):
        folder.series("{formula: lag(a, 4)}")


def test_a_fault_outside_every_sample_does_not_stop_a_study(tmp_path, cli):
    years = [1, 1000, *range(1951, 1991)]
    values = np.random.default_rng(0).normal(size=42).cumsum().round(3)
    pd.Series(values, pd.Index(years, name="year"), name="GBR").to_csv(tmp_path / "long.csv")
    (tmp_path / "config/studies").mkdir(parents=True)
    (tmp_path / "config/config.yaml").write_text("papers: []")
    (tmp_path / "config/studies/s.yaml").write_text(
        "series: {all: {file: long.csv, columns: all}}\nsamples: {new: {start: 1951}}\n"
        "tests: [{method: adf, y: GBR, lags: 0}]"
    )
    assert cli("run", "--dir", tmp_path).status == 0
    found = pd.read_csv(tmp_path / "results/vintages/bundled/s/cells.csv").value[0]
    assert found == pytest.approx(reroot.adf(values[2:], lags=0).stat)


def test_a_test_that_skips_gaps_keeps_the_change_across_one(folder):
    """Pandas differences the values that are there, and SciPy gives their t-ratio."""
    folder.data.loc["1980-06", "a"] = np.nan
    table = folder.run(
        "series: {a: {file: m.csv, column: a, transform: diff}}\n"
        "tests: [{method: adf, y: a, lags: 0, missing: skip}]"
    )
    changes = folder.data.a.dropna().diff().dropna()
    fit = stats.linregress(changes.iloc[:-1], np.diff(changes))
    assert column(table) == [pytest.approx(fit.slope / fit.stderr)]
