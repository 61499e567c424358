"""An entry of `tests`: its runs, how its table shows them, and what a paper printed for them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from reroot.distributions.law import LEVELS
from reroot.errors import RerootError, option, suggestion
from reroot.methods.registry import TESTS
from reroot.schema import as_text, as_value, listed
from reroot.studies import citing, grid, user_code
from reroot.studies.grid import TEST, Run
from reroot.studies.groups import Names
from reroot.studies.layout import lay_out, read_across
from reroot.studies.names import checked_name
from reroot.studies.printed import Claimed, files_of, read_printed
from reroot.studies.quantities import OF_A_WINDOW, QUANTITIES, described, given_by
from reroot.studies.reasons import read_reasons
from reroot.studies.tables import StudyTable
from reroot.studies.user_code import UserFunction, is_reference

_OF_THE_TABLE = ("name", "title", "text", "across", "show", "stars")
_OF_THE_SCORE = ("printed", "printed_replications", "explanations", "inferences")
_NOT_FOR_WINDOWS = ("across", "show", *_OF_THE_SCORE)
_MOST_PLOTTED = 500
# What a table shows when none of its runs has a result, and what one with `across` always does.
_BRIEF = {"half_life": ["estimate", "lower", "upper"], "integration_order": ["order"]}


@dataclass(frozen=True, kw_only=True)
class Entry(StudyTable):
    """A table of a study, with the tests that fill it. Its `name` is the author's, or empty."""

    name: str
    description: str  # the keys that say what is computed, as typed
    runs: list[Run]
    across: list[str]
    show: list[str]
    functions: dict[str, UserFunction]  # the user's own tests, by their `method`
    over_windows: bool

    def key_of(self, run: Run, quantity: str, window: str = "") -> str:
        """Return the key by which a text cites a cell. A `window` goes by its last date.

        The key has the table's name and what varies there, or else all the run's settings.
        """
        within = {"sample": run.sample, "window": window} if window else {}
        if self.name:
            return citing.key(self.names.study_id, [self.name], run.varying | within, quantity)
        one_sample = len(self.names.samples) == 1
        unsaid = {"x": not run.x, "differences": not run.differences, "sample": one_sample}
        said = {key: words for key, words in (run.settings | within).items() if not unsaid.get(key)}
        return citing.key(self.names.study_id, [said.pop("method"), said.pop("y")], said, quantity)

    def cited_keys(self) -> list[str]:
        """List the keys of the cells that its table will show."""
        if self.over_windows:
            return [
                self.key_of(run, key, citing.ANY_DATE) for run in self.runs for key in self.show
            ]
        given = [(run, key) for run in self.runs for key in given_by(run.method, bool(run.x))]
        shown = self.columns(key for _, key in given)
        given += [(run, key) for run in self.runs if run.method in self.functions for key in shown]
        return [self.key_of(run, key) for run, key in given if key in shown]

    def columns(self, found: Iterable[str]) -> list[str]:
        """Return the quantities that its table shows, if its tests give those of `found`."""
        printed = {claimed.quantity for claimed in self.printed}
        found = list(found)
        ordered = dict.fromkeys([*QUANTITIES, *found, *sorted(printed)])
        if self.show:
            return list(dict.fromkeys([*self.show, *filter(printed.__contains__, ordered)]))
        methods = {run.method for run in self.runs} - self.functions.keys()
        wanted = printed.union(*(_BRIEF.get(method, ["stat", "lags"]) for method in methods))
        if not (self.across and methods):
            wanted.update(key for key in found if described(key).usual or self.functions)
        return [key for key in ordered if key in wanted] or ["stat"]


def read_entry(given: Mapping[str, Any], number: int, names: Names) -> list[Entry]:
    """Read one entry of `tests`. Its samples with windows get a table of their own."""
    samples = [str(as_text(name)) for name in listed(given.get("sample", list(names.samples)))]
    with_windows = {name for name, sample in names.samples.items() if sample.windows}
    plain, cut = ([s for s in samples if (s in with_windows) == wanted] for wanted in (False, True))
    entries = []
    if plain or not cut:
        entries.append(_entry({**given, "sample": plain} if cut else given, number, names))
    if cut:
        entries += _over_windows({**given, "sample": cut}, number, names, alone=not plain)
    for entry in entries:
        if any(entry.over_windows != (run.sample in with_windows) for run in entry.runs):
            raise RerootError(
                "one of its own tests names a sample of another kind than the entry's.",
                "Name a sample with windows in the entry, and not in its " + option("tests") + ".",
            )
    return entries


def _over_windows(
    given: Mapping[str, Any], number: int, names: Names, *, alone: bool
) -> list[Entry]:
    """Return the table of an entry's windows. It is `alone` if the entry has no other samples."""
    if unusable := [key for key in _NOT_FOR_WINDOWS if alone and key in given]:
        raise RerootError(option(unusable[0]) + " does not apply to windows.", "Remove it.")
    keys = {key: value for key, value in given.items() if key not in _NOT_FOR_WINDOWS}
    entry = _entry(keys | {"show": OF_A_WINDOW}, number, names, over_windows=True)
    if alone:
        return [entry]
    # What is not a test, such as a half-life, runs on the other samples only.
    if not (runs := [run for run in entry.runs if run.method in TESTS]):
        return []
    return [replace(entry, label=f"{number}w", text="", runs=runs, layout=lay_out(runs, []))]


