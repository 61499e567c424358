"""Writing a paper from a run: names of tables, citations of cells, and tables fit to print."""

import shutil
import subprocess

import pandas as pd
import pytest
from runs import walk_and_noise
from statsmodels.tsa.stattools import adfuller
from study_folder import AB, column

from reroot import half_life
from reroot.errors import RerootError
from reroot.exhibits.claims import Computed
from reroot.exhibits.tables import cited
from reroot.report.rendering import citations

pytestmark = pytest.mark.filterwarnings("ignore:adfuller currently:FutureWarning")


def test_a_key_keeps_its_meaning_when_entries_and_values_are_inserted(folder):
    named = "{name: main, method: adf, y: [%s], lags: 0}"
    folder.run(f"{AB}tests: [{named % 'a, b'}, {{method: adf, y: b, trend: ct, lags: 0}}]")
    before = cited(folder.exhibits)
    folder.run(f"{AB}tests: [{{lags: [1, 0], trend: ct, y: b, method: adf}}, {named % 'b, a'}]")
    assert before.items() <= cited(folder.exhibits).items()
    for key, trend in {"s/main/y=b/stat": "c", "s/adf/b/lags=0/trend=ct/stat": "ct"}.items():
        stat = adfuller(folder.data.b, 0, trend, autolag=None)[0]
        assert before[key] == f"{stat:.3f}".replace("-", "−")


def test_different_tests_never_share_a_key(folder):
    table = folder.run(
        f"{AB}samples: {{all: {{}}, late: {{start: 1980}}}}\n"
        "tests: [{method: cadf_break, y: a, x: [null, b], differences: [0, 1], lags: 0}]"
    )
    assert len(cited([table])) == len(table.cells) > 8 * 7


def test_the_text_cites_cells_in_words_and_in_equations(folder):
    folder.run(
        f'text: "It is \\reroot{{s/t/stat}}.\\n\\n$$ t = \\reroot{{s/t/stat}} $$"\n{AB}'
        "tests: [{name: t, method: adf, y: a, lags: 0}]"
    )
    stat = f"{adfuller(folder.data.a, 0, autolag=None)[0]:.3f}"
    account = folder.chapter.account(Computed({one.name: one for one in folder.exhibits}))
    assert account.question == f"It is {stat.replace('-', '−')}.\n\n$$ t = {stat} $$"


def test_a_table_states_its_specification_and_leaves_advice_to_the_terminal(folder):
    folder.data["a"] = (folder.data.a.diff().fillna(0) * ([1] * 120 + [5] * 120)).cumsum()
    table = folder.run(AB + "tests: [{method: adf, y: a, trend: ct, lags: bic, show: stat}]")
    notes = " ".join(table.notes)
    assert table.title == "ADF test of a"
    for fact in ("1970-01 to 1989-12", "constant and trend", "by BIC", "variance of a changes"):
        assert fact in notes
    assert "bootstrap" not in notes
    assert "Give 'bootstrap: 1999'" in " ".join(table.advice)


def test_advice_that_names_one_series_dates_is_not_given_for_another(folder):
    folder.data.loc["1975-01":"1975-03", "a"] += 60
    folder.data.loc["1985-01":"1985-03", "b"] += 60
    table = folder.run(AB + "tests: [{method: adf, y: [a, b]}]")
    (advice,) = [text for text in table.advice if "exclude" in text]
    assert "For the first of them: Give 'exclude: 1975-01" in advice


def test_a_half_life_with_a_covariate_is_shown_beside_the_one_without(folder):
    folder.data[:] = folder.data.diff().rolling(6).sum()
    table = folder.run(AB + "tests: [{method: half_life, y: a, x: b, lags: 1, bootstrap: 99}]")
    alone = half_life(folder.data.a, lags=1, bootstrap=99)
    assert f"covariates fixed. Without them it is {alone.estimate:.2f}," in " ".join(table.notes)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("name: a/b", "cannot be part of a file's name"),
        ("name: -A1", "Start with a letter or a digit"),
        ("name: Table2", "two of its tables or figures are named 'table2'"),
        (r"name: t, text: '\reroot{s/t/sta}'", "not a cell .* Did you mean s/t/stat"),
        (r"name: t, show: stat, text: '\reroot{s/t/pvalue}'", "not a cell"),
        ("text: '$$ y_ $$'", "nothing after it"),
        ("text: '$$ y_t_1 $$'", "two subscripts"),
        (r"text: '$$ \frac{a} $$'", "lacks one of its two parts"),
        (r"text: '$$ \hat $$'", "lacks its argument"),
        (r"text: '$$ \left a \right b $$'", "has no bracket"),
        (r"text: '$$ {\left( a} \right) $$'", "different braces"),
        (r"text: '$$ \text{a_b} $$'", "more than words"),
    ],
)
def test_a_mistake_in_a_name_or_a_text_is_refused_on_loading(folder, keys, message):
    with pytest.raises(RerootError, match=f"s.yaml: .*{message}"):
        folder.load(f"{AB}tests: [{{method: adf, y: a, {keys}}}, {{method: pp, y: a}}]")


