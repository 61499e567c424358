"""Output in an encoding that lacks some of our characters, as Windows gives a redirected stream."""

import io
import sys

import numpy as np
import pandas as pd
import pytest

from reroot.cli import main
from reroot.cli.encoding import allow_any_encoding


def redirect(monkeypatch, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    return stream.buffer


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
@pytest.mark.parametrize("command", [["order", "--bootstrap", "0"], ["test", "adf", "--diff"]])
def test_a_negative_number_gets_a_plain_minus(command, encoding, monkeypatch, tmp_path, rng):
    years = pd.Index(np.arange(1900, 2000), name="year")
    pd.Series(rng.standard_normal(100).cumsum(), years, name="y").to_csv(tmp_path / "y.csv")
    written = redirect(monkeypatch, encoding)
    with pytest.raises(SystemExit, match="0"):
        main([*command, str(tmp_path / "y.csv")])
    text = written.getvalue().decode(encoding)
    assert "\\" not in text
    assert any(word.startswith("-") and word[1:2].isdigit() for word in text.split())


def test_each_kind_of_character_has_a_stand_in(monkeypatch):
    written = redirect(monkeypatch, "ascii")
    allow_any_encoding()
    print("−1.79 Δy ρ² Φ₁ γ̂ Zürich ∞ 汉", end="")
    assert written.getvalue() == rb"-1.79 Dy rho2 Phi1 gamma Zurich inf \u6c49"
