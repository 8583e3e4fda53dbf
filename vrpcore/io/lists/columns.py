"""Which column holds which field: by the user's choice, by its header, and by its cells."""

import re
from collections.abc import Mapping
from functools import partial
from itertools import product

from vrpcore.io.lists.address_columns import ADDRESS_FIELDS
from vrpcore.io.lists.cell_kinds import LABELS, are_codes, is_clock_time, suited_share
from vrpcore.io.lists.column_guesses import guess_columns
from vrpcore.io.lists.coordinates import POSITIONS, position_fields
from vrpcore.io.lists.depot_rows import is_flag
from vrpcore.io.lists.fields import chosen_columns
from vrpcore.io.lists.header_matches import Kind, Match, fields_of, matches
from vrpcore.io.lists.measures import Measure, assign_measures
from vrpcore.io.lists.numbers import share
from vrpcore.io.lists.revenue import assign_revenue
from vrpcore.io.lists.several_windows import assign_two_windows
from vrpcore.io.lists.shipments import assign_senders
from vrpcore.io.lists.table import Table
from vrpcore.io.lists.times import SECOND_WINDOW
from vrpcore.io.lists.vocabulary import UNKNOWN, has_word, layout_columns, meanings
from vrpcore.io.reading import Choice
from vrpcore.io.sheets.xlsx import UNCALCULATED

_ALTERNATIVES = ([set(fields) for fields in POSITIONS], [{"earliest", "latest"}, {"window"}])
_LEGS = set(product(("time", "minutes"), ("start", "end"), ("depot", "origin")))
Candidates = list[tuple[Match, str]]


def candidates(table: Table, kind: Kind) -> dict[str, Candidates]:
    """For each field, the columns whose header names it and whose cells suit it, best first."""
    found: dict[str, Candidates] = {}
    for header in table.headers if table.headed else ():
        if header in table.address_headers:
            continue
        if not (named := matches(header, kind)) or not (cells := table.sample(header)):
            continue
        for name, match in named.items():
            if match.tier == 2 and _is_mistaken(name, cells):
                continue
            suited = suited_share(cells, name)
            plain = match.tier == 0 and (name in ("lat", "lon") or UNCALCULATED in cells)
            if plain or suited > (0 if match.tier == 0 and name != "window" else 0.49):
                found.setdefault(name, []).append((match, header))
    for name, options in found.items():
        options.sort(key=partial(_rank, name))
    return found


def _is_mistaken(name: str, cells: list[str]) -> bool:
    """ "Delivery" may be the delivery's number, and "Länge" a parcel's length."""
    if name in ("lat", "lon"):
        return all(map(str.isdecimal, cells))
    return name in ("delivery", "pickup") and are_codes(cells)


def _rank(name: str, option: tuple[Match, str]) -> tuple[int, bool, Match, bool]:
    """Prefer a weight to a volume, and the delivery's coordinates to any others."""
    match, header = option
    elsewhere = name in ("lat", "lon") and "delivery" not in meanings(header)
    return match.tier, _is_volume(header), match, elsewhere


def assign(
    table: Table,
    kind: Kind,
    given: Mapping[str, str] | None = None,
    limits: Mapping[str, Measure] | None = None,
    *,
    matrix: bool = False,
) -> None:
    """Fill `table.columns`, each header going to one field at most.

    `limits` are the fleet's, for a list of customers. A `matrix` has one place for each row.
    """
    chosen = chosen_columns(table, given or {}, fleet=kind == "fleet")
    table.chosen = dict(chosen)
    table.columns = {
        name: header for name, header in chosen.items() if header and name not in ADDRESS_FIELDS
    }
    for name, header in layout_columns(table.headers).items() if kind == "places" else ():
        if name not in chosen and header in table.unused and table.sample(header):
            table.columns[name] = chosen[name] = header
    if kind == "places":
        if limits is not None and not matrix:
            assign_senders(table, chosen)
        _assign_rules(table, chosen, customers=limits is not None)
        chosen |= {name: table.columns[name] for name in SECOND_WINDOW if name in table.columns}
    found = candidates(table, kind)
    loads = [header for way in ("delivery", "pickup") for _, header in found.get(way, ())]
    if kind == "places" and limits is not None and "revenue" not in chosen:
        assign_revenue(table, loads)
    for name in fields_of(kind):
        free = [c for c in found.get(name, ()) if c[1] not in table.columns.values()]
        if free and name not in chosen:
            if name in LABELS:
                _assign_label(table, name, free, kind)
            else:
                table.columns[name] = free[0][1]
    if kind == "places":
        _keep_one_alternative(table, chosen, found)
        if limits is not None:
            assign_measures(table, chosen, loads, limits)
        for name in [name for name in table.columns if name not in (*chosen, *LABELS, "stock")]:
            if table.columns[name] not in (header for _, header in found.get(name, ())):
                continue
            _report_other_candidates(table, name, found[name])
            if name == "window" and matches(table.columns[name], kind)[name].tier == 2:
                table.guessed.add(name)
        guess_columns(table, chosen)


