import shutil

import pytest
from runs import small_project, walk_and_noise, write_study


@pytest.fixture
def no_latex(monkeypatch):
    """The PDF would be most of a small run's time."""
    which = shutil.which
    monkeypatch.setattr(shutil, "which", lambda name: None if name == "pdflatex" else which(name))


@pytest.fixture
def folder(tmp_path, no_latex):
    """A working folder with data/x.csv, and the study `mine` of its column A."""
    folder = small_project(tmp_path / "work", papers=[])
    walk_and_noise(folder / "data/x.csv")
    write_study(folder)
    return folder


@pytest.fixture
def do(cli, folder):
    """Run a command in the folder, and return its output with single spaces."""

    def call(*arguments, status=0, at=folder):
        done = cli(*arguments, "--dir", at)
        assert done.status == status, done.out + done.err
        return " ".join((done.out + done.err).split())

    return call
