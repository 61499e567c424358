"""Names and dates stay as typed. Other expected values are those of YAML 1.1."""

import pytest

from reroot import schema
from reroot.pipeline.config import Config


class Sheet(schema.Strict):
    names: dict[schema.Name, schema.Name] = {}  # noqa: RUF012
    column: str | None = None
    flag: bool = False
    later: dict[str, schema.AsTyped] = {}  # noqa: RUF012


def load(tmp_path, text, model=Sheet):
    (tmp_path / "file.yaml").write_text(text)
    return schema.load(tmp_path / "file.yaml", model)


@pytest.mark.parametrize(
    "name",
    ["NO", "on", "true", "TRUE", "2026.10", "1980:1", "007", "1_0", "2026", "2026-01-31", ".inf"],
)
def test_a_name_stays_as_typed(tmp_path, name):
    assert load(tmp_path, f"names:\n  {name}: {name}").names == {name: name}
    assert load(tmp_path, f"vintage: {name}", Config).vintage == name


def test_values_keep_their_meaning(tmp_path):
    config = load(tmp_path, "seed: 010\nreplications: {scale: 0.50, counts: {a: 1_000}}", Config)
    assert (config.seed, config.replications.scale) == (8, 0.5)
    assert config.replications.counts == {"a": 1000}
    assert load(tmp_path, "flag: Yes\ncolumn: NO") == Sheet(flag=True, column="NO")


def test_a_later_reader_has_both_the_digits_and_the_value(tmp_path):
    given = load(tmp_path, "later: {stat: [-1.880, -1.88, 3, no]}").later["stat"]
    assert [schema.as_text(item) for item in given] == ["-1.880", "-1.88", "3", "no"]
    assert schema.as_value(given) == [-1.88, -1.88, 3, False]


def test_a_key_given_twice_is_refused(tmp_path):
    with pytest.raises(ValueError, match=r"line 2: the key 'seed' is given twice\. Remove one"):
        load(tmp_path, "seed: 1\nseed: 2", Config)
