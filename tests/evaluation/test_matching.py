"""A vehicle keeps its name from one solve to the next."""

from vrpcore import Plan, Route, Stop, evaluate, solve
from vrpcore.evaluation.matching import named_like
from vrpcore.examples.generate import generate
from vrpcore.model.plan import vehicle_names


def plan_of(*routes):
    return Plan(
        routes=[
            Route(vehicle=kind, name=name, stops=[Stop(customer=c) for c in stops])
            for kind, name, stops in routes
        ]
    )


def test_as_many_customers_as_possible_keep_their_driver_within_a_kind():
    first = plan_of(("Van", "Ann", "ABCDE"), ("Van", "Bob", "FG"), ("Bike", "Cem", "H"))
    second = plan_of(("Van", None, "H"), ("Van", None, "ABCFG"), ("Van", None, "DE"))
    routes = named_like(first, second).routes
    found = dict(zip(vehicle_names(routes), (r.stops[0].customer for r in routes), strict=True))
    assert found == {"Ann": "D", "Bob": "A", "Van 3": "H"}


def test_two_vehicles_never_have_one_name():
    plan = plan_of(
        ("Van", "Ann", "A"), ("Van", "Ann", "B"), ("Van", "Van 4", "C"), ("Van", None, "D")
    )
    assert vehicle_names(plan.routes) == ["Ann", "Ann (2)", "Van 4", "Van 4 (2)"]


def test_a_solve_from_a_plan_keeps_its_names_and_they_survive_the_file():
    scenario = generate(60)
    routes = solve(scenario, iterations=2000).routes[::-1]
    start = Plan(routes=[routes[0].replace(name="Ann", number=9), *routes[1:]])
    plan = Plan.from_dict(solve(scenario, iterations=0, start=start).to_dict())
    before, after = (
        {v.customer.id: trip.name for trip in evaluate(scenario, each).trips for v in trip.visits}
        for each in (start, plan)
    )
    assert len(routes) > 2 and before == after
