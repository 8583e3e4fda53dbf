"""Where saved work lies: one SQLite file. Each write is a transaction, which a kill cannot tear."""

import json
import math
import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import NamedTuple

from vrpcore.io.limits import MEGABYTE
from vrpcore.model import InputError
from vrpcore.ui.saved.documents import Document

VERSION = 1
LONGEST_NAME = 80
_WAIT_SECONDS = 10
_SHARES = 10
"""One owner may fill this part of the store."""
_TABLES = (
    """CREATE TABLE documents (
        id TEXT PRIMARY KEY,
        owner TEXT NOT NULL,
        kind TEXT NOT NULL,
        name TEXT NOT NULL,
        revision INTEGER NOT NULL,
        changed REAL NOT NULL,
        used REAL NOT NULL,
        bytes INTEGER NOT NULL,
        summary TEXT NOT NULL,
        content TEXT NOT NULL
    )""",
    "CREATE INDEX by_owner ON documents (owner, kind)",
    """CREATE TABLE parts (
        document TEXT NOT NULL REFERENCES documents ON DELETE CASCADE,
        name TEXT NOT NULL,
        content BLOB NOT NULL,
        PRIMARY KEY (document, name)
    )""",
)
# SQLite has a writer that must wait sleep for ever longer, so this process's own take turns here.
_turn = threading.Lock()


class Listed(NamedTuple):
    id: str
    name: str
    revision: int
    changed: float
    summary: dict[str, int | None]


class Overtaken(Exception):
    """The day has been changed or deleted since the revision that a write began from."""


