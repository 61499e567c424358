"""Look inside compressed files, to search all that they hold."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress

from reroot.data.readers.formats import archives

_PDF_STREAM = re.compile(rb"stream\r?\n(.*?)endstream", re.DOTALL)
_DEEPEST = 3


def search(pattern: re.Pattern[bytes], content: bytes) -> bool:
    """Search all of a file's texts, without the zero bytes that UTF-16 puts between letters."""
    return any(pattern.search(layer.replace(b"\0", b"")) for layer in layers(content))


def layers(content: bytes, depth: int = _DEEPEST) -> Iterator[bytes]:
    """Yield a file's bytes, and those packed in it if it is compressed, a workbook or a PDF."""
    yield content
    for inner in _packed(content) if depth else ():
        yield from layers(inner, depth - 1)


def _packed(content: bytes) -> Iterator[bytes]:
    # zipfile raises RuntimeError for a member with a password.
    with suppress(zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError):
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                yield from map(archive.read, archive.infolist())
        elif archives.is_compressed(content):
            yield archives.open_compressed(content).read()
    for stream in _PDF_STREAM.findall(content) if content.startswith(b"%PDF") else ():
        with suppress(zlib.error):
            yield zlib.decompress(stream)
