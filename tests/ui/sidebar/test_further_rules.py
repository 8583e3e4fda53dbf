"""Adding a rule, setting it for the whole fleet, and taking it away."""

import pytest

from tests.support.pages import open_view, type_into, views_of, with_own
from tests.support.scenarios import RULES, random_scenario
from vrpcore.examples.days import village
from vrpcore.whatif.rules import FURTHER_RULES, is_set, rule_title

LIST = "Name,Lat,Lon,Weight (kg)\n" + "".join(
    f"Shop {n},40.4{n},-3.7{n % 3},{9 + n}\n" for n in range(6)
)


@pytest.fixture
def plan(app):
    return with_own(app("plan"), village())


def day_of(page):
    assert not page.exception
    return page.session_state["visitor"].day


def add(page, rule):
    return page.menu_button("add-rule").click(rule).run()


def enter(page, label, value, which=0):
    boxes = (*page.sidebar.number_input, *page.sidebar.text_input, *page.sidebar.selectbox)
    return [box for box in boxes if box.label == label][which].set_value(value).run()


def press(page, label):
    return next(button for button in page.button if button.label == label).click().run()


def columns(page, tab):
    return list(open_view(page, tab).dataframe[-1].value)


def test_a_plain_list_has_one_control_for_all_further_rules(app):
    page = app("plan")
    page.session_state["visitor"].source = "upload"
    page.run().file_uploader(key="upload").set_value(("a.csv", LIST.encode(), "text/csv")).run()
    assert day_of(page).source == "upload" and not day_of(page).in_view.rules
    assert [box.label for box in page.sidebar.expander] == ["Costs", "More rules", "Travel"]
    assert [menu.label for menu in page.menu_button] == ["Add a rule"]
    assert "Shipments" not in views_of(page)
    assert [len(columns(page, tab)) for tab in ("Customers", "Vehicles", "Depots")] == [10, 8, 6]


def test_lunch_and_one_reload_take_one_choice_each(plan):
    add(add(plan, "breaks"), "reloads")
    (van,) = day_of(plan).scenario.vehicles
    assert [(b.earliest, b.latest, b.duration) for b in van.breaks] == [(690, 780, 30)]
    assert (van.max_reloads, van.reload_time) == (1, 15)
    enter(enter(press(plan, "Another"), "Begins", "9-10", 1), "Minutes", 45.0, 1)
    (van,) = day_of(enter(plan, "Reloads", 2)).scenario.vehicles
    assert [(b.earliest, b.duration) for b in van.breaks] == [(540, 15), (690, 45)]
    assert van.max_reloads == 2
    assert "must be two times" in enter(plan, "Begins", "noonish").error[0].value
    assert day_of(plan).scenario.vehicles == (van,)


def test_every_rule_takes_room_only_between_adding_and_removing_it(plan):
    def room():
        tables = [columns(plan, tab) for tab in ("Customers", "Vehicles", "Depots")]
        return tables, len(views_of(plan)), len(plan.sidebar.text_input)

    before = room()
    for rule in FURTHER_RULES:
        add(plan, rule)
        assert rule_title(rule) not in plan.menu_button("add-rule").options
    assert [len(table) for table in room()[0]] == [18, 21, 7] and len(views_of(plan)) == before[
        1
    ] + 1
    for rule in FURTHER_RULES:
        plan.button(f"remove-{rule}").click().run()
    assert room() == before and day_of(plan).scenario == village()


def test_a_removed_rule_can_be_put_back(app):
    scenario = random_scenario(2, rules=RULES)
    page = with_own(app("plan"), scenario)
    for rule in ("measures", "shipments", "several_windows"):
        assert not is_set(day_of(page.button(f"remove-{rule}").click().run()).scenario, rule)
        assert day_of(page.button("undo").click().run()).scenario == scenario


def test_a_measure_is_named_filled_and_renamed(plan):
    enter(enter(add(plan, "measures"), "Measure", "crates"), "Room for", 12.0)
    type_into(plan, "customers", edited_rows={0: {"extra_delivery.crates": 3}})
    assert (
        "already a measure" in enter(press(plan, "Another measure"), "Measure", "m3").error[0].value
    )
    scenario = day_of(enter(plan, "Measure", "boxes")).scenario
    assert scenario.vehicles[0].extra_capacity == {"boxes": 12}
    assert scenario.customers[0].extra_delivery == {"boxes": 3}
    assert day_of(enter(plan, "Measure", "")).scenario == village()


def test_a_column_stays_when_its_last_value_is_emptied(app):
    day = village()
    page = with_own(app("plan"), day.replace(vehicles=[day.vehicles[0].replace(max_stops=3)]))
    type_into(page, "vehicles", edited_rows={0: {"max_stops": None}})
    assert day_of(page).scenario == day and "max_stops" in columns(page, "Vehicles")


def test_units_label_the_controls(plan):
    enter(enter(add(plan, "units"), "Unit of load", "kg"), "Currency", "€")
    assert "Capacity (kg)" in [box.label for box in plan.sidebar.number_input]
    assert "Costs (€)" in [box.label for box in plan.sidebar.expander]
