"""The running code as source and as a wheel. A checkout and an installed wheel give the same."""

import tempfile
import tomllib
from importlib import metadata
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from reroot import files
from reroot.pipeline.deposit import archive
from reroot.pipeline.provenance.contents import CODE, SOURCE, Members


def members(versions: dict[str, str]) -> Members:
    """Return the files of code/. `versions` are those that the run recorded of its packages."""
    source = _source()
    pins = _installed() | {canonicalize_name(name): version for name, version in versions.items()}
    listing = "".join(f"{name}=={pins[name].partition('+')[0]}\n" for name in sorted(pins))
    return {
        **_wheel(source),
        **{f"{SOURCE}/{name}": content for name, content in source.items()},
        f"{CODE}/requirements.lock": source["requirements.lock"],
        f"{CODE}/environment.txt": listing.encode(),
    }


def places_in_wheel(pyproject: bytes) -> dict[str, str]:
    """Map each file or folder of the source to where the wheel has it."""
    wheel = tomllib.loads(pyproject.decode())["tool"]["hatch"]["build"]["targets"]["wheel"]
    return {"src/reroot": "reroot", **wheel["force-include"]}


def _source() -> Members:
    found = {}
    for place in places_in_wheel((files.PROJECT / "pyproject.toml").read_bytes()):
        root = files.PACKAGE if place == "src/reroot" else files.PROJECT / place
        for path in [root] if root.is_file() else root.rglob("*"):
            inner = path.relative_to(root)
            carried = root == files.PACKAGE and inner.parts[0] == "project"
            if path.is_file() and not carried and not any(map(_is_litter, inner.parts)):
                found[(place / inner).as_posix()] = path.read_bytes()
    return found


def _is_litter(name: str) -> bool:
    hidden = name.startswith(".") and name != ".gitattributes"
    return hidden or name == "__pycache__" or name.endswith("~")


def _wheel(source: Members) -> Members:
    with tempfile.TemporaryDirectory() as scratch:
        archive.unpack(source, Path(scratch, "source"))
        builder = WheelBuilder(str(Path(scratch, "source")))
        (wheel,) = map(Path, builder.build(directory=scratch, versions=["standard"]))
        return {f"{CODE}/{wheel.name}": wheel.read_bytes()}


def _installed() -> dict[str, str]:
    """Return the version of all that reroot needs here, directly or not."""
    versions, seen, waiting = {}, set(), [Requirement("reroot")]
    while waiting:
        need = waiting.pop()
        name = str(canonicalize_name(need.name))
        if (key := (name, frozenset(need.extras))) in seen:
            continue
        seen.add(key)
        try:
            distribution = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            continue
        versions[name] = distribution.version
        for further in map(Requirement, distribution.requires or ()):
            extras = ({"extra": extra} for extra in ("", *need.extras))
            if further.marker is None or any(map(further.marker.evaluate, extras)):
                waiting.append(further)
    del versions["reroot"]
    return versions
