"""Make it safer: plans with more and more slack, and what each step costs."""

from functools import partial

import streamlit as st

from vrpcore.display.escaping import in_chart, in_markdown
from vrpcore.display.report.section import Curve, Section
from vrpcore.display.verdicts import UNMEASURED, noise_text
from vrpcore.display.wording import MEASURES, objective_text, size_of
from vrpcore.evaluation.matching import named_like
from vrpcore.evaluation.simulation import SPREAD, Risk
from vrpcore.messages import Message
from vrpcore.ui.answers.panel import from_link
from vrpcore.ui.answers.topic import Topic
from vrpcore.ui.app.planning_page import PlanningPage
from vrpcore.ui.server.jobs import Job, Stopped
from vrpcore.ui.server.study_jobs import carry_out
from vrpcore.ui.state.day import Day
from vrpcore.ui.state.visitor import change, keeping
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.colours import PALETTE
from vrpcore.ui.widgets.controls import inline, table
from vrpcore.whatif.runs import Run, saved_run
from vrpcore.whatif.safety import slack
from vrpcore.whatif.safety.slack import Step, Steps
from vrpcore.whatif.safety.wording import chance, percent
from vrpcore.whatif.saved_answers import SAFER, saved_steps
from vrpcore.whatif.study import Findings, Study

_CHANCE = "No window missed"


def panel(page: PlanningPage, run: Run, risk: Risk) -> None:
    day = page.day
    # Taking one of the steps leaves the comparison as it is.
    taken, before = st.session_state.get("safer-taken", (None, None))
    base = before if taken == (run.scenario, {r.stops for r in run.plan.routes}) else run
    if risk.on_time == 1 and base is run and from_link(day, SAFER_PLANS) is None:
        return
    st.subheader("What safety costs", anchor=False)
    has_saved = day.source in SAFER and base == saved_run(day.source) and risk.spread == SPREAD
    work = partial(_work, base, risk.spread, page.seconds / 2)
    draw, saved = partial(_draw, day, base), saved_steps(day.source) if has_saved else None
    page.answer(SAFER_PLANS, "Make it safer", work, draw, (base, risk.spread), saved=saved)


def _work(run: Run, spread: float, seconds: float, job: Job[Steps]) -> Steps:
    def solve(study: Study) -> Findings:
        text = "Planning with slack…"
        found = carry_out(study, seconds, job, lambda now: job.report(now.fraction, text))
        if len(found.plans) < 2:
            raise Stopped
        return found

    return slack.safer_plans(run.scenario, run.plan, spread, solve)


def _name(step: Step) -> str:
    return f"{percent(step.slack)} slack" if step.slack else "No slack"


def _price(steps: Steps, step: Step) -> str:
    before = steps.steps[0].schedule.objective
    rise = step.schedule.objective - before
    share = f" ({abs(rise) / before:.1%})" if before else ""
    return f"{'-' if rise < 0 else '+'}{size_of(steps.scenario, rise)}{share}" * (abs(rise) > 1e-6)


def _sentence(steps: Steps) -> str:
    first, step = steps.steps[0], steps.advised
    before, after = chance(first.risk.on_time), chance(step.risk.on_time)
    if step is not first:
        text = (
            f"Plan with {_name(step)}: the chance of a day without a missed window goes from "
            f"{before} to {after}. {MEASURES[steps.scenario.objective]}: "
            f"{_price(steps, step) or 'the same'}."
        )
    elif first.risk.on_time >= slack.SAFE_ENOUGH:
        text = f"Keep the plan: it already holds on {before} of days."
    elif len(steps.eligible) == 1:
        text = (
            "Every plan with slack leaves more customers out. More vehicles may make room for it."
        )
    else:
        text = "Slack does not make this plan clearly safer. More vehicles or wider windows may."
    if close := steps.too_close:
        text += f" {Message('too-close', choices=[_name(s).lower() for s in (step, *close)])}"
    return text


def _notes(steps: Steps) -> list[str]:
    runs = steps.steps[0].risk.runs
    return [
        "Slack plans as if every drive and visit took that much longer. Each plan is then priced "
        f"at the real times, and driven {runs:,} times on fresh random draws.",
        noise_text(steps.noise, steps.scenario) if steps.noise else UNMEASURED,
    ]


def _rows(steps: Steps) -> list[dict[str, str]]:
    scenario, any_missed = steps.scenario, any(step.schedule.missed for step in steps.steps)
    return [
        {
            "Plan": _name(step),
            _CHANCE: f"{100 * step.risk.on_time:.1f}% ± {100 * step.risk.margin:.1f}",
            MEASURES[scenario.objective]: objective_text(scenario, step.schedule.objective),
            "Against no slack": _price(steps, step),
            "Vehicles": f"{len(step.schedule.trips):,}",
        }
        | ({"Not served": f"{len(step.schedule.missed):,}"} if any_missed else {})
        for step in steps.steps
    ]


def _section(steps: Steps) -> Section:
    advised, chances = steps.advised, {_name(s): 100 * s.risk.on_time for s in steps.steps}
    curve = Curve("Plan", f"{_CHANCE} (%)", chances, _name(advised))
    runs = {f"With {_name(advised)}": Run(steps.scenario, advised.plan)} if advised.slack else {}
    tables = {"Each step of safety": _rows(steps)}
    return Section("What safety costs", _sentence(steps), _notes(steps), [curve], tables, runs)


SAFER_PLANS = Topic("safer", slack.packed, slack.unpacked, _section, "plan")


def _draw(day: Day, base: Run, steps: Steps) -> None:
    st.success(in_markdown(_sentence(steps)), icon=":material/shield:")
    bars = charts.row_bars(
        None,
        [step.risk.on_time for step in steps.steps],
        PALETTE[0],
        marker_opacity=[1 if step is steps.advised else 0.45 for step in steps.steps],
        text=[in_chart(_price(steps, step)) for step in steps.steps],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    ticks = {"tickformat": ".0%", "tickvals": [0, 0.25, 0.5, 0.75, 1], "range": [0, 1.25]}
    names = [_name(step) for step in steps.steps]
    charts.show_rows(bars, "safer", names, xaxis={"title": _CHANCE} | ticks)
    table(_rows(steps))
    with inline():
        for step in steps.steps[1:] if steps.scenario == day.scenario else ():
            run = Run(steps.scenario, named_like(base.plan, step.plan))
            if st.button(
                f"Use {_name(step)}",
                type="primary" if step is steps.advised else "secondary",
                on_click=_use,
                args=(day, base, run, _name(step)),
            ):
                st.rerun()
    st.caption(in_markdown(" ".join(_notes(steps))))


def _use(day: Day, base: Run, run: Run, name: str) -> None:
    st.session_state["safer-taken"] = (run.scenario, {r.stops for r in run.plan.routes}), base
    change(f"Use {name}", lambda w: keeping(w, run, f"With {name}").showing(day, run))
