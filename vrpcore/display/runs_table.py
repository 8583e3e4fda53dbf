"""Any number of runs as one table, a row each, against the first."""

from collections.abc import Mapping, Sequence
from typing import Any

from vrpcore.display.figures import figures_of
from vrpcore.display.verdicts import judged
from vrpcore.display.wording import distance_unit
from vrpcore.model.units import money_unit, titled
from vrpcore.whatif.runs import Run
from vrpcore.whatif.study import Noise
from vrpcore.whatif.verdict import Verdict

_OUTCOMES = {
    "better": "Better",
    "worse": "Worse",
    "same": "The same",
    "different aims": "Another aim",
    "different customers": "No verdict",
}
_IN_MONEY = ("margin", "revenue", "cost", "per_stop", "per_unit")
_IN_MINUTES = ("duration", "longest_route", "latest_arrival")
_COUNTS = ("served", "vehicles", "broken")


def run_rows(runs: Mapping[str, Run], noise: Noise | None = None) -> list[dict[str, Any]]:
    """Figures are numbers, or `None` where a run has none."""
    if len(runs) < 2:
        return [{"Run": name} | figure_table([run])[0] for name, run in runs.items()]
    first, *others = runs.values()
    verdicts = [judged(first, run, noise)[0] for run in others]
    unjudged = any(verdict.outcome == "different customers" for verdict in verdicts)
    figures = figure_table([first, *others], changes=True, rates=unjudged)
    rows = zip(runs, ["", *map(verdict_word, verdicts)], figures, strict=True)
    return [{"Run": name, "Verdict": verdict} | row for name, verdict, row in rows]


def figure_table(
    runs: Sequence[Run], changes: bool = False, rates: bool = False
) -> list[dict[str, Any]]:
    """With the `changes` from the first run, and the `rates` for each stop and unit."""
    every, aims = list(map(figures_of, runs)), [run.scenario.objective for run in runs]
    names = ["margin", *aims, "cost", *["per_stop", "per_unit"] * rates, "revenue"]
    columns: dict[str, list[Any]] = {}
    for name in dict.fromkeys([*names, "served", "vehicles", "distance", "co2", "broken"]):
        if not (known := [figures[name] for figures in every if name in figures]):
            continue
        values = [figures[name].value if name in figures else None for figures in every]
        label, unit = known[0].label, _unit(runs[0], name)
        if name == "latest_arrival":
            columns[label] = [figure.text for figure in known]
        elif name in _COUNTS:
            columns[label] = [int(value or 0) for value in values]
        else:
            columns[titled(label, unit)] = values
        if changes and name in ("margin", "cost", *aims) and (base := values[0]) is not None:
            steps = (None if value is None else value - base for value in values[1:])
            columns[titled(f"{label} change", unit)] = [None, *steps]
        if name == "served" and any(missed := [len(run.schedule.missed) for run in runs]):
            columns["Not served"] = missed
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def verdict_word(verdict: Verdict) -> str:
    return "Within the noise" if verdict.within_noise else _OUTCOMES[verdict.outcome]


def _unit(run: Run, figure: str) -> str:
    if figure in _IN_MONEY:
        return money_unit(run.scenario)
    return distance_unit(run.scenario) if figure == "distance" else "min" * (figure in _IN_MINUTES)
