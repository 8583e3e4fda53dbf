"""Where compiled kernels are kept."""

import os
import tempfile

import pytest

from vrpcore import compiling

# Without its memo, as a new process would see it.
cache_folder = compiling._cache_folder.__wrapped__


@pytest.fixture
def sources(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    folder = tmp_path / "kernels"
    folder.mkdir()
    (folder / "called.py").write_text("STEP = 1")
    return folder


def test_a_change_in_any_file_beside_a_kernel_gives_a_new_cache(sources, tmp_path):
    first = cache_folder(sources)
    assert cache_folder(sources) == first and first.is_relative_to(tmp_path / "cache")
    (sources / "called.py").write_text("STEP = 2")
    assert cache_folder(sources) != first


def test_only_a_cache_that_has_long_been_unused_is_removed(sources):
    current = cache_folder(sources)
    old, recent = current.with_name("old"), current.with_name("recent")
    old.mkdir()
    recent.mkdir()
    for folder in (old, current):
        os.utime(folder, (0, 0))
    cache_folder(sources)
    assert set(current.parent.iterdir()) == {current, recent}


def test_a_cache_that_cannot_be_made_gives_way_to_a_temporary_one(sources, tmp_path, monkeypatch):
    (tmp_path / "cache").write_text("a file is in the way")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    folder = cache_folder(sources)
    assert folder.is_dir() and folder.parent == tmp_path
