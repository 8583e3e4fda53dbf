"""Finding an address in an index: every parse is priced, and the cheapest wins if it is clear."""

import math
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

from vrpcore.messages import Message
from vrpcore.travel.addresses.fitting import Fit, fit
from vrpcore.travel.addresses.house_numbers import leading_number, range_ends
from vrpcore.travel.addresses.index import AddressIndex, Spot
from vrpcore.travel.addresses.match import Candidate, Match
from vrpcore.travel.addresses.names import Form
from vrpcore.travel.addresses.parsing import Parse, Parser
from vrpcore.travel.addresses.places import Place, Rank
from vrpcore.travel.addresses.words import is_syllabic, listed
from vrpcore.travel.network import great_circle

# A street of the very name, without the number, comes before a similar one that has it.
_NO_HOUSE = 1.0
# What it costs that the name differs, that words are left over, and that the number is not alone.
_FORMS = {Form.WRITTEN: 0, Form.SHORT: 0.2, Form.BARE: 1.3, Form.MISSPELT: 1.5}
_FORMS |= {Form.PARTIAL: 1.7, Form.DISTANT: 2.5}
_UNKNOWN_WORD, _UNKNOWN_NUMBER = 1.8, 0.3
_PART_OF_NUMBER, _RANGE_OF_HOUSES, _WORSE_SOURCE = 0.3, 0.5, 0.02
# How much dearer another answer must be to be ruled out.
_CLEAR_IN_TOWN, _CLEAR_ELSEWHERE, _CLEAR_IN_CONFLICT = 0.15, 0.45, 1.2
_ONE_HOUSE_KM, _ONE_SITE_KM, _ONE_STREET_KM, _ONE_TOWN_KM = 0.05, 0.3, 2.0, 15.0
_MOST_CANDIDATES = 6


class _Option(NamedTuple):
    cost: float
    spot: Spot
    parse: Parse
    fit: Fit


def find(index: AddressIndex, address: str) -> Match:
    return _Search(index, address).result()


