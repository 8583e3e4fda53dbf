// What can be done with the picked stops, by buttons alone.

function pickControls(board) {
  const stops = board.picked;
  const { row, column } = board.stops.get(stops[0]);
  const one = stops.length === 1;
  const onRoutes = stops.every((key) => board.stops.get(key).column.key !== UNSERVED);
  const pinned = stops.every((key) => board.stops.get(key).row.pinned);
  const reloads = board.stops.has(`reload ${row.key}`);
  const act = (text, action) =>
    button(text, () => board.send({ stops, ...action }), {
      "data-control": action.do === "shift" ? text : action.do,
    });
  const open = board.data.columns.filter((each) => !each.locked);
  const chosen =
    board.chosen ?? open.find((each) => ![column.key, UNSERVED].includes(each.key))?.key;
  const select = element(
    "select",
    {
      "aria-label": "Vehicle to send to",
      "data-control": "vehicle",
      onchange: () => (board.chosen = select.value),
    },
    open.map((each) => element("option", { value: each.key }, each.name)),
  );
  select.selectedIndex = Math.max(
    open.findIndex((each) => each.key === chosen),
    0,
  );
  return [
    element("strong", { class: "name" }, one ? row.name : `${stops.length} stops`),
    element(
      "span",
      { class: "send" },
      button("Send to", () => board.move(stops, select.value)),
      select,
    ),
    one && act("Where could this stop go?", { do: "ask" }),
    one && onRoutes && act("Earlier", { do: "shift", on: false }),
    one && onRoutes && act("Later", { do: "shift", on: true }),
    onRoutes && act(pinned ? "Unpin" : "Pin", { do: "pin", on: !pinned }),
    one &&
      column.reloads &&
      row.number > 1 &&
      act(reloads ? "No reload before" : "Reload before", { do: "reload", on: !reloads }),
    button("Clear", () => board.pick([])),
  ];
}
