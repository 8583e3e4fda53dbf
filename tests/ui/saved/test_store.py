import json
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace

import pytest

from tests.support.server import ROOT
from vrpcore import InputError
from vrpcore.ui.saved.documents import Document
from vrpcore.ui.saved.store import Overtaken, Store

# It dies with its second write in the file, and not yet committed.
KILLED = """
import os, pathlib, sys
from tests.ui.saved.test_store import Store, document
store = Store(pathlib.Path(sys.argv[1]))
listed = store.add("Monday", document(a=b"first"))
Store._check_room = lambda *_: os._exit(9)
store.update(listed, document(b=os.urandom(8_000_000)))
"""


def document(**parts):
    return Document(json.dumps({"parts": list(parts)}), parts, set(parts))


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "data" / "days.sqlite3")


def test_looking_writes_nothing_and_names_stay_apart(store):
    assert (store.days(), store.setup(), store.file.exists()) == ([], None, False)
    first, second = (store.add(" Mon\nday ", document()) for _ in range(2))
    assert (first.name, second.name) == ("Mon day", "Mon day (2)")
    assert store.rename(first.id, "Mon day") == "Mon day"
    assert store.rename(first.id, "Mon day (2)") == "Mon day (2) (2)"


def test_a_write_from_an_older_revision_is_refused(store):
    read = store.add("Monday", document(a=b"1"))
    store.update(read, document(b=b"2"))
    with pytest.raises(Overtaken):
        store.update(read, document(c=b"3"))
    assert store.get(read.id)[1].parts == {"b": b"2"}


def test_a_kill_in_the_middle_of_a_write_loses_only_that_write(store):
    killed = subprocess.run([sys.executable, "-c", KILLED, store.file], cwd=ROOT)
    assert killed.returncode == 9
    assert store.file.stat().st_size > 1_000_000
    assert store.get(store.days()[0].id)[1] == document(a=b"first")


def test_an_owner_reaches_nothing_of_another_even_by_its_id(store):
    own, other = replace(store, owner="a"), replace(store, owner="b")
    listed = own.add("Monday", document(a=b"1"))
    own.keep_setup(document(b=b"2"))
    assert (other.days(), other.setup(), other.add("Monday", document()).name) == (
        [],
        None,
        "Monday",
    )
    for action in (other.get, lambda key: other.rename(key, "Mine")):
        with pytest.raises(InputError, match="deleted"):
            action(listed.id)
    with pytest.raises(Overtaken):
        other.update(listed, document())
    other.delete(listed.id)
    other.keep_setup(None)
    assert (own.days(), own.setup()) == ([listed], document(b=b"2"))


def test_what_is_left_unused_leaves_the_disk(store, monkeypatch):
    store, began = replace(store, keep_seconds=100), time.time()
    used = store.add("Used", document(a=b"1"))
    store.add("Left", document(b=b"a private address"))
    monkeypatch.setattr(time, "time", lambda: began + 60)
    store.get(used.id)
    monkeypatch.setattr(time, "time", lambda: began + 120)
    replace(store, owner="another").expire()
    assert b"private" not in store.file.read_bytes()
    assert store.days() == [used]


def test_one_owner_cannot_fill_the_store_and_a_refused_write_changes_nothing(store):
    store = replace(store, most_bytes=10_000)
    listed = store.add("Monday", document(a=b"1" * 950))
    with pytest.raises(InputError, match="Your saved days"):
        store.update(listed, document(b=b"1" * 1000))
    assert store.get(listed.id)[1].parts.keys() == {"a"}
    with pytest.raises(InputError, match="no room left"):
        for owner in "abcdefghij":
            replace(store, owner=owner).add("Monday", document(a=b"1" * 950))


def test_a_newer_or_damaged_file_is_left_as_it_is(store):
    store.add("Monday", document())
    with closing(sqlite3.connect(store.file)) as database:
        database.execute("PRAGMA user_version = 2")
    for content, cause in ((store.file.read_bytes(), "newer"), (b"nonsense" * 99, "cannot be")):
        store.file.write_bytes(content)
        with pytest.raises(InputError, match=cause):
            store.add("Tuesday", document())
        assert store.file.read_bytes() == content
