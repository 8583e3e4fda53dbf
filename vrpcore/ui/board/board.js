// The board: it shows the server's columns, and sends the planner's actions (see actions.py).

const HINT = "Drag a stop, or pick stops here or on the map.";
// The rest of the page follows a move after this pause, so that quick moves do not wait for it.
const REFRESH_MILLISECONDS = 100;

class Board {
  constructor(parent) {
    this.id = Math.random().toString(36).slice(2);
    this.count = 0;
    this.queue = [];
    this.picked = [];
    this.drawn = new Map(); // Each column's element, with the JSON that it shows.
    this.lanes = element("div", { class: "lanes", tabindex: -1 });
    this.targets = element("div", { class: "targets" });
    this.places = element("div", { class: "places", role: "group", "aria-label": "Best places" });
    this.controls = element("div", { class: "controls" });
    this.status = element("div", { class: "status", role: "status" });
    const footer = element(
      "footer",
      {},
      this.places,
      this.controls,
      this.status,
      line("keys", KEYS),
      this.targets,
    );
    this.frame = element(
      "div",
      { class: "board", role: "group", "aria-label": "Routes" },
      this.lanes,
      footer,
    );
    parent.append(this.frame);
    this.lanes.addEventListener("pointerdown", (event) => this.press(event));
    // Chromium takes a quick drag for a fling, and would spend the next tap on stopping it.
    this.lanes.addEventListener("touchmove", (event) => this.drag && event.preventDefault(), {
      passive: false,
    });
    this.lanes.addEventListener("click", (event) => this.click(event));
    this.lanes.addEventListener("focusin", (event) =>
      this.setCursor(event.target.closest(".stop")),
    );
    this.frame.addEventListener("keydown", (event) => handleKey(this, event));
  }

  receive(data, setStateValue) {
    const [board, done] = data.done;
    Object.assign(this, { data, setStateValue });
    this.queue = this.queue.filter((action) => board !== this.id || action.number > done);
    // Drawing would end a drag, or take back a move that the server has yet to answer.
    if (!this.drag && !this.queue.length) this.draw();
  }

  send(action) {
    clearTimeout(this.refresh);
    this.queue.push({ ...action, number: ++this.count });
    this.frame.setAttribute("aria-busy", "true");
    this.setStateValue("queue", { board: this.id, actions: [...this.queue] });
  }

  draw() {
    const { columns, picked, places, said, refused, followed, busy, dark } = this.data;
    const focused = this.frame.getRootNode().activeElement;
    this.stops = new Map(
      columns.flatMap((column) => column.rows.map((row) => [row.key, { row, column }])),
    );
    const added = picked.find((key) => !this.picked.includes(key));
    this.picked = picked.filter((key) => this.stops.has(key));
    this.drawColumns(columns);
    this.drawPicks();
    const choose = (choice) => () => this.send({ do: "place", choice });
    fill(
      this.places,
      places.map((place, n) => placeElement(place, n, choose(n))),
    );
    fill(this.status, [line("", busy ? "Solving…" : said || (this.picked.length ? "" : HINT))]);
    this.status.classList.toggle("fault", Boolean(said && refused));
    this.frame.classList.toggle("dark", dark);
    this.frame.inert = busy;
    this.frame.setAttribute("aria-busy", "false");
    this.setCursor(this.card(this.cursor) ?? this.lanes.querySelector(".stop"));
    this.refocus(focused);
    this.reveal(this.card(added ?? this.moved));
    if (followed !== this.followed)
      this.reveal(this.drawn.get(columns.find((c) => c.name === followed)?.key)?.made);
    Object.assign(this, { followed, moved: null });
    clearTimeout(this.refresh);
    if (this.data.behind)
      this.refresh = setTimeout(() => this.send({ do: "refresh" }), REFRESH_MILLISECONDS);
  }

  drawColumns(columns) {
    const earlier = this.drawn;
    this.drawn = new Map();
    for (const column of columns) {
      const json = JSON.stringify(column);
      const old = earlier.get(column.key);
      const lock = () => this.send({ do: "lock", vehicle: column.key, on: !column.locked });
      const made = old?.json === json ? old.made : columnElement(column, lock);
      this.drawn.set(column.key, { json, made, top: old?.made.lastChild.scrollTop ?? 0 });
    }
    const left = this.lanes.scrollLeft;
    for (const [key, { made }] of earlier) if (this.drawn.get(key)?.made !== made) made.remove();
    [...this.drawn.values()].forEach(({ made, top }, position) => {
      if (this.lanes.children[position] === made) return;
      this.lanes.insertBefore(made, this.lanes.children[position] ?? null);
      if (top) made.lastChild.scrollTop = top;
    });
    this.lanes.scrollLeft = left;
  }

