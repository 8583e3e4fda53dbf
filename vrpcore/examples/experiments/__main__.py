"""Run the papers' experiments again and save their results."""

import json
import os
import platform
from importlib import import_module
from pathlib import Path

import click

from vrpcore.examples.experiments import Experiment, fleet
from vrpcore.io.saving import save
from vrpcore.solve import solve
from vrpcore.solvers.method import prepare

PAPERS = sorted(file.stem for file in Path(__file__).parent.glob("[a-z]*.py"))


@click.command()
@click.argument("papers", nargs=-1, type=click.Choice(PAPERS))
@click.option(
    "--files",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder with the public problems of the paper on the fleet mix.",
)
def main(papers: tuple[str, ...], files: Path | None) -> None:
    """Remake what "The paper" opens with, on the pages named or on all of them."""
    machine = f"{platform.system()} on {platform.machine()} with {os.cpu_count()} cores"
    for paper in papers or PAPERS:
        experiment: Experiment = import_module(f"{__package__}.{paper}").EXPERIMENT
        if experiment is fleet.EXPERIMENT and files:
            experiment = fleet.on_problems(fleet.problems_in(files))
        if not experiment.cases():
            click.echo(f"Left out {paper}: give --files a folder with its problems.", err=True)
            continue
        for method in experiment.methods:
            prepare(method)
        lines = []
        for row in experiment.rows(solve, experiment.cases()):
            lines.append(json.dumps(row, allow_nan=False))
            click.echo(lines[-1])
        rows = ",\n".join(lines)
        text = f'{{"machine": {json.dumps(machine)}, "rows": [\n{rows}\n]}}\n'
        save(experiment.file, text.encode())


if __name__ == "__main__":
    main()
