"""One thread's copy of the kernels' state, behind plain methods."""

import math
from collections.abc import Callable, Sequence
from dataclasses import astuple
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vrpcore.model import Score
from vrpcore.solvers.properties import prices
from vrpcore.solvers.search.kernels import commands
from vrpcore.solvers.search.kernels.records import TIE
from vrpcore.solvers.search.kernels.state import PLAIN_STATE, RICH_STATE
from vrpcore.solvers.search.problem import Problem
from vrpcore.solvers.search.selection import omission_prices
from vrpcore.solvers.search.tours import Tour
from vrpcore.solvers.search.travel_tables import last_opening
from vrpcore.solvers.search.tuning import parameters_for

# The weight of distance in an objective that ignores it, so that ties go to the shorter route.
_TIE_BREAK = 1e-7
# Under a min-max objective, what a minute of any route counts beside a minute of the longest.
_TOTAL_DURATION = 0.015
# A hard constraint's penalty, times the highest price of leaving a customer out.
_HARD = 1e7
# The share by which the price of missing a customer grows in an iteration, while that counts.
_ABSENCE = 0.005
# In temperatures.
_SKIP_SURCHARGE = 0.8
# Nodes for reloads beyond one for each visit: for trials, and for moves that add a few at once.
_SPARE_RELOADS = 10


class Solution(NamedTuple):
    """A plan that keeps every rule."""

    score: Score  # Not rounded. Its cost is 0 unless the objective is a maximum, and priorities are
    # multiples of the lowest.
    tours: list[Tour]


NO_SCORE = Score(0, math.inf, math.inf, math.inf)


def beats(one: Score, other: Score) -> bool:
    """`one < other` by more than float error, as the kernels compare a plan with the incumbent."""
    return next((a < b for a, b in zip(one, other, strict=True) if abs(a - b) > TIE), False)


def entry_point(rich: bool) -> Callable[[Any, int, int, int], None]:
    return commands.execute_rich if rich else commands.execute_plain


def compile_kernels(rich: bool) -> None:
    entry_point(rich)(np.zeros(1, RICH_STATE if rich else PLAIN_STATE), commands.REPRICE, 0, 0)


