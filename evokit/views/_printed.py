"""The picture of a table: each printed value against our interval."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D

from evokit import _checks
from evokit.views.drawing import axes
from evokit.views.style import plain

if TYPE_CHECKING:
    from evokit.tables.judge.finding_types import CellFinding
    from evokit.tables.outcome import Audit
    from evokit.tables.render.panels import Panel, Sign

Choice = str | int | Sequence[str | int] | None

# All panels are drawn on one Axes. Its x counts inches, and its y counts lines of text downwards.
_WIDTH = 9.0
_LINE_INCHES = 0.185
_LETTER_INCHES = 0.072
_AXIS_LINES = 3.2  # below a panel's entries: the numbers on its axis, its label, and a gap
_GAP = 0.25  # between two panels, in inches
_FONT_SIZE = 8.5
_BAR: dict[str, Any] = {"color": "#C4C4C4", "linewidth": 8}
_OUR_VALUE: dict[str, Any] = {"marker": "|", "color": "black", "ms": 11, "mew": 1.3, "ls": ""}


def printed(
    audit: "Audit",
    ax: Axes | None = None,
    *,
    algorithm: Choice = None,
    quantity: Choice = None,
    problem: Choice = None,
) -> Axes:
    """Each printed value of a table against our interval, in a small panel for each problem.

    A grey bar shows where a repeat of the paper's runs should land, and a mark shows what the
    paper prints. Values that are only quoted or not judged are left out. A table with no printed
    values shows ours alone.

    Parameters
    ----------
    audit
        What `ek.audit` or `ek.reproduce` returns.
    algorithm, quantity, problem
        Show only this one, or these: `algorithm="SCAGA"`, `quantity=["best", "mean"]`.
    """
    # Imported late, because the tables load SciPy, which other plots can do without.
    from evokit.tables.render.panels import MOST_PANELS, SIGNS, panels_of, worth_drawing

    if not hasattr(audit, "yardstick"):
        raise ValueError("printed draws what ek.audit or ek.reproduce returns: pass that itself.")
    chosen = {"algorithm": algorithm, "quantity": quantity, "problem": problem}
    cells = worth_drawing(_only(audit._found.cells, chosen))
    if not cells:
        raise ValueError("There is nothing to draw: none of these entries was run.")
    panels = panels_of(cells, audit.names)
    if len(panels) > MOST_PANELS:
        raise ValueError(
            f"This picture would have {len(panels)} panels, and the limit is {MOST_PANELS}. "
            'Show a part of the table, with quantity="mean" or problem=[...].'
        )

    columns = _column_count(panels)
    rows = [panels[i : i + columns] for i in range(0, len(panels), columns)]
    heights = [1.2 + max(len(panel.lines) for panel in row) + _AXIS_LINES for row in rows]
    ax = axes(ax, (_WIDTH, 0.9 + _LINE_INCHES * sum(heights)))
    width = _WIDTH / columns
    label_width = min(_LETTER_INCHES * _longest_label(panels) + 0.1, width / 2)
    for i, row in enumerate(rows):
        for j, panel in enumerate(row):
            _draw_panel(ax, panel, j * width, sum(heights[:i]), width - _GAP, label_width)

    verdicts = {line.verdict for panel in panels for line in panel.lines}
    _draw_key(ax, [sign for verdict, sign in SIGNS.items() if verdict in verdicts])
    ax.set(xlim=(0, _WIDTH), ylim=(sum(heights) - 1, -0.8))
    ax.set_axis_off()
    return ax


def _only(cells: Sequence["CellFinding"], chosen: dict[str, Choice]) -> list["CellFinding"]:
    """The entries of the chosen algorithms, quantities and problems. None stands for all."""
    kept = list(cells)
    for what, choice in chosen.items():
        if choice is None:
            continue
        names = [choice] if isinstance(choice, str) or np.ndim(choice) == 0 else choice
        offered = dict.fromkeys(_name_of(cell, what) for cell in cells)
        if "" in offered:
            raise ValueError(f"This table has only one {what}: leave {what}= out.")
        wanted = {_checks.known(str(name), offered, what) for name in np.ravel(names)}
        kept = [cell for cell in kept if _name_of(cell, what) in wanted]
    return kept


def _name_of(cell: "CellFinding", what: str) -> str:
    """An entry's "algorithm", "quantity" or "problem". It is empty if the table names none."""
    if what == "quantity":
        return cell.quantity
    if what == "algorithm":
        return str(cell.keys.get("algorithm", ""))
    # Tables have their own words for a problem, such as "function". It is the first other key.
    others = [value for key, value in cell.keys.items() if key != "algorithm"]
    return str(others[0]) if others else ""


