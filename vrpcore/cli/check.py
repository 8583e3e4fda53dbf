"""`vrpcore check`."""

import math
from collections.abc import Iterator
from dataclasses import replace

import click

from vrpcore.cli.report import audit
from vrpcore.cli.source import read_pair
from vrpcore.cli.terminal import warn
from vrpcore.evaluation.evaluator import evaluate
from vrpcore.evaluation.pricing import as_records
from vrpcore.messages import Message
from vrpcore.model import TOLERANCE, Fault, Plan, Scenario
from vrpcore.model.record import json_text


@click.command()
@click.argument("scenario_file", metavar="SCENARIO")
@click.argument("plan_file", metavar="PLAN")
@click.option("--json", "as_json", is_flag=True, help="Print the objective and the faults.")
def check(scenario_file: str, plan_file: str, as_json: bool) -> None:
    """Give a plan's figures and every rule that it breaks. Exit status 1 if it breaks one."""
    reading, plan = read_pair(scenario_file, plan_file)
    scenario = reading.scenario
    schedule = evaluate(scenario, plan)
    faults = list(_unserved_faults(scenario, plan))
    # Only a customer whom the plan lists as unserved is skipped at its price.
    forgotten = {fault.customer for fault in faults}
    unpaid = math.fsum(c.skip_cost or 0 for c in schedule.skipped if c.id in forgotten)
    schedule = replace(
        schedule,
        faults=(*schedule.faults, *faults),
        skipped=tuple(c for c in schedule.skipped if c.id not in forgotten),
        cost=schedule.cost - unpaid,
        skip_cost=schedule.skip_cost - unpaid,
    )
    objective = schedule.objective if math.isfinite(schedule.objective) else None
    claimed = plan.objective
    if claimed and objective and not math.isclose(claimed, objective, rel_tol=TOLERANCE):
        warn(Message("plan-claims", claimed=claimed, value=objective))
    if as_json:
        click.echo(json_text({"objective": objective, "faults": as_records(schedule.faults)}))
    else:
        click.echo(audit(scenario, schedule), nl=False)
    if schedule.faults:
        raise click.exceptions.Exit(1)


def _unserved_faults(scenario: Scenario, plan: Plan) -> Iterator[Fault]:
    """Where the plan's list of the unserved disagrees with its routes."""
    visited = {stop.customer for route in plan.routes for stop in route.stops}
    listed = dict.fromkeys(entry.customer for entry in plan.unserved)
    known = dict.fromkeys(customer.id for customer in scenario.customers)
    for name in known:
        if (name in visited) == (name in listed):
            code = "fault-served-and-not" if name in visited else "fault-forgotten"
            yield Fault("visits", Message(code, customer=name), customer=name)
    for name in listed:
        if name not in known:
            yield Fault("unknown", Message("unknown-customer", name=name), customer=name)
