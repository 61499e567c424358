"""Write a package's zip so that equal members give equal bytes, and read one back."""

import zipfile
import zlib
from pathlib import Path, PurePosixPath

from reroot import files
from reroot.errors import RerootError
from reroot.report.provenance.package.contents import CHECKSUMS, Members

_UNIX, _READABLE = 3, 0o100644 << 16
_LARGEST = 4 * 2**30


def write(members: Members, path: Path) -> str:
    """Add the checksums, and return their own hash, which stands for the whole package."""
    listing = "".join(f"{files.sha256(members[name])}  {name}\n" for name in sorted(members))
    with files.replacing(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        for name, content in sorted({**members, CHECKSUMS: listing.encode()}.items()):
            entry = zipfile.ZipInfo(name)  # dated 1980
            entry.create_system, entry.external_attr = _UNIX, _READABLE
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return files.sha256(listing.encode())


def read(path: Path) -> Members:
    try:
        with zipfile.ZipFile(path) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            fits = sum(entry.file_size for entry in entries) <= _LARGEST
            members = {entry.filename: archive.read(entry) for entry in entries if fits}
    except OSError as error:
        raise RerootError(f"Cannot read {path}: {error.strerror}.", "Check the path.") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise RerootError(f"{path} is not a zip, or is damaged.", "Get a new copy.") from None
    if CHECKSUMS not in members or len(members) < len(entries) or not all(map(is_inside, members)):
        raise RerootError(
            f"{path} is not a package as reroot writes them.",
            "Give the zip that 'reroot package' made, not one that was packed again.",
        )
    return members


def checksums(listing: bytes) -> dict[str, str]:
    lines = (line.partition("  ") for line in listing.decode(errors="replace").splitlines())
    return {name: digest for digest, _, name in lines}


def is_inside(name: str) -> bool:
    """Say whether a path stays within the folder that it is unpacked in, on any system."""
    path = PurePosixPath(name)
    return not (path.is_absolute() or ".." in path.parts or "\\" in name or ":" in name)


def unpack(members: Members, folder: Path) -> None:
    for name, content in members.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
