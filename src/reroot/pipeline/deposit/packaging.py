"""Gather a working folder's last run into a package to deposit."""

import os
import tempfile
import warnings
from contextlib import chdir
from dataclasses import dataclass, replace
from pathlib import Path

from reroot import files
from reroot.data.store.records import Record, StoredFile
from reroot.data.store.vintages import BUNDLED, MANIFEST, Vintage
from reroot.errors import RerootError, RerootWarning
from reroot.pipeline import layout, lock
from reroot.pipeline.deposit import status
from reroot.pipeline.deposit.withholding import Holding, withhold
from reroot.pipeline.plan import Plan
from reroot.pipeline.steps import reporting
from reroot.report.provenance import manifest, readme
from reroot.report.provenance.manifest import Manifest
from reroot.report.provenance.package import archive, code, contents, crate, privacy, rebuild
from reroot.report.provenance.package.contents import Contents, Members
from reroot.report.rendering.dossier import Dossier


@dataclass(frozen=True)
class Packaged:
    contents: Contents
    digest: str


def package(workdir: Path, out: Path, *, include_restricted: bool = False) -> Packaged:
    if out.suffix.lower() != ".zip":
        raise RerootError(f"{out} does not name a zip file.", "End the name with .zip.")
    if out.exists():
        _require_package(out)
    recorded = manifest.read(workdir / layout.MANIFEST)
    held = lock.acquire(workdir)
    try:
        if problems := status.problems(workdir):
            raise RerootError(
                f"The report is out of date: {'; '.join(problems[:5]).rstrip('.')}.",
                "Run again, and then make the package.",
            )
        with chdir(workdir):
            members, listed = _gather(recorded, include_restricted)
    finally:
        os.close(held)
    privacy.screen(members)
    return Packaged(listed, archive.write(members, out))


def plan_of(recorded: Manifest, workdir: Path) -> Plan:
    return Plan(workdir, {**recorded.config, "vintage": recorded.vintage, "offline": True})


def _require_package(path: Path) -> None:
    try:
        archive.read(path)
    except RerootError:
        raise RerootError(
            f"{path} exists, and is not an earlier package.", "Choose another name."
        ) from None


def _gather(recorded: Manifest, include_restricted: bool) -> tuple[Members, Contents]:
    plan = plan_of(recorded, Path())
    dossier = reporting.dossier_of(recorded)
    vintage = plan.store.open(recorded.vintage)
    holdings = _holdings(plan, vintage, dossier)
    withheld = {} if include_restricted else withhold(holdings, plan.catalog)
    dossier = replace(dossier, withheld=frozenset(withheld))

    of_series = {name for holding in holdings.values() for name in holding.members}
    others = (name for name in recorded.inputs.keys() - of_series if not files.is_packaged(name))
    inputs = {name: Path(name).read_bytes() for name in others}
    if vintage.name != BUNDLED:
        for path in (vintage.folder / MANIFEST, *vintage.folder.glob(".gitattributes")):
            inputs[path.as_posix()] = path.read_bytes()
    for key in holdings.keys() - withheld.keys():
        inputs |= holdings[key].members
    if unknown := [k for k, h in holdings.items() if not (k in withheld or h.record.terms_known)]:
        warnings.warn(
            f"The package holds {', '.join(unknown)}, whose terms were not stated. Check "
            "them, and state them with 'reroot data import --rights'.",
            RerootWarning,
            stacklevel=2,
        )

    program = code.members(recorded.environment["packages"])
    reports, redacted = _reports(recorded, dossier)
    listed = Contents(
        python=recorded.environment["python"].rpartition(".")[0],
        wheel=next(name for name in program if name.endswith(".whl")),
        inputs=sorted(inputs),
        withheld=withheld,
        redacted=redacted,
    )
    own = {
        **program,
        **reports,
        "README.md": readme.text(dossier, listed, recorded).encode(),
        "rebuild.py": Path(rebuild.__file__).read_bytes(),
        contents.NAME: listed.model_dump_json(indent=2).encode() + b"\n",
    }
    for name in inputs.keys() & {*own, contents.CRATE, contents.CHECKSUMS}:
        raise RerootError(f"A study reads {name}, a name that a package needs.", "Rename the file.")
    members = own | inputs
    members[contents.CRATE] = crate.describe(members, listed, dossier, recorded.created)
    return members, listed


def _holdings(plan: Plan, vintage: Vintage, dossier: Dossier) -> dict[str, Holding]:
    """Return the vintage's series and the studies' files. The bundled series are in the wheel."""
    holdings = {}
    for key, record in vintage.records.items() if vintage.name != BUNDLED else ():
        stored = {
            (vintage.folder / file.path).as_posix(): vintage.content(file)
            for file in (record.table, *record.files)
        }
        holdings[key] = Holding(record, stored)
    for key, (path, _) in plan.study_files.items():
        if key.partition(".")[0] not in plan.chapters:
            continue
        if not archive.is_inside(path.as_posix()):
            raise RerootError(
                f"The series {key} is read from {path}, which a rebuild elsewhere would not find.",
                "Put the file in the working folder, give its relative path, and run again.",
            )
        held = holdings.get(key) or Holding(_record_of(key, path, dossier), {})
        own = {path.as_posix(): path.read_bytes()} if path.is_file() else {}
        holdings[key] = Holding(held.record, held.members | own, path.as_posix())
    return holdings


def _record_of(key: str, path: Path, dossier: Dossier) -> Record:
    if key in dossier.sources:
        return dossier.sources[key].record
    # No test uses the series, but a run still reads its file.
    table = StoredFile(path=f"{key}.csv", sha256=files.sha256(path))
    return Record(
        series=key, source=path.name, first="", last="", observations=0, table=table, files=[]
    )


def _reports(recorded: Manifest, dossier: Dossier) -> tuple[Members, list[str]]:
    """Return the run's reports, with no withheld series in them, and the names of those altered."""
    reports = {name: Path(name).read_bytes() for name in recorded.outputs}
    as_they_are = {
        name: Path(name).read_bytes()
        for name in (layout.MANIFEST.as_posix(), (layout.REPORTS / "README.md").as_posix())
    }
    if not dossier.withheld.intersection(dossier.sources):
        return reports | as_they_are, []
    with tempfile.TemporaryDirectory() as scratch:
        redrawn = {
            (layout.REPORTS / path.relative_to(scratch)).as_posix(): path.read_bytes()
            for path in reporting.render(dossier, Path(scratch))
        }
    kept = {name: redrawn[name] for name in reports if name in redrawn} | as_they_are
    return kept, sorted(name for name in reports if kept.get(name) != reports[name])
