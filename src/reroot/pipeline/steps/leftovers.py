"""Decide which files of earlier reports stay. Only files that a manifest lists are ever deleted."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path

from reroot.errors import RerootError
from reroot.pipeline import layout
from reroot.pipeline.plan import Plan
from reroot.pipeline.provenance import manifest
from reroot.pipeline.provenance.manifest import Kept


def reported() -> dict[str, Kept]:
    """Return the files that earlier runs left in reports/, and which run wrote each."""
    set_aside = layout.SET_ASIDE / layout.MANIFEST.name
    return _listed(set_aside) | _listed(layout.MANIFEST) | _listed(layout.REPORTED)


def kept(earlier: Mapping[str, Kept], written: Collection[str], plan: Plan) -> dict[str, Kept]:
    """Return the earlier files that stay, because `--only` merely left their chapters out."""
    if not plan.settings.only:
        return {}
    return {
        name: origin
        for name, origin in earlier.items()
        if name not in written and Path(name).is_file() and _is_left_out(Path(name), plan)
    }


def _is_left_out(path: Path, plan: Plan) -> bool:
    """Say whether the run left out a file's chapter: that with the longest id to start its name."""
    owners = [key for key in (*plan.papers, *plan.studies) if path.name.startswith(f"{key}_")]
    is_exhibit = path.parent != layout.REPORTS
    return is_exhibit and max(owners, key=len, default="") not in plan.chapters


def _listed(path: Path) -> dict[str, Kept]:
    with suppress(RerootError):
        run = manifest.read(path)
        listed = run.kept | {
            name: Kept(sha256=digest, vintage=run.vintage, seed=run.seed, quick=run.quick)
            for name, digest in run.outputs.items()
        }
        return {name: origin for name, origin in listed.items() if _is_in_reports(Path(name))}
    return {}


def _is_in_reports(path: Path) -> bool:
    """Say whether a path is in reports/. An edited manifest must not get other files deleted."""
    return path.is_relative_to(layout.REPORTS) and ".." not in path.parts
