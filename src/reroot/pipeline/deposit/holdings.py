"""Decide which of a run's data go into a package: whole files, extracts of them, or nothing."""

import warnings
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from reroot import files
from reroot.data.readers import Reading, file_content
from reroot.data.readers.stand_ins import Answer
from reroot.data.store.records import Record, StoredFile
from reroot.data.store.vintages import BUNDLED, Vintage
from reroot.errors import RerootError, RerootWarning
from reroot.pipeline.deposit import archive, extracting
from reroot.pipeline.deposit.withholding import Holding, withhold
from reroot.pipeline.plan import Plan
from reroot.pipeline.provenance.contents import Extracted, Members, Withheld
from reroot.report.facts import RunFacts


@dataclass
class Data:
    """The data files that go into a package, and what `Contents` says of the others."""

    members: Members
    withheld: dict[str, Withheld]
    left_out: dict[str, str]
    extracts: dict[str, Extracted] = field(default_factory=dict)
    all_columns: dict[str, list[Answer]] = field(default_factory=dict)


def select(
    plan: Plan, facts: RunFacts, read: Iterable[str], *, include_restricted: bool, whole_files: bool
) -> Data:
    """Choose among the vintage's files, the studies' files, and others that the run `read`."""
    vintage = plan.store.open(facts.vintage)
    holdings = _holdings(plan, vintage, facts)
    withheld = {} if include_restricted else withhold(holdings, plan.catalog, facts)
    contents = {name: Path(name).read_bytes() for name in read if not files.is_packaged(name)}
    contents |= {name: content for h in holdings.values() for name, content in h.members.items()}
    banned = {name for series in withheld.values() for name in series.files}
    wider = set() if whole_files else _holding_more(plan, vintage, holdings)
    left_out = (wider - plan.config_hashes.keys()) - banned
    data = Data(
        members={name: contents[name] for name in contents.keys() - banned - left_out},
        withheld=withheld,
        left_out={name: files.sha256(contents[name]) for name in sorted(left_out)},
    )
    if vintage.name != BUNDLED:
        for path in (vintage.manifest_path, *vintage.folder.glob(".gitattributes")):
            data.members[path.as_posix()] = path.read_bytes()
    for key, holding in holdings.items():
        if (name := holding.study_file) in contents and name not in data.members:
            path, options = plan.study_files[key]
            data.extracts[key], copy = extracting.extract(
                key, path, options, is_withheld=key in withheld
            )
            data.members |= copy
            if name not in data.all_columns:
                data.all_columns[name] = extracting.all_columns(plan, name)
    _warn_of_unstated(holdings, withheld)
    return data


def _warn_of_unstated(holdings: dict[str, Holding], withheld: dict[str, Withheld]) -> None:
    def warn(message: str) -> None:
        where = " These are keys of a study's series, or of the provenance.yaml of imported files."
        warnings.warn(message + where, RerootWarning, stacklevel=3)

    if unknown := [k for k, h in holdings.items() if not (k in withheld or h.record.terms_known)]:
        warn(
            f"The package holds {', '.join(unknown)}, whose terms of use were not "
            "stated. Check that you may publish them, and give 'source' and 'rights'."
        )
    needed = [series for series in withheld.values() if series.exhibits]
    if vague := [series.name for series in needed if not series.is_explained]:
        warn(
            f"The README cannot say where to get {', '.join(vague)}, at what cost, and how long "
            "that takes. A data editor will ask, so give 'access', 'cost' and 'delay'."
        )


def _holdings(plan: Plan, vintage: Vintage, facts: RunFacts) -> dict[str, Holding]:
    """Return the vintage's series and the studies' files. The bundled series are in the wheel."""
    stated = {key: one for c in plan.chapters.values() for key, (_, one) in c.statements.items()}

    def as_stated(key: str, record: Record) -> Record:
        return stated[key].added_to(record) if key in stated else record

    holdings = {}
    for key, record in vintage.records.items() if vintage.name != BUNDLED else ():
        stored = {
            (vintage.folder / file.path).as_posix(): vintage.content(file)
            for file in (record.table, *record.files)
        }
        holdings[key] = Holding(as_stated(key, record), stored)
    for key, (path, _) in plan.study_files.items():
        if key.partition(".")[0] not in plan.chapters:
            continue
        if not archive.is_inside(path.as_posix()):
            raise RerootError(
                f"The series {key} is read from {path}, which a rebuild elsewhere would not find.",
                "Put the file in the working folder, give its relative path, and run again.",
            )
        if key in holdings:
            record, stored = holdings[key].record, holdings[key].members
        elif key in facts.sources:
            record, stored = facts.sources[key].record, {}
        else:  # no test uses the series, but a run still reads its file
            record, stored = as_stated(key, _unused(key, path)), {}
        own = {path.as_posix(): file_content(path)} if path.is_file() else {}
        holdings[key] = Holding(record, stored | own, path.as_posix())
    return holdings


def _unused(key: str, path: Path) -> Record:
    table = StoredFile(path=f"{key}.csv", sha256=files.sha256(path))
    return Record(
        series=key, source=path.name, first="", last="", observations=0, table=table, files=[]
    )


def _holding_more(plan: Plan, vintage: Vintage, holdings: dict[str, Holding]) -> set[str]:
    """Name the user's files, imported or of a study, that hold more than was read from them."""
    read: dict[str, list[pd.DataFrame]] = defaultdict(list)
    contents: Members = {}
    for key, holding in holdings.items():
        contents |= holding.members
        for file in vintage.records[key].files if key in vintage.records else ():
            if not file.url:  # a download is public as a whole
                read[(vintage.folder / file.path).as_posix()].append(vintage.read(key))
        if holding.study_file in holding.members:
            outcome = extracting.outcome_of(*plan.study_files[key])
            frames = [outcome.series.to_frame()] if isinstance(outcome, Reading) else []
            read[holding.study_file] += frames
    return {name for name in read if not extracting.holds_only(contents[name], read[name])}
