// A street map on a canvas. Positions are in Mercator degrees: x is the longitude, y grows northwards.
const RAD = Math.PI / 180;
const flat = (lon, lat) => [lon, Math.asinh(Math.tan(lat * RAD)) / RAD];
const latitude = (y) => Math.atan(Math.sinh(y * RAD)) / RAD;
const WIDTHS = [4, 3, 2, 1];

export default function ({ data, parentElement, setStateValue, setTriggerValue }) {
  const canvas = parentElement.querySelector("canvas");
  const [closer, further, accept] = parentElement.querySelectorAll("button");
  const pen = canvas.getContext("2d");
  const streets = data.streets.map(([rank, name, points]) => [rank, name, points.map((p) => flat(...p))]);
  // The view outlives this call, which is repeated whenever new streets come.
  const view = (canvas.view ??= {});
  let timer, drag;

  const pixel = ([x, y]) => [
    canvas.clientWidth / 2 + (x - view.x) * view.scale,
    canvas.clientHeight / 2 - (y - view.y) * view.scale,
  ];
  const position = (across, down) => [
    view.x + (across - canvas.clientWidth / 2) / view.scale,
    view.y - (down - canvas.clientHeight / 2) / view.scale,
  ];

  function fit() {
    const [south, west, north, east] = data.start;
    const [low, high] = [flat(west, south), flat(east, north)];
    view.scale = Math.min(canvas.clientWidth / (east - west), canvas.clientHeight / (high[1] - low[1]));
    [view.x, view.y] = [(west + east) / 2, (low[1] + high[1]) / 2];
  }

  function disc(point, radius, colour, text = "") {
    const [x, y] = pixel(point);
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [colour, data.background, 1.5];
    pen.fill();
    pen.stroke();
    pen.fillStyle = "#fff";
    pen.fillText(text, x, y + 0.5);
  }

  function names() {
    const taken = [];
    const inside = ([x, y]) => x > 30 && y > 15 && x < canvas.clientWidth - 30 && y < canvas.clientHeight - 15;
    for (const [, name, points] of streets.filter(([, name]) => name)) {
      const line = points.map(pixel);
      const width = pen.measureText(name).width;
      const spots = [];
      line.slice(1).forEach(([x, y], n) => {
        const [dx, dy] = [x - line[n][0], y - line[n][1]];
        const steps = Math.min(Math.round(Math.hypot(dx, dy) / 8), 400);
        for (let step = 0.5; step < steps; step++) {
          const spot = [x - (dx * step) / steps, y - (dy * step) / steps, Math.atan(dy / dx)];
          if (inside(spot)) spots.push(spot);
        }
      });
      if (spots.length * 8 < 0.7 * width) continue;
      const [x, y, angle] = spots[spots.length >> 1];
      if (taken.some((other) => Math.hypot(x - other.x, y - other.y) < (width + other.width) / 2.4)) continue;
      taken.push({ x, y, width });
      pen.save();
      pen.translate(x, y);
      pen.rotate(angle);
      [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [data.ink, data.background, 3];
      pen.strokeText(name, 0, 0);
      pen.fillText(name, 0, 0);
      pen.restore();
    }
  }

  function draw() {
    if (!canvas.clientWidth) return;
    if (!view.scale) fit();
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { lineJoin: "round", lineCap: "round", textAlign: "center", textBaseline: "middle" });
    WIDTHS.forEach((width, wanted) => {
      pen.beginPath();
      for (const [rank, , points] of streets) {
        if (rank === wanted) points.forEach((p, n) => pen[n ? "lineTo" : "moveTo"](...pixel(p)));
      }
      [pen.strokeStyle, pen.lineWidth] = ["rgba(138, 148, 163, 0.55)", width * Math.min(view.scale / 30000 + 0.3, 1.3)];
      pen.stroke();
    });
    for (const [lat, lon] of data.others) disc(flat(lon, lat), 3.5, "#8A94A3");
    pen.font = "11px sans-serif";
    names();
    pen.font = "bold 11px sans-serif";
    for (const [lat, lon, text] of data.marks) disc(flat(lon, lat), 9, "#0072B2", text);
    if (view.pin) disc(view.pin, 8, "#D55E00");
    accept.hidden = !view.pin;
  }

  // Streets are asked for once the view has left those that are here, or is much closer.
  function moved() {
    draw();
    clearTimeout(timer);
    timer = setTimeout(() => {
      const [[west, low], [east, high]] = [position(0, canvas.clientHeight), position(canvas.clientWidth, 0)];
      const seen = [latitude(low), west, latitude(high), east];
      const outside = seen.some((side, n) => (n < 2 ? side < data.box[n] : side > data.box[n]));
      if (outside || 6 * (east - west) < data.box[3] - data.box[1]) setStateValue("view", seen);
    }, 300);
  }

  function zoom(factor, across = canvas.clientWidth / 2, down = canvas.clientHeight / 2) {
    const before = position(across, down);
    view.scale = Math.min(Math.max(view.scale * factor, 2), 1e6);
    const after = position(across, down);
    [view.x, view.y] = [view.x + before[0] - after[0], view.y + before[1] - after[1]];
    moved();
  }

  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    view.drag = { across: event.offsetX, down: event.offsetY, x: view.x, y: view.y };
  };
  canvas.onpointermove = (event) => {
    if (!(drag = view.drag)) return;
    const [dx, dy] = [event.offsetX - drag.across, event.offsetY - drag.down];
    if (!(drag.far ||= Math.hypot(dx, dy) > 4)) return;
    [view.x, view.y] = [drag.x - dx / view.scale, drag.y + dy / view.scale];
    moved();
  };
  canvas.onpointerup = (event) => {
    if (view.drag && !view.drag.far) view.pin = position(event.offsetX, event.offsetY);
    view.drag = null;
    view.touched = true;
    draw();
  };
  canvas.onpointercancel = () => (view.drag = null);
  canvas.onmouseleave = () => (view.touched = false);
  // As on the other maps, the wheel scrolls the page until the map has been clicked.
  canvas.onwheel = (event) => {
    if (!view.touched && !event.ctrlKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.25 : 0.8, event.offsetX, event.offsetY);
  };
  closer.onclick = () => zoom(2);
  further.onclick = () => zoom(0.5);
  accept.onclick = () => {
    setTriggerValue("point", [latitude(view.pin[1]), view.pin[0]]);
    view.pin = null;
    draw();
  };

  const sizes = new ResizeObserver(draw);
  sizes.observe(canvas);
  return () => {
    clearTimeout(timer);
    sizes.disconnect();
  };
}
