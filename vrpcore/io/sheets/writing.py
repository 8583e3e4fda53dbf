"""Writing workbooks in which text stays text and numbers keep every digit."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import timedelta
from tempfile import gettempdir
from typing import Any

from rich.cells import cell_len

from vrpcore.model import InputError

Value = str | float | bool | timedelta | None
LONGEST_CELL = 32_767
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_TITLES = re.compile(r"[][:*?/\\\x00-\x1f\ufffe\uffff]")


class Heading(list[Value]):
    """A row in bold."""


class TwoPlaces(float):
    """A number that is shown with two decimals."""


def write_workbook(sheets: Iterable[tuple[str, Sequence[Sequence[Value]]]]) -> bytes:
    try:
        return _workbook(sheets)
    except OSError as error:  # openpyxl keeps each sheet in a temporary file.
        raise InputError.of("cannot-write", path=gettempdir(), cause=error.strerror) from None


def _workbook(sheets: Iterable[tuple[str, Sequence[Sequence[Value]]]]) -> bytes:
    import openpyxl
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook(write_only=True)
    titles = {"history"}
    for name, rows in sheets:
        sheet = book.create_sheet(_title(name, titles))
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        for column, width in enumerate(_widths(rows), 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        if rows and isinstance(rows[0], Heading) and len(rows[0]) > 1:
            sheet.freeze_panes = "A2"
        for row in rows:
            bold = openpyxl.styles.Font(bold=True) if isinstance(row, Heading) else None
            sheet.append([_cell(openpyxl.cell.WriteOnlyCell(sheet), value, bold) for value in row])
        sheet.close()
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _title(name: str, taken: set[str]) -> str:
    """A sheet's name is short, unique whatever its case, and free of signs that Excel forbids."""
    plain = _NOT_IN_TITLES.sub(" ", name).strip("' ") or "Sheet"
    fits = _cut(plain, 31) == plain
    title, number = plain if fits else f"{_cut(plain, 22)}…{_cut(plain[::-1], 8)[::-1]}", 1
    while title.lower() in taken:
        number += 1
        title = f"{_cut(plain, 24)} ({number})"
    taken.add(title.lower())
    return title


def _cut(text: str, units: int) -> str:
    """Excel counts UTF-16 units, of which an emoji or a rare Chinese character takes two."""
    return text.encode("utf-16-le", "replace")[: 2 * units].decode("utf-16-le", "ignore")


def _widths(rows: Sequence[Sequence[Value]]) -> list[int]:
    widths = [9] * max(map(len, rows), default=0)
    for row in rows[:300]:
        for column, value in enumerate(row if len(row) > 1 else ()):
            if isinstance(value, str):
                widths[column] = max(widths[column], min(cell_len(value) + 2, 50))
    return widths


def stored(text: str) -> str:
    """Text as a cell holds it. Whatever is past `LONGEST_CELL` is lost."""
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def _cell(cell: Any, value: Value, font: Any) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, str):
        cell.value = stored(value)
        cell.data_type = "s"
        if value[0] in "=+-@'0123456789":
            # Without this, editing the cell would turn it into a formula or a number.
            cell.number_format = "@"
    elif isinstance(value, timedelta):
        cell.value, cell.number_format = value, "[hh]:mm"
    elif isinstance(value, bool):
        cell.value = value
    else:
        # openpyxl would keep 16 digits, and a float needs 17.
        cell.value, cell.data_type = repr(value).removesuffix(".0"), "n"
        if isinstance(value, TwoPlaces):
            cell.number_format = "#,##0.00"
    if font:
        cell.font = font
    return cell
