"""A report as one HTML page that needs nothing else, for a colleague who has no Route Lab."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path

from vrpcore.display.colours import COST_COLOURS, vehicle_colours
from vrpcore.display.figures import cost_parts, cost_sentence, fault_texts, figure_rows, provenance
from vrpcore.display.map.signs import ends_elsewhere, legend
from vrpcore.display.map.svg import svg_map
from vrpcore.display.report import charts, tables
from vrpcore.display.report.contents import Report
from vrpcore.display.report.html_table import html_table
from vrpcore.display.report.section import Bars, Section
from vrpcore.display.runs_table import run_rows
from vrpcore.display.wording import distance_unit, distances_text, money, rounded, summary
from vrpcore.io.contacts import name_and_id
from vrpcore.io.exports.standalone import standalone_page
from vrpcore.io.exports.totals import revenue_is_given
from vrpcore.messages.formatting import clock, counted, listed
from vrpcore.model import Scenario, Trip
from vrpcore.model.units import load_text, money_unit, titled
from vrpcore.travel.units import map_credit
from vrpcore.whatif.runs import Run

_MOST_IN_LEGEND, _MOST_MAPS, _MOST_ABREAST, _MOST_NAMED, _MOST_OF_AN_ANSWER = 24, 12, 4, 500, 40


def as_page(report: Report) -> bytes:
    scenario, runs = report.scenario, report.runs
    credit = map_credit(*report.scenarios)
    date = f"{report.date.day} {report.date:%B %Y}"
    parts = [
        f"<h1>{escape(report.title)}</h1>",
        f'<p class="conclusion">{escape(report.conclusion)}</p>' * bool(report.conclusion.strip()),
        _note(
            f"{date}. {counted(len(scenario.customers), 'customer')}. {distances_text(scenario)}"
        ),
        html_table("Cost rates", tables.rate_rows(report.scenarios), exact=True),
        *(_broken(name, run) for name, run in runs.items() if run.schedule.faults),
        *(_comparison(report) if len(runs) > 1 else ()),
        *(_section(section, report.map_files) for section in report.sections),
        *(_plans(report) if runs else ()),
        _note(f"Made with Route Lab. {credit}".strip()),
    ]
    style = Path(__file__).with_name("report.css").read_text("utf-8")
    return standalone_page(report.title, style, "\n".join(filter(None, parts)))


def _comparison(report: Report) -> Iterator[str]:
    runs = report.runs
    yield html_table("The runs", run_rows(runs, report.noise))
    for name, verdict in report.verdicts().items():
        asked = "; ".join(report.questions.get(name, ()))
        yield _answer(f"{name}: {verdict}")
        yield _note(f"Asked: {asked}.") * (bool(asked) and asked not in name)
    yield _note(report.noise_note())
    parts = [cost_parts(run.schedule) for run in runs.values()]
    series = {part: own for part in COST_COLOURS if any(own := [each[part] for each in parts])}
    labels = [name + " (not all served)" * bool(run.schedule.missed) for name, run in runs.items()]
    title = titled("What the cost is made of", money_unit(report.scenario))
    yield charts.figure(Bars(title, labels, series, stacked=True, colours=COST_COLOURS))


def _section(section: Section, map_files: Sequence[Path]) -> str:
    parts = [f"<h2>{escape(section.title)}</h2>", _answer(section.sentence)]
    parts += map(_note, section.notes)
    parts += map(charts.figure, section.charts)
    parts += (
        html_table(title, rows, "h3", most=_MOST_OF_AN_ANSWER)
        for title, rows in section.tables.items()
    )
    parts += (_broken(name, run) for name, run in section.runs.items() if run.schedule.faults)
    return "\n".join([*parts, _maps(section.runs, map_files) if section.runs else ""])


def _plans(report: Report) -> Iterator[str]:
    runs, several = report.runs, len(report.runs) > 1
    if several:
        yield html_table("What changed", tables.change_rows(runs))
    for name, fate, customers in tables.added_and_removed(runs):
        names = listed(map(name_and_id, customers), most=_MOST_NAMED, quote="", width=200)
        yield f"<p><b>{escape(name)}</b>: {counted(len(customers), 'customer')} {fate}: "
        yield f"{escape(names)}.</p>"
    yield f"<h2>The plan{'s' * several}</h2>"
    yield _maps(runs, report.map_files)
    signs = (sign for run in runs.values() for sign in legend(run.scenario, run.schedule))
    yield _note("\N{EM SPACE}".join(dict.fromkeys(signs)))
    yield "" if several else _note(provenance(next(iter(runs.values()))))
    if len(runs) <= _MOST_ABREAST:
        figures = figure_rows(runs).items()
        rows = [{"": label} | dict(zip(runs, cells, strict=True)) for label, cells in figures]
        yield html_table("The figures", rows)
    if any(_totals_by_kind_matter(run.scenario) for run in runs.values()):
        yield html_table("By kind of vehicle", tables.kinds_of_runs(runs))
    for name, run in runs.items():
        yield from _vehicles(run, f": {name}" * several)


def _totals_by_kind_matter(scenario: Scenario) -> bool:
    given = revenue_is_given(scenario) or any(kind.co2 is not None for kind in scenario.vehicles)
    return given and len(scenario.vehicles) > 1


def _maps(runs: Mapping[str, Run], map_files: Sequence[Path]) -> str:
    drawn = dict(list(runs.items())[:_MOST_MAPS])
    colours = vehicle_colours(*drawn.values())
    maps = (
        f"<figure><figcaption><b>{escape(name)}</b><br>{escape(summary(run))}</figcaption>"
        f"{svg_map(run, colours, map_files)}</figure>"
        for name, run in drawn.items()
    )
    key = f"<p>{charts.legend(colours)}</p>" * (len(colours) <= _MOST_IN_LEGEND)
    more = _note(f"The first {_MOST_MAPS} are drawn.") * (len(drawn) < len(runs))
    return f'<div class="maps">{"".join(maps)}</div>\n{key}{more}'


def _vehicles(run: Run, which: str) -> Iterator[str]:
    scenario, schedule = run.scenario, run.schedule
    rows = [_vehicle(scenario, trip) for trip in schedule.trips]
    yield html_table(f"The vehicles{which}", rows)
    yield _note(cost_sentence(run))
    for fate, left_out in (
        ("skipped at a price", schedule.skipped),
        ("not served", schedule.missed),
    ):
        names = ", ".join(map(name_and_id, left_out))
        yield _note(f"{counted(len(left_out), 'customer')} {fate}: {names}." * bool(left_out))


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


def _answer(text: str) -> str:
    return f'<p class="answer">{escape(text)}</p>' * bool(text)


def _note(text: str) -> str:
    return f'<p class="quiet">{escape(text)}</p>' * bool(text)
