"""An answer as one HTML page that needs nothing else, for a colleague who has no Route Lab."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

from vrpcore.display.colours import vehicle_colours
from vrpcore.display.differences import differences
from vrpcore.display.figures import cost_sentence, fault_texts, figure_rows, provenance
from vrpcore.display.map.signs import ends_elsewhere, legend
from vrpcore.display.map.svg import svg_map
from vrpcore.display.report.section import Section
from vrpcore.display.report.svg_curve import svg_curve
from vrpcore.display.verdicts import UNMEASURED, judged, noise_text, same_routes
from vrpcore.display.wording import (
    distance_unit,
    distances_text,
    money,
    rounded,
    summary,
)
from vrpcore.io.exports.standalone import standalone_page
from vrpcore.messages.formatting import clock, counted
from vrpcore.model import Scenario, Trip
from vrpcore.model.units import load_text
from vrpcore.travel.units import map_credit
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Noise

_MOST_IN_LEGEND = 24


def of_runs(
    runs: Mapping[str, Run],
    noise: Noise | None = None,
    map_files: Sequence[Path] = (),
    sections: Sequence[Section] = (),
) -> bytes:
    """One plan, or several against the first, below the answers to any further questions."""
    (_, first), *others = runs.items()
    parts = [_section(section, map_files) for section in sections]
    parts += ["<h2>The plan</h2>"] * bool(sections)
    parts += (_answer(f"{name}: {judged(first, run, noise)[1]}") for name, run in others)
    parts += (_broken(name, run) for name, run in runs.items() if run.schedule.faults)
    if not all(same_routes(first, run) for _, run in others):
        parts.append(_note(noise_text(noise, first.scenario) if noise else UNMEASURED))
    parts.append(_maps(runs, map_files))
    signs = (sign for run in runs.values() for sign in legend(run.scenario, run.schedule))
    if key := "\N{EM SPACE}".join(dict.fromkeys(signs)):
        parts.append(_note(key))
    parts.append(_note(f"{provenance(first) * (not others)} {distances_text(first.scenario)}"))
    changed = differences([run.scenario for run in runs.values()])
    for title, rows in (("The figures", figure_rows(runs)), ("What changed", changed)):
        parts.append(_table(title, ["", *runs], ([label, *row] for label, row in rows.items())))
    for name, run in runs.items():
        parts += _vehicles(run, f": {name}" * bool(others))
    return _page([run.scenario for run in runs.values()], parts)


def _section(section: Section, map_files: Sequence[Path]) -> str:
    parts = [f"<h2>{escape(section.title)}</h2>", _answer(section.sentence)]
    parts += (_note(note) for note in section.notes if note)
    if section.curve:
        parts.append(f"<figure>{svg_curve(section.curve)}</figure>")
    for title, rows in section.tables.items():
        parts.append(_table(title, list(rows[0] if rows else ()), ([*r.values()] for r in rows)))
    parts += (_broken(name, run) for name, run in section.runs.items() if run.schedule.faults)
    return "\n".join([*parts, _maps(section.runs, map_files) if section.runs else ""])


def _maps(runs: Mapping[str, Run], map_files: Sequence[Path]) -> str:
    colours = vehicle_colours(*runs.values())
    maps = (
        f"<figure><figcaption><b>{escape(name)}</b><br>{escape(summary(run))}</figcaption>"
        f"{svg_map(run, colours, map_files)}</figure>"
        for name, run in runs.items()
    )
    return f'<div class="maps">{"".join(maps)}</div>\n{_legend(colours)}'


def _vehicles(run: Run, which: str) -> list[str]:
    scenario, schedule = run.scenario, run.schedule
    rows = [_vehicle(scenario, trip) for trip in schedule.trips]
    heads = [head for head in (rows[0] if rows else ()) if any(row[head] for row in rows)]
    parts = [_table(f"The vehicles{which}", heads, ([row[h] for h in heads] for row in rows))]
    notes = [cost_sentence(run)]
    for fate, left_out in (
        ("skipped at a price", schedule.skipped),
        ("not served", schedule.missed),
    ):
        names = ", ".join(customer.id for customer in left_out)
        notes.append(f"{counted(len(left_out), 'customer')} {fate}: {names}." * bool(left_out))
    return parts + [_note(note) for note in notes if note]


def _vehicle(scenario: Scenario, trip: Trip) -> dict[str, str]:
    loads = [(trip.start_load, trip.extra_start_load)]
    loads += [(reload.load, reload.extra_aboard) for reload in trip.reloads]
    return {
        "Vehicle": trip.name,
        "Stops": f"{len(trip.visits):,}",
        "Leaves": clock(trip.start),
        "Reloads": "\n".join(clock(reload.begin) for reload in trip.reloads),
        "Break": "\n".join(clock(rest.begin) for rest in trip.breaks),
        "Ends": clock(trip.end),
        "Ends at": scenario.depots[trip.places[-1]].id if ends_elsewhere(trip) else "",
        f"Distance ({distance_unit(scenario)})": rounded(trip.distance),
        "Leaves with": "\n".join(load_text(scenario, *load) for load in loads),
        "Cost": money(scenario, trip.cost),
    }


def _broken(name: str, run: Run) -> str:
    found = fault_texts(run, run.schedule.faults)
    items = "".join(f"<li>{escape(text)}</li>" for text in found)
    title = f"{name} breaks {counted(len(found), 'rule')}"
    return f'<div class="broken"><b>{escape(title)}</b><ul>{items}</ul></div>'


def _legend(colours: Mapping[str, str]) -> str:
    keys = (f'<span style="color:{c}">●</span>&nbsp;{escape(name)}' for name, c in colours.items())
    return f"<p>{' &emsp;'.join(keys)}</p>" * (len(colours) <= _MOST_IN_LEGEND)


def _answer(text: str) -> str:
    return f'<p class="answer">{escape(text)}</p>' * bool(text)


def _note(text: str) -> str:
    return f'<p class="quiet">{escape(text)}</p>'


def _table(title: str, heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "\n".join(row("td", cells) for cells in rows)
    table = f'<div class="table"><table>{row("th", heads)}\n{body}</table></div>'
    return f"<h2>{escape(title)}</h2>{table}" * bool(body)


def _page(scenarios: Sequence[Scenario], parts: Sequence[str]) -> bytes:
    name, credit = scenarios[0].name, map_credit(*scenarios)
    title, style = name or "Routes", Path(__file__).with_name("report.css").read_text("utf-8")
    body = [f"<h1>{escape(title)}</h1>", *parts, _note(f"Made with Route Lab. {credit}".strip())]
    return standalone_page(title, style, "\n".join(body))
