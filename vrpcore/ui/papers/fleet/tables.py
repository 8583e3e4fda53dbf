"""The tab "The paper": Choi, Lee and Park's Table 2 beside their method here, and ours."""

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.messages import worded
from vrpcore.examples.experiments import Row, fleet
from vrpcore.model import InputError
from vrpcore.ui.papers import paper
from vrpcore.ui.papers.studies import percent_above
from vrpcore.ui.server.settings import settings
from vrpcore.ui.widgets.controls import linked, table

PRINTED = {
    3: (951.61, 961.03, 0.99),
    4: (6369.15, 6437.33, 1.1),
    15: (2544.84, 2586.37, 1.63),
    16: (2685.92, 2741.50, 2.07),
    20: (3995.16, 4047.55, 1.31),
}
"""Table 2: the linear programme's value, the plan, and the gap between them in per cent."""
_VARIANTS = {"plain": "Its method here", "improved": "Ours"}


def tab() -> None:
    st.markdown(
        "**Its method here** is the paper's and nothing more: columns, then branch and bound over "
        "them. **Ours** adds the search, cuts, and new columns in every branch."
    )
    most = int(max(settings().max_seconds, 1))
    with paper.settings("Each problem is solved twice, for up to this time."):
        files = st.file_uploader(
            "Golden, Assad, Levy and Gheysens's problems 3, 4, 15, 16 or 20",
            accept_multiple_files=True,
            help="They are public, often as vfmpf03.txt and so on, but not part of Route Lab.",
            max_upload_size=1,
            key="paper-files",
        )
        seconds = st.number_input("Seconds", 1, most, min(fleet.SECONDS, most), **linked("limit"))
    problems = []
    for file in files[: 2 * len(PRINTED)]:
        try:
            problems.append(fleet.problem_in(file.name, file.getvalue()))
        except InputError as error:
            st.error(in_markdown(worded(*error.messages)), icon=":material/error:")
    if not problems:
        st.caption("To run them again, upload the problems under Settings for a new run.")
    paper.results(fleet.on_problems(problems), draw, seconds=seconds)


def draw(rows: list[Row]) -> None:
    paper.heading("Table 2", "The bound and the plan")
    table([_costs(row) for row in rows], decimals=2)
    st.markdown("**How far each plan is proved to be from the best, and how long that took**")
    table([_gaps(row) for row in rows], decimals=2)
    st.caption(
        "Branch and bound can only choose among the columns that happened to be generated, so two "
        "builds of the method share the bound, but not always the plan. A run that reached its "
        "limit shows its best plan until then."
    )


def _costs(row: Row) -> dict[str, object]:
    lp_value, plan, _ = PRINTED[row["problem"]]
    return {
        "Problem": row["problem"],
        "Customers": fleet.PROBLEMS[row["problem"]][0],
        "Paper: LP": lp_value,
        "Its method here: LP": row["plain"]["lp_value"],
        "Paper: plan": plan,
    } | {f"{title}: plan": row[variant]["objective"] for variant, title in _VARIANTS.items()}


def _gaps(row: Row) -> dict[str, object]:
    cells = {"Problem": row["problem"], "Paper: gap (%)": PRINTED[row["problem"]][2]}
    for variant, title in _VARIANTS.items():
        run = row[variant]
        gap = percent_above(run["objective"], run["bound"]) if run["bound"] else None
        cells[f"{title}: gap (%)"] = gap
        ended = f"{run['seconds']:.1f} s" if run["finished"] else f"limit of {row['seconds']:g} s"
        cells[f"{title}: time"] = ended
    return cells
