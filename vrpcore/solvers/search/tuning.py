"""The settings that follow from a scenario's size and rules, and from the time there is."""

import math

from vrpcore.solvers.search.kernels.parameters import Parameters
from vrpcore.solvers.search.problem import Problem

# Up to this many customers the search is more random, to reach optima that are far from greedy.
TINY = 30
# Temperatures are multiples of the price of a plan's mean leg. This is for a plan that is good.
WARM = 0.1
_SMALL = 150
_LEAST_POPULATION = 3
_MOST_POPULATION = 16


def parameters_for(problem: Problem, in_population: bool) -> Parameters:
    mixed_and_tiny = problem.rules.mixed_fleet and problem.customers <= TINY
    return Parameters(
        removed=7 if in_population and problem.customers <= _SMALL else 10,
        # Under windows, room for one customer is found by changing many routes a little.
        string=6 if problem.rules.windows and not in_population else 10,
        high_blink=0.3 if problem.customers <= TINY else 0.0,
        seed_spread=40 if problem.customers > _SMALL else problem.customers,
        scan_all=min(0.08, 20 / problem.customers),
        stretches=12 if problem.customers <= TINY else 2,
        shortlist=3 if problem.rules.approximate else 1,
        perturb_fleet=0.2 if problem.rules.mixed_prices or mixed_and_tiny else 0.03,
        second_string=0.3 if problem.min_max else 0.1,
    )


def population_for(problem: Problem, effort: float) -> int:
    """The population's size for `effort` iterations a customer; 0 if one plan needs them all."""
    size = int(min(effort / (300 + problem.customers**2 / 25), _MOST_POPULATION))
    if problem.customers <= TINY:
        return max(size, _LEAST_POPULATION + 1)
    return size if size >= _LEAST_POPULATION else 0


def single_run_temperatures(problem: Problem, hot: float, effort: float) -> tuple[float, float]:
    """From and to which one plan is cooled, before a last quick descent."""
    # No hotter than `effort` iterations a customer can cool. With windows the first plan is worse.
    if problem.rules.windows and not problem.min_max:
        return min(1.4 * hot, 0.04 * math.sqrt(effort)), 0.05
    return min(hot, 0.02 * math.sqrt(effort)), 0.0


def temperatures_for(problem: Problem, lowering_maximum: bool) -> tuple[float, float]:
    """The initial and the final temperature."""
    if lowering_maximum:
        return 0.45, 0.004
    return 3 if problem.customers <= TINY else 0.7, 0.02
