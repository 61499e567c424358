"""Gather a working folder's last run into a package to deposit."""

import os
import tempfile
import warnings
from contextlib import chdir
from dataclasses import dataclass, replace
from pathlib import Path

from reroot import files
from reroot.errors import RerootError, RerootWarning
from reroot.pipeline import layout, lock
from reroot.pipeline.deposit import archive, code, crate, holdings, privacy, rebuild, status
from reroot.pipeline.plan import Plan
from reroot.pipeline.provenance import contents, manifest, readme
from reroot.pipeline.provenance.contents import Contents, Members
from reroot.pipeline.provenance.manifest import Manifest
from reroot.pipeline.steps import reporting
from reroot.report.facts import RunFacts


@dataclass(frozen=True)
class Packaged:
    contents: Contents
    digest: str


def package(
    workdir: Path, out: Path, *, include_restricted: bool = False, whole_files: bool = False
) -> Packaged:
    """Write the last run as a zip, provided that it is up to date."""
    if out.suffix.lower() != ".zip":
        raise RerootError(f"{out} does not name a zip file.", "End the name with .zip.")
    if out.exists():
        _require_package(out)
    if not (workdir / layout.LOCK).exists():
        manifest.read(workdir / layout.MANIFEST)  # so that no lock is left in a wrong folder
    held = lock.acquire(workdir)  # first, or a run could end between the manifest and its files
    try:
        recorded = manifest.read(workdir / layout.MANIFEST)
        if problems := status.problems(workdir):
            raise RerootError(
                f"The report is out of date: {'; '.join(problems[:5]).rstrip('.')}.",
                "Run again, and then make the package.",
            )
        with chdir(workdir):
            members, listed = _gather(recorded, include_restricted, whole_files)
    finally:
        os.close(held)
    privacy.screen(members)
    return Packaged(listed, archive.write(members, out))


def _require_package(path: Path) -> None:
    try:
        archive.listing(path)
    except RerootError:
        raise RerootError(
            f"{path} exists, and is not an earlier package.", "Choose another name."
        ) from None


def _gather(
    recorded: Manifest, include_restricted: bool, whole_files: bool
) -> tuple[Members, Contents]:
    plan = Plan(Path(), {**recorded.config, "vintage": recorded.vintage, "offline": True})
    facts = reporting.facts_of(recorded)
    data = holdings.select(
        plan, facts, include_restricted=include_restricted, whole_files=whole_files
    )
    _warn_of_unstated(data)
    facts = replace(facts, withheld=frozenset(data.withheld))
    absent = {*data.left_out, *(name for one in data.withheld.values() for name in one.files)}
    others = recorded.inputs.keys() - absent - data.members.keys()
    inputs = {name: Path(name).read_bytes() for name in others if not files.is_packaged(name)}
    inputs |= data.members

    program = code.members(recorded.environment["packages"])
    reports, redacted = _reports(recorded, facts)
    studies = [file.study for key, file in plan.studies.items() if key in plan.chapters]
    listed = Contents(
        python=recorded.environment["python"].rpartition(".")[0],
        wheel=next(name for name in program if name.endswith(".whl")),
        inputs=sorted(inputs),
        withheld=data.withheld,
        redacted=redacted,
        left_out=data.left_out,
        extracts=data.extracts,
        all_columns=data.all_columns,
        authors=list(dict.fromkeys(study.author for study in studies if study.author)),
        licences=list(dict.fromkeys(study.licence for study in studies if study.licence)),
    )
    own = {
        **program,
        **reports,
        "README.md": readme.text(facts, listed, recorded).encode(),
        "rebuild.py": Path(rebuild.__file__).read_bytes(),
        contents.NAME: listed.model_dump_json(indent=2).encode() + b"\n",
    }
    for name in inputs.keys() & {*own, contents.CRATE, contents.CHECKSUMS}:
        raise RerootError(f"A study reads {name}, a name that a package needs.", "Rename the file.")
    members = own | inputs
    members[contents.CRATE] = crate.describe(members, listed, facts, recorded.created)
    return members, listed


def _warn_of_unstated(data: holdings.Data) -> None:
    def warn(message: str) -> None:
        where = " These are keys of a study's series, or of the provenance.yaml of imported files."
        warnings.warn(message + where, RerootWarning, stacklevel=3)

    if data.terms_unknown:
        warn(
            f"The package holds {', '.join(data.terms_unknown)}, whose terms of use were not "
            "stated. Check that you may publish them, and give 'source' and 'rights'."
        )
    needed = [series for series in data.withheld.values() if series.exhibits]
    if vague := [series.name for series in needed if not series.is_explained]:
        warn(
            f"The README cannot say where to get {', '.join(vague)}, at what cost, and how long "
            "that takes. A data editor will ask, so give 'access', 'cost' and 'delay'."
        )


def _reports(recorded: Manifest, facts: RunFacts) -> tuple[Members, list[str]]:
    """Return the run's reports, with no withheld series in them, and the names of those altered."""
    reports = {name: Path(name).read_bytes() for name in recorded.outputs}
    as_they_are = {
        name: Path(name).read_bytes()
        for name in (layout.MANIFEST.as_posix(), (layout.REPORTS / "README.md").as_posix())
    }
    if not facts.withheld.intersection(facts.sources):
        return reports | as_they_are, []
    with tempfile.TemporaryDirectory() as scratch:
        redrawn = {
            (layout.REPORTS / path.relative_to(scratch)).as_posix(): path.read_bytes()
            for path in reporting.render(facts, Path(scratch))
        }
    kept = {name: redrawn[name] for name in reports if name in redrawn} | as_they_are
    return kept, sorted(name for name in reports if kept.get(name) != reports[name])
