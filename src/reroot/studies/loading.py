"""Load a study file, and check all of it before any work starts."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from reroot import files, schema
from reroot.errors import RerootError, option
from reroot.studies import text
from reroot.studies.entries import Entry, read_entry
from reroot.studies.groups import Names, names_of
from reroot.studies.names import at, slug
from reroot.studies.simulations.entries import SimulationEntry, read_simulation_entry
from reroot.studies.specification import Study


@dataclass(frozen=True)
class StudyFile:
    """A study that has been checked. In `study.series`, each group has given way to its members."""

    path: Path
    study: Study
    names: Names
    entries: list[Entry]
    simulations: list[SimulationEntry]

    @property
    def attachments(self) -> dict[str, bytes]:
        """Return the other files that state the study, as they were loaded, by relative path."""
        return {path: data for one in self.tables for path, data in one.attachments.items()}

    @property
    def tables(self) -> list[Entry | SimulationEntry]:
        return [*self.entries, *self.simulations]

    @property
    def id(self) -> str:
        return self.names.study_id

    @property
    def positions(self) -> dict[str, str]:
        """Describe each table that is named by its position."""
        return {entry.table: entry.description for entry in self.entries if not entry.name}

    def series_id(self, name: str) -> str:
        """Return the id under which a vintage holds one of the study's series."""
        return self.study.series[name].id or f"{self.id}.{self.names.keys[name]}"


def load_studies(workdir: Path) -> list[StudyFile]:
    """Load all the studies of a working folder."""
    studies = [load_study(path, workdir) for path in files.studies(workdir)]
    owners: dict[str, StudyFile] = {}
    for file in studies:
        for stem in (f"{file.id}_{name}".lower() for name in _exhibits(file)):
            if (first := owners.setdefault(stem, file)).id != file.id:
                raise RerootError(
                    f"{first.path} and {file.path.name} would both write the files {stem}.",
                    "Give one of those entries another name.",
                )
    return studies


def former_ids(studies: Iterable[StudyFile]) -> dict[str, str]:
    """Map the ids under which the first release stored some series to their present ids.

    That release let YAML read a name, so it stored `1.10` as 1.1 and `NO` as False.
    """
    renamed = {}
    for file in studies:
        taken = set(file.names.keys.values())
        for name, value in schema.keys_as_values(file.path, "series").items():
            former, spec = slug(str(value)), file.study.series.get(name)
            if spec and not spec.id and former not in taken:
                renamed[f"{file.id}.{former}"] = file.series_id(name)
    return renamed


def load_study(path: Path, workdir: Path) -> StudyFile:
    """Load one study, and refuse any mistake that can be found without running it."""
    study = schema.load(path, Study)
    with at(path):
        names = names_of(slug(path.stem), study, workdir)
        entries, simulations = [], []
        for number, given in enumerate(study.tests, 1):
            with at(f"tests, entry {number}"):
                entries += read_entry(given, number, names)
        for number, given in enumerate(study.simulations, 1):
            with at(f"simulations, entry {number}"):
                simulations.append(read_simulation_entry(given, len(study.tests) + number, names))
        study = study.model_copy(update={"series": names.series})
        file = StudyFile(path, study, names, entries, simulations)
        _check_names(file)
        with at("text"):
            _check_text(file)
    return file


def _exhibits(file: StudyFile) -> list[str]:
    """List the names of a study's tables and figures."""
    return [name for entry in file.tables for name in (entry.table, entry.figure) if name]


def _check_names(file: StudyFile) -> None:
    """Compare names without their case, as the file systems of Macs and Windows do."""
    for name, count in Counter(map(str.lower, _exhibits(file))).items():
        if count > 1:
            raise RerootError(
                f"two of its tables or figures are named '{name}'.",
                "Give each entry a " + option("name") + " of its own.",
            )


def _check_text(file: StudyFile) -> None:
    @cache
    def keys() -> set[str]:
        return {key for entry in file.tables for key in entry.cited_keys()}

    for passage in (*file.study.text.model_dump().values(), *(one.text for one in file.tables)):
        text.check(passage, _exhibits(file), keys)
