"""The sidebar of the Pick-ups page."""

from typing import Any

import streamlit as st

from vrpcore.examples.pickup import TYPES, problem
from vrpcore.solvers.heuristics.pickup.gamp import CROSSOVERS, GENERATIONS
from vrpcore.solvers.heuristics.pickup.wade_salhi import SHARES
from vrpcore.ui.papers import paper
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.visitor import adopt
from vrpcore.ui.widgets.controls import choice, linked, pair

TYPE_KEY = (
    "R: spread at random. C: half of them central. N, H, F: none, half or all have both a "
    "delivery and a pick-up. S, L: a reshuffling factor of 0.3 or 0.5."
)
_IMPROVEMENTS = {
    "dethloff": "an insertion also pays for the delay it causes, and three first stops are tried.",
    "wade-salhi": "an insertion also pays for the delay it causes, and regret and several "
    "numbers of first routes are tried.",
}
_SHARES = {
    "crossover_rate": ("Crossover rate", 0.9, None),
    "mutation_rate": ("Mutation rate", 0.1, None),
    "gamma": ("Weight γ", 0.9, "The first plans weigh driving by γ, and delay by the rest."),
    "optimised_share": ("Improved", 0.1, "This share of the best gets 2-opt and or-opt."),
}


def method_options(method: str) -> dict[str, dict[str, Any]]:
    """Draw the methods' settings, and give each method's options."""
    with st.expander("Genetic algorithm", expanded=method == "gamp"):
        number = pair().number_input
        gamp: dict[str, Any] = {
            "population": number("Individuals", 2, 1000, 30, **linked("population")),
            "generations": number("Generations", 0, 100_000, GENERATIONS, **linked("generations")),
        }
        for name, (label, default, hint) in _SHARES.items():
            gamp[name] = number(label, 0.0, 1.0, default, 0.05, "%g", help=hint, **linked(name))
        titles = {name: name for name in CROSSOVERS} | {"auto": "To suit the customers"}
        hint = "RMX cuts anywhere. TMX prefers long legs, which suits crowded customers."
        gamp["crossover"] = choice("Crossover", "crossover", titles, hint)
    options: dict[str, dict[str, Any]] = {"gamp": gamp}
    if method in _IMPROVEMENTS:
        options[method] = paper.choose_variant(_IMPROVEMENTS[method])
    if method == "wade-salhi":
        shares = {-1.0: "Try all four"} | {value: f"{value:.0%}" for value in SHARES}
        if (share := choice("Delivered before any pick-up", "share", shares)) >= 0:
            options[method]["share"] = share
    return options


def generator() -> None:
    def make() -> None:
        state, size = st.session_state, min(100, settings().max_customers)
        adopt("Make up a day", problem(state["paper-type"], state["paper-seed"], size), "generate")

    with st.expander("The paper's twelve types"):
        grid = pair()
        grid.selectbox("Type", TYPES, key="paper-type", help=TYPE_KEY)
        grid.number_input("Its seed", 0, 10**6, key="paper-seed")
        st.button("Make up this type", on_click=make, width="stretch")
