"""Turn a study into a chapter, which the workflow runs, scores and reports as it does a paper."""

from functools import partial

from reroot.exhibits.account import Account, Passage, passages
from reroot.exhibits.chapters import Chapter, Exhibits, Panels, Simulations
from reroot.exhibits.claims import Computed
from reroot.exhibits.printed import Printed
from reroot.studies import exhibits, panels
from reroot.studies.layout import lay_out
from reroot.studies.loading import StudyFile
from reroot.studies.names import slug
from reroot.studies.outcomes import attempt
from reroot.studies.simulations import tables
from reroot.studies.simulations.experiments import experiments


def chapter(file: StudyFile) -> Chapter:
    return Chapter(
        id=file.id,
        name=file.path.stem,
        title=file.study.title or file.path.stem,
        citation=file.study.citation,
        statements={file.series_id(name): (name, spec) for name, spec in file.study.series.items()},
        panels={
            name: partial(panels.build, file, request)
            for entry in file.entries
            for run in entry.runs
            for name, request in panels.requests(file, run).items()
        },
        empirical=partial(_exhibits, file) if file.entries else None,
        experiments=tuple(one for each in file.simulations for one in experiments(each)),
        simulated=partial(_simulated, file) if file.simulations else None,
        printed=_printed(file),
        account=partial(_account, file),
    )


def _exhibits(file: StudyFile, built: Panels) -> Exhibits:
    made: Exhibits = []
    for number, entry in enumerate(file.entries, 1):
        outcomes = [attempt(file, run, built) for run in entry.runs]
        made.append(exhibits.table(file, number, entry, outcomes))
        made += exhibits.figures(file, number, entry, outcomes)
    return made


def _simulated(file: StudyFile, runs: Simulations) -> Exhibits:
    return [tables.table(each, slug(each.keys.name), {}, runs) for each in file.simulations]


def _printed(file: StudyFile) -> tuple[Printed, ...]:
    return tuple(
        Printed(f"table{number}", *layout.keys(one.run, one.quantity), one.value, one.stars)
        for number, entry in enumerate(file.entries, 1)
        for layout in [lay_out(entry)]
        for one in entry.printed
    )


def _account(file: StudyFile, computed: Computed) -> Account:
    """An entry's text goes before its exhibits, so all of those are then placed in order."""
    parts = file.study.text.model_dump()
    if any(entry.text for entry in file.entries):
        texts = {f"table{number}": entry.text for number, entry in enumerate(file.entries, 1)}
        written = list(passages("\n\n".join([*parts.values(), *texts.values()])))
        for name in computed.exhibits:
            is_placed = Passage("exhibit", name) in written
            parts["findings"] += f"\n\n{texts.get(name, '')}\n\n" + f"[[{name}]]" * (not is_placed)
    return Account(author=file.study.author, **parts)
