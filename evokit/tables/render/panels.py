"""Laying out the picture of a table: each printed value against our interval.

The values of one table may differ by a hundred orders of magnitude. So each problem and quantity
gets a small panel with an axis of its own. This module works out where everything goes, as
fractions of that axis. `ek.plot.printed` draws it with Matplotlib, and the report draws it as SVG.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from evokit.engine.result import ZERO
from evokit.tables.judge.finding_types import CellFinding
from evokit.tables.judge.verdicts import SOLVED, rounding
from evokit.tables.render.scales import Scale, scale_for


class Sign(NamedTuple):
    """How a printed value is marked. The shape alone tells the verdict, and so does the colour."""

    shape: str  # the name of a Matplotlib marker
    color: str
    meaning: str


SIGNS = {
    "matches": Sign("o", "#009E73", "inside our interval"),
    "solved": Sign("P", "#56B4E9", "a match: both solved it, to 1e-8"),
    "unclear": Sign("D", "#F0E442", "inside, but the interval is very wide"),
    "better": Sign("^", "#0072B2", "outside: we do better"),
    "worse": Sign("v", "#D55E00", "outside: we do worse"),
    "misprint": Sign("X", "#CC79A7", "impossible: a misprint"),
    "shown": Sign("s", "#FFFFFF", "not judged"),
}
MOST_PANELS = 120  # more make a picture that nobody reads

_JUDGED = ("matches", "unclear", "better", "worse")
_TICK_GAP = 2  # the least room between two numbers on an axis, in letters


@dataclass(frozen=True)
class Line:
    """One entry. A place runs from 0 to 1 along the axis, and is NaN if there is no such value."""

    label: str
    verdict: str  # as `sign_name` gives it
    remark: str  # stands for our value if that is missing or infinite
    printed: float
    measured: float
    low: float
    high: float

    @property
    def remark_place(self) -> float:
        """Where the remark goes: in the half of the axis that has no mark."""
        return 0.22 if self.printed > 0.5 else 0.78


@dataclass(frozen=True)
class Panel:
    """The entries that share an axis."""

    title: str
    axis: str  # what the axis measures
    ticks: dict[float, str]  # the text at each place
    lines: list[Line]

    def ticks_that_fit(self, letters: float) -> dict[float, str]:
        """As many of the ticks as stay apart, on an axis that is so many letters long."""

        def stay_apart(left: float, right: float) -> bool:
            half_widths = (len(self.ticks[left]) + len(self.ticks[right])) / 2
            return (right - left) * letters >= half_widths + _TICK_GAP

        places = sorted(self.ticks)
        for kept in (places, places[::2], places[:1] + places[-1:]):
            if all(stay_apart(left, right) for left, right in itertools.pairwise(kept)):
                return {place: self.ticks[place] for place in kept}
        return {place: self.ticks[place] for place in places[-1:]}


def sign_name(cell: CellFinding) -> str:
    """An entry's verdict, or "solved" if it matches only because both sides reach the optimum."""
    if cell.verdict != "matches":
        return cell.verdict
    if SOLVED in cell.note:
        return "solved"
    printed = _printed_value(cell)
    is_outside = printed < cell.low or printed > cell.high
    is_at_optimum = cell.optimum is not None and abs(printed - cell.optimum) <= ZERO
    return "solved" if is_outside and is_at_optimum else "matches"


def worth_drawing(cells: Sequence[CellFinding]) -> list[CellFinding]:
    """The judged entries, and the misprints among them.

    If nothing is judged, they are the printed values that have one of ours beside them. If
    nothing is printed, they are our own values.
    """
    judged_quantities = {cell.quantity for cell in cells if cell.verdict in _JUDGED}
    run = [cell for cell in cells if cell.verdict in _JUDGED or not math.isnan(cell.measured)]
    printed = [cell for cell in run if cell.verdict in SIGNS]
    if judged_quantities:
        return [cell for cell in printed if cell.quantity in judged_quantities]
    return printed or [cell for cell in run if cell.verdict == "rebuilt"]


def panels_of(cells: Sequence[CellFinding], names: Mapping[str, str]) -> list[Panel]:
    """Sort entries into panels, one quantity after the other. `names` explains keys."""
    panel_keys = _panel_keys(cells)
    by_quantity: dict[str, dict[tuple, list[CellFinding]]] = {}
    for cell in cells:
        place = tuple(cell.keys[key] for key in panel_keys)
        by_quantity.setdefault(cell.quantity, {}).setdefault(place, []).append(cell)
    return [
        _panel(group, panel_keys, names)
        for groups in by_quantity.values()
        for group in groups.values()
    ]


def _panel_keys(cells: Sequence[CellFinding]) -> list[str]:
    """The keys that pick a panel. The other keys pick a line within it.

    Several algorithms get a line each. A single algorithm gets a line for each of its settings.
    """
    keys = [key for key in cells[0].keys if key != "algorithm"]
    algorithms = {cell.keys.get("algorithm") for cell in cells}
    if len(algorithms) > 1:
        return keys
    return keys[:1]


def _panel(cells: list[CellFinding], panel_keys: list[str], names: Mapping[str, str]) -> Panel:
    """The panel of entries that have the same quantity, and the same values of `panel_keys`."""
    first = cells[0]
    rows = [[_printed_value(cell), cell.measured, cell.low, cell.high] for cell in cells]
    optima = {cell.optimum for cell in cells}
    shared_optimum = optima.pop() if len(optima) == 1 else None
    scale = scale_for([value for row in rows for value in row], shared_optimum)
    line_keys = [key for key in first.keys if key not in panel_keys]
    if len(line_keys) > 1 and "algorithm" in line_keys:  # then there is only one algorithm
        line_keys.remove("algorithm")

    lines = []
    for cell, values in zip(cells, rows):
        places = [scale.place(value) for value in values]
        label = _keys_text(cell.keys, line_keys, names)
        lines.append(Line(label, sign_name(cell), _remark(cell), *places))
    quantity = first.quantity.replace("_", " ")
    title = _keys_text(first.keys, panel_keys, names) or quantity
    return Panel(title, _axis_text(quantity, scale), scale.ticks, lines)


def _remark(cell: CellFinding) -> str:
    """What to write on a line on which our value cannot be drawn."""
    if math.isnan(cell.measured):
        return "ours: no value"
    if math.isinf(cell.measured):
        return "ours: never"
    return ""


def _printed_value(cell: CellFinding) -> float:
    """Where to mark the printed value. If only its rounding keeps it outside, it is moved in."""
    if not cell.printed:
        return math.nan
    printed = float(cell.printed)
    nearest_inside = min(max(printed, cell.low), cell.high)
    if cell.verdict in _JUDGED and abs(nearest_inside - printed) <= rounding(cell.printed):
        return nearest_inside
    return printed


def _keys_text(keys: Mapping[str, Any], wanted: list[str], names: Mapping[str, str]) -> str:
    """Some keys in words, as in "f2 rastrigin, dim 30". A bare number would say little."""
    parts = []
    for key in wanted:
        value = keys[key]
        if isinstance(value, int | float):
            parts.append(f"{key} {value}")
        elif value:
            parts.append(f"{value} {names.get(value, '')}".strip())
    return ", ".join(parts)


def _axis_text(quantity: str, scale: Scale) -> str:
    """The label of an axis."""
    if scale.origin != 0:
        return f"{quantity}: distance from optimum (log)"
    if scale.is_logarithmic:
        return f"{quantity} (log scale)"
    return quantity
