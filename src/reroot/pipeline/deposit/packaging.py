"""Gather a working folder's last run into a package to deposit."""

import os
import tempfile
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

from reroot.errors import RerootError
from reroot.pipeline import fingerprints, layout, lock
from reroot.pipeline.deposit import archive, code, crate, holdings, privacy, rebuild
from reroot.pipeline.plan import Plan
from reroot.pipeline.provenance import contents, manifest, readme, verification
from reroot.pipeline.provenance.contents import Contents, Members
from reroot.pipeline.provenance.manifest import Manifest
from reroot.pipeline.steps import reporting
from reroot.pipeline.work import Work
from reroot.report.facts import RunFacts


def package(
    workdir: Path, out: Path, *, include_restricted: bool = False, whole_files: bool = False
) -> tuple[Contents, str]:
    """Write the last run as a zip, provided that it is up to date. Return its digest too."""
    if out.suffix.lower() != ".zip":
        raise RerootError(f"{out} does not name a zip file.", "End the name with .zip.")
    if out.exists():
        _require_package(out)
    if not (workdir / layout.LOCK).exists():
        manifest.read(workdir / layout.MANIFEST)  # so that no lock is left in a wrong folder
    # Lock first, or a run could end between the manifest and its files.
    with os.fdopen(lock.acquire(workdir), "wb"):  # closing the file frees the lock
        recorded = manifest.read(workdir / layout.MANIFEST)
        _require_none(verification.check(workdir, fingerprints.of_package()).problems)
        with chdir(workdir):
            plan = Plan(Path(), {**recorded.config, "vintage": recorded.vintage})
            _require_none(_outdated(Work(plan), recorded))
            members, listed = _gather(plan, recorded, include_restricted, whole_files)
    privacy.screen(members)
    return listed, archive.write(members, out)


def _outdated(work: Work, recorded: Manifest) -> list[str]:
    """Say why an intact report is not what a run would write now."""
    if work.report(recorded.vintage).recipe != recorded.recipe:
        return ["The code, config or data have changed since the run."]
    return [f"missing or changed: {product.outputs[0]}" for product in work.due(recorded.vintage)]


def _require_none(problems: list[str]) -> None:
    if problems:
        raise RerootError(
            f"The report is out of date: {'; '.join(problems[:5]).rstrip('.')}.",
            "Run again, and then make the package.",
        )


def _require_package(path: Path) -> None:
    try:
        archive.listing(path)
    except RerootError:
        raise RerootError(
            f"{path} exists, and is not an earlier package.", "Choose another name."
        ) from None


def _gather(
    plan: Plan, recorded: Manifest, include_restricted: bool, whole_files: bool
) -> tuple[Members, Contents]:
    facts = reporting.facts_of(recorded)
    data = holdings.select(
        plan, facts, recorded.inputs, include_restricted=include_restricted, whole_files=whole_files
    )
    facts = replace(facts, withheld=frozenset(data.withheld))

    program = code.members(recorded.environment["packages"])
    reports, redacted = _reports(recorded, facts)
    studies = [file.study for file in plan.chosen_studies.values()]
    listed = Contents(
        python=recorded.environment["python"].rpartition(".")[0],
        wheel=next(name for name in program if name.endswith(".whl")),
        inputs=sorted(data.members),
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
    for name in data.members.keys() & {*own, contents.CRATE, contents.CHECKSUMS}:
        raise RerootError(f"A study reads {name}, a name that a package needs.", "Rename the file.")
    members = own | data.members
    members[contents.CRATE] = crate.describe(members, listed, facts, recorded.created)
    return members, listed


def _reports(recorded: Manifest, facts: RunFacts) -> tuple[Members, list[str]]:
    """Return the run's reports, with no withheld series in them, and the names of those altered."""
    reports = {name: Path(name).read_bytes() for name in recorded.outputs}
    reports[layout.MANIFEST.as_posix()] = layout.MANIFEST.read_bytes()
    if facts.withheld.isdisjoint(facts.sources):
        return reports, []
    with tempfile.TemporaryDirectory() as scratch:
        redrawn = {
            (layout.REPORTS / path.relative_to(scratch)).as_posix(): path.read_bytes()
            for path in reporting.render(facts, Path(scratch))
        }
    as_they_are = {name: reports[name] for name in ("reports/manifest.json", "reports/README.md")}
    kept = {name: redrawn[name] for name in reports if name in redrawn} | as_they_are
    return kept, sorted(name for name in reports if kept.get(name) != reports[name])
