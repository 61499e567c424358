"""Turn a study into a chapter, which the workflow runs, scores and reports as it does a paper."""

from functools import partial

from reroot.exhibits.account import Account, Passage, passages
from reroot.exhibits.chapters import Chapter, Exhibits, Panels, Simulations
from reroot.exhibits.claims import Computed
from reroot.exhibits.tables import cited
from reroot.studies import citing, exhibits, panels, windows
from reroot.studies.loading import StudyFile
from reroot.studies.outcomes import attempt
from reroot.studies.simulations import tables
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
        printed=tuple(one for entry in file.tables for one in entry.to_score()),
        explanations=tuple(one for entry in file.tables for one in entry.explanations),
        inferences=tuple(one for entry in file.tables for one in entry.inferences),
        account=partial(_account, file),
    )


def _exhibits(file: StudyFile, built: Panels) -> Exhibits:
    made: Exhibits = []
    for entry in file.entries:
        outcomes = [attempt(entry, run, built) for run in entry.runs]
        table = exhibits.table(entry, outcomes)
        if entry.over_windows:
            made += windows.table_and_figure(entry, outcomes, table)
        else:
            made += [table, *exhibits.figures(entry, outcomes, table)]
    return made


def _simulated(file: StudyFile, runs: Simulations) -> Exhibits:
    return [tables.table(each, runs) for each in file.simulations]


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
