"""Rows of texts and numbers as an HTML table."""

import math
import re
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from vrpcore.display.report.section import Rows
from vrpcore.display.report.tables import columns_of

_LONGEST_FIGURE, _MOST_IN_FULL_SIZE = 20, 8


def html_table(
    title: str, rows: Rows, heading: str = "h2", *, exact: bool = False, most: int | None = None
) -> str:
    """Empty without rows. Unless `exact`, numbers are rounded to what matters."""
    if not (columns := columns_of(rows[:most])):
        return ""
    places = dict.fromkeys(columns) if exact else _decimals(columns)
    texts = {h: [_text(h, cell, places[h]) for cell in cells] for h, cells in columns.items()}
    styles = [" class=text" * any(map(_is_prose, cells)) for cells in texts.values()]

    def row(tag: str, cells: Sequence[str]) -> str:
        own = zip(cells, styles, strict=True)
        return f"<tr>{''.join(f'<{tag}{s}>{escape(text)}</{tag}>' for text, s in own)}</tr>"

    body = [row("th", [*texts]), *(row("td", each) for each in zip(*texts.values(), strict=True))]
    head = f"<{heading}>{escape(title)}</{heading}>" * bool(title.strip())
    wide = " class=wide" * (len(columns) > _MOST_IN_FULL_SIZE)
    more = f'<p class="quiet">The workbook has all {len(rows):,} rows.</p>' * (
        len(rows) >= len(body)
    )
    return "\n".join([f'{head}<div class="table"><table{wide}>', *body, f"</table></div>{more}"])


def _is_prose(text: str) -> bool:
    return any(len(line) > _LONGEST_FIGURE for line in text.split("\n"))


def _decimals(columns: Mapping[str, Sequence[Any]]) -> dict[str, int]:
    """They depend on the largest number. Totals in one unit all have the same."""

    def family(head: str) -> str:
        unit = re.search(r"\(.*\)$", head)
        return unit[0] if unit and " per " not in head else head.removesuffix(" change")

    sizes: dict[str, list[float]] = {family(head): [] for head in columns}
    for head, cells in columns.items():
        sizes[family(head)] += (abs(c) for c in cells if isinstance(c, float) and math.isfinite(c))

    def needed(numbers: Sequence[float]) -> int:
        if all(number.is_integer() for number in numbers) or max(numbers) >= 1000:
            return 0
        return 2 if max(numbers) >= 1 else 3

    return {head: needed(sizes[family(head)]) for head in columns}


def _text(head: str, cell: Any, places: int | None) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if not math.isfinite(cell):
        return "endless" * math.isinf(cell)
    if places is None:
        return f"{cell:,.10g}"
    if isinstance(cell, int):
        return f"{cell:,}"
    if not round(cell, places):
        return f"{0:.{places}f}"
    return f"{cell:{'+' * (' change' in head)},.{places}f}"
