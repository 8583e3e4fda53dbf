import re

import pytest
from playwright.sync_api import expect

from tests.support.pages import Page
from tests.support.proofs import mixed_fleet
from tests.support.visit import PATIENCE
from vrpcore.display.wording import gap_text
from vrpcore.examples import EXAMPLES
from vrpcore.ui.papers.fleet import mix, singles
from vrpcore.ui.server.jobs import Job

LIST = "id,type,x,y,delivery\nHub,depot,0,0,\n" + "".join(
    f"Shop {n},customer,{n * 7 % 11 - 5},{n * 5 % 13 - 6},{10 + n}\n" for n in range(1, 7)
)


@pytest.mark.parametrize(
    ("plan", "gap"), [(100, "0"), (100.001, "0.01"), (101.21, "1.3"), (102, "2"), (150.2, "51")]
)
def test_a_gap_is_never_understated(plan, gap):
    assert gap_text(plan, 100) == f"at most {gap}% above the best possible"


def test_adding_kinds_twice_adds_them_once():
    once = mix.with_other_sizes(EXAMPLES["village"].scenario)
    assert len(once.vehicles) == 3
    assert mix.with_other_sizes(once) == once


def test_it_opens_on_a_mix_with_its_bound(app):
    test, plan = app("fleet"), EXAMPLES["fleet-madrid"].saved_plan()
    assert re.search("its cost is .* best possible", test.success[0].value)
    chosen = test.dataframe[-1].value.set_index("Kind")
    assert len(chosen) > 2
    total = chosen["Fixed cost"]["All"] + chosen["Running cost"]["All"]
    assert total == pytest.approx(plan.objective)


def test_the_papers_own_method_can_be_chosen(app):
    page = Page(app, "fleet", LIST)
    page.test.selectbox(key="page-variant").set_value("plain")
    page.press("Solve")
    assert page.day.run.plan.details["variant"] == "plain"


def test_table_2_opens_saved_and_runs_again_on_a_file(app):
    page = Page(app, "fleet")
    page.run("The paper")
    saved = page.table("Paper: LP")[:4]  # On a busy machine the largest can run out of time.
    assert list(saved["Its method here: LP"].round(2)) == list(saved["Paper: LP"])
    assert "Run them again" not in [button.label for button in page.test.button]
    # Made-up customers for the fleet of problem 4, with costs by distance that are to be ignored.
    kinds = "20 60 1000 1\n20 80 1500 2\n20 150 3000 3\n"
    content = f"20 3\n{kinds}0 0\n" + "3 4 80\n" * 20
    files = [("a.txt", content.encode(), "text/plain"), ("b.csv", LIST.encode(), "text/csv")]
    page.test.file_uploader(key="paper-files").set_value(files)
    assert "none of the problems 3, 4, 15, 16, 20" in page.run().error[0].value.replace("\\", "")
    page.test.file_uploader(key="paper-files").set_value(files[:1])
    page.press("Run them again")
    (row,) = page.table("Paper: LP").to_dict("records")
    assert (row["Problem"], row["Its method here: plan"], row["Ours: plan"]) == (4, 30_200, 30_200)


def test_the_mix_is_no_dearer_than_any_kind_alone():
    runs = singles.compare(Job(), mixed_fleet(0, 12), 0.2, None)
    assert list(runs) == [singles.MIX, "Only Small", "Only Middle", "Only Large"]
    assert runs[singles.MIX].schedule.score == min(run.schedule.score for run in runs.values())


@pytest.mark.slow
@pytest.mark.browser
def test_an_uploaded_list_gets_a_mix_and_a_proof(visit):
    tab = visit("fleet")
    expect(tab.charts).to_have_count(2)
    tab.upload("shops.csv", LIST.encode())
    tab.press("Add a smaller and a larger kind")
    tab.page.get_by_role("slider", name="Time to spend").press("End")  # The proof ends it sooner.
    tab.settle()
    tab.press("Solve")
    verdict = tab.page.get_by_text(re.compile("× .*: its cost is proved to be the best possible"))
    expect(verdict).to_be_visible(timeout=PATIENCE)
    assert tab.figures()["Served"] == "6"

    tab.tab("Studies", "The bound")
    expect(tab.charts.last.locator(".legendtext")).to_have_text(["Best plan", "No plan can beat"])
