"""Messages as the pages word them: with the controls' labels, and without a program's options."""

from vrpcore.display.wording import METHOD_NAMES, OBJECTIVE_NAMES
from vrpcore.messages import Wording
from vrpcore.model import Plan, Scenario, Shipment, Travel
from vrpcore.model.fields import described
from vrpcore.model.scenario import TABLES
from vrpcore.solve import refusal_from

_LABELS = {
    name: about.label
    for record in (Scenario, Travel, Shipment, *TABLES.values())
    for name, about in described(record).items()
} | {"from": "From", "to": "To"}


class PageWording(Wording):
    as_time = staticmethod(Wording.as_clock)

    def gives(self, advice: str) -> bool:
        return ":option" not in advice and ":choice" not in advice

    def as_field(self, name: str) -> str:
        field, _, measure = name.partition(".")
        if measure and field.startswith("extra_"):
            return f"{_LABELS[field]} ({measure})"
        return "The name" if name == "id" else _LABELS.get(name, name)

    def as_method(self, name: str) -> str:
        return f"method “{METHOD_NAMES[name]}”"

    def as_objective(self, name: str) -> str:
        return f"aim “{OBJECTIVE_NAMES[name]}”"

    def as_at(self, address: str) -> str:
        return ""


def worded(*messages: str, advise: bool = True) -> str:
    return "\n".join(PageWording().text(message, advise) for message in messages)


def obstacle(
    method: str, scenario: Scenario, advise: bool = True, start: Plan | None = None
) -> str:
    """Why the method does not cover the scenario, or cannot keep the pins of `start`."""
    if method == "search":  # It covers everything, and is slow to import.
        return ""
    return worded(refusal_from(method, scenario, start) or "", advise=advise)
