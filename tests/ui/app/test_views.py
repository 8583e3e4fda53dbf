import pytest

from tests.support.pages import open_view, views_of

TABS = ["Routes", "Studies", "Data", "How it works", "The paper"]
USUAL = {
    **dict.fromkeys(("Schedule", "Loads"), "Routes"),
    **dict.fromkeys(("Customers", "Vehicles", "Depots"), "Data"),
}
RELEASED = {
    "plan": ["How it works"],
    "completion": ["Three aims", "Time against cost", "Fleet size"],
    "pickup": ["Aboard", "What the rules cost", "Heuristics"],
    "fleet": ["One kind only", "The bound"],
    "depots": ["Stock", "Joint search", "Close or move", "Fit distances"],
    "traffic": ["Speeds", "Ignoring traffic", "When to leave", "More vehicles"],
}


def shown(test):
    """The open tab, and the view that is chosen in it."""
    (tab,) = (tab for tab in test.tabs if tab.children and tab.label in TABS)
    switches = [each.value for each in tab.segmented_control if each.label == tab.label]
    return tab.label, *switches


@pytest.mark.parametrize("page", RELEASED)
def test_every_page_has_the_same_tabs_and_its_released_views(app, page):
    test = app(page)
    assert [tab.label for tab in test.tabs][-5:] == TABS[: 4 if page == "plan" else 5]
    assert {*USUAL, *RELEASED[page]} <= set(views_of(test))


@pytest.mark.parametrize(
    ("page", "name", "opened"),
    [
        ("plan", "Loads", ("Routes", "Loads")),
        ("plan", "No such view", ("Routes", "Schedule")),
        ("fleet", "Vehicles", ("Data", "Vehicles")),
        ("fleet", "The bound", ("Studies", "The bound")),
        ("pickup", "Convergence", ("How it works",)),
        ("pickup", "The paper's experiment", ("The paper",)),
        ("depots", "The paper's comparisons", ("The paper",)),
        ("traffic", "Depot positions", ("The paper",)),
    ],
)
def test_a_released_address_opens_its_view(app, page, name, opened):
    assert shown(app(page, **{f"tab-{page}": name})) == opened


def test_the_address_follows_the_view_and_outlasts_a_change(app):
    test = open_view(app("plan"), "Customers")
    next(each for each in test.segmented_control if each.value == "Customers").set_value("Depots")
    next(box for box in test.run().number_input if box.label == "Vehicles").set_value(9).run()
    assert shown(test) == ("Data", "Depots")
    assert "Depots" in test.query_params["tab-plan"] and len(test.query_params) > 2
    assert "tab-plan" not in open_view(test, "Schedule").query_params
