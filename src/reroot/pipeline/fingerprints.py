"""Digest the code behind a job, since Snakemake does not see edits to imported modules."""

import re
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from reroot import files

_IMPORT = re.compile(r"^\s*from (reroot[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_DATA_FOLDERS = ("tables", "templates")


def module_of(function: Callable[..., Any]) -> str:
    return module_of(function.func) if isinstance(function, partial) else function.__module__


def of_code(*modules: str) -> str:
    """Digest the modules, all of reroot that they import, and the data folders beside those."""
    found, waiting = set(), [path for module in modules if (path := _source(module))]
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imports(path)
    folders = {path.parent / name for path in found for name in _DATA_FOLDERS}
    return of_files(*sorted(found | {file for folder in folders for file in folder.glob("[!.]*")}))


def of_files(*paths: Path) -> str:
    digests = (files.sha256(path) if path.is_file() else "absent" for path in paths)
    return files.sha256(" ".join(digests).encode())[:12]


@cache
def _imports(path: Path) -> list[Path]:
    found = []
    for module, names in _IMPORT.findall(path.read_text("utf-8")):
        # `from package import module` does not depend on what else the package gathers.
        found += [_source(f"{module}.{name}") or _source(module) for name in _names(names)]
    return [source for source in found if source]


def _names(imported: str) -> list[str]:
    return re.findall(r"\w+", re.sub(r"#.*|\bas \w+", "", imported))


@cache
def _source(module: str) -> Path | None:
    stem = files.PACKAGE.parent.joinpath(*module.split("."))
    return next((p for p in (stem.with_suffix(".py"), stem / "__init__.py") if p.is_file()), None)
