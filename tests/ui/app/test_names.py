"""Names that look like Markdown or HTML stay text on every page and in every tab."""

import pytest

from tests.support.handouts import NAMES, PLAN, SCENARIO
from tests.support.pages import open_view, views_of
from vrpcore.ui.app.pages import PAGES

BOTH = "**x** <b>Fish"
DAY = SCENARIO.replace(units={"load": BOTH, "money": BOTH}).to_json()
DAY = DAY.replace("Hub", f"{BOTH} hub").replace("Heavy", f"{BOTH} heavy")
DAY, ROUTES = (text.replace("=Van [big]", f"{BOTH} van") for text in (DAY, PLAN.to_json()))
SHOWN_AS_THEY_ARE = {"dataframe", "arrow_data_frame", "deck_gl_json_chart", "selectbox", "code"}


def markup_in(test):
    """The elements that would render a name."""
    for element in (*test.main, *test.sidebar):
        if element.type in SHOWN_AS_THEY_ARE or getattr(element, "proto", None) is None:
            continue
        # What is typed into a field is shown as it is.
        shown = (element.label, element.help) if element.type == "text_input" else element.proto
        text = str(shown).replace("\\\\u003c", "<").replace("\\\\u003e", ">")
        if ("<b>Fish" if element.type == "plotly_chart" else "**x**") in text:
            yield element.type, text[:300]


@pytest.mark.parametrize("page", [key for key in PAGES if key != "start"])
def test_no_page_renders_a_name(app, page):
    test = app("plan")
    test.session_state["visitor"].source = "upload"
    test.run()
    for text in (DAY, ROUTES):
        test.file_uploader(key="upload").set_value(("f.json", text.encode(), "text/plain")).run()
    assert test.session_state["visitor"].day.run.scenario.customers[2].id == NAMES[2]
    test.switch_page(f"pages/{page}.py").run()
    assert not list(markup_in(test))
    for name in views_of(test):
        assert not list(markup_in(open_view(test, name))), name
