"""Making OSRM's routing graph of a map file, once."""

import hashlib
import os
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from vrpcore.messages import Message
from vrpcore.model import InputError
from vrpcore.travel.map_file import check_map, largest_map
from vrpcore.travel.roads import profiles, watchdog
from vrpcore.travel.roads.programs import Programs
from vrpcore.travel.roads.server import RoadsError

_XML = (".osm", ".osm.bz2")
_DAY = 24 * 3600
_UNUSED_DAYS = 90
Report = Callable[[float, str], None]
"""Is told the part that is done, and what is being done."""


def prepare(
    programs: Programs,
    extract: Path,
    root: Path,
    report: Report,
    profile: str = "van",
    stop: threading.Event | None = None,
) -> Path:
    """The graph of an extract, kept under `root`. It appears there whole or not at all."""
    suffix = next((s for s in _XML if extract.name.lower().endswith(s)), ".osm.pbf")
    try:
        script = profiles.script(profile, programs.profile.parent).encode()
        # One version of OSRM cannot read another's graph.
        maker = programs.version() + programs.profile.read_bytes() + script
        folder = root / hashlib.sha256(maker + _digest(extract, suffix)).hexdigest()[:16]
        with suppress(OSError):
            os.utime(folder)
        if not folder.is_dir():
            root.mkdir(parents=True, exist_ok=True)
            _remove_old(root)
            with tempfile.TemporaryDirectory(dir=root) as scratch:
                build = _Build(programs, extract, Path(scratch), stop or threading.Event())
                draft = build.graph(suffix, script, report)
                try:
                    draft.rename(folder)
                except OSError:
                    if not folder.is_dir():  # Or else another run has made it meanwhile.
                        raise
    except OSError as error:
        cause = error.strerror or str(error)
        raise InputError.of("extract-unprepared", extract=extract.name, cause=cause) from None
    return folder / "map.osrm"


class _Build:
    def __init__(self, programs: Programs, extract: Path, scratch: Path, stop: threading.Event):
        self.programs, self.extract, self.scratch, self.stop = programs, extract, scratch, stop

    def graph(self, suffix: str, script: bytes, report: Report) -> Path:
        draft, profile = self.scratch / "graph", self.scratch / "profile.lua"
        draft.mkdir()
        profile.write_bytes(script)
        # OSRM writes beside the file that it reads.
        source = draft / f"map{suffix}"
        try:
            source.symlink_to(self.extract.resolve())
        except OSError:
            shutil.copyfile(self.extract, source)
        report(0.05, Message("osrm-reading", name=self.extract.name))
        self._run("extract", "-p", str(profile), str(source))
        report(0.4, Message("osrm-preparing"))
        self._run("contract", str(draft / "map.osrm"))
        source.unlink()
        return draft

    def _run(self, program: str, *arguments: str) -> None:
        command, environment = [self.programs[program], *arguments], self.programs.environment
        with tempfile.TemporaryFile() as log:
            with watchdog.running(command, environment, log, self.scratch) as process:
                while process.poll() is None:
                    if self.stop.is_set():
                        raise RoadsError.of("osrm-stopped")
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.1)
            log.seek(0)
            said = log.read().decode(errors="replace")
        name = self.extract.name
        if process.returncode and "no edges" in said.lower():
            raise InputError.of("osrm-no-roads", name=name)
        if process.returncode == watchdog.KILLED or "bad_alloc" in said:
            raise InputError.of("osrm-out-of-memory", name=name)
        if process.returncode:
            cause = "".join(said.replace("\x1b[0m", "").strip().splitlines()[-1:])
            raise InputError.of("osrm-failed", name=name, cause=cause.rpartition("] ")[2])


def _digest(extract: Path, suffix: str) -> bytes:
    """OSRM also takes XML, and files too large for the index of addresses."""
    if suffix not in _XML and extract.stat().st_size <= largest_map():
        return check_map(extract).digest.encode()
    with extract.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def _remove_old(root: Path) -> None:
    """Graphs that are no longer used, and the drafts that a power cut has left."""
    for folder in root.iterdir():
        days = 1 if folder.name.startswith("tmp") else _UNUSED_DAYS
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > days * _DAY:
                shutil.rmtree(folder)
