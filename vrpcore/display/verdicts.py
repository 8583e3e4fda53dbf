"""Verdicts and noise in a planner's words."""

import math
from collections import Counter
from dataclasses import replace

from vrpcore.display.figures import figures_of
from vrpcore.display.wording import MEASURES, money, size_of
from vrpcore.io.exports.totals import revenue, revenue_is_given
from vrpcore.messages.formatting import counted
from vrpcore.model import TOLERANCE, Objective, Scenario
from vrpcore.model.rules import limited_measures
from vrpcore.solvers.properties import limit
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Noise
from vrpcore.whatif.verdict import (
    Verdict,
    earn_differently,
    judge,
    judge_by_margin,
    served_noise,
    without_known_revenue,
)

UNMEASURED = "These plans were made apart: some of the difference may be noise."
_AGAINST_NOISE = {
    None: "",
    True: "That is within the noise of the search, so it may be no real difference.",
    False: "The difference is more than the noise of the search.",
}
_WAYS: dict[Objective, tuple[str, str]] = {
    "cost": ("lower", "higher"),
    "distance": ("shorter", "longer"),
    "duration": ("shorter", "longer"),
    "latest_arrival": ("earlier", "later"),
    "longest_route": ("shorter", "longer"),
}


def judged(first: Run, second: Run, noise: Noise | None) -> tuple[Verdict, str]:
    """How the second run fares against the first, and the words that follow its name."""
    # One and the same plan on both sides cannot differ by noise.
    same = same_routes(first, second)
    before, after = ((run.scenario, run.schedule.score) for run in (first, second))
    idle = _idle_cost(first, second)
    if second.scenario.objective == "cost":
        after = after[0], after[1]._replace(objective=after[1].objective + idle)
    missed = first.schedule.missed, second.schedule.missed
    noise = None if same else noise
    if earn_differently(first, second):
        verdict = judge_by_margin(first, second, noise, idle)
        outcome = _earnings(verdict, first, second)
    else:
        verdict = judge(before, after, noise, missed)
        outcome = _outcome(verdict, first, second)
    if more := len(second.schedule.faults) - len(first.schedule.faults):
        # Breaking a rule is a way to be cheaper, so it decides before any figure does.
        judgement = replace(verdict, outcome="worse" if more > 0 else "better", within_noise=None)
        return judgement, f"{outcome} {_broken(first, second)}"
    sentences = [
        outcome,
        _broken(first, second),
        _skipped(first, second),
        _AGAINST_NOISE[verdict.within_noise],
        _unused_vehicles(first, second) or "The routes stay as they are." * same,
        _idle(second.scenario, idle, _counts_idle(verdict, second.scenario)),
    ]
    return verdict, " ".join(filter(None, sentences))


def same_routes(first: Run, second: Run) -> bool:
    one, other = ({(r.vehicle, r.stops) for r in run.plan.routes} for run in (first, second))
    return one == other


def _outcome(verdict: Verdict, first: Run, second: Run) -> str:
    scenario, rise = second.scenario, verdict.objective
    measure, change = f"the {MEASURES[scenario.objective].lower()}", "the same"
    if rise is not None and abs(rise) > TOLERANCE:
        before = first.schedule.objective
        by_clock = scenario.objective == "latest_arrival"
        share = f" ({abs(rise) / before:.1%})" if before > 0 and not by_clock else ""
        change = f"{size_of(scenario, rise)}{share} {_WAYS[scenario.objective][rise > 0]}"
    size = f", which is {change}" * (rise is not None)
    if verdict.by_priority:
        weight = "less" if verdict.outcome == "better" else "more"
        return (
            f"those left out have {weight} priority in all. That matters more than {measure}{size}."
        )
    if not verdict.served:
        other_aim = "it has another aim, so neither plan is simply better. The figures are below."
        return other_aim if rise is None else f"{measure} is {change}."
    count = abs(verdict.served)
    more = "more " * bool(first.schedule.missed)
    who = f"{count:,} {more}{'customer is' if count == 1 else 'customers are'}"
    fate = "left out" if verdict.served < 0 else "served"
    fate += ", and nobody is left out" * (not second.schedule.unserved)
    return f"{who} {fate}. That matters more than {measure}{size}."


