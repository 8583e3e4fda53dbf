from dataclasses import fields

import pytest

from tests.support.server import ROOT
from vrpcore import InputError
from vrpcore.ui.server.settings import PRESETS, Settings, settings


def test_a_variable_wins_over_the_preset(monkeypatch):
    monkeypatch.setenv("VRPCORE_PRESET", "Small")
    monkeypatch.setenv("VRPCORE_MAX_SECONDS", "2.5")
    monkeypatch.setenv("VRPCORE_MAX_CUSTOMERS", " ")
    assert settings().max_seconds == 2.5
    assert settings().max_customers == PRESETS["small"].max_customers


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("PRESET", "huge"),
        ("MAX_SECONDS", "nan"),
        ("MAX_SECONDS", "ten"),
        ("SOLVES", "0"),
        ("SOLVES", "1.5"),
        ("BASE_MAP", "osm"),
        ("HOSTED", "maybe"),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, name, text):
    monkeypatch.setenv(f"VRPCORE_{name}", text)
    with pytest.raises(InputError, match=f"VRPCORE_{name} must be .*'{text}'"):
        settings()


@pytest.mark.parametrize("name", [field.name for field in fields(Settings)])
def test_the_manual_has_each_setting_with_its_small_value(name):
    manual = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    row = next(row for row in manual.splitlines() if row.startswith(f"| `VRPCORE_{name.upper()}`"))
    value = getattr(PRESETS["small"], name)
    assert not isinstance(value, int | float) or f"| {value:,} |" in row
