"""Pictures for the baseline algorithms: how each one steps, and their race on BBOB."""

import itertools

import ipywidgets as widgets
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evokit import Problem, Result, Tours, algorithm, run
from evokit.views.drawing import finish, key_below, mark, panels
from evokit.views.plot import landscape, tour
from evokit.views.style import GREY, PALETTE, color, pens
from evokit.views.widget import PictureWidget, picture_widget, slider

from .tables import shares

_BOTTOM = np.array([2.0, 1.5])


def _valley(x: np.ndarray) -> np.ndarray:
    """A slanted valley that is ten times as long as it is wide: (n, 2) -> (n,)."""
    rotation = np.array([[0.8, -0.6], [0.6, 0.8]])
    along, across = ((x - _BOTTOM) @ rotation).T
    return along**2 + 100 * across**2


def _aligned_valley(x: np.ndarray) -> np.ndarray:
    """The same valley, running along the first axis: (n, 2) -> (n,)."""
    along, across = (x - _BOTTOM).T
    return along**2 + 100 * across**2


_VALLEY = Problem(_valley, [(-5, 5)] * 2, vectorized=True, solution=_BOTTOM, name="a valley")


def differences() -> PictureWidget:
    """Return a widget with a population of `de`, one mutant, and all the steps that it can take."""
    controls = {"generation": slider("generation", 0, 30, 0), "f": slider("F", 0.1, 1.2, 0.5, 0.1)}
    return picture_widget(
        _draw_differences,
        controls,
        (8, 4),
        alt="Left: 20 members in a slanted valley, with arrows that show how one mutant is made. "
        "Right: a dot for every step that the differences between members allow.",
        suggested={"generation": [0, 2, 4, 6, 8, 10, 15, 20, 25, 30], "f": [0.2, 0.5, 0.8, 1.0]},
    )


def _draw_differences(figure: Figure, generation: int, f: float) -> str:
    """Draw how r1 + F (r2 - r3) makes a mutant, and every possible step. Return the caption."""
    ground, cloud = figure.subplots(1, 2)
    result = run(algorithm("de", population=20, f=f), _VALLEY, generations=30, populations=True)
    assert result.populations is not None
    members = result.populations[0, generation]
    most_central = (members**2).sum(axis=1).argmin()
    members = np.roll(members, -most_central, axis=0)  # a central base keeps the mutant in view
    r1, r2, r3 = members[:3]
    mutant = r1 + f * (r2 - r3)
    all_differences = (members[:, None] - members).reshape(-1, 2)
    steps = f * all_differences

    landscape(_VALLEY, ground, colorbar=False)
    mark(ground, members, "o", "white", "members", 5)
    mark(ground, np.array([r2, r3]), "D", PALETTE[3], "$r_2$ and $r_3$", 6)
    mark(ground, r1, "o", "black", "base $r_1$", 7)
    mark(ground, mutant, "s", PALETTE[1], "mutant", 7)
    _arrow(ground, r3, r2, PALETTE[3])
    _arrow(ground, r1, mutant, PALETTE[1])
    cloud.plot(*steps.T, ".", color=color("de"), markersize=3)
    _arrow(cloud, np.zeros(2), mutant - r1, PALETTE[1])
    _frame_steps(cloud, steps, "every possible step, $F (r_2 - r_3)$")
    key_below(ground, 4)
    squared_lengths = (steps**2).sum(axis=1)
    return f"A typical step is {np.sqrt(squared_lengths.mean()):.2g} long."


def ellipses() -> PictureWidget:
    """Return a widget with the samples of `cmaes`, and an ellipse fitted to each generation."""
    controls = {
        "generation": slider("generation", 1, 25, 1),
        "learn": widgets.Checkbox(True, description="learn C", indent=False),
    }
    return picture_widget(
        _draw_ellipses,
        controls,
        (8, 4),
        alt="Left: a slanted valley, with an ellipse for each generation so far. Right: the last "
        "generation's samples, with the better half filled in.",
    )


