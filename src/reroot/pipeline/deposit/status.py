"""Say whether a folder's report is intact, and is what a run would write now."""

from contextlib import chdir
from pathlib import Path

from reroot.pipeline import fingerprints, layout
from reroot.pipeline.plan import Plan
from reroot.pipeline.provenance import manifest, verification
from reroot.pipeline.work import Work


def problems(workdir: Path) -> list[str]:
    if found := verification.check(workdir, fingerprints.of_package()).problems:
        return found
    with chdir(workdir):
        recorded = manifest.read(layout.MANIFEST)
        work = Work(Plan(Path(), {**recorded.config, "vintage": recorded.vintage}))
        if work.report(recorded.vintage).recipe != recorded.recipe:
            return ["The code, config or data have changed since the run."]
        due = work.due(recorded.vintage)
        return [f"missing or changed: {product.outputs[0]}" for product in due]
