// Tells the server about the window, and leaves the wheel to the page until a map is clicked.

const LONGEST_WAIT = 2500;

export default function ({ data, setStateValue }) {
  // Streamlit calls this again for new data without cleaning up after the earlier call.
  window.stopWatchingViewport?.();
  const app = document.querySelector(".stApp");
  const listeners = new AbortController();
  const listen = (name, act) =>
    window.addEventListener(name, act, { capture: true, signal: listeners.signal });
  let timer;

  // Every answer draws the page again, so there is one only when it is needed.
  const report = () => {
    const { innerWidth: width, innerHeight: height } = window;
    const dark = getComputedStyle(app).backgroundColor.match(/\d+/)[0] < 128;
    if (data.firstScreen || Math.abs(width / data.width - 1) > 0.08 || dark !== data.dark) {
      setStateValue("seen", { width, height, dark, firstScreen: data.firstScreen });
    }
  };
  const later = (act, delay) => { clearTimeout(timer); timer = setTimeout(act, delay); };

  const began = performance.now();
  const reportOncePainted = () => {
    const drawn = app.dataset.testScriptState === "notRunning"
      && !document.querySelector("[data-testid=stMain] [data-testid=stSkeleton]");
    if (document.hidden || performance.now() - began > LONGEST_WAIT) report();
    else if (!drawn) later(reportOncePainted, 20);
    else {
      later(report, 300); // A window that is covered has no frames.
      requestAnimationFrame(() => listeners.signal.aborted || later(report, 0));
    }
  };

  const themes = new MutationObserver(() => later(report, 400));
  themes.observe(app, { attributeFilter: ["class"] });
  listen("resize", () => later(report, 400));
  document.body.toggleAttribute("data-first-screen", Boolean(data.firstScreen));
  if (data.firstScreen) reportOncePainted();
  else report();

  const mapOf = (event) => event.target.closest?.("[data-testid=stDeckGlJsonChart]");
  // This removes the still picture behind the map, unless the browser can draw no other.
  const moved = (map) => {
    if (map?.querySelector("canvas")?.getContext("webgl2")) map.dataset.moved = "";
  };
  listen("keydown", (event) => moved(mapOf(event)));
  listen("pointerdown", (event) => {
    const map = mapOf(event);
    if (!map) return;
    moved(map);
    map.dataset.zooming = "";
    map.addEventListener("mouseleave", () => delete map.dataset.zooming, { once: true });
  });
  listen("wheel", (event) => {
    const map = mapOf(event);
    if (map && ("zooming" in map.dataset || event.ctrlKey)) moved(map);
    else if (map) event.stopPropagation();
  });

  window.stopWatchingViewport = () => {
    clearTimeout(timer);
    themes.disconnect();
    listeners.abort();
  };
  return window.stopWatchingViewport;
}
