"""Which runs the visitor is comparing, and what is known about the noise between them."""

from collections.abc import Iterable
from dataclasses import replace

from vrpcore.evaluation.matching import named_like
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import visitor
from vrpcore.ui.state.workspace import Comparison, NamedRun, Workspace
from vrpcore.whatif.runs import Run, saved_run
from vrpcore.whatif.study import Noise

_WORKED = {"An ordinary day": "madrid", "Demand up 20%": "madrid-busy"}


def current_comparison() -> Comparison:
    """The one that the visitor chose; else their data's last two runs; else the worked example."""
    day, workspace = visitor().day, visitor().workspace
    if workspace.comparison is not None:
        return workspace.comparison
    # Under the name of the visitor's own data, the example's verdict would pass for theirs.
    if len(workspace.runs) > 1 or workspace.day(visitor().source):
        name = day.scenario.name if day else ""
        return Comparison(tuple(r for r in workspace.runs if r.run.scenario.name == name)[-2:])
    runs = (NamedRun(name, run) for name, key in _WORKED.items() if (run := saved_run(key)))
    return Comparison(tuple(runs), worked=True)


def open_days(workspace: Workspace) -> list[Day]:
    """The workspace's days, and the examples that the pages show."""
    examples = map(workspace.day, visitor().examples.values())
    return [day for day in (*workspace.days, *examples) if day]


def aligned_runs(comparison: Comparison) -> dict[str, Run]:
    """The runs by name, their vehicles named after those of the first."""
    first, *others = comparison.runs
    return {first.name: first.run} | {
        named.name: replace(named.run, plan=named_like(first.run.plan, named.run.plan))
        for named in others
    }


def comparing(
    workspace: Workspace,
    runs: Iterable[NamedRun | None],
    noise: Noise | None = None,
    note: str = "",
) -> Workspace:
    chosen = tuple(filter(None, runs))
    return replace(workspace, comparison=Comparison(chosen, noise, note))
