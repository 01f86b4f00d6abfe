"""The report's picture of a table, as SVG that takes its ink from the page: light or dark."""

import html
import math
from collections.abc import Mapping, Sequence

from evokit.tables.judge.finding_types import CellFinding
from evokit.tables.render.html_parts import paragraph
from evokit.tables.render.panels import MOST_PANELS, SIGNS, Line, Panel, panels_of, worth_drawing

# Sizes in pixels.
_LABEL_WIDTH = 88
_AXIS_WIDTH = 176
_WIDTH = 288
_LINE_HEIGHT = 18
_LETTER_WIDTH = 7
_OUTLINES = {  # of each marker, as an SVG path around (0, 0)
    "o": "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "P": "M-2-6H2V-2H6V2H2V6H-2V2H-6V-2H-2z",
    "D": "M0-6 6 0 0 6-6 0z",
    "^": "M0-6 6 5H-6z",
    "v": "M0 6 6-5H-6z",
    "X": "M0-3 3-6 6-3 3 0 6 3 3 6 0 3-3 6-6 3-3 0-6-3-3-6z",
    "s": "M-4-4H4V4H-4z",
}


def picture(cells: Sequence[CellFinding], names: Mapping[str, str]) -> str:
    """HTML with a key and a small panel for each problem. It is empty if nothing was run."""
    cells = worth_drawing(cells)
    if not cells:
        return ""
    panels = panels_of(cells, names)
    page = _key({line.verdict for panel in panels for line in panel.lines})
    page += "<div>" + "\n".join(_panel(panel) for panel in panels[:MOST_PANELS]) + "</div>"
    if len(panels) > MOST_PANELS:
        page += paragraph(f"These are the first {MOST_PANELS} of {len(panels)} panels.")
    return page


def _key(verdicts: set[str]) -> str:
    """A paragraph that says what the bar and each of the marks mean."""
    ours = _icon(_bar(2, 22, 8) + _stroke(12, 1, 12, 15))
    text = f"{ours} Our value, and the interval in which a repeat of the paper's runs should land."
    marks = [
        f'<span style="white-space:nowrap">{_icon(_mark(12, 8, verdict))}{sign.meaning}</span>'
        for verdict, sign in SIGNS.items()
        if verdict in verdicts
    ]
    if marks:
        text += "<br>The printed value is: " + " &ensp; ".join(marks)
    return f"<p>{text}</p>"


def _panel(panel: Panel) -> str:
    """One panel: its title, a line for each entry, and its axis."""
    parts = [_text(4, 16, panel.title, 44, 'font-weight="bold"')]
    y = 16
    for line in panel.lines:
        y += _LINE_HEIGHT
        parts.append(_text(_LABEL_WIDTH - 6, y + 4, line.label, 12, 'text-anchor="end"'))
        parts.append(_line(line, y))
    y += 12
    parts.append(_stroke(_x(0), y, _x(1), y, opacity=0.5))
    for place, text in panel.ticks_that_fit(_AXIS_WIDTH / _LETTER_WIDTH).items():
        parts.append(_stroke(_x(place), y, _x(place), y + 3))
        parts.append(_text(_x(place), y + 15, text, 20, 'text-anchor="middle"'))
    parts.append(_text(_x(0.5), y + 30, panel.axis, 40, 'text-anchor="middle" opacity=".75"'))

    verdicts = "; ".join(f"{line.label} {line.verdict}" for line in panel.lines)
    description = html.escape(f"{panel.title}, {panel.axis}: {verdicts}")
    return (
        f'<svg role="img" aria-label="{description}" width="{_WIDTH}" height="{y + 44}" '
        f'font-size="12" fill="currentColor">{"".join(parts)}</svg>'
    )


def _line(line: Line, y: float) -> str:
    """One entry: our interval and value, and the mark of the printed value."""
    parts = [_stroke(_x(0), y, _x(1), y, opacity=0.12)]
    if not math.isnan(line.low + line.high):
        parts.append(_bar(_x(line.low), _x(line.high), y))
    if not math.isnan(line.printed):
        parts.append(_mark(_x(line.printed), y, line.verdict))
    if line.remark:
        parts.append(_text(_x(line.remark_place), y + 4, line.remark, 20, 'text-anchor="middle"'))
    else:
        parts.append(_stroke(_x(line.measured), y - 7, _x(line.measured), y + 7))
    return "".join(parts)


def _x(place: float) -> float:
    """From a place on the axis to pixels."""
    return round(_LABEL_WIDTH + place * _AXIS_WIDTH, 1)


def _icon(content: str) -> str:
    """A small picture within a line of text."""
    return f'<svg width="24" height="16" aria-hidden="true">{content}</svg>'


def _bar(x1: float, x2: float, y: float) -> str:
    """Our interval."""
    return f'<path d="M{x1} {y}H{x2}" stroke="#999" stroke-opacity=".6" stroke-width="10"/>'


def _stroke(x1: float, y1: float, x2: float, y2: float, opacity: float = 1) -> str:
    """A thin line in the colour of the page's text."""
    return f'<path d="M{x1} {y1}L{x2} {y2}" stroke="currentColor" opacity="{opacity}"/>'


def _mark(x: float, y: float, verdict: str) -> str:
    """The mark of a printed value."""
    sign = SIGNS[verdict]
    return (
        f'<path transform="translate({x} {y})" d="{_OUTLINES[sign.shape]}" fill="{sign.color}" '
        'stroke="currentColor" stroke-width=".6"/>'
    )


def _text(x: float, y: float, text: str, letters: int, attributes: str) -> str:
    """Text, cut to so many letters."""
    shown = text if len(text) <= letters else text[: letters - 1] + "…"
    return f'<text x="{x}" y="{y}" {attributes}>{html.escape(shown)}</text>'