def test_an_ordinary_equation_is_accepted(folder):
    equation = r"\Delta y_t = \left\{\frac12 + \frac{a}{\sqrt{T}}\right\} \Rightarrow y_{t-1}^2"
    assert folder.load(f"text: '$$ {equation} $$'\n{AB}tests: [{{method: adf, y: a}}]")


def test_a_run_that_leaves_a_study_out_keeps_its_keys(folder, tmp_path):
    folder.run(AB + "tests: [{name: t, method: adf, y: a, show: stat}]")
    (path,) = citations.write([folder], tmp_path / "old")
    assert citations.carry_over({"other"}, tmp_path / "old", tmp_path / "new") == []
    (kept,) = citations.carry_over({"s"}, tmp_path / "old", tmp_path / "new")
    assert kept.read_text() == path.read_text()


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs TeX Live and poppler")
def test_latex_sets_each_key_and_stops_at_an_unknown_one(folder):
    def compiled(body):
        opening = r"\documentclass{article}\input{numbers}\begin{document}"
        (folder.path / "p.tex").write_text(rf"{opening}{body}\end{{document}}", "utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "p.tex"]
        return subprocess.run(command, cwd=folder.path, capture_output=True).returncode == 0

    series = "series: {'Δ a_1 & 5%': {file: m.csv, column: a}}\n"
    folder.run(series + "tests: [{method: adf, y: 'Δ a_1 & 5%', lags: 0}]")
    citations.write([folder], folder.path)
    key = "s/adf/Δ a_1 & 5(25)/lags=0"
    assert compiled(rf"\section{{\reroot{{{key}/end}}}} $t = \reroot{{{key}/stat}}$")
    text = subprocess.check_output(["pdftotext", folder.path / "p.pdf", "-"], text=True)
    assert "1989-12" in text
    assert f"{adfuller(folder.data.a, 0, autolag=None)[0]:.3f}".replace("-", "−") in text
    assert not compiled(rf"\reroot{{{key}/stats}}")


@pytest.mark.slow
def test_a_run_says_when_a_position_holds_another_test(tmp_path, cli):
    def run(*entries):
        series = "series: {x: {file: x.csv, columns: all}}\n"
        (tmp_path / "config/studies/s.yaml").write_text(f"{series}tests: [{', '.join(entries)}]")
        return cli("run", "--dir", tmp_path, "--cores", "1")

    data = walk_and_noise(tmp_path / "x.csv")
    (tmp_path / "config/studies").mkdir(parents=True)
    (tmp_path / "config/config.yaml").write_text("papers: []")
    (tmp_path / "p.csv").write_text("stat\n-9.9\n")
    main, kpss = "{name: main, method: adf, y: A, lags: 0, printed: p.csv}", "{method: kpss, y: A}"
    assert "and the printed value −9.9" in " ".join(run(kpss, main).out.split())
    stat = adfuller(data.A, 0, autolag=None)[0]
    (tmp_path / "p.csv").write_text(f"stat\n{stat:.2f}\n")
    said = run(kpss, main).out
    assert "reproduced: 1 of 1" in said
    assert "now holds" not in said
    said = run("{method: pp, y: B}", kpss, main).out
    assert "tables/s_table1.tex now holds {method: pp, y: B}. Before, it held {method: kpss" in said
    assert "s, Table 3. ADF test of A" in said
    table = tmp_path / "reports/tables/s_main.csv"
    assert pd.read_csv(table).Statistic.tolist() == pytest.approx([stat])

    report = table.read_bytes(), (tmp_path / "reports/index.html").read_bytes()
    assert "The equation 'y_' cannot be set" in run("{method: pp, y: A, text: $$ y_ $$}").err
    assert (table.read_bytes(), (tmp_path / "reports/index.html").read_bytes()) == report


@pytest.mark.parametrize("dated", [True, False])
@pytest.mark.parametrize(
    ("series", "keys"),
    [
        ("{formula: a}", "method: adf, y: z, differences: 2"),
        ("{file: m.csv, column: a, transform: diff}", "method: adf, y: z"),
        ("{formula: 'diff(a, 3) - lag(diff(a), 4)'}", "method: adf, y: z"),
        ("{formula: diff(a)}", "method: cadf, y: b, x: z"),
    ],
)
def test_no_difference_or_lag_uses_an_excluded_value(folder, series, keys, dated):
    window = "1975-01..1975-04" if dated else "60..63"
    folder.data = folder.data if dated else folder.data.set_axis(pd.RangeIndex(240, name="row"))
    study = f"{AB}  z: {series}\ntests: [{{{keys}, exclude: {window}}}]"
    (before,) = column(folder.run(study))
    folder.data.iloc[60:64, 0] += 60
    assert column(folder.run(study)) == [pytest.approx(before)]
