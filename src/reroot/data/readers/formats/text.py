"""Plain text: decode it, find what separates its cells, and split it."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise

from reroot.data.readers.cells import MAX_COLUMNS, Grid, evenly_chosen, make_grid, shorten, trim
from reroot.data.readers.layouts.roles import is_date_name
from reroot.data.readers.options import DecimalMark
from reroot.data.readers.values.numbers import is_missing, is_number
from reroot.errors import RerootError, option
from reroot.timeline.labels.spellings import is_date, is_year

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),  # begins as the UTF-16 mark does, so it comes first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ONE_COLUMN, _WIDE_SPACE, _SPACE = "\0", "  ", " "
# In order of precedence: commas and spaces also occur inside cells.
_DELIMITERS = ("\t", ";", "|", ",", _WIDE_SPACE, _ONE_COLUMN, _SPACE)
_USUAL_DECIMAL: dict[str, DecimalMark] = {",": ".", ";": ","}


def decode(content: bytes, encoding: str | None) -> str:
    """Return the text, with every line ending as a line feed."""
    chosen = encoding or _detect_encoding(content)
    try:
        text = content.decode(chosen)
    except LookupError:
        raise RerootError(
            option("encoding", encoding) + " is unknown.", "Try utf-8, utf-16, cp1252 or shift_jis."
        ) from None
    except ValueError:
        if encoding or chosen != "utf-8":
            raise RerootError(
                f"this is not {chosen} text.", "Name its code with " + option("encoding") + "."
            ) from None
        # Digits are the same in every code page, so a wrong guess can only garble a name.
        text = content.decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if re.search(r"[\x00-\x08]", text):
        raise RerootError(
            "this is not text, nor any other format that reroot knows.",
            "Save it as CSV; if it is text, name its code with " + option("encoding") + ".",
        )
    return text.replace("\r\n", "\n").replace("\r", "\n")


def split_text(text: str, decimal: DecimalMark | None) -> Grid:
    lines = text.split("\n")
    delimiter = _delimiter([line.strip(" ") for line in lines if line.strip()], decimal)
    if delimiter in (_SPACE, _WIDE_SPACE):
        return make_grid(_aligned_rows(lines, delimiter))
    rows = _with_first_heading(_delimited_rows(text, delimiter), lines[0], delimiter)
    return make_grid(rows, "line", _USUAL_DECIMAL.get(delimiter))


def _detect_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    return "utf-16-be" if start[::2].count(0) > len(start) / 4 else "utf-8"


def _delimiter(lines: list[str], decimal: DecimalMark | None) -> str:
    """Choose the delimiter that turns most lines into dates and numbers."""
    some = [line[:500] for line in evenly_chosen(lines, 40)]
    scores = {delimiter: sum(_fit(line, delimiter) for line in some) for delimiter in _DELIMITERS}
    best = next(key for key, score in scores.items() if score >= 0.75 * max(scores.values()))
    if best == "," and scores[_ONE_COLUMN] >= 0.75 * scores[","]:
        return _ONE_COLUMN if decimal == "," or _is_inside_numbers(",", lines) else ","
    if best == _ONE_COLUMN:
        # The sample may have missed the lines that tell.
        for delimiter in (",", _SPACE):
            if scores[delimiter] > scores[best] / 2 and decimal != delimiter:
                return best if _is_inside_numbers(delimiter, lines) else delimiter
    return best


def _fit(line: str, delimiter: str) -> int:
    cells = _split(line, delimiter)
    if len(cells) < 2 and delimiter != _ONE_COLUMN:
        return 0
    if not any(is_number(cell) or is_date(cell) for cell in cells):
        return 0
    return 2 if all(map(_is_data, cells)) else 1


def _is_inside_numbers(delimiter: str, lines: list[str]) -> bool:
    """Tell one column of numbers like 3,4 or 1 120 from two columns."""
    numbers = [line for line in lines if is_number(line)]
    if not numbers:
        return False
    starts = [line.partition(delimiter)[0] for line in numbers]
    counts = [int(start) for start in starts if start.isdecimal() and len(start) < 10]
    if len(set(counts)) == len(numbers) and (len(counts) >= 10 or all(map(is_year, starts))):
        steps = [abs(after - before) for before, after in pairwise(counts)]
        if 2 * steps.count(1) > len(steps):
            return False  # a column of years or row numbers
    if any(delimiter not in line for line in numbers):
        return True
    first = lines.index(numbers[0])
    return first > 0 and len(_split(lines[first - 1], delimiter)) == 1


def _is_data(cell: str) -> bool:
    return is_number(cell) or is_missing(cell) or is_date(cell)


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == _SPACE:
        cells = re.findall(r'"[^"]*"|[^ \t]+', line)
    elif delimiter == _WIDE_SPACE:
        cells = re.split(r"[ \t]{2,}|\t", line.strip())
    else:
        cells = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])
    return [trim(cell).strip('"') for cell in cells]


def _delimited_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text + "\n"), delimiter=delimiter, skipinitialspace=True)
    lines = text.split("\n")
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and any(map(_is_data_line, lines[line : reader.line_num])):
                raise csv.Error
            # pandas writes a lone missing value as "", which is not an empty row.
            yield line, ["NA"] if lines[line - 1] == '""' else [trim(cell) for cell in row]
            line = reader.line_num + 1
    except csv.Error:
        raise RerootError(
            f"a cell on line {line} does not end.", "Look for a stray quotation mark."
        ) from None


def _with_first_heading(
    rows: Iterator[tuple[int, list[str]]], top: str, delimiter: str
) -> Iterator[tuple[int, list[str]]]:
    """Add an empty first heading if the header lacks one.

    R leaves out the heading of its row names, and the delimiter after it too.
    """
    first = list(islice(rows, 20))
    header, *body = [row for _, row in first if row] or [[]]
    is_short = len(body) > 1 and all(len(row) == len(header) + 1 for row in body)
    # Unless R has quoted the headings, a further comma may be a decimal one.
    if is_short and all(header) and (delimiter != "," or top.startswith('"')):
        has_values = all(is_number(row[-1]) or row[-1] == "NA" for row in body)
        if has_values and not is_date_name(header[0]) and not any(map(_is_data, header)):
            header.insert(0, "")
    return chain(first, rows)


def _is_data_line(line: str) -> bool:
    """Say whether a line looks like an observation, as no line of a quoted note does."""
    cells = [cell.strip() for cell in re.split(r"[,;\t|]", line)]
    return is_number(cells[0]) or sum(is_number(cell) or is_date(cell) for cell in cells) > 1


def _aligned_rows(lines: Sequence[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    rows = [_split(line, delimiter)[: MAX_COLUMNS + 1] for line in lines]
    if len({len(row) for row in rows if _is_mostly_data(row)}) > 1:
        rows = _by_right_edges(lines, rows) or rows
    widths = Counter(len(row) for row in evenly_chosen(rows) if _is_mostly_data(row))
    width = max(widths, key=widths.__getitem__, default=1)
    for line, (text, row) in enumerate(zip(lines, rows, strict=True), start=1):
        if row[:1] == ["#"] and not _is_mostly_data(row[1:]):
            row = row[1:]  # the header that numpy writes
        if len(row) == width or len(row) < 2:
            yield line, row
        elif _is_mostly_data(row):
            raise RerootError(
                f"line {line} ({shorten(text.strip())!r}) has {len(row)} cells where others have "
                f"{width}, so its columns are unclear.",
                "Write NA for each missing value.",
            )
        else:
            words = _split(text, _SPACE)
            if len(words) == width - 1:
                words = ["", *words]  # R puts no heading over its first column
            yield line, words if len(words) == width else [trim(text)]


def _by_right_edges(lines: Sequence[str], rows: list[list[str]]) -> list[list[str]] | None:
    """Fill out the short rows of data, if each of their cells ends under one of a full row."""
    data = {
        number: {word.end(): trim(word[0]) for word in re.finditer(r"\S+", lines[number])}
        for number, row in enumerate(rows)
        if _is_mostly_data(row)
    }
    edges = max(data.values(), key=len).keys()
    has_header = any(
        len(line.split()) == len(edges) for n, line in enumerate(lines) if n not in data
    )
    # Without padding, the cells of a short row may just have moved left.
    is_padded = any("  " in lines[number].rstrip() for number in data)
    if not (has_header and is_padded) or not all(
        cells.keys() <= edges and len(cells) == len(rows[n]) for n, cells in data.items()
    ):
        return None
    return [
        [data[number].get(edge, "") for edge in edges] if number in data else row
        for number, row in enumerate(rows)
    ]


def _is_mostly_data(row: list[str]) -> bool:
    return 2 * sum(map(_is_data, row)) > len(row) and not all(map(is_missing, row))
