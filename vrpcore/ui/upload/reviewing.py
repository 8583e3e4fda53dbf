"""What was understood of an uploaded file, and what it leaves in doubt."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from vrpcore.io.reading import Choice, Layout, Question, Remark
from vrpcore.model.wording import counted
from vrpcore.ui.text import in_markdown, shortened
from vrpcore.ui.upload.corrections import answer_name, correction_tabs, further_files, select_option
from vrpcore.ui.upload.state import Upload, take, uploads
from vrpcore.ui.visitor import visitor

_MOST_BUTTONS = 6


def review() -> None:
    """What there is to say about the last file. The workbench calls it above the scenario."""
    accepted, failed = uploads().accepted, uploads().failed
    if failed:
        _failure(failed)
    elif accepted and accepted.desk and accepted.desk is visitor().desk:
        _success(accepted)


def _failure(upload: Upload) -> None:
    error = upload.error
    question = error if isinstance(error, Question) else None
    with st.container(border=True, key="upload-failure"):
        say = st.warning if question and question.choice else st.error
        cause = in_markdown(question.cause if question else str(error))
        if question and not question.choice and question.layout.headers:
            cause += "  \nYou can say below which column holds what."
        say(f"**{in_markdown(upload.name)} could not be used yet.**  \n{cause}")
        with st.container(horizontal=True, vertical_alignment="center"):
            if question and question.choice:
                _answers(upload, question.choice, "answer")
            st.button(
                "Dismiss", type="tertiary", on_click=lambda: setattr(uploads(), "failed", None)
            )
            st.caption("What you had open is unchanged, and still below.")
        if upload.layout and upload.layout.headers:
            correction_tabs(upload, upload.layout, {})
        elif upload.options.tables:
            further_files(upload)


def _success(upload: Upload) -> None:
    reading, desk = upload.reading, upload.desk
    if not reading or not desk or not (reading.layout or reading.notices):
        return
    title = "How your file was read"
    if reading.doubts:
        title += f" · {counted(len(reading.doubts), 'thing')} to check"
    with st.expander(title, expanded=desk.run is None, icon=":material/fact_check:"):
        summary = {"What was understood": partial(_remarks, upload, reading.doubts, reading.notes)}
        if reading.layout:
            correction_tabs(upload, reading.layout, summary)
            if desk.scenario != desk.original or desk.run:
                st.caption("A correction here reads the file anew, without your edits and plan.")
        else:
            _remarks(upload, reading.doubts, reading.notes)


def _remarks(upload: Upload, doubts: Sequence[str], notes: Sequence[str]) -> None:
    with st.container(gap="xsmall"):
        for number, doubt in enumerate(doubts):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(f":orange[:material/warning:] {_cause(doubt)}", width="content")
                if isinstance(doubt, Remark) and doubt.choice:
                    _answers(upload, doubt.choice, f"doubt-{number}")
        said = "  \n".join(map(_cause, notes))
        st.caption(
            f"{said}  \nThe depot and the vehicles can be changed in the tabs below the map."
        )


def _cause(remark: str) -> str:
    return in_markdown(remark.cause if isinstance(remark, Remark) else remark)


def _answers(upload: Upload, choice: Choice, key: str) -> None:
    """A button for each way to settle something."""
    layout = upload.layout or Layout()
    taken = layout.sheet if choice.option == "sheet" else layout.columns.get(choice.key)
    values = [value for value in choice.values if value != taken or not upload.reading]
    if len(values) > _MOST_BUTTONS:
        select_option(upload, key, "Choose", values, None, partial(choice.answer, upload.options))
        return
    for value in values:
        if choice.option != "assume":
            label = f"Use {shortened(value, 40)}"
        elif choice.key == "depot":
            label = f"The depot is {answer_name(value).lower()}"
        else:
            label = answer_name(value)
        options = choice.answer(upload.options, value)
        st.button(in_markdown(label), key=f"{key}-{value}", on_click=take, args=(upload, options))
