import pytest

from tests.support.pages import ONE_DEPOT_LIST, Page, edit
from vrpcore.examples.traffic_presets import PRESETS


def notices(page):
    return " ".join(box.value for box in [*page.run().info, *page.test.success])


@pytest.mark.parametrize("key", ["completion", "pickup", "fleet", "depots", "traffic"])
def test_a_pages_own_example_has_its_aim(app, key):
    assert "take-the-aim" not in [button.key for button in app(key).button]


def test_fleet_mix_gives_no_verdict_from_a_bound_on_the_last_visit(app):
    page = Page(app, "fleet", ONE_DEPOT_LIST)
    edit(page.test, scenario=page.day.scenario.replace(objective="latest_arrival"))
    page.press("Solve")
    assert page.day.run.plan.lower_bound
    assert "aims for the earliest last visit" in notices(page)
    assert not page.test.success
    assert any("Its time to the last visit is at most" in c.value for c in page.test.caption)
    page.press("Aim for the lowest cost")
    assert page.day.run.scenario.objective == "cost"
    assert "aims for" not in notices(page)


@pytest.mark.parametrize(
    ("key", "changes", "cause", "aim"),
    [
        ("traffic", {"traffic": PRESETS["Both peaks"]}, "An hour costs nothing", "duration"),
        ("pickup", {"reshuffle": 0.3}, "reshuffling changes the times", "duration"),
        ("pickup", {"objective": "latest_arrival"}, "earliest last visit", "duration"),
        ("depots", {"objective": "longest_route"}, "shortest longest route", "distance"),
    ],
)
def test_a_page_says_why_it_needs_another_aim_and_offers_it(app, key, changes, cause, aim):
    page = Page(app, key, ONE_DEPOT_LIST)
    edit(page.test, scenario=page.day.scenario.replace(**changes))
    assert cause in notices(page)
    page.press(page.test.button(key="take-the-aim").label)
    assert page.day.run.scenario.objective == aim
    assert cause not in notices(page)


@pytest.mark.parametrize(("peak", "idle"), [("Evening peak", True), ("Morning peak", False)])
def test_rush_hour_says_when_the_routes_miss_the_peak(app, peak, idle):
    page = Page(app, "traffic", ONE_DEPOT_LIST)
    depots = [page.day.scenario.depots[0].replace(open=480)]
    edit(page.test, scenario=page.day.scenario.replace(traffic=PRESETS[peak], depots=depots))
    page.press("Solve")
    assert ("Traffic changes nothing" in notices(page)) == idle