def _longest_label(panels: list["Panel"]) -> int:
    """The number of letters in the longest label of a line."""
    return max(len(line.label) for panel in panels for line in panel.lines)


def _column_count(panels: list["Panel"]) -> int:
    """How many panels go side by side: as many as leave room for the text."""
    longest_title = max(len(panel.title) for panel in panels)
    if len(panels) in (1, 2, 4) or _longest_label(panels) > 16 or longest_title > 46:
        return min(len(panels), 2)
    longest_axis = max(len(panel.axis) for panel in panels)
    if len(panels) > 18 and _longest_label(panels) <= 7 and max(longest_title, longest_axis) <= 26:
        return 4
    return 3


def _draw_panel(
    ax: Axes, panel: "Panel", left: float, top: float, width: float, label_width: float
) -> None:
    """Draw one panel. Its title starts at (`left`, `top`)."""
    from evokit.tables.render.panels import SIGNS

    def x_of(place: Any) -> Any:
        return left + label_width + np.asarray(place) * (width - label_width)

    def write(x: float, y: float, text: str, room: float, **style: Any) -> None:
        letters = int(room / _LETTER_INCHES)
        shown = text if len(text) <= letters else text[: letters - 1] + "…"
        ax.text(x, y, plain(shown), size=_FONT_SIZE, va="center", in_layout=False, **style)

    write(left, top, panel.title, width + _GAP, weight="bold")
    ys = top + 1.2 + np.arange(len(panel.lines))
    lows = [line.low for line in panel.lines]
    highs = [line.high for line in panel.lines]
    ax.hlines(ys, x_of(0), x_of(1), color="0.92", linewidth=0.8, zorder=0)
    ax.hlines(ys, x_of(lows), x_of(highs), zorder=1, **_BAR)
    for y, line in zip(ys, panel.lines):
        write(x_of(0) - 0.06, y, line.label, label_width, ha="right")
        if not math.isnan(line.printed):
            ax.plot(x_of(line.printed), y, zorder=3, **_mark_style(SIGNS[line.verdict]))
        if line.remark:
            write(x_of(line.remark_place), y, line.remark, width, ha="center")
        else:
            ax.plot(x_of(line.measured), y, zorder=4, **_OUR_VALUE)

    axis_y = ys[-1] + 0.7
    ax.hlines(axis_y, x_of(0), x_of(1), color="0.5", linewidth=0.8)
    ticks = panel.ticks_that_fit((width - label_width) / _LETTER_INCHES)
    ax.vlines(x_of(list(ticks)), axis_y, axis_y + 0.2, color="0.5", linewidth=0.8)
    for place, text in ticks.items():
        write(x_of(place), axis_y + 0.75, text, width, ha="center")
    if panel.axis != panel.title:
        write(x_of(1), axis_y + 1.6, panel.axis, width + 3 * _GAP, ha="right", color="0.25")


def _mark_style(sign: "Sign") -> dict[str, Any]:
    """Matplotlib's keywords for the mark of a printed value."""
    return {"marker": sign.shape, "mfc": sign.color, "mec": "black", "mew": 0.5, "ms": 8, "ls": ""}


def _draw_key(ax: Axes, signs: list["Sign"]) -> None:
    """Say above the panels what the bar and the marks mean."""
    handles: list[Any] = [(Line2D([], [], **_BAR), Line2D([], [], **_OUR_VALUE))]
    labels = ["our value, in our 95% interval"]
    for sign in signs:
        handles.append(Line2D([], [], **_mark_style(sign)))
        labels.append(f"printed, {sign.meaning}")
    ax.legend(
        handles,
        labels,
        handler_map={tuple: HandlerTuple(ndivide=1)},
        ncols=3,
        fontsize=_FONT_SIZE,
        edgecolor="0.85",
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
    )
