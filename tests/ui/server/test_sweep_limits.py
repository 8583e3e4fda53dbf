from tests.support.pages import with_own
from vrpcore.examples.generate import generate
from vrpcore.ui.server.sweep_limits import expected_seconds


def sweep_of(test, values):
    test.session_state["tab-compare"] = "Sweep"
    next(field for field in test.run().text_input if field.label == "Values").set_value(values)
    test.session_state["tab-compare"] = "Sweep"
    return test.run()


def test_the_limits_are_stated_before_the_click(app, monkeypatch):
    monkeypatch.setenv("VRPCORE_PRESET", "small")
    monkeypatch.setenv("VRPCORE_MAX_JOB_SECONDS", "20")
    test = with_own(app("compare", **{"tab-compare": "Sweep"}), generate(500, 1))
    sweep_of(test, "1..20")
    assert any("may have 20 points" in caption.value for caption in test.caption)
    assert "stops a sweep after 20 s" in test.warning[0].value
    assert "Run the sweep" in [button.label for button in test.button]
    assert "this one has 21" in sweep_of(test, "1..21").error[0].value
    assert "Run the sweep" not in [button.label for button in test.button]
    assert not any("in all" in caption.value for caption in test.caption)


def test_a_large_day_is_promised_more_than_its_searches_take_on_any_number_of_cores():
    assert expected_seconds(7, 50, 2, cores=2) < 12
    assert expected_seconds(7, 10_000, 2, cores=64) > 30