def _earnings(verdict: Verdict, first: Run, second: Run) -> str:
    def change(value: float, ways: tuple[str, str]) -> str:
        size = money(second.scenario, abs(value))
        return f"{size} {ways[value > 0]}" if abs(value) > TOLERANCE else "the same"

    was, now = (len(run.schedule.missed) for run in (first, second))
    missed = f" Not served: {now:,} against {was:,}." * bool(was or now)
    if verdict.margin is None:
        return _rates(first, second) + missed
    before, after = (revenue(run.scenario, run.schedule) or 0 for run in (first, second))
    brought = change(after - before, ("less", "more"))
    spent = change(second.schedule.cost - first.schedule.cost, ("less", "more"))
    margin = change(verdict.margin, _WAYS["cost"])
    return f"the margin is {margin}: it brings {brought} and costs {spent}.{missed}"


def _rates(first: Run, second: Run) -> str:
    """What can be said of runs with different customers whose revenue is not known."""
    before, after = map(figures_of, (first, second))
    rates = [
        f" {after[name].label}: {after[name].text} against {before[name].text}."
        for name in ("per_stop", "per_unit")
        if name in before and name in after
    ]
    unknown = len(without_known_revenue(first, second))
    lacking = f"the revenue of {counted(unknown, 'customer')}" if "revenue" in before else "revenue"
    return f"it serves other customers, and without {lacking} there is no verdict.{''.join(rates)}"


def _broken(first: Run, second: Run) -> str:
    before, after = (len(run.schedule.faults) for run in (first, second))
    return f"Broken rules: {after:,} against {before:,}." * bool(before or after)


def _skipped(first: Run, second: Run) -> str:
    before, after = (len(run.schedule.skipped) for run in (first, second))
    return f"Skipped at their price: {after:,} instead of {before:,}." * (before != after)


def _idle_cost(first: Run, second: Run) -> float:
    """How much more the vehicles at the depot cost, of the kinds whose count has changed."""

    def idle(run: Run) -> dict[str, tuple[int | None, float]]:
        used = Counter(trip.vehicle.id for trip in run.schedule.trips)
        return {
            kind.id: (kind.count, kind.fixed_cost * max((kind.count or 0) - used[kind.id], 0))
            for kind in run.scenario.vehicles
        }

    was, now = idle(first), idle(second)
    # Lifting the limit on a kind's number sells none of them.
    changed = (n for n in was.keys() & now.keys() if now[n][0] not in (None, was[n][0]))
    return math.fsum(now[name][1] - was[name][1] for name in changed)


def _counts_idle(verdict: Verdict, scenario: Scenario) -> bool:
    by_cost = scenario.objective == "cost" and verdict.objective is not None
    return by_cost or verdict.margin is not None


def _idle(scenario: Scenario, cost: float, counts: bool) -> str:
    size = f"{money(scenario, abs(cost))} {'more' if cost > 0 else 'less'}"
    where = "That counts" if counts else "There is also"
    text = (
        f"{where} {size} for idle vehicles, whose fixed cost is paid but is in no plan's figures."
    )
    return text * (abs(cost) > TOLERANCE)


def _unused_vehicles(first: Run, second: Run) -> str:
    had = {kind.id: kind.count for kind in first.scenario.vehicles}
    used = Counter(trip.vehicle.id for trip in second.schedule.trips)
    more = [
        (kind.id, before)
        for kind in second.scenario.vehicles
        if (before := had.get(kind.id)) is not None and limit(kind.count) > before
    ]
    if not more or any(used[name] > before for name, before in more):
        return ""
    text = "No extra vehicle is used."
    day = second.scenario
    load = max(sum(c.delivery for c in day.customers), sum(c.pickup for c in day.customers))
    room = sum(limit(t.vehicle.capacity) * len(t.rounds) for t in second.schedule.trips)
    one_load = not day.shipments and not limited_measures(day)
    if load and one_load and math.isfinite(room) and not second.schedule.unserved:
        text += f" Those in use are {load / room:.0%} full."
    return text


def noise_text(noise: Noise, scenario: Scenario) -> str:
    solves = f"of {noise.seeds} fresh solves of the same inputs, the best {noise.seeds - 1}"
    if noise.objective <= TOLERANCE and not noise.served:
        return f"Noise: none seen; {solves} agreed."
    served = served_noise(scenario, noise)
    size = size_of(scenario, noise.objective)
    if scenario.objective != "cost" and noise.cost and revenue_is_given(scenario):
        size += f" ({money(scenario, noise.cost)} in cost)"
    return f"Noise: {solves} ended up to {size}{served} apart."
