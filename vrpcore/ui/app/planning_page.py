"""What every page is made of. A page adds its own rules, map layers and views:

page = PlanningPage("fleet", examples=["fleet-madrid"], foremost=["open_routes"])
page.show(studies={"Fleets compared": draw_comparison}, how="The mathematics, in Markdown.")
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from vrpcore.display.escaping import in_markdown
from vrpcore.display.figures import provenance
from vrpcore.display.messages import obstacle
from vrpcore.display.wording import METHOD_NAMES, distances_text
from vrpcore.messages.formatting import counted
from vrpcore.model import Scenario
from vrpcore.ui.answers.panel import panel
from vrpcore.ui.answers.studies import study_topic
from vrpcore.ui.answers.topic import Topic
from vrpcore.ui.app import notices, shell, toolbar, viewport, views
from vrpcore.ui.board import view as board
from vrpcore.ui.editing import editors
from vrpcore.ui.papers.paper import differences
from vrpcore.ui.plan import result_panel, saving
from vrpcore.ui.plan.loads import loads_tab
from vrpcore.ui.plan.timeline import schedule_tab
from vrpcore.ui.server import jobs
from vrpcore.ui.server.settings import settings
from vrpcore.ui.sidebar import data_source, roads, rules
from vrpcore.ui.state import solving
from vrpcore.ui.state.visitor import change_day
from vrpcore.ui.widgets import charts
from vrpcore.ui.widgets.controls import bound
from vrpcore.whatif.runs import Run

Result = TypeVar("Result")
_SECONDS = (1, 2, 5, 10, 30, 60, 120, 300, 600, 1800)


class PlanningPage:
    """Making one draws the heading and the sidebar; `show` draws the rest.

    `key` is one of `pages.PAGES`, and `examples` are keys of `EXAMPLES`. `methods` are on offer:
    until the visitor chooses, the first that covers the scenario is taken. `made_up` fits a
    generated day to the page, and `foremost` are the fields that it is about.
    """

    def __init__(
        self,
        key: str,
        examples: Sequence[str],
        methods: Sequence[str] = ("search",),
        made_up: Callable[[Scenario], Scenario] = lambda day: day,
        foremost: Sequence[str] = (),
    ) -> None:
        self.key = key
        shell.enter(key)
        with st.sidebar:
            with st.container():
                self.day = data_source.choose(examples, made_up)
            middle = st.container()
            self._solve_panel = st.container(key="solve-panel", gap="xsmall")
        with middle:
            with st.container():
                roads.choice(self.day)
            self.controls = rules.draw(self.day, foremost)
            """The place in the sidebar for the page's own controls."""
        able = (m for m in methods if not self._obstacle(m))
        self.method = self.day.method if self.day.method in methods else next(able, methods[0])
        with self._solve_panel:
            self._choose_effort(methods)

    @property
    def scenario(self) -> Scenario:
        """The inputs as they are now. The plan may be older: draw it with `run.scenario`."""
        return self.day.scenario

    @property
    def run(self) -> Run | None:
        return self.day.run

    @property
    def seconds(self) -> float:
        """The time that the visitor gives to one solve."""
        return solving.seconds_of(self.day)

    @property
    def picked(self) -> str | None:
        """The name of the trip that the visitor has picked."""
        return result_panel.picked_vehicle(self.day)

    def show(
        self,
        *,
        routes: views.Views | None = None,
        studies: views.Views | None = None,
        data: views.Views | None = None,
        paper: Callable[[], None] | None = None,
        first: str = "Schedule",
        overlay: result_panel.Decorate | None = None,
        map_control: Callable[[], None] | None = None,
        notice: Callable[[], None] | None = None,
        options: Mapping[str, Any] | None = None,
        how: str = "",
        below_how: Callable[[], None] | None = None,
    ) -> None:
        """Draw the main area.

        `routes`, `studies` and `data` are the page's own views in those tabs, by their titles, and
        `first` is the view that it opens on. `overlay(scenario, run)` adds to the map, and
        `map_control` chooses what it shows. `notice` stands above the figures. `options` go to the
        chosen method.
        """
        day = self.day
        can_solve = self._solve_button(options or {})
        with st.container(horizontal=True, vertical_alignment="center", key="scenario"):
            with st.container(gap=None):
                toolbar.title(day)
                if not viewport.narrow():
                    st.caption(self._description())
            if not viewport.narrow():
                toolbar.draw(day)
        with st.container():
            notices.draw(day)
            saving.draw(day, can_solve)
            if notice:
                notice()
        result_panel.draw(day, overlay, map_control, can_solve)
        if viewport.narrow():  # A phone's first screen is for the answer and the map.
            st.caption(self._description())
            with st.container(horizontal=True, gap="xsmall"):
                toolbar.draw(day)
        if viewport.first_screen_only():
            return
        tabs: dict[str, views.Views] = {
            views.ROUTES: {**self._route_views(), **(routes or {})},
            views.STUDIES: studies or {},
            views.DATA: {**self._tables(), **(data or {})},
            views.HOW: {views.HOW: partial(self._how, how, below_how)},
            views.PAPER: {views.PAPER: paper} if paper else {},
        }
        views.draw(self.key, tabs, first)

    def experiment(
        self,
        name: str,
        title: str,
        label: str,
        work: Callable[[jobs.Job[Result]], Result],
        draw: Callable[[Result], None],
        inputs: Any = None,
        *,
        saved: Result | None = None,
    ) -> None:
        """An `answer` of any kind, which the report shows under `title` as `draw` does."""
        topic, draw = study_topic(self.key, name, title, self.scenario, draw)
        self.answer(topic, label, work, draw, inputs, saved=saved)

    def answer(
        self,
        topic: Topic[Result],
        label: str,
        work: Callable[[jobs.Job[Result]], Result],
        draw: Callable[[Result], None],
        inputs: Any = None,
        *,
        saved: Result | None = None,
    ) -> None:
        """A button and its result, which is out of date once the scenario or `inputs` change.

        `work` runs on another thread: let it use local values, not the page or Streamlit.
        """
        if roads.pending(self.day):
            st.caption(roads.WAITING)
            return
        key = f"{self.key}-{topic.name}-{self.day.key}"
        panel(key, self.day, topic, label, work, draw, inputs, saved)

    def _obstacle(self, method: str) -> str:
        return obstacle(method, self.scenario, start=self.run.plan if self.run else None)

    def _choose_effort(self, methods: Sequence[str]) -> None:
        day, most = self.day, settings().max_seconds
        if len(methods) > 1:
            bound(
                st.selectbox,
                "Method",
                "method",
                self.method,
                lambda method: change_day(day, "Method", method=method),
                options=list(methods),
                format_func=METHOD_NAMES.get,
                filter_mode=None,
            )
        bound(
            st.select_slider,
            "Time to spend",
            "seconds",
            self.seconds,
            lambda seconds: change_day(day, "Time to spend", seconds=seconds),
            options=sorted({self.seconds, most, *(s for s in _SECONDS if s < most)}),
            format_func=lambda s: f"{s:g} s" if s < 120 else f"{s / 60:g} min",
        )

    def _solve_button(self, options: Mapping[str, Any]) -> bool:
        """Start a solve that was asked for, and say whether one is possible."""
        day = self.day
        refusal = (
            settings().size_problem(self.scenario)
            or self._obstacle(self.method)
            or (roads.pending(day) and roads.WAITING)
        )
        possible = not refusal and not editors.waiting(day)
        if solving.requested() and possible:
            solving.begin(day, self.method, options)
        with self._solve_panel:
            st.button(
                "Solve",
                key="solve",
                type="primary",
                icon=":material/play_arrow:",
                width="stretch",
                disabled=not possible or solving.job_of(day) is not None,
                on_click=solving.request,
            )
            if refusal:
                st.caption(in_markdown(refusal))
        return possible

    def _description(self) -> str:
        scenario = self.scenario
        parts = [
            f"{counted(len(scenario.customers), 'customer')}, "
            f"{counted(len(scenario.depots), 'depot')}.",
            in_markdown(provenance(self.run)) if self.run else "",
            distances_text(scenario),
        ]
        return " ".join(filter(None, parts))

    def _route_views(self) -> views.Views:
        return {
            "Schedule": partial(self._with_routes, schedule_tab),
            "Loads": partial(self._with_routes, loads_tab),
        }

    def _tables(self) -> views.Views:
        shipments = ["shipments"] * ("shipments" in self.day.in_view.rules)
        tables = "customers", *shipments, "vehicles", "depots"
        return {table.title(): partial(editors.editor, self.day, table) for table in tables}

    def _with_routes(self, draw: Callable[[Run, str | None], None]) -> None:
        if self.run and board.hides_charts(self.run):
            st.caption("The board has the times and loads. Turn off Edit routes for the charts.")
        elif self.run and self.run.schedule.trips:
            draw(self.run, self.picked)
        else:
            st.caption("There are no routes to show yet.")

    def _how(self, text: str, below: Callable[[], None] | None) -> None:
        st.markdown(text)
        differences(self.key)
        if below:
            below()
        if self.run and len(self.run.curve) > 1:
            st.subheader("How this plan improved", anchor=False)
            charts.curve(self.run, "curve")
