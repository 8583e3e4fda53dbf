// Every move by keyboard.

const KEYS =
  "Arrows go to a stop and Space picks it. Shift with an arrow moves it, " +
  "P pins it, Delete leaves it out, and Ctrl+Z undoes.";

function handleKey(board, event) {
  const card = event.target.closest(".stop");
  const letter = event.key.toLowerCase();
  if (event.ctrlKey || event.metaKey) {
    if (letter !== "z" && letter !== "y") return;
    board.send({ do: letter === "z" && !event.shiftKey ? "undo" : "redo" });
  } else if (letter === "escape" && board.picked.length && !board.drag) {
    board.pick([]);
  } else if (!card || event.altKey || !keyOnStop(board, card, letter, event.shiftKey)) {
    return;
  }
  event.preventDefault();
  event.stopPropagation();
}

// Returns whether the key means anything.
function keyOnStop(board, card, letter, moves) {
  const key = card.dataset.key;
  const { row, column } = board.stops.get(key);
  const down = { arrowup: -1, arrowdown: 1 }[letter];
  const right = { arrowleft: -1, arrowright: 1 }[letter];
  if (letter === " " || letter === "enter") board.toggle(key);
  else if (letter === "p") board.send({ do: "pin", stops: board.withPicked(key), on: !row.pinned });
  else if (letter === "delete") board.move(board.withPicked(key), UNSERVED);
  else if (down && moves) {
    board.moved = key;
    board.send({ do: "shift", stops: [key], on: down > 0 });
  } else if (right && moves) {
    const next = neighbour(board, column, right, (other) => !other.locked);
    if (next) board.move(board.withPicked(key), next.key);
  } else if (down || right) {
    const stopsOf = (each) => each?.rows.filter((other) => !other.reload) ?? [];
    const rows = stopsOf(
      down ? column : neighbour(board, column, right, (other) => other.rows.length),
    );
    const next = rows[Math.min(stopsOf(column).indexOf(row) + (down ?? 0), rows.length - 1)];
    board.card(next?.key)?.focus({ preventScroll: true });
    board.reveal(board.card(next?.key));
  } else return false;
  return true;
}

function neighbour(board, column, step, suits) {
  const columns = step > 0 ? board.data.columns : [...board.data.columns].reverse();
  return columns.slice(columns.findIndex((other) => other.key === column.key) + 1).find(suits);
}
