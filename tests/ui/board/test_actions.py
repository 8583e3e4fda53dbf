"""The server's side of the board, with random actions on days that use every rule."""

import json
import random

import pytest
import streamlit as st

from tests.support.edits import names, plan_of
from tests.support.pages import edit, with_own
from tests.support.random_plans import random_day
from tests.support.scenarios import day
from vrpcore import Plan
from vrpcore.ui.board import content
from vrpcore.ui.board.actions import Action, Board
from vrpcore.ui.map import picking, projection_of
from vrpcore.ui.state.visitor import Visitor, adopt
from vrpcore.whatif.runs import Run

DEEDS = ("move", "move", "move", "shift", "reload", "pin", "lock", "ask", "place", "undo", "redo")


@pytest.fixture
def guest(monkeypatch):
    monkeypatch.setattr(st, "session_state", {"visitor": Visitor(shown="upload")})
    return st.session_state["visitor"]


@pytest.mark.parametrize("seed", range(12))
def test_the_board_shows_every_customer_and_every_broken_rule_of_a_route(guest, seed):
    (scenario, plan), rng = random_day(seed), random.Random(seed)
    own = adopt("Open", scenario, run=Run(scenario, plan))
    board = Board(own.key)
    for number in range(25):
        run = guest.day.run
        columns = content.columns(run)
        rows = [row for column in columns for row in column["rows"]]
        stops = [row for row in rows if "name" in row]
        assert {row["name"] for row in stops} == {customer.id for customer in scenario.customers}
        shown = sum(len(each.get("faults", ())) for each in (*columns, *rows))
        assert shown == sum(fault.trip is not None for fault in run.schedule.faults)
        places = content.places(run, board.question.options) if board.question else []
        words = json.dumps([columns, places, board.said])
        assert "inf" not in words and "nan" not in words
        action = Action(
            number=number,
            do="place" if places else rng.choice(DEEDS),
            stops=[rng.choice(stops)["key"]],
            vehicle=rng.choice(columns)["key"],
            before=rng.choice([None, "", rng.choice(rows)["key"]]),
            on=rng.random() < 0.5,
        )
        board.carry_out(own, action)
    while guest.history.undo("upload"):
        pass
    assert guest.day.run == own.run


@pytest.mark.parametrize("key", ["plan", "pickup"])
def test_a_move_onto_a_missing_road_is_shown_on_the_page(app, key):
    roads = {"kind": "matrix", "distance": [[0, 1, None], [1, 0, 1], [1, 1, 0]]}
    scenario = day([{}, {}], travel=roads, units={"money": "€"})
    page = with_own(app(key), scenario)
    edit(page, run=Run(scenario, plan_of("C1 C0"), "edited"))
    page.run().toggle("edit-routes").set_value(True)
    assert not page.run().exception and "no road" in page.error[0].value


def test_a_click_on_the_map_picks_all_at_that_spot_once(guest):
    scenario = day([{"x": 5}, {"x": 5}, {"x": 9}])
    run, board = Run(scenario, plan_of("C0 C2")), Board("key")
    clicked = picking.chart_options(scenario, [], lambda ids: board.pick_customers(run, ids))

    def click(layer):
        row = {"p": list(projection_of(scenario).points[1])}
        selection = {"indices": {layer: [0]}, "objects": {layer: [row]}}
        st.session_state[clicked["key"]] = {"selection": selection}
        clicked["on_select"]()
        return board.picked

    assert click("stops#0") == click("stops#0") == ["b:C0", "b:C1"]
    assert click("stops#1") == []


def test_a_stop_of_a_plan_without_routes_can_be_given_a_vehicle(guest):
    scenario = day([{}])
    own = adopt("Open", scenario, run=Run(scenario, Plan()))
    Board(own.key).carry_out(own, Action(number=1, do="move", stops=["b:C0"], vehicle="1:Van"))
    assert names(guest.day.run.plan) == ["C0"]
