"""The ways to take an address apart into a street of the map, a number and places.

Commas and word order cannot be relied on, so every run of words is tried as the street's name.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import groupby
from typing import NamedTuple

from vrpcore.travel.addresses import asides, names
from vrpcore.travel.addresses.index import AddressIndex
from vrpcore.travel.addresses.names import Form
from vrpcore.travel.addresses.places import Rank
from vrpcore.travel.addresses.typed_numbers import Number, NumberReader
from vrpcore.travel.addresses.words import is_syllabic, listed, split, stem_and_kind

_MOST_WORDS, _LONGEST_NAME, _LONGEST_TEXT = 40, 10, 400
Streets = dict[tuple[Form, str], list[int]]
"""The streets that a run of words may mean, by how it differs from which name."""


class Mention(NamedTuple):
    """Words that name a place, or several places of one name."""

    span: range
    places: frozenset[int]
    rank: Rank
    misspelt: bool = False
    parts: tuple["Mention", ...] = ()
    """The two places that its words also name: "Berlin Mitte"."""


class Parse(NamedTuple):
    streets: list[int]
    form: Form
    number: Number | None
    mentions: tuple[Mention, ...]
    unknown: tuple[int, ...]
    """The positions of the words and numbers that it does not explain."""
    other_name: bool
    """Whether the words beside the name make it another: "Old Mill Road" is not "Mill Road"."""


class Parser:
    def __init__(self, index: AddressIndex, address: str) -> None:
        self.index, self.words = index, split(address[:_LONGEST_TEXT])[:_MOST_WORDS]
        self._spans = {span: self._keys(span) for span in self._runs()}
        self._mentions = self._exact_mentions()
        shapes = {at for span in asides.postcode_shapes(self.words) for at in span}
        coded = (m.span for m in self._mentions if m.rank == Rank.POSTCODE)
        self._postcodes = {at for span in coded if len(self._typed(span)) > 3 for at in span}
        self._units = asides.within_house(self.words, self._postcodes)
        self._countries = asides.countries(self.words)
        self._aside = self._countries | shapes
        starts = {m.span.start for m in self._mentions if len(m.span) > 1}
        self._no_letters = shapes | starts
        """Where a single letter belongs to something else than the number before it."""
        self._exact = self._exact_streets()

    def exact(self) -> Iterator[Parse]:
        return self._parses(self._exact)

    def misspelt(self) -> Iterator[Parse]:
        """The parses when a street and places may each have a letter wrong."""
        streets = {span: dict(own) for span, own in self._exact.items()}
        known = {at for mention in self._mentions for at in mention.span} | self._aside
        known |= self._units
        for span, typed_keys in self._spans.items():
            words = self.words[span.start : span.stop]
            if any(w.after_comma for w in words[1:]) or self._postcodes.intersection(span[:1]):
                continue
            for typed in typed_keys:
                if len(typed) < 2 or typed.isdecimal():
                    continue
                keys = self.index.one_letter_from(typed)
                found = defaultdict(list)
                for key, form, street, name in self.index.streets_named(keys):
                    if form <= Form.SHORT:
                        found[key, name].append(street)
                for (key, name), ids in found.items():
                    if names.is_slip(words, typed, key, name):
                        streets.setdefault(span, {})[Form.MISSPELT, name] = ids
                plain = all(len(word.text) > 1 and not word.is_number for word in words)
                if plain and not known.issuperset(span):
                    rows = self.index.places_named([key for key in keys if len(key) > 3])
                    if places := {place for *_, place in rows}:
                        self._mentions.append(self._mention(span, places)._replace(misspelt=True))
        return self._parses(streets)

    def distant(self) -> Iterator[Parse]:
        """The parses with a street that only resembles the longest run of unknown words."""
        known = {at for mention in self.mentions() for at in mention.span} | self._aside
        known |= self._units
        free = [at not in known and not word.is_number for at, word in enumerate(self.words)]
        runs = [
            list(run) for is_free, run in groupby(range(len(free)), free.__getitem__) if is_free
        ]
        spans = [range(run[0], run[-1] + 1) for run in runs]
        streets: Streets = defaultdict(list)
        if span := max(spans, key=lambda span: len(self._typed(span)), default=None):
            keys = self.index.resembling(self._typed(span))
            for _, _, street, name in self.index.streets_named(keys):
                streets[Form.DISTANT, name].append(street)
            yield from self._parses({span: streets})

    def mentions(self, taken: Collection[int] = ()) -> tuple[Mention, ...]:
        """The places that the other words name, the longest names first."""
        used, chosen = set(taken), []
        for mention in sorted(self._mentions, key=lambda m: (-len(m.span), m.misspelt)):
            if used.isdisjoint(mention.span) and not self._units.issuperset(mention.span):
                used.update(mention.span)
                chosen.append(mention)
        # Beside another town, "Luxembourg" is the country.
        towns = [m for m in chosen if not self._countries.issuperset(m.span)]
        return tuple(towns if any(m.rank == Rank.TOWN for m in towns) else chosen)

    def _runs(self) -> Iterator[range]:
        for start, word in enumerate(self.words):
            # The letter of "12b" begins no name.
            if word.gap or word.is_number or len(word.text) > 2:
                last = min(start + _LONGEST_NAME, len(self.words))
                yield from (range(start, end + 1) for end in range(start, last))

    def _typed(self, span: range) -> str:
        return names.written(self.words[span.start : span.stop])

    def _keys(self, span: range) -> dict[str, Form]:
        words = self.words[span.start : span.stop]
        keys = {names.written(words): Form.WRITTEN}
        # The short key drops a filler, which at the start may be the letter of "12 D".
        if words[0].text not in listed("fillers") and not any(w.after_comma for w in words[1:]):
            keys.setdefault(names.short(words), Form.SHORT)
        return keys

    def _exact_streets(self) -> dict[range, Streets]:
        spans = defaultdict(list)
        for span, keys in self._spans.items():
            for key, form in keys.items():
                spans[key].append((span, form))
        streets: dict[range, Streets] = defaultdict(lambda: defaultdict(list))
        for key, form, street, name in self.index.streets_named(spans):
            for span, typed in spans[key]:
                streets[span][max(form, typed), name].append(street)
        return streets

    def _exact_mentions(self) -> list[Mention]:
        spans = defaultdict(set)
        for span in self._spans:
            words = self.words[span.start : span.stop]
            if not any(word.after_comma for word in words[1:]):
                spans[names.postcode_key(words)].add(span)
                if len(short := names.short_place(words)) > 2 or is_syllabic(short):
                    spans[short].add(span)
        places = defaultdict(set)
        for key, _, place in self.index.places_named(spans):
            for span in spans[key]:
                places[span].add(place)
        named = {span: self._mention(span, places[span]) for span in self._spans if span in places}
        mentions = []
        for span, mention in named.items():
            halves = ((span[:cut], span[cut:]) for cut in range(1, len(span)))
            parts = next((two for two in halves if all(half in named for half in two)), ())
            mentions.append(mention._replace(parts=tuple(named[half] for half in parts)))
        return mentions

    def _mention(self, span: range, places: set[int]) -> Mention:
        ranks = {self.index.place(place).rank for place in places}
        return Mention(span, frozenset(places), Rank.TOWN if Rank.TOWN in ranks else max(ranks))

    def _parses(self, streets: dict[range, Streets]) -> Iterator[Parse]:
        for span, meant in streets.items():
            units = asides.within_house(self.words, self._postcodes, span)
            reader = NumberReader(self.words, units, self._postcodes, self._no_letters)
            for number in reader.beside(span):
                yield from self._parses_with(span, number, units, meant)

    def _parses_with(
        self, span: range, number: Number | None, units: set[int], meant: Streets
    ) -> Iterator[Parse]:
        taken = {*span, *(number.span if number else ())}
        mentions = self.mentions(taken)
        taken |= units | self._aside
        free = set(range(len(self.words))).difference(taken, *(m.span for m in mentions))
        unknown = sorted(filter(self._matters, free))
        # Beside the street, "North" may be a part of its name as well as a district.
        for mention in mentions:
            before = mention.misspelt and mention.span.stop == span.start
            if before or self._typed(mention.span) in listed("compass"):
                free.update(set(mention.span) - taken)
        # In "Nowhere Lane 1, Ashby" the town is no street, nor short for "Ashby Road".
        preceded = any(at < span.start and not self.words[at].is_number for at in unknown)
        follows_number = not number or number.span.start < span.start
        ranks = {mention.rank for mention in self._mentions if mention.span == span}
        in_town = Rank.TOWN in {mention.rank for mention in mentions} - ranks
        for (form, name), ids in meant.items():
            loose = form in (Form.BARE, Form.PARTIAL)
            if (ranks or loose) and preceded and follows_number:
                continue
            if not number and (loose or (ranks and not in_town)):
                continue
            odd = {at for at in free if not self._is_spare_kind(at, span, name)}
            other = self._is_other_name(span, number, odd, loose)
            yield Parse(
                ids, form, number, mentions, tuple(at for at in unknown if at in odd), other
            )

    def _matters(self, at: int) -> bool:
        word = self.words[at]
        known = any(word.text in listed(name) for name in ("fillers", "firms", "place_words"))
        return word.is_number or (not known and len(word.text) > 2 - is_syllabic(word.text))

    def _is_spare_kind(self, at: int, span: range, name: str) -> bool:
        """Maps of some countries leave out the kind of street, which people write."""
        beside = at in (span.start - 1, span.stop)
        return beside and self.words[at].text in listed("kinds") and not names.has_kind(name)

    def _is_other_name(
        self, span: range, number: Number | None, free: set[int], loose: bool
    ) -> bool:
        words = self.words

        def adjoins(at: int, later: int) -> bool:
            if at not in free or words[at].is_number or words[later].after_comma:
                return False
            ignored = words[at].text in listed("fillers") or words[at].text in listed("firms")
            return not ignored and words[later].gap != " - "

        first, last = words[span.start].text, words[span.stop - 1].text
        if adjoins(span.start - 1, span.start):
            before = words[span.start - 1].text
            # A kind of street closes the name on its side. Syllabic names are one word.
            if not (first in listed("kinds") or is_syllabic(first)) or before in listed("compass"):
                return True
        if adjoins(span.stop, span.stop):
            after = words[span.stop].text
            closed = stem_and_kind(last)[1] and number and number.span.start < span.start
            if loose or not closed or after in listed("compass") or after in listed("kinds"):
                return True
        # "테헤란로 4길" is a street of its own.
        end = number.span.stop if number else -1
        return end in free and is_syllabic(words[end].text) and words[end].text in listed("kinds")
