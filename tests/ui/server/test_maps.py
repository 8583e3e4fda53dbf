from types import SimpleNamespace

import pytest

from vrpcore.ui.server import maps


@pytest.mark.parametrize(
    ("address", "headers", "environment", "personal"),
    [
        ("127.0.0.1", {"Host": "localhost:8501"}, {}, True),
        ("::1", {"Host": "[::1]:8501"}, {}, True),
        ("127.0.0.1", {"Host": "localhost"}, {"MAPS": "maps", "HOSTED": "0"}, True),
        ("127.0.0.1", {"Host": "localhost"}, {"MAPS": "maps"}, False),
        ("127.0.0.1", {"Host": "localhost"}, {"PRESET": "small"}, False),
        ("127.0.0.1", {"Host": "routes.example"}, {}, False),
        ("127.0.0.1", {"Host": "localhost", "X-Forwarded-For": "192.0.2.1"}, {}, False),
        ("0.0.0.0", {"Host": "localhost"}, {}, False),
    ],
)
def test_any_sign_of_other_visitors_counts(monkeypatch, address, headers, environment, personal):
    context = SimpleNamespace(headers=headers)
    monkeypatch.setattr(maps, "st", SimpleNamespace(context=context, get_option=lambda _: address))
    for name, value in environment.items():
        monkeypatch.setenv(f"VRPCORE_{name}", value)
    assert maps.personal() is personal
