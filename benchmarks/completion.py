"""How long `exact` takes to prove random scenarios of Lee's kind, and in how much memory.

Run it as `python -m benchmarks.completion`.
"""

import resource
import sys

import click

from vrpcore import solve
from vrpcore.examples.completion import AIMS, paper_example, scattered

_UNHURRIED = 600
_FILLS = {"90% full": 0.9, "60% full": 0.6, "no capacity": 0.0}


@click.command()
@click.option("--repeats", default=5, show_default=True, help="Scenarios of each kind.")
@click.option("--mip-seconds", default=60.0, show_default=True, help="Time for each `mip` run.")
def main(repeats: int, mip_seconds: float) -> None:
    """Prove 20 customers and 5 vehicles under the paper's three aims, then its own example."""
    for name, fill in _FILLS.items():
        days = [
            aim(scattered(seed, 20, 5, fill)) for seed in range(repeats) for aim in AIMS.values()
        ]
        plans = [solve(day, method="exact", seconds=_UNHURRIED) for day in days]
        taken = [plan.seconds for plan in plans]
        click.echo(
            f"{name:12} {sum(plan.status == 'optimal' for plan in plans)} of {len(plans)} proved, "
            f"{sum(taken) / len(taken):.2f} s on average, {max(taken):.2f} s at most"
        )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    click.echo(
        f"Peak memory of the process: {peak / (1e6 if sys.platform == 'darwin' else 1e3):.0f} MB"
    )
    for aim in AIMS.values():
        for method, limit in (("exact", _UNHURRIED), ("mip", mip_seconds)):
            plan = solve(aim(paper_example()), method=method, seconds=limit)
            click.echo(
                f"The example, {method:5}: {plan.objective:.0f}, {plan.status}, "
                f"bound {plan.lower_bound or 0:.0f}, {plan.seconds:.3f} s"
            )


if __name__ == "__main__":
    main()
