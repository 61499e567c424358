"""Errors carry their cause, remedy and options, and each interface spells those its own way."""

import pickle

import pytest

from reroot.errors import Option, RerootError, as_flag, as_key, as_keyword, joined, option

REFUSAL = RerootError(
    option("max_lags", 9) + " is too many for 'lags=2'.",
    "Give " + joined([option("gls", False), option("sheet", "Table 1"), option("x")]) + ".",
)


@pytest.mark.parametrize(
    ("spelling", "text"),
    [
        (as_keyword, "max_lags=9 is too many for 'lags=2'. Give gls=False, sheet='Table 1', x."),
        (as_flag, "--max-lags 9 is too many for 'lags=2'. Give --no-gls, --sheet 'Table 1', --x."),
        (
            as_key,
            "'max_lags: 9' is too many for 'lags=2'. Give 'gls: false', 'sheet: Table 1', 'x'.",
        ),
    ],
)
def test_options_are_respelled_and_a_name_that_looks_like_one_is_not(spelling, text):
    assert REFUSAL.spelled(spelling) == text
    assert pickle.loads(pickle.dumps(REFUSAL)).spelled(spelling) == text
    assert str(REFUSAL.at("a.csv").in_terms_of(spelling)) == f"a.csv: {text}"


def test_a_caller_can_offer_an_option_under_its_own_name():
    assert Option("x_sheet", "Table 1") in REFUSAL.renamed({"sheet": "x_sheet"}).options
