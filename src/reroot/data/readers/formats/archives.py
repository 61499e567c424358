"""Unpack zip, gzip, bzip2 and xz, never beyond a limit on size."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from typing import BinaryIO

from reroot.data.readers.cells import MAX_BYTES
from reroot.data.readers.formats.typed import decoding
from reroot.errors import RerootError

_COMPRESSED = re.compile(rb"(\x1f\x8b)|(BZh[1-9]1AY)|(\xfd7zXZ\x00)")
_MOST_MEMBERS = 10_000


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_compressed(content: bytes) -> bool:
    return _COMPRESSED.match(content) is not None


def open_compressed(content: bytes) -> BinaryIO:
    return {0x1F: gzip, ord("B"): bz2, 0xFD: lzma}[content[0]].open(io.BytesIO(content))


def decompressed(content: bytes) -> bytes:
    with decoding("a compressed file"), open_compressed(content) as file:
        unpacked = file.read(MAX_BYTES + 1)
    _require_size(len(unpacked), MAX_BYTES)
    return unpacked


def member_names(content: bytes) -> list[str]:
    with decoding("a zip archive or a workbook"):
        return zipfile.ZipFile(io.BytesIO(content)).namelist()


def members(content: bytes, limit: int = MAX_BYTES) -> dict[str, bytes]:
    """Return the files of a zip archive, less the folders and what macOS adds."""
    with decoding("a zip archive or a workbook"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = [
            file
            for file in archive.infolist()
            if not file.is_dir() and not re.search(r"^__MACOSX/|\.DS_Store$", file.filename)
        ]
        if len(files) > _MOST_MEMBERS:
            raise RerootError(f"it holds over {_MOST_MEMBERS:,} files.", "Unpack it.")
        _require_size(sum(file.file_size for file in files), limit)
        # A file that is longer than it declares fails its checksum, and is never unpacked whole.
        return {file.filename: archive.open(file).read(file.file_size + 1) for file in files}


def _require_size(size: int, limit: int) -> None:
    if size > limit:
        raise RerootError(
            f"it unpacks to over {limit // 10**6} MB.", "Save the series in a file of its own."
        )
