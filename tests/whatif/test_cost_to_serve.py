"""Shares and savings against cases worked out on paper, and against their definitions."""

import json
import math
from itertools import pairwise, permutations
from pathlib import Path
from random import Random

import pytest

from vrpcore import InputError, Plan, Scenario, cost_to_serve, evaluate, read, solve
from vrpcore.display import cost_to_serve as wording
from vrpcore.examples import EXAMPLES
from vrpcore.examples.generate import generate
from vrpcore.travel import Network
from vrpcore.whatif.cost_to_serve import packing
from vrpcore.whatif.cost_to_serve.answer import CostToServe
from vrpcore.whatif.cost_to_serve.removal import MOST_DRIVEN, plan_without

DAYS = Path(__file__).parents[1] / "real_days"


def day(customers, van=None, depot=None, **more):
    """The depot is at the origin. A customer is x, or x and further fields."""
    records = [
        {"id": name, "y": 0} | (said if isinstance(said, dict) else {"x": said})
        for name, said in customers.items()
    ]
    return Scenario.from_dict(
        {
            "depots": [{"id": "D", "x": 0, "y": 0} | (depot or {})],
            "vehicles": [{"id": "Van", "depot": "D"} | (van or {})],
            "customers": records,
            "travel": {"kind": "lp"},
        }
        | more
    )


def plan(*routes):
    """A letter for each stop. A small one comes after a reload."""
    stops = [[{"customer": c.upper(), "reload": c.islower()} for c in route] for route in routes]
    return Plan(routes=[{"vehicle": "Van", "stops": own} for own in stops])


def figures(answer, name):
    return pytest.approx({row.name: getattr(row, name) for row in answer.rows})


def at_once(scenario, *routes, by=None):
    return CostToServe.checked(scenario, plan(*routes), by)


def test_each_stretch_of_a_road_is_shared_by_those_who_need_it():
    # There and back: 6 among three, 6 among two, and 8 for the last.
    answer = at_once(day({"A": 3, "B": 6, "C": 10}), "ABC")
    assert figures(answer, "share") == {"A": 2, "B": 5, "C": 13}
    assert figures(answer, "saving") == {"A": 0, "B": 0, "C": 8}
    one_way = at_once(day({"A": 3, "B": 6, "C": 10}, open_routes=True), "ABC")
    assert figures(one_way, "share") == {"A": 1, "B": 2.5, "C": 6.5}


def test_two_corners_of_a_triangle_split_what_they_save_together():
    # Alone they cost 6 and 8, and together 12.
    answer = at_once(day({"A": 3, "B": {"x": 0, "y": 4}}), "AB")
    assert figures(answer, "share") == {"A": 5, "B": 7}
    assert figures(answer, "saving") == {"A": 4, "B": 6}


def test_the_van_and_the_depot_go_by_load_and_minutes_to_whoever_takes_them():
    # 20 km and 20 minutes of driving in halves; the van's 100 and the depot's 40 as 3 to 1.
    customers = {"A": {"x": 10, "delivery": 30, "service": 12}, "B": {"x": 10, "delivery": 10}}
    van = {"capacity": 50, "fixed_cost": 100, "time_cost": 60}
    answer = at_once(day(customers, van, {"fixed_cost": 40}), "AB")
    assert figures(answer, "share") == {"A": 20 + 12 + 75 + 30, "B": 20 + 25 + 10}
    assert figures(answer, "saving") == {"A": 12, "B": 0}


def test_equal_customers_get_equal_shares_even_when_visited_apart():
    shares = {r.name: r.share for r in at_once(day({"A": 5, "B": -3, "C": 9, "E": 5}), "ABCE").rows}
    assert shares["A"] == pytest.approx(shares["E"])


def test_a_round_is_shared_by_its_own_stops_and_goes_with_its_last():
    answer = at_once(day({"A": 4, "B": 4, "C": -7}, {"max_reloads": 1}), "ABc")
    assert figures(answer, "share") == {"A": 4, "B": 4, "C": 14}
    assert figures(answer, "saving") == {"A": 0, "B": 0, "C": 14}


def test_one_who_is_skipped_has_its_price_and_one_who_is_missed_nothing():
    customers = {"A": 1, "B": {"x": 50, "skip_cost": 9}, "C": {"x": 2, "revenue": 30}}
    answer = at_once(day(customers), "A")
    assert (
        figures(answer, "share") == figures(answer, "saving").expected == {"A": 2, "B": 9, "C": 0}
    )
    assert [row.revenue for row in answer.rows] == [None, None, 0]


def test_minutes_are_saved_only_as_far_as_no_later_window_takes_them():
    # B opens at minute 25. It is reached at 30, and without A at 10.
    customers = {"A": {"x": 5, "service": 20}, "B": {"x": 10, "earliest": 25}}
    answer = at_once(day(customers, {"distance_cost": 0, "time_cost": 60}), "AB")
    assert figures(answer, "saving") == {"A": 5, "B": 10}


