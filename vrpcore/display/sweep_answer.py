"""A sweep's results for the report, and as JSON for links. Only routes and noise are kept."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Annotated, Any

from pydantic import BaseModel, Field

from vrpcore.display.report.section import Line, Lines, Section
from vrpcore.display.runs_table import figure_table
from vrpcore.display.sweep_offers import Offer, tick
from vrpcore.display.sweep_results import Results
from vrpcore.display.verdicts import UNMEASURED, noise_text
from vrpcore.io.links.content import NumberedRoute, named_routes, numbered_routes
from vrpcore.messages.formatting import clock
from vrpcore.model import Plan, Scenario
from vrpcore.whatif.runs import Run, opened_run
from vrpcore.whatif.study import Findings, Noise
from vrpcore.whatif.sweep import Axis, Sweep
from vrpcore.whatif.values import Value, magnitude

_MOST_LINES = 12


def section(results: Results) -> Section:
    sweep, found = results.sweep, results.found
    notes = [noise_text(found.noise, sweep.base) if found.noise else UNMEASURED]
    notes += ["The curve has no point where customers are left out."] * bool(results.split()[1])
    by = " and ".join(results.titles)
    tables = {f"{results.measure}, by {by}": _grid(results)} if sweep.axes[1:] else {}
    tables["Each point"] = _points(results)
    return Section(f"Sweep: {by}", results.conclusion(), notes, [_curves(results)], tables)


def _grid(results: Results) -> list[dict[str, Any]]:
    across, up = results.sweep.axes
    heads = [f"{results.titles[1]} = {tick(up.path, value)}" for value in up.values]
    return [
        {results.titles[0]: tick(across.path, value)}
        | {head: results.outcome(row * len(heads) + n) for n, head in enumerate(heads)}
        for row, value in enumerate(across.values)
    ]


def _points(results: Results) -> list[dict[str, Any]]:
    sweep, plans = results.sweep, sorted(results.found.plans.items())
    rows = figure_table([Run(sweep.scenarios[point], plan) for point, plan in plans])
    return [
        {"Point": results.label(point)} | row for (point, _), row in zip(plans, rows, strict=True)
    ]


def _curves(results: Results) -> Lines:
    """One for each value of the second axis, or for some of many."""
    across, *up = results.sweep.axes
    sizes = [magnitude(value) for value in across.values]
    mixed = None in sizes or len({isinstance(value, str) for value in across.values}) > 1
    xs: list[float] = [*across.ranks()] if mixed else [size or 0 for size in sizes]
    names = [f"{results.titles[1]} = {tick(a.path, value)}" for a in up for value in a.values] or [
        ""
    ]
    heights = {point: results.height(point) for point in results.split()[0]}
    order = sorted(range(len(xs)), key=xs.__getitem__)
    lines = [
        Line(name, [(xs[row], heights.get(row * len(names) + number)) for row in order])
        for number, name in enumerate(names)
    ][:: -(-len(names) // _MOST_LINES)]
    ticks = {xs[row]: tick(across.path, across.values[row]) for row in order}
    if results.by_clock and heights:
        ends = min(heights.values()), max(heights.values())
        return Lines(results.titles[0], "Last visit", lines, ticks, {t: clock(t) for t in ends})
    return Lines(results.titles[0], results.axis_title, lines, ticks)


class _Axis(BaseModel, allow_inf_nan=False):
    path: str
    values: Annotated[tuple[Value, ...], Field(min_length=1)]
    name: str
    relative: bool


class _Packed(BaseModel, allow_inf_nan=False):
    axes: list[_Axis]
    base: list[NumberedRoute] | None
    plans: list[list[NumberedRoute]]
    noise: Noise | None


def pack(results: Results) -> dict[str, Any]:
    """Those of a sweep that is finished."""
    sweep, found = results.sweep, results.found
    return {
        "axes": [
            {"path": a.path, "values": list(a.values), "name": o.name, "relative": o.relative}
            for a, o in zip(sweep.axes, results.offers, strict=True)
        ],
        "base": sweep.plan and numbered_routes(sweep.base, sweep.plan),
        "plans": [numbered_routes(s, found.plans[n]) for n, s in enumerate(sweep.scenarios)],
        "noise": found.noise and asdict(found.noise),
    }


def unpack(scenario: Scenario, data: Mapping[str, Any]) -> Results:
    """Raises `ValueError`, `LookupError` or `InputError` for data that does not fit."""
    packed = _Packed.model_validate(data)
    base = None if packed.base is None else Plan(routes=named_routes(scenario, packed.base))
    sweep = Sweep(scenario, [Axis(axis.path, axis.values) for axis in packed.axes], base)
    runs = [
        opened_run(each, Plan(method="search", routes=named_routes(each, routes)))
        for each, routes in zip(sweep.scenarios, packed.plans, strict=True)
    ]
    if any(run.schedule.faults for run in runs):
        raise ValueError("a plan breaks a rule, which the curve could not show")
    scores = dict(enumerate(run.schedule.score for run in runs))
    found = Findings(dict(enumerate(run.plan for run in runs)), scores, packed.noise, 1.0)
    return Results(sweep, [Offer(a.path, a.name, "", a.relative) for a in packed.axes], found)
