"""Tell a file's format from its content, never from its name, and get its grids."""

import re

from reroot.data.readers.cells import Grid
from reroot.data.readers.choice import sheets_to_read
from reroot.data.readers.formats.binary import read_stata, read_xls, read_xlsx
from reroot.data.readers.formats.documents import read_html, read_json, read_xml
from reroot.data.readers.formats.text import decode, split_text
from reroot.data.readers.options import ReadOptions

_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
_JSON = re.compile(r'\{\s*["}]|\[\s*(?:[\[{"\]]|null|-?[\d.]+\s*,(?!\]))')
_HTML = re.compile(r"<(!doctype html|html|body|table)[\s>]", re.IGNORECASE)


def read_grids(content: bytes, options: ReadOptions) -> dict[str, Grid]:
    """Return the grids by sheet name. A format without sheets has one, with an empty name."""
    if content.startswith(b"PK\x03\x04"):
        return read_xlsx(content, options.sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return read_xls(content, options.sheet)
    if _STATA.match(content):
        return {"": read_stata(content)}
    text = decode(content, options.encoding)
    start = text.lstrip()[:5000]
    if _JSON.match(start):
        return {"": read_json(text)}
    if start.startswith("<") and _HTML.search(start):
        tables = read_html(text)
        return {name: tables[name] for name in sheets_to_read(list(tables), options.sheet)}
    if start.startswith("<") and re.search(r"<\?xml|</|/>", start):
        return {"": read_xml(text.lstrip())}
    return {"": split_text(text, options.decimal)}
