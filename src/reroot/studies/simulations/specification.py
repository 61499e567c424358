"""Read an entry of `simulations`, and expand its lists to processes and tests."""

import inspect
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, PositiveFloat, field_validator

from reroot import schema
from reroot.errors import RerootError, option, suggestion
from reroot.methods.registry import TESTS, check_call, method_named, takes_covariates
from reroot.methods.results import Result
from reroot.schema import AsTyped, Listed, Name, Strict, as_text, as_value, listed
from reroot.simulation.experiments import MIN_REPLICATIONS
from reroot.studies import grid, user_code
from reroot.studies.grid import TEST
from reroot.studies.quantities import QUANTITIES
from reroot.studies.simulations.processes import Arima, Process, UserProcess
from reroot.studies.simulations.replications import SimulatedTest

Summary = Literal["rejects", "adjusted_power", "quantile", "mean"]
Level = Annotated[float, Field(gt=0, lt=1)]
LEVEL = "level"  # with TEST, the keys of a table beside those of the process
_MOST_CELLS = 5000


class Keys(Strict):
    """The keys of one simulation."""

    name: Name
    title: Name = ""
    text: Name = ""
    process: dict[str, AsTyped]
    null: dict[str, AsTyped] | None = None
    tests: Annotated[Listed[list[AsTyped]], Field(min_length=1)]
    replications: int = Field(default=5000, ge=MIN_REPLICATIONS)
    show: Listed[tuple[Summary, ...]] = Field(("rejects",), min_length=1)
    level: Listed[tuple[Level, ...]] = Field((0.05,), min_length=1)
    of: Name = "stat"
    across: Listed[tuple[Name, ...]] = (TEST, LEVEL)
    seconds: PositiveFloat | None = Field(default=None, allow_inf_nan=False)
    printed: AsTyped = None
    printed_replications: int | None = Field(default=None, ge=1)
    explanations: AsTyped = None
    inferences: AsTyped = None

    @field_validator("show", "level")
    @classmethod
    def _each_once(cls, values: tuple) -> tuple:
        return tuple(dict.fromkeys(values))


@dataclass(frozen=True)
class Design:
    """One process of the grid. `values` holds its keys as they were given."""

    process: Process
    values: dict[str, Any]


@dataclass(frozen=True)
class Simulation:
    """`designs` and `nulls` go by the words for the keys in `varying`, and `tests` by label.

    Only a simulation of size-adjusted power has `nulls`.
    """

    keys: Keys
    varying: list[str]
    designs: dict[tuple[str, ...], Design]
    nulls: dict[tuple[str, ...], Design]
    tests: dict[str, SimulatedTest]

    @cached_property
    def axes(self) -> dict[str, list[str]]:
        """Return the words for the values of each key that the table can have."""
        given = self.keys.process
        axes = {key: list(map(in_words, listed(given[key]))) for key in self.varying}
        return axes | {TEST: list(self.tests), LEVEL: list(map(str, self.keys.level))}

    @property
    def functions(self) -> list[user_code.UserFunction]:
        """Return the user's functions that it calls."""
        processes = (each.process for each in (*self.designs.values(), *self.nulls.values()))
        return [
            *(process.function for process in processes if isinstance(process, UserProcess)),
            *(test.method for test in self.tests.values() if not isinstance(test.method, str)),
        ]


def read_simulation(given: Mapping[str, Any], workdir: Path) -> Simulation:
    keys = schema.validate(given, Keys, "in its keys")
    varying = _varying(keys.process)
    for key in {TEST, LEVEL, "stat"}.intersection(varying):
        raise RerootError(f"process: the table needs the name '{key}'.", "Rename that argument.")
    points = {
        tuple(in_words(point[key]) for key in varying): point for point in _grid(keys.process)
    }
    designs = {words: _design(point, workdir, "process") for words, point in points.items()}
    tests = _tests(keys.tests, workdir, [design.process for design in designs.values()])
    grid.require_size(len(designs) * len(tests), _MOST_CELLS)
    nulls = {}
    if "adjusted_power" in keys.show:
        null = _null(keys, tests)
        nulls = {words: _design(point | null, workdir, "null") for words, point in points.items()}
    if keys.of not in QUANTITIES and any(isinstance(each.method, str) for each in tests.values()):
        raise RerootError(option("of", keys.of) + " is unknown.", suggestion(keys.of, QUANTITIES))
    if keys.of != "stat" and not {"quantile", "mean"} & {*keys.show}:
        raise RerootError(
            option("of") + " chooses the number whose quantile or mean is shown.",
            "Add one of those to " + option("show") + ", or drop it.",
        )
    return Simulation(keys, varying, designs, nulls, tests)


