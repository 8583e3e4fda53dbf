"""A late order on the page, and pins and locks on every page."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import finish
from tests.support.edits import names, plan_of
from tests.support.pages import LIST, Page, edit, with_own
from tests.support.scenarios import day
from vrpcore import solve
from vrpcore.edits import holds
from vrpcore.edits.rows import StopId, VehicleId
from vrpcore.io.links import Entry, Store, make_link
from vrpcore.ui.server import jobs
from vrpcore.whatif.runs import Run

# Only the van in the west has room for the late order in the east.
ORDERS = [{"x": 10, "delivery": 6}, {"x": -10, "delivery": 4}, {"x": -11, "delivery": 2}]
LATE, VANS = {"id": "Late", "x": 11, "delivery": 4}, {"capacity": 10, "count": 2}
BEFORE, AFTER = day(ORDERS, VANS), day([*ORDERS, LATE], VANS)


def labelled(page, label):
    return next(button for button in page.button if button.label == label)


@pytest.mark.parametrize("takes", [False, True])
def test_a_late_order_is_fitted_in_beside_what_a_fresh_plan_would_save(app, takes, monkeypatch):
    by_iterations = {"seconds": None, "iterations": 200}
    monkeypatch.setattr(jobs, "solve", lambda day, **given: solve(day, **given | by_iterations))
    page = with_own(app("plan"), AFTER)
    edit(page, run=Run(BEFORE, plan_of("C0 C2", "C1")))
    guest = page.run().session_state["visitor"]
    finish(labelled(page, "Fit in, move nobody else").click().run())
    fitted = guest.day.run
    assert [route.replace("Late", "").strip() for route in names(fitted.plan)] == ["C0 C2", "C1"]
    said = page.success[0].value.replace("\\", "")
    assert "Fitted in: Late. Nobody else has moved." in said
    assert "would save 40 (47.6%). It would move 2 stops to another vehicle" in said
    labelled(page, "Take the fresh plan" if takes else "Keep this plan").click().run()
    assert guest.day.run.plan.objective == (44 if takes else 84) and not page.success
    if takes:
        page.button("undo").click().run()
        assert guest.day.run == fitted


@pytest.mark.browser
def test_taking_the_fresh_plan_reaches_the_whole_page(visit, server, tmp_path):
    entries = [Entry(BEFORE, plan_of("C0 C2", "C1")), Entry(AFTER)]
    tab = visit(f"{make_link(server.url, 'plan', entries, Store(tmp_path)).url}&seconds=2")
    tab.button("Fit in, move nobody else").click()
    tab.button("Take the fresh plan").click()
    expect(tab.page.get_by_test_id("stMetricValue").first).to_have_text("44")


def test_a_list_that_is_uploaded_again_with_one_more_order_can_keep_its_routes(app):
    page = Page(app, "plan", LIST)
    page.press("Solve")
    before = names(page.day.run.plan)
    file = "later.csv", f"{LIST}Late,,40.41,-3.71,5,0,5,\n".encode(), "text/csv"
    page.test.file_uploader(key="upload").set_value(file).run()
    page.press("Fit into the last plan")
    after = names(page.day.run.plan)
    assert [" ".join(route.replace("Late", "").split()) for route in after] == before != after


@pytest.mark.parametrize("key", ["plan", "completion", "pickup", "fleet", "depots", "traffic"])
def test_solving_again_keeps_a_lock_and_then_a_pin_on_every_page(app, key):
    page = Page(app, key)
    run = page.day.run
    first, last = run.plan.routes[0], run.plan.routes[-1]
    for plan in (
        holds.with_lock(run.scenario, run.plan, VehicleId.of(first), True),
        holds.with_pins(run.scenario, run.plan, [StopId.of(last.stops[0])], True),
    ):
        edit(page.test, run=Run(run.scenario, plan, "edited"))
        page.press("Solve")
        (before,), (after,) = ([r for r in p.routes if r.held] for p in (plan, page.day.run.plan))
        assert page.day.run.origin == "solved" and VehicleId.of(after) == VehicleId.of(before)
        pinned = {stop.customer for stop in after.stops if stop.pinned}
        assert after == before if before.locked else pinned == {last.stops[0].customer}
