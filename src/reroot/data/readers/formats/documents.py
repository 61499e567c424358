"""JSON, XML and HTML, each laid out as a grid."""

import json
from collections.abc import Iterator
from itertools import chain
from typing import Any

from reroot.data.readers.cells import Grid, StoredNumber, grouped, make_grid, shorten, trim
from reroot.errors import RerootError

Record = dict[str, str]
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_WIDEST_SPAN = 1000  # the limit in the HTML standard


def read_json(text: str) -> Grid:
    """Lay out the longest list of records, with its like from elsewhere in the document."""
    try:
        document = json.loads(text, parse_float=StoredNumber, parse_int=StoredNumber)
        tables = grouped(_json_records(_from_pandas(document), ""))
    except (ValueError, TypeError, RecursionError) as error:
        raise RerootError(f"the JSON is damaged ({error}).", "Download it again.") from None
    if not tables:
        raise RerootError(
            f"the JSON holds no list of observations: {shorten(text, 200)!r}.",
            "Check that it is the right file.",
        )
    longest = max(tables.values(), key=len)
    return _records_grid(list(enumerate(longest, start=1)), "record")


def read_xml(text: str) -> Grid:
    """Lay out the elements that repeat most, with a column for each value inside them."""
    from lxml import etree

    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.encode(errors="replace"), parser)
    except etree.XMLSyntaxError as error:
        raise RerootError(f"the XML is damaged ({error.msg}).", "Download it again.") from None
    elements = root.iterdescendants("*")
    kinds = grouped(((_local(one.getparent().tag), _local(one.tag)), one) for one in elements)
    repeated = [
        kind for kind in kinds.values() if len({item.getparent() for item in kind}) < len(kind)
    ]
    records = []
    for element in max(repeated, key=len, default=[]):
        parent = element.getparent()
        labels = {} if parent is root else {_local(key): trim(v) for key, v in parent.items()}
        records.append((element.sourceline, labels | dict(_xml_fields(element, ""))))
    return _records_grid(records, "line")


def read_html(text: str) -> dict[str, Grid]:
    """Return the page's tables, named "1", "2" and so on."""
    from lxml import etree

    page = etree.fromstring(text.encode(errors="replace"), etree.HTMLParser(encoding="utf-8"))
    tables = [] if page is None else page.xpath("//table[not(.//table)]")
    if not tables:
        raise RerootError("this is a web page without a table.", "Download the data file itself.")
    return {str(number): _html_grid(table) for number, table in enumerate(tables, start=1)}


def _records_grid(records: list[tuple[int, Record]], line_word: str) -> Grid:
    names = list(dict.fromkeys(name for _, record in records for name in record))
    rows = ((line, [record.get(name, "") for name in names]) for line, record in records)
    return make_grid(chain([(0, list(names))], rows), line_word)


def _from_pandas(document: Any) -> Any:
    """Turn the layouts of `to_json` that keep the index apart from the values into records."""
    match document:
        case {"index": list(index), "columns": list(names), "data": list(rows)}:
            keys = ["", *map(str, names)]
            cells = ([label, *row] for label, row in zip(index, rows, strict=True))
            return [dict(zip(keys, row, strict=True)) for row in cells]
        case {"index": list(index), "data": list(values)} if all(map(_is_plain, values)):
            return [{"": label, "value": v} for label, v in zip(index, values, strict=True)]
    return document


def _json_records(
    node: Any, path: str, labels: Record | None = None
) -> Iterator[tuple[str, Record]]:
    """Yield the items of every list, with the text that stands beside the list (a series id)."""
    if isinstance(node, dict):
        labels = {key: value for key, value in node.items() if type(value) is str}
        lists = {key: value for key, value in node.items() if _is_plain_list(value)}
        if len({len(value) for value in lists.values()}) == 1:
            for row in zip(*lists.values(), strict=True):
                yield path, labels | dict(zip(lists, map(_json_text, row), strict=True))
        for key, child in node.items():
            if key not in lists:
                yield from _json_records(child, f"{path}/{key}", labels)
    elif isinstance(node, list):
        for item in node:
            if isinstance(item, dict):
                fields = {key: _json_text(v) for key, v in item.items() if _is_plain(v)}
                if fields:
                    yield f"{path}[]", (labels or {}) | fields
                yield from _json_records(item, f"{path}/")
            elif _is_plain_list(item):
                yield path, {f"column {n}": _json_text(v) for n, v in enumerate(item, start=1)}
            elif _is_plain(item):
                yield path, {"value": _json_text(item)}
            else:  # the World Bank lists its records after a record of the page
                yield from _json_records(item, f"{path}/")


def _is_plain(value: Any) -> bool:
    return not isinstance(value, dict | list)


def _is_plain_list(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 1 and all(map(_is_plain, value))


def _json_text(value: Any) -> str:
    return value if isinstance(value, StoredNumber) else trim(str(value))


def _xml_fields(element: Any, path: str) -> Iterator[tuple[str, str]]:
    for key, value in element.items():
        yield f"{path}/{_local(key)}".lstrip("/"), trim(value)
    if len(element) == 0:
        yield path.lstrip("/") or _local(element.tag), trim(element.text or "")
    for child in element.iterchildren("*"):
        yield from _xml_fields(child, f"{path}/{_local(child.tag)}")


def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _html_grid(table: Any) -> Grid:
    rows: list[tuple[int, list[str]]] = []
    hanging: dict[int, tuple[str, int]] = {}  # by column: a cell's text and the last row it spans
    for note in table.iter("sup"):  # a footnote's number must not become a further digit
        for part in note.iter("*"):
            part.text = part.text and part.text.translate(_RAISED)
    for number, element in enumerate(table.iter("tr")):
        cells = {column: text for column, (text, last) in hanging.items() if last >= number}
        column = 0
        for cell in element.iterchildren("td", "th"):
            text = " ".join("".join(cell.itertext()).split())
            for _ in range(_span(cell, "colspan")):
                while column in cells:
                    column += 1
                cells[column] = text
                hanging[column] = text, number + _span(cell, "rowspan") - 1
        row = [cells.get(column, "") for column in range(max(cells, default=-1) + 1)]
        if rows and element.find("td") is None and len(row) == len(rows[-1][1]):
            # A second row of headings: "Continued Claims" over "S.A." is one name.
            pairs = zip(rows.pop()[1], row, strict=True)
            row = [" ".join(dict.fromkeys(pair)).strip() for pair in pairs]
        rows.append((element.sourceline, row))
    return make_grid(rows)


def _span(cell: Any, attribute: str) -> int:
    given = cell.get(attribute, "1")[:9]
    return min(max(int(given), 1), _WIDEST_SPAN) if given.isdecimal() else 1
