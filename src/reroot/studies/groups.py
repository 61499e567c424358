"""List a study's series one by one. A file's `columns` make a group, and so does its formula."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any, NamedTuple

from reroot.data.readers import read_columns
from reroot.errors import RerootError, option, suggestion
from reroot.studies import formula
from reroot.studies.formula import Formula
from reroot.studies.names import at, ids
from reroot.studies.specification import ALL_COLUMNS, Sample, Series, Study, reading_of


class Member(NamedTuple):
    group: str
    column: str


@dataclass(frozen=True)
class Names:
    """All that a study's entries can refer to.

    `unread` holds the reason for each member of a group that cannot be built. Its tests are
    reported as not run, and those of the other members go on.
    """

    study_id: str
    workdir: Path  # in which its files are found
    samples: Mapping[str, Sample]
    series: dict[str, Series] = field(default_factory=dict)
    formulas: dict[str, Formula] = field(default_factory=dict)
    unread: dict[str, RerootError] = field(default_factory=dict)
    groups: dict[str, dict[str, str]] = field(default_factory=dict)  # the names, by column
    members: dict[str, Member] = field(default_factory=dict)

    @cached_property
    def keys(self) -> dict[str, str]:
        """Each series' part of its id."""
        return ids(self.series)

    def reach(self, name: str) -> int:
        """Return how many earlier periods each value of a series uses, through changes and lags."""
        reaches: dict[str, int] = {}
        for one in self.needed_for(name):
            own = self.formulas[one].reach(reaches.__getitem__) if one in self.formulas else 0
            reaches[one] = own + self.series[one].transform.count("diff")
        return reaches[name]

    def needed_for(self, *wanted: str) -> list[str]:
        """List the series that can be built, each after all those that its formula rests on."""
        needed: list[str] = []
        for name in (name for name in dict.fromkeys(wanted) if name not in self.unread):
            needs, waiting = {}, [name]
            while waiting:
                if (one := waiting.pop()) not in needs:
                    needs[one] = self.formulas[one].names if one in self.formulas else []
                    waiting += needs[one]
            needed += TopologicalSorter(needs).static_order()
        return needed

    def group_of(self, name: str) -> str:
        """Return the group that a series is in. Any other series stands for itself."""
        return self.members[name].group if name in self.members else name

    def members_of(self, given: Any) -> list[Any]:
        """Return the members of a group. Anything else stands for itself."""
        return list(self.groups[str(given)].values()) if str(given) in self.groups else [given]

    def series_named(self, name: str) -> str:
        """Find a series. A member of a group can always be named as `group.column`."""
        if name in self.series or name in self.unread:
            return name
        for group, columns in self.groups.items():
            if name.startswith(f"{group}.") and name[len(group) + 1 :] in columns:
                return columns[name[len(group) + 1 :]]
        known = [*self.groups, *self.series]
        raise RerootError(f"no series is named '{name}'.", suggestion(name, known))

    def partner(self, y: str, group: str) -> str:
        """Return the member of a group that has the same column name as y."""
        if y not in self.members:
            raise RerootError(
                option("paired") + f" needs a column name for {y}, which is in no group.",
                "Give a series with " + option("columns") + " as " + option("y") + ".",
            )
        self._require_overlap(self.members[y].group, group)
        column = self.members[y].column
        if column not in self.groups[group]:
            self.members[f"{group}.{column}"] = Member(group, column)
            self.unread[f"{group}.{column}"] = self._lack(group, column)
        return self.groups[group].get(column, f"{group}.{column}")

    def add_member(self, name: str, member: Member, found: Series | RerootError) -> None:
        self.groups.setdefault(member.group, {})[member.column] = name
        self.members[name] = member
        if isinstance(found, RerootError):
            self.unread[name] = found
        else:
            self.series[name] = found

    def add_formula(self, name: str, spec: Series, parsed: Formula) -> None:
        """Add a derived series or, if its formula names groups, one for each of their columns."""
        groups = [used for used in parsed.names if used in self.groups]
        single = {used: self.series_named(used) for used in parsed.names if used not in groups}
        for used in self.unread.keys() & single.values():
            raise self.unread[used]
        if not groups:
            self.series[name], self.formulas[name] = spec, parsed.renamed(single)
            return
        for group in groups[1:]:
            self._require_overlap(groups[0], group)
        for column in dict.fromkeys(column for group in groups for column in self.groups[group]):
            if (member := f"{name}.{column}") in self.series:
                raise RerootError(f"another series is named {member}.", "Rename that one.")
            operands = {group: self.groups[group].get(column, "") for group in groups}
            faults = [
                self.unread.get(operand) or self._lack(group, column)
                for group, operand in operands.items()
                if operand not in self.series
            ]
            self.add_member(member, Member(name, column), faults[0] if faults else spec)
            if not faults:
                self.formulas[member] = parsed.renamed(single | operands)

    def _require_overlap(self, first: str, second: str) -> None:
        if self.groups[first].keys().isdisjoint(self.groups[second]):
            raise RerootError(
                f"{first} and {second} have no column name in common, so they cannot be paired.",
                "Head the columns of their files alike.",
            )

    def _lack(self, group: str, column: str) -> RerootError:
        return RerootError(f"{group} has no column '{column}'.", "Head the columns alike.")


def names_of(study_id: str, study: Study, workdir: Path) -> Names:
    """Read the files' columns and parse the formulas."""
    declared = study.series
    plain = {name: s for name, s in declared.items() if not s.columns and s.formula is None}
    names = Names(study_id, workdir, study.samples, plain)
    columns = {name: _columns(name, study, workdir) for name, s in declared.items() if s.columns}
    uses = Counter([*declared, *(column for found in columns.values() for column in found)])
    for group, found in columns.items():
        for column, fault in found.items():
            name = column if uses[column] == 1 else f"{group}.{column}"
            spec = declared[group].model_copy(update={"column": column, "columns": []})
            names.add_member(name, Member(group, column), fault or spec)
    for name, parsed in _formulas_in_order(declared, names.members).items():
        with at(f"series.{name}.formula"):
            names.add_formula(name, declared[name], parsed)
    return names


def _columns(group: str, study: Study, workdir: Path) -> dict[str, RerootError | None]:
    """Return a group's columns, each with the reason why it cannot be read, if there is one."""
    if (spec := study.series[group]).columns != [ALL_COLUMNS]:
        return dict.fromkeys(spec.columns)
    with at(f"series.{group}"):
        path = workdir / Path(str(spec.file)).expanduser()
        found = read_columns(path, reading_of(spec, study.samples))
    return {name: one if isinstance(one, RerootError) else None for name, one in found.items()}


def _formulas_in_order(
    declared: Mapping[str, Series], columns: Collection[str]
) -> dict[str, Formula]:
    """Parse the formulas, and put each after those that it uses."""
    formulas = {}
    for name, spec in declared.items():
        if spec.formula is not None:
            with at(f"series.{name}.formula"):
                formulas[name] = formula.parse(spec.formula)

    def sources(used: str) -> list[str]:
        """A name such as growth.USA may be a member of the group that a formula makes."""
        prefixes = [used[:end] for end, letter in enumerate(used) if letter == "."]
        is_known = used in declared or used in columns
        return [one for one in ([used] if is_known else prefixes) if one in formulas]

    needs = {name: [s for used in f.names for s in sources(used)] for name, f in formulas.items()}
    try:
        return {name: formulas[name] for name in TopologicalSorter(needs).static_order()}
    except CycleError as error:
        raise RerootError(
            f"series: the formulas form a cycle: {' needs '.join(reversed(error.args[1]))}.",
            "Build one of them from other series.",
        ) from None
