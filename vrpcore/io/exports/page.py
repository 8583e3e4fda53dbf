"""Driver sheets: one HTML page that needs nothing else, for a phone or a printer."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from html import escape
from importlib.resources import files

from vrpcore.io.contacts import Contact, contact_of
from vrpcore.io.exports.gpx import degrees
from vrpcore.io.exports.handout import Handout
from vrpcore.io.exports.lines import Line
from vrpcore.io.exports.route_map import route_map
from vrpcore.io.exports.standalone import standalone_page
from vrpcore.messages.formatting import clock, counted, span
from vrpcore.model import Trip
from vrpcore.model.plan import usual_name
from vrpcore.model.units import load_text, money_text
from vrpcore.travel.units import distance_text

_DIRECTIONS = "https://www.google.com/maps/dir/?api=1&amp;travelmode=driving&amp;destination="
_SMALLER_TYPE = (("longer", 45), ("long", 32))
"""From so many lines of text on, so that the sheet stays on one page."""
_DIALLED = re.compile(r"\+?\d[\d ().\-/]{3,20}\d")


def as_html(handout: Handout) -> bytes:
    style = files(__package__).joinpath("sheets.css").read_text("utf-8")
    links = [f'<a href="#v{n}">{_text(trip.name)}</a>' for n, (trip, _) in enumerate(handout.days)]
    sections = [_day(handout, n, trip, day) for n, (trip, day) in enumerate(handout.days)]
    for anchor, title, lines in (
        ("unserved", "Not served", handout.missed),
        ("skipped", "Skipped at a price", handout.skipped),
    ):
        if lines:
            links.append(f'<a href="#{anchor}">{len(lines):,} {title.lower()}</a>')
            items = "\n".join(f"<li>{_what(handout, line)}</li>" for line in lines)
            sections.append(
                f'<section id="{anchor}" class="unserved"><header><h2>{title}</h2></header>\n'
                f"<ul>{items}</ul></section>"
            )
    total, missing = len(handout.scenario.customers), len(handout.unserved)
    served = f"{total - missing:,} of " * bool(missing) + counted(total, "customer")
    head = [
        f"<h1>{_text(handout.name)}</h1>",
        f'<p class="quiet">{served}, {counted(len(handout.days), "vehicle")}</p>',
        _faults([handout.warning] * bool(handout.faults)),
        f"<nav>{''.join(links)}</nav>",
    ]
    return standalone_page(
        f"{handout.name}: driver sheets", style, "\n".join(filter(None, head + sections))
    )


def _text(text: str) -> str:
    return f"<bdi>{escape(text)}</bdi>"


def _faults(texts: Sequence[str]) -> str:
    return "".join(f'<p class="fault">{_text(text)}</p>' for text in texts)


def _day(handout: Handout, number: int, trip: Trip, day: Sequence[Line]) -> str:
    contacts = [contact_of(visit.customer) for visit in trip.visits]
    written = _one_date(contacts)
    facts = [
        _text(handout.name),
        counted(len(trip.visits), "stop"),
        f"{clock(trip.start)} to {clock(trip.end)} ({span(trip.duration)})",
        distance_text(trip.distance, handout.distance_unit),
    ]
    pauses = [(rest.begin, "Break") for rest in trip.breaks]
    pauses += [(reload.begin, "Reload") for reload in trip.reloads]
    outline = " · ".join(f"{name} at&nbsp;{clock(time)}" for time, name in sorted(pauses))
    vehicle = usual_name(trip.vehicle.id, trip.number)
    head = [
        f"<h2>{_text(trip.name)}</h2>",
        f'<p class="date">{_date(written)}</p>' if written else _blank("Date"),
        _blank("Driver") if trip.name == vehicle else f"<p>Vehicle: {_text(vehicle)}</p>",
        f'<p class="quiet">{" · ".join(facts)}</p>',
        outline and f"<p>{outline}</p>",
        _box("load", "".join(f"<p>{escape(text)}</p>" for text in _loading(handout, trip, day))),
    ]
    rows = zip(day, [None, *day], strict=False)
    stops = "\n".join(_stop(handout, trip, line, before, written) for line, before in rows)
    lines = 2 * len(day) + sum(bool(contact.others) for contact in contacts)
    size = next((name for name, least in _SMALLER_TYPE if lines >= least), "")
    # On each vehicle's sheet, since they are printed and handed out one by one.
    credit = handout.credit and f'<small class="quiet">{escape(handout.credit)}</small>'
    return (
        f'<section id="v{number}" class="{size}">'
        f"<header><div>{''.join(head)}</div>{route_map(handout, trip)}</header>\n"
        f"<ol>{stops}</ol>{credit}</section>"
    )


def _box(kind: str, content: str) -> str:
    return content and f'<div class="{kind}">{content}</div>'


def _blank(label: str) -> str:
    """A line to write on."""
    return f'<p class="blank quiet">{label}</p>'


def _one_date(contacts: Sequence[Contact]) -> str:
    dates = {contact.date for contact in contacts} - {""}
    return dates.pop() if len(dates) == 1 else ""


def _date(written: str) -> str:
    """Any other way of writing it is left alone, since 3/4 may be in March or in April."""
    with suppress(ValueError):
        day = date.fromisoformat(re.sub(r"[ T]00:00(:00)?$", "", written))
        return f"{day:%A} {day.day} {day:%B %Y}"
    return _text(written)


def _loading(handout: Handout, trip: Trip, day: Sequence[Line]) -> Iterator[str]:
    """What to take from the depot in each round."""
    for line in day:
        if line.kind in ("start", "reload") and line.aboard:
            stops = [each.number for each in day if each.round == line.round and each.delivery]
            goods = load_text(handout.scenario, *line.aboard)
            when = "Load" if line.kind == "start" else f"At {clock(line.arrive or 0)}, reload"
            yield f"{when} {goods} for {counted(len(stops), 'stop')}"
            if len(stops) > 1 and not trip.reloads:
                yield f"Stop {stops[-1]} goes in first, and stop {stops[0]} by the door."


def _stop(handout: Handout, trip: Trip, line: Line, before: Line | None, dated: str) -> str:
    times = [time for time in (line.arrive, line.begin, line.leave) if time is not None]
    if before and before.kind == "break" and line.kind != "end":
        # A break on arriving is listed first, so this line's times and wait count from its end.
        times[0] = max(times[0], before.leave or 0)
        line = replace(line, waiting=min(line.waiting, (line.begin or 0) - times[0]))
    time, leave = clock(times[0]), clock(times[-1])
    note = {"start": "leave", "end": "back" if line.place == trip.depot else "end"}.get(
        line.kind, ""
    )
    if leave != time:
        note = f"to {leave}"
    tick = '<input class="tick" type="checkbox" aria-label="Done">' * (line.kind == "stop")
    marked = line.kind in ("reload", "break") or (line.kind == "start" and trip.reloads)
    return (
        (f'<li class="{line.kind}">' if marked else "<li>")
        + f'<span class="number">{line.number or ""}</span>'
        f'<div class="when"><time>{time}</time><small class="quiet">{note}</small></div>'
        f"{_what(handout, line, dated)}{tick}</li>"
    )


def _what(handout: Handout, line: Line, dated: str = "") -> str:
    """`dated` is the date at the head of the sheet."""
    scenario = handout.scenario
    contact = contact_of(line.customer) if line.customer else Contact(line.name, "", (), "", {})
    if contact.date not in ("", dated):
        contact = contact._replace(others={"Date": contact.date} | contact.others)
    name = _text(contact.name)
    if line.kind == "reload":
        name = f"Reload at {name}"
    elif line.kind == "break":
        name = f"Break, {span((line.leave or 0) - (line.begin or 0))}"
    who = f'<span class="name">{name}</span>'
    who += f' <span class="id quiet">{_text(line.name)}</span>' * (contact.name != line.name)
    address = f"<p>{_text(contact.address)}</p>" * (contact.address not in ("", contact.name))
    loads = [escape(line.task(scenario))]
    if line.kind == "stop" and (line.pickup or line.shipment) and line.aboard is not None:
        loads.append(escape(f"then {load_text(scenario, *line.aboard)} aboard"))
    times = [line.windows and f'<span class="window">Window {line.windows}</span>']
    if line.kind == "stop" and line.waiting >= 1:
        times.append(f"wait {span(round(line.waiting))}")
    goods = (" · ".join(filter(None, parts)) for parts in (loads, times))
    links = [*map(_phone, contact.phones), _navigate(line)]
    return (
        _box("what", f"<p>{who}</p>{address}")
        + _box("goods", "".join(f"<p>{text}</p>" for text in goods if text))
        + _box("notes", _notes(handout, line, contact))
        + _box("links", "".join(links))
    )


def _notes(handout: Handout, line: Line, contact: Contact) -> str:
    facts = [line.note]
    if line.customer and line.customer.skills:
        facts.append(f"Needs {', '.join(line.customer.skills)}")
    if line.skipped_at is not None:
        facts.append(f"Price {money_text(handout.scenario, line.skipped_at)}")
    details = "".join(
        f"<div><dt>{_text(name)}:</dt> <dd>{_text(text)}</dd></div>"
        for name, text in contact.others.items()
    )
    return (
        "".join(f"<p>{escape(fact)}</p>" for fact in facts if fact)
        + (f'<p class="reason">{_text(line.reason)}</p>' if line.reason else "")
        + _faults(line.faults)
        + (details and f"<dl>{details}</dl>")
    )


def _phone(number: str) -> str:
    """A link only if it is one plain number: an extension or a second one would be misdialled."""
    digits = re.sub(r"\(0\)|[^+0-9]" if number.startswith("+") else r"[^0-9]", "", number)
    if not _DIALLED.fullmatch(number.removeprefix("(")) or not 5 <= len(digits) <= 15:
        return f"<span>{_text(number)}</span>"
    return f'<a class="phone" href="tel:{digits}">{_text(number)}</a>'


def _navigate(line: Line) -> str:
    if line.kind == "start" or line.place is None or line.place.lat is None:
        return ""
    address = f"{_DIRECTIONS}{degrees(line.place.lat)},{degrees(line.place.lon)}"
    return f'<a class="go" href="{address}" target="_blank" rel="noreferrer">Navigate</a>'
