"""The currency that a file's costs are in, where it states one."""

import re
from collections.abc import Iterable

from vrpcore.io.lists.table import Table
from vrpcore.io.lists.vocabulary import fold, vocabulary_file

_COSTS = ("fixed_cost", "distance_cost", "time_cost", "skip_cost", "depot_cost", "revenue")
_SIGN = re.compile(r"[^\W\d_]+|[^\w\s]")


def currency_of(main: Table, tables: Iterable[Table | None]) -> str:
    signs = {
        fold(spelling): entry.split("/")[0]
        for entry in vocabulary_file()["cells"]["currencies"].split()
        for spelling in entry.split("/")
    }
    found: dict[str, None] = {}
    for table in filter(None, (main, *tables)):
        for header in filter(None, map(table.columns.get, _COSTS)):
            words = _SIGN.findall(fold(" ".join([header, *table.sample(header)])))
            found |= dict.fromkeys(signs[word] for word in words if word in signs)
    labels = [sign.upper() if sign.isascii() else sign for sign in found]
    if len(labels) > 1:
        main.doubt("currencies-differ", signs=labels)
    return labels[0] if len(labels) == 1 else ""