class _Search:
    def __init__(self, index: AddressIndex, address: str) -> None:
        self.index, self.address, self.parser = index, address, Parser(index, address)

    def result(self) -> Match:
        # No misspelt name can beat a cost up to this.
        enough = _FORMS[Form.BARE]
        options = self._options(p for p in self.parser.exact() if self._cost(p) <= enough)
        if not options or options[0].cost > enough:
            options = self._options(self.parser.misspelt())
        if not options or options[0].parse.other_name:
            options = self._options(self.parser.distant()) + options
            return self._town(Message("street-not-found"), options)
        best = options[0]
        if not best.fit.possible:
            return self._town(Message("street-in-other-town"), options)
        if self._names_unknown_town(best):
            return self._town(Message("town-not-found"), options)
        rivals = [option for option in options[1:] if self._is_rival(best, option)]
        if any(not self._share_street(best, rival) for rival in rivals):
            candidates = self._candidates([best, *rivals])
            why = Message("address-ambiguous", places=[c.found for c in candidates])
            return Match(self.address, candidates=candidates, why=why)
        place = self._candidate(best)
        if not (doubt := self._doubt(best, rivals, options)):
            return Match.at(self.address, place)
        street = Candidate(*place.point, place.found, "street")
        houses = [option for option in options if option.spot.number]
        others = self._candidates([*self._neighbour(best), *houses])
        candidates = others if best.spot.number else (street, *others)
        return Match(self.address, "street", street.point, street.found, candidates, doubt)

    def _options(self, parses: Iterable[Parse]) -> list[_Option]:
        """The houses and stretches of street that the address may mean, cheapest first."""
        priced = sorted(((self._cost(parse), parse) for parse in parses), key=itemgetter(0))
        options: list[_Option] = []
        for base, parse in priced:
            if base < _limit(options):
                houses = self._houses(parse)
                options += (self._option(base + cost, house, parse) for cost, house in houses)
            coded = parse.number and parse.number.may_be_postcode
            if base + _NO_HOUSE < _limit(options) and not coded:
                stretches = (spot for id_ in parse.streets for spot in self.index.stretches(id_))
                options += (self._option(base + _NO_HOUSE, spot, parse) for spot in stretches)
        return sorted(options, key=lambda option: option[:2])

    def _cost(self, parse: Parse) -> float:
        numbers = sum(self.parser.words[at].is_number for at in parse.unknown)
        words = max(len(parse.unknown) - numbers, parse.other_name)
        return _FORMS[parse.form] + _UNKNOWN_NUMBER * numbers + _UNKNOWN_WORD * words

    def _option(self, cost: float, spot: Spot, parse: Parse) -> _Option:
        own = fit(self.index, spot, parse.mentions)
        return _Option(cost + own.cost, spot, parse, own)

    def _houses(self, parse: Parse) -> Iterator[tuple[float, Spot]]:
        if not parse.number:
            return
        cost, key = 0.0, parse.number.key
        swapped = key.translate(str.maketrans("/-", "-/"))
        for wanted in dict.fromkeys((*parse.number.keys, swapped)):
            houses = self.index.houses(parse.streets, wanted)
            for house in houses:
                yield (
                    cost + _PART_OF_NUMBER * (not house.whole) + _WORSE_SOURCE * house.source,
                    house,
                )
            cost = _PART_OF_NUMBER if houses else cost
        # "12-14" may be two houses on the map. In Korea it is a house of its own.
        if (ends := range_ends(key)) and not any(is_syllabic(w.text) for w in self.parser.words):
            firsts, lasts = (self.index.houses(parse.streets, str(end)) for end in ends)
            for first in firsts:
                if any(_km(first, last) < 2 * _ONE_HOUSE_KM for last in lasts):
                    yield _RANGE_OF_HOUSES, first

    def _names_unknown_town(self, option: _Option) -> bool:
        """Whether the words that are left over may name a town that is not on the map."""
        locality, parse = self.index.locality(option.spot.locality), option.parse
        unknown = parse.unknown
        if option.fit.support > Rank.REGION:
            return False
        # Where the region comes first, the town would stand before the number too.
        if parse.number and any(m.span.start < parse.number.span.start for m in parse.mentions):
            unknown = tuple(at for at in unknown if at < parse.number.span.start)
        return any(
            locality.postcode and len(word.text) > 3 if word.is_number else locality.town
            for word in (self.parser.words[at] for at in unknown)
        )

    def _town_of(self, option: _Option) -> str:
        return self.index.locality(option.spot.locality).town

    def _is_rival(self, best: _Option, other: _Option) -> bool:
        """Whether it fits about as well, and is another place."""
        same_town = self._town_of(best) == self._town_of(other)
        same_street = best.spot.street == other.spot.street
        clear = _CLEAR_IN_TOWN if same_town else _CLEAR_ELSEWHERE
        disputed = best.fit.conflicts - other.fit.conflicts
        if disputed and not (same_street and same_town):
            clear = _CLEAR_IN_CONFLICT
        if other.cost >= best.cost + clear or other.parse.other_name or not other.fit.possible:
            return False
        away = _km(best.spot, other.spot)
        if best.spot.number and other.spot.number:
            return away > (_ONE_SITE_KM if same_street else _ONE_HOUSE_KM)
        if same_street:
            return not same_town and (bool(disputed) or best.fit.support == Rank.COUNTRY)
        return not self._is_one_street(best, other)

    def _is_one_street(self, one: _Option, other: _Option) -> bool:
        """A street may have gaps. Far apart in a city, or in two towns, a name is two streets."""
        streets = one.spot.street, other.spot.street
        if self._town_of(one) != self._town_of(other):
            return False
        if streets[0] == streets[1]:
            return True
        alike = len({self.index.label(o.spot._replace(number="")) for o in (one, other)}) == 1
        named = len(set(map(self.index.name, streets))) == 1
        return named and _km(one.spot, other.spot) < _ONE_STREET_KM * (2 if alike else 1)

    def _share_street(self, best: _Option, rival: _Option) -> bool:
        one, other = (self.index.locality(option.spot.locality) for option in (best, rival))
        return best.spot.street == rival.spot.street and one.label == other.label

    def _doubt(
        self, best: _Option, rivals: list[_Option], options: list[_Option]
    ) -> Message | None:
        """Why the best option is not surely the house."""
        if not best.spot.number:
            number = best.parse.number
            return (
                Message("number-not-found", number=number.key) if number else Message("no-number")
            )
        if rivals:
            return Message("number-twice")
        if best.parse.form == Form.PARTIAL:
            return Message("street-in-part")
        # With no town to go by, the house may as well be in a street that has no numbers mapped.
        if best.fit.support == Rank.COUNTRY:
            for other in options:
                alike = other.parse is best.parse and self._town_of(other) != self._town_of(best)
                if alike and not self.index.has_houses(other.spot.street):
                    return Message("street-elsewhere-too", town=self._town_of(other))
        return None

    def _neighbour(self, option: _Option) -> list[_Option]:
        """For a number that is not on the map, the house with the nearest, if there is one."""
        number = option.parse.number
        if option.spot.number or not number or (value := leading_number(number.key)) is None:
            return []
        for house in self.index.houses_around(option.spot.street, value):
            near = option._replace(spot=house)
            fits = fit(self.index, house, option.parse.mentions).cost
            if fits < option.fit.cost + _CLEAR_IN_TOWN and self._is_one_street(near, option):
                return [near]
        return []

    def _candidate(self, option: _Option) -> Candidate:
        spot = next(
            (near.spot._replace(number="") for near in self._neighbour(option)), option.spot
        )
        found = self.index.label(spot)
        return Candidate(spot.lat, spot.lon, found, "house" if spot.number else "street")

    def _candidates(self, options: Sequence[_Option]) -> tuple[Candidate, ...]:
        """One for each street in each town, and for each house of one number that lies apart."""
        chosen: list[_Option] = []
        for option in options:
            alike = [other for other in chosen if self._is_one_street(other, option)]
            spot = option.spot
            if not any(not spot.number or _km(spot, other.spot) < _ONE_SITE_KM for other in alike):
                chosen.append(option)
            if len(chosen) == _MOST_CANDIDATES:
                break
        return tuple(map(self._candidate, chosen))

    def _town(self, why: Message, options: Sequence[_Option]) -> Match:
        """The centre of the town that is named, with the streets that the address may mean."""
        words, candidates = self.parser.words, self._candidates(options)
        named = [
            mention
            for mention in self.parser.mentions()
            if mention.rank > Rank.REGION
            # "London Road" names no town.
            and not any(
                word.text in listed("kinds") and not word.after_comma
                for word in words[mention.span.stop : mention.span.stop + 1]
            )
        ]
        for mention in sorted(named, key=lambda m: (m.misspelt, m.rank, -m.span.start)):
            places = [self.index.place(id_) for id_ in sorted(mention.places)]
            first, *others = (place for place in places if place.rank == mention.rank)
            if all(_km(first, other) < _ONE_TOWN_KM for other in others):
                centre = Candidate(round(first.lat, 7), round(first.lon, 7), first.name, "town")
                return Match(
                    self.address, "town", centre.point, first.name, (*candidates, centre), why
                )
        return Match(self.address, candidates=candidates, why=why)


def _limit(options: Sequence[_Option]) -> float:
    """The cost from which an option matters no more. A common name has hundreds of stretches."""
    best = min(options, key=itemgetter(0), default=None)
    if not best:
        return math.inf
    if best.fit.conflicts or best.fit.support == Rank.COUNTRY:
        return best.cost + _CLEAR_IN_CONFLICT
    return best.cost + (_CLEAR_ELSEWHERE if best.spot.number else _NO_HOUSE)


def _km(one: Spot | Place, other: Spot | Place) -> float:
    return great_circle((one.lat, one.lon), (other.lat, other.lon))
