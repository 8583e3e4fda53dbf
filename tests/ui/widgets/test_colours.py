from vrpcore import Scenario
from vrpcore.display.colours import coloured_like
from vrpcore.examples.generate import generate
from vrpcore.model import Customer, Depot, Plan, Route, Stop, Travel, Vehicle
from vrpcore.ui.widgets.colours import PALETTE, vehicle_colours
from vrpcore.whatif.runs import Run


def colours_at(positions):
    scenario = Scenario(
        travel=Travel(kind="lp"),
        depots=[Depot(id="D", x=0, y=5)],
        customers=[Customer(id=str(n), x=x, y=1) for n, x in enumerate(positions)],
        vehicles=[Vehicle(id="Van", depot="D")],
    )
    routes = [Route(vehicle="Van", stops=[Stop(customer=c.id)]) for c in scenario.customers]
    return list(vehicle_colours(Run(scenario, Plan(routes=routes))).values())


def test_a_colour_is_used_again_only_for_a_route_that_is_far_away():
    colours = colours_at([*range(len(PALETTE)), 0.1])
    assert colours == [*PALETTE, PALETTE[-1]]


def test_routes_in_one_spot_take_the_colours_in_turn():
    assert colours_at([3] * 2 * len(PALETTE)) == [*PALETTE, *PALETTE]


def test_thirty_vehicles_differ_and_each_keeps_its_colour_while_others_come_and_go():
    scenario = generate(40)
    kind, shown, known = scenario.vehicles[0].id, None, {}
    for numbers in (range(1, 31), range(7, 28), [30, 2, 9], [2, 30, 5]):
        stops = [[Stop(customer=scenario.customers[n].id)] for n in numbers]
        routes = [
            Route(vehicle=kind, number=n, stops=s) for n, s in zip(numbers, stops, strict=True)
        ]
        shown = coloured_like(shown, Run(scenario, Plan(routes=routes)))
        colours = vehicle_colours(shown)
        assert len(set(colours.values())) == len(routes)
        assert all(known.setdefault(name, colour) == colour for name, colour in colours.items())
