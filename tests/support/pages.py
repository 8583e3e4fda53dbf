"""Driving a page in Streamlit's AppTest."""

from tests.support.browser import finish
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
        self.test, self.key, self.open = app(key), key, None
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

    def table(self, column):
        """The first table that has this column."""
        return next(frame.value for frame in self.test.dataframe if column in frame.value)