def _draw_ellipses(figure: Figure, generation: int, learn: bool) -> str:
    """Draw every generation's ellipse so far, and the last samples enlarged. Return the caption."""
    ground, cloud = figure.subplots(1, 2)
    method = algorithm("cmaes", population=30, sigma=0.05, rank_one=learn, rank_mu=learn)
    start = np.tile([-4.0, 0.0], (30, 1))  # a whole first population, far from the bottom
    result = run(method, _VALLEY, generations=generation, populations=True, x0=start)
    assert result.populations is not None

    landscape(_VALLEY, ground, colorbar=False)
    for number, samples in enumerate(result.populations[0, 1:], start=1):
        ring, elongation = _fitted_ellipse(samples)
        outline = samples.mean(axis=0) + ring
        if number < generation:
            ground.plot(*outline.T, color="0.45", linewidth=0.6)
        else:
            ground.plot(*outline.T, color=PALETTE[1], linewidth=2)

    # From here on, `samples`, `ring` and `elongation` are those of the last generation.
    steps = samples - samples.mean(axis=0)
    best_first = _valley(samples).argsort()
    good, bad = np.split(steps[best_first], 2)
    cloud.plot(*ring.T, color=PALETTE[1], linewidth=2, label="two standard deviations")
    mark(cloud, good, "o", color("cmaes"), "the better half", 6)
    mark(cloud, bad, "o", "white", "the worse half", 6)
    _frame_steps(cloud, np.vstack([ring, good, bad]), f"generation {generation}, enlarged")
    key_below(cloud, 3)
    return (
        f"The ellipse is {elongation:.1f} times as long as it is wide. "
        f"Best value so far: {result.best_f[0]:.2g}."
    )


def _fitted_ellipse(samples: np.ndarray) -> tuple[np.ndarray, float]:
    """Fit an ellipse, two standard deviations out, to (n, 2) samples.

    Return 80 points of it around the origin, as (80, 2), and its length divided by its width.
    """
    variances, directions = np.linalg.eigh(np.cov(samples.T))  # the smaller variance is first
    angles = np.linspace(0, 2 * np.pi, 80)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    stretched = 2 * circle * np.sqrt(variances)
    return stretched @ directions.T, np.sqrt(variances[1] / variances[0])


def _arrow(ax: Axes, start: np.ndarray, end: np.ndarray, shade: str) -> None:
    """Draw an arrow from the point `start` to the point `end`, on top of everything else."""
    style = {"arrowstyle": "-|>", "color": shade, "linewidth": 2}
    arrow = ax.annotate("", tuple(end), tuple(start), arrowprops=style, annotation_clip=False)
    arrow.set(zorder=6, in_layout=False)


def _frame_steps(ax: Axes, steps: np.ndarray, title: str) -> None:
    """Give a panel of (n, 2) steps square limits around the origin, a title and axis labels."""
    reach = 1.1 * abs(steps).max() or 1
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.locator_params(nbins=4)
    ax.set_title(title, fontsize="medium")
    finish(ax, "step in $x_1$", "step in $x_2$", legend=False)


def valleys() -> None:
    """Draw two maps of one narrow valley: along an axis, and slanted."""
    aligned = Problem(_aligned_valley, [(-5, 5)] * 2, vectorized=True, solution=_BOTTOM)
    maps = {"aligned with the axes": aligned, "slanted": _VALLEY}
    for ax, (title, problem) in zip(panels(2, (7, 3.3)), maps.items()):
        landscape(problem, ax, colorbar=False)
        ax.set_title(title, fontsize="medium")


def ecdf(runs: pd.DataFrame, named: list[str]) -> None:
    """Draw the share of targets that each algorithm has reached, against evaluations.

    `runs` comes from `reproduce("bbob").runs()`. An algorithm is grey unless it is `named`.
    """
    (ax,) = panels(1, (8, 4))
    curves = shares(runs)
    best_first = curves.sort_values(curves.columns[-1], ascending=False)
    # Ten curves are too many for colours alone, so each also gets a marker of its own.
    markers = itertools.cycle("os^vDP*X<>")
    styles = {name: pen | {"marker": next(markers)} for name, pen in zip(named, pens(named))}
    for name, curve in best_first.iterrows():
        if name in named:
            text = f"{name}: {curve.iloc[-1]:.0%}"
            ax.semilogx(curve, markersize=4, label=text, zorder=3, **styles[str(name)])
        else:
            ax.semilogx(curve, color="0.8", linewidth=0.8)
    ax.plot([], color="0.8", linewidth=0.8, label="the others")
    ax.set_ylim(bottom=0)
    ax.set_title("BBOB: 24 functions in 5 variables, 10 runs on each", fontsize="medium")
    finish(ax, "evaluations", "share of targets reached")


