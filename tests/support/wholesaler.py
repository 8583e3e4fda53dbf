"""The manual's wholesaler, with 120 customers in four groups, and management's six questions."""

import csv
import re
from html import unescape
from pathlib import Path

FOLDER = Path(__file__).parents[2] / "docs" / "wholesaler"


def rows(name):
    """The customers in one of the lists, read without the product."""
    with (FOLDER / name).open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["Revenue (€)"]]


def ten_smallest():
    return sorted(rows("customers.csv"), key=lambda row: float(row["Weight (kg)"]))[:10]


def check_report(page, conclusion):
    """The report has all six answers, each with the figures that the lists imply."""
    text = unescape(re.sub(r"<[^>]+>", " ", page))
    assert text.index(conclusion) < text.index("Restaurants an hour wider")
    assert "“Kiosk” costs more than it brings" in text
    now, wider, dearer, lost, won, electric = _runs(page)
    assert [run["Served"] for run in (now, wider, lost, won)] == [120, 120, 110, 135]
    assert wider["Cost (€)"] <= now["Cost (€)"] and electric["Cost (€)"] <= now["Cost (€)"]
    assert electric["CO₂ (kg)"] < now["CO₂ (kg)"]
    # No more than the plan as it is would cost at the new rate of 0.54 a kilometre.
    assert 0 < dearer["Cost (€)"] - now["Cost (€)"] <= 0.09 * now["Distance (km)"] + 1
    for run, customers, sign in ((lost, ten_smallest(), -1), (won, rows("prospects.csv"), 1)):
        revenue = sum(float(row["Revenue (€)"]) for row in customers)
        assert abs(run["Revenue (€)"] - now["Revenue (€)"] - sign * revenue) <= 1
        assert all(re.search(rf"{row['Name']}\b", text) for row in customers)
    assert won["Verdict"] == "Better"


def _runs(page):
    table = next(t for t in re.findall(r"<table.*?</table>", page, re.DOTALL) if "Verdict" in t)
    heads, *lines = (
        [unescape(cell) for cell in re.findall(r"<t[hd][^>]*>(.*?)</t[hd]>", row, re.DOTALL)]
        for row in re.findall(r"<tr.*?</tr>", table, re.DOTALL)
    )
    return [dict(zip(heads, map(_number, cells), strict=True)) for cells in lines]


def _number(cell):
    return float(cell.replace(",", "")) if re.fullmatch(r"[-+]?[\d,.]+", cell) else cell