def _assign_rules(table: Table, chosen: Mapping[str, str], *, customers: bool) -> None:
    """These choose first, since "Parking time" and "Goods ready" could pass for other times."""
    found = candidates(table, "rules")
    if customers and table.headed:
        assign_two_windows(table, chosen)
        found.setdefault("ready", _ready_beside_window(table))
    for name in fields_of("rules") if customers else ["depot_cost"]:
        free = [header for _, header in found.get(name, ()) if header in table.unused]
        if (
            free
            and name not in chosen
            and (name == "priority" or _suits_whole(table, free[0], name))
        ):
            table.columns[name] = free[0]
    if len(ends := {"closed_from", "closed_to"} & table.columns.keys() - chosen.keys()) == 1:
        del table.columns[ends.pop()]


def _suits_whole(table: Table, header: str, name: str) -> bool:
    """A column of notes on parking has some numbers too, and is not worth a question."""
    return suited_share(list(set(table.under(header))), name) > 0.7


def _ready_beside_window(table: Table) -> Candidates:
    """ "Ready" is when a window opens, unless another column says that."""
    found = candidates(table, "places")
    starts = [option for name in ("earliest", "window") for option in found.get(name, ())]
    ready = [option for option in starts if has_word(option[1], "ready")]
    others = [
        header for match, header in starts if not has_word(header, "ready") and match.tier != 1
    ]
    timed = [
        h for h in others if share(table.sample(h), lambda c: is_clock_time(c) or "-" in c) > 0.5
    ]
    return (
        ready if timed and ready and share(table.sample(ready[0][1]), is_clock_time) > 0.5 else []
    )


def _assign_label(table: Table, name: str, options: Candidates, kind: Kind) -> None:
    def variety(header: str) -> float:
        return len(set(table.under(header)) - {""}) / len(table.rows)

    if kind == "places" and name in ("id", "serial"):
        options = [option for option in options if not _names_a_group(table, option[1])]
    if name in ("id", "name", "serial"):
        # "Province ID" and "Zone name" repeat; a stop's own label hardly does.
        options = [(m, header) for m, header in options if variety(header) > 0.6 or m.tier == 0]
        options = [o for o in options if o[0].tier < 2 or not is_flag(table.sample(o[1]))]
        options.sort(key=lambda o: (variety(o[1]) < 0.6, o[0].tier == 1, o[0], -variety(o[1])))
    if options:
        table.columns[name] = options[0][1]


def _names_a_group(table: Table, header: str) -> bool:
    """Whether the same few values stand at many places, as the id of a route does."""
    cells = table.under(header)
    labels = len(set(cells) - {""})
    if labels > len(cells) / 2:
        return False
    rows = zip(cells, *map(table.cells, position_fields(table)), strict=True)
    places = len({row[1:] for row in rows if row[0]})
    return places >= (2 if labels == 1 else 4 * labels)


def _keep_one_alternative(
    table: Table, chosen: Mapping[str, str], found: dict[str, Candidates]
) -> None:
    """Keep one way of giving a position, and one of giving a window."""
    columns = table.columns
    ends = {"earliest", "latest"} & columns.keys()
    # "From", "Open" and "Time to depot" are only a window as a pair, or if they hold clock times.
    for name in ends - chosen.keys() if len(ends) == 1 else ():
        likely = matches(columns[name], "places")[name].tier == 2
        leg = meanings(columns[name])[:3] in _LEGS
        if (likely or leg) and share(table.sample(columns[name]), is_clock_time) < 0.5:
            del columns[name]
    if "window" in columns and "window" not in chosen and found["window"][0][0].tier == 2:
        cells = table.sample(columns["window"])
        if not share(cells, lambda cell: re.search(r"[^\d\s,.]", cell)):
            del columns["window"]
    for groups in _ALTERNATIVES:
        asked = [group for group in groups if any(chosen.get(name) for name in group)]
        whole = [group for group in groups if group <= columns.keys()]
        for winner in (asked + whole)[:1]:
            for name in set().union(*groups) - winner:
                if not chosen.get(name):
                    columns.pop(name, None)


def _is_volume(header: str) -> bool:
    return bool({"volume", "litres"} & set(meanings(header)))


def _report_other_candidates(table: Table, name: str, options: Candidates) -> None:
    """Warn or ask where another column could as well have been the field."""
    header = table.columns[name]
    best = next(match for match, other in options if other == header)
    cells, unused = table.cells(name), table.unused
    others = [(m, other) for m, other in options if other in unused and table.under(other) != cells]
    equals = [other for match, other in others if match[:2] == best[:2]]
    equals = [other for other in equals if _is_volume(other) == _is_volume(header)]
    choice = Choice("column", name, (header, *(other for _, other in others)))
    vague = name in ("earliest", "latest") and best.tier == 1 and UNKNOWN in meanings(header)
    if vague and not others and not share(table.sample(header), is_clock_time):
        table.doubt("guessed-time", header=header, field=name)
    if name in ("delivery", "pickup"):
        if best.tier == 1 and not others:
            table.doubt("guessed-load", header=header, field=name)
        if equals and best.tier < 2:
            headers = [header, *equals]
            raise table.question("several-loads", name=name, headers=headers, choice=choice)
    elif not equals and (best.tier == 0 or name not in ("lat", "lon", "coordinates")):
        return
    if others:
        code = "chosen-load" if name in ("delivery", "pickup") else "chosen-column"
        table.doubt(code, header=header, field=name, choice=choice)
