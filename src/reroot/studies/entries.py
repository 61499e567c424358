"""An entry of `tests`: the grid of runs that its lists expand to, and how they are shown."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from reroot import timeline
from reroot.errors import RerootError, option, suggestion
from reroot.methods.registry import TESTS, check_call, method_named, method_options
from reroot.schema import as_text, as_value, listed
from reroot.studies.quantities import QUANTITIES

MAX_GRID = 500
TEST = "test"  # the key that varies over an entry's own `tests`
_OF_THE_TABLE = ("title", "text", "tests", "across", "show", "printed")
_OF_A_RUN = ("method", "y", "x", "sample", "differences")
_PRINTED = re.compile(r"([<>]?[-−+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\.?inf|∞))(\*{0,3})")


@dataclass(frozen=True)
class Names:
    """What an entry may refer to. A group stands for the columns of a file."""

    series: list[str]
    groups: Mapping[str, list[str]]
    samples: list[str]


@dataclass(frozen=True)
class Run:
    """One point of a grid. `varying` holds, in words, the settings that its grid has lists of."""

    method: str
    y: str
    x: tuple[str, ...]
    sample: str
    differences: int
    options: dict[str, Any]
    varying: dict[str, str]


@dataclass(frozen=True)
class Claimed:
    """A number that a paper prints for one run, as typed. Only scoring looks at its value."""

    run: int
    quantity: str
    value: str
    stars: str

    @property
    def digits(self) -> int:
        decimals = re.search(r"\.(\d{1,10})", self.value)
        return len(decimals[1]) if decimals else 0


@dataclass(frozen=True)
class Entry:
    runs: list[Run]
    title: str
    text: str
    across: list[str]
    show: list[str]
    printed: list[Claimed]

    @property
    def is_numbered(self) -> bool:
        return not self.across and any(run.method != "integration_order" for run in self.runs)

    @property
    def has_figure(self) -> bool:
        return not self.across and sum(run.method in TESTS for run in self.runs) > 1


def read_entry(given: Mapping[str, Any], names: Names) -> Entry:
    _check_keys(given, _OF_THE_TABLE)
    settings = {key: value for key, value in given.items() if key not in _OF_THE_TABLE}
    runs = _runs(settings, listed(given["tests"]) if "tests" in given else None, names)
    across = [str(key) for key in listed(given.get("across", []))]
    across = [TEST if key in ("method", "tests") and "tests" in given else key for key in across]
    for key in across:
        if key not in runs[0].varying:
            raise RerootError(
                option("across", key) + " needs a key that has a list.",
                suggestion(key, runs[0].varying) if runs[0].varying else "Drop it.",
            )
    if across and len({tuple(run.varying.values()) for run in runs}) < len(runs):
        raise RerootError("one of its lists has a value twice.", "Remove one.")
    return Entry(
        runs=runs,
        title=str(as_text(given.get("title") or "")),
        text=str(as_text(given.get("text") or "")),
        across=list(dict.fromkeys(across)),
        show=[_quantity("show", key) for key in listed(given.get("show", []))],
        printed=_printed(given.get("printed", {}), len(runs)),
    )


def _check_keys(given: Mapping[str, Any], others: tuple[str, ...]) -> None:
    valid = [*_OF_A_RUN, *method_options(), *others]
    for key in given:
        if key not in valid:
            raise RerootError(f"unknown key '{key}'.", suggestion(key, valid))


def _runs(settings: dict[str, Any], tests: list[Any] | None, names: Names) -> list[Run]:
    """Expand the lists, the last fastest. Without `sample`, a test runs on every sample."""
    axes = _axes({**settings, "sample": settings.get("sample", names.samples)}, names)
    varying = [key for key, values in axes.items() if len(values) > 1]
    own = [("", {})] if tests is None else _own_tests(tests, varying, names)
    _require_size(math.prod(map(len, axes.values())) * len(own))
    runs = []
    for values, (label, test) in product(product(*axes.values()), own):
        point = dict(zip(axes, values, strict=True))
        words = {key: _in_words(key, point[key]) for key in varying}
        runs.append(_run(point | test, words | ({TEST: label} if label else {}), names))
    return runs


def _own_tests(tests: list[Any], varying: list[str], names: Names) -> list[tuple[str, dict]]:
    """Expand the tests within an entry, each with options of its own, and label them."""
    labelled: list[tuple[str, dict]] = []
    for test in tests:
        test = dict(test) if isinstance(test, dict) else {"method": test}
        _check_keys(test, ("label",))
        label, axes = test.pop("label", None), _axes(test, names)
        for key in set(axes).intersection(varying):
            raise RerootError(
                option(key) + " has a list in the entry, and is set again in one of its tests.",
                "Give it in one place.",
            )
        _require_size(math.prod(map(len, axes.values())))
        for values in product(*axes.values()):
            point = dict(zip(axes, values, strict=True))
            words = [] if label is None else [str(as_text(label))]
            words += [
                _in_words(key, value) if key == "method" else f"{key} = {_in_words(key, value)}"
                for key, value in point.items()
                if label is None or len(axes[key]) > 1
            ]
            labelled.append((", ".join(words) or "default", point))
    if len({label for label, _ in labelled}) < len(labelled):
        raise RerootError(
            "two of its tests are named alike.", "Give one a " + option("label") + "."
        )
    return labelled


def _axes(settings: Mapping[str, Any], names: Names) -> dict[str, list[Any]]:
    axes = {key: listed(value) for key, value in settings.items()}
    for key in {"y", "x"}.intersection(axes):
        axes[key] = [one for given in axes[key] for one in names.groups.get(str(given), [given])]
    return axes


def _require_size(size: int) -> None:
    if not 0 < size <= MAX_GRID:
        raise RerootError(f"its lists make {size} tests.", f"Keep to between 1 and {MAX_GRID}.")


def _run(point: dict[str, Any], words: dict[str, str], names: Names) -> Run:
    for key in ("method", "y"):
        if key not in point:
            raise RerootError(f"the key '{key}' is missing.", "Add it.")
    method, y, sample = (str(as_text(point[key])) for key in ("method", "y", "sample"))
    covariates = (str(as_text(name)) for name in listed(point.get("x")) if name is not None)
    x = tuple(one for name in covariates for one in names.groups.get(name, [name]))
    for name in (y, *x):
        if name not in names.series:
            known = [*names.groups, *names.series]
            raise RerootError(f"no series is named '{name}'.", suggestion(name, known))
    if sample not in names.samples:
        raise RerootError(f"no sample is named '{sample}'.", suggestion(sample, names.samples))
    differences = as_value(point.get("differences", 0))
    if type(differences) is not int or not 0 <= differences <= 3:
        raise RerootError(option("differences") + f" cannot be {differences!r}.", "Give 0 to 3.")
    options = {key: _value(key, value) for key, value in point.items() if key not in _OF_A_RUN}
    check_call(method, options, bool(x))
    return Run(method_named(method).__name__, y, x, sample, differences, options, words)


def _value(key: str, given: Any) -> Any:
    """A date stays as it was typed, since YAML takes 1980.10 for 1980.1 and 1980:1 for 118801."""
    return as_text(given) if key == "break_date" and type(given) is not int else as_value(given)


def _in_words(key: str, given: Any) -> str:
    if isinstance(given, list):
        return " + ".join(_in_words(key, item) for item in given)
    if given is None:
        return "none"
    if key in ("y", "x", "sample"):
        return str(as_text(given))
    value = _value(key, given)
    if key == "differences":
        return {0: "level", 1: "Δ", 2: "Δ²", 3: "Δ³"}.get(value, "") if type(value) is int else ""
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)


def _quantity(key: str, name: Any) -> str:
    if str(name) not in QUANTITIES:
        raise RerootError(option(key) + f" has no '{name}'.", suggestion(name, QUANTITIES))
    return str(name)


def _printed(given: Any, count: int) -> list[Claimed]:
    if not isinstance(given, dict):
        raise RerootError(
            option("printed") + " needs keys and values.", "Write it as {stat: -1.88, lags: 3}."
        )
    claimed = []
    for name, values in given.items():
        quantity, values = _quantity("printed", name), listed(values)
        if len(values) != count:
            raise RerootError(
                f"printed.{quantity} has {len(values)} values for {count} tests.",
                "Give one for each in the table's order, and null where none is printed.",
            )
        for run, value in enumerate(values):
            if value is not None:
                claimed.append(Claimed(run, quantity, *_as_printed(quantity, str(as_text(value)))))
    return claimed


def _as_printed(quantity: str, text: str) -> tuple[str, str]:
    if QUANTITIES[quantity].is_date:
        return timeline.label(timeline.parse(text)), ""
    if (match := _PRINTED.fullmatch(text.replace(" ", ""))) is None:
        raise RerootError(
            f"printed.{quantity}: '{text}' is not a number.",
            "Write it as -1.880, -1.88** or <0.01.",
        )
    return match[1].replace("−", "-").replace(".inf", "inf"), match[2]
