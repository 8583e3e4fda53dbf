"""Valid but poor plans, with reloads and breaks anywhere that the rules allow."""

import random
from functools import cache
from itertools import count

from tests.support.scenarios import RULES, random_scenario
from vrpcore import Plan, Route, Stop
from vrpcore.evaluation.evaluator import Evaluator


def random_plan(scenario, seed=0) -> Plan:
    rng, evaluator, routes = random.Random(seed), Evaluator(scenario), []
    groups = [[s.sender, s.receiver] for s in scenario.shipments]
    groups += [[c.id] for c in scenario.customers if c.id not in evaluator.shipments]
    for first, *rest in rng.sample(groups, len(groups)):
        for attempt in range(30):
            new = not routes or attempt >= 15
            at = len(routes) if new else rng.randrange(len(routes))
            kind = rng.choice(scenario.vehicles) if new else evaluator.vehicles[routes[at].vehicle]
            stops = [] if new else list(routes[at].stops)
            stops.append(Stop(customer=first, reload=not new and rng.random() < 0.4))
            stops += [Stop(customer=name) for name in rest]
            times = [rng.uniform(b.earliest, b.latest) for b in kind.breaks or ()]
            route = Route(vehicle=kind.id, stops=stops, breaks=times or None)
            if taken := {rest.number for rest in evaluator.drive(route).breaks}:
                times = [time if n in taken else None for n, time in enumerate(times)]
            route = route.replace(breaks=times if taken else None)
            tried = [*routes[:at], route, *routes[at + 1 :]]
            if not evaluator.schedule(tried).faults:
                routes = tried
                break
    left_out = evaluator.schedule(routes).unserved
    return Plan(routes=routes, unserved=[{"customer": c.id, "reason": "Chance."} for c in left_out])


@cache
def random_day(seed):
    """A random mix of all rules on the globe, with units on every other day, and a plan for it."""
    scenario = random_scenario(seed, 8, allowed=RULES)
    tables = {
        table: [p.replace(lat=40 + p.x / 100, lon=p.y / 100) for p in getattr(scenario, table)]
        for table in ("depots", "customers")
    }
    scenario = scenario.replace(**tables, units={"load": "kg", "money": "€"} if seed % 2 else None)
    return scenario, random_plan(scenario, seed)


def day_with_routes(seed):
    """As `random_day`, for tests that an empty plan would leave with nothing to check."""
    return next(drawn for drawn in map(random_day, count(seed, 1000)) if drawn[1].routes)
