"""A customer list to fill in."""

_TEMPLATE = """\
id,type,lat,lon,delivery,pickup,service,earliest,latest,address
Depot,depot,52.5310,13.3847,,,,08:00,18:00,
Bakery,customer,52.5163,13.3777,120,0,10,08:30,11:00,Other columns are carried through
Florist,customer,52.5206,13.4098,45,10,5,09:00,17:00,
Corner shop,customer,52.4990,13.4183,80,0,5,,12:00,
"""


def customer_template() -> bytes:
    """A CSV file, with the mark by which spreadsheets recognise UTF-8."""
    return _TEMPLATE.encode("utf-8-sig")
