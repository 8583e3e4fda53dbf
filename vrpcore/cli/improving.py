"""`vrpcore solve --start`: a better plan than a given one, and what it saves."""

from functools import partial
from typing import Any

from vrpcore.cli.terminal import warn
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.evaluation.pricing import priced
from vrpcore.messages import Message
from vrpcore.model import InputError, Plan, Scenario
from vrpcore.solve import DEFAULT_SECONDS, solve
from vrpcore.solvers.method import METHODS
from vrpcore.whatif.saving import ORDER_SHARE, better_order, saving


def improve(scenario: Scenario, start: Plan, **settings: Any) -> tuple[Plan, str]:
    """The plan, and its saving in words. `settings` are those of `solve`.

    Routes that no method made are today's, and are first put in a better order.
    """
    try:
        today = priced(scenario, start)
    except InputError:
        warn(Message("start-does-not-fit"))
        return solve(scenario, start=start, **settings), ""
    ordered = None
    if start.method not in METHODS:
        if settings["seconds"] is None and settings["iterations"] is None:
            settings["seconds"] = DEFAULT_SECONDS
        limits = {
            name: settings[name] for name in ("seconds", "iterations", "seed", "threads", "stop")
        }
        if (seconds := settings["seconds"]) and seconds > 0:
            limits["seconds"], settings["seconds"] = (
                seconds * ORDER_SHARE,
                seconds * (1 - ORDER_SHARE),
            )
        ordered = better_order(scenario, today, partial(solve, **limits))
    plan = solve(scenario, start=ordered or today, **settings)
    plan = plan.replace(seconds=round(plan.seconds + (ordered.seconds if ordered else 0), 3))
    before, after = evaluate(scenario, today), evaluate(scenario, plan)
    return plan, saving(scenario, before, evaluate(scenario, ordered) if ordered else None, after)
