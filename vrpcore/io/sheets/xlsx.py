"""Workbooks, read within limits."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from vrpcore.io.limits import MAX_SHEETS, MAX_UNPACKED_BYTES, MEGABYTE
from vrpcore.io.sheets.sheet import Figure, HoldsLegs, Merged, Sheet
from vrpcore.model import InputError

UNCALCULATED = "#FORMULA!"
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff]|FFF[EF])_")
_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^<>]*? hidden="(?:1|true)"')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)"')
_NO_RESULT = re.compile(
    rb'<c r="([A-Z]{1,3})(\d+)"(?![^<>]*t="str")[^<>]*><f\b[^<>]*+>(?:[^<]*+</f>)?'
    rb"(?:<v ?/>|<v></v>)?</c>"
)


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_xlsx(data: bytes, holds_legs: HoldsLegs) -> list[Sheet]:
    """Every sheet, with its text exactly as it is stored."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            _check_archive(archive)
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            if len(book.worksheets) > MAX_SHEETS:
                raise InputError(f"The workbook is past the limit of {MAX_SHEETS} sheets.")
            return [_sheet(source, archive, holds_legs) for source in book.worksheets]
    except InputError:
        raise
    # A damaged workbook can fail in any of the zip, XML and workbook layers, each in its own way.
    except Exception:
        raise InputError("The workbook is damaged. Open it and save it again as .xlsx.") from None


def _check_archive(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            "The workbook is too large: the limit on its unpacked size is "
            f"{MAX_UNPACKED_BYTES // MEGABYTE} MB. Save the list alone, as CSV."
        )
    if not any(re.search(r"workbook\d*\.xml$", name) for name in archive.namelist()):
        raise InputError("This file is no .xlsx workbook. Save the list as CSV or as .xlsx.")
    for part in archive.infolist():
        with archive.open(part) as content:
            if part.filename.endswith(".xml") and b"<!DOCTYPE" in content.read(4096):
                raise zipfile.BadZipFile


def _sheet(source: Any, archive: zipfile.ZipFile, holds_legs: HoldsLegs) -> Sheet:
    from openpyxl.utils import column_index_from_string

    # openpyxl's streaming reader passes over hidden rows, merges and formulas without a result.
    with archive.open(source._worksheet_path) as part:
        xml = part.read(MAX_UNPACKED_BYTES)
    uncalculated: dict[int, list[int]] = {}
    for letters, row in _NO_RESULT.findall(xml) if b"</f>" in xml else ():
        uncalculated.setdefault(int(row), []).append(column_index_from_string(letters.decode()) - 1)
    merges: dict[int, dict[int, int]] = {}
    for letters, top, bottom in _MERGED.findall(xml):
        merges.setdefault(int(top), {})[column_index_from_string(letters.decode()) - 1] = int(
            bottom
        )

    def rows() -> Iterator[list[str]]:
        reaching: dict[int, tuple[int, str]] = {}
        for number, row in enumerate(source.iter_rows(), 1):
            cells = ["" if cell.value is None else _text(cell) for cell in row]
            for column in uncalculated.get(number, ()):
                cells[column] = UNCALCULATED
            reaching = {column: held for column, held in reaching.items() if held[0] >= number}
            for column, (_, value) in reaching.items() if any(cells) else ():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cells[column] or Merged(value)
            for column, last in merges.get(number, {}).items():
                reaching[column] = last, "".join(cells[column : column + 1])
            yield cells

    source.reset_dimensions()
    hidden_rows = frozenset(map(int, _HIDDEN_ROW.findall(xml) if b" hidden=" in xml else ()))
    sheet = Sheet(source.title, hidden=source.sheet_state != "visible", hidden_rows=hidden_rows)
    sheet.fill(rows(), holds_legs)
    return sheet


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), value) if "_x" in value else value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return Figure(repr(value).removesuffix(".0"))
    if isinstance(value, int):
        shown = cell.number_format
        return Figure(str(value).zfill(0 if shown.strip("0") else len(shown)))
    return _moment(value)


def _moment(value: dt.datetime | dt.date | dt.time | dt.timedelta) -> str:
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    elif isinstance(value, dt.datetime) and value.year <= 1900:
        # A time of 24:00 or more, in a cell that is formatted as a time of day.
        value = value - dt.datetime(1899, 12, 31)
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return Figure(f"{minutes // 60:02d}:{minutes % 60:02d}" + f":{seconds:02d}" * bool(seconds))
    if isinstance(value, dt.datetime):
        value += dt.timedelta(milliseconds=500)
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return value.isoformat()
