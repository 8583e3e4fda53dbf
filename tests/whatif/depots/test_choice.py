import json
import threading
from itertools import combinations

import pytest

from tests.support.brute_force import best_schedule
from tests.support.sites import on_a_line, only_from, scattered
from vrpcore import InputError, choose_depots, evaluate
from vrpcore.whatif.depots.choice import DepotChoice
from vrpcore.whatif.depots.packing import EXAMPLE, example_choice, pack, unpack
from vrpcore.whatif.study import Noise


def choose(scenario):
    return choose_depots(scenario, iterations=600)


def test_a_case_worked_out_on_paper():
    choice = choose(on_a_line())
    assert {count: (o.depots, o.cost) for count, o in choice.by_count.items()} == {
        1: (("Middle",), 230 + 100),
        2: (("West", "East"), 170 + 55),
        3: (("West", "Middle", "East"), 90 + 155),
    }
    assert choice.sentence == (
        "Open West and East: the day then costs €225, rent included. "
        "With 1 depot it costs €105 more. With 3 depots it costs €20 more."
    )
    # Without West the best is 150 + 125, and without East 170 + 130.
    rents = {name: change.rent for name, change in choice.break_even.items()}
    assert rents == {"West": 30 + 50, "Middle": 100 - 20, "East": 25 + 75}
    assert (choice.rent_rise.rent, choice.rent_fall.rent) == (105, 20)
    assert choice.noise == Noise(0, 0, cost=0) and not choice.too_close


def test_the_answer_changes_at_the_break_even_rent():
    assert choose(on_a_line(middle=79)).best.depots == ("West", "Middle", "East")
    assert choose(on_a_line(middle=81)).best.depots == ("West", "East")
    assert len(choose(on_a_line(middle=80)).too_close) == 1


def test_a_difference_within_the_noise_is_too_close_to_call():
    day = on_a_line()
    plans = [option.plan for option in choose(day).options]
    assert not DepotChoice.among(day, plans, Noise(19, 0)).too_close
    noisy = DepotChoice.among(day, plans, Noise(21, 0))
    assert [option.cost for option in noisy.too_close] == [245]
    assert noisy.sentence.endswith("€20 more, which is within the noise.")


@pytest.mark.parametrize(
    ("seed", "sites", "stock"), [(0, 3, None), (1, 4, 7), (2, 4, None), (3, 6, 8)]
)
def test_tiny_cases_against_every_plan_from_every_set(seed, sites, stock):
    day = scattered(seed, sites, customers=5, rent=30, stock=stock)
    names, choice = [depot.id for depot in day.depots], choose(day)
    sets = [each for size in range(sites) for each in combinations(names, size + 1)]
    schedules = {each: best_schedule(only_from(day, each)) for each in sets}
    costs = {each: found.cost for each, found in schedules.items() if not found.missed}
    for count in range(min(map(len, costs)), sites + 1):
        found = min(o.cost for n, o in choice.by_count.items() if n <= count and not o.missed)
        assert found == pytest.approx(min(c for each, c in costs.items() if len(each) <= count))
    for name in choice.best.depots:
        without = min(cost for each, cost in costs.items() if name not in each)
        assert choice.break_even[name].instead.cost == pytest.approx(without)
    assert all(evaluate(day, o.plan).cost == o.plan.objective == o.cost for o in choice.options)


def test_too_few_depots_for_the_stock_are_not_called_cheap():
    day = on_a_line(500, 500, 500)
    choice = choose(day.replace(depots=[depot.replace(stock=2) for depot in day.depots]))
    assert len(choice.best.depots) == 2 and choice.rent_rise is None
    assert "With 1 depot, 2 customers would go unserved." in choice.sentence


def test_another_aim_is_answered_by_cost():
    assert choose(on_a_line().replace(objective="distance")).best.cost == 225


def test_a_stop_leaves_an_answer_without_noise():
    (stop := threading.Event()).set()
    choice = choose_depots(on_a_line(), stop=stop)
    assert choice.noise is None and not choice.best.missed


def test_bad_input():
    with pytest.raises(InputError, match="at least one customer"):
        choose(on_a_line().replace(customers=[]))
    with pytest.raises(InputError, match="seconds"):
        choose_depots(on_a_line(), seconds=-1)


def test_packing_keeps_the_answer_and_believes_no_plan_that_breaks_a_rule():
    day = on_a_line()
    choice = choose(day)
    data = json.loads(json.dumps(pack(choice)))
    again = unpack(day, data)
    assert (again.sentence, again.noise) == (choice.sentence, choice.noise)
    with pytest.raises(ValueError, match="no plan"):
        unpack(day.replace(depots=[depot.replace(stock=0) for depot in day.depots]), data)


def test_the_examples_plan_is_its_best_choice():
    choice = example_choice()
    assert choice.best.cost == pytest.approx(EXAMPLE.saved_plan().objective)
    assert len(choice.break_even) == 6 and choice.noise
