from collections import Counter
from itertools import pairwise

import pytest

from tests.support.random_plans import random_day
from tests.support.ruled_day import PLAN, SCENARIO
from vrpcore import evaluate
from vrpcore.evaluation.intervals import intervals


def test_a_break_cuts_a_drive_in_two():
    day = list(intervals(evaluate(SCENARIO, PLAN).trips[0]))
    assert day[0] == ("Waiting for goods", 480, 495, 0, SCENARIO.depots[0])
    assert [interval[:3] for interval in day if interval.call in (3, 4)] == [
        ("Driving", 610, 640),
        ("Reloading", 640, 660),
        ("Waiting for goods", 660, 675),
        ("Driving", 675, 690),
        ("Break", 690, 720),
        ("Driving", 720, 735),
        ("Parking", 735, 740),
        ("Service", 740, 750),
    ]
    assert day[-1] == ("Driving", 830, 860, 7, SCENARIO.depots[1])


def test_the_intervals_fill_a_day_and_agree_with_the_schedule():
    seen = set()
    for trip in (trip for seed in range(150) for trip in evaluate(*random_day(seed)).trips):
        day, spent = list(intervals(trip)), Counter()
        for interval in day:
            spent[interval.activity] += interval.end - interval.begin
            if interval.activity == "Driving" and interval.call < len(trip.places) - 1:
                spent["Driving to a stop"] += interval.end - interval.begin
        assert all(a.end == pytest.approx(b.begin) for a, b in pairwise(day))
        assert sum(i.end - i.begin for i in day) == pytest.approx(trip.duration)
        stops = [each for each in trip.activities if hasattr(each, "driving")]
        expected = {
            "Break": sum(rest.end - rest.begin for rest in trip.breaks),
            "Parking": sum(visit.parking for visit in trip.visits),
            "Reshuffling": sum(visit.reshuffling for visit in trip.visits),
            "Reloading": len(trip.reloads) * trip.vehicle.reload_time,
            "Driving to a stop": sum(s.driving for s in stops[: len(trip.places) - 2]),
        }
        assert {name: spent[name] for name in expected} == pytest.approx(expected, abs=1e-5)
        seen |= {interval.activity for interval in day} | {rest.where for rest in trip.breaks}
    assert len(seen) == 8 + 3
