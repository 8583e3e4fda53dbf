"""The method `search`: ruin and recreate under simulated annealing, for every rule at once.

An iteration removes strings of customers from neighbouring routes and inserts each at its cheapest
place, skipping a few at random (a *blink*), and annealing accepts or undoes it (Christiaens and
Vanden Berghe, 2020). Some first reconnect two routes, or change, split or merge vehicles.

- An iteration costs what it changes. Routes are linked lists with an undo journal, and only routes
  near the customer are tried. A node's *summary* of the route before and after it tests an
  insertion in constant time; with traffic or reshuffling that is an estimate, and the three best
  places are driven exactly. Near places are stored together and the seeds drift, for the cache.
- Limits are hard or soft by turns: overload, lateness (*time warp*) and missing stock can be
  allowed at a price that adapts. Only a plan that keeps every rule is kept.
- Leaving a customer out costs its skip cost, or its priority times more than any route. Optional
  customers are sometimes inserted or removed as a group. If someone is missed at first, up to a
  quarter of the time goes to serving everyone.
- The time decides the strategy: with few iterations for each customer one plan is cooled once, and
  with many, up to 16 are crossed and their routes recombined by set partitioning.
- A maximum is lowered through a *smooth maximum*, exponential in each route's value, since the bare
  one gives nothing to follow. The last eighth of the time holds it and cuts the cost.
- Threads cool different children, or strips of one plan's routes that change every 25 ms. A plan of
  fewer than six routes cannot be cut.
- Python owns the clock. The kernels run without the GIL in *slices* of a few milliseconds. Above
  1,200 places they compute each leg instead of reading a matrix.

A *job* is a visit that may be made: a customer's whole work, or half of a split visit. A *tour* is
a route in the kernels' numbers. Its *price* is its share of the objective, and an insertion's
*cost* the rise in price and penalties. An unserved customer is *unassigned*.
"""

from vrpcore.model import Route, Scenario
from vrpcore.solvers.compiling import is_compiled
from vrpcore.solvers.method import PAPERS_RULES, Part
from vrpcore.solvers.properties import nothing_to_plan
from vrpcore.solvers.search.rich_tables import RICH_RULES, rich_rules
from vrpcore.solvers.search.route_limits import ROUTE_LIMITS
from vrpcore.solvers.search.strategy import Search
from vrpcore.solvers.search.worker import compile_kernels, entry_point
from vrpcore.solvers.task import Outcome, Task

SUPPORTS = PAPERS_RULES.union(
    ROUTE_LIMITS,
    RICH_RULES,
    (
        "allowed_vehicles",
        "depot_cost",
        "end_depot",
        "open_route",
        "priority",
        "shifts",
        "skills",
        "skip_cost",
    ),
)


def prepare() -> None:
    compile_kernels(rich=False)


def further_part(scenario: Scenario) -> Part | None:
    """The rich variant of the kernels, which is compiled in place of the plain one."""
    rules = rich_rules(scenario)
    return Part(min(rules), is_compiled(entry_point(rich=True))) if rules else None


def prepare_further_part() -> None:
    compile_kernels(rich=True)


def must_compile(further: bool) -> bool:
    return not is_compiled(entry_point(rich=further))


def has_cache() -> bool:
    """Whether what one process compiles reaches another."""
    return bool(getattr(getattr(entry_point(rich=False), "stats", None), "cache_path", None))


def obstacle(scenario: Scenario) -> None:
    """There is none: the search covers every scenario."""


def run(scenario: Scenario, task: Task) -> Outcome:
    if nothing_to_plan(scenario):
        return Outcome([], proved=True)
    return Search(scenario, task).run()


def good_routes(scenario: Scenario, task: Task) -> tuple[Outcome, list[Route]]:
    """As `run`, with the routes of the good plans met on the way, those of the best plans first."""
    if nothing_to_plan(scenario):
        return Outcome([], proved=True), []
    search = Search(scenario, task, keep_routes=True)
    return search.run(), search.good_routes()
