from datetime import time

import pytest

from tests.support.lists import as_xlsx
from tests.support.sketches import sketch
from vrpcore import InputError
from vrpcore.io.speeds import read_traffic
from vrpcore.travel.speeds import table_of

TOWN = sketch([(10, 0), (0, 10)], travel={"kind": "lp", "speed": 50})


def read(text, scenario=TOWN):
    return read_traffic(text if isinstance(text, bytes) else text.encode(), scenario)


@pytest.mark.parametrize(
    "content",
    [
        "hour,speed\n08:00,12.5\n13:00,50\n",
        "\ufeffSpeeds in town\r\n\r\nHour;Speed (km/h)\r\n8;12,5\r\n13;50\r\n\r\n",
        "Time\tFactor\n8 am\t0.25\n1 pm\t1\n".encode("utf-16"),
        "From,To,Speed\n08:00,13:00,25%\n13:00,20:00,100%\n",
        "Period,Speed (%)\n08:00-13:00,25\n13:00-20:00,100\n",
        "speed,hour\n12.5 km/h,8h\n50 km/h,13h\n",
        as_xlsx(
            {
                "Notes": [["Counted in May"]],
                "Speeds": [["Hour", "Speed"], [time(8), 12.5], [time(13), 50]],
            }
        ),
    ],
    ids=range(7),
)
def test_speeds_by_hour_as_people_save_them(content):
    traffic = read(content)
    assert (traffic.starts, traffic.profiles, traffic.legs) == ((480, 780), ((0.25, 1),), None)


def test_miles_an_hour():
    assert read("hour,mph\n8,25\n").profiles[0] == pytest.approx([25 * 1.609344 / 50])


def test_speeds_by_direction():
    table = table_of(read("Hour,Speed away from the centre,Speed towards it\n8,50,25\n17,10,40\n"))
    assert (table.towards, table.away) == ((0.5, 0.8), (1, 0.2))


@pytest.mark.parametrize(
    "text",
    [
        "from,to,hour,speed\nD0,C0,8,25\nC0,D0,8,10\nD0,C0,9,50\n",
        "From,To,08:00,09:00\nD0,C0,25,50\nC0,D0,10,10\n",
    ],
)
def test_speeds_by_leg(text):
    traffic = read(text)
    by_leg = [traffic.profiles[traffic.legs[i][j]] for i, j in ((0, 1), (1, 0), (1, 2))]
    assert (traffic.starts, by_leg) == ((480, 540), [(0.5, 1), (0.2, 0.2), (1, 1)])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hour,speed\n8,20\n9,0\n", "Row 3, 'speed': '0' is a speed of zero"),
        ("hour,speed\n8,-4\n", "is a speed below zero"),
        ("hour,speed\n8,fast\n", "'fast' is not a number"),
        ("hour,speed\n9,20\n8,20\n", "Row 3: the periods are out of order: 08:00 follows 09:00"),
        ("from,to,9:00,8:00\nD0,C0,1,1\n", "Row 1: the periods are out of order"),
        ("hour,speed\nsoon,20\n", "Row 2, 'hour': 'soon' is not a time"),
        ("hour,speed\n480,20\n", "is not an hour from 0 to 24"),
        ("hour,speed\n8,20\n9,20\n10,20,5\n", "wrong shape: row 4 has 3 cells"),
        ("hour,towards,away\n8,20,20\n9,20\n", "Row 3: 'away' is empty"),
        ("hour,towards\n8,20\n", "wrong shape: its columns are 'hour', 'towards'"),
        ("hour,speed\n", "no rows"),
        ("1,2\n3,4\n", "wrong shape"),
        ("", "wrong shape"),
        ("from,to\nD0,C0\n", "wrong shape"),
        ("from,to,hour,speed\nD0,C7,8,20\n", "Row 2: the scenario has no depot or customer 'C7'"),
    ],
)
def test_a_bad_table_is_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_with_a_table_of_times_speeds_must_be_shares():
    square = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    timed = TOWN.replace(travel={"kind": "matrix", "distance": square, "duration": square})
    assert read("hour,speed\n8,70%\n", timed).profiles == ((0.7,),)
    with pytest.raises(InputError, match="such as 70%"):
        read("hour,speed\n8,30\n", timed)
