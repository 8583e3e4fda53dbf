"""How wide the visitor's window is, which a map must know in order to fit its data."""

import streamlit as st

_PHONE, _LAPTOP = 390, 1440
_SIDEBAR, _MARGINS = 300, 60
# It answers only when the guess is well off, since every answer draws the page again.
_SCRIPT = """
export default function ({ data, setStateValue }) {
  let timer;
  const check = () => {
    if (Math.abs(window.innerWidth / data - 1) > 0.12) setStateValue("width", window.innerWidth);
  };
  const later = () => { clearTimeout(timer); timer = setTimeout(check, 400); };
  window.addEventListener("resize", later);
  check();
  return () => { clearTimeout(timer); window.removeEventListener("resize", later); };
}
"""


def measure() -> None:
    component = st.components.v2.component("screen", js=_SCRIPT)
    component(key="screen", data=_window(), on_width_change=lambda: None)


def narrow() -> bool:
    """Whether this is a phone, on which columns stand below each other."""
    return _window() <= 640


def content_width() -> int:
    """About how many pixels wide the main area is."""
    window = _window()
    return min(window - (30 if window < 768 else _SIDEBAR + _MARGINS), 1540)


def _window() -> int:
    told = (st.session_state.get("screen") or {}).get("width")
    if isinstance(told, int | float) and 200 <= told <= 10_000:
        return int(told)
    return _PHONE if "Mobi" in st.context.headers.get("User-Agent", "") else _LAPTOP