def shops():
    """Two vans of 100 go 10 km out, each with a shop's 4 and a kiosk's 4. One has room for 8."""
    kinds = {"A": ("Shop", 200), "B": ("Kiosk", 20), "C": ("Shop", 200), "E": ("Kiosk", 20)}
    customers = {
        name: {"x": 10, "delivery": 4, "revenue": revenue, "details": {"Group": group}}
        for name, (group, revenue) in kinds.items()
    }
    return day(customers, {"capacity": 8, "fixed_cost": 100})


def test_a_group_saves_a_whole_van_only_once_the_day_is_solved_again():
    assert figures(at_once(shops(), "AB", "CE", by="Group"), "saving") == {"Shop": 0, "Kiosk": 0}
    answer = cost_to_serve(shops(), plan("AB", "CE"), "group", iterations=200)
    assert (
        figures(answer, "share")
        == figures(answer, "saving").expected
        == {"Shop": 120, "Kiosk": 120}
    )
    assert figures(answer, "revenue") == {"Shop": 400, "Kiosk": 40}
    assert answer.noise == 0
    assert wording.sentence(answer) == (
        "By fair share, “Kiosk” costs more than it brings: 80 more. Dropping “Kiosk” would gain 80."
    )
    again = packing.unpack(shops(), json.loads(json.dumps(packing.pack(answer))))
    assert (again.rows, again.noise) == (answer.rows, 0)


def test_what_a_better_plan_would_save_anyway_is_no_groups_saving():
    answer = cost_to_serve(shops(), plan("A", "B", "C", "E"), "Group", iterations=200)
    assert figures(answer, "share") == {"Shop": 240, "Kiosk": 240}
    assert figures(answer, "saving") == {"Shop": 120, "Kiosk": 120}
    assert any("costs 240 less" in note for note in wording.notes(answer))


def test_those_who_are_missed_do_not_take_the_room_of_a_group():
    scenario = shops().replace(vehicles=[shops().vehicles[0].replace(count=1)])
    answer = cost_to_serve(scenario, plan("AC"), "Group", iterations=200)
    assert figures(answer, "saving") == {"Shop": 120, "Kiosk": 0}


def test_an_unknown_column_is_named_with_those_that_there_are():
    with pytest.raises(InputError, match=r"no column 'Grup'\. Theirs are 'Group'"):
        cost_to_serve(shops(), plan("AB"), "Grup")


@pytest.mark.parametrize("seed", range(6))
def test_shares_are_the_mean_of_what_a_stop_adds_over_all_orders_of_joining(seed):
    random, names = Random(seed), "ABCEF"
    places = {name: {"x": random.uniform(-9, 9), "y": random.uniform(-9, 9)} for name in names}
    scenario = day(places, open_routes=bool(seed % 2))
    network, added = Network(scenario), dict.fromkeys(names, 0.0)

    def length(stops):
        path = [0, *sorted(names.index(name) + 1 for name in stops), *[0] * (seed % 2 == 0)]
        return sum(network.distance(*leg) for leg in pairwise(path))

    for order in permutations(names):
        for at, name in enumerate(order):
            added[name] += (length(order[: at + 1]) - length(order[:at])) / math.factorial(5)
    assert figures(at_once(scenario, names), "share") == added


def solved_days():
    timed = generate(30, windows=True)
    timed = timed.replace(vehicles=[kind.replace(time_cost=25) for kind in timed.vehicles])
    yield timed, solve(timed, iterations=200)
    yield from ((e.scenario, e.saved_plan()) for e in EXAMPLES.values() if e.saved_plan())
    for file in sorted(DAYS.glob("*.plan.json")):
        scenario = read(file.with_name(file.name.replace(".plan", "")))
        yield scenario, Plan.from_dict(json.loads(file.read_text("utf-8")))


def test_under_every_rule_shares_add_up_and_a_saving_is_what_the_evaluator_finds():
    for scenario, routes in solved_days():
        rows, cost = CostToServe.checked(scenario, routes).rows, evaluate(scenario, routes).cost
        assert math.fsum(row.share for row in rows) == pytest.approx(cost), scenario.name
        assert min(row.share for row in rows) >= 0
        long = any(len(route.stops) > MOST_DRIVEN for route in routes.routes)
        if long or scenario.shipments or any(kind.breaks for kind in scenario.vehicles):
            continue
        for row, customer in list(zip(rows, scenario.customers, strict=True))[:8]:
            left = evaluate(scenario, plan_without(routes, {row.name})).cost
            price = customer.skip_cost or 0 if scenario.may_skip(customer) else 0
            if math.isfinite(left):
                assert row.saving == pytest.approx(cost - left + price, abs=1e-6), scenario.name