class Worker:
    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem = problem
        self.rented: list[int] = []  # The depots that `rebuild` uses whatever they cost.
        self._states = np.zeros(1, RICH_STATE if problem.rich else PLAIN_STATE)
        self._kernel = entry_point(problem.rich is not None)
        s = self.state = self._states[0]
        jobs, depots = problem.jobs, len(problem.stock)
        s["customers"], s["kinds"], s["depots"] = problem.customers, len(problem.kinds), depots
        s["first_reload"], s["random"], s["best_missed"] = len(jobs), seed, math.inf
        visits = (len(jobs) + problem.customers) // 2
        s["first_head"] = len(jobs) + (visits + _SPARE_RELOADS) * problem.rules.reloads
        s["omission"][: problem.customers] = problem.omissions
        s["depot"]["fixed_cost"][:depots] = problem.depot_costs
        s["allowed_at"] = problem.allowed.ctypes.data if len(problem.allowed) > 1 else 0
        if rich := problem.rich:
            s["request"][: len(jobs)] = rich.requests
            s["windows_at"] = rich.windows.ctypes.data if len(rich.windows) else 0
            s["measure_weight"][: len(rich.typical_loads)] = (
                rich.typical_loads[0] / rich.typical_loads
            )
        s["rules"], s["net"] = problem.rules, problem.travel.net
        s["job"][: len(jobs)] = jobs
        s["link"]["place"][: len(jobs)] = problem.travel.place[jobs.customer]
        s["depot"]["stock"][:depots] = problem.stock
        self.kinds = s["kind"][: s["kinds"]]
        self.kinds[:] = problem.kinds
        self.tune(in_population=False)
        self._set_prices(problem.min_max)

    def _execute(self, command: int, first: int = 0, end: int = 0) -> None:
        self._kernel(self._states, command, first, end)

    def tune(self, in_population: bool) -> None:
        self.state["params"] = astuple(parameters_for(self.problem, in_population))

    def _set_prices(self, lowering_maximum: bool) -> None:
        """Set the weights of a route's price. A plan must then be loaded."""
        kinds, problem, travel = self.kinds, self.problem, self.problem.travel
        self.state["soft"] = False
        self._learned: NDArray[np.float64] | None = None
        pace = float(travel.net.minutes_per_distance) or 1.0
        weights = [prices(problem.scenario, vehicle) for vehicle in problem.vehicles]
        weights = [(0, 0, _TOTAL_DURATION)] if lowering_maximum else weights
        kinds[["fixed", "per_distance", "per_minute"]] = weights
        longest = travel.longest or 1.0
        rate = float((kinds["per_distance"] + kinds["per_minute"] * pace).max())
        rate = rate or float(kinds["fixed"].max()) / longest or 1.0
        kinds["per_distance"][kinds["per_distance"] == 0] = _TIE_BREAK * rate
        day = last_opening(problem.scenario) + problem.jobs.service.max()
        day += 2 * travel.longest_minutes * kinds["pace"].max() + kinds["reload_time"].max()
        day += problem.rich.requests.parking.max() if problem.rich else 0
        per_minute = 30 if problem.min_max else 0  # The smooth maximum's steepest slope.
        trip = kinds["fixed"] + 2 * longest * rate + (kinds["per_minute"] + per_minute) * day
        depots = problem.depot_costs * (problem.rules.depot_costs and not lowering_maximum)
        # Serving a customer is worth opening every depot and skipping everyone who may be.
        least = 1_000 * float(trip.max()) + 10 * (depots.sum() + problem.omissions.skip_cost.sum())
        s, omissions = self.state, omission_prices(problem.omissions, least)
        s["depot"]["price"][: len(depots)], s["omission"]["price"][: len(omissions)] = (
            depots,
            omissions,
        )
        s["unassigned_price"], s["hard_penalty"] = least, _HARD * max(least, omissions.max())
        s["distance_per_price"] = 1 / rate
        ways = 1 + (travel.symmetric & (kinds["end"] == kinds["depot"]))
        s["least_per_distance"] = (kinds["per_distance"] * ways).min() * travel.shortest_share
        s["least_fixed"] = kinds["fixed"].min()

    def hold_maximum(self, maximum: float) -> None:
        """Turn a min-max objective into a limit, and minimise the cost. A plan must be loaded."""
        s, problem = self.state, self.problem
        s["smoothing"] = 0
        self._set_prices(lowering_maximum=False)
        s["rules"]["deadlines"] = True
        if problem.scenario.objective == "longest_route":
            self.kinds["max_duration"] = np.minimum(problem.kinds.max_duration, maximum)
        else:
            jobs, last = s["job"][: len(problem.jobs)], problem.scenario.day_start + maximum
            jobs["usable"] = problem.jobs.usable & (jobs["earliest"] <= last + TIE)
            jobs["latest"] = np.maximum(np.minimum(problem.jobs.latest, last), jobs["earliest"])

    def use_hard_constraints(self) -> None:
        if self.state["soft"]:
            self._learned = np.minimum(self.state["penalty"], 1e6 * self.state["least_penalty"])
        self.state["soft"], self.state["penalty"] = False, self.state["hard_penalty"]

    def use_soft_constraints(self, penalties: NDArray[np.float64]) -> None:
        """Let plans violate the constraints, at these penalties to begin with."""
        s = self.state
        if not s["soft"]:
            s["soft"], s["least_penalty"] = True, penalties * 1e-3
            s["penalty"] = self._learned if self._learned is not None else penalties

    def set_temperature(self, temperature: float) -> None:
        """A skip costs more while it is hot. Otherwise whole routes would be given up early, and a
        new one pays only once it has many customers."""
        self.state["temperature"], omissions = temperature, self.problem.omissions
        if self.problem.rules.optional:
            prices = self.state["omission"]["price"][: len(omissions)]
            surcharge = _SKIP_SURCHARGE * temperature
            np.copyto(prices, omissions.skip_cost + surcharge, where=omissions.priority == 0)

    def count_absences(self, on: bool) -> None:
        """Let the price of missing a customer grow for as long as it is missed, or set it back."""
        s = self.state
        s["absence_price"] = on * _ABSENCE * s["unassigned_price"]
        prices = omission_prices(self.problem.omissions, s["unassigned_price"])
        s["omission"]["price"][: len(prices)] = prices

    def supply(self, vehicles: NDArray[Any], stock: NDArray[Any]) -> None:
        """Set the number of each kind and each depot's stock. A plan must then be loaded."""
        self.kinds["count"] = vehicles
        self.state["depot"]["stock"][: len(stock)] = stock

    def _activate(self, customers: NDArray[Any]) -> None:
        self.state["active_count"] = self.state["seed_count"] = len(customers)
        self.state["active"][: len(customers)] = customers

    def load(self, tours: Sequence[Tour], customers: NDArray[Any]) -> None:
        """Make these tours the plan for these customers, and forget the incumbent."""
        s, nodes = self.state, list(chain.from_iterable(tour.marked for tour in tours))
        self._activate(customers)
        s["tour_count"], s["tour_nodes"][: len(nodes)] = len(tours), nodes
        s["tours"][["kind", "size"]][: len(tours)] = [(t.kind, len(t.nodes)) for t in tours]
        self._execute(commands.LOAD_TOURS)

    def values_alone(self) -> NDArray[np.float64]:
        """Each customer's min-max value on a route of its own; -1 if that breaks a rule, and for
        the receiver of a shipment."""
        self.use_hard_constraints()
        if self.problem.min_max:
            self.state["smoothing"] = 1e-6
            self.kinds["per_minute"] = 0
        self.load([], np.array(self.problem.requests))
        self.state["sort_key"][: self.problem.customers] = -1
        self._execute(commands.ALONE)
        self._set_prices(self.problem.min_max)
        return np.array(self.state["sort_key"][: self.problem.customers])

    def rebuild(self, order: NDArray[Any]) -> None:
        """Insert whoever is unassigned, in this order."""
        self._activate(order)
        prices = self.state["depot"]["price"]
        due = prices[self.rented]
        # No single customer would pay for opening a depot.
        prices[self.rented] = 0
        self.construct(0, len(order))
        if self.rented:
            prices[self.rented] = due
            self.load(self.current(), order)

    def complete(self, tours: Sequence[Tour], order: NDArray[Any], focus: Sequence[int]) -> None:
        """Repair and complete the tours. From then on ruin only around `focus`, if it has any."""
        self.load(tours, order)
        if not self.state["soft"]:
            self.repair()
        self.construct(0, len(order), at_any_price=False)
        if focus:
            self.state["active"][: len(focus)], self.state["seed_count"] = focus, len(focus)

    def repair(self) -> None:
        """Drop customers until no rule is broken."""
        self._execute(commands.REPAIR)

    def construct(self, first: int, end: int, at_any_price: bool = True) -> None:
        """Insert those who are unassigned, among this slice of the active customers. Unless
        `at_any_price`, an optional customer must be worth it."""
        self.state["forced"] = self.problem.customers * at_any_price
        self._execute(commands.CONSTRUCT, first, end)

    def anneal(self, iterations: int) -> None:
        self._execute(commands.ANNEAL, 0, iterations)

    def prepare_exchanges(
        self, partners: NDArray[np.uint32], convexity: float, longer_edge: float
    ) -> None:
        s, self._partners = self.state, partners  # The state holds only its address.
        s["partners"], s["partners_at"] = partners.shape[2], partners.ctypes.data
        s["convexity"], s["longer_edge"] = convexity, longer_edge

    def keep_vehicles(self) -> None:
        """From now on exchanges empty no route."""
        self.state["params"]["least_room"] = 1e6

    def exchange(self, iterations: int) -> None:
        """Anneal by exchanges of edges. A plan must just have been loaded, and is loaded anew."""
        self._execute(commands.EXCHANGE, 0, iterations)

    def reprice(self) -> None:
        self._execute(commands.REPRICE)

    def pool_current(self) -> None:
        self._execute(commands.POOL)

    @property
    def routes(self) -> NDArray[Any]:
        """The records of the current plan's routes."""
        routes = self.state["route"][self.state["kinds"] + 1 : self.state["routes"]]
        return np.asarray(routes[routes["size"] > 0])

    def current(self) -> list[Tour]:
        return self._exported(commands.EXPORT_CURRENT)

    def best(self) -> Solution:
        return Solution(self.score, self._exported(commands.EXPORT_BEST))

    @property
    def score(self) -> Score:
        """That of `best`, without the work of listing its tours."""
        missed, objective, cost = self.state[["best_missed", "best_objective", "best_cost"]].item()
        return Score(0, round(missed, 8), objective, cost) if missed < math.inf else NO_SCORE

    def _exported(self, command: int) -> list[Tour]:
        self._execute(command)
        s = self.state
        tours = s["tours"][: s["tour_count"]]
        nodes = iter(s["tour_nodes"][: tours["size"].sum()].tolist())
        rows = zip(
            tours[["kind", "size", "start"]].tolist(),
            tours["breaks"]["begin"].tolist(),
            strict=True,
        )
        return [
            Tour.of_marked(k, list(islice(nodes, n)), at, breaks) for (k, n, at), breaks in rows
        ]
