"""Keeping users' text as text, wherever it is shown."""

import html
import re

_JOINER = "\u2060"
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit makes emoji, icons, arrows and links of these even after backslashes.
_REWRITTEN = re.compile(
    r":(?=[a-z_+-][\w+/-]*:|\d+:(?!\d)|//)|[-<>~](?=[->=])|www(?=\.)|@(?=\w)", re.IGNORECASE
)


def in_markdown(text: str) -> str:
    """For anything that Streamlit reads as Markdown: headings, labels, captions, messages."""
    inert = _REWRITTEN.sub(lambda match: match[0] + _JOINER, text)
    lines = _PUNCTUATION.sub(r"\\\g<0>", inert).splitlines()
    return "  \n".join(line.strip() for line in lines)


def swatch(colour: str, label: str) -> str:
    """Markdown for a dot of this colour before a plain text."""
    return f':color[●]{{foreground="{colour}"}}&nbsp;{in_markdown(label)}'


def in_chart(text: str) -> str:
    """For Plotly's names, ticks and hover texts, which it reads as HTML."""
    return html.escape(text, quote=False).replace("\n", "<br>")


def on_map(text: str) -> str:
    """For a map layer's data, in which deck.gl takes a leading "@@" for an expression."""
    return _JOINER + text if text.startswith("@@") else text


def shortened(text: str, most: int = 28) -> str:
    """Cut in the middle, since names that begin alike differ at their end: "Cold van 12"."""
    line, end = " ".join(text.split()), most // 3
    return line if len(line) <= most else f"{line[: most - end - 1]}…{line[-end:]}"


def file_stem(name: str) -> str:
    """A scenario's name as the beginning of a file's name."""
    return re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "scenario"
