"""A folder of benchmark files, with their best known values if it has a `best_known.csv`."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import vrpcore

_ROUNDINGS = {"nint": "nearest", "trunc1": "tenths_down", "exact": "none"}


@dataclass(frozen=True)
class Instance:
    group: str
    name: str
    scenario: vrpcore.Scenario
    best_known: float | None = None


def read_folder(folder: Path, groups: list[str] | None = None) -> list[Instance]:
    """The files of these sets; of all but `large` when none is named."""
    table = folder / "best_known.csv"
    if not table.exists():
        files = sorted(path for path in folder.iterdir() if path.is_file())
        return [Instance(folder.name, path.name, vrpcore.read(path)) for path in files]
    with table.open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines))
    wanted = set(groups or {row["set"] for row in rows} - {"large"})
    return [_instance(folder, row) for row in rows if row["set"] in wanted]


def _instance(folder: Path, row: dict[str, str]) -> Instance:
    options: dict[str, Any] = {"objective": row["objective"]}
    name = Path(row["file"]).name
    if row["vehicles"]:
        options["vehicles"], name = int(row["vehicles"]), f"{name} ({row['vehicles']} vehicles)"
    scenario = vrpcore.read(folder / row["file"], **options)
    if scenario.travel.kind == "lp":
        travel = scenario.travel.replace(rounding=_ROUNDINGS[row["rounding"]])
        scenario = scenario.replace(travel=travel)
    return Instance(row["set"], name, scenario, float(row["best_known"]))


def checked_objective(scenario: vrpcore.Scenario, plan: vrpcore.Plan) -> float:
    """By the evaluator; infinite for a plan that breaks a rule or leaves someone out."""
    schedule = vrpcore.evaluate(scenario, plan)
    return float("inf") if schedule.faults or schedule.unserved else schedule.objective


def gap(value: float, reference: float) -> float:
    """In percent."""
    return 100 * (value / reference - 1)
