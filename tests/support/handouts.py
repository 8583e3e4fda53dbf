"""A day whose names a careless program would run, render or shorten."""

from vrpcore import Plan, Scenario

NAMES = ["=1+1", "<b>Fish & Chips</b>", "**x** :red[y]", "007", "서울 식당"]
_CUSTOMERS = [
    {"id": name, "lat": 40.41 + number / 100, "lon": -3.7, "delivery": 10, "service": 5}
    for number, name in enumerate(NAMES)
]
_CUSTOMERS[0] |= {"earliest": 540, "latest": 600, "pickup": 2.5}
_CUSTOMERS[0]["details"] = {"@phone": "+34 600", "Stop": "<i>back door</i>"}
_HEAVY = {"id": "Heavy", "lat": 40.39, "lon": -3.69, "delivery": 900, "details": {"Note": "piano"}}
SCENARIO = Scenario(
    name="<b>Monday</b>",
    travel={"kind": "sphere", "speed": 30},
    depots=[{"id": "Hub", "lat": 40.4, "lon": -3.71, "open": 480}],
    vehicles=[{"id": "=Van [big]", "depot": "Hub", "capacity": 50}],
    customers=[*_CUSTOMERS, _HEAVY],
)
PLAN = Plan(
    routes=[
        {"vehicle": "=Van [big]", "stops": [{"customer": name} for name in names]}
        for names in (NAMES[:3], NAMES[3:])
    ]
)
