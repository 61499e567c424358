"""A study's printed numbers: how they are typed, and how they are scored."""

import math

import numpy as np
import pytest
from statsmodels.tsa.stattools import adfuller
from study_folder import AB, column

import reroot
from reroot.errors import RerootError
from reroot.report.rendering import terminal

pytestmark = pytest.mark.filterwarnings("ignore:adfuller currently:FutureWarning")


def autoregression(root, seed=1):
    values = np.random.default_rng(seed).standard_normal(240)
    for t in range(1, 240):
        values[t] += root * values[t - 1]
    return values


def verdicts(scores):
    return [score.verdict == "reproduced" for score in scores]


def test_our_own_bootstrap_is_reproduced_under_another_seed(folder):
    theirs = reroot.adf(folder.data.a, lags=1, bootstrap=199, seed=5)
    entry = "tests: [{method: adf, y: a, lags: 1, bootstrap: 199, printed: {%s}}]"
    printed = "pvalue: {:.3f}, critical_10: {:.3f}, stat: {:.3f}".format
    near = theirs.pvalue, theirs.critical_values["10%"], theirs.stat
    scores = folder.scores(AB + entry % printed(*near))
    assert scores[0].computed != theirs.pvalue
    assert verdicts(scores) == [True] * 3
    assert not any(score.simulated for score in scores)
    far = theirs.pvalue - 0.3, near[1] - 1, theirs.stat + 0.002
    assert verdicts(folder.scores(AB + entry % printed(*far))) == [False] * 3


def test_the_papers_count_of_draws_sets_its_share_of_the_noise(folder):
    ours = reroot.adf(folder.data.a, lags=1, bootstrap=199).pvalue
    # 4.2 standard errors lie between 3.5 of them and 3.5·√2.
    printed = ours - 4.2 * math.sqrt(ours * (1 - ours) / 199)
    entry = AB + "tests: [{method: adf, y: a, lags: 1, bootstrap: 199, printed: {pvalue: %.4f}%s}]"
    assert verdicts(folder.scores(entry % (printed, ""))) == [True]
    (score,) = folder.scores(entry % (printed, ", printed_replications: 100000"))
    assert (score.verdict, score.simulated) == ("differs", False)


def test_the_noise_of_a_critical_value_is_that_of_the_tail_that_rejects(folder):
    folder.data["a"] = autoregression(0)
    entry = "{method: kpss, y: a, lags: 0, bootstrap: 1999, show: critical}"
    (cell,) = folder.run(f"{AB}tests: [{entry}]").cells
    # Kwiatkowski et al. (1992), table 1, has 0.347 at 10% and 0.574 at 2.5%.
    density = (0.10 - 0.025) / (0.574 - 0.347)
    assert cell.se == pytest.approx(math.sqrt(0.05 * 0.95 / 1999) / density, rel=0.6)


def test_our_own_half_life_is_reproduced_under_another_seed(folder):
    folder.data["a"] = autoregression(0.9)
    theirs = reroot.half_life(folder.data.a, lags=0, bootstrap=99, seed=77)
    entry = "tests: [{method: half_life, y: a, lags: 0, bootstrap: 99, printed: {%s}}]"
    printed = f"estimate: {theirs.estimate:.2f}, upper: {theirs.upper:.2f}, root: {theirs.root:.4f}"
    scores = folder.scores(f"{AB}{entry % printed}")
    assert abs(scores[0].computed - theirs.estimate) > 0.005
    assert verdicts(scores) == [True] * 3
    wrong = f"estimate: {2 * theirs.estimate:.2f}, lower: inf, root: {theirs.root - 0.05:.4f}"
    assert verdicts(folder.scores(f"{AB}{entry % wrong}")) == [False] * 3


