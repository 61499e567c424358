"""Tell a file's format from its content, never from its name, and get its sheets."""

import re
from functools import partial

from reroot.data.readers.cells import Grid, Sheets
from reroot.data.readers.formats import archives, r_files, stata, workbooks
from reroot.data.readers.formats.documents import read_html, read_json, read_xml
from reroot.data.readers.formats.text import decode, split_text
from reroot.data.readers.formats.unreadable import refuse_known_format
from reroot.data.readers.options import ReadOptions
from reroot.errors import RerootError

_JSON = re.compile(r'\{\s*["}]|\[\s*(?:[\[{"\]]|null|-?[\d.]+\s*,(?!\]))')
_HTML = re.compile(r"<(!doctype html|html|body|table)[\s>]", re.IGNORECASE)


def read_sheets(content: bytes, options: ReadOptions) -> Sheets:
    if archives.is_compressed(content):
        content = archives.decompressed(content)
    if archives.is_zip(content) and not workbooks.is_workbook(content):
        refuse_known_format(content)
        return _of_members(archives.members(content), options)
    return _of_one_file(content, options)


def _of_members(members: dict[str, bytes], options: ReadOptions) -> Sheets:
    """Return the sheets of an archive's files. A manual or a licence among them is skipped."""
    sheets: Sheets = {}
    refusals = []
    for member, content in members.items():
        try:
            for name, load in _of_one_file(content, options).items():
                sheets[f"{member}/{name}" if name else member] = load
        except RerootError as error:
            refusals.append(error.at(member))
    if not sheets:
        empty = RerootError("the archive is empty.", "Check that it is the right file.")
        raise refusals[0] if refusals else empty
    return sheets


def _of_one_file(content: bytes, options: ReadOptions) -> Sheets:
    if workbooks.is_workbook(content):
        return workbooks.read(content)
    if r_files.START.match(content):
        return _loaded(r_files.read(content))
    if stata.START.match(content):
        return {"": partial(stata.read, content)}
    refuse_known_format(content)
    if archives.is_zip(content) or archives.is_compressed(content):
        raise RerootError("this is an archive inside another.", "Unpack the outer one.")
    text = decode(content, options.encoding)
    start = text.lstrip()[:5000]
    if _JSON.match(start):
        return _loaded({"": read_json(text)})
    if start.startswith("<") and _HTML.search(start):
        return _loaded(read_html(text))
    if start.startswith("<") and re.search(r"<\?xml|</|/>", start):
        return _loaded({"": read_xml(text.lstrip())})
    return _loaded({"": split_text(text, options.decimal)})


def _loaded(grids: dict[str, Grid]) -> Sheets:
    return {name: partial(grids.__getitem__, name) for name in grids}
