"""Any study of a planning page as a topic, so that links, saved days and the report have it."""

from collections.abc import Callable
from functools import partial
from typing import get_type_hints

from vrpcore.display.report.section import Section
from vrpcore.model import Scenario
from vrpcore.ui.answers.recording import Recording, recording
from vrpcore.ui.answers.topic import Answer, Topic
from vrpcore.whatif import packing


def study_topic(
    page: str, name: str, title: str, scenario: Scenario, draw: Callable[[Answer], None]
) -> tuple[Topic[Answer], Callable[[Answer], None]]:
    """The topic, and what to draw with. A link's data is read as the type that `draw` takes."""
    kind, last, drawn = next(iter(get_type_hints(draw).values())), Recording(), None

    def recorded(answer: Answer) -> None:
        nonlocal last, drawn
        with recording() as made:
            draw(answer)
        last, drawn = made, answer

    def section(answer: Answer) -> Section:
        unseen = Section(title, "Open this study on its page to have its results here.")
        return last.section(title) if answer is drawn else unseen

    pack, unpack = partial(packing.pack, scenario), partial(packing.unpack, kind)
    return Topic(f"{page}-{name}", pack, unpack, section, page), recorded