def in_words(given: Any) -> str:
    """Write a value as it was typed, and a list of coefficients in brackets."""
    if isinstance(given, list):
        return f"({', '.join(map(in_words, given))})" if given else "none"
    if isinstance(as_value(given), bool):
        return "yes" if as_value(given) else "no"
    return "none" if given is None else str(as_text(given)).replace(";", ",")


def defaults_of(method: str) -> dict[str, Any]:
    """Return the default options of one of reroot's tests. A user's are known only when it runs."""
    if user_code.is_reference(method):
        return {}
    parameters = inspect.signature(method_named(method)).parameters.values()
    return {each.name: each.default for each in parameters if each.kind is each.KEYWORD_ONLY}


def _varying(given: Mapping[str, Any]) -> list[str]:
    return [key for key, value in given.items() if len(listed(value)) > 1]


def _grid(given: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Return each combination of the lists' values."""
    axes = {key: listed(value) for key, value in given.items()}
    for key, values in axes.items():
        if not values or len(set(map(in_words, values))) < len(values):
            raise RerootError(
                f"the list of '{key}' is empty or has a value twice.",
                "A list is a grid. Several coefficients stand in a list within it, as in "
                "'ma: [[0.5, 0.5]]'.",
            )
    grid.require_size(math.prod(map(len, axes.values())), _MOST_CELLS)
    return grid.points(axes)


def _design(point: dict[str, Any], workdir: Path, origin: str) -> Design:
    values = as_value(point)
    if "function" not in values:
        return Design(schema.validate(values, Arima, origin), values)
    function = user_code.load(str(values["function"]), workdir)
    others = {key: value for key, value in values.items() if key != "function"}
    return Design(UserProcess(function, others), values)


def _null(keys: Keys, tests: Mapping[str, SimulatedTest]) -> dict[str, Any]:
    """Return the keys that turn a process into the null of size-adjusted power."""
    if keys.null:
        if _varying(keys.null):
            raise RerootError(option("null") + " cannot be a grid.", "Give each key one value.")
        return _grid(keys.null)[0]
    methods = (TESTS[test.method] for test in tests.values() if isinstance(test.method, str))
    nulls = {inspect.signature(method).return_annotation.null for method in methods}
    if "function" in keys.process or nulls - {Result.null}:
        raise RerootError(
            "size-adjusted power needs to know which process is the null.",
            "Give the keys that make it so, as in 'null: {root: 0}'.",
        )
    return {"root": 1}


def _tests(entries: list[Any], workdir: Path, processes: list[Process]) -> dict[str, SimulatedTest]:
    """Expand the tests, and label each by what sets it apart from the others."""
    points = []
    for entry in grid.as_tests(entries):
        if "method" not in entry:
            raise RerootError("tests: the key 'method' is missing.", "Add it to each test.")
        label = entry.pop("label", None)
        points += [(label, _varying(entry), point) for point in _grid(entry)]
    tests = {}
    for label, varying, point in points:
        if label is None:
            alike = [other for _, _, other in points if other["method"] == point["method"]]
            keys = dict.fromkeys(key for other in alike for key in other)
            varying = [key for key in keys if any(o.get(key) != point.get(key) for o in alike)]
        stated = defaults_of(str(point["method"])) | point
        words = [] if label is None else [in_words(label)]
        if label is None or "method" in varying:
            words.append(str(point["method"]).rpartition(":")[2].strip())
        shown = (key for key in varying if key != "method" and key in stated)
        words += [f"{key} = {in_words(stated[key])}" for key in shown]
        if (text := ", ".join(words)) in tests:
            raise RerootError(
                f"two of its tests are named '{text}'.", "Give one a " + option("label") + "."
            )
        tests[text] = _test(as_value(point), workdir, processes)
    return tests


def _test(options: dict[str, Any], workdir: Path, processes: list[Process]) -> SimulatedTest:
    method = str(options.pop("method"))
    if user_code.is_reference(method):
        if (tail := options.pop("tail", None)) not in (None, "lower", "upper"):
            raise RerootError(option("tail") + f" cannot be {tail!r}.", "Give lower or upper.")
        return SimulatedTest(user_code.load(method, workdir), options, tail)
    if (name := method_named(method).__name__) not in TESTS:
        raise RerootError(
            f"{name} is not a test, and has no p-value.",
            "To simulate it, call it in a function of your own that returns its numbers.",
        )
    if "seed" in options:
        raise RerootError(
            "each replication gives its bootstrap another seed, from that of the run.",
            "Drop " + option("seed") + ".",
        )
    needs_x = takes_covariates(TESTS[name]) == "always"
    if needs_x and any(isinstance(each, Arima) and each.r2 is None for each in processes):
        raise RerootError(f"{name} needs a covariate.", "Give the process an 'r2'.")
    check_call(name, options, needs_x)
    return SimulatedTest(name, options)
