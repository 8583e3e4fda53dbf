"""What was understood of an uploaded file, and what it leaves in doubt."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.display.messages import PageWording
from vrpcore.io.lists.fields import FIELDS
from vrpcore.io.lists.offers import CHANGES, offers
from vrpcore.io.reading import Choice, Layout, Question
from vrpcore.messages import Message
from vrpcore.messages.formatting import counted, listed
from vrpcore.model import InputError, Scenario
from vrpcore.travel.places import spot
from vrpcore.travel.roads.measure import is_about_estimates
from vrpcore.travel.units import has_lat_lon
from vrpcore.ui.state.day import Day, Upload
from vrpcore.ui.state.visitor import change_day, change_scenario, visitor
from vrpcore.ui.upload import adding, edited_export, kept_setup, lookup, setup
from vrpcore.ui.upload.address_review import depot_field, review_addresses
from vrpcore.ui.upload.assumption_names import answer_name
from vrpcore.ui.upload.corrections import correction_tabs, further_files, select_option
from vrpcore.ui.upload.field_names import field_name
from vrpcore.ui.upload.reading import start_afresh, take
from vrpcore.ui.widgets.controls import inline
from vrpcore.ui.widgets.map_choice import choose_map

_MOST_BUTTONS = 6
_NO_SERVICE = "A stop takes no time, since the list gives none. Set “Min at a stop” in the sidebar."
# A proposal names the option that would replace it, and is past once that part has been edited.
_PROPOSED: dict[str, Callable[[Scenario], object]] = {
    "capacity": lambda day: [kind.capacity or kind.count for kind in day.vehicles],
    "extra_capacity": lambda day: any(kind.extra_capacity for kind in day.vehicles),
    "skills": lambda day: [kind.skills for kind in day.vehicles],
    "reloads": lambda day: any(kind.max_reloads for kind in day.vehicles),
    "open": lambda day: [depot.open for depot in day.depots],
    "depot": lambda day: [spot(depot) for depot in day.depots],
    "speed": lambda day: day.travel.speed,
}


class _Wording(PageWording):
    def as_field(self, name: str) -> str:
        return field_name(name, fleet=name not in FIELDS and field_name(name) == name).lower()

    def as_fleet_field(self, name: str) -> str:
        return field_name(name, fleet=True).lower()


def review(day: Day) -> None:
    """What there is to say about the last file."""
    if waiting := visitor().unlocated:
        lookup.draw(waiting)
    if failed := visitor().failed:
        _failure(*failed)
    elif day.upload and (day.upload.reading.layout or day.upload.reading.notices):
        _success(day, day.upload)
    edited_export.remarks(day)
    adding.remarks(day)


def _failure(upload: Upload, error: InputError) -> None:
    question = error if isinstance(error, Question) else None
    with st.container(border=True, key="upload-failure"):
        unplaced = _code(error.messages[0]).startswith("addresses-depot")
        say = st.warning if question and (question.choice or unplaced) else st.error
        cause = "  \n".join(map(_cause, error.messages))
        if question and not question.choice and question.layout.headers and not unplaced:
            cause += "  \nYou can say below which column holds what."
        if question and upload.unlocated:
            cause += "  \nThis server has no map to find addresses on. Its operator can add one."
        say(f"**{in_markdown(upload.name)} could not be used yet.**  \n{cause}")
        with inline():
            if question and question.choice:
                _answers(upload, question.choice, "answer", None)
            st.button(
                "Dismiss", type="tertiary", on_click=partial(setattr, visitor(), "failed", None)
            )
            st.caption("What you had open is unchanged, and still below.")
        if _code(error.messages[0]) == "addresses-all-missing":
            choose_map("right-map", partial(lookup.use_map, upload), but=upload.map)
        if question:
            review_addresses(upload, settled=False)
        if question and question.layout.headers and not unplaced:
            correction_tabs(upload, question.layout, {}, doubted=True)
        elif upload.options.tables:
            further_files(upload)


def _success(day: Day, upload: Upload) -> None:
    reading = upload.reading
    _say_what_was_kept(day, upload)
    doubts, notes = (
        _current(said, reading.scenario, day.scenario) for said in (reading.doubts, reading.notes)
    )
    review_addresses(upload, settled=bool(day.run or day.doubts_accepted))
    if upload.map:  # The review of addresses says the same.
        doubts = [d for d in doubts if not _code(d).startswith("addresses-")]
    if day.roads:
        notes = [note for note in notes if not is_about_estimates(note)]
    if reading.layout:
        # These follow the vehicles and times as they are now, which may have been edited.
        doubts = [doubt for doubt in doubts if not _is_offer(doubt)]
        doubts += offers(day.scenario, upload.options.assume)
    if reading.layout and _stops_take_no_time(day.scenario):
        doubts.append(_NO_SERVICE)
    homes = {name for kind in day.scenario.vehicles for name in (kind.depot, kind.end_depot)}
    if day.earlier_setup and (bare := [d.id for d in day.scenario.depots if d.id not in homes]):
        doubts.append(f"No vehicle starts at {listed(bare)}. Add one under Data › Vehicles.")
    title, checked = "How your file was read", day.doubts_accepted
    if doubts and not checked:
        title += f" · {counted(len(doubts), 'thing')} to check"
    solved = day.run and day.run.origin != "today"
    # Today's routes are an answer to look at, unless something else needs checking first.
    plain = day.run and all(getattr(doubt, "code", "") == "routes-read" for doubt in doubts)
    with st.expander(
        title, expanded=not (solved or checked or plain), icon=":material/fact_check:"
    ):
        summary = {"What was understood": partial(_remarks, day, upload, doubts, notes)}
        if reading.layout:
            doubted = any(_field(doubt, "choice") for doubt in reading.doubts)
            correction_tabs(upload, reading.layout, summary, doubted=doubted)
            if day.scenario != day.original or solved:
                st.caption(
                    "A correction here reads the file anew, without your plan and edited rows. "
                    "Your vehicles and rules are kept."
                )
        else:
            _remarks(day, upload, doubts, notes)


def _say_what_was_kept(day: Day, upload: Upload) -> None:
    earlier = day.earlier_setup
    if earlier is None:
        return
    lost = earlier.given & setup.differing(earlier.scenario, day.original)
    own = setup.stated(upload.reading)
    name = shortened(earlier.scenario.name, 40) or "Untitled"
    groups = {
        f"Kept from “{name}”": (kept := setup.differing(upload.reading.scenario, day.original)),
        "Taken from the new file instead": lost & own,
        # A list's own stop times differ from day to day, and were no setting.
        "Left behind, as not fitting this list": lost - own - {"service"},
    }
    if kept_setup.read_alike(upload, earlier.choices):
        groups[f"Kept from “{name}”"] |= {"columns"}
    words = setup.PARTS | {"columns": "how its columns are read"}
    lines = [
        f"{title}: {listed([w for p, w in words.items() if p in parts], most=10, quote='')}."
        for title, parts in groups.items()
        if parts
    ]
    text = in_markdown(" ".join(lines))
    if lines and day.run:
        st.caption(text)
    elif lines:
        with inline():
            st.info(text, icon=":material/history:")
            if kept:
                hint = "Read the list by itself, as another firm's."
                st.button("Start afresh", help=hint, on_click=start_afresh, args=(day,))


def _current(remarks: Sequence[str], read: Scenario, now: Scenario) -> list[str]:
    past = [option for option, part in _PROPOSED.items() if part(read) != part(now)]
    return [remark for remark in remarks if _field(remark, "option") not in past]


def _stops_take_no_time(day: Scenario) -> bool:
    """Only on a map: an exercise on a plane seldom has such times."""
    timed = any(c.service or c.unload_time or c.load_time or c.parking for c in day.customers)
    return has_lat_lon(day) and bool(day.customers) and not timed


def _remarks(day: Day, upload: Upload, doubts: Sequence[str], notes: Sequence[str]) -> None:
    with st.container(gap="xsmall"):
        _day_picker(upload)
        if _depot_is_open(day, upload):
            depot_field(upload)
        for number, doubt in enumerate(doubts):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(f":orange[:material/warning:] {_cause(doubt)}", width="content")
                if (choice := _field(doubt, "choice")) and _is_offer(doubt):
                    answer, edit = CHANGES[choice.key]
                    label = answer_name(answer, choice.key)
                    st.button(label, on_click=change_scenario, args=(day, label, edit))
                elif choice:
                    _answers(upload, choice, f"doubt-{number}", upload.reading.layout)
        said = "  \n".join(map(_cause, notes))
        st.caption(f"{said}  \nChange any of this in the sidebar, or in the tabs below the map.")
        if doubts and not day.doubts_accepted:
            accept = partial(change_day, day, "Accept the doubts", doubts_accepted=True)
            st.button("That is all right", icon=":material/check:", on_click=accept)


def _depot_is_open(day: Day, upload: Upload) -> bool:
    """Whether its place was only proposed, or typed here."""
    reading = upload.reading
    proposed = "depot" in reading.proposed - setup.differing(reading.scenario, day.scenario)
    return has_lat_lon(day.scenario) and (proposed or upload.options.depot is not None)


def _is_offer(remark: str) -> bool:
    choice = _field(remark, "choice")
    return bool(choice and choice.option == "assume" and choice.key in CHANGES)


def _day_picker(upload: Upload) -> None:
    layout = upload.reading.layout
    if layout and len(layout.dates) > 1:
        choice = Choice("date", "", tuple(map(str, layout.dates)))
        answer = partial(choice.answer, upload.options)
        with st.container(width=200):
            select_option(upload, "day", "Day", choice.values, str(upload.options.date), answer)


def _cause(remark: str) -> str:
    return in_markdown(_Wording().text(remark))


def _code(remark: str) -> str:
    return remark.code if isinstance(remark, Message) else ""


def _field(remark: str, name: str) -> Any:
    return remark.fields.get(name) if isinstance(remark, Message) else None


def _answers(upload: Upload, choice: Choice, key: str, read: Layout | None) -> None:
    """A button for each way to settle something, other than the way that it was `read`."""
    layout = read or Layout()
    taken = layout.sheet if choice.option == "sheet" else layout.columns.get(choice.key)
    values = [value for value in choice.values if value != taken or not read]
    if len(values) > _MOST_BUTTONS:
        select_option(upload, key, "Choose", values, None, partial(choice.answer, upload.options))
        return
    for value in values:
        if choice.option == "date":
            label = f"Plan {value}"
        elif not value:
            label = "Do not use it"
        elif choice.option != "assume":
            label = f"Use {shortened(value, 40)}"
        elif choice.key == "depot":
            label = f"The depot is {answer_name(value).lower()}"
        else:
            label = answer_name(value, choice.key)
        options = choice.answer(upload.options, value)
        st.button(in_markdown(label), key=f"{key}-{value}", on_click=take, args=(upload, options))
