"""Turn a study into a chapter, which the workflow runs, scores and reports as it does a paper."""

from functools import partial

from reroot.exhibits.account import Account, Passage, passages
from reroot.exhibits.chapters import Chapter, Exhibits, Panels, Simulations
from reroot.exhibits.claims import Computed
from reroot.exhibits.printed import Printed
from reroot.exhibits.tables import cited
from reroot.studies import citing, exhibits, panels, windows
from reroot.studies.entries import Entry
from reroot.studies.loading import StudyFile
from reroot.studies.outcomes import attempt
from reroot.studies.quantities import DECISIONS
from reroot.studies.simulations import tables
from reroot.studies.simulations.entries import SimulationEntry
from reroot.studies.simulations.experiments import experiments


def chapter(file: StudyFile) -> Chapter:
    """Describe all that the workflow has to compute for a study."""
    needed = panels.needed_by((run for entry in file.entries for run in entry.runs), file.names)
    return Chapter(
        id=file.id,
        name=file.path.stem,
        title=file.study.title or file.path.stem,
        citation=file.study.citation,
        statements={file.series_id(name): (name, spec) for name, spec in file.study.series.items()},
        panels={name: partial(panels.build, file, *use) for name, use in needed.items()},
        empirical=partial(_exhibits, file) if file.entries else None,
        experiments=tuple(one for each in file.simulations for one in experiments(each.simulation)),
        simulated=partial(_simulated, file) if file.simulations else None,
        printed=(
            *(one for entry in file.entries for one in _printed(entry)),
            *(one for entry in file.simulations for one in _printed_of_simulation(entry)),
        ),
        explanations=tuple(one for entry in file.tables for one in entry.explanations),
        inferences=tuple(one for entry in file.tables for one in entry.inferences),
        account=partial(_account, file),
    )


def _exhibits(file: StudyFile, built: Panels) -> Exhibits:
    made: Exhibits = []
    for entry in file.entries:
        outcomes = [attempt(entry, run, built) for run in entry.runs]
        draw_up = windows.table_and_figure if entry.over_windows else exhibits.table_and_figures
        made += draw_up(entry, outcomes)
    return made


def _simulated(file: StudyFile, runs: Simulations) -> Exhibits:
    return [tables.table(file.id, each, runs) for each in file.simulations]


def _printed(entry: Entry) -> list[Printed]:
    """Return an entry's printed numbers. Where some have stars, their absence is a claim too."""
    starred = {DECISIONS.get(one.quantity) for one in entry.printed if one.stars} - {None}
    return [
        Printed(
            entry.table,
            *entry.layout.keys(one.run, one.quantity),
            one.value,
            one.stars,
            entry.printed_replications,
            levels=entry.stars if DECISIONS.get(one.quantity) in starred else (),
        )
        for one in entry.printed
    ]


def _printed_of_simulation(entry: SimulationEntry) -> list[Printed]:
    keys = entry.simulation.keys
    count = keys.printed_replications or keys.replications
    return [
        Printed(entry.table, *entry.layout.keys(one.run, one.quantity), one.value, "", count)
        for one in entry.printed
    ]


def _account(file: StudyFile, computed: Computed) -> Account:
    """Return the study's text with its citations filled in. An entry's goes before its table."""
    parts = file.study.text.model_dump()
    if any(entry.text for entry in file.tables):
        texts = {entry.table: entry.text for entry in file.tables}
        written = list(passages("\n\n".join([*parts.values(), *texts.values()])))
        for name in computed.exhibits:
            parts["findings"] += f"\n\n{texts.get(name, '')}\n\n"
            if Passage("exhibit", name) not in written:
                parts["findings"] += f"[[{name}]]"
    numbers = cited(computed.exhibits.values())
    filled = {
        part: citing.filled(text, lambda key: numbers.get(key, "[not run]"))
        for part, text in parts.items()
    }
    return Account(author=file.study.author, **filled)
