"""What the map says of a place, in plain text."""

from collections.abc import Sequence

from vrpcore.display.escaping import shortened
from vrpcore.io.contacts import contact_of, name_and_id
from vrpcore.io.exports.lines import Goods, shipment_text, windows_text
from vrpcore.messages.formatting import clock, listed
from vrpcore.model import Customer, Depot, Scenario, Shipment, Trip
from vrpcore.model.units import load_text, money_text

_MOST_DETAILS = 4


def customer_tip(
    scenario: Scenario, customer: Customer, shipment: Shipment | None, facts: Sequence[str]
) -> str:
    loads = {
        "delivery": Goods(customer.delivery, customer.extra_delivery or {}),
        "pick-up": Goods(customer.pickup, customer.extra_pickup or {}),
    }
    work = ", ".join(f"{name} {load_text(scenario, *g)}" for name, g in loads.items() if g)
    hours = windows_text(customer)
    contact = contact_of(customer)
    details = list(contact.others.items())[:_MOST_DETAILS]
    lines = [
        shortened(name_and_id(customer), 80),
        shortened(contact.address, 80) * (contact.address != customer.id),
        *facts,
        work[:1].upper() + work[1:],
        shipment_text(scenario, shipment, customer.id) if shipment else "",
        hours and f"Window {hours}",
        f"Goods ready at {clock(customer.ready)}" * bool(customer.ready),
        f"Needs {', '.join(customer.skills)}" if customer.skills else "",
        *(shortened(phone, 60) for phone in contact.phones),
        *(shortened(f"{name}: {text}", 60) for name, text in details),
    ]
    return "\n".join(filter(None, lines))


def depot_tip(scenario: Scenario, depot: Depot, trips: Sequence[Trip]) -> str:
    closing = "" if depot.close is None else f", closes {clock(depot.close)}"
    lines = [depot.id, f"Depot, opens {clock(depot.open)}{closing}"]
    if depot.stock is not None:
        lines.append(f"Stock {load_text(scenario, depot.stock)}")
    if depot.fixed_cost:
        lines.append(f"Costs {money_text(scenario, depot.fixed_cost)} if used")
    if ending := [t.name for t in trips if t.end_depot == depot and t.depot != depot]:
        lines.append(f"The end of the day for {listed(ending, quote='')}")
    return "\n".join(lines)
