"""A file is read once, however many series come from it, and again when it changes."""

import hashlib

import pytest

from reroot.data.readers import ReadOptions, file_sha256, opening, read_file


def write(path, width, value=1.5):
    rows = [["year", *(f"s{k}" for k in range(width))]]
    rows += [[year, *(value + k + year % 7 for k in range(width))] for year in range(1995, 2010)]
    path.write_text("\n".join(",".join(map(str, row)) for row in rows))
    return path


def counted(monkeypatch, name):
    calls, function = [], getattr(opening, name)
    monkeypatch.setattr(opening, name, lambda *given: calls.append(given) or function(*given))
    return calls


def test_files_that_are_read_in_turn_are_each_read_and_parsed_once(tmp_path, monkeypatch):
    paths = [write(tmp_path / f"{name}.csv", 30, value) for name, value in (("a", 1), ("b", 2))]
    monkeypatch.setattr(opening, "_CLOCK_TICK", -1)
    reads, parses = counted(monkeypatch, "_content"), counted(monkeypatch, "read_sheets")
    for k in range(30):
        firsts = [read_file(path, ReadOptions(column=f"s{k}")).series.iloc[0] for path in paths]
        assert firsts == [k + 1, k + 2]
        assert file_sha256(paths[0]) == hashlib.sha256(paths[0].read_bytes()).hexdigest()
    assert (len(reads), len(parses)) == (2, 2)


@pytest.mark.parametrize(("tick", "later"), [(2, 2.5), (-1, 20.5)])
def test_a_file_that_changes_is_read_again(tmp_path, monkeypatch, tick, later):
    monkeypatch.setattr(opening, "_CLOCK_TICK", tick)
    for value in (1.5, later):
        assert read_file(write(tmp_path / "a.csv", 1, value)).series.iloc[0] == value


def test_a_change_to_a_series_does_not_reach_the_next_reading(tmp_path):
    path = write(tmp_path / "a.csv", 1)
    first = read_file(path).series
    first.iloc[0], first.index.name = 99, "changed"
    assert (read_file(path).series.iloc[0], read_file(path).series.index.name) == (1.5, None)
