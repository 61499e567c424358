"""Digest the code behind a step: its modules, what they import, and the files beside them."""

import ast
import json
import os
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from reroot import files
from reroot.errors import RerootError

_BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")


def module_of(function: Callable[..., Any]) -> str:
    return module_of(function.func) if isinstance(function, partial) else function.__module__


def of_code(*modules: str) -> str:
    """Digest the modules, all of reroot that they import, and the data files beside those."""
    found, waiting = set(), [_required_source(module) for module in modules]
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _imports(path)
    beside = (file for folder in {path.parent for path in found} for file in _data_files(folder))
    return _of_package_files(found.union(beside))


def of_package() -> str:
    """Digest all of reroot's code."""
    folders = (path.parent for path in files.PACKAGE.rglob("__init__.py"))
    return _of_package_files(
        path for folder in folders for path in (*folder.glob("[!.]*.py"), *_data_files(folder))
    )


def of_files(*paths: Path) -> str:
    return of_values([files.sha256(path) if path.is_file() else "absent" for path in paths])


def of_values(*values: object) -> str:
    return files.sha256(json.dumps(values, sort_keys=True).encode())[:16]


def _of_package_files(paths: Iterable[Path]) -> str:
    start = len(str(files.PACKAGE))
    return of_values({path.as_posix()[start:]: files.sha256(path) for path in paths})


def _data_files(package: Path) -> Iterator[Path]:
    """Yield tables and templates. A wheel's `project` folder holds config and data, not code."""
    for entry in os.scandir(package):
        path = Path(entry)
        if entry.name.startswith((".", "__pycache__")) or entry.name.endswith((".py", "~")):
            continue
        if entry.is_file():
            yield path
        elif not (path / "__init__.py").exists() and path != files.PROJECT:
            yield from _data_files(path)


@cache
def _imports(path: Path) -> list[Path]:
    package = ".".join(path.relative_to(files.PACKAGE.parent).parts[:-1])
    found = []
    for statement in _statements(ast.parse(path.read_bytes())):
        if isinstance(statement, ast.Import):
            found += [_source(alias.name) for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom):
            module = resolve_name("." * statement.level + (statement.module or ""), package)
            # `from package import module` does not depend on what else the package gathers.
            found += [_source(f"{module}.{a.name}") or _source(module) for a in statement.names]
    return [source for source in found if source]


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Yield all statements. Unlike `ast.walk` this skips expressions, which hold no imports."""
    for block in _BLOCKS:
        for statement in getattr(node, block, ()):
            yield statement
            yield from _statements(statement)


def _required_source(module: str) -> Path:
    if (path := _source(module)) is None:
        raise RerootError(
            f"The module {module} is not in {files.PACKAGE}, so a run could not see changes to it.",
            "Keep a paper's code in papers/ID, with its experiments in designs.py.",
        )
    return path


@cache
def _source(module: str) -> Path | None:
    top, *inner = module.split(".")
    if top != files.PACKAGE.name:
        return None
    stem = files.PACKAGE.joinpath(*inner)
    return next((p for p in (stem.with_suffix(".py"), stem / "__init__.py") if p.is_file()), None)
