"""A customer's name, address, phone and date, found among its details by their headers."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from vrpcore.io.lists.address_columns import ADDRESS_FIELDS, field_of, joined
from vrpcore.io.lists.dates import names_visit
from vrpcore.io.lists.vocabulary import UNKNOWN, has_word, meanings
from vrpcore.messages import Message
from vrpcore.model import Customer, Place, Scenario
from vrpcore.travel.addresses.match import FOUND_DETAIL, MATCH_DETAIL

_IN_A_NAME = {"name", "party", "delivery", "shipping", "pickup", "sender", "filler"}
_NAME_PART = re.compile(r"(?i)(first|given|fore|last|family|sur)[ _-]?name|(vor|nach)name")
_GIVEN_NAME = re.compile(r"(?i)first|given|fore|vor")
_PHONE = re.compile(r"(?i)(contact|callback)[ _-]?(no\.?|number|#)")
_LEAST_DIGITS = 5
_NAME_ROLES = "name", "customer", "part of a name"
"""The surest first."""


class Contact(NamedTuple):
    name: str
    """Its id, unless the list has a better one."""
    address: str
    phones: tuple[str, ...]
    date: str
    """Of the visit, as the list writes it."""
    others: dict[str, str]
    """The remaining details."""


def name_of(place: Place) -> str:
    """What to call a place. Two may have one name."""
    return _name(place)[0] if isinstance(place, Customer) else place.id


def name_and_id(place: Place) -> str:
    """As "Rose Deli (SO-104)", where it must be told from others of that name."""
    name = name_of(place)
    return name if name == place.id else f"{name} ({place.id})"


def names_of(scenario: Scenario) -> dict[str, str]:
    """`name_and_id` of each customer, by its id."""
    return {customer.id: name_and_id(customer) for customer in scenario.customers}


def with_names(message: str, names: Mapping[str, str]) -> str:
    """A message about a broken rule, with these names for the customers' ids."""
    if not isinstance(message, Message):
        return message
    ids = {field: each for field, each in message.fields.items() if field in ("customer", "other")}
    named = {field: names.get(each, each) for field, each in ids.items()}
    return Message(message.code, **{**message.fields, **named})


def contact_of(customer: Customer) -> Contact:
    name, named_by = _name(customer)
    others = {h: text for h, text in (customer.details or {}).items() if h not in named_by}
    if others.get(MATCH_DETAIL) == "house":  # Only a doubtful match is news to a driver.
        del others[MATCH_DETAIL]
        others.pop(FOUND_DETAIL, None)
    phones = [h for h in others if _role(h) == "phone" and _digits(others[h]) >= _LEAST_DIGITS]
    parts = sorted((h for h in others if _role(h) in ADDRESS_FIELDS), key=_place_in_address)
    parts = parts if any(_role(header) in ("address", "street") for header in parts) else []
    day = next((header for header in others if _role(header) == "date"), "")
    address = joined([*map(_role, parts)], [others.pop(header) for header in parts])
    return Contact(name, address, tuple(map(others.pop, phones)), others.pop(day, ""), others)


def _name(customer: Customer) -> tuple[str, list[str]]:
    """With the headers that give it."""
    details = customer.details or {}
    if not details or _is_in_words(customer.id):
        return customer.id, []
    texts = {h: " ".join(text.split()) for h, text in details.items() if _role(h) in _NAME_ROLES}
    named = [h for h, text in texts.items() if sum(map(str.isalpha, text)) > _digits(text)]
    for role in _NAME_ROLES:
        if headers := [header for header in named if _role(header) == role]:
            headers.sort(key=lambda header: not _GIVEN_NAME.match(header))
            del headers[2 if role == "part of a name" else 1 :]
            return " ".join(map(texts.__getitem__, headers)), headers
    return customer.id, []


@lru_cache(maxsize=1024)
def _role(header: str) -> str:
    words, party = set(meanings(header)), has_word(header, "customer")
    if header in (MATCH_DETAIL, FOUND_DETAIL):
        return ""
    if (has_word(header, "phone") and "driver" not in words) or _PHONE.fullmatch(header):
        return "phone"
    if _NAME_PART.fullmatch(header):
        return "part of a name"
    known = words - {UNKNOWN} if party and meanings(header).count(UNKNOWN) == 1 else words
    # "Patient name" has one word that the reader does not know; "Customer group" has another.
    fits = words <= _IN_A_NAME or ("party" not in words and known <= _IN_A_NAME)
    if fits and "name" in words and not has_word(header, "order"):
        return "name"
    if fits and party and (UNKNOWN not in words or " " not in header):
        return "customer"
    if "date" in words and (words <= {"date", "filler"} or names_visit(header)):
        return "date"
    return field_of(header) or ""


def _place_in_address(header: str) -> int:
    return ("street", "house_number", "address", "district", "postcode", "town").index(
        _role(header)
    )


def _is_in_words(text: str) -> bool:
    return not _digits(text) and not text.isupper()


def _digits(text: str) -> int:
    return sum(map(str.isdigit, text))
