"""A user's own test or process: a function in a Python file of the working folder.

Loading a study only reads and parses the file. Its code runs when a step calls the function, so
`verify`, `package` and a dry run never run it.
"""

import ast
import inspect
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath
from types import ModuleType
from typing import Any

import numpy as np

from reroot import files
from reroot.errors import RerootError, suggestion
from reroot.studies.names import inside_folder


class CodeError(RerootError):
    """The user's code has a fault, as against a refusal of one series."""


@dataclass(frozen=True)
class UserFunction:
    """A function that starts at `line` of `source`, which is the file as it was loaded."""

    path: str  # relative to the working folder
    name: str
    line: int
    source: bytes = field(repr=False)

    def __str__(self) -> str:
        return f"{self.path}:{self.name}"

    def __call__(self, *data: Any, **options: Any) -> Any:
        function = self._function
        try:
            return function(*data, **options)
        except RerootError as error:
            raise error.at(self._place_of(error)) from None
        except (Exception, SystemExit) as error:
            raise self._failure(error) from None

    @cached_property
    def parameters(self) -> frozenset[str]:
        return frozenset(inspect.signature(self._function).parameters)

    def numbers(self, y: np.ndarray, x: np.ndarray | None, **options: Any) -> dict[str, float]:
        """Call it as a test, and return its numbers by name. It gets copies of the data."""
        returned = self(y.copy(), **({} if x is None else {"x": x.copy()}), **options)
        if not isinstance(returned, Mapping) or not returned:
            raise self.fault(
                f"returned {_kind(returned)}.",
                'Return numbers by name, as in {"stat": t, "pvalue": p}.',
            )
        numbers = {}
        for key, value in returned.items():
            number = np.asarray(value)
            if number.size != 1 or number.dtype.kind not in "biuf":
                raise self.fault(f"returned {_kind(value)} as '{key}'.", "Return one real number.")
            numbers[str(key)] = float(number.item())
        if numbers.get("pvalue", 0) < 0 or numbers.get("pvalue", 0) > 1:
            raise self.fault(
                f"returned the p-value {numbers['pvalue']:g}.", "Return a number from 0 to 1."
            )
        return numbers

    def fault(self, what: str, remedy: str) -> CodeError:
        """Return an error that says what the function did wrong, and where it is defined."""
        return CodeError(f"{self.path}, line {self.line}: {self.name} {what}", remedy)

    @cached_property
    def _function(self) -> Callable[..., Any]:
        """Run the bytes that the receipts describe, even if the file has been edited since."""
        module = ModuleType(f"_reroot_user_{files.sha256(self.source)[:16]}")
        module.__file__ = self.path
        sys.modules[module.__name__] = module  # dataclasses look their module up
        try:
            exec(compile(self.source, self.path, "exec"), vars(module))
            function = getattr(module, self.name)
        except (Exception, SystemExit) as error:
            raise self._failure(error) from None
        if not callable(function):
            raise self.fault("is not a function.", "Define it with 'def'.")
        return function

    def _failure(self, error: BaseException) -> CodeError:
        said = f"{type(error).__name__}: {error}".rstrip(":. ")
        return CodeError(f"{self._place_of(error)}: {said}.", "Correct the code, and run again.")

    def _place_of(self, error: BaseException) -> str:
        """Name the last line of the user's file that was running."""
        frames = traceback.walk_tb(error.__traceback__)
        lines = [line for frame, line in frames if frame.f_code.co_filename == self.path]
        return f"{self.path}, line {lines[-1] if lines else self.line}"


def is_reference(text: object) -> bool:
    """Say whether a `method` names a user's function, as "tests.py:sup_adf" does."""
    return ".py:" in str(text) or str(text).endswith(".py")


def load(reference: str, workdir: Path) -> UserFunction:
    """Find the function that "FILE.py:NAME" names, without running the file."""
    file, _, name = (part.strip() for part in reference.rpartition(":"))
    if not file.endswith(".py") or not name.isidentifier():
        raise RerootError(
            f"'{reference}' does not name a function.", 'Write it as "tests.py:my_test".'
        )
    path = inside_folder(file)
    if not (workdir / path).is_file():
        raise RerootError(f"there is no file {workdir / path}.", "Check its name.")
    source = (workdir / path).read_bytes()
    if b"\0" in source:
        raise RerootError(f"{path} is not UTF-8 text.", "Save it as UTF-8.")
    try:
        tree = ast.parse(source)
    except SyntaxError as error:
        raise RerootError(
            f"{path}, line {error.lineno or 1}: {error.msg}.", "Correct the code."
        ) from None
    _refuse_neighbours(tree, path, workdir)
    lines = dict(_definitions(tree))
    if name not in lines:
        remedy = suggestion(name, lines) if lines else "Define it with 'def'."
        raise RerootError(f"{path} defines no function '{name}'.", remedy)
    return UserFunction(str(path), name, lines[name], source)


def _definitions(tree: ast.Module) -> Iterator[tuple[str, int]]:
    """Yield the names that a file defines or assigns at its top level, with their lines."""
    for statement in tree.body:
        if isinstance(statement, ast.FunctionDef):
            yield statement.name, statement.lineno
        elif isinstance(statement, ast.Assign):
            names = (target for target in statement.targets if isinstance(target, ast.Name))
            yield from ((target.id, statement.lineno) for target in names)


def _refuse_neighbours(tree: ast.Module, path: PurePosixPath, workdir: Path) -> None:
    """Refuse an import of another of the user's files, whose edits no receipt would notice."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            modules = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = node.module or ""
            modules = [module, *(f"{module}.{alias.name}" for alias in node.names)]
        else:
            continue
        for module in modules:
            stems = (folder.joinpath(*module.split(".")) for folder in (path.parent, Path()))
            candidates = (f"{stem}{end}" for stem in stems for end in (".py", "/__init__.py"))
            if any((workdir / candidate).is_file() for candidate in candidates):
                raise RerootError(
                    f"{path}, line {node.lineno}: it imports {module} from the working folder, "
                    "and a run would not notice changes to that file.",
                    f"Move that code into {path}.",
                )


def _kind(value: object) -> str:
    return "nothing" if value is None else f"a value of type {type(value).__name__}"
