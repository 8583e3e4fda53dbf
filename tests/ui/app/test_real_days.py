"""Every page, and every tab of it, on days with a dispatcher's rules."""

import json
from functools import cache

import pytest

from tests.support.browser import finish
from tests.support.pages import edit, open_view, views_of, with_own
from tests.support.scenarios import RULES, random_scenario
from tests.support.server import ROOT
from vrpcore import Scenario, solve
from vrpcore.ui.app.pages import PAGES
from vrpcore.whatif.runs import Run

# These make up problems of their own, whatever is open.
OF_THE_PAPERS = ("start-paper-completion", "start-pickup-experiment")


@cache
def solved(name):
    file = ROOT / "tests" / "real_days" / f"{name}.json"
    scenario = Scenario.from_dict(json.loads(file.read_text(encoding="utf-8")))
    return Run(scenario, solve(scenario, iterations=20))


def each_tab(page):
    for tab in views_of(page.run()):
        open_view(page, tab)
        yield tab


def opened(app, key, run):
    page = with_own(app(key), run.scenario)
    assert not page.exception
    if key != "start":
        edit(page, run=run)
    return page


@pytest.mark.parametrize("key", PAGES)
@pytest.mark.parametrize("name", ["every-rule", "couriers", "technicians"])
def test_every_page_opens(app, name, key):
    page = opened(app, key, solved(name))
    for tab in each_tab(page) if name == "every-rule" or key == "plan" else [page.run()]:
        assert not page.exception and not page.error, tab


@pytest.mark.parametrize("seed", [0, *(pytest.param(s, marks=pytest.mark.slow) for s in (1, 2, 3))])
@pytest.mark.parametrize("key", ["compare", "completion", "pickup", "fleet", "depots", "traffic"])
def test_every_study_ends_or_names_what_stops_it(app, monkeypatch, key, seed):
    monkeypatch.setenv("VRPCORE_MAX_SECONDS", "0.02")
    scenario = random_scenario(seed, 6, rules=set(RULES) - {"gaps", "matrix"})
    page = opened(app, key, Run(scenario, solve(scenario, iterations=20)))
    for tab in each_tab(page):
        for name in [b.key for b in page.button if (b.key or "").startswith("start-")]:
            if name not in OF_THE_PAPERS:
                page.query_params[f"tab-{key}"] = tab
                finish(page.button(name).click().run())
                assert not [box for box in page.error if "went wrong" in box.value], tab
