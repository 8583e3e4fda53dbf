"""What one iteration does. `tuning` adapts a few of these to the scenario."""

from dataclasses import dataclass


@dataclass
class Parameters:
    removed: float = 10  # Customers removed on average.
    string: float = 10  # The longest string removed from one route.
    split_string: float = 0.65  # The share of strings that keep their middle.
    keep_more: float = 0.9  # The chance that a kept middle grows by another stop.
    second_string: float = 0.1  # The chance that a long route may lose a further string.
    seed_spread: int = 40  # A seed is one of so many customers from the cursor on,
    drift: float = 0.3  # which moves so far in an iteration.
    scanned_whole: int = 50  # In a longer route only the places beside neighbours are tried.
    blink: float = 0.01  # The share of positions that an insertion skips.
    near: int = 15  # Neighbours whose routes an insertion tries.
    shortlist: int = 1  # Positions evaluated exactly, if the constant-time test is an estimate.
    stretches: int = 2  # Stretches of starts that are tried for a rich route that may leave late.
    drop_reload: float = 0.2  # The chance that a reload goes with the string around it.
    split_visit: float = 0.3  # The share of insertions that also try delivery and pick-up apart.
    feasible_share: float = 0.5  # The share of iterations in which a soft constraint should hold.
    adapt: float = 0.05  # How fast its penalty moves towards that.
    local_move_slack: float = 4  # Temperatures that a local move may lose, for ruin to win back.
    # The share of iterations that:
    high_blink: float = 0.0  # skip up to half of the positions;
    scan_all: float = 0.08  # try every route;
    local_move: float = 0.3  # begin with 2-opt, 2-opt* or Or-opt;
    perturb_fleet: float = 0.1  # begin by changing a vehicle, or opening, splitting or merging;
    move_round: float = 0.1  # begin by moving a round, if vehicles reload;
    force_one: float = 0.3  # insert the first optional customer whatever it costs;
    force_all: float = 0.15  # insert them all so;
    retry_many: float = 0.1  # try a larger group of skipped customers;
    remove_many: float = 0.02  # remove a larger group of optional ones;
    early_reassign: float = 0.4  # reassign the vehicles straight after the ruin.
    # In annealing by exchanges:
    exchanged: int = 3  # The longest segment, unless it ends a route or fits a second short edge.
    within_route: float = 0.5  # The share of the edges within a route that are tried.
    to_depot: float = 0.05  # The share of edges that are from or to a depot.
    least_room: float = 1.002  # The vehicles in use keep this multiple of the loads as capacity.
