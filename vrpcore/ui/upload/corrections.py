"""The controls that correct how a list was read: its columns, units and further files."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from vrpcore.display.escaping import in_markdown, shortened
from vrpcore.io.lists.fields import FIELDS, FLEET, FLEET_FIELDS, USUAL_FIELDS
from vrpcore.io.lists.vocabulary import meanings
from vrpcore.io.reading import ASSUMPTIONS, Layout, ReadOptions
from vrpcore.messages.formatting import counted
from vrpcore.ui.server.settings import settings
from vrpcore.ui.state.day import Upload
from vrpcore.ui.upload.assumption_names import ASSUMPTION_NAMES, answer_name
from vrpcore.ui.upload.field_names import field_name
from vrpcore.ui.upload.reading import take
from vrpcore.ui.widgets.controls import watched

_USUAL = (
    *("decimal", "times", "durations", "backward-windows", "coordinates", "depot", "matrix"),
    *("bad-rows", "encoding"),
)
_PLAIN_FIELDS = {"id", "name", "type", "lat", "lon", "coordinates", "x", "y", "delivery"}


def correction_tabs(
    upload: Upload, layout: Layout, first: Mapping[str, Callable[[], None]], *, doubted: bool
) -> None:
    plain = not doubted and _is_plain(upload, layout)
    tabs = dict(first) | {
        "Columns": partial(_columns, upload, layout),
        "Rows": partial(_rows, layout),
        "Units": partial(_units, upload, plain=plain),
        "Fleet, depots, distances": partial(_further_tables, upload, layout),
    }
    holders = st.tabs(list(tabs), key=f"read-tabs-{len(tabs)}-{upload.key}", on_change="rerun")
    for holder, (title, draw) in zip(holders, tabs.items(), strict=True):
        # Thousands of rows would slow down every later click.
        if holder.open or title != "Rows":
            with holder:
                draw()


def _is_plain(upload: Upload, layout: Layout) -> bool:
    """Names, places and loads alone give no cause for the rarer assumptions."""
    further = layout.fleet_headers or upload.options.tables or len(layout.sheets) > 1
    placed = {"lat", "coordinates", "x"} & layout.columns.keys()
    usual = layout.columns.keys() <= _PLAIN_FIELDS and not _has_spare_column(layout)
    return bool(placed and usual and not further)


def _has_spare_column(layout: Layout) -> bool:
    return any(
        header not in layout.columns.values()
        and "address" not in meanings(header)
        and any(cells[column] for _, cells in layout.rows)
        for column, header in enumerate(layout.headers)
    )


def select_option(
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
    watched(
        st.selectbox,
        label,
        values,
        values.index(value) if value in values else None,
        name,
        key=key,
        on_change=lambda: take(upload, options_for(st.session_state[key])),
    )


def further_files(upload: Upload) -> None:
    tables = dict(upload.options.tables)
    key = f"further-{upload.key}-{hash(tuple(tables.items()))}"

    def read_with(files: dict[str, bytes]) -> None:
        take(upload, replace(upload.options, tables=tuple(files.items())))

    watched(
        st.file_uploader,
        "Tables of vehicles, depots, distances or driving times that are in files of their own",
        key=key,
        accept_multiple_files=True,
        max_upload_size=settings().list_mb,
        on_change=lambda: read_with(tables | {f.name: f.getvalue() for f in st.session_state[key]}),
    )
    for name in tables:
        rest = {other: data for other, data in tables.items() if other != name}
        label = f"Remove {in_markdown(name)}"
        st.button(label, key=f"remove-{name}", type="tertiary", on_click=read_with, args=(rest,))


def _further_tables(upload: Upload, layout: Layout) -> None:
    if layout.fleet_headers:
        st.caption("The columns of the fleet")
        with st.grid(6, min_column_width=150, gap="xsmall"):
            names = {header: header for header in layout.fleet_headers}
            spare = any(header not in layout.fleet_columns.values() for header in names)
            _field_selects(upload, FLEET, layout.fleet_columns, names, spare=spare)
    further_files(upload)


def _columns(upload: Upload, layout: Layout) -> None:
    def with_sheet(sheet: str) -> ReadOptions:
        return replace(upload.options, sheet=sheet, columns={})

    names = {header: header for header in layout.headers}
    for column, header in enumerate(layout.headers):
        if header == f"Column {column + 1}":
            example = next((cells[column] for _, cells in layout.rows if cells[column]), "empty")
            names[header] = f"{column + 1}: {shortened(example, 20)}"
    with st.grid(6, min_column_width=150, gap="xsmall"):
        if len(layout.sheets) > 1:
            select_option(upload, "sheet", "Sheet", layout.sheets, layout.sheet, with_sheet)
        # The coordinates that were found for addresses are in no column of the file.
        read = {field: header for field, header in layout.columns.items() if header in names}
        spare = _has_spare_column(layout) or bool(layout.addresses)
        _field_selects(upload, "", {**read, **layout.address_columns}, names, spare=spare)


def _field_selects(
    upload: Upload, prefix: str, read: Mapping[str, str], names: Mapping[str, str], *, spare: bool
) -> None:
    """The usual fields and those in use. Where a column is `spare`, any other can be added."""
    options, key = upload.options, f"add-field-{prefix}{upload.key}"

    def with_column(field: str, header: str) -> ReadOptions:
        others = {
            name: "" if own == header and name.startswith(FLEET) == bool(prefix) else own
            for name, own in options.columns.items()
        }
        return replace(options, columns=others | {prefix + field: header})

    def add() -> None:
        st.session_state[f"{key}-shown"] = (*added, st.session_state[f"{key}-{len(added)}"])

    added = st.session_state.get(f"{key}-shown", ())
    fields, label = FLEET_FIELDS if prefix else FIELDS, partial(field_name, fleet=bool(prefix))
    usual = ("id", "count", "capacity") if prefix else USUAL_FIELDS
    shown = [f for f in fields if f in (*usual, *read) or prefix + f in options.columns]
    shown = [*(field for field in shown if field not in added), *added]
    for field in shown:
        select_option(
            upload,
            prefix + field,
            label(field),
            ["", *names],
            read.get(field, ""),
            partial(with_column, field),
            lambda header: names.get(header, "–"),
        )
    if spare:
        rest = [field for field in fields if field not in shown]
        watched(
            st.selectbox,
            "Another column holds",
            rest,
            None,
            label,
            key=f"{key}-{len(added)}",
            on_change=add,
            placeholder="Choose",
        )


def _rows(layout: Layout) -> None:
    read = {**layout.columns, **layout.address_columns}
    fields = {header: field_name(name) for name, header in read.items()}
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


def _assumption_name(key: str, value: str) -> str:
    return answer_name(value, key) or "As the file shows"


def _units(upload: Upload, *, plain: bool) -> None:
    options = upload.options

    def assuming(key: str, value: str) -> ReadOptions:
        return replace(
            options, assume={k: v for k, v in {**options.assume, key: value}.items() if v}
        )

    grid = st.grid(5, min_column_width=170, gap="xsmall")
    more = "Time zones, distance tables, orders and more"
    every = not plain and st.toggle(more, key=f"more-{upload.key}")
    shown = {k: v for k, v in ASSUMPTION_NAMES.items() if every or k in (*_USUAL, *options.assume)}
    with grid:
        for key, label in shown.items():
            select_option(
                upload,
                f"assume-{key}",
                label,
                ["", *ASSUMPTIONS[key]],
                options.assume.get(key, ""),
                partial(assuming, key),
                partial(_assumption_name, key),
            )
