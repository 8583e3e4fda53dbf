"""What an earlier finish costs, and what more vehicles buy."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from vrpcore.display.escaping import in_chart, in_markdown, shortened
from vrpcore.display.wording import rounded
from vrpcore.messages.formatting import clock, counted, span
from vrpcore.model import Customer, Scenario
from vrpcore.model.units import money_text, money_unit, titled
from vrpcore.ui.answers.recording import say
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.papers import studies
from vrpcore.ui.papers.completion import setup
from vrpcore.ui.papers.studies import Runs
from vrpcore.ui.server.jobs import Job
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import NEUTRAL
from vrpcore.whatif.changes import changed
from vrpcore.whatif.rules import without_rule
from vrpcore.whatif.runs import Run

# Closer together at the early end, where the cost climbs fastest.
_DEADLINES = (0.04, 0.12, 0.25, 0.45, 0.7)
_FLEET_SHARES = (0.5, 0.7, 0.85, 1, 1.2, 1.5, 2)


def trade_off_tab(page: PlanningPage) -> None:
    st.markdown("The cheapest plan for each deadline, from the earliest possible to none at all.")
    work = partial(trade_off, scenario=setup.assume_fleet(page.scenario), seconds=page.seconds / 2)
    page.experiment(
        "trade-off", "What an earlier finish costs", "Find the trade-off", work, _draw_trade_off
    )


def trade_off(job: Job[list[Run]], scenario: Scenario, seconds: float) -> list[Run]:
    def solved(scenarios: dict[str, Scenario], start: Run | None = None) -> list[Run]:
        starts = dict.fromkeys(scenarios, start.plan) if start else None
        return list(studies.sweep(job, scenarios, seconds, starts=starts, prove=True).values())

    # The earliest finish skips nobody, so for a fair comparison the cheapest plan must not either.
    cheap = without_rule(scenario, "skip_cost").replace(objective="cost")
    earliest = scenario.replace(objective="latest_arrival")
    ends = solved({"The earliest finish": earliest, "The lowest cost": cheap})
    job.report(0, "The deadlines between them…", unbeaten(ends))
    first, last = (run.last_visit for run in ends)
    deadlines = [first + share * (last - first) for share in _DEADLINES if last > first]
    between = {f"Done by {clock(time)}": _done_by(cheap, time) for time in deadlines}
    return unbeaten(ends + solved(between, ends[0]))


def unbeaten(runs: Sequence[Run]) -> list[Run]:
    """Of the plans that serve most, those that no other beats in both time and cost."""
    fewest = min((run.schedule.score.missed for run in runs), default=0)
    front: list[Run] = []
    for run in sorted(runs, key=lambda run: (round(run.last_visit, 6), run.schedule.cost)):
        cheaper = not front or run.schedule.cost < front[-1].schedule.cost - 1e-6
        if cheaper and run.schedule.score.missed == fewest:
            front.append(run)
    return front


def _done_by(scenario: Scenario, deadline: float) -> Scenario:
    def limited(customer: Customer) -> Customer:
        if customer.windows:
            kept = [(a, min(b, deadline)) for a, b in customer.windows if a <= deadline]
            return customer.replace(windows=kept or [(customer.windows[0][0],) * 2])
        in_time = customer.latest is not None and customer.latest <= deadline
        return customer if in_time else customer.replace(latest=max(deadline, customer.earliest))

    return scenario.replace(customers=[limited(customer) for customer in scenario.customers])


def _draw_trade_off(runs: list[Run]) -> None:
    earliest, cheapest = runs[0], runs[-1]
    if missed := len(earliest.schedule.unserved):
        say(f"Each of these plans leaves out {counted(missed, 'customer')}.", st.warning)
    if len(runs) == 1:
        say("The earliest plan is also the cheapest that was found.")
    else:
        extra = studies.percent_above(earliest.schedule.cost, cheapest.schedule.cost)
        say(
            f"Finishing **{span(cheapest.last_visit - earliest.last_visit)} earlier** than the "
            f"cheapest plan costs **{extra:.1f}% more**."
        )
    times, costs = [run.last_visit for run in runs], [run.schedule.cost for run in runs]
    sums = (in_chart(money_text(earliest.scenario, cost, rounded)) for cost in costs)
    tips = (f"Done by {clock(time)} for {cost}" for time, cost in zip(times, sums, strict=True))
    line = charts.line(None, times, costs, line_shape="hv", marker_size=9, **charts.tooltips(tips))
    hours = charts.clock_axis(times[0], times[-1], "Last visit")
    charts.show(line, "trade-off", xaxis=hours, yaxis_title=charts.cost_axis(earliest.scenario))
    above = "Above the cheapest (%)", [studies.percent_above(cost, costs[-1]) for cost in costs]
    numbered = {str(number): run for number, run in enumerate(runs)}
    studies.results_table(
        numbered,
        "",
        "Last visit",
        (titled("Cost", money_unit(earliest.scenario)), costs),
        above,
        "Vehicles",
    )


def fleet_tab(page: PlanningPage) -> None:
    scenario, seconds = setup.with_counted_fleet(page.scenario), page.seconds / 2
    kinds = [kind.id for kind in scenario.vehicles]
    varied = kinds[0]
    if len(kinds) > 1:
        varied = st.selectbox("Kind to vary", kinds, format_func=shortened, width=340)
    st.markdown(in_markdown(f"The earliest last visit for other numbers of “{shortened(varied)}”."))
    work = partial(by_fleet_size, scenario=scenario, kind=varied, seconds=seconds)
    page.experiment(
        "fleet-sizes",
        "The last visit, by the size of the fleet",
        "Try other fleet sizes",
        work,
        _draw_fleet_sizes,
        varied,
    )


def by_fleet_size(job: Job[Runs], scenario: Scenario, kind: str, seconds: float) -> Runs:
    now = next(v.count or 0 for v in scenario.vehicles if v.id == kind)
    now = min(now, len(scenario.customers))
    near = {now - 1, now + 1, now + 2, *(round(now * share) for share in _FLEET_SHARES)}
    counts = sorted(count for count in near if count >= (len(scenario.vehicles) == 1))
    aimed = scenario.replace(objective="latest_arrival")
    fleets = [changed(aimed, {f"vehicles.{kind}.count": count}) for count in counts]
    by_size = {str(setup.fleet_size(fleet)): fleet for fleet in fleets}
    return studies.sweep(job, by_size, seconds, dict, prove=True)


def _draw_fleet_sizes(runs: Runs) -> None:
    if full := [run for run in runs.values() if not run.schedule.unserved]:
        sizes = [setup.fleet_size(run.scenario) for run in full]
        found, bounds = [run.last_visit for run in full], [_bound(run) for run in full]
        lines = [_times("Best plan found", sizes, found)]
        if not np.allclose(found, bounds):
            dotted = {"dash": "dot", "color": NEUTRAL}
            lines.append(_times("No plan can beat", sizes, bounds, line=dotted))
        hours = charts.clock_axis(min(bounds) - 1, max(found) + 1, "Last visit")
        fleet = {"title": "Vehicles on hand", "tickvals": sizes}
        charts.show(lines, "fleet-sizes", xaxis=fleet, yaxis=hours)

    def if_all_served(time: Callable[[Run], float]) -> list[str | None]:
        return [None if run.schedule.unserved else clock(time(run)) for run in runs.values()]

    used = "Used", [len(run.schedule.trips) for run in runs.values()]
    last = "Last visit", if_all_served(lambda run: run.last_visit)
    bound = "No plan can beat", if_all_served(_bound)
    studies.results_table(runs, "Vehicles on hand", used, last, bound, "Cost")


def _bound(run: Run) -> float:
    return run.scenario.day_start + (run.plan.lower_bound or 0)


def _times(name: str, sizes: list[int], times: list[float], **style: Any) -> Any:
    tips = charts.tooltips(map(clock, times), "text+name")
    return charts.line(name, sizes, times, **tips, **style)
