"""Verdicts and noise in a planner's words."""

from vrpcore.model import TOLERANCE, Objective, Scenario
from vrpcore.model.wording import counted
from vrpcore.ui.wording import MEASURES, size_of
from vrpcore.whatif.study import Noise
from vrpcore.whatif.verdict import Verdict

_WAYS: dict[Objective, tuple[str, str]] = {
    "cost": ("lower", "higher"),
    "distance": ("shorter", "longer"),
    "duration": ("shorter", "longer"),
    "latest_arrival": ("earlier", "later"),
    "longest_route": ("shorter", "longer"),
}


def verdict_text(verdict: Verdict, scenario: Scenario, before: float) -> str:
    """`scenario` is that of the second run, and `before` the objective of the first."""
    measure = f"the {MEASURES[scenario.objective].lower()}"
    if verdict.served:
        how_many = f"{abs(verdict.served):,} {'fewer' if verdict.served > 0 else 'more'}"
        who = "customer is" if abs(verdict.served) == 1 else "customers are"
        text = f"{how_many} {who} left out, which counts before {measure}."
    elif verdict.objective is None:
        return "it has another aim, so neither plan is simply better. The figures are below."
    elif verdict.outcome == "same":
        return f"{measure} is the same."
    else:
        rise = verdict.objective
        by_clock = scenario.objective == "latest_arrival"
        share = f" ({abs(rise) / before:.1%})" if before > 0 and not by_clock else ""
        text = (
            f"{measure} is {size_of(scenario, rise)}{share} {_WAYS[scenario.objective][rise > 0]}."
        )
    if verdict.within_noise is None:
        return text
    if verdict.within_noise:
        return f"{text} That is within the noise of the search, so it may be no real difference."
    return f"{text} That is more than the noise of the search."


def noise_text(noise: Noise, scenario: Scenario) -> str:
    solves = f"of {noise.seeds} fresh solves of the same inputs, the best {noise.seeds - 1}"
    if noise.objective <= TOLERANCE and not noise.served:
        return f"Noise: none seen; {solves} agreed."
    served = f" and {counted(noise.served, 'customer')}" if noise.served else ""
    return f"Noise: {solves} ended up to {size_of(scenario, noise.objective)}{served} apart."
