"""A text file, a workbook or a DataFrame, as rows of text that know their places."""

import codecs
import csv
import io
import os
import re
import reprlib
import sys
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias

import pandas as pd

Source: TypeAlias = str | os.PathLike[str] | IO[Any] | pd.DataFrame
Rows: TypeAlias = Iterator[tuple[str, list[str]]]  # such as ("line 7", its cells)

FRAME = "the frame"  # where a DataFrame's heading is
MAX_BYTES = 300 * 10**6
_BLOCK = 2**20
# Digits are the same in all of these. The choice matters only to a column's name.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp850", "mac_roman")


class Reading(NamedTuple):
    """One way to take a source: a DataFrame, a sheet, or text with some separator."""

    rows: Rows
    separator: str = ""
    sheet: str = ""
    encoding: str = ""
    time_index: int | None = None  # its place in a row


@contextmanager
def readings(source: Source) -> Iterator[Iterator[Reading]]:
    """Open `source`, and offer each way in which it might hold a table."""
    if isinstance(source, pd.DataFrame):
        yield iter([_frame(source)])
        return
    with _open(source) as file:
        _check_size(file.seek(0, os.SEEK_END), "")
        file.seek(0)
        start = file.read(4)
        if start == b"PK\x03\x04":
            with closing(_workbook(file)) as book:
                yield (Reading(_cells(s), sheet=s.title) for s in book.worksheets)
        else:
            yield (
                Reading(_fields(file, encoding, separator), separator, "", encoding)
                for encoding in _encodings(file, start)
                for separator in ",;\t|"
            )


def _frame(frame: pd.DataFrame) -> Reading:
    """Put the index before the columns, if it has a name or holds times."""
    levels, time_index = dict[str, Any](), None
    for level in map(frame.index.get_level_values, range(frame.index.nlevels)):
        timed = isinstance(level, pd.DatetimeIndex | pd.PeriodIndex)
        if (timed or level.name) and level.name not in frame:
            time_index = len(levels) if timed else time_index
            levels[str(level.name or "index")] = level
    values = zip(*levels.values(), *(c for _, c in frame.items()), strict=True)
    rows = ((f"row iloc[{n}]", list(map(_text, row))) for n, row in enumerate(values))
    heading = FRAME, [*levels, *map(str, frame)]
    return Reading(chain([heading], rows), time_index=time_index)


def _open(source: str | os.PathLike[str] | IO[Any]) -> IO[bytes]:
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        if not path.is_file():
            folder = "the file list" if sys.platform == "emscripten" else Path.cwd()
            raise FileNotFoundError(
                f"source is {str(source)!r}, but there is no such file: check its "
                f"name, and put it in {folder} or give its whole path."
            )
        return path.open("rb")
    if not hasattr(source, "read"):
        raise TypeError(
            f"source is {reprlib.repr(source)}: pass a file, its name or a DataFrame."
        )
    copy = io.BytesIO()
    while block := source.read(_BLOCK):
        copy.write(block.encode() if isinstance(block, str) else block)
        _check_size(copy.tell(), " or more")
    return copy


def _check_size(size: int, qualifier: str) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"The file holds {size / 1e6:,.1f} MB{qualifier}, and the limit is "
            f"{MAX_BYTES / 1e6:g} MB: save fewer rows, or only the columns needed."
        )


def _encodings(file: IO[bytes], start: bytes) -> tuple[str, ...]:
    if start in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        return ("utf-32",)
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    file.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        while block := file.read(_BLOCK):
            decoder.decode(block)
    except UnicodeDecodeError:
        return (*_CODE_PAGES, "utf-16-le", "utf-16-be")
    return ("utf-8-sig", "utf-16-le", "utf-16-be")


def _fields(file: IO[bytes], encoding: str, separator: str) -> Rows:
    # pandas' own parser pads short rows, and cannot say on which line a row began.
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, errors="replace", newline="")
    lines = iter(lambda: text.readline(_BLOCK), "")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and _swallows_a_row(row, separator):
                raise csv.Error
            yield f"line {line}", row
            line = reader.line_num + 1
    except csv.Error:
        raise ValueError(
            f'Line {line} opens a quotation mark (") that takes in the rows below '
            "it, or holds an endless value: close the quotation, or mend the value."
        ) from None
    finally:
        if not file.closed:
            text.detach()  # or it would close the file under the next reading


def _swallows_a_row(row: list[str], separator: str) -> bool:
    """Tell a note of several lines from a quotation that was left open."""
    return any(
        re.search(r"[\r\n].", field, re.DOTALL)
        and field.count(separator) >= len(row) - 1
        and re.search(r"\d[.,]\d", field)
        for field in row
    )


def _workbook(file: IO[bytes]) -> Any:
    try:
        import openpyxl
    except ImportError:
        raise ImportError(
            "Reading a workbook needs openpyxl: install it with "
            "`pip install openpyxl`, or save the sheet as CSV."
        ) from None
    with _sound_workbook(), zipfile.ZipFile(file) as archive:
        size = sum(part.file_size for part in archive.infolist())
    _check_size(size, " once unzipped")
    with _sound_workbook():
        return openpyxl.load_workbook(file, read_only=True, data_only=True)


@contextmanager
def _sound_workbook() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # zipfile, zlib and the XML parsers share no base
        raise ValueError(
            f"The file is a zip archive, but not a sound .xlsx workbook ({error}): "
            "unzip it, or save it again as CSV or .xlsx."
        ) from error


def _cells(sheet: Any) -> Rows:
    sheet.reset_dimensions()  # a wrong stated size would cut rows off in silence
    with _sound_workbook():
        for line, row in enumerate(sheet.iter_rows(values_only=True), start=1):
            yield f"line {line}", list(map(_text, row))


def _text(value: Any) -> str:
    text = "" if pd.isna(value) is True else str(value)
    # A true number has no thousands separator, so 1.125 must not look as if it had.
    return f"{text}0" if isinstance(value, float) and text[-4:-3] == "." else text


def n_rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"


def listed(cells: list[str]) -> str:
    more = ", ..." if len(cells) > 20 else ""
    return ", ".join(map(reprlib.repr, cells[:20])) + more
