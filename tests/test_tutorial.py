"""The tutorial, followed step by step, prints what it shows and gives a paper that compiles."""

import doctest
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from reroot.files import PROJECT

BLOCK = re.compile(r"^```(console|yaml|latex)\n(.*?)^```", re.MULTILINE | re.DOTALL)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def test_the_tutorial(cli, tmp_path, monkeypatch):
    def typed(program, *words):
        if program == "reroot":
            done = cli(*words)
            assert done.status == 0, done.err
            return done.out
        {"cd": monkeypatch.chdir, "rm": Path.unlink}[program](Path(*words))
        return ""

    monkeypatch.chdir(tmp_path)
    for language, text in BLOCK.findall((PROJECT / "docs/tutorial.md").read_text()):
        if language != "console":  # a file, whose first line is a comment with its name
            Path(text.split()[1]).write_text(text)
            continue
        for step in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, _, shown = step.partition("\n")
            printed = typed(*shlex.split(command))
            assert doctest.OutputChecker().check_output(shown, printed, LOOSELY), printed

    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("the last step needs pdflatex and pdftotext")
    subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], check=True, capture_output=True)
    assert "Overfull" not in Path("paper.log").read_text(errors="replace")
    paper = subprocess.run(["pdftotext", "paper.pdf", "-"], capture_output=True, text=True).stdout
    assert "the p-value is 0.035" in " ".join(paper.split())