  drawPicks() {
    const picked = new Set(this.picked);
    for (const card of this.lanes.querySelectorAll(".stop")) {
      card.setAttribute("aria-selected", picked.has(card.dataset.key));
    }
    fill(this.controls, picked.size ? pickControls(this) : [], this.picked);
  }

  card(key) {
    return key ? this.lanes.querySelector(`.stop[data-key="${CSS.escape(key)}"]`) : null;
  }

  // One stop is in the tab order, and the arrows lead to the others.
  setCursor(card) {
    if (!card) return;
    this.card(this.cursor)?.setAttribute("tabindex", -1);
    card.setAttribute("tabindex", 0);
    this.cursor = card.dataset.key;
  }

  refocus(earlier) {
    if (!earlier || earlier.isConnected) return;
    const name = earlier.dataset.control;
    const same = name && this.frame.querySelector(`[data-control="${CSS.escape(name)}"]`);
    (same || this.card(this.cursor))?.focus({ preventScroll: true });
  }

  // Unlike scrollIntoView, it leaves the page where it is.
  reveal(part) {
    if (!part) return;
    const box = part.getBoundingClientRect();
    const lanes = this.lanes.getBoundingClientRect();
    this.lanes.scrollLeft += Math.min(
      box.left - lanes.left,
      Math.max(box.right - lanes.right + 8, 0),
    );
    const list = part.closest(".rows");
    const seen = list?.getBoundingClientRect();
    if (list) list.scrollTop += Math.min(box.top - seen.top, Math.max(box.bottom - seen.bottom, 0));
  }

  pick(stops) {
    const focused = this.frame.getRootNode().activeElement;
    this.picked = stops;
    fill(this.places, []);
    this.drawPicks();
    this.refocus(focused);
    this.send({ do: "pick", stops });
  }

  toggle(key) {
    this.pick(
      this.picked.includes(key)
        ? this.picked.filter((other) => other !== key)
        : [...this.picked, key],
    );
  }

  // A picked stop takes the other picked ones along, in the board's order.
  withPicked(key) {
    return this.picked.includes(key)
      ? [...this.stops.keys()].filter((each) => this.picked.includes(each))
      : [key];
  }

  move(stops, vehicle, before = null) {
    this.moved = vehicle === UNSERVED ? null : stops[0];
    this.send({ do: "move", stops, vehicle, before });
  }

  click(event) {
    const card = event.target.closest(".stop");
    if (card && !this.dropped) this.toggle(card.dataset.key);
  }

  press(event) {
    const card = event.target.closest(".stop");
    const grips = event.pointerType === "mouse" || event.target.closest(".grip");
    this.dropped = false;
    if (card && grips && event.button === 0 && !this.drag) this.drag = new Drag(this, card, event);
  }

  dragBegan(card) {
    const stops = this.withPicked(card.dataset.key);
    this.targets.replaceChildren(
      ...this.data.columns.filter((column) => !column.locked).map(targetElement),
    );
    return stops.length > 1 ? `${stops.length} stops` : this.stops.get(stops[0]).row.name;
  }

  dragEnded(card, target, dragged) {
    Object.assign(this, { drag: null, dropped: dragged });
    this.targets.replaceChildren();
    if (target) {
      // It shows at once. The server's columns replace these two, even if it refuses the move.
      for (const vehicle of [target.vehicle, card.closest(".column").dataset.vehicle])
        this.drawn.get(vehicle).json = "";
      if (target.next !== card) target.list?.insertBefore(card, target.next ?? null);
      card.focus({ preventScroll: true });
      this.move(this.withPicked(card.dataset.key), target.vehicle, target.before);
    } else {
      // After the click that may follow, which needs its card still there.
      setTimeout(() => this.drag || this.queue.length || this.draw());
    }
  }
}

export default function ({ parentElement, data, setStateValue }) {
  parentElement.board ??= new Board(parentElement);
  parentElement.board.receive(data, setStateValue);
}
