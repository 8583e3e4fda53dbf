"""How long the shares and savings of every customer take: `python -m benchmarks.cost_to_serve`."""

import time

from vrpcore import Break, Plan, Route, Scenario, Stop, solve
from vrpcore.examples.generate import generate
from vrpcore.whatif.cost_to_serve.answer import CostToServe


def seconds(scenario: Scenario, plan: Plan) -> float:
    began = time.process_time()
    rows = CostToServe.checked(scenario, plan).rows
    assert len(rows) == len(scenario.customers)
    return time.process_time() - began


def main() -> None:
    for size in (500, 10_000):
        day = generate(size)
        day = day.replace(vehicles=[kind.replace(time_cost=20) for kind in day.vehicles])
        waiting = day.replace(
            customers=[c.replace(earliest=540, latest=None) for c in day.customers]
        )
        stops = tuple(Stop(customer=customer.id) for customer in day.customers)
        tour = Plan(routes=(Route(vehicle=day.vehicles[0].id, stops=stops),))
        plan = solve(waiting, iterations=2_000)
        cases = {f"{len(plan.routes)} routes with waits": (waiting, plan), "one route": (day, tour)}
        cases["one route with waits"] = waiting, tour
        rest = [Break(earliest=570, latest=660, duration=30)]
        resting = waiting.replace(vehicles=[kind.replace(breaks=rest) for kind in day.vehicles])
        if size == 500:
            cases["routes with breaks"] = resting, solve(resting, iterations=2_000)
        for name, case in cases.items():
            print(f"{size:,} customers, {name}: {seconds(*case):.2f} s of one core", flush=True)


if __name__ == "__main__":
    main()
