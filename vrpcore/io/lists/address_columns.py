"""Which columns of a list make up an address, and each row's address as one text."""

import re
from collections.abc import Mapping, Sequence
from functools import cache

from vrpcore.io.lists.numbers import share
from vrpcore.io.lists.table import Table, is_blank
from vrpcore.io.lists.vocabulary import UNKNOWN, fold, meanings, squash, vocabulary_file
from vrpcore.travel.addresses.words import split, stem_and_kind

ADDRESS_FIELDS = ("address", "street", "house_number", "district", "postcode", "town")
AddressColumns = list[tuple[str, str]]
"""Each column's field and header."""
_LINES = {"address", "street"}
_WORDY = {*_LINES, "town"}
_AT_SENDER = {"pickup", "sender", "origin", "start", "depot"}
_TOKEN = re.compile(r"[^\W\d_]+|#")
_WHOLE_NUMBER = re.compile(r"\d+[.,](?:0+|\d+[Ee]\+\d\d?)")
"""As a program writes it that takes the column for decimals: "12.0"."""
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")


def address_columns(
    table: Table, chosen: Mapping[str, str]
) -> tuple[AddressColumns, AddressColumns]:
    """Those of the stop, and those of where its goods come from. `chosen` are the user's."""
    own: AddressColumns = [(name, chosen[name]) for name in ADDRESS_FIELDS if chosen.get(name)]
    senders: AddressColumns = []
    settled = {*chosen, *(_LINES if any(map(chosen.get, _LINES)) else ())}
    for header in table.headers if table.headed else ():
        name = field_of(header)
        # "Straße, Hausnummer" holds both.
        if name == "house_number" and share(table.sample(header), _has_word) > 0.7:
            name = "street"
        if name in _WORDY and share(table.sample(header), _has_letter) < 0.5:
            continue
        if name and header not in chosen.values() and name not in settled and table.sample(header):
            (senders if _AT_SENDER.intersection(meanings(header)) else own).append((name, header))
    if not _has_line(own) and _has_line(senders):
        own, senders = senders + own, []
    if not _has_line(own) and not _LINES & chosen.keys():
        taken = {*chosen.values(), *(header for _, header in own)}
        free = (h for h in table.headers if h not in taken and field_of(h) is None)
        own += [("address", h) for h in free if share(table.sample(h), is_address) > 0.6][:1]
    if not _has_line(own):
        return [], []
    if "house_number" not in chosen:
        own += _number_beside_street(table, own, chosen)
    return _in_order(table, own + _overflow(table, own)), _in_order(table, senders)


def field_of(header: str) -> str | None:
    """The part of an address that a header names. Empty for one such as "Email address"."""
    tokens = _TOKEN.findall(fold(_CAMEL.sub(" ", header[:80])))
    runs = {"".join(tokens[at : at + n]) for at in range(len(tokens)) for n in (1, 2, 3)}
    if re.search(r"\d", header) and UNKNOWN in meanings(header) and not runs & _words("address"):
        return None  # "Rue Haute 5" is the first row of a list without headers.
    for name in vocabulary_file("address_vocabulary")["parts"]:
        words = _words(name)
        # A long word counts at the end of a compound, as in "Lieferadresse".
        ends = tuple(word for word in words if len(word) > (1 if word >= "\u3000" else 5))
        if runs & words or any(token.endswith(ends) for token in tokens):
            return name if name in ADDRESS_FIELDS else ""
    return None


@cache
def _words(name: str) -> frozenset[str]:
    content = vocabulary_file("address_vocabulary")
    return frozenset(map(squash, (content["parts"] | content["words"])[name].split()))


def _has_line(columns: AddressColumns) -> bool:
    return any(name in _LINES for name, _ in columns)


def is_address(cell: str) -> bool:
    words = split(cell)
    kinds = (len(word.text) > 1 and stem_and_kind(word.text)[1] for word in words)
    return any(word.is_number for word in words) and any(kinds)


def _number_beside_street(
    table: Table, own: AddressColumns, chosen: Mapping[str, str]
) -> AddressColumns:
    """ "No." is the house number there, unless it counts the rows."""
    if any(name == "house_number" for name, _ in own):
        return []
    street = next((header for name, header in own if name == "street"), _in_order(table, own)[0][1])
    at = table.headers.index(street)
    if _has_numbers(table, street):
        return []
    for header in table.headers[at + 1 : at + 2] + table.headers[max(at - 1, 0) : at]:
        bare = re.sub(r"[\d()°]", "", squash(header)) in _words("number")
        counts = table.under(header) == [str(n) for n in range(1, len(table.rows) + 1)]
        if bare and header not in chosen.values() and not (counts and header == table.headers[0]):
            return [("house_number", header)]
    return []


def _overflow(table: Table, own: AddressColumns) -> AddressColumns:
    """The columns that an address with unquoted commas has run over into."""
    last = max(table.headers.index(header) for _, header in own)
    if table.room == last + 1:
        return [("town", header) for header in table.headers[last + 1 :]]
    if table.headed:
        return []
    wordy = (
        h for h in table.headers[last + 1 : last + 3] if share(table.sample(h), _has_word) > 0.9
    )
    return [("town", header) for header in wordy]


def _has_word(cell: str) -> bool:
    return sum(map(str.isalpha, cell)) > 2


def _has_letter(cell: str) -> bool:
    return any(map(str.isalpha, cell))


def _has_numbers(table: Table, header: str) -> bool:
    return share(table.sample(header), lambda cell: any(map(str.isdecimal, cell))) > 0.7


def _in_order(table: Table, columns: AddressColumns) -> AddressColumns:
    """The first line, its number, further lines, and then the places."""
    lines = [column for column in columns if column[0] in _LINES]
    numbers = [column for column in columns if column[0] == "house_number"]
    if numbers:
        lines.sort(key=lambda column: column[0] != "street")
    elif any(name == "address" and _has_numbers(table, header) for name, header in lines):
        # Beside whole addresses, a column of streets only repeats them.
        lines = [(name, h) for name, h in lines if name == "address" or _has_numbers(table, h)]
    places = [c for name in ("district", "postcode", "town") for c in columns if c[0] == name]
    return lines[:1] + numbers + lines[1:] + places if lines else []


def addresses_in(table: Table, columns: AddressColumns) -> list[str]:
    names = [name for name, _ in columns]
    return [
        joined(names, cells) for cells in zip(*(table.under(h) for _, h in columns), strict=True)
    ]


def joined(names: Sequence[str], cells: Sequence[str]) -> str:
    """As "Mill Road 3, 1000 Ashby", without a part that an earlier one already has."""
    text, last = "", ""
    for name, cell in zip(names, cells, strict=True):
        cell = " ".join(re.sub(r"\s*[\r\n]+\s*", ", ", cell).split())
        if _WHOLE_NUMBER.fullmatch(cell):
            cell = f"{float(cell.replace(',', '.')):.10g}"
        repeated = name != "house_number" and f" {cell},".lower() in f"{text},".lower()
        if is_blank(cell) or repeated:
            continue
        if name in _LINES and text and cells[0].lower() in cell.lower():
            text = ""  # A whole address, after its street.
        together = name == "house_number" or (last, name) == ("postcode", "town")
        text, last = text + ((" " if together else ", ") if text else "") + cell, name
    return text
