"""Driver sheets: one HTML page that needs nothing else, for a phone or a printer."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape
from importlib.resources import files

from vrpcore.io.exports.gpx import degrees
from vrpcore.io.exports.handout import Handout
from vrpcore.io.exports.lines import Line
from vrpcore.io.exports.standalone import standalone_page
from vrpcore.messages.formatting import clock, counted, span
from vrpcore.model import Trip
from vrpcore.model.units import load_text, money_text
from vrpcore.travel.units import distance_text

_DIRECTIONS = "https://www.google.com/maps/dir/?api=1&amp;travelmode=driving&amp;destination="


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
            items = "\n".join(f"<li>{_what(handout, line)}{_link(line)}</li>" for line in lines)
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
    facts = [
        _text(handout.name),
        counted(len(trip.visits), "stop"),
        f"{clock(trip.start)} to {clock(trip.end)} ({span(trip.duration)})",
        distance_text(trip.distance, handout.distance_unit),
    ]
    pauses = [(rest.begin, "Break") for rest in trip.breaks]
    pauses += [(reload.begin, "Reload") for reload in trip.reloads]
    outline = " · ".join(f"{name} at&nbsp;{clock(time)}" for time, name in sorted(pauses))
    rows = zip(day, [None, *day], strict=False)
    stops = "\n".join(_stop(handout, trip, line, before) for line, before in rows)
    # On each vehicle's sheet, since they are printed and handed out one by one.
    credit = handout.credit and f'<small class="quiet">{escape(handout.credit)}</small>'
    return (
        f'<section id="v{number}"><header><h2>{_text(trip.name)}</h2>'
        f'<p class="quiet">{" · ".join(facts)}</p>{outline and f"<p>{outline}</p>"}</header>\n'
        f"<ol>{stops}</ol>{credit}</section>"
    )


def _stop(handout: Handout, trip: Trip, line: Line, before: Line | None) -> str:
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
    tick = '<span class="tick"></span>' * (line.kind == "stop")
    marked = line.kind in ("reload", "break") or (line.kind == "start" and trip.reloads)
    return (
        (f'<li class="{line.kind}">' if marked else "<li>")
        + f'<span class="number">{line.number or ""}</span>'
        f'<div class="when"><time>{time}</time><small class="quiet">{note}</small></div>'
        f"{_what(handout, line)}{'' if line.kind == 'start' else _link(line)}{tick}</li>"
    )


def _what(handout: Handout, line: Line) -> str:
    scenario, name = handout.scenario, _text(line.name)
    times, loads = [line.windows and f"Window {line.windows}"], [line.task(scenario)]
    if line.kind == "stop" and line.waiting >= 1:
        times.append(f"wait {span(round(line.waiting))}")
    if line.kind == "stop" and loads[0] and line.aboard is not None:
        loads.append(f"then {load_text(scenario, *line.aboard)} aboard")
    if line.kind == "reload":
        name = f"Reload at {name}"
    elif line.kind == "break":
        name = f"Break, {span((line.leave or 0) - (line.begin or 0))}"
    facts = [" · ".join(filter(None, parts)) for parts in (loads, times)] + [line.note]
    if line.customer and line.customer.skills:
        facts.append(f"Needs {', '.join(line.customer.skills)}")
    if line.skipped_at is not None:
        facts.append(f"Price {money_text(scenario, line.skipped_at)}")
    details = "".join(
        f"<div><dt>{_text(name)}:</dt> <dd>{_text(text)}</dd></div>"
        for name, text in line.details.items()
    )
    return (
        f'<div class="what"><p class="name">{name}</p>'
        + "".join(f"<p>{escape(fact)}</p>" for fact in facts if fact)
        + (f'<p class="reason">{_text(line.reason)}</p>' if line.reason else "")
        + _faults(line.faults)
        + (f"<dl>{details}</dl>" if details else "")
        + "</div>"
    )


def _link(line: Line) -> str:
    if line.place is None or line.place.lat is None:
        return ""
    address = f"{_DIRECTIONS}{degrees(line.place.lat)},{degrees(line.place.lon)}"
    return f'<a class="go" href="{address}" target="_blank" rel="noreferrer">Navigate</a>'
