"""The button beside the reason why someone is left out."""

import pytest

from tests.support.browser import finish
from tests.support.lists import reading
from tests.support.pages import edit, with_own
from tests.support.scenarios import day
from vrpcore import Plan, solve
from vrpcore.whatif.runs import Run

ONE_VAN = day([{"delivery": 8}, {"delivery": 8}], {"count": 1, "capacity": 10})


@pytest.mark.parametrize("from_file", [False, True])
def test_a_remedy_is_tried_and_can_be_undone(app, from_file):
    plan = solve(ONE_VAN, iterations=20)
    run = Run(ONE_VAN, Plan.from_dict(plan.to_dict()) if from_file else plan)
    page = with_own(app("plan"), ONE_VAN)
    edit(page, run=run, seconds=0.1)
    guest = page.run().session_state["visitor"]
    finish(page.button("remedy-0").click().run())
    assert (
        not guest.day.run.plan.unserved and guest.day.run.scenario == guest.day.scenario != ONE_VAN
    )
    page.button("undo").click().run()
    assert (guest.day.scenario, guest.day.run) == (ONE_VAN, run)


def test_a_reload_that_is_tried_takes_time(app):
    page = with_own(app("plan"), ONE_VAN)
    edit(page, run=Run(ONE_VAN, solve(ONE_VAN, iterations=20)), seconds=0.1)
    assert page.run().button("remedy-0").label == "Try: Allow one reload of 15 min"
    finish(page.button("remedy-0").click().run())
    (reload,) = page.session_state["visitor"].day.run.schedule.trips[0].reloads
    assert reload.end - reload.begin == pytest.approx(15)


def test_no_remedy_is_offered_for_a_plan_that_is_out_of_date(app):
    page = with_own(app("plan"), ONE_VAN.replace(open_routes=True))
    edit(page, run=Run(ONE_VAN, solve(ONE_VAN, iterations=20)))
    assert "not served" in page.run().warning[1].value
    assert not [button for button in page.button if button.label.startswith("Try")]


def test_one_button_raises_a_limit_far_enough_for_all(app):
    heavy = day([{"delivery": 30}, {"delivery": 20}], {"capacity": 10}, units={"load": "kg"})
    page = with_own(app("plan"), heavy)
    edit(page, run=Run(heavy, solve(heavy, iterations=5)))
    labels = [button.label for button in page.run().button if button.label.startswith("Try")]
    assert labels == ["Try: Raise the capacity of Van to 30 kg"]


def test_many_reasons_are_given_in_full_and_names_stay_text(app):
    heavy = day([{"id": f"<b>{n}", "delivery": 30} for n in range(4)], {"capacity": 10})
    page = with_own(app("plan"), heavy)
    edit(page, run=Run(heavy, solve(heavy, iterations=5)))
    (table,) = (each.proto.body for each in page.run().get("html") if "<td>" in each.proto.body)
    assert (table.count("&lt;b&gt;"), table.count("capacity of Van to 30.</td>")) == (4, 1)


def test_a_range_and_its_remedy_are_in_kilometres():
    far = reading(b"Name,Lat,Lon\nDepot,40,-3\nA,41,-3\n\nVehicle,Range (km)\nVan,100\n").scenario
    reason = solve(far, iterations=5).unserved[0].reason
    assert reason.endswith("is 100 km. Raise the range of Van to 290 km.")
