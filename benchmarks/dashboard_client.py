"""A visitor without a browser: it speaks Streamlit's protocol, so that twenty cost little."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

_PATIENCE = 180


class Client:
    """Each action returns the seconds until the server has sent the whole answer."""

    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket
        self._page = self._page_hash = self._query = ""
        self._polls: dict[str, float] = {}
        self.widgets: dict[str, Any] = {}
        """The page's controls, by their labels."""
        self.texts: list[str] = []
        self.errors: list[str] = []

    def open(self, page: str) -> float:
        self._page = "" if page == "start" else page
        self._page_hash = self._query = ""
        return self._rerun()

    def set(self, label: str, **value: Any) -> float:
        """Use a control. `value` is one field of Streamlit's `WidgetState`."""
        return self._rerun(WidgetState(id=self.widgets[label].id, **value))

    def choose(self, label: str, option: str) -> float:
        return self.set(label, string_array_value={"data": [option]})

    def press(self, label: str) -> float:
        return self.set(label, trigger_value=True)

    def make_up_a_day(self, customers: int) -> float:
        self.choose("Data", "Generate")
        return self._rerun(
            WidgetState(id=self.widgets["Customers"].id, double_value=customers),
            WidgetState(id=self.widgets["Make up a day"].id, trigger_value=True),
        )

    def paste_a_list(self, rows: str) -> float:
        self.choose("Data", "Upload")
        field = self.widgets["Rows copied from a spreadsheet, with their header"]
        return self._rerun(
            WidgetState(id=field.id, string_value=rows),
            WidgetState(id=self.widgets["Read the rows"].id, trigger_value=True),
        )

    def follow(self) -> Iterator[float]:
        """Ask for progress as a browser does, until the work has ended."""
        while self._polls:
            fragment, pause = next(iter(self._polls.items()))
            time.sleep(pause)
            yield self._rerun(fragment=fragment)

    def _rerun(self, *changes: WidgetState, fragment: str = "") -> float:
        request = BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string, state.fragment_id = self._page, self._query, fragment
        state.page_script_hash, state.is_auto_rerun = self._page_hash, bool(fragment)
        state.widget_states.widgets.extend(changes)
        began = time.perf_counter()
        self._socket.send(request.SerializeToString())
        while not self._take(ForwardMsg.FromString(self._socket.recv(_PATIENCE, decode=False))):
            pass
        return time.perf_counter() - began

    def _take(self, message: ForwardMsg) -> bool:
        """Whether this message ends the answer."""
        match message.WhichOneof("type"):
            case "navigation":  # The whole page is being drawn again.
                self._polls, self.widgets, self.texts = {}, {}, []
                self._page_hash = message.navigation.page_script_hash
            case "auto_rerun":
                self._polls[message.auto_rerun.fragment_id] = message.auto_rerun.interval
            case "page_info_changed":
                self._query = message.page_info_changed.query_string
            case "delta" if message.delta.add_block.HasField("tab_container"):
                self.widgets["Tabs"] = message.delta.add_block.tab_container
            case "delta" if kind := message.delta.new_element.WhichOneof("type"):
                self._note(kind, getattr(message.delta.new_element, kind))
            case "script_finished":
                return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        return False

    def _note(self, kind: str, element: Any) -> None:
        if kind == "exception" or (kind == "alert" and element.format == Alert.ERROR):
            self.errors.append(str(element))
        elif kind == "markdown":
            self.texts.append(element.body)
        elif hasattr(element, "id") and hasattr(element, "label"):
            self.widgets.setdefault(element.label, element)


@contextmanager
def visitor(url: str) -> Iterator[Client]:
    address = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
    with connect(address, max_size=None, proxy=None, ping_interval=None, open_timeout=60) as socket:
        yield Client(socket)
