import signal

import pytest

pytest_plugins = ["tests.support.browser"]


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="Also run the tests marked slow.")
    parser.addoption("--paint-maps", action="store_true", help="In every browser test, not a few.")


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not item.config.getoption("--slow"):
        pytest.skip("needs --slow")


@pytest.fixture(autouse=True, scope="session")
def _own_address_folders(tmp_path_factory):
    """No test reads the user's corrections, or leaves an index in their cache."""
    folder = tmp_path_factory.mktemp("addresses")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("index.user_cache", "nominatim.user_cache", "corrections.user_data"):
            patch.setattr(f"vrpcore.travel.addresses.{name}_path", lambda _: folder)
        patch.setattr("vrpcore.travel.streets.user_cache_path", lambda _: folder)
        yield


@pytest.fixture(autouse=True, scope="session")
def _own_data_folder(tmp_path_factory):
    """No test, and no program that it starts, reaches the user's saved days or links."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("VRPCORE_DATA", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(autouse=True, scope="session")
def _interruptible():
    """A shell starts its background jobs with Ctrl-C ignored, and their children inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
