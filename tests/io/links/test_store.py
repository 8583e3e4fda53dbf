"""The store loses nothing."""

import os
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from vrpcore import InputError
from vrpcore.io.links import Store, StoreError

SAVER = """
import sys
from vrpcore.io.links import Store
print("ready", flush=True)
sys.stdin.read()
for number in range(15):
    print(Store.from_environment().put(f"{sys.argv[1]} {number}".encode()))
"""


def test_threads_and_processes_that_save_at_once_into_a_new_store_lose_nothing(tmp_path):
    store, pipe = Store(tmp_path / "new"), subprocess.PIPE
    environment = os.environ | {"VRPCORE_DATA": str(store.folder)}
    command = [sys.executable, "-c", SAVER, "child"]
    with subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, text=True) as child:
        child.stdout.readline()
        child.stdin.close()
        with ThreadPoolExecutor(6) as threads:
            names = list(threads.map(store.put, (f"thread {n}".encode() for n in range(30))))
        theirs = child.stdout.read().split()
    assert [store.get(name) for name in names] == [f"thread {n}".encode() for n in range(30)]
    assert [store.get(name) for name in theirs] == [f"child {n}".encode() for n in range(15)]


def test_a_full_store_refuses_and_keeps_what_it_has(tmp_path):
    store, content = Store(tmp_path, most_bytes=3000), os.urandom(2000)
    name = store.put(content)
    with pytest.raises(StoreError, match="is full"):
        store.put(os.urandom(2000))
    assert store.put(content) == name and store.get(name) == content


def test_an_id_does_not_follow_from_the_content(tmp_path):
    assert Store(tmp_path / "a").put(b"same") != Store(tmp_path / "b").put(b"same")


def test_a_store_that_cannot_be_written_or_read_says_so(tmp_path):
    (tmp_path / "links.sqlite3").write_text("Not a database, and not to be replaced by one." * 9)
    for folder in (tmp_path, tmp_path / "links.sqlite3" / "below"):
        with pytest.raises(StoreError, match="cannot be written"):
            Store(folder).put(b"x")
    with pytest.raises(InputError, match="damaged or cannot be read"):
        Store(tmp_path).get("0" * 32)


def test_a_newer_store_is_left_alone(tmp_path):
    name = Store(tmp_path).put(b"x")
    with closing(sqlite3.connect(Store(tmp_path).file)) as database:
        database.execute("PRAGMA user_version = 2")
    for use in (lambda: Store(tmp_path).get(name), lambda: Store(tmp_path).put(b"y")):
        with pytest.raises(InputError, match="newer version"):
            use()
