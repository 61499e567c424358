"""Write a package's zip so that equal members give equal bytes, and read one back."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from reroot import files
from reroot.errors import RerootError
from reroot.pipeline.provenance.contents import CHECKSUMS, NAME, Members

_UNIX, _READABLE = 3, 0o100644 << 16
_LARGEST = 4 * 2**30  # in bytes, when unpacked
_LONGEST_LIST = 50 * 2**20  # of checksums


def write(members: Members, path: Path) -> str:
    """Add the checksums, and return their own hash, which stands for the whole package."""
    listing = "".join(f"{files.sha256(members[name])}  {name}\n" for name in sorted(members))
    with files.replacing(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        for name, content in sorted({**members, CHECKSUMS: listing.encode()}.items()):
            entry = zipfile.ZipInfo(name)  # dated 1980
            entry.create_system, entry.external_attr = _UNIX, _READABLE
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return files.sha256(listing.encode())


def listing(path: Path) -> bytes:
    """Return a package's list of checksums. Refuse any other zip by its directory alone."""
    with _opened(path) as archive:
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
        sizes = {entry.filename: entry.file_size for entry in entries}
        is_plain = len(sizes) == len(entries) and all(map(is_inside, sizes))
        if not is_plain or NAME not in sizes or not 0 < sizes.get(CHECKSUMS, 0) < _LONGEST_LIST:
            raise RerootError(
                f"{path} is not a package as reroot writes them.",
                "Give the zip that 'reroot package' made, not one that was packed again.",
            )
        if sum(sizes.values()) > _LARGEST:
            raise RerootError(
                f"{path} would unpack to {sum(sizes.values()) / 2**30:.1f} GB, and reroot opens "
                f"{_LARGEST // 2**30} GB at most.",
                "If you trust it, unpack it and run 'sha256sum -c SHA256SUMS'.",
            )
        return archive.read(CHECKSUMS)


def names(path: Path) -> list[str]:
    with _opened(path) as archive:
        return [entry.filename for entry in archive.infolist() if not entry.is_dir()]


def read(path: Path) -> Members:
    listing(path)
    with _opened(path) as archive:
        return {name: archive.read(name) for name in names(path)}


@contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except OSError as error:
        raise RerootError(f"Cannot read {path}: {error.strerror}.", "Check the path.") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise RerootError(f"{path} is not a zip, or is damaged.", "Get a new copy.") from None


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
