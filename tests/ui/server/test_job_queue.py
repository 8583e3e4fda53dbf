import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from vrpcore import InputError
from vrpcore.ui.server.job_queue import JobQueue


def test_places_move_up_and_a_full_line_says_so():
    line = JobQueue(running=1, waiting=2)
    for ticket in "abc":
        line.join(ticket, owner=ticket)
    with pytest.raises(InputError, match="queue is full"):
        line.join("d", "d")
    assert [line.place(ticket) for ticket in "abc"] == [0, 1, 2]
    line.leave("b")
    line.join("d", "d")
    line.leave("a")
    assert [line.place(ticket) for ticket in "cd"] == [0, 1]


def test_one_who_gives_up_stops_waiting():
    line, give_up = JobQueue(1, 1), threading.Event()
    line.join("a", "a")
    line.join("b", "b")
    threading.Timer(0.05, give_up.set).start()
    assert not line.wait("b", give_up)


def test_no_more_run_at_once_than_allowed():
    line, running, counts = JobQueue(3, 40), set(), []

    def work(ticket):
        line.join(ticket, owner=ticket)
        assert line.wait(ticket, threading.Event())
        running.add(ticket)
        counts.append(len(running))
        time.sleep(0.002)
        running.remove(ticket)
        line.leave(ticket)

    with ThreadPoolExecutor(40) as pool:
        list(pool.map(work, range(40)))
    assert len(counts) == 40
    assert max(counts) <= 3


def test_one_visitors_solves_hold_nobody_up():
    line = JobQueue(running=2, waiting=5)
    for ticket in ("a1", "a2", "a3", "b1", "c1"):
        line.join(ticket, owner=ticket[0])
    assert [line.place(ticket) for ticket in ("a1", "a2", "b1", "c1", "a3")] == [0, 0, 0, 1, 2]
    line.leave("b1")
    line.leave("a1")
    assert [line.place(ticket) for ticket in ("c1", "a3")] == [0, 1]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(1, 3), st.lists(st.sampled_from("abcd") | st.integers(0, 9), max_size=40))
def test_no_slot_is_idle_and_nobody_waits_for_anothers_second_job(slots, steps):
    line, tickets = JobQueue(slots, 40), []
    for number, step in enumerate(steps):
        if isinstance(step, str):
            tickets.append((step, number))
            line.join(tickets[-1], owner=step)
        elif tickets:
            line.leave(tickets.pop(step % len(tickets)))
        running = [owner for owner, n in tickets if not line.place((owner, n))]
        assert min(len(tickets), slots) <= len(running) < 2 * slots
        assert len(set(running)) == min(len({owner for owner, _ in tickets}), slots)
