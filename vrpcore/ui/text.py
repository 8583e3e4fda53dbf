"""Keeping users' text as text, wherever it is shown, and the words that all pages share."""

import html
import math
import re

from vrpcore.model import Customer, Objective, Scenario, Work
from vrpcore.model.wording import amount, clock, counted, span
from vrpcore.ui.runs import Run

OBJECTIVE_NAMES: dict[Objective, str] = {
    "cost": "Lowest cost",
    "distance": "Shortest distance",
    "duration": "Least working time",
    "latest_arrival": "Earliest last visit",
    "longest_route": "Shortest longest route",
}
WORK_NAMES: dict[Work, str] = {"both": "", "delivery": "delivery only", "pickup": "pick-up only"}

_JOINER = "\u2060"
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit makes emoji, icons, arrows and links of these even after backslashes.
_REWRITTEN = re.compile(
    r":(?=[a-z_+-][\w+/-]*:|\d+:(?!\d)|//)|[-<>~](?=[->=])|www(?=\.)|@(?=\w)", re.IGNORECASE
)


def in_markdown(text: str) -> str:
    """For anything that Streamlit reads as Markdown: headings, labels, captions, messages."""
    inert = _REWRITTEN.sub(lambda match: match[0] + _JOINER, text)
    lines = _PUNCTUATION.sub(r"\\\g<0>", inert).splitlines()
    return "  \n".join(line.strip() for line in lines)


def swatch(colour: str, label: str) -> str:
    """Markdown for a dot of this colour before a plain text."""
    return f':color[●]{{foreground="{colour}"}}&nbsp;{in_markdown(label)}'


def in_chart(text: str) -> str:
    """For Plotly's names, ticks and hover texts, which it reads as HTML."""
    return html.escape(text, quote=False).replace("\n", "<br>")


def on_map(text: str) -> str:
    """For a map layer's data, in which deck.gl takes a leading "@@" for an expression."""
    return _JOINER + text if text.startswith("@@") else text


def shortened(text: str, most: int = 28) -> str:
    line = " ".join(text.split())
    return line if len(line) <= most else line[: most - 1] + "…"


def file_stem(name: str) -> str:
    """A scenario's name as the beginning of a file's name."""
    return re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "scenario"


def distance_unit(scenario: Scenario) -> str:
    """Kilometres where places have a latitude and a longitude; else the data's own unit."""
    travel = scenario.travel
    if travel.distance is not None and travel.distance == travel.duration:
        return "min"
    on_globe = travel.kind != "lp" and all(place.lat is not None for place in scenario.places)
    return "km" if on_globe else "units"


def rounded(value: float) -> str:
    """A total, to about four digits."""
    return amount(round(value, 0 if abs(value) >= 1000 else 1) if abs(value) >= 10 else value)


def objective_text(scenario: Scenario, value: float) -> str:
    """A value of the scenario's objective, with its unit: "14:20", "312 km"."""
    match scenario.objective:
        case "cost":
            return rounded(value)
        case "distance":
            return f"{rounded(value)} {distance_unit(scenario)}"
        case "latest_arrival":
            return clock(scenario.day_start + value)
    return span(value)


def gap_text(objective: float, bound: float) -> str:
    """How far a plan can be from the optimum, rounded up. `bound` is more than 0."""
    gap = max(100 * (objective / bound - 1), 0)
    scale = 100 if gap < 1 else 10 if gap < 10 else 1
    return f"at most {math.ceil(gap * scale - 1e-7) / scale:,g}% above the best possible"


def summary(run: Run) -> str:
    """A plan in one line."""
    scenario, schedule = run.scenario, run.schedule
    parts = [
        counted(len(schedule.trips), "vehicle"),
        f"{rounded(schedule.distance)} {distance_unit(scenario)}",
        f"last visit {clock(scenario.day_start + schedule.latest_arrival)}",
        f"cost {rounded(schedule.cost)}",
    ]
    return " · ".join(parts + [f"{len(schedule.unserved):,} not served"] * bool(schedule.unserved))


def window_text(customer: Customer) -> str:
    if customer.latest is None:
        return f"from {clock(customer.earliest)}" if customer.earliest else ""
    if not customer.earliest:
        return f"by {clock(customer.latest)}"
    return f"{clock(customer.earliest)}–{clock(customer.latest)}"