def _entry(
    given: Mapping[str, Any], number: int, names: Names, *, over_windows: bool = False
) -> Entry:
    grid.check_keys(given, (*grid.OF_THE_GRID, *_OF_THE_TABLE, *_OF_THE_SCORE))
    computed = {k: v for k, v in given.items() if k not in (*_OF_THE_TABLE, *_OF_THE_SCORE)}
    runs, name = grid.expand(computed, names), checked_name(given.get("name"))
    across = _across(given, runs)
    layout = lay_out(runs, across)
    methods = dict.fromkeys(run.method for run in runs)
    functions = {one: user_code.load(one, names.workdir) for one in methods if is_reference(one)}
    known = list(QUANTITIES | dict.fromkeys(_named_quantities(given) if functions else ()))
    show = [_quantity(key, known) for key in listed(given.get("show", []))]
    stars = _stars(given.get("stars", LEVELS))
    attached = files_of(given.get("printed"), names.workdir)
    printed = read_printed(given.get("printed", {}), layout, show, known, attached)
    _check_printed(printed, runs, stars)
    suffix = "_windows" if over_windows else ""
    table = (name or f"table{number}") + suffix
    figure = f"{table}_figure" if name else f"figure{number}{suffix}"
    is_plotted = not across and 1 < sum(run.method in TESTS for run in runs) <= _MOST_PLOTTED
    explanations, inferences = read_reasons(
        given, table, layout, list(map(_spellings, runs)), known
    )
    return Entry(
        names=names,
        table=table,
        figure=figure if is_plotted or over_windows else "",
        label=str(number),
        name=name,
        description=_described(computed),
        runs=runs,
        title=str(as_text(given.get("title") or "")),
        text=str(as_text(given.get("text") or "")),
        across=across,
        layout=layout,
        show=show,
        stars=stars,
        printed=printed,
        printed_replications=_count(given.get("printed_replications")),
        explanations=explanations,
        inferences=inferences,
        functions=functions,
        over_windows=over_windows,
        attachments=attached | {one.path: one.source for one in functions.values()},
    )


def _across(given: Mapping[str, Any], runs: list[Run]) -> list[str]:
    """Read the keys whose values head the columns."""
    across = read_across(
        listed(given.get("across", [])), runs[0].varying, has_tests="tests" in given
    )
    if across and len({tuple(run.varying.values()) for run in runs}) < len(runs):
        raise RerootError("one of its lists has a value twice.", "Remove one.")
    return across


def _named_quantities(given: Mapping[str, Any]) -> list[str]:
    """List what `show` and `printed` name. What a user's function gives is not known beforehand."""
    printed = given["printed"] if isinstance(given.get("printed"), dict) else ()
    return [str(name) for name in (*listed(given.get("show", [])), *printed)]


def _quantity(name: Any, known: list[str]) -> str:
    if str(name) not in known:
        raise RerootError(option("show") + f" has no '{name}'.", suggestion(name, known))
    return str(name)


def _stars(given: Any) -> tuple[float, ...]:
    levels = listed(as_value(given))
    if not all(isinstance(level, float) and 0 < level < 1 for level in levels):
        raise RerootError(
            option("stars") + " needs the levels of the tests, between 0 and 1.",
            "Write it as [0.05, 0.01], or as [] for no stars.",
        )
    return tuple(sorted(set(levels), reverse=True))


def _count(given: Any) -> int | None:
    if (count := as_value(given)) is not None and (type(count) is not int or count < 1):
        raise RerootError(
            option("printed_replications") + f" cannot be {count!r}.",
            "Give the count of the paper's draws, such as 999.",
        )
    return count


def _check_printed(printed: list[Claimed], runs: list[Run], stars: tuple[float, ...]) -> None:
    """Refuse a printed value that no result could be compared with."""
    for claimed in printed:
        run = runs[claimed.run]
        offered = given_by(run.method, bool(run.x))
        if claimed.quantity not in offered and not is_reference(run.method):
            raise RerootError(
                f"printed.{claimed.quantity}: this {run.method} gives no such quantity.",
                "Leave that value blank. " + suggestion(claimed.quantity, offered),
            )
        if len(claimed.stars) > len(stars) > 0:
            raise RerootError(
                f"printed.{claimed.quantity}: {claimed.value}{claimed.stars} has more stars than "
                + option("stars")
                + " has levels.",
                "List all the paper's levels there.",
            )


def _spellings(run: Run) -> dict[str, set[str]]:
    """Return a run's settings. A member of a group goes by its column's name too."""
    settings = run.settings | {TEST: run.varying.get(TEST, run.method)}
    return {key: {words, run.varying.get(key, words)} for key, words in settings.items()}


def _described(given: Any) -> str:
    """Write an entry's keys on one line, as YAML."""
    if isinstance(given, dict):
        return "{" + ", ".join(f"{key}: {_described(value)}" for key, value in given.items()) + "}"
    if isinstance(given, list):
        return f"[{', '.join(map(_described, given))}]"
    return "null" if given is None else str(as_text(given))