@pytest.mark.parametrize(
    ("stars", "levels", "agrees"),
    [
        ("*", "", True),
        ("**", "", False),
        ("", "", False),
        ("", "stars: [0.05, 0.01],", True),
        ("*", "stars: [0.05, 0.01],", False),
        ("**", "stars: [],", True),
    ],
)
def test_printed_stars_must_follow_from_our_pvalue(folder, stars, levels, agrees):
    """By statsmodels, a rejects at 10% and not at 5%, and b at 1%."""
    walks = np.random.default_rng(0).standard_normal((60, 240)).cumsum(1)
    folder.data["a"] = next(y for y in walks if 0.06 < adfuller(y, 0, autolag=None)[1] < 0.09)
    folder.data["b"] = autoregression(0.5)
    a, b = (f"{adfuller(folder.data[name], 0, autolag=None)[0]:.3f}" for name in "ab")
    printed = f"printed: {{stat: [{a}{stars}, {b}{'**' if '0.05' in levels else '***'}]}}"
    scores = folder.scores(f"{AB}tests: [{{method: adf, y: [a, b], lags: 0, {levels} {printed}}}]")
    assert verdicts(scores) == [agrees, True]
    said = " ".join(" ".join(terminal.lines(folder.table, scores)).split())
    assert (f"and the printed value {a.replace('-', '−')}{stars}." in said) is not agrees
    if len(folder.exhibits) > 1:
        assert "at which 1 of 2 tests reject" in folder.exhibits[1].notes[0]


def test_a_table_without_stars_claims_nothing_about_them(folder):
    folder.data["a"] = autoregression(0.5)
    stat = adfuller(folder.data.a, 0, autolag=None)[0]
    text = f"{AB}tests: [{{method: adf, y: a, lags: 0, printed: {{stat: {stat:.2f}}}}}]"
    assert verdicts(folder.scores(text)) == [True]


def test_the_author_explains_cells_and_marks_fitted_ones(folder):
    scores = folder.scores(
        f"""{AB}tests:
- method: adf
  y: [a, b]
  lags: [1, 2]
  across: lags
  printed: {{stat: [9, 9, 9, 9], lags: [1, 2, 1, 2]}}
  explanations: [{{reason: misprint, text: A typo., where: {{y: b, lags: 1, quantity: stat}}}}]
  inferences: {{text: We tried orders until one matched., where: {{lags: 2}}}}
"""
    )
    assert [score.explanation for score in scores[:4]] == ["", "", "A typo.", ""]
    assert scores[2].reason == "misprint"
    assert [score.basis for score in scores[4:]] == ["stated", "fitted"] * 2


def test_a_quantity_that_the_options_rule_out_is_not_called_missing_data(folder):
    (score,) = folder.scores(AB + "tests: [{method: kpss, y: a, printed: {break_date: 1980-01}}]")
    assert (score.verdict, score.reason) == ("not_run", "no_value")
    assert "None of these tests gives 'break_date'" in folder.table.advice[-1]


def test_the_root_and_all_critical_values_agree_with_statsmodels(folder):
    shown = ["least_squares_root", "critical_1", "critical_5", "critical_10"]
    table = folder.run(f"{AB}tests: [{{method: adf, y: a, lags: 0, show: {shown}}}]")
    _, _, critical, stored = adfuller(folder.data.a, 0, autolag=None, regresults=True)
    assert column(table, shown[0]) == pytest.approx([1 + stored.resols.params[0]])
    ours = [column(table, key)[0] for key in shown[1:]]
    assert ours == pytest.approx(list(critical.values()), abs=0.02)  # two sets of simulations


