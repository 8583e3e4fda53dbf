"""The server's one queue: so many jobs run, so many wait, and the rest are turned away."""

import threading
from collections import Counter
from collections.abc import Hashable

from vrpcore.model import InputError

FULL = "The server is busy and its queue is full. Nothing is lost: please try again in a minute."


class JobQueue:
    """The slots are shared among owners. A ticket is any hashable object.

    An owner's further tickets only borrow slots that are free: they wait behind everyone's first,
    and keep nobody's first from starting. So up to `running - 1` more tickets than slots can run.
    """

    def __init__(self, running: int, waiting: int) -> None:
        self._slots, self._room = running, waiting
        self._running: dict[Hashable, Hashable] = {}
        self._waiting: dict[Hashable, Hashable] = {}
        """Each ticket's owner, in the order in which they came."""
        self._changed = threading.Condition()

    def join(self, ticket: Hashable, owner: Hashable) -> None:
        """Raises `InputError` when the queue is full."""
        with self._changed:
            self._waiting[ticket] = owner
            self._admit()
            if len(self._waiting) > self._room:
                del self._waiting[ticket]
                raise InputError(FULL)

    def place(self, ticket: Hashable) -> int:
        """1 for the next to be served; 0 for one that is being served, or has left."""
        with self._changed:
            return self._in_order().index(ticket) + 1 if ticket in self._waiting else 0

    def anyone_waits(self) -> bool:
        return bool(self._waiting)

    def wait(self, ticket: Hashable, give_up: threading.Event) -> bool:
        """Whether the ticket's turn came before its holder gave up."""
        with self._changed:
            while ticket in self._waiting and not give_up.is_set():
                self._changed.wait(0.1)
        return not give_up.is_set()

    def leave(self, ticket: Hashable) -> None:
        with self._changed:
            self._running.pop(ticket, None)
            self._waiting.pop(ticket, None)
            self._admit()

    def _in_order(self) -> list[Hashable]:
        ahead, turns = Counter(self._running.values()), {}
        for ticket, owner in self._waiting.items():
            turns[ticket] = ahead[owner]
            ahead[owner] += 1
        return sorted(turns, key=turns.__getitem__)

    def _admit(self) -> None:
        while self._waiting:
            ticket, served = self._in_order()[0], set(self._running.values())
            taken = len(self._running if self._waiting[ticket] in served else served)
            if taken >= self._slots:
                return
            self._running[ticket] = self._waiting.pop(ticket)
            self._changed.notify_all()
