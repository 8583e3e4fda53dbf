"""A fleet's column of CO₂, as kilograms for each unit of distance."""

import re
from collections.abc import Collection

from vrpcore.io.lists.numbers import share
from vrpcore.io.lists.revenue import optional_amounts
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.vocabulary import KILOMETRES, fold, has_word, unit_in
from vrpcore.model.scaling import scaled

_GRAMS = re.compile(r"(?<![a-z])(g|gr|grams?|gramm|gco2e?)(?![a-z])|(?<![a-zа-я])г(?![а-я])")
_UNIT_IN_CELL = re.compile(r"(?i)(?<=\d)\s*k?g.*")
_MOST_KILOGRAMS = 10
"""No road vehicle emits as much in a kilometre, so a larger figure is in grams."""


def emissions_header(table: Table, given: Collection[str]) -> str | None:
    """It is chosen before the other fields, since "CO2 (kg/km)" could pass for a load or a cost."""
    for header in () if "co2" in given else table.headers:
        named = "co2" in fold(header).replace(" ", "") or has_word(header, "emissions")
        figures = share(table.sample(header), lambda cell: cell[0].isdigit()) > 0.5
        if named and figures and not has_word(header, "emission_class"):
            return header
    return None


def read_emissions(table: Table, unit: str | None) -> list[float | None]:
    if not (header := table.columns.get("co2")):
        return [None] * len(table.rows)
    said, column = fold(" ".join([header, *table.sample(header)])), table.headers.index(header)
    for row in table.rows:
        if _UNIT_IN_CELL.search(row[column]):
            row[column] = _UNIT_IN_CELL.sub("", row[column])
    values = optional_amounts(table, "co2")
    factor = KILOMETRES[unit or "km"] / KILOMETRES[unit_in(said, {"miles": 1}) or "km"]
    if hundred := re.search(r"(?<!\d)100 ?(?:km|mi)", said):
        factor /= 100
    if _GRAMS.search(said):
        factor /= 1000
    elif "kg" not in said and not hundred and max(v or 0 for v in values) > _MOST_KILOGRAMS:
        factor /= 1000
        table.doubt("grams-assumed", header=header)
    return [value and scaled(value, factor) for value in values]
