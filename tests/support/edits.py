"""Plans in a short notation, and random edits."""

from contextlib import suppress

from vrpcore import InputError, Plan, Route, Stop
from vrpcore.edits import holds, moves
from vrpcore.edits.draft import Draft
from vrpcore.edits.rows import StopId


def plan_of(*routes):
    """Vans' routes such as "# A* | B:pickup": # is a lock, * a pin and | a reload."""

    def stops(words):
        for before, word in zip(["", *words], words, strict=False):
            name, _, work = word.rstrip("*").partition(":")
            if word not in "#|":
                flags = {"reload": before == "|", "pinned": word.endswith("*")}
                yield Stop(customer=name, work=work or "both", **flags)

    return Plan(
        routes=[Route(vehicle="Van", locked="#" in r, stops=[*stops(r.split())]) for r in routes]
    )


def names(plan):
    """The routes as `plan_of` takes them."""

    def word(stop):
        work = f":{stop.work}" * (stop.work != "both")
        return f"{'| ' * stop.reload}{stop.customer}{work}{'*' * stop.pinned}"

    return ["# " * route.locked + " ".join(map(word, route.stops)) for route in plan.routes]


def stop_ids(plan):
    return [StopId.of(stop) for route in plan.routes for stop in route.stops]


def random_edit(rng, scenario, plan):
    """Its name, and the plan after it. One that a lock refuses changes nothing."""
    draft, on = Draft(scenario, plan.routes), rng.random() < 0.6
    every = stop_ids(plan) + [StopId(entry.customer) for entry in plan.unserved]
    some = rng.sample(every, rng.choice([1, 1, 3]))
    vehicle = rng.choice([*draft.routes, *draft.spare()])
    edits = {
        "drop": lambda: moves.moved(scenario, plan, some, vehicle, rng.randrange(6)),
        "send": lambda: moves.moved(scenario, plan, some, vehicle),
        "shift": lambda: moves.shifted(scenario, plan, some[0], on),
        "reload": lambda: moves.with_reload(scenario, plan, some[0], on),
        "leave out": lambda: moves.left_out(scenario, plan, [stop.customer for stop in some]),
        "place": lambda: rng.choice(
            [*(o.plan for o in moves.options(scenario, plan, some[0])), plan]
        ),
        "pin": lambda: holds.with_pins(scenario, plan, some, on),
        "lock": lambda: holds.with_lock(scenario, plan, vehicle, on),
    }
    name = rng.choice(list(edits))
    with suppress(InputError):
        plan = edits[name]()
    return name, plan
