"""The examples in the README and the docs run, and what the docs point to exists."""

import doctest
import re
import shlex
import subprocess
import sys

import pytest
from runs import reroot
from typer.main import get_command

from reroot import __all__ as PUBLIC_NAMES
from reroot.cli import app
from reroot.files import PROJECT

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_sessions_print_what_they_show(page):
    text = "".join(blocks(page, "pycon")).replace("\n\n", "\n<BLANKLINE>\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples).failed == 0


def test_the_readme_tests_a_series_in_five_lines(tmp_path, cli):
    cli("init", tmp_path)
    (script,) = blocks(PAGES[0], "python")
    assert len(script.strip().splitlines()) <= 5
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert "has a unit root" in done.stdout, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_commands_exist_and_tests_on_the_example_data_run(page, tmp_path, cli, monkeypatch):
    cli("init", tmp_path)
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *words = shlex.split(line.partition(" -- ")[0], comments=True) or [""]
        if program != "reroot":
            continue
        command = get_command(app).commands[words[0]]
        command = getattr(command, "commands", {}).get(words[1] if words[1:] else "", command)
        flags = {
            flag for option in command.params for flag in (*option.opts, *option.secondary_opts)
        }
        assert {word for word in words if word.startswith("--")} <= flags, line
        if any(word.startswith("data/us_") for word in words[1:3]):
            assert cli(*words).status == 0, line


def test_the_study_in_the_docs_runs(tmp_path, cli):
    cli("init", tmp_path)
    (tmp_path / "config/studies/gdp.yaml").write_text(
        blocks(PROJECT / "docs/studies.md", "yaml")[0]
    )
    assert "gdp  2 tables" in reroot("run", "--strict", folder=tmp_path).stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_site_describes_every_public_name():
    described = re.findall(r":: reroot\.(\w+)", (PROJECT / "docs/api.md").read_text())
    assert set(PUBLIC_NAMES) - set(described) == set()
