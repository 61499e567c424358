"""Look inside compressed files, to search all that they hold."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress

_PDF_STREAM = re.compile(rb"stream\r?\n(.*?)endstream", re.DOTALL)
_DEEPEST = 3


def search(pattern: re.Pattern[bytes], content: bytes) -> bool:
    """Search all of a file's texts, without the zero bytes that UTF-16 puts between letters."""
    return any(pattern.search(layer.replace(b"\0", b"")) for layer in layers(content))


def layers(content: bytes, depth: int = _DEEPEST) -> Iterator[bytes]:
    """Yield a file's bytes, and those packed in it if it is a zip, workbook, gzip or PDF."""
    yield content
    for inner in _packed(content) if depth else ():
        yield from layers(inner, depth - 1)


def _packed(content: bytes) -> Iterator[bytes]:
    # zipfile raises RuntimeError for a member with a password.
    with suppress(zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError):
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                yield from map(archive.read, archive.infolist())
        elif content.startswith(b"\x1f\x8b"):
            yield gzip.decompress(content)
    for stream in _PDF_STREAM.findall(content) if content.startswith(b"%PDF") else ():
        with suppress(zlib.error):
            yield zlib.decompress(stream)
