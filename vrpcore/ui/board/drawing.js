// The board's elements. Users' text goes in only as text nodes and attributes.

const UNSERVED = "unserved";
const ICONS = {
  grip: "M9 5h.01M15 5h.01M9 12h.01M15 12h.01M9 19h.01M15 19h.01",
  locked: "M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3",
  unlocked: "M6 11h12v9H6zM8.5 11V7a3.5 3.5 0 0 1 6.8-1",
  pin: "M8 4h8M9.5 4v6L7 14h10l-2.5-4V4M12 14v7",
};

function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) made.setAttribute(name, value);
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

function icon(name, label) {
  const made = element("span", {
    class: `icon ${name}`,
    role: label && "img",
    "aria-label": label,
  });
  made.innerHTML = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;
  return made;
}

const line = (kind, text) => text && element("div", { class: kind }, text);
const faultLines = (faults = []) => faults.map((text) => line("fault", text));
const button = (text, onclick, more = {}) =>
  element("button", { type: "button", onclick, "data-control": text, ...more }, text);

// Parts that look the same stay, so that an open menu or a click that has begun is not lost.
function fill(holder, parts, about = null) {
  const present = parts.filter(Boolean);
  const looks = JSON.stringify([about, present.map((part) => part.outerHTML)]);
  if (holder.looks !== looks) holder.replaceChildren(...present);
  holder.looks = looks;
}

function coloured(made, column) {
  made.style.setProperty("--colour", column.colour);
  return made;
}

function rowElement(row) {
  if (row.reload) {
    return element("div", { class: "row reload", "data-key": row.key, role: "none" }, row.reload);
  }
  const name = element("span", { class: "name", title: row.name }, row.name);
  return element(
    "div",
    {
      class: `row stop ${row.faults ? "broken" : ""}`,
      "data-key": row.key,
      role: "option",
      tabindex: -1,
    },
    icon("grip"),
    element(
      "div",
      { class: "text" },
      element(
        "div",
        { class: "title" },
        row.number && element("span", { class: "number" }, `${row.number}`),
        name,
        row.pinned && icon("pin", "pinned"),
        row.time && element("span", { class: "time" }, row.time),
      ),
      line("note", row.note),
      faultLines(row.faults),
    ),
  );
}

function columnElement(column, onLock) {
  const label = `${column.locked ? "Unlock" : "Lock"} ${column.name}`;
  const lock =
    "locked" in column &&
    element(
      "button",
      {
        type: "button",
        class: "lock",
        title: label,
        "aria-label": label,
        "data-control": column.key,
        onclick: onLock,
      },
      icon(column.locked ? "locked" : "unlocked"),
      column.locked && "Locked",
    );
  const heading = element("strong", { class: "name", title: column.name }, column.name);
  const made = element(
    "section",
    {
      class: `column ${column.locked ? "locked" : ""}`,
      "data-vehicle": column.key,
      "aria-label": column.name,
    },
    element(
      "header",
      {},
      element("div", { class: "title" }, heading, lock),
      column.facts.map((text) => line("note", text)),
      faultLines(column.faults),
    ),
    element(
      "div",
      {
        class: "rows",
        role: "listbox",
        "aria-multiselectable": "true",
        "aria-label": `Stops of ${column.name}`,
        tabindex: -1,
      },
      column.rows.map(rowElement),
    ),
  );
  return coloured(made, column);
}

function placeElement(place, number, onclick) {
  return element(
    "button",
    { type: "button", class: "place", "data-control": `place ${number}`, onclick },
    element(
      "div",
      { class: "title" },
      element("span", {}, place.text),
      element("strong", {}, place.extra),
    ),
    faultLines(place.faults),
  );
}

// While a stop is dragged, these stand for the vehicles that are out of sight.
function targetElement(column) {
  return coloured(
    element("span", { class: "target", "data-vehicle": column.key }, column.name),
    column,
  );
}
