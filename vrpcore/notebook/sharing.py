"""The map, the report and the link."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Literal

from vrpcore.display import cost_to_serve, sweep_answer
from vrpcore.display.colours import vehicle_colours
from vrpcore.display.map.svg import svg_map
from vrpcore.display.report import Report, as_page, as_workbook
from vrpcore.display.report.section import Section
from vrpcore.io.links import Entry, Store, make_link, without_revenue
from vrpcore.io.links.content import MAX_ENTRIES
from vrpcore.model import InputError, Plan, Scenario
from vrpcore.notebook.asking import Answers
from vrpcore.whatif.cost_to_serve.answer import CostToServe
from vrpcore.whatif.runs import Run, opened_run

_WRITERS = {"html": as_page, "xlsx": as_workbook}
_SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="624" style="background:#fff" '


class _Svg(str):
    """The text of an SVG file, which a notebook draws."""

    def _repr_svg_(self) -> str:
        return str.__str__(self)

    def __repr__(self) -> str:
        return "<map of the routes, as the text of an SVG file>"


def route_map(scenario: Scenario, plan: Plan) -> str:
    """The routes as an SVG drawing."""
    run = _run(scenario, plan)
    return _Svg(svg_map(run, vehicle_colours(run)).replace("<svg ", _SVG, 1))


def report(
    subject: Scenario | Answers,
    plan: Plan | None = None,
    *,
    also: Iterable[Answers | CostToServe] = (),
    conclusion: str = "",
    to: Literal["html", "xlsx"] = "html",
) -> bytes:
    """The dashboard's report on a scenario and its plan, on questions or on a sweep.

    `also` are sweeps and costs to serve that it holds too. Raises `InputError`.
    """
    if to not in _WRITERS:
        raise InputError.of("not-a-report-format", format=to)
    answers, parts = _answers(subject, plan), list(also)
    if swept := answers._sweep:
        sections = list(map(_section, (answers, *parts)))
        return _WRITERS[to](Report({}, None, sections, conclusion, subject=swept.sweep.base))
    sections = list(map(_section, parts))
    made = Report(answers._runs, answers._noise, sections, conclusion, answers._questions)
    return _WRITERS[to](made)


def link(
    subject: Scenario | Answers,
    plan: Plan | None = None,
    *,
    base: str = "http://localhost:8501",
    revenue: bool = False,
) -> str:
    """A link that opens a plan, or the runs of questions or a sweep, in the dashboard at `base`.

    Whoever has it can see the customers, and with `revenue` what they bring. Raises `InputError`.
    """
    answers, compared = _answers(subject, plan), isinstance(subject, Answers)
    if not 0 < len(answers) <= MAX_ENTRIES:
        raise InputError.of("runs-in-link", count=len(answers), most=MAX_ENTRIES)
    noise = asdict(answers._noise) if answers._noise else None
    entries = [
        Entry(
            *answers[name],
            name * compared,
            noise=None if number else noise,
            question=tuple(answers._questions.get(name, ())),
        )
        for number, name in enumerate(answers)
    ]
    shared = entries if revenue else without_revenue(entries)
    return make_link(base, "compare" if compared else "plan", shared, Store.from_environment()).url


def _answers(subject: Scenario | Answers, plan: Plan | None) -> Answers:
    if isinstance(subject, Answers) and plan is None:
        return subject
    return Answers({"The plan": _run(subject, plan)}, None)


def _run(scenario: object, plan: object) -> Run:
    if not (isinstance(scenario, Scenario) and isinstance(plan, Plan)):
        raise InputError.of("not-a-subject")
    driven = plan.model_copy(update={"routes": tuple(r for r in plan.routes if r.stops)})
    return opened_run(scenario, driven)


def _section(part: Answers | CostToServe) -> Section:
    if isinstance(part, CostToServe):
        return cost_to_serve.section(part)
    if not isinstance(part, Answers) or part._sweep is None:
        raise InputError.of("not-a-section")
    return sweep_answer.section(part._sweep)
