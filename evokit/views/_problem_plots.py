"""Pictures of a problem itself: the landscape of a function, and a tour on its map."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from numpy.typing import ArrayLike

from evokit import _checks
from evokit.problems.catalog import as_problem
from evokit.problems.problem import Problem
from evokit.problems.tours import Tours
from evokit.views.drawing import axes, finish
from evokit.views.style import PALETTE, plain

# A landscape's shade changes where the best 0.4%, ..., 36% and 60% of the box end.
_AREAS = np.append(0, 0.6 ** np.arange(11, -1, -1))
_VEIL = [0.8, 0.8, 0.8, 0.85]  # over infeasible ground: red, green, blue and opacity
_MOST_NAMES = 120  # more would hide the map


def landscape(problem: Problem | str, ax: Axes | None = None, *, colorbar: bool = True) -> Axes:
    """A function of a box, seen from above. Darker is better, and the best ground gets most shades.

    A star marks a solution, and what is infeasible is greyed. Of more than two variables, the
    first two are shown, with the others at the solution or, if that is unknown, at the centre.
    """
    problem = as_problem(problem)
    if problem.objectives > 1:
        raise ValueError(f"{problem.name} has several objectives. Use ek.plot.front on a result.")
    if problem.bounds is None:
        message = f"{problem.name} has no landscape: that needs a box of variables."
        if isinstance(problem, Tours):
            message += " For tours, use ek.plot.tour."
        raise ValueError(message)
    values, feasible = _evaluate_grid(problem)

    ax = axes(ax, (5, 3.8))
    title = plain(problem.name)
    if problem.dim > 2:
        title += f" (a slice of {problem.dim} variables)"
    ax.set_title(title, fontsize="medium")
    if problem.space.whole is not None:  # a whole-number variable gets whole-number ticks
        for axis, whole in zip("xy", problem.space.whole):
            ax.locator_params(axis, integer=whole)  # type: ignore[arg-type]

    if problem.dim == 1:
        _draw_curve(ax, problem, values[0], feasible[0])
    else:
        _draw_map(ax, problem, values, feasible, colorbar)
    return ax


def _draw_curve(ax: Axes, problem: Problem, values: np.ndarray, feasible: np.ndarray) -> None:
    """Draw a function of one variable from its (n,) values. The infeasible parts are lighter."""
    x = _evenly_spaced(problem, variable=0, count=len(values))
    ax.plot(x, values, color="0.8")
    ax.plot(x, np.where(feasible, values, np.nan), color="0.3")
    # Show the whole range of x, even where the function is undefined.
    ax.update_datalim([(x[0], 0), (x[-1], 0)], updatey=False)
    ax.autoscale_view()
    finish(ax, "$x_1$", "value", legend=False)


def _draw_map(
    ax: Axes, problem: Problem, values: np.ndarray, feasible: np.ndarray, colorbar: bool
) -> None:
    """Draw a function of two variables as shaded ground, from its values on an (n, n) grid."""
    left, right = _axis_limits(problem, variable=0)
    bottom, top = _axis_limits(problem, variable=1)
    placing: dict = {
        "extent": (left, right, bottom, top),
        "origin": "lower",
        "aspect": "auto",
        "interpolation": "nearest",
    }

    finite = values[np.isfinite(values)]
    shares = 1 - _AREAS if problem.maximize else _AREAS
    levels = np.unique(np.quantile(finite, shares)) if len(finite) else np.empty(0)
    if len(levels) > 1:
        _extend_to_optimum(levels, problem)
        darkness = np.linspace(0.95, 0.02, len(levels) - 1)
        if problem.maximize:
            darkness = darkness[::-1]
        shades = ListedColormap(colormaps["GnBu"](darkness))
        norm = BoundaryNorm(levels, shades.N, clip=True)
        image = ax.imshow(values, shades, norm, **placing)
        if colorbar:
            ax.figure.colorbar(image, ax=ax, label="value", format="%.3g")
    ax.locator_params(nbins=5)
    if not feasible.all():
        ax.imshow(np.where(feasible[..., None], 0, _VEIL), **placing)
    if problem.solution is not None:
        ax.plot(*problem.solution[:2], "*", color=PALETTE[7], mec="black", ms=12, zorder=4)
    ax.set(xlim=(left, right), ylim=(bottom, top), xlabel="$x_1$", ylabel="$x_2$")


def _extend_to_optimum(levels: np.ndarray, problem: Problem) -> None:
    """Let the best shade end at the optimum, which usually lies between the points of the grid."""
    is_on_map = problem.solution is not None or problem.dim == 2  # a slice may miss the optimum
    if problem.optimum is None or not is_on_map:
        return
    if problem.maximize:
        levels[-1] = max(levels[-1], problem.optimum)
    else:
        levels[0] = min(levels[0], problem.optimum)


def tour(
    problem: Problem | str,
    order: ArrayLike | None = None,
    ax: Axes | None = None,
    *,
    color: str = PALETTE[0],
    names: bool | None = None,
) -> Axes:
    """The cities, and the round trip that visits them in `order`, such as `result.best_x[0]`.

    Cities that have names show them, up to 120. `names=True` always does, or shows their numbers.
    A leg with no road is dotted.
    """
    problem = as_problem(problem)
    if not isinstance(problem, Tours):
        raise ValueError(f"{problem.name} has no cities. See ek.read_tsp and ek.tsplib.")
    if order is not None and np.ndim(order) != 1:
        raise ValueError("order must be one tour, such as result.best_x[0].")
    title = plain(problem.name)
    if names is None:
        names = problem.labels is not None and problem.dim <= _MOST_NAMES
    ax = axes(ax, (5, 4.2))
    xy = problem.layout
    if order is not None:
        length = problem(order)
        gaps = missing_legs(problem, order)
        if len(gaps):
            title += f": no road on {len(gaps)} of its legs"
        else:
            title += f": length {length:,.7g}"
        ax.plot(*round_trip(xy, order).T, color=color, linewidth=1.4)
        ax.plot(*gaps.T, color=PALETTE[1], gapcolor="white", linestyle=":", linewidth=2)
    ax.plot(*xy.T, "o", color="black", markersize=3.5 if problem.dim < 300 else 1, zorder=3)
    if _checks.flag(names, "names"):
        for name, place in zip(problem.labels or range(problem.dim), xy):
            ax.annotate(plain(name), place, (3, 3), textcoords="offset points", fontsize="x-small")
    ax.set_title(title, fontsize="medium")
    ax.set_aspect("equal", adjustable="datalim")
    ax.set(xlabel="x", ylabel="y")
    return ax


def round_trip(xy: np.ndarray, order: ArrayLike) -> np.ndarray:
    """(cities + 1, 2): the (cities, 2) places `xy` in the given order, and the first one again."""
    order = np.asarray(order, dtype=int)
    return xy[np.append(order, order[0])]


def missing_legs(problem: Tours, order: ArrayLike) -> np.ndarray:
    """(k, 2, 2): the two ends of each leg of a round trip for which there is no road."""
    legs = np.column_stack([order, np.roll(order, -1)]).astype(int)
    lengths = problem.distance(legs[:, 0], legs[:, 1])
    return problem.layout[legs[np.isinf(lengths)]]


def _evenly_spaced(problem: Problem, variable: int, count: int) -> np.ndarray:
    """(count,) values of one variable, from its lower end to its upper end.

    A whole-number variable reaches half a step further, so that each number gets equal room.
    """
    low, high = np.asarray(problem.space.bounds)[variable]
    return np.linspace(low, high, count)


def _axis_limits(problem: Problem, variable: int) -> tuple[float, float]:
    """The two ends of a variable's axis. A variable that is fixed gets some room around it."""
    low, high = _evenly_spaced(problem, variable, count=2)
    margin = 0 if high > low else max(abs(low) * 0.01, 0.5)
    return low - margin, high + margin


def _evaluate_grid(problem: Problem) -> tuple[np.ndarray, np.ndarray]:
    """The values on a grid over the first two variables, and which of its points are feasible.

    Both arrays are (rows, columns). A problem of one variable has one row. Any further variables
    stay at the solution or, if that is unknown, at the centre. A value that is not finite is NaN.
    """
    quick = problem.vectorized and problem.dim <= 10
    side = 160 if quick else 60
    rows, columns = (side, side) if problem.dim > 1 else (1, 400)
    anchor = problem.bounds.mean(axis=1) if problem.solution is None else problem.solution
    line = np.tile(anchor, (columns, 1))  # the points of one row
    line[:, 0] = _evenly_spaced(problem, variable=0, count=columns)
    heights = _evenly_spaced(problem, variable=1, count=rows) if problem.dim > 1 else [None]

    rng = np.random.default_rng(0)  # for a noisy problem
    values = []
    feasible = []
    for height in heights:
        if height is not None:
            line[:, 1] = height
        with np.errstate(all="ignore"):
            points = problem.repaired(line)
            values.append(np.array(problem(points, rng)))
            feasible.append(problem.violation(points) == 0)
    return np.where(np.isfinite(values), values, np.nan), np.array(feasible)
