"""Where the packaged files are, and how to write a file that is never seen half-written."""

import codecs
import errno
import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from reroot.errors import RerootError

PACKAGE = Path(__file__).parent
# The folder with the Snakefile, default config and bundled data: in the wheel, or the checkout.
PROJECT = PACKAGE / "project" if (PACKAGE / "project").is_dir() else PACKAGE.parents[1]
_PACKAGED = "reroot:"
_NO_ROOM = {
    "ENOSPC": ("the disk is full", "Free some space"),
    "EDQUOT": ("your disk quota is used up", "Free some space"),
    "EFBIG": ("a file is larger than this system allows", "Raise the limit ('ulimit -f')"),
}


def config(workdir: Path, name: str = "config.yaml") -> Path:
    """Find a file of config/ in the working folder, or else the packaged one."""
    own = workdir / "config" / name
    return own if own.exists() else PROJECT / "config" / name


def studies(workdir: Path) -> list[Path]:
    paths = (workdir / "config" / "studies").glob("[!.]*")
    return sorted(path for path in paths if path.suffix.lower() in (".yaml", ".yml"))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="\n")


@contextmanager
def explaining_lack_of_room() -> Iterator[None]:
    """Turn a full disk or a limit on file size into a refusal, even if a library has wrapped it."""
    try:
        yield
    except Exception as error:
        cause: BaseException | None = error
        while cause is not None:
            number = getattr(cause, "errno", 0)  # lxml has only a text, such as IO_ENOSPC
            if (code := errno.errorcode.get(number, str(cause).removeprefix("IO_"))) in _NO_ROOM:
                sys.unraisablehook = lambda _: None  # a library's open files fail again at exit
                reason, remedy = _NO_ROOM[code]
                raise RerootError(
                    f"reroot could not write its output, because {reason}.",
                    f"{remedy} and run again. Any earlier report or table is as it was.",
                ) from None
            cause = cause.__context__
        raise


def identity(path: Path) -> tuple[int, int] | None:
    """Return a value that changes when the file is written anew, or None if it is absent."""
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None


def as_text(content: bytes) -> str:
    """Decode as YAML does: UTF-16 if a byte-order mark says so, and otherwise UTF-8."""
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if wide else "utf-8-sig", errors="backslashreplace")


def portable(path: Path) -> str:
    """Name a file of the working folder, which is the current one, or of the package."""
    absolute = path.absolute()
    # These may lie inside the working folder, as in a checkout, and are still not part of it.
    shipped = any(map(absolute.is_relative_to, (PACKAGE, PROJECT / "data" / "bundled")))
    for root, prefix in ((Path.cwd(), ""), (PROJECT, _PACKAGED)):
        if absolute.is_relative_to(root) and (prefix or not shipped):
            return prefix + absolute.relative_to(root).as_posix()
    return absolute.as_posix()


def locate(name: str, workdir: Path) -> Path:
    """Find a file that `portable` named."""
    return PROJECT / name.removeprefix(_PACKAGED) if is_packaged(name) else workdir / name


def is_packaged(name: str) -> bool:
    return name.startswith(_PACKAGED)


def sha256(content: bytes | Path) -> str:
    data = content.read_bytes() if isinstance(content, Path) else content
    return hashlib.sha256(data).hexdigest()
