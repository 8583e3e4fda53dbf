"""How many vehicles to own: the question's settings, the curve, each day's use and its plan."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.display.report.section import Curve, Section
from vrpcore.display.wording import summary
from vrpcore.examples import EXAMPLES
from vrpcore.model import InputError, Scenario, Vehicle
from vrpcore.model.units import money_unit, titled
from vrpcore.ui.answers.panel import from_link, note_shown
from vrpcore.ui.answers.topic import Topic
from vrpcore.ui.app.pages import PAGES
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.map import draw_map
from vrpcore.ui.papers.fleet.days import Days, every_day, example_days, listed_dates
from vrpcore.ui.server.jobs import Job, Stopped
from vrpcore.ui.server.settings import settings
from vrpcore.ui.server.study_jobs import prepared_effort
from vrpcore.ui.sidebar import roads
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import adopt
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import PALETTE
from vrpcore.ui.widgets.controls import inline, linked, table
from vrpcore.whatif.owning import packing, wording
from vrpcore.whatif.owning.choice import Choice, checked_counts
from vrpcore.whatif.owning.sizing import Sizing
from vrpcore.whatif.owning.solving import DEFAULT_SECONDS, solve_days
from vrpcore.whatif.runs import Run
from vrpcore.whatif.saved_answers import OWNING, saved_sizing
from vrpcore.whatif.values import read_values

_SHARE_OF_SECONDS = DEFAULT_SECONDS / Day.seconds
"""Each day and count gets this share of the time that the visitor gives to one solve."""
_OWNED = "Vehicles owned"
_IDLE = "rgba(128, 128, 128, 0.3)"
_NO_DATES = (
    "This takes a customer list with a column of dates: upload one, and open any of its days. "
    "Below is the answer for the example *Two weeks of orders*."
)


def _section(sizing: Sizing, remark: str = "") -> Section:
    best, costs = sizing.best, {str(n): cost for n, cost in sorted(sizing.costs.items())}
    notes = [*wording.cautions(sizing), *wording.deciding(sizing), wording.noise(sizing)]
    tables = {
        "Each count": wording.count_rows(sizing),
        f"Each day, with {best:,} owned": wording.day_rows(sizing, best),
    }
    busiest = max(sizing.plans, key=lambda date: sizing.day(date, best).used)
    runs = {f"The busiest day, {busiest}": Run(*sizing.plan(busiest, best))}
    curve = Curve(_OWNED, "Cost over all days", costs, str(best))
    title = f"How many should we own?{remark}"
    return Section(title, wording.sentence(sizing), notes, [curve], tables, runs)


def _unpacked(_: Scenario, data: Mapping[str, Any]) -> Sizing:
    sizing = packing.unpacked(data)
    for day in sizing.choice.days.values():
        settings().check_size(day)
    return sizing


TOPIC = Topic("owning", packing.packed, _unpacked, _section, "fleet")


def tab(page: PlanningPage) -> None:
    day = page.day
    earlier = from_link(day, TOPIC)
    known = earlier.choice.days if earlier else example_days(day)
    if not known and not listed_dates(day):
        st.info(_NO_DATES, icon=":material/calendar_month:")
        # Under the name of the visitor's own data, the example's answer would pass for theirs.
        if day.source in EXAMPLES:
            note_shown(day, TOPIC.name, partial(_section, saved_sizing(), " An example"))
        _draw(saved_sizing())
        return
    saved = saved_sizing() if day.source == OWNING and day.scenario == day.original else None
    given = earlier or saved
    try:
        asked = _settings(day, given.choice if given else None)
    except InputError as error:
        st.error(in_markdown(worded(*error.messages)), icon=":material/error:")
        return
    if saved and asked != _prices(saved.choice):
        saved = None
    seconds = page.seconds * _SHARE_OF_SECONDS
    work = partial(_work, day, known, roads.connection(day), asked, seconds)
    page.answer(TOPIC, "Work out how many to own", work, _draw, asked, saved=saved)


def _prices(choice: Choice) -> tuple[Any, ...]:
    return choice.kind, choice.counts, choice.hire, choice.own


def _settings(day: Day, given: Choice | None) -> tuple[Any, ...]:
    """Raises `InputError`."""
    kinds, unit = {kind.id: kind for kind in day.scenario.vehicles}, money_unit(day.scenario)
    names = sorted(kinds, key=lambda name: not (given and name == given.kind))
    with inline():
        kind = kinds[st.selectbox("Kind", names, width=200, **linked("kind"))]
        if given and given.kind == kind.id:
            counts, hire, own = list(given.counts), given.hire, given.own
        else:
            middle, own = _likely_count(day, kind), kind.fixed_cost
            counts, hire = list(range(max(middle - 3, 0), max(middle + 3, 6))), 2 * own
        # With the kind in their keys, the fields take another kind's prices when it is chosen.
        which = list(kinds).index(kind.id)
        usual, hint = ", ".join(map(str, counts)), "Such as 3, 4, 5 or 3..8"
        text = st.text_input(
            "Counts to try", usual, help=hint, width=200, **linked(f"counts-{which}")
        )
        prices = [
            st.number_input(
                titled(label, in_markdown(unit)),
                0.0,
                1e12,
                float(price),
                10.0,
                format="%g",
                help=hint,
                width=200,
                **linked(f"{name}-{which}"),
            )
            for name, label, price, hint in (
                ("own", "Owned, a day", own, "Paid every day, used or not"),
                ("hire", "Hired, a day", hire, "Paid on each day when it is used"),
            )
        ]
    # Here people also write "3-8" and "3 4 5".
    text = re.sub(r"(?<=\d)[ ;]+(?=\d)", ",", re.sub(r"(?<=\d) ?[-–] ?(?=\d)", "..", text))
    return kind.id, checked_counts(read_values(text)), prices[1], prices[0]


def _likely_count(day: Day, kind: Vehicle) -> int:
    if day.run:
        return sum(trip.vehicle.id == kind.id for trip in day.run.schedule.trips)
    load = sum(customer.delivery for customer in day.scenario.customers)
    return min(round(load / kind.capacity), len(day.scenario.customers)) if kind.capacity else 0


def _work(
    day: Day,
    known: Days | None,
    connect: roads.Connect | None,
    asked: tuple[Any, ...],
    seconds: float,
    job: Job[Sizing],
) -> Sizing:
    choice = Choice.checked(every_day(day, known, connect, job), *asked)
    text = f"Planning {len(choice.days):,} days with {len(choice.counts):,} counts…"
    job.report(0, text)
    first = [choice.scenario(date, max(choice.counts)) for date in choice.days]
    effort = prepared_effort(first, seconds, job)
    sizing = solve_days(choice, effort, job.stop, lambda done: job.report(done, text))
    if not sizing.plans:
        raise Stopped
    return sizing


def _draw(sizing: Sizing) -> None:
    st.success(in_markdown(wording.sentence(sizing)), icon=":material/local_shipping:")
    for caution in wording.cautions(sizing):
        st.warning(in_markdown(caution), icon=":material/warning:")
    st.markdown("  \n".join(map(in_markdown, wording.deciding(sizing))))
    st.caption(in_markdown(wording.noise(sizing)))
    _curve(sizing)
    table(wording.count_rows(sizing))
    st.subheader("Day by day", anchor=False)
    counts, dates = sorted(sizing.costs), list(sizing.plans)
    with inline():
        count = st.selectbox(_OWNED, counts, counts.index(sizing.best), width=200)
        busiest = max(dates, key=lambda date: sizing.day(date, sizing.best).used)
        date = st.selectbox("Day to show", dates, dates.index(busiest), width=200)
    _use(sizing, count)
    run = Run(*sizing.plan(date, count))
    with inline():
        st.markdown(in_markdown(f"{date}: {summary(run)}, without the owned vehicles' fixed cost"))
        hint = "It takes the place of your own data. Undo brings that back."
        if st.button("Open this plan", help=hint, on_click=_open, args=(run, str(date))):
            st.switch_page(PAGES["plan"].script)
    draw_map(run, height=380)


def _open(run: Run, date: str) -> None:
    scenario = run.scenario.replace(name=f"{run.scenario.name}, {date}")
    adopt(f"Open the plan of {date}", scenario, run=Run(scenario, run.plan))


def _curve(sizing: Sizing) -> None:
    counts, costs = zip(*sorted(sizing.costs.items()), strict=True)
    curve = charts.line(
        None,
        counts,
        costs,
        marker_size=[16 if count == sizing.best else 8 for count in counts],
        error_y={"type": "constant", "value": sizing.noise or 0},
        hovertemplate="%{x} owned: %{y:,.0f}<extra></extra>",
    )
    title = charts.cost_axis(next(iter(sizing.choice.days.values())))
    charts.show(
        curve, "owning", 260, xaxis={"title": _OWNED, "tickvals": counts}, yaxis_title=title
    )


def _use(sizing: Sizing, count: int) -> None:
    used = [sizing.day(date, count).used for date in sizing.plans]
    dates = [f"{date:%a %d %b %y}" for date in sizing.plans]
    bars = [
        go.Bar(name=name, x=dates, y=numbers, marker_color=colour)
        for name, colour, numbers in (
            ("Owned, in use", PALETTE[0], [min(n, count) for n in used]),
            ("Owned, idle", _IDLE, [max(count - n, 0) for n in used]),
            ("Hired", PALETTE[1], [max(n - count, 0) for n in used]),
        )
    ]
    charts.show(bars, "use", 240, barmode="stack", xaxis_type="category", yaxis_title="Vehicles")
