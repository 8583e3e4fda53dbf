"""A scenario that is being worked on: an example, a made-up day or the visitor's own file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self
from uuid import uuid4

from vrpcore import io
from vrpcore.display.in_view import InView
from vrpcore.io.reading import Layout, Question
from vrpcore.model import InputError, Scenario, Traffic, Travel
from vrpcore.travel.addresses.match import Match
from vrpcore.ui.state.located import Located
from vrpcore.whatif.runs import Run


@dataclass(frozen=True)
class Upload:
    """A file, kept so that it can be read again with the visitor's corrections."""

    name: str
    data: bytes = field(repr=False)
    options: io.ReadOptions = field(default_factory=io.ReadOptions)
    key: str = field(default_factory=lambda: uuid4().hex[:8])
    """Part of the key of its widgets, which a correction must not replace."""
    map: str = ""
    """The name of the map file on which its addresses are looked up."""
    located: Mapping[str, Located] = field(default_factory=dict)
    """What each of them was found to be."""

    @cached_property
    def reading(self) -> io.Reading:
        """Raises `InputError`."""
        return io.read_bytes(self.data, self.name, self.full_options)

    @property
    def full_options(self) -> io.ReadOptions:
        return replace(self.options, locate=self._matches) if self.map else self.options

    @cached_property
    def layout(self) -> Layout:
        """As much as was understood, even if it cannot be read yet."""
        try:
            return self.reading.layout or Layout()
        except InputError as error:
            return error.layout if isinstance(error, Question) else Layout()

    @cached_property
    def unlocated(self) -> tuple[str, ...]:
        """The addresses that have yet to be looked up."""
        addresses = dict.fromkeys(row.match.address for row in self.layout.addresses)
        return tuple(address for address in addresses if address not in self.located)

    def with_matches(self, matches: Iterable[Match]) -> Self:
        new = {match.address: Located.of(match) for match in matches}
        return replace(self, located={**self.located, **new})

    def _matches(self, addresses: Sequence[str]) -> list[Match]:
        return [self.located[a].match(a) if a in self.located else Match(a) for a in addresses]


@dataclass(frozen=True)
class Choices:
    """How a list was read, measured and solved, which the next list is too."""

    headers: tuple[str, ...] = ()
    """Of the list for which `columns` and `assume` were chosen."""
    columns: Mapping[str, str] = field(default_factory=dict)
    assume: Mapping[str, str] = field(default_factory=dict)
    map: str = ""
    roads: bool = False
    profile: str = "van"
    seconds: float = 5


@dataclass(frozen=True)
class Setup:
    """A scenario whose depots, vehicles and rules the next list may take over."""

    scenario: Scenario
    given: frozenset[str]
    """Its parts that a person entered or a file stated, as against those only proposed."""
    choices: Choices = field(default_factory=Choices)


@dataclass(frozen=True)
class Linked:
    """Answers from a link or from earlier work, by their topic, and the scenario they hold for."""

    scenario: Scenario
    answers: Mapping[str, dict[str, Any]]


@dataclass(frozen=True)
class Day:
    source: str
    """An example's key, "upload" or "generate". The workspace has one day of each source."""
    key: str
    """Tells it from an earlier day of the same source."""
    original: Scenario
    scenario: Scenario
    run: Run | None = None
    previous: Run | None = None
    run_revision: int = 0
    """The workspace's revision in which `run` became the plan that is shown."""
    method: str = ""
    """The method last chosen. A page that does not offer it takes its own first."""
    seconds: float = 5
    roads: bool = False
    """The visitor has chosen roads, so the road server may be sent these places."""
    map: str = ""
    """The name of the map file whose roads those are. Without one, the operator's server's."""
    profile: str = "van"
    estimate: Travel | None = None
    """The straight lines to go back to."""
    centre: str | None = None
    """The place that rush-hour traffic flows towards, if not the middle of the customers."""
    speeds: Traffic | None = None
    """Those that the visitor entered, so that trying a preset does not lose them."""
    upload: Upload | None = None
    doubts_accepted: bool = False
    earlier_setup: Setup | None = None
    """What the visitor had before this list, which fills in what the list leaves out."""
    added: InView = field(default_factory=InView)
    """What stays in view even while it has no values."""
    linked: Linked | None = None
    joined: tuple[str, ...] = ()
    """The customers that came from further files. They stay when the first is read again."""
    first_key: str = ""
    """Its key before its list was read again with a correction."""
    conclusion: str = ""
    """The visitor's own words, with which the report opens."""

    @property
    def identity(self) -> str:
        """What is saved as one day."""
        return self.first_key or self.key

    @cached_property
    def in_view(self) -> InView:
        return self.added.with_those_of(self.scenario)

    @property
    def out_of_date(self) -> bool:
        """Whether the scenario has changed since its plan was made."""
        return self.run is not None and self.run.scenario != self.scenario
