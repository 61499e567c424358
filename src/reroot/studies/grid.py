"""Expand the lists of an entry into its runs, one for each combination of their values."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from reroot.errors import RerootError, option, suggestion
from reroot.methods.registry import check_call, method_named, method_options
from reroot.schema import as_text, as_value, listed
from reroot.studies.groups import Names
from reroot.studies.user_code import is_reference

MAX_GRID = 50_000
TEST = "test"  # the key that varies over an entry's own `tests`
OF_THE_GRID = ("tests", "paired")
OF_A_RUN = ("method", "y", "x", "sample", "differences")
_IN_NOTES = ("trend", "lags", "max_lags", "bootstrap", "seed")  # so a test's label can omit them


@dataclass(frozen=True)
class Run:
    """One test of a grid. `varying` holds, as typed, the settings that its grid has lists of."""

    method: str
    y: str
    x: tuple[str, ...]
    sample: str
    differences: int
    options: dict[str, Any]
    varying: dict[str, str]

    @property
    def series(self) -> tuple[str, ...]:
        return self.y, *self.x

    @property
    def settings(self) -> dict[str, str]:
        """All its settings, in words."""
        own = {key: getattr(self, key) for key in OF_A_RUN} | {"x": list(self.x) or None}
        return {key: in_words(key, value) for key, value in (own | self.options).items()}


def check_keys(given: Mapping[str, Any], others: tuple[str, ...]) -> None:
    """Refuse an unknown key, unless it may be an option of a user's function."""
    tests = [given, *as_tests(given.get("tests", []))]
    if any(is_reference(test.get("method")) for test in tests):
        return
    valid = [*OF_A_RUN, *method_options(), *others]
    for key in given:
        if key not in valid:
            raise RerootError(f"unknown key '{key}'.", suggestion(key, valid))


def expand(given: Mapping[str, Any], names: Names) -> list[Run]:
    """Return the runs. The last list varies fastest, and then the entry's own `tests`.

    Without `sample`, a test runs on every sample.
    """
    settings = {key: value for key, value in given.items() if key not in OF_THE_GRID}
    settings.setdefault("sample", list(names.samples))
    if not isinstance(paired := as_value(given.get("paired", False)), bool):
        raise RerootError(option("paired") + f" cannot be {paired!r}.", "Give true or false.")
    axes = _axes(settings, names, paired)
    varying = [key for key, values in axes.items() if len(values) > 1]
    own = _own_tests(given["tests"], varying, names, paired) if "tests" in given else [("", {})]
    require_size(math.prod(map(len, axes.values())) * len(own))
    runs = []
    for point, (label, test) in product(points(axes), own):
        words = {key: in_words(key, point[key]) for key in varying}
        if "y" in words and str(settings["y"]) in names.groups:
            words["y"] = names.members[words["y"]].column
        runs.append(_run(point | test, words | ({TEST: label} if label else {}), names, paired))
    for run in {(run.method, repr(run.options), bool(run.x)): run for run in runs}.values():
        if not is_reference(run.method):
            check_call(run.method, run.options, bool(run.x))
        elif "exclude" in run.options or names.samples[run.sample].windows:
            raise RerootError(
                f"{run.method} cannot have windows, or the key 'exclude'.",
                "Give it a plain sample.",
            )
    return runs


def require_size(size: int, most: int = MAX_GRID) -> None:
    if not 0 < size <= most:
        raise RerootError(
            f"its lists make {size:,} cases.", f"An entry may have from 1 to {most:,}."
        )


def points(axes: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    """Return each combination of the keys' values. The last key varies fastest."""
    return [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]


def as_tests(given: Any) -> list[dict[str, Any]]:
    """Return the keys of each test in a list, where a plain name stands for a `method`."""
    return [dict(test) if isinstance(test, dict) else {"method": test} for test in listed(given)]


def in_words(key: str, given: Any) -> str:
    """Write the value of a setting."""
    if isinstance(given, list):
        return " + ".join(in_words(key, item) for item in given)
    if given is None:
        return "none"
    if key in ("y", "x", "sample"):
        return str(as_text(given))
    value = _value(key, given)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)


def _own_tests(
    given: Any, varying: list[str], names: Names, paired: bool
) -> list[tuple[str, dict]]:
    """Expand the tests within an entry, each with options of its own, and label them."""
    labelled: list[tuple[str, dict]] = []
    tests = as_tests(given)
    uses = Counter(
        str(one) for test in tests for one in listed(test.get("label", test.get("method")))
    )
    for test in tests:
        check_keys(test, ("label",))
        label, axes = test.pop("label", None), _axes(test, names, paired)
        for key in set(axes).intersection(varying):
            raise RerootError(
                option(key) + " has a list in the entry, and is set again in one of its tests.",
                "Give it in one place.",
            )
        require_size(math.prod(map(len, axes.values())))
        for point in points(axes):
            words = [] if label is None else [str(as_text(label))]
            is_alone = "method" in point and uses[str(point["method"])] == 1
            words += [
                in_words(key, value) if key == "method" else f"{key} = {in_words(key, value)}"
                for key, value in point.items()
                if len(axes[key]) > 1 or (label is None and not (is_alone and key in _IN_NOTES))
            ]
            labelled.append((", ".join(words) or "default", point))
    if len({label for label, _ in labelled}) < len(labelled):
        raise RerootError(
            "two of its tests are named alike.", "Give one a " + option("label") + "."
        )
    return labelled


def _axes(settings: Mapping[str, Any], names: Names, paired: bool) -> dict[str, list[Any]]:
    """Return each key's list of values. A group of series gives way to its members."""
    axes = {key: listed(value) for key, value in settings.items()}
    for key in axes.keys() & ({"y"} if paired else {"y", "x"}):
        axes[key] = [one for given in axes[key] for one in names.members_of(given)]
    return axes


def _run(point: dict[str, Any], words: dict[str, str], names: Names, paired: bool) -> Run:
    for key in ("method", "y"):
        if key not in point:
            raise RerootError(f"the key '{key}' is missing.", "Add it.")
    method, y, sample = (str(as_text(point[key])) for key in ("method", "y", "sample"))
    y = names.series_named(y)
    x = []
    for name in (str(as_text(name)) for name in listed(point.get("x")) if name is not None):
        if paired and name in names.groups:
            x.append(names.partner(y, name))
        else:
            x += map(names.series_named, names.members_of(name))
    if sample not in names.samples:
        raise RerootError(f"no sample is named '{sample}'.", suggestion(sample, names.samples))
    differences = as_value(point.get("differences", 0))
    if type(differences) is not int or not 0 <= differences <= 3:
        raise RerootError(option("differences") + f" cannot be {differences!r}.", "Give 0 to 3.")
    options = {key: _value(key, value) for key, value in point.items() if key not in OF_A_RUN}
    method = method if is_reference(method) else method_named(method).__name__
    return Run(method, y, tuple(x), sample, differences, options, words)


def _value(key: str, given: Any) -> Any:
    """Return an option's value. A date stays as typed, since YAML takes 1980.10 for 1980.1."""
    if key not in ("break_date", "exclude") or type(given) is int:
        return as_value(given)
    return [_value(key, item) for item in given] if isinstance(given, list) else as_text(given)
