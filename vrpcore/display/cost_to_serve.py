"""The cost to serve in a planner's words, as a table and as a section of the report."""

from typing import Any

from vrpcore.display.report.section import Bars, Section
from vrpcore.display.wording import money
from vrpcore.io.contacts import name_and_id
from vrpcore.messages.formatting import counted, listed
from vrpcore.model import TOLERANCE
from vrpcore.model.units import money_unit, titled
from vrpcore.whatif.cost_to_serve.answer import Cost, CostToServe

PURPOSES = (
    "The fair share is for prices: the shares add up to the plan's cost. The saving is for "
    "deciding whom to drop: it is what would really go, while the rest falls on the others."
)
_MOST_BARS = 12
_MOST_NAMED = 4


def ranked(answer: CostToServe) -> list[Cost]:
    """From the lowest margin; without revenue, from the largest share."""
    return sorted(
        answer.rows, key=lambda row: (row.revenue is None, (row.revenue or 0) - row.share)
    )


def label(answer: CostToServe, row: Cost) -> str:
    return row.name if answer.by else name_and_id(answer.groups[row.name][0])


def table(answer: CostToServe) -> list[dict[str, Any]]:
    unit, paid = money_unit(answer.scenario), any(r.revenue is not None for r in answer.rows)
    rows = []
    for row in ranked(answer):
        cells: dict[str, Any] = {"Customer" if answer.by is None else answer.by: label(answer, row)}
        # A column of the list may have any name, and its values stay first.
        more: dict[str, Any] = {"Customers": len(row.customers)} if answer.by else {}
        sums: dict[str, float | None] = {"Fair share": row.share, "Saving if dropped": row.saving}
        if answer.by:
            sums["Share per customer"] = row.share / len(row.customers)
        if paid:
            sums = {"Revenue": row.revenue} | sums
            sums["Margin"] = None if row.revenue is None else row.revenue - row.share
            sums["Gain if dropped"] = None if row.revenue is None else row.saving - row.revenue
        more |= {titled(title, unit): value for title, value in sums.items()}
        rows.append(cells | {title + " " * (title in cells): v for title, v in more.items()})
    return rows


def sentence(answer: CostToServe) -> str:
    rows, scenario = ranked(answer), answer.scenario
    if not answer.schedule.cost:
        return "This plan costs nothing."
    if all(row.revenue is None for row in rows):
        row = max(rows, key=lambda row: row.share / len(row.customers))
        each = " for each customer" * (len(row.customers) > 1)
        return (
            f"{_named(answer, [row])} is the dearest to serve, with a share of "
            f"{money(scenario, row.share / len(row.customers))}{each}. "
            f"Dropping it would save {money(scenario, row.saving)}{' in all' * bool(each)}."
        )
    kind = "group" if answer.by else "customer"
    losing = [r for r in rows if r.revenue is not None and r.share > r.revenue + TOLERANCE]
    if not losing:
        return f"Every {kind} brings at least its fair share. {_dropping(answer, False)}".strip()
    loss = money(scenario, sum(row.share - (row.revenue or 0) for row in losing))
    verb = "cost more than they bring" if losing[1:] else "costs more than it brings"
    return f"By fair share, {_named(answer, losing)} {verb}: {loss} more. {_dropping(answer, True)}"


def _dropping(answer: CostToServe, in_any_case: bool) -> str:
    gains = {row: row.saving - row.revenue for row in answer.rows if row.revenue is not None}
    best, noise = max(gains, key=gains.__getitem__), answer.noise or 0
    if gains[best] <= TOLERANCE and answer.by and not best.solved_again:
        return "What dropping a group would gain takes solving again." * in_any_case
    if gains[best] <= TOLERANCE:
        close = " That is within the noise." * (0 < -gains[best] <= noise)
        return f"Yet dropping any one would lose at least as much as it saves.{close}" * in_any_case
    close = ", which is within the noise" * (gains[best] <= noise)
    gain = money(answer.scenario, gains[best])
    return f"Dropping {_named(answer, [best])} would gain {gain}{close}."


def _named(answer: CostToServe, rows: list[Cost]) -> str:
    return listed((f"“{label(answer, row)}”" for row in rows), most=_MOST_NAMED, quote="", width=80)


def notes(answer: CostToServe) -> list[str]:
    found, scenario, schedule = [PURPOSES], answer.scenario, answer.schedule
    kept = [row for row in answer.rows if not row.solved_again]
    if len(kept) < len(answer.rows):
        found.append(f"Each saving comes from solving the day again. {_noise(answer)}".strip())
    if kept:
        whose = f"The saving of {_named(answer, kept)} is" if found[1:] else "Each saving is"
        found.append(f"{whose} with all other stops in their order: a new plan may save more.")
    if answer.best and schedule.cost - answer.best.cost > max(schedule.cost / 1000, TOLERANCE):
        cheaper = money(scenario, schedule.cost - answer.best.cost)
        found.append(
            f"A plan for everyone was found that costs {cheaper} less. No saving counts that."
        )
    if missed := len(schedule.missed):
        found.append(f"Not served, and so without share or revenue: {counted(missed, 'customer')}.")
    unknown = sum(customer.revenue is None for customer in scenario.customers)
    # A shipment is paid for at one end.
    if len(scenario.shipments) < unknown < len(scenario.customers):
        found.append(f"No revenue is given for {counted(unknown, 'customer')}.")
    return found


def _noise(answer: CostToServe) -> str:
    if answer.noise is None:
        return ""
    if answer.noise <= TOLERANCE:
        return "Noise: none seen."
    return f"Noise: fresh solves ended up to {money(answer.scenario, answer.noise)} apart."


def bars(answer: CostToServe) -> Bars:
    rows = ranked(answer)[:_MOST_BARS]
    series: dict[str, list[float | None]] = {
        "Fair share": [row.share for row in rows],
        "Saving if dropped": [row.saving for row in rows],
    }
    if any(row.revenue is not None for row in rows):
        series["Revenue"] = [row.revenue for row in rows]
    title = f"The first {len(rows)}" if len(rows) < len(answer.rows) else "For the day"
    title = titled(title, money_unit(answer.scenario))
    return Bars(title, [label(answer, row) for row in rows], series)


def section(answer: CostToServe) -> Section:
    by = answer.by or "customer"
    tables = {f"Cost by {by}": table(answer)}
    return Section(
        f"Cost to serve, by {by}", sentence(answer), notes(answer), [bars(answer)], tables
    )
