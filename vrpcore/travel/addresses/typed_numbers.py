"""Which words beside a street's name are the house number."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from vrpcore.travel.addresses.asides import postcode_shapes, within_house
from vrpcore.travel.addresses.house_numbers import number_key, range_ends
from vrpcore.travel.addresses.words import Word, is_ordinal_ending, is_syllabic, listed

_LONGEST = 7


class Number(NamedTuple):
    span: range
    keys: tuple[str, ...]
    """The fullest first: what follows "12" may be part of the number, or a flat."""
    key: str
    """What it surely includes."""
    may_be_postcode: bool = False


def numbers_in(words: Sequence[Word]) -> list[range]:
    """Whatever may be a house number, in an address whose street is not known."""
    others = {at for span in postcode_shapes(words) for at in span}
    reader, spans = NumberReader(words, within_house(words, ()), (), others), [range(0)]
    for at in range(len(words)):
        if at >= spans[-1].stop and reader.begins(at):
            spans.append(range(at, reader.end(at, len(words))))
    return spans[1:]


class NumberReader:
    """`units` and `postcodes` are positions of words. Those in `others` begin something else."""

    def __init__(
        self,
        words: Sequence[Word],
        units: Collection[int],
        postcodes: Collection[int],
        others: Collection[int],
    ) -> None:
        self.words, self.units, self.postcodes, self.others = words, units, postcodes, others

    def beside(self, street: range) -> list[Number | None]:
        """The number is chosen by its position, so that a flat is never tried as the house."""
        before, after = self._before(street.start), self._after(street.stop)
        if before and after:
            long_before, long_after = (len(self.words[n.span[0]].text) > 3 for n in (before, after))
            opens = self.words[before.span.start].after_comma or before.span[0] - 1 in self.units
            joined = not self.words[street.start].after_comma and opens
            coded = before.may_be_postcode or (
                long_before and is_syllabic(self.words[street[0]].text)
            )
            after = None if long_after or (joined and not coded) else after
        number = after or before
        return [number, None] if number and number.may_be_postcode else [number]

    def _after(self, at: int) -> Number | None:
        words, first = self.words, at
        while at < len(words) and (at in self.units or words[at].text in listed("number_signs")):
            at += 1
        if at == len(words) or not self.begins(at):
            return None
        end = self.end(at, len(words))
        fuller = range(min(at + _LONGEST, len(words)), end - 1, -1)
        keys = [number_key(words[at:stop]) for stop in fuller if self._may_end(end, stop)]
        # In "12 A 5" the letter is a staircase, unless the map has a house 12 A.
        flat = end < len(words) and words[end].gap in (" ", ". ") and self._may_end(end, end + 1)
        if flat and words[end].is_number and len(words[end].text) < 4 and end == at + 2:
            keys += [number_key(words[at : at + 1])] * (words[at + 1].gap == " ")
        return self._number(first, at, end, keys)

    def _before(self, end: int) -> Number | None:
        while end - 1 in self.units:
            end -= 1
        for at in range(max(end - _LONGEST, 0), end):
            if self.begins(at) and self.end(at, end) == end:
                sign = at > 0 and self.words[at - 1].text in listed("number_signs")
                return self._number(at - sign, at, end, [number_key(self.words[at:end])])
        return None

    def _number(self, first: int, start: int, end: int, keys: list[str]) -> Number:
        coded = start in self.postcodes and all(
            at in range(start, start + 2) for at in self.postcodes
        )
        return Number(range(first, end), tuple(keys), number_key(self.words[start:end]), coded)

    def begins(self, at: int) -> bool:
        word, rest = self.words[at], self.words[at + 1 : at + 2]
        if at in self.units:
            return False
        if word.is_number:
            inside = at - 1 in self.others and not word.gap
            ordinal = is_ordinal_ending(self.words, at + 1) and len(rest[0].text) > 1
            return not inside and not ordinal
        lettered = len(word.text) == 1 and word.gap and any(not w.gap for w in rest)
        return bool(lettered) and at not in self.others and word.text not in listed("number_signs")

    def _may_end(self, end: int, stop: int) -> bool:
        """Whether the words up to `stop` could be more of a number that surely goes on to `end`."""
        cut = end < stop < len(self.words) and not self.words[stop].gap
        return not cut and not any(
            at in self.units or at in self.postcodes for at in range(end, stop)
        )

    def end(self, start: int, limit: int) -> int:
        end = start + 1
        while end < limit and self._continues(end):
            end += 1
        return end

    def _continues(self, at: int) -> bool:
        word, last = self.words[at], self.words[at - 1]
        if at in self.units or word.after_comma:
            return False
        if not word.is_number:
            if is_syllabic(word.text) or (word.gap and at in self.others):
                return False
            return len(word.text) <= (1 if word.gap else 3) or word.text in listed("number_endings")
        if word.gap in ("", "-", ".") or word.gap.strip() == "/":
            return True
        if word.gap.strip() == "-":
            return bool(range_ends(f"{last.text}-{word.text}"))
        half = word.text == "1" and [w[:2] for w in self.words[at + 1 : at + 2]] == [("2", "/")]
        return half or (last.text in listed("number_endings") and not last.text.isascii())
