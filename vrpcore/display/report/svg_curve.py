"""An answer's curve as a drawing that needs no script."""

from html import escape

from vrpcore.display.colours import PALETTE
from vrpcore.display.report.section import Curve
from vrpcore.display.wording import rounded

_WIDTH, _HEIGHT, _SIDE, _TOP, _BOTTOM = 640, 260, 50, 50, 60
_MOST_LABELS = 10


def svg_curve(curve: Curve) -> str:
    if not curve.values:
        return ""
    low, high = min(curve.values.values()), max(curve.values.values())
    across = (_WIDTH - 2 * _SIDE) / len(curve.values)
    up = (_HEIGHT - _TOP - _BOTTOM) / (high - low or 1)
    every = -(-len(curve.values) // _MOST_LABELS)
    parts = [_text(_WIDTH / 2, 18, curve.y_title), _text(_WIDTH / 2, _HEIGHT - 10, curve.x_title)]
    points = []
    for number, (label, value) in enumerate(curve.values.items()):
        x, y = _SIDE + across * (number + 0.5), _HEIGHT - _BOTTOM - up * (value - low)
        best = label == curve.best
        points.append(f"{x:.0f},{y:.0f}")
        parts.append(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{4 + 4 * best}" fill="{PALETTE[0]}"/>')
        if best or number % every == 0:
            parts += _text(x, y - 13, rounded(value)), _text(x, _HEIGHT - 32, label)
    line = f'<polyline points="{" ".join(points)}" fill="none" stroke="{PALETTE[0]}"/>'
    return f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img">{line}{"".join(parts)}</svg>'


def _text(x: float, y: float, text: str) -> str:
    return (
        f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="middle" font-size="13">{escape(text)}</text>'
    )
