"""Check a package against nothing but itself."""

import io
import json
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from reroot import files, schema
from reroot.data.store.vintages import as_stored
from reroot.errors import RerootError
from reroot.pipeline import layout
from reroot.pipeline.deposit import archive, code
from reroot.pipeline.provenance import contents, manifest, verification
from reroot.pipeline.provenance.contents import CHECKSUMS, CRATE, SOURCE, Contents, Members
from reroot.pipeline.provenance.verification import Verification


def check(path: Path) -> Verification:
    """Check a package. Nothing is unpacked unless it holds just the files that it lists."""
    listing = archive.listing(path)
    hashes, names = archive.checksums(listing), set(archive.names(path)) - {CHECKSUMS}
    problems = [f"missing: {name}" for name in hashes if name not in names]
    problems += [f"added: {name}" for name in sorted(names - hashes.keys())]
    notes = [f"All {len(names)} files agree with the checksums, the RO-Crate and the manifest."]
    if not problems:
        members = archive.read(path)
        del members[CHECKSUMS]
        problems = _against(hashes, members)
    if not problems:  # anyone can remake the checksums, so the other records must agree too
        with tempfile.TemporaryDirectory() as scratch:
            archive.unpack(members, Path(scratch))
            try:
                listed = schema.load(Path(scratch, contents.NAME), Contents)
                if listed.withheld:
                    notes.append(f"Left out on purpose: {', '.join(listed.withheld)}.")
                problems += [*_of_crate(members), *_of_wheel(members, listed)]
                problems += _of_run(members, listed, Path(scratch))
            except RerootError as error:
                raise error.at(path) from None
            except (LookupError, TypeError, ValueError, zipfile.BadZipFile) as error:
                problems.append(f"damaged: its records ({type(error).__name__}: {error})")
    return Verification(problems, notes, files.sha256(listing))


def _against(hashes: dict[str, str], members: Members) -> list[str]:
    problems = [f"missing: {name}" for name in hashes if name not in members]
    return problems + [
        f"{'changed' if name in hashes else 'added'}: {name}"
        for name, content in members.items()
        if hashes.get(name) != files.sha256(content)
    ]


def _of_crate(members: Members) -> list[str]:
    graph = json.loads(members[CRATE])["@graph"]
    hashes = {unquote(entity["@id"]): entity["sha256"] for entity in graph if "sha256" in entity}
    return _against(hashes, {name: members[name] for name in members if name != CRATE})


def _of_wheel(members: Members, listed: Contents) -> list[str]:
    expected = {
        built + name.removeprefix(f"{SOURCE}/{place}"): files.sha256(content)
        for place, built in code.places_in_wheel(members[f"{SOURCE}/pyproject.toml"]).items()
        for name, content in members.items()
        if Path(name).is_relative_to(f"{SOURCE}/{place}")
    }
    with zipfile.ZipFile(io.BytesIO(members[listed.wheel])) as wheel:
        held = {name: wheel.read(name) for name in wheel.namelist() if ".dist-info/" not in name}
    return [f"{problem}, in the wheel" for problem in _against(expected, held)]


def _of_run(members: Members, listed: Contents, folder: Path) -> Iterator[str]:
    recorded = manifest.read(folder / layout.MANIFEST)
    # What the run read from the installed program is in this package's source.
    carried = {name: digest for name, digest in recorded.inputs.items() if files.is_packaged(name)}
    for name, digest in carried.items():
        copy = name.replace("reroot:", f"{SOURCE}/")
        if as_stored(folder / copy, digest) is None:
            yield f"changed: {copy}"
    left_out = {name for series in listed.withheld.values() for name in series.files}
    yield from (f"present, though withheld: {name}" for name in members if name in left_out)
    for extracted in listed.extracts.values():
        if (name := extracted.copy_path) and files.sha256(members[name]) != extracted.sha256:
            yield f"changed: {name}"
    for name, digest in listed.left_out.items():
        if recorded.inputs.get(name, digest) != digest:
            yield f"left out, and not the file that the run read: {name}"
    for name in listed.redacted:
        is_table = "/tables/" in name or (name.endswith(".csv") and "/figures/" not in name)
        if is_table or not listed.withheld:
            yield f"listed as redrawn without cause: {name}"
    absent = {*carried, *listed.absent, *listed.redacted, *recorded.kept}
    yield from verification.check(folder, recorded.environment["source_digest"], absent).problems
