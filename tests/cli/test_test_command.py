import json

import numpy as np
import pandas as pd
import pytest
from typer.main import get_command

import reroot
from reroot.cli import app
from reroot.cli.samples import SampleFlags
from reroot.methods.registry import method_options


@pytest.fixture
def data(tmp_path, rng, monkeypatch):
    monkeypatch.chdir(tmp_path)
    months = pd.period_range("1980-01", periods=360, freq="M")
    monthly = pd.Series(5 + 0.1 * rng.standard_normal(360).cumsum(), months, name="rate")
    quarters = pd.period_range("1980Q1", periods=120, freq="Q")
    frame = pd.DataFrame(
        np.exp(0.02 * rng.standard_normal((120, 2)).cumsum(0)), quarters, ["gdp", "m2"]
    )
    frame.to_csv("q.csv", index_label="date")
    monthly.to_csv("m.csv", index_label="date")
    return np.log(frame.gdp), frame.m2, monthly


@pytest.mark.parametrize(
    ("arguments", "call"),
    [
        (
            "adf --gls --trend ct --lags 2",
            lambda y, x, m: reroot.adf(y, gls=True, trend="ct", lags=2),
        ),
        (
            "adf --diff --start 1985 --end 2001Q2",
            lambda y, x, m: reroot.adf(y.diff()["1985":"2001Q2"]),
        ),
        (
            "cadf --x-column m2 --x-log --x-diff --x-leads 1",
            lambda y, x, m: reroot.cadf(y, np.log(x).diff(), x_leads=1),
        ),
        ("mcadf --x m.csv --x-diff", lambda y, x, m: reroot.mcadf(y, m.diff())),
        (
            "cadf-break --model B --break-date 1995Q1",
            lambda y, x, m: reroot.cadf_break(y, model="B", break_date="1995Q1"),
        ),
        (
            "pp --bootstrap 199 --seed 3",
            lambda y, x, m: reroot.pp(y, bootstrap=199, seed=3),
        ),
        ("phi1 --lags 1", lambda y, x, m: reroot.phi1(y, lags=1)),
        ("garch_lr --no-garch", lambda y, x, m: reroot.garch_lr(y, garch=False)),
        ("lbi --kind flow --intervals m2", lambda y, x, m: reroot.lbi(y, kind="flow", intervals=x)),
        (
            "kpss --seasonal --break-date 1990",
            lambda y, x, m: reroot.kpss(y, seasonal=True, break_date="1990"),
        ),
    ],
)
def test_the_command_gives_what_the_function_gives(arguments, call, data, cli, tmp_path):
    method, *options = arguments.split()
    done = cli(
        "test", method, "q.csv", "--column", "gdp", "--log", "--json", "--plot", "p.png", *options
    )
    printed, expected = json.loads(done.out), call(*data).to_dict()
    for key in ("stat", "pvalue"):
        assert printed[key] == pytest.approx(expected[key], rel=1e-6)
    assert all(printed[key] == expected[key] for key in ("nobs", "start", "end"))
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(("start", "expected"), [("2025-05", [7, 9]), ("2025-04", [np.nan, 7, 9])])
def test_the_first_difference_uses_the_value_before_the_sample_unless_that_is_missing(
    start, expected
):
    months = pd.period_range("2025-01", periods=7, freq="M")
    levels = pd.Series([1, 2, np.nan, 9, 16, 25, 36], months, name="u")
    changes = SampleFlags(diff=True, start=start, end="2025-06").of(levels, None)
    np.testing.assert_array_equal(changes, expected)


def test_the_summary_says_what_was_read(data, cli):
    done = cli("test", "adf", "q.csv", "--column", "m2", "--start", "1990")
    assert "Read q.csv, column 'm2': quarterly, 1980Q1 to 2009Q4, 120 values." in done.out


def test_half_life_gives_what_the_function_gives(data, cli):
    y, m2, _ = data
    options = "--column gdp --log --x-column m2 --x-diff --level 0.8 --bootstrap 99 --json"
    printed = json.loads(cli("half-life", "q.csv", *options.split()).out)
    expected = reroot.half_life(y, m2.diff(), level=0.8, bootstrap=99)
    assert printed["root_lower"] == pytest.approx(expected.root_lower)
    assert printed["upper"] is None


def test_order_tests_every_column_and_reports_those_that_it_cannot(data, cli, tmp_path):
    frame = pd.read_csv("q.csv", index_col="date").assign(flat=1.0, signed=lambda f: f.m2.diff())
    frame.to_csv("q.csv")
    done = cli("order", "q.csv", "--log", "--bootstrap", "0", "--json", "--output", "t.tex")
    printed = json.loads(done.out)
    assert printed["orders"] == {"log gdp": 1, "log m2": 1}
    assert set(printed["failures"]) == {"log flat", "signed"}
    assert "signed was not tested" in (tmp_path / "t.tex").read_text()
    shown = cli("order", "q.csv", "--bootstrap", "0").out
    assert "Read q.csv, 3 columns: quarterly, 1980Q1 to 2009Q4, 120 values." in shown
    assert "Read q.csv, column 'signed': quarterly, 1980Q2" in shown
    assert cli("order", "q.csv", "--output", "t.doc").status == 2


def test_every_option_of_every_method_is_a_flag():
    commands = [get_command(app).commands[name] for name in ("test", "order", "half-life")]
    assert set(method_options()) <= {flag.name for each in commands for flag in each.params}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("adff m.csv", "Did you mean 'adf'?"),
        ("dfgls m.csv", "adf with --gls"),
        ("adf absent.csv", "absent.csv"),
        ("adf q.csv", "--column"),
        ("cadf m.csv --x q.csv", "--x-column"),
        ("cadf m.csv", "Give --x"),
        ("cadf q.csv --column gdp --x m.csv", "use mcadf"),
        ("kpss m.csv --gls", "no option --gls"),
        ("adf m.csv --trend cc", "--trend cc is not an option"),
        ("adf m.csv --max-lags 300", "--max-lags 300"),
        ("adf m.csv --start 2050", "1980-01 to 2009-12"),
        ("adf m.csv --plot out.doc", "--plot"),
    ],
)
def test_a_mistake_exits_2_with_a_short_message(arguments, message, data, cli):
    done = cli("test", *arguments.split())
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_a_gap_is_filled_before_differencing_and_x_may_be_on_another_sheet(data, cli):
    y, _, monthly = data
    with pd.ExcelWriter("book.xlsx") as book:
        for name, series in (("Q", y.mask(y.index == "1990Q1")), ("M", monthly)):
            series.rename(index=str).to_excel(book, sheet_name=name, index_label="date")
    options = "--sheet Q --diff --missing interpolate --x book.xlsx --x-sheet M --x-diff --json"
    done = cli("test", "mcadf", "book.xlsx", *options.split())
    expected = reroot.mcadf(y.mask(y.index == "1990Q1").interpolate().diff(), monthly.diff())
    assert json.loads(done.out)["stat"] == pytest.approx(expected.stat)
    assert "1990Q1" in done.err
