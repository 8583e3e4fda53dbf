"""A column of what each customer brings. It changes no plan, so it never stops the reading.

The column also stays among the customers' details, so that exports have it where the list did.
"""

import re
from collections.abc import Container, Iterable
from contextlib import suppress

from vrpcore.io.lists.numbers import amounts, is_number, share, split, value_of
from vrpcore.io.lists.table import BadCell, Table
from vrpcore.io.lists.vocabulary import LONGEST_HEADER, cell_words, fold, vocabulary_file
from vrpcore.model import Customer, InputError

_WORD = re.compile(r"[A-Z]?[a-z]+|[^\W\d_]+")


def names_revenue(header: str) -> bool:
    """Whether it says no more than that: "Sales (EUR)" does, "Sales last year" does not."""
    currencies = re.split(r"[\s/]+", fold(vocabulary_file()["cells"]["currencies"]))
    plain = cell_words("beside_revenue").union(currencies)
    if re.search(r"[\d%#]", header := header[:LONGEST_HEADER]):
        return False
    words = list(
        map(fold, _WORD.findall(header) if header.isascii() else re.findall(r"[^\W_]+", header))
    )
    left = [word for word in words if word not in plain]
    bare = "".join(word for word in words if word not in currencies)
    return bool({"".join(left), bare} & cell_words("revenue"))


def assign_revenue(table: Table, loads: Container[str]) -> None:
    """A header that may name a load, as "Order amount" does, is left for that."""
    for header in filter(names_revenue, table.unused if table.headed else ()):
        if header not in loads and share(table.sample(header), is_number) > 0.5:
            table.columns["revenue"] = header
            return


def optional_amounts(table: Table, name: str) -> list[float | None]:
    """A cell that cannot be read is left empty, and a column that raises a question unread."""
    header, trial = table.columns[name], table.scratch()
    trial.remarks = table.remarks
    try:
        values = amounts(trial, name)[0]
    except InputError as error:
        if table.chosen.get(name):
            raise
        del table.columns[name]
        table.heeded.append(header)
        table.doubt("figures-unread", header=header, errors=error.messages)
        return [None] * len(table.rows)
    if trial.faults:
        table.doubt("figures-left-empty", header=header, rows=table.rows_named([*trial.faults]))
    return values


def revenue_columns(customers: Iterable[Customer]) -> set[str]:
    """The details that tell the revenue: by their header, or by their figures."""
    filled: dict[str, list[bool]] = {}
    for customer in customers:
        for name, text in (customer.details or {}).items():
            filled.setdefault(name, []).append(says_revenue(text, customer))
    return {n for n, same in filled.items() if names_revenue(n) or 2 * sum(same) > len(same)}


def says_revenue(text: str, customer: Customer) -> bool:
    if customer.revenue is not None and (written := split(text)):
        for mark in ".,":
            with suppress(BadCell):
                if value_of(written, mark) == customer.revenue:
                    return True
    return False
