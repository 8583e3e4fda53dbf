"""Small customer lists, saved in the ways that people save them."""

import csv
import io

import openpyxl

from vrpcore.io import ReadOptions, read_bytes


def as_csv(rows, delimiter=",", encoding="utf-8", **settings):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **settings).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def reading(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, "list", ReadOptions(**options))


def with_columns(headers, *columns, **options):
    """The reading of three stops in Berlin, with further columns."""
    rows = [["A", "52.5163", "13.3777"], ["B", "52.5206", "13.4098"], ["C", "52.499", "13.4183"]]
    body = [[*row, *more] for row, *more in zip(rows, *columns, strict=True)]
    headers = [headers] if isinstance(headers, str) else headers
    return reading(as_csv([["id", "lat", "lon", *headers], *body]), **options)


def values(result, field):
    return [getattr(customer, field) for customer in result.scenario.customers]


def doubts(result):
    return "\n".join(result.doubts)


def with_fleet(headers, rows, *fleet, depots=("Depot,52.53,13.39",), **options):
    """Three stops in Berlin with further cells, their depots, and a table of vehicles below."""
    stops = ["A,52.5163,13.3777", "B,52.5206,13.4098", "C,52.499,13.4183"]
    body = [f"{stop},{cells}" for stop, cells in zip(stops, rows, strict=True)]
    return reading("\n".join([f"Name,Lat,Lon,{headers}", *depots, *body, "", *fleet]), **options)


DATED_LIST = "Name,Type,x,y,Delivery,Delivery date\nHub,depot,0,0,,\n" + "".join(
    f"Shop {n},,{x},{y},10,2026-03-0{date}\n"
    for date, orders in ((2, 1), (3, 2), (4, 2), (5, 4))
    for n, (x, y) in enumerate([(10, 0), (0, 10), (-10, 0), (0, -10)][:orders])
)
"""Four days with 1, 2, 2 and 4 orders of 10, each at a distance of 10."""
