"""Load a study file, and check all of it before any work starts."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from reroot import files, schema
from reroot.data.readers import read_columns
from reroot.errors import RerootError, as_key, suggestion
from reroot.exhibits.account import LINK, Account
from reroot.studies import formula
from reroot.studies.entries import Entry, Names, read_entry
from reroot.studies.formula import Formula
from reroot.studies.names import ids, slug
from reroot.studies.simulations.specification import Simulation, read_simulation
from reroot.studies.specification import ALL_COLUMNS, Series, Study, reading_of


@dataclass(frozen=True)
class StudyFile:
    """In `study.series`, each series with `columns` has given way to those columns."""

    path: Path
    study: Study
    keys: dict[str, str]  # each series' part of its id
    formulas: dict[str, Formula]
    unread: dict[str, RerootError]  # the columns of `columns: all` that were refused
    entries: list[Entry]
    simulations: list[Simulation]

    @property
    def attachments(self) -> dict[str, bytes]:
        """Return the other files that state the study, as they were loaded, by relative path."""
        functions = (function for each in self.simulations for function in each.functions)
        return {function.path: function.source for function in functions}

    @property
    def id(self) -> str:
        return slug(self.path.stem)

    def series_id(self, name: str) -> str:
        """Return the id under which a vintage holds one of the study's series."""
        return self.study.series[name].id or f"{self.id}.{self.keys[name]}"

    def needed_for(self, name: str) -> list[str]:
        """List a series after all those that its formula rests on."""
        needs, waiting = {}, [name]
        while waiting:
            if (one := waiting.pop()) not in needs:
                needs[one] = self.formulas[one].names if one in self.formulas else []
                waiting += needs[one]
        return list(TopologicalSorter(needs).static_order())


def load_studies(workdir: Path) -> list[StudyFile]:
    return [load_study(path, workdir) for path in files.studies(workdir)]


def former_ids(studies: Iterable[StudyFile]) -> dict[str, str]:
    """Map the ids under which the first release stored some series to their present ids.

    That release let YAML read a name, so it stored `1.10` as 1.1 and `NO` as False.
    """
    renamed = {}
    for file in studies:
        taken = set(file.keys.values())
        for name, value in schema.keys_as_values(file.path, "series").items():
            former, spec = slug(str(value)), file.study.series.get(name)
            if spec and not spec.id and former not in taken:
                renamed[f"{file.id}.{former}"] = file.series_id(name)
    return renamed


def load_study(path: Path, workdir: Path) -> StudyFile:
    study = schema.load(path, Study)
    with _at(path):
        series, groups, unread = _with_columns(study, workdir)
        formulas = _formulas(series, unread)
        names = Names([*series, *unread], groups, list(study.samples))
        entries = []
        for number, given in enumerate(study.tests, 1):
            with _at(f"tests, entry {number}"):
                entries.append(read_entry(given, names))
        simulations = []
        for number, given in enumerate(study.simulations, 1):
            with _at(f"simulations, entry {number}"):
                simulations.append(read_simulation(given, workdir))
        with _at("text"):
            _check_text(study, entries)
    study = study.model_copy(update={"series": series})
    return StudyFile(path, study, ids(series), formulas, unread, entries, simulations)


@contextmanager
def _at(place: object) -> Iterator[None]:
    try:
        yield
    except RerootError as error:
        raise error.in_terms_of(as_key).at(place) from None


def _with_columns(
    study: Study, workdir: Path
) -> tuple[dict[str, Series], dict[str, list[str]], dict[str, RerootError]]:
    """Return the series one by one, the members of each group, and those that are unreadable."""
    declared = study.series
    columns: dict[str, dict[str, object]] = {}
    for group, spec in declared.items():
        if spec.columns == [ALL_COLUMNS]:
            with _at(f"series.{group}"):
                path = workdir / Path(str(spec.file)).expanduser()
                columns[group] = dict(read_columns(path, reading_of(spec, study.samples)))
        elif spec.columns:
            columns[group] = dict.fromkeys(spec.columns)
    uses = Counter([*declared, *(column for found in columns.values() for column in found)])
    series = {name: spec for name, spec in declared.items() if not spec.columns}
    groups: dict[str, list[str]] = {group: [] for group in columns}
    unread = {}
    for group, found in columns.items():
        for column, outcome in found.items():
            name = column if uses[column] == 1 else f"{group}.{column}"
            groups[group].append(name)
            if isinstance(outcome, RerootError):
                unread[name] = outcome
            else:
                series[name] = declared[group].model_copy(update={"column": column, "columns": []})
    return series, groups, unread


def _formulas(series: dict[str, Series], unread: dict[str, RerootError]) -> dict[str, Formula]:
    formulas = {}
    for name, spec in series.items():
        if spec.formula is None:
            continue
        with _at(f"series.{name}.formula"):
            formulas[name] = formula.parse(spec.formula)
            for used in formulas[name].names:
                if used not in series:
                    raise unread.get(used) or RerootError(
                        f"no series is named '{used}'.", suggestion(used, series)
                    )
    try:
        TopologicalSorter({name: one.names for name, one in formulas.items()}).prepare()
    except CycleError as error:
        raise RerootError(
            f"series: the formulas form a cycle: {' needs '.join(reversed(error.args[1]))}.",
            "Build one of them from other series.",
        ) from None
    return formulas


def _check_text(study: Study, entries: list[Entry]) -> None:
    known = [f"table{number}" for number in range(1, len(entries) + 1)]
    known += [f"figure{number}" for number, entry in enumerate(entries, 1) if entry.has_figure]
    for text in (*study.text.model_dump().values(), *(entry.text for entry in entries)):
        Account(findings=text)  # refuses an equation that cannot be set
        for link in LINK.findall(text):
            if link not in known:
                raise RerootError(f"[[{link}]] is not in the study.", suggestion(link, known))