TYPED = {
    "rows": "[[-1.50**, 0.01], [-2.5, null]]",
    "labelled rows": "[[b, -2.5, ~], [a, -1.50**, 0.01]]",
    "text": '"Real GNP  −1.50**  0.01\\nWages -2.5 -"',
    "latex": "|\n    a & $-1.50^{**}$ & (0.01) \\\\\n    b & $-2.5$ & -- \\\\",
    "markdown": "|\n    | Series | p-value | Statistic |\n    |--|--|--|\n    | b | | -2.5 |\n"
    "    | a | 0.01 | -1.50** |",
    "brackets": "|\n    a, -1.50** (0.01)\n    b, -2.5,",
    "csv": b"country,t,p\r\nUS,-1.50**,0.01\r\nUK,-2.5,\r\n",
    "titles": b"Table 2: unit-root tests\n\n,test,\ny,stat,pvalue\nb,-2.5,NaN\na,-1.50**,0.01\n",
    "german csv": "Reihe;stat;pvalue;\nb;-2,5;;\na;-1,50**;0,01;\n".encode("utf-16"),
}


@pytest.mark.parametrize("form", TYPED)
def test_a_table_is_taken_as_it_is_typed(folder, form):
    if isinstance(typed := TYPED[form], bytes):
        (folder.path / "p.csv").write_bytes(typed)
    given = "p.csv" if isinstance(typed, bytes) else typed
    entry = f"tests:\n- method: adf\n  y: [a, b]\n  show: [stat, pvalue]\n  printed: {given}\n"
    file = folder.load(AB + entry)
    found = {(one.run, one.quantity, one.value + one.stars) for one in file.entries[0].printed}
    assert found == {(0, "stat", "-1.50**"), (0, "pvalue", "0.01"), (1, "stat", "-2.5")}
    assert list(file.attachments.values()) == ([typed] if given == "p.csv" else [])


@pytest.mark.parametrize(
    "printed",
    ["[[1, 2], [3, 4]]", "[[y, 4, 0], [b, 4, 3], [a, 2, 1]]", "{stat: [[1, 2], [3, 4]]}"],
)
def test_a_typed_table_follows_our_columns_or_its_own_headers(folder, printed):
    entry = (
        f"{{method: adf, lags: [0, 4], y: [a, b], across: lags, show: stat, printed: {printed}}}"
    )
    (read,) = folder.load(f"{AB}tests: [{entry}]").entries
    runs = {one.value: read.runs[one.run] for one in read.printed}
    found = [(runs[value].y, runs[value].options["lags"]) for value in "1234"]
    assert found == [("a", 0), ("a", 4), ("b", 0), ("b", 4)]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("printed: {r2: [0.5, ~]}", "printed.r2: this adf gives no such quantity"),
        ("printed: {estimate: [~, 3]}", "printed.estimate: this adf gives no such quantity"),
        ("printed: [[1], [2]]", "does not say which quantity"),
        ("show: stat, printed: [[1], [2], [3]]", "has 3 rows, and the table has 2"),
        ("show: [stat, pvalue], printed: [[1, 2], [3]]", "has 1 cells for 2 columns"),
        ("show: stat, printed: [[b, 1], [c, 2]]", "starts with 'b' stands where the table has 'a'"),
        ("show: stat, printed: [[-1.5, 0.2], [-2.5, 0.1]]", "list every column in 'show'"),
        ("printed: [[y, stat]]", "has no numbers"),
        ("show: stat, printed: [[~], [1], [2]]", "has 3 rows"),
        ("printed: absent.csv", "cannot read absent.csv"),
        ("printed: ../p.csv", "outside the working folder"),
        ("stars: 0.05, printed: {stat: [-3**, ~]}", "more stars than 'stars' has levels"),
        ("stars: [10, 5]", "between 0 and 1"),
        ("printed_replications: 0", "cannot be 0"),
        ("explanations: {text: Why., where: {y: c}}", "no 'y: c'"),
        ("explanations: {text: Why., where: {lag: 1}}", "no key 'lag'"),
        ("explanations: {text: Why., reason: luck}", "'misprint', 'data'"),
    ],
)
def test_a_mistake_in_the_printed_numbers_is_refused_on_loading(folder, keys, message):
    with pytest.raises(RerootError, match=f"s.yaml: tests, entry 1: .*{message}"):
        folder.load(f"{AB}tests: [{{method: adf, y: [a, b], {keys}}}]")
