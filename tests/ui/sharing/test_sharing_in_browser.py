"""Links of each kind, made in Chromium and opened on a server that has just started."""

import pytest
from playwright.sync_api import expect

from tests.support.handouts import NAMES
from tests.support.server import running_server
from vrpcore import solve
from vrpcore.examples import EXAMPLES
from vrpcore.examples.generate import generate
from vrpcore.io.links import Entry, Store, make_link

pytestmark = pytest.mark.browser


def share(tab, kind):
    tab.press("Share")
    dialog = tab.page.get_by_role("dialog")
    expect(dialog).to_contain_text(kind)
    expect(dialog).to_contain_text("Whoever has this link can see the customers")
    url = dialog.locator("code").inner_text()
    dialog.get_by_role("button", name="Close").click()
    expect(dialog).to_be_hidden()
    return url


def seen(tab):
    return tab.page.get_by_role("heading", level=2).first.inner_text(), tab.figures()


@pytest.mark.slow
def test_each_kind_of_link_shows_the_same_after_a_restart(visit, tmp_path):
    village, large = EXAMPLES["village"].scenario, generate(500)
    renamed = [c.replace(id=name) for c, name in zip(village.customers, NAMES, strict=False)]
    small = village.replace(name=" ".join(NAMES), customers=renamed)
    links = {}
    with running_server(tmp_path) as first:
        tab = visit(f"{first.url}/plan?example=village")
        tab.enter("Capacity", 70)
        tab.solve()
        assert "?example=village&vehicles.Van.capacity=70&" in tab.page.url
        links[tab.page.url] = seen(tab)
        assert share(tab, "A demo link") == tab.page.url
        for scenario, kind in ((small, "A self-contained link"), (large, "A stored link")):
            tab.upload("day.json", scenario.to_json().encode())
            tab.upload("plan.json", solve(scenario, iterations=10).to_json().encode())
            shown = seen(tab)
            assert not (tmp_path / "data" / "links.sqlite3").exists()
            links[share(tab, kind)] = shown
        tab.close()

    with running_server(tmp_path) as second:
        for url, shown in reversed(links.items()):
            tab = visit(url.replace(first.url, second.url))
            assert seen(tab) == shown
            expect(
                tab.page.get_by_text("An opened plan, checked against the rules.")
            ).to_be_visible()
            tab.close()


@pytest.mark.slow
def test_a_comparison_opens_with_its_names_as_text(visit, server, tmp_path):
    village = EXAMPLES["village"]
    fewer = village.scenario.replace(vehicles=[village.scenario.vehicles[0].replace(count=1)])
    entries = [
        Entry(village.scenario, village.saved_plan(), "<b>Fish & Chips</b>"),
        Entry(fewer, solve(fewer, iterations=50), "**x** :red[y]"),
    ]
    url = make_link(server.url, "compare", entries, Store(tmp_path)).url
    tab = visit(url)
    expect(tab.page.locator(".st-key-verdicts")).to_contain_text("**x** :red[y]: ")
    expect(tab.charts.first).to_contain_text("<b>Fish & Chips</b>")
    assert share(tab, "A self-contained link").startswith(f"{server.url}/compare?data=")