@dataclass(frozen=True)
class Store:
    """One owner's view of the file. Each method raises `InputError` if that cannot be used."""

    file: Path
    owner: str = ""
    most_bytes: float = math.inf
    keep_seconds: float = math.inf

    def days(self) -> list[Listed]:
        """The last changed comes first."""
        return self._listed("day") if self.file.exists() else []

    def get(self, key: str) -> tuple[Listed, Document]:
        with self._open() as database:
            listed = self._find(database, key)
            database.execute("UPDATE documents SET used = ? WHERE id = ?", [time.time(), key])
            (text,) = database.execute("SELECT content FROM documents WHERE id = ?", [key])
            query = "SELECT name, content FROM parts WHERE document = ?"
            parts = dict(database.execute(query, [key]))
        return listed, Document(text[0], parts, set(parts))

    def add(self, name: str, document: Document) -> Listed:
        """A new day. Its name gets a number if it is taken."""
        with self._open() as database:
            key = self._insert(database, "day", self._free_name(database, name))
            return self._write(database, key, document)

    def update(self, earlier: Listed, document: Document) -> Listed:
        """Raises `Overtaken`."""
        with self._open() as database:
            query = "SELECT 1 FROM documents WHERE id = ? AND owner = ? AND revision = ?"
            if not database.execute(query, [earlier.id, self.owner, earlier.revision]).fetchone():
                raise Overtaken
            return self._write(database, earlier.id, document)

    def rename(self, key: str, name: str) -> str:
        with self._open() as database:
            self._find(database, key)
            name = self._free_name(database, name, but=key)
            database.execute("UPDATE documents SET name = ? WHERE id = ?", [name, key])
        return name

    def delete(self, key: str) -> None:
        with self._open() as database:
            database.execute("DELETE FROM documents WHERE id = ? AND owner = ?", [key, self.owner])

    def setup(self) -> Document | None:
        found = self._listed("setup") if self.file.exists() else []
        return self.get(found[0].id)[1] if found else None

    def keep_setup(self, document: Document | None) -> None:
        """In place of the one that there is."""
        with self._open() as database:
            query = "DELETE FROM documents WHERE owner = ? AND kind = 'setup'"
            database.execute(query, [self.owner])
            if document:
                self._write(database, self._insert(database, "setup", ""), document)

    def expire(self) -> None:
        """Delete what any owner has left unused for too long, as every other method does too."""
        if self.file.exists():
            with self._open():
                pass

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        try:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            if not self.file.exists():
                self.file.touch(0o600)
            # By its path, since SQLite refuses the URI of a Windows network folder.
            path = self.file.resolve()
            with _turn, closing(sqlite3.connect(path, _WAIT_SECONDS, isolation_level=None)) as base:
                self._begin(base)
                yield base
                base.execute("COMMIT")
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", None) or str(error)
            raise InputError.of("saved-store-unusable", cause=cause) from None

    def _begin(self, database: sqlite3.Connection) -> None:
        database.execute("PRAGMA foreign_keys = ON")
        database.execute("PRAGMA secure_delete = ON")
        if not self.file.stat().st_size:
            database.execute("PRAGMA auto_vacuum = FULL")
        database.execute("BEGIN IMMEDIATE")
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version > VERSION:
            raise InputError.of("saved-newer")
        for statement in () if version else (*_TABLES, f"PRAGMA user_version = {VERSION}"):
            database.execute(statement)
        if self.keep_seconds < math.inf:
            oldest = time.time() - self.keep_seconds
            database.execute("DELETE FROM documents WHERE used < ?", [oldest])

    def _listed(self, kind: str) -> list[Listed]:
        with self._open() as database:
            return self._select(database, "kind = ?", kind)

    def _select(self, database: sqlite3.Connection, condition: str, value: str) -> list[Listed]:
        rows = database.execute(
            "SELECT id, name, revision, changed, summary FROM documents "
            f"WHERE owner = ? AND {condition} ORDER BY changed DESC",
            [self.owner, value],
        )
        return [Listed(*row[:4], summary=json.loads(row[4])) for row in rows]  # type: ignore[misc]

    def _find(self, database: sqlite3.Connection, key: str) -> Listed:
        with suppress(IndexError):
            return self._select(database, "id = ?", key)[0]
        raise InputError.of("saved-gone")

    def _free_name(self, database: sqlite3.Connection, wanted: str, but: str = "") -> str:
        text = wanted.encode(errors="replace").decode()
        stem = " ".join(text.split())[:LONGEST_NAME] or "Untitled"
        taken = {day.name for day in self._select(database, "kind = ?", "day") if day.id != but}
        names = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
        return next(name for name in names if name not in taken)

    def _insert(self, database: sqlite3.Connection, kind: str, name: str) -> str:
        key = secrets.token_hex(16)
        insertion = "INSERT INTO documents VALUES (?, ?, ?, ?, 0, 0, 0, 0, '{}', '')"
        database.execute(insertion, [key, self.owner, kind, name])
        return key

    def _write(self, database: sqlite3.Connection, key: str, document: Document) -> Listed:
        query = "SELECT name, length(content) FROM parts WHERE document = ?"
        sizes = dict(database.execute(query, [key]))
        gone = [(key, name) for name in sizes if name not in document.needed]
        new = [(key, name, part) for name, part in document.parts.items() if name not in sizes]
        database.executemany("DELETE FROM parts WHERE document = ? AND name = ?", gone)
        database.executemany("INSERT INTO parts VALUES (?, ?, ?)", new)
        sizes |= {name: len(part) for _, name, part in new}
        size = len(document.text) + sum(sizes[name] for name in document.needed)
        summary, now = json.dumps(json.loads(document.text).get("summary", {})), time.time()
        database.execute(
            "UPDATE documents SET revision = revision + 1, changed = ?, used = ?, bytes = ?, "
            "summary = ?, content = ? WHERE id = ?",
            [now, now, size, summary, document.text, key],
        )
        query = "UPDATE documents SET used = ? WHERE owner = ? AND kind = 'setup'"
        database.execute(query, [now, self.owner])
        self._check_room(database)
        return self._find(database, key)

    def _check_room(self, database: sqlite3.Connection) -> None:
        query = "SELECT total(bytes), total(bytes * (owner = ?)) FROM documents"
        used, own = database.execute(query, [self.owner]).fetchone()
        if own > self.most_bytes / _SHARES:
            raise InputError.of("saved-share-full", megabytes=self.most_bytes / _SHARES / MEGABYTE)
        if used > self.most_bytes:
            raise InputError.of("saved-store-full")
