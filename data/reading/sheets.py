"""From bytes to rows of cells: encodings, delimiters and workbooks."""

import codecs
import csv
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from itertools import islice
from typing import Any

import charset_normalizer
import openpyxl

from data.reading.reading import CHOICES, MEGABYTE, Cell, ReadError, Reading, quote

Rows = Iterator[Sequence[Cell]]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_MOST_COLUMNS = 100
_MOST_SHEETS = 20


def candidates(content: bytes, reading: Reading) -> dict[str, Rows]:
    """The ways to see a file as rows: a workbook's sheets by name, or a text's delimiters."""
    if len(content) > reading.limits.size:
        raise ReadError(
            f"The file is larger than the limit of {reading.limits.size // MEGABYTE} MB."
        )
    if not content.strip():
        raise ReadError("The file is empty.")
    for signature, kind in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise ReadError(f"The file is {kind}. Save the table as CSV or xlsx.")
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content, reading)

    content = _to_utf8(content, reading)
    if re.match(rb"\s*<(!doctype|html|head|body|\?xml)", content, re.IGNORECASE):
        raise ReadError("The file is a web page, not a table.")
    if b"\0" in content:
        raise ReadError("The file is not text: it holds a NUL byte. Save it as CSV or xlsx.")
    check_rows(max(content.count(b"\n"), content.count(b"\r")), reading)
    return {delimiter: _text_rows(content, delimiter) for delimiter in ",;\t|"}


def check_rows(count: int, reading: Reading, allowance: int = 100) -> None:
    """Refuse too many rows. The allowance is for a title, a header and notes."""
    if count > reading.limits.rows + allowance:
        raise ReadError(f"The file has more than the limit of {reading.limits.rows:,} rows.")


def _to_utf8(content: bytes, reading: Reading) -> bytes:
    content = content.removeprefix(codecs.BOM_UTF8)
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and (head := content[:2000]).count(0) > len(head) / 10:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    if encoding is None:
        if content.isascii():
            return content.rstrip(b"\x1a")
        encoding = reading.decide("encoding", lambda: _guess_encoding(content, reading))
    try:
        return content.decode(encoding).encode()
    except UnicodeError as error:
        raise ReadError(f"The file is not valid {encoding} text.", "encoding") from error


def _guess_encoding(content: bytes, reading: Reading) -> str:
    try:
        content.decode()
    except UnicodeDecodeError as error:
        # Another code page seldom makes valid UTF-8 by chance, so this is UTF-8 with damage.
        sample = content[:MEGABYTE].decode(errors="replace")
        if len(re.findall("[\x80-\ufffc]", sample)) > sample.count("\ufffd"):
            line = content.count(b"\n", 0, error.start) + 1
            message = f"The file is UTF-8, but line {line} has a byte that is not."
            raise ReadError(message, "encoding") from error
    else:
        return "utf-8"

    # An accent here and there is Western text. Whole words outside ASCII are another script.
    encoding = "cp1252"
    if words := re.findall(rb"[\x80-\xff]{4,}", content[:MEGABYTE]):
        best = charset_normalizer.from_bytes(
            b" ".join(words[:2000]), cp_isolation=["cp1256", "cp1251", "cp1253"]
        ).best()
        if best is None:
            raise ReadError("The file is not UTF-8, and its code page is unclear.", "encoding")
        encoding = best.encoding
    name = CHOICES["encoding"][encoding]
    reading.notes.append(f"The file is not UTF-8. It was read as {name}: check the names.")
    return encoding


def _text_rows(content: bytes, delimiter: str) -> Rows:
    lines = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    read = 0
    try:
        for row in rows:
            # An unclosed quotation mark swallows the rows below it into one cell.
            if rows.line_num > read + 1 and any(_swallows_rows(cell, delimiter) for cell in row):
                raise csv.Error
            read += 1
            yield row
    except csv.Error as error:
        raise ReadError(
            f"Row {read + 1} has an unclosed quotation mark, or a huge cell."
        ) from error


def _swallows_rows(cell: str, delimiter: str) -> bool:
    return any(
        re.search(rf"\d\s*{re.escape(delimiter)}|{re.escape(delimiter)}\d", line)
        for line in islice(cell.splitlines(), 1, 3)
    )


def _workbook(content: bytes, reading: Reading) -> dict[str, Rows]:
    try:
        _check_unpacked(zipfile.ZipFile(io.BytesIO(content)), reading)
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except ReadError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML parsers raise
        raise ReadError("The file is not an xlsx workbook, or it is damaged.") from error

    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    sheets = {sheet.title: _sheet_rows(sheet) for sheet in visible[:_MOST_SHEETS]}
    reading.offered["sheet"] = list(sheets)
    if (wanted := reading.options.get("sheet")) is None:
        return sheets
    if wanted not in sheets:
        raise ReadError(f"The workbook has no sheet called {quote(wanted)}.", "sheet")
    return {wanted: sheets[wanted]}


def _check_unpacked(archive: zipfile.ZipFile, reading: Reading) -> None:
    # zipfile never yields more than a member's declared size, so the declared sizes are a bound.
    if sum(member.file_size for member in archive.infolist()) > reading.limits.unpacked:
        limit = reading.limits.unpacked // MEGABYTE
        raise ReadError(f"The workbook unpacks to more than the limit of {limit} MB.")
    for name in archive.namelist():
        if name.startswith("xl/worksheets/"):
            with archive.open(name) as sheet:
                chunks = iter(partial(sheet.read, MEGABYTE), b"")
                check_rows(sum(chunk.count(b"</row>") for chunk in chunks), reading)


def _sheet_rows(sheet: Any) -> Rows:
    sheet.reset_dimensions()  # some programs declare a wrong size
    try:
        for row in sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True):
            yield ["" if value is None else _cell(value) for value in row]
    except Exception as error:
        raise ReadError(f"The sheet {quote(sheet.title)} is damaged.") from error


def _cell(value: object) -> Cell:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value)
