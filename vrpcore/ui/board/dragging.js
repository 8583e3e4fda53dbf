// Dragging a stop. A mouse takes it anywhere; a finger takes its grip, so that lists still scroll.

const DRAG_PIXELS = 5;
const EDGE_PIXELS = 36;
const SCROLL_PIXELS = 10;

class Drag {
  // `board` gives `frame` and `lanes`, and is told `dragBegan()` and `dragEnded(card, target)`.
  constructor(board, card, event) {
    Object.assign(this, { board, card, from: event, at: event, listeners: new AbortController() });
    const listen = (name, handle) =>
      window.addEventListener(name, handle, { signal: this.listeners.signal });
    const own = (handle) => (next) => next.pointerId === event.pointerId && handle(next);
    listen(
      "pointermove",
      own((next) => this.follow(next)),
    );
    listen(
      "pointerup",
      own(() => this.end(this.target)),
    );
    listen(
      "pointercancel",
      own(() => this.end(null)),
    );
    listen("keydown", (next) => next.key === "Escape" && this.end(null));
  }

  follow(event) {
    this.at = event;
    const moved = Math.hypot(event.clientX - this.from.clientX, event.clientY - this.from.clientY);
    if (!this.ghost && moved > DRAG_PIXELS) {
      this.ghost = element("div", { class: "ghost" }, this.board.dragBegan(this.card));
      this.board.frame.append(this.ghost);
      this.card.classList.add("dragged");
      this.timer = setInterval(() => this.scroll(), 16);
    }
    if (this.ghost) {
      const frame = this.board.frame.getBoundingClientRect();
      this.ghost.style.translate = `${event.clientX - frame.left + 10}px ${event.clientY - frame.top - 34}px`;
      this.aim();
    }
  }

  // Over a list, the target is a gap in it. Over a vehicle's name, it is the best place there.
  aim() {
    const { clientX, clientY } = this.at;
    const under = this.board.frame.getRootNode().elementFromPoint(clientX, clientY);
    const holder = under?.closest("[data-vehicle]");
    this.list = under?.closest(".rows");
    this.mark(false);
    this.target = holder && { vehicle: holder.dataset.vehicle, before: null, marked: holder };
    if (this.list && holder.dataset.vehicle !== UNSERVED) {
      const next = [...this.list.children].find((row) => {
        const box = row.getBoundingClientRect();
        return clientY < box.top + box.height / 2;
      });
      Object.assign(this.target, {
        before: next?.dataset.key ?? "",
        marked: next ?? this.list,
        list: this.list,
        next,
      });
    }
    this.mark(true);
  }

  mark(on) {
    this.target?.marked.classList.toggle("aimed", on);
  }

  scroll() {
    const push = (at, low, high) =>
      SCROLL_PIXELS * ((at > high - EDGE_PIXELS) - (at < low + EDGE_PIXELS));
    const lanes = this.board.lanes.getBoundingClientRect();
    const list = this.list?.getBoundingClientRect();
    const inside =
      this.at.clientY > lanes.top &&
      this.at.clientY < lanes.bottom &&
      !this.target?.marked.matches(".target");
    const across = inside ? push(this.at.clientX, lanes.left, lanes.right) : 0;
    const down = list ? push(this.at.clientY, list.top, list.bottom) : 0;
    this.board.lanes.scrollLeft += across;
    if (down) this.list.scrollTop += down;
    if (across || down) this.aim();
  }

  end(target) {
    this.listeners.abort();
    clearInterval(this.timer);
    this.mark(false);
    this.ghost?.remove();
    this.card.classList.remove("dragged");
    this.board.dragEnded(this.card, target, Boolean(this.ghost));
  }
}
