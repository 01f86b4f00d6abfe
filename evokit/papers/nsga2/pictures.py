"""Pictures for Deb et al. (2002): dominance, fronts, crowding and hypervolume."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from evokit.problems.objectives import pareto_ranks
from evokit.views.drawing import finish, key_below, mark, panels
from evokit.views.style import GREY, PALETTE
from evokit.views.widget import PictureWidget, dropdown, picture_widget, slider

from .metrics import true_front
from .operators import crowding_distance

# Ten journeys to the same town. Each has a price and a time in hours.
NAMES = "ABCDEFGHIJ"
JOURNEYS = np.array(
    [[10, 9], [20, 6], [30, 5], [50, 3], [90, 1], [30, 8], [50, 6], [70, 4], [60, 9], [80, 7]]
)
_BLUE, _RED, _GREEN = PALETTE[:3]
_ZDT = ["ZDT1", "ZDT2", "ZDT3", "ZDT4", "ZDT6"]


def _draw_journeys(ax: Axes) -> None:
    """Name the ten journeys, and label the axes."""
    for name, place in zip(NAMES, JOURNEYS):
        ax.annotate(name, place, xytext=(7, 4), textcoords="offset points")
    ax.set(xlim=(0, 100), ylim=(0, 10.5))
    finish(ax, "price", "time (hours)", legend=False)


def _listed(mask: np.ndarray) -> str:
    """The names of the journeys where the (10,) mask is True."""
    return ", ".join(NAMES[i] for i in np.flatnonzero(mask)) or "none"


def dominance() -> PictureWidget:
    """Return a widget that shows which journeys a chosen one dominates, and which dominate it."""
    return picture_widget(
        _draw_dominance,
        {"name": dropdown("Journey", list(NAMES), "G")},
        size=(6.5, 3.5),
        alt="Ten journeys by price and time. A box below and left of the chosen one holds those "
        "that dominate it, and a box above and right holds those that it dominates.",
    )


def _draw_dominance(figure: Figure, name: str) -> str:
    ax = figure.subplots()
    chosen = JOURNEYS[NAMES.index(name)]
    others = (chosen != JOURNEYS).any(axis=1)
    better = others & (chosen >= JOURNEYS).all(axis=1)
    worse = others & (chosen <= JOURNEYS).all(axis=1)
    ax.add_patch(Rectangle((0, 0), *chosen, color=_BLUE, alpha=0.12))
    ax.add_patch(Rectangle(tuple(chosen), 100, 11, color=_RED, alpha=0.12))
    mark(ax, chosen, "*", "black", "chosen", 14)
    mark(ax, JOURNEYS[better], "v", _BLUE, "dominates it")
    mark(ax, JOURNEYS[worse], "^", _RED, "dominated by it")
    mark(ax, JOURNEYS[others & ~better & ~worse], "o", "white", "neither")
    _draw_journeys(ax)
    key_below(ax, 4)
    return f"Journeys that dominate {name}: {_listed(better)}. {name} dominates: {_listed(worse)}."


def fronts() -> PictureWidget:
    """Return a widget that takes the fronts of the ten journeys away, one after another."""
    return picture_widget(
        _draw_fronts,
        {"removed": slider("Fronts taken away", 0, 2, 0)},
        size=(6.5, 3.5),
        alt="Ten journeys by price and time. A line joins the remaining journeys that no other "
        "remaining journey dominates.",
    )


def _draw_fronts(figure: Figure, removed: int) -> str:
    ax = figure.subplots()
    ranks = pareto_ranks(JOURNEYS)
    front = JOURNEYS[ranks == removed]
    ax.plot(*front.T, color=_BLUE)
    ax.plot(*JOURNEYS[ranks < removed].T, "x", color=GREY, label="taken away")
    mark(ax, front, "s", _BLUE, f"front {removed}")
    mark(ax, JOURNEYS[ranks > removed], "o", "white", "still dominated")
    _draw_journeys(ax)
    key_below(ax, 3)
    return f"Front {removed}: {_listed(ranks == removed)}."


def crowding() -> PictureWidget:
    """Return a widget in which one point moves along a front, and crowding distances change."""
    return picture_widget(
        _draw_crowding,
        {"place": slider("Place of C", 0.25, 0.75, 0.3, 0.05)},
        size=(7, 3.2),
        alt="Five points on a front, with a box from one neighbour of C to the other. Beside "
        "them, a bar for each point's crowding distance.",
    )


def _draw_crowding(figure: Figure, place: float) -> str:
    left, right = figure.subplots(1, 2)
    f1 = np.array([0, 0.2, place, 0.8, 1])
    points = np.column_stack([f1, 1 - f1])
    distance = crowding_distance(points[None], np.zeros((1, 5), int))[0]
    colors = [_BLUE, _BLUE, _RED, _BLUE, _BLUE]

    left.add_patch(Rectangle((0.2, 0.2), 0.6, 0.6, fill=False, linestyle="--", color=_RED))
    left.scatter(*points.T, c=colors, zorder=3)
    for name, point in zip("ABCDE", points):
        offset = (-4, 6) if name == "C" and place > 0.5 else (6, 3)  # clear of the dashed box
        left.annotate(name, point, xytext=offset, textcoords="offset points")
    left.set(xlim=(-0.05, 1.1), ylim=(-0.05, 1.1))
    finish(left, "objective 1", "objective 2", legend=False)

    bars = right.bar(list("ABCDE"), np.minimum(distance, 2), color=colors)
    right.bar_label(bars, ["∞" if np.isinf(d) else f"{d:.1f}" for d in distance])
    right.set(ylim=(0, 2.2), yticks=[0, 0.5, 1, 1.5])
    finish(right, "point", "crowding distance", legend=False)
    _, b, c, d, _ = distance
    return f"Crowding distances: B {b:.1f}, C {c:.1f}, D {d:.1f}."


def hypervolume() -> None:
    """Shade the area that the best journeys dominate, up to the reference point (100, 10).

    The area is cut into one strip for each journey of the front. Each strip shows its own area.
    """
    (ax,) = panels(1, (6, 3.3))
    front = JOURNEYS[pareto_ranks(JOURNEYS) == 0]
    prices = [*front[:, 0], 100]
    times = [*front[:, 1], front[-1, 1]]
    ax.fill_between(prices, times, 10, step="post", color=_GREEN, alpha=0.25, label="hypervolume")
    ax.vlines(front[:, 0], front[:, 1], 10, color=_GREEN, linewidth=1)
    for (price, time), width in zip(front, np.diff(prices)):
        area = width * (10 - time)
        ax.text(price + width / 2, 10.2, str(area), ha="center", va="bottom", weight="bold")
    mark(ax, JOURNEYS, "o", "white", "journeys")
    mark(ax, np.array([100, 10]), "X", "black", "reference point", 10)
    _draw_journeys(ax)
    ax.set(xlim=(0, 104), ylim=(0, 11.2))
    key_below(ax, 3)


def true_fronts(*names: str) -> None:
    """Draw the true front of each named problem."""
    for ax, name in zip(panels(len(names), (2.3 * len(names), 2.4)), names):
        ax.plot(*true_front(name).points.T, ".", color="black", markersize=2)
        ax.set_title(name.upper(), fontsize="medium")
        finish(ax, "objective 1", "objective 2", legend=False)


def under_readings(table: Any, readings: Mapping[str, Mapping[str, Any]]) -> None:
    """Draw a table's printed means on the ZDT problems, and ours under up to four readings."""
    (ax,) = panels(1, (7, 3.2))
    wanted = "quantity == 'mean' and verdict != 'quoted'"
    heights = np.linspace(-0.24, 0.24, len(readings))  # so that equal values do not hide each other
    for (name, reading), shape, shade, height in zip(readings.items(), "osv^", PALETTE, heights):
        means = table.table(**reading).query(wanted).set_index("problem").loc[_ZDT]
        lines = np.arange(len(_ZDT))
        mark(ax, np.column_stack([means.measured, lines + height]), shape, shade, name, 7)
    # A star, because a black stroke stands for our own value in `ek.plot.printed`.
    mark(ax, np.column_stack([means.printed, lines]), "*", "black", "printed in the paper", 12)
    for line in lines[::2]:
        ax.axhspan(line - 0.5, line + 0.5, color=GREY, alpha=0.12, linewidth=0)
    ax.set_yticks(lines, _ZDT)
    ax.set_ylim(len(_ZDT) - 0.5, -0.5)
    if table.name == "nsga2-2":
        ax.set_xscale("log")
        finish(ax, "mean distance to the true front (smaller is better)", "", legend=False)
    else:
        finish(ax, "mean spread Δ (smaller is better)", "", legend=False)
    ax.grid(False, axis="y")
    key_below(ax, 5)
