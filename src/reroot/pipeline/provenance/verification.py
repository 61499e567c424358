"""Check a report against its manifest, and the manifest against the files that it vouches for."""

import csv
import json
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from reroot import files
from reroot.data.store.vintages import Store, as_stored
from reroot.errors import RerootError
from reroot.pipeline import layout
from reroot.pipeline.provenance import manifest
from reroot.pipeline.provenance.manifest import Manifest

_INPUTS = ("config/config.yaml", "config/sources.yaml", "data/published.csv")
_COMMAND = re.compile(r"--vintage (?P<vintage>\S+) --seed (?P<seed>\d+)")


@dataclass(frozen=True)
class Verification:
    problems: list[str]
    notes: list[str]
    digest: str

    def __str__(self) -> str:
        if self.problems:
            return "\n".join(self.problems)
        return "\n".join([*self.notes, f"Digest to cite: sha256:{self.digest}"])


def check(workdir: Path, source_digest: str, absent: Collection[str] = ()) -> Verification:
    """Check a folder with the reroot of this source digest. The files `absent` may be missing."""
    recorded = manifest.read(workdir / layout.MANIFEST)
    digest = manifest.digest(json.loads((workdir / layout.MANIFEST).read_bytes()))
    states = {k: state for k, state in _states(recorded, workdir).items() if k not in absent}
    same_code = recorded.environment.get("source_digest") == source_digest
    # Another reroot has other files of its own, and that says nothing about the report.
    excused = [name for name in states if files.is_packaged(name) and not same_code]

    contradictions = [*_incomplete(recorded), *_contradicted(recorded, workdir, states)]
    if (recorded.digest or recorded.recipe) and recorded.digest != digest:
        contradictions.append("its digest is not that of its content")
    problems = [f"{state}: {name}" for name, state in states.items() if name not in excused]
    added = strays(recorded, workdir) + _unseen_config(recorded, workdir)
    problems += [f"added: {name}" for name in added]
    problems += [f"edited: {layout.MANIFEST.as_posix()}: {text}" for text in contradictions]

    inputs, outputs = (
        set(names) - {*absent, *excused} for names in (recorded.inputs, recorded.outputs)
    )
    notes = [f"All {len(inputs)} inputs and {len(outputs)} outputs match the manifest."]
    if recorded.kept:
        notes.append(
            f"So do {len(recorded.kept)} files that an earlier run wrote and this one kept."
        )
    if not same_code:
        notes.append("The report was made by other code than this reroot's.")
    if excused:
        notes.append(f"That reroot's own files could not be checked: {', '.join(excused)}.")
    return Verification(problems, notes, digest)


def _states(recorded: Manifest, workdir: Path) -> dict[str, str]:
    """Return "missing" or "changed" for each recorded or stored file that is not as it was."""
    kept = {name: origin.sha256 for name, origin in recorded.kept.items()}
    paths = {
        name: path
        for name, digest in (recorded.inputs | recorded.outputs | kept).items()
        if as_stored(path := files.locate(name, workdir), digest) is None
    }
    store = Store(workdir)
    for name in store.names():
        try:
            damaged = store.open(name).damaged()
        except RerootError:
            damaged = [store.folder / name / "vintage.json"]
        paths |= {path.relative_to(workdir).as_posix(): path for path in damaged}
    return {name: "changed" if path.exists() else "missing" for name, path in paths.items()}


def strays(recorded: Manifest, workdir: Path) -> list[str]:
    """List the files that would pass for the run's tables and figures, and are not."""
    paths = (workdir.glob(f"reports/{kind}/**/[!.]*") for kind in ("tables", "figures"))
    return _unlisted(sorted(chain(*paths)), [*recorded.outputs, *recorded.kept], workdir)


def _unseen_config(recorded: Manifest, workdir: Path) -> list[str]:
    paths = [workdir / "config" / name for name in ("config.yaml", "sources.yaml")]
    paths += [] if recorded.config.get("only") else files.studies(workdir)
    return _unlisted(paths, recorded.inputs, workdir)


def _unlisted(paths: list[Path], listed: Collection[str], workdir: Path) -> list[str]:
    names = (path.relative_to(workdir).as_posix() for path in paths if path.is_file())
    return [name for name in names if name not in listed]


def _incomplete(recorded: Manifest) -> Iterator[str]:
    """Hold the manifest's parts against each other, and against what every run lists."""
    for name in (path.as_posix() for path in layout.MAIN_REPORTS if path != layout.MANIFEST):
        if name not in recorded.outputs:
            yield f"its outputs lack {name}"
    for name in _INPUTS:
        if not any(listed.endswith(name) for listed in recorded.inputs):
            yield f"its inputs lack {name}"
    for stem, trail in recorded.exhibits.items():
        # A path may hold a comma, so take the inputs out rather than split the list.
        rest = trail.get("data", "none")
        for name in sorted(recorded.inputs, key=len, reverse=True):
            rest = rest.replace(name, "")
        if rest.strip(", ") and trail.get("data", "none") != "none":
            yield f"its inputs lack the data of {stem}"
        if trail.get("vintage", recorded.vintage) != recorded.vintage:
            yield f"its vintage is not that of {stem}"
    tables = sum(f"reports/tables/{stem}.tex" in recorded.outputs for stem in recorded.exhibits)
    if not recorded.outcomes or tables != sum(each.tables for each in recorded.outcomes.values()):
        yield "its outcomes, exhibits and outputs list different tables"
    if recorded.seed != recorded.config.get("seed"):
        yield "its seed is not that of its config"


def _contradicted(recorded: Manifest, workdir: Path, suspect: Collection[str]) -> Iterator[str]:
    """Hold the manifest against those of its files that are as they were written."""

    def text(name: str) -> str | None:
        intact = name in recorded.outputs and name not in suspect and (workdir / name).is_file()
        return (workdir / name).read_text("utf-8", errors="replace") if intact else None

    if (readme := text("reports/README.md")) and (command := _COMMAND.search(readme)):
        for key, stated in command.groupdict().items():
            if stated != str(getattr(recorded, key)):
                yield f"its {key} is not the {stated} of reports/README.md"
    for name, field in (("reports/scorecard.csv", "numbers"), ("reports/claims.csv", "claims")):
        if (content := text(name)) is None:
            continue
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for row in csv.DictReader(content.splitlines(keepends=True)):
            counts[row.get("paper", "")][row.get("verdict", "")] += 1
        run = [key for key, verdicts in counts.items() if set(verdicts) != {"not_run"}]
        for key in dict.fromkeys([*recorded.outcomes, *run]):
            outcome = recorded.outcomes.get(key)
            if Counter(getattr(outcome, field) if outcome else {}) != counts[key]:
                yield f"its {field} of {key} are not those of {name}"