def groups(runs: pd.DataFrame) -> None:
    """Draw a grid of the final percentage of targets, by algorithm and group of functions.

    `runs` comes from `reproduce("bbob").runs()`.
    """
    overall = shares(runs).iloc[:, -1].sort_values(ascending=False)
    parts = shares(runs, ["group", "algorithm"]).iloc[:, -1].unstack()
    top_row = overall.to_frame("all 24").T
    grid = 100 * pd.concat([top_row, parts])[overall.index]  # the best algorithm is on the left
    (ax,) = panels(1, (9, 3.1))
    ax.imshow(grid, "Blues", vmin=0, vmax=100, aspect="auto")
    for (i, j), value in np.ndenumerate(grid):
        shade = "white" if value > 55 else "black"
        ax.text(j, i, f"{value:.0f}", ha="center", va="center", color=shade, fontsize="small")
    ax.axhline(0.5, color="black", linewidth=1)
    ax.set_xticks(range(len(overall)), overall.index, rotation=45, ha="right")
    ax.set_yticks(range(len(grid)), grid.index)
    ax.set_title("percent of targets reached after 5,000 evaluations", fontsize="medium")


def finals(races: dict[str, dict[str, Result]], label: str) -> None:
    """Draw a panel for each race: a dot for each run's best value, and a bar at the median."""
    rows = max(len(race) for race in races.values())
    sides = panels(len(races), (8, 1.1 + 0.4 * rows), sharex=True, sharey=True)
    for ax, (title, race) in zip(sides, races.items()):
        for row, (name, result) in enumerate(race.items()):
            heights = row + np.linspace(-0.25, 0.25, result.runs)
            ax.plot(result.best_f, heights, ".", color=color(name), alpha=0.6)
            ax.vlines(np.median(result.best_f), row - 0.4, row + 0.4, "0.6", lw=4, zorder=1)
        ax.set_yticks(range(len(race)), list(race))
        ax.set_ylim(rows - 0.5, -0.5)
        ax.set_title(title, fontsize="medium")
        finish(ax, label, "", legend=False)


def moves() -> None:
    """Draw a tour that crosses itself, the 2-opt move that mends it, and a double bridge."""
    turn = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    ring = Tours(np.column_stack([np.cos(turn), np.sin(turn)]))
    a, b, c, d = np.arange(12).reshape(4, 3)  # four parts of three cities
    best = np.concatenate([a, b, c, d])
    crossed = np.concatenate([a, c[::-1], b[::-1], d])
    bridged = np.concatenate([a, d, c, b])
    # Each panel shows its first tour, and highlights the roads that its second tour lacks.
    stages = {
        "two roads cross": (crossed, best),
        "2-opt reverses the part between": (best, crossed),
        "a double bridge: A D C B": (bridged, best),
    }
    for ax, (title, (order, other)) in zip(panels(3, (8.5, 3)), stages.items()):
        tour(ring, order, ax, color=GREY)
        for road in _roads(order) - _roads(other):
            ax.plot(*ring.layout[list(road)].T, color=PALETTE[1], linewidth=2.5)
        ax.set_title(title, fontsize="medium")
        ax.set_axis_off()
    for letter, part in zip("ABCD", (a, b, c, d)):
        ax.annotate(letter, tuple(0.85 * ring.layout[part[1]]), ha="center", va="center")


def _roads(order: np.ndarray) -> set[frozenset[int]]:
    """Return the roads of a tour. Each is the set of its two cities, so it has no direction."""
    previous_cities = np.roll(order, 1)
    return {frozenset(road) for road in zip(order, previous_cities)}
