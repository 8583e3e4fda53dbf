"""Choosing customers, vehicles or depots: by a column, by rank, by name or on the map."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf

import streamlit as st

from vrpcore.display.change_wording import TESTS
from vrpcore.io.contacts import name_and_id
from vrpcore.io.lists.revenue import revenue_columns
from vrpcore.messages.formatting import amount
from vrpcore.model import Scenario
from vrpcore.ui.changes.menu import menu
from vrpcore.ui.widgets.controls import bound
from vrpcore.whatif.paths import Path
from vrpcore.whatif.selection import ORDERS, RANKS, Cell, Filter, cells, columns, number_in
from vrpcore.whatif.values import value_text

Store = Callable[[Callable[[tuple[Filter, ...]], tuple[Filter, ...]]], None]
"""Gets an edit of the filters, since they may be newer by then than those that were drawn."""

_ALL, _BY_COLUMN, _BY_NAME, _ON_MAP = "All", "By a column", "By name", "On the map"
_BY_RANK = {"The smallest": "smallest", "The largest": "largest"}
_USUAL_COUNT = "10"
_SIZES = ("delivery", "capacity", "stock", "revenue", "pickup")
_MOST_FILTERS = 3


def draw(scenario: Scenario, path: Path, key: str, store: Store, counts: bool = True) -> None:
    """Without `counts`, a rank only orders the records."""
    known = _columns(scenario, path.table)
    for number, rule in enumerate(path.filters or [None]):
        edit, own = partial(_edit, store, number), f"{key}-{number}"
        ways = [_ALL, *[_BY_COLUMN] * (len(known) > 1), _BY_NAME]
        ways += list(_BY_RANK) * any(map(_has_numbers, known.values()))
        ways += [_ON_MAP] * (path.table == "customers" and not number)
        way = _way(rule, own)

        def choose(way: str, number: int = number, own: str = own) -> None:
            st.session_state[f"{own}-on-map"] = way == _ON_MAP
            new = _begun(way, known, counts)
            store(lambda now: (*now[:number], *filter(None, [new]), *now[number + 1 :]))

        menu("And of those" if number else "Which", f"{own}-way", way, choose, ways, 150)
        if rule and way != _ON_MAP:
            _details(scenario, path.table, rule, known, own, edit, counts)
    if 0 < len(path.filters) < _MOST_FILTERS and path.filters[-1].column != "id":
        more = _begun(_BY_COLUMN, known, counts)
        st.button(
            "",
            f"{key}-narrow",
            "Narrow the choice further",
            lambda: store(lambda now: (*now, *filter(None, [more]))),
            icon=":material/filter_alt:",
            type="tertiary",
        )


def on_map(path: Path, key: str) -> bool:
    return bool(path.filters) and _way(path.filters[0], f"{key}-0") == _ON_MAP


def _columns(scenario: Scenario, table: str) -> dict[str, list[Cell]]:
    """The cells of each column in which the records differ."""
    twice = set(revenue_columns(scenario.customers)) - {"revenue"}
    found = {n: cells(scenario, table, n) for n in columns(scenario, table) if n not in twice}
    return {name: column for name, column in found.items() if name == "id" or len({*column}) > 1}


def _way(rule: Filter | None, key: str) -> str:
    if rule is None:
        return _ALL
    if rule.test in RANKS:
        return f"The {rule.test}"
    if (rule.column, rule.test) != ("id", "="):
        return _BY_COLUMN
    return _ON_MAP if st.session_state.get(f"{key}-on-map") else _BY_NAME


def _begun(way: str, known: dict[str, list[Cell]], counts: bool) -> Filter | None:
    if way in _BY_RANK:
        numeric = [name for name, column in known.items() if _has_numbers(column)]
        size = next((name for name in _SIZES if name in numeric), numeric[0])
        count = _USUAL_COUNT if len(known["id"]) > 2 * int(_USUAL_COUNT) else "1"
        return Filter(size, _BY_RANK[way], (count,) * counts)
    if way == _BY_COLUMN:
        # A column with few values, such as a group, is the likeliest.
        others = [name for name in known if name != "id"] or ["id"]
        name = min(others, key=lambda n: (_has_numbers(known[n]), len({*known[n]})))
        return _of_column(name, known)
    return None if way == _ALL else Filter("id")


def _of_column(name: str, known: dict[str, list[Cell]]) -> Filter:
    return Filter(name, ">" if _has_numbers(known.get(name, [])) else "=")


def _has_numbers(column: list[Cell]) -> bool:
    given = [cell for cell in column[:200] if cell is not None]
    return bool(given) and all(number_in(cell) is not None for cell in given)


def _edit(store: Store, number: int, **parts: object) -> None:
    def edited(now: tuple[Filter, ...]) -> tuple[Filter, ...]:
        return tuple(replace(f, **parts) if n == number else f for n, f in enumerate(now))  # type: ignore[arg-type]

    store(edited)


def _details(
    scenario: Scenario,
    table: str,
    rule: Filter,
    known: dict[str, list[Cell]],
    key: str,
    edit: Callable[..., None],
    counts: bool,
) -> None:
    labels, ranked = columns(scenario, table), rule.test in RANKS
    column = known.get(rule.column, [])
    if ranked and (counts or rule.values):
        count = int(rule.values[0]) if rule.values else len(column)

        def counted(count: int) -> None:
            edit(values=(str(count),))

        bound(st.number_input, "How many", f"{key}-count", count, counted, min_value=0, width=130)
    if ranked or rule.column != "id":

        def take(name: str) -> None:
            edit(**{"column": name} if ranked else vars(_of_column(name, known)))

        offered = (n for n in known if n != "id" and (not ranked or _has_numbers(known[n])))
        menu("By" if ranked else "Column", f"{key}-by", rule.column, take, offered, 170, labels)
    if ranked:
        return
    if rule.column != "id":

        def tested(test: str) -> None:
            same = (test in ORDERS) == (rule.test in ORDERS)
            edit(test=test, **{} if same else {"values": ()})

        tests = ["=", "!=", *list(ORDERS) * _has_numbers(column)]
        menu("That", f"{key}-test", rule.test, tested, tests, 130, TESTS)
    by_name = (table, rule.column) == ("customers", "id")
    titles = {customer.id: name_and_id(customer) for customer in scenario.customers if by_name}
    _values(rule, column, titles, f"{key}-values-{rule.column}", edit)


def _values(
    rule: Filter, column: list[Cell], titles: dict[str, str], key: str, edit: Callable[..., None]
) -> None:
    if rule.test in ORDERS:
        sizes = [size for size in map(number_in, column) if size is not None and size < inf]
        span = f"{amount(min(sizes))} to {amount(max(sizes))}" if sizes else None

        def typed(text: str) -> None:
            edit(values=(text.strip(),) if text.strip() else ())

        text = "".join(rule.values)
        bound(st.text_input, "Value", f"{key}-bound", text, typed, placeholder=span, width=130)
        return
    given = (v for cell in column for v in (cell if isinstance(cell, tuple) else [cell]))
    found = Counter(value_text(value) for value in given if value not in (None, inf))
    bound(
        st.multiselect,
        "Names" if rule.column == "id" else "Values",
        key,
        list(rule.values),
        lambda values: edit(values=tuple(values)),
        options=list(dict.fromkeys([*found, *rule.values])),
        format_func=lambda value: titles.get(value, value),
        select_all=False,
        width=260,
    )
