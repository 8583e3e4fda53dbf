"""What was understood of an uploaded list, and the controls to correct it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from vrpcore.io.lists.columns import FIELDS
from vrpcore.io.reading import ASSUMPTIONS, Choice, Layout, Question, ReadOptions, Remark
from vrpcore.model.wording import counted
from vrpcore.ui.desk import visitor
from vrpcore.ui.text import in_markdown, shortened
from vrpcore.ui.uploads import Upload, take, uploads

_MOST_BUTTONS = 6
_FIELDS = {
    "id": "Id",
    "name": "Name",
    "type": "Marks the depots",
    "lat": "Latitude",
    "lon": "Longitude",
    "coordinates": "Both in one cell",
    "x": "x",
    "y": "y",
    "delivery": "Delivery",
    "pickup": "Pick-up",
    "earliest": "Earliest",
    "latest": "Latest",
    "window": "Window in one cell",
    "service": "Service time",
    "unload_time": "Unloading time",
    "load_time": "Loading time",
}
_ASSUMPTIONS = {
    "decimal": "Decimal mark",
    "times": "Plain numbers as times",
    "durations": "Service times are in",
    "backward-windows": "Windows that run backwards",
    "coordinates": "Coordinates",
    "depot": "The depot is",
    "matrix": "A distance table is in",
    "bad-rows": "Unreadable rows",
    "encoding": "Text encoding",
}
_ANSWERS = {
    "point": "Point: 1,234.5",
    "comma": "Comma: 1.234,5",
    "hhmm": "830 is 08:30",
    "overnight": "They run overnight",
    "swap": "Swap their ends",
    "ignore": "Ignore them",
    "lat-lon": "Latitude first",
    "lon-lat": "Longitude first",
    "plane": "x and y on a plane",
    "first-row": "The first row",
    "last-row": "The last row",
    "none": "Not in the list",
    "skip": "Leave those rows out",
    "km": "Kilometres",
    "m": "Metres",
    "utf-8": "UTF-8",
    "cp1252": "Western",
    "cp949": "Korean",
    "cp932": "Japanese",
    "gb18030": "Chinese (GBK)",
    "cp950": "Chinese (Big5)",
    "cp1251": "Cyrillic",
    "cp1250": "Central European",
}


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
            _corrections(upload, upload.layout, {})
        elif upload.options.tables:
            _further_files(upload)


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
            _corrections(upload, reading.layout, summary)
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


def _answer_name(value: str) -> str:
    return _ANSWERS.get(value, value.capitalize())


def _answers(upload: Upload, choice: Choice, key: str) -> None:
    """A button for each way to settle something."""
    layout = upload.layout or Layout()
    taken = layout.sheet if choice.option == "sheet" else layout.columns.get(choice.key)
    values = [value for value in choice.values if value != taken or not upload.reading]
    if len(values) > _MOST_BUTTONS:
        _select(upload, key, "Choose", values, None, partial(choice.answer, upload.options))
        return
    for value in values:
        if choice.option != "assume":
            label = f"Use {shortened(value, 40)}"
        elif choice.key == "depot":
            label = f"The depot is {_answer_name(value).lower()}"
        else:
            label = _answer_name(value)
        options = choice.answer(upload.options, value)
        st.button(in_markdown(label), key=f"{key}-{value}", on_click=take, args=(upload, options))


def _select(
    upload: Upload,
    key: str,
    label: str,
    values: Sequence[str],
    value: str | None,
    options_for: Callable[[str], ReadOptions],
    name: Callable[[str], str] = str,
) -> None:
    # A new key for each state: a browser that lags behind cannot then undo a correction.
    key = f"read-{key}-{upload.key}-{value}"
    st.selectbox(
        label,
        values,
        values.index(value) if value in values else None,
        name,
        key,
        on_change=lambda: take(upload, options_for(st.session_state[key])),
    )


def _corrections(upload: Upload, layout: Layout, first: Mapping[str, Callable[[], None]]) -> None:
    tabs = dict(first) | {
        "Columns": partial(_columns, upload, layout),
        "Rows": partial(_rows, layout),
        "Units": partial(_units, upload),
        "Fleet, depots, distances": partial(_further_files, upload),
    }
    holders = st.tabs(list(tabs), key=f"read-tabs-{len(tabs)}", on_change="rerun")
    for holder, (title, draw) in zip(holders, tabs.items(), strict=True):
        # Thousands of rows would slow down every later click.
        if holder.open or title != "Rows":
            with holder:
                draw()


def _columns(upload: Upload, layout: Layout) -> None:
    options = upload.options

    def with_column(field: str, header: str) -> ReadOptions:
        others = {name: "" if h == header else h for name, h in options.columns.items()}
        return replace(options, columns=others | {field: header})

    def with_sheet(sheet: str) -> ReadOptions:
        return replace(options, sheet=sheet, columns={})

    names = {"": "–"} | {header: header for header in layout.headers}
    for column, header in enumerate(layout.headers):
        if header == f"Column {column + 1}":
            example = next((cells[column] for _, cells in layout.rows if cells[column]), "empty")
            names[header] = f"{column + 1}: {shortened(example, 20)}"
    with st.grid(6, min_column_width=150, gap="xsmall"):
        if len(layout.sheets) > 1:
            _select(upload, "sheet", "Sheet", layout.sheets, layout.sheet, with_sheet)
        for field in FIELDS:
            _select(
                upload,
                field,
                _FIELDS[field],
                ["", *layout.headers],
                layout.columns.get(field, ""),
                partial(with_column, field),
                names.__getitem__,
            )


def _rows(layout: Layout) -> None:
    fields = {header: _FIELDS[name] for name, header in layout.columns.items() if name in _FIELDS}
    frame = pd.DataFrame(
        [list(map(str, cells)) for _, cells in layout.rows],
        index=pd.Index([number for number, _ in layout.rows], name="Row"),
        columns=[f"c{number}" for number in range(len(layout.headers))],
    )
    labels = {
        f"c{number}": f"{header} → {fields[header]}" if header in fields else header
        for number, header in enumerate(layout.headers)
    }
    st.dataframe(frame, column_config=labels, height=min(38 + 35 * len(frame), 283))
    st.caption(f"{counted(len(frame), 'row')}, as they stand in the file.")


def _units(upload: Upload) -> None:
    options = upload.options

    def assuming(key: str, value: str) -> ReadOptions:
        return replace(
            options, assume={k: v for k, v in {**options.assume, key: value}.items() if v}
        )

    with st.grid(5, min_column_width=170, gap="xsmall"):
        for key, label in _ASSUMPTIONS.items():
            _select(
                upload,
                f"assume-{key}",
                label,
                ["", *ASSUMPTIONS[key]],
                options.assume.get(key, ""),
                partial(assuming, key),
                lambda value: _answer_name(value) or "As the file shows",
            )


def _further_files(upload: Upload) -> None:
    tables = dict(upload.options.tables)
    key = f"further-{upload.key}-{hash(tuple(tables.items()))}"

    def read_with(files: dict[str, bytes]) -> None:
        take(upload, replace(upload.options, tables=tuple(files.items())))

    st.file_uploader(
        "Tables of vehicles, depots, distances or driving times that are in files of their own",
        key=key,
        accept_multiple_files=True,
        on_change=lambda: read_with(tables | {f.name: f.getvalue() for f in st.session_state[key]}),
    )
    for name in tables:
        rest = {other: data for other, data in tables.items() if other != name}
        label = f"Remove {in_markdown(name)}"
        st.button(label, key=f"remove-{name}", type="tertiary", on_click=read_with, args=(rest,))
