"""Driving a page in Streamlit's AppTest."""

from urllib.parse import parse_qsl, urlsplit

from tests.support.browser import finish
from vrpcore.display.report import Report, as_page, as_workbook
from vrpcore.io.links import Entry, Store, make_link
from vrpcore.ui.editing.sheets import Sheet
from vrpcore.ui.state.day import Day

LIST = (
    "Name,Type,Lat,Lon,Delivery,Pickup,Service,Latest\n"
    "Hub,depot,40.4,-3.7,,,,\n"
    "North *hub*,depot,40.47,-3.69,,,,\n"
    + "".join(
        f"Shop {n},,{40.39 + n * 7 % 10 / 100:.4f},{-3.74 + n * 3 % 11 / 100:.4f},"
        f"{10 + n},{n % 3 * 9},5,{'11:00' if n % 4 == 0 else ''}\n"
        for n in range(1, 13)
    )
)
"""Twelve customers on the globe, and two depots."""
ONE_DEPOT_LIST = LIST.replace("North *hub*,depot,40.47,-3.69,,,,\n", "")


def edit(test, **fields):
    """Change the open day behind the page's back."""
    guest = test.session_state["visitor"]
    guest.history.change("A test", lambda workspace: workspace.with_fields(guest.day, **fields))


def with_own(test, scenario):
    """Run the page on this scenario, as if it had been uploaded."""
    guest = test.session_state["visitor"]
    day = Day("upload", "own", scenario, scenario)
    guest.history.change("A test", lambda workspace: workspace.with_day(day))
    guest.source = "upload"
    return test.run()


def type_into(test, table, **changes):
    """As the editor of that table does."""
    guest = test.session_state["visitor"]
    day = guest.day
    sheet = guest.sheets[day.key, table] = Sheet(day.scenario, table, day.source, day.in_view)
    sheet.edit(changes)
    return test.run()


def open_view(test, name):
    """Run the page with this view open, whichever tab it stands in."""
    key = f"tab-{test.session_state['visitor'].page}"
    test.session_state[key] = test.query_params[key] = name
    assert not test.run().exception, name
    return test


def views_of(test):
    """The titles of all views of the open page."""
    if test.session_state["visitor"].page in ("start", "compare"):
        return [tab.label for tab in test.tabs]
    return list(test.session_state["views"])


class Page:
    """A page whose solves get a fifth of a second, on its example or on an uploaded list."""

    def __init__(self, app, key, upload=None):
        self.app, self.test, self.key, self.open = app, app(key), key, None
        if upload:
            self.test.session_state["visitor"].source = "upload"
            file = "shops.csv", upload.encode(), "text/csv"
            self.test.run().file_uploader(key="upload").set_value(file).run()
        edit(self.test, seconds=0.2)
        self.run()

    @property
    def day(self):
        return self.test.session_state["visitor"].day

    def run(self, tab=None):
        self.open = tab or self.open
        if self.open:
            return open_view(self.test, self.open)
        assert not self.test.run().exception
        return self.test

    def press(self, label, tab=None):
        """Press a button, and wait for the work that it starts."""
        next(button for button in self.run(tab).button if button.label == label).click()
        self.run()
        finish(self.test)
        assert not self.run().error
        return self.test

    def study(self, label, tab=None):
        """`press`, and check that the study's link and report show what the page does."""
        self.press(label, tab)
        name, shown = [*self.test.session_state["visitor"].answers.items()][-1]
        entry = Entry(self.day.scenario, answers={name: shown.packed()})
        url = make_link("http://x", self.key, [entry], Store.from_environment()).url
        view = {f"tab-{self.key}": self.open} if self.open else {}
        theirs = self.app(self.key, **view, **dict(parse_qsl(urlsplit(url).query)))
        own, linked = shown.section(), theirs.session_state["visitor"].answers[name].section()
        assert not theirs.error and not theirs.session_state["jobs"]
        assert (own.sentence, own.notes, [*own.runs]) == (
            linked.sentence,
            linked.notes,
            [*linked.runs],
        )
        assert (own.tables or own.charts) and _unproved(own.tables) == _unproved(linked.tables)
        report = Report({}, sections=[own], subject=self.day.scenario)
        assert as_page(report).count(b"<svg") == len(own.charts) + len(own.runs)
        assert as_workbook(report)
        return self.test

    def table(self, column):
        """The first table that has this column."""
        return next(frame.value for frame in self.test.dataframe if column in frame.value)


def _unproved(tables):
    """A link carries no proof."""
    claims = "Proved best", "No plan can beat"
    return [
        [{h: row[h] for h in row if h not in claims} for row in rows] for rows in tables.values()
    ]


def late_click(test):
    """A later run for a browser that still shows, and so sends, the widgets of now."""
    sent = test._tree.get_widget_states()
    return lambda: test._run(sent)
