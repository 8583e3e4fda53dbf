"""`vrpcore link`."""

import click

from vrpcore.cli.source import read_solved
from vrpcore.io.links import Entry, Store, StoreError, make_link
from vrpcore.io.links.privacy import has_revenue, without_revenue
from vrpcore.model import InputError

_BASE = "http://localhost:8501"


@click.command()
@click.argument("scenario_file", metavar="SCENARIO")
@click.argument("plan_file", metavar="PLAN")
@click.option("--base", default=_BASE, metavar="URL", help=f"Where the dashboard is [{_BASE}].")
@click.option("--revenue", is_flag=True, help="Include what each customer brings.")
def link(scenario_file: str, plan_file: str, base: str, revenue: bool) -> None:
    """Print a link that opens a scenario and its plan in the dashboard."""
    scenario, plan = read_solved(scenario_file, plan_file)
    plan = plan.replace(routes=[route for route in plan.routes if route.stops])
    store, entries = Store.from_environment(), [Entry(scenario, plan)]
    if not revenue and has_revenue(entries):
        entries = without_revenue(entries)
        click.echo("The revenue is left out; --revenue includes it.", err=True)
    try:
        made = make_link(base, "plan", entries, store)
    except StoreError as error:
        raise InputError.of("link-not-stored", errors=error.messages, file=store.file) from None
    where = (
        "The scenario and the plan are inside the link."
        if made.kind == "inline"
        else f"Too large for a link, so it is kept in {store.file}: the dashboard must use the "
        "same folder (VRPCORE_DATA)."
    )
    click.echo(f"{where} Whoever has the link can see the customers.", err=True)
    click.echo(made.url)
