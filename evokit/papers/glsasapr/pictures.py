"""Pictures for Ali (2014): three children, the population vector, and Figures 2 to 7, and more."""

import html
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd
from IPython.display import HTML
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from evokit import Result, algorithm, problem, run
from evokit.papers.descent.pictures import name_functions
from evokit.tables import ZERO
from evokit.views.drawing import band, finish, key_below, mark, panels, quartiles
from evokit.views.plot import landscape
from evokit.views.style import GREY, PALETTE, color, plain
from evokit.views.widget import PictureWidget, picture_widget, slider

from . import operators

_PURPLE = color("glsasapr")
_SHAPES = {"GLSASAPR": "s", "HTGA": "^", "OGA/Q": "D", "ALEP": "v"}  # the others are circles
_CHILDREN = ("(p + q)/2", "(3p − q)/2", "(3q − p)/2")
_CHILDREN_ALT = "Two parents and their three children lie on one line, on a map of the sphere."


def linear_children() -> PictureWidget:
    """Return a widget with Wright's three children on the sphere, and the two that are kept."""
    places = {"p1": 10, "p2": 30, "q1": 50, "q2": 60}
    controls = {name: slider(name, -100, 100, value, 5) for name, value in places.items()}
    return picture_widget(_draw_children, controls, (5, 4.2), alt=_CHILDREN_ALT)


def moving_parent() -> PictureWidget:
    """Return a widget like `linear_children` with one control, which moves p along a line."""

    def draw(figure: Figure, place: int) -> str:
        return _draw_children(figure, place, place, 60, 20)

    controls = {"place": slider("Place of p", -60, 60, -40, 10)}
    return picture_widget(draw, controls, (5, 3.8), alt=_CHILDREN_ALT)


def _draw_children(figure: Figure, p1: int, p2: int, q1: int, q2: int) -> str:
    """Draw the parents (p1, p2) and (q1, q2) with their three children. Return the caption."""
    ax = figure.subplots()
    sphere = problem("sphere", dim=2)
    p, q = np.array([[p1, p2], [q1, q2]], dtype=float)
    children = operators.linear_children(p, q).clip(*sphere.bounds.T)
    ranked = sphere(children).argsort(kind="stable")
    landscape(sphere, ax, colorbar=False)
    line = np.array([children[1], p, q, children[2]])  # from beyond p to beyond q
    ax.plot(*line.T, color="black", linewidth=1)
    mark(ax, np.array([p, q]), "o", "white", "parents")
    mark(ax, children[ranked[:2]], "D", _PURPLE, "children kept")
    mark(ax, children[ranked[2]], "X", GREY, "child dropped")
    for name, place in [("p", p), ("q", q)]:
        ax.annotate(name, place, (6, -12), textcoords="offset points")
    key_below(ax, 3)
    kept = " and ".join(f"{_CHILDREN[i]} with {sphere(children[i]):,.0f}" for i in ranked[:2])
    return f"The parents cost {sphere(p):,.0f} (p) and {sphere(q):,.0f} (q). Kept: {kept}."


def population_vector() -> PictureWidget:
    """Return a widget that follows one run on the sphere, until it stops by itself."""
    last = int(_vector_run().generations[0])
    controls = {"generation": slider("Generation", 0, last, 0)}
    alt = "The individuals that are left, the five marks, and the falling error of one run."
    return picture_widget(_draw_vector, controls, (8.5, 3.2), alt=alt)


@cache
def _vector_run() -> Result:
    """Make the run that `population_vector` shows. The cache keeps it between slider moves."""
    return run(algorithm("glsasapr"), problem("sphere", dim=10), generations=300, progress=False)


def _draw_vector(figure: Figure, generation: int) -> str:
    """Draw the population and its vector, and when each mark was earned. Return the caption."""
    vector, curve = figure.subplots(1, 2, width_ratios=[1, 1.6])
    history = _vector_run().history
    marks = history.notes["marks"][0].astype(int)
    sizes = history.notes["size"][0].astype(int)
    _draw_partitions(vector, sizes[0], sizes[generation], marks[generation])

    earned_at = np.flatnonzero(np.diff(marks[: generation + 1])) + 1
    earned_points = np.column_stack([earned_at, history.best[0, earned_at]])
    curve.semilogy(history.best[0], color=_PURPLE)
    mark(curve, earned_points, "s", _PURPLE, "a mark", 6)
    curve.axvline(generation, color=GREY)
    finish(curve, "generations", "error of the best so far")
    return (
        f"{marks[generation]} of 5 marks, {sizes[generation]} individuals, "
        f"{history.evaluations[0, generation]:,} evaluations."
    )


def _draw_partitions(ax: Axes, first_size: int, size: int, marks: int) -> None:
    """Draw the five entries of the population vector, with five individuals above each.

    An individual that has been dropped is drawn as a cross.
    """
    places = np.arange(first_size)
    column = 4 - places // 5  # the last places are dropped first, and stand on the left
    row = 1.2 + places % 5
    positions = np.column_stack([column, row])
    alive = places < size
    mark(ax, positions[alive], "o", _PURPLE, "individuals", 13)
    ax.plot(*positions[~alive].T, "x", color=GREY)
    for entry in range(5):
        marked = entry < marks
        frame = {"boxstyle": "square,pad=0.5", "facecolor": _PURPLE if marked else "white"}
        ax.text(entry, 0, "1" if marked else "0", ha="center", va="center", bbox=frame)
    ax.set(xlim=(-0.6, 4.6), ylim=(-0.7, 5.8))
    ax.set_title("the population, and its vector", fontsize="medium")
    ax.set_axis_off()


def by_dimension(results: Sequence[Result], without: Sequence[Result] = ()) -> None:
    """Figures 2 and 3: a panel for each function, and a line for each number of variables.

    The runs `without` local search are dotted.
    """
    all_names = [result.settings["problem"]["name"] for result in results]
    names = list(dict.fromkeys(all_names))  # without repeats, in their first order
    dims = sorted({result.settings["problem"]["dim"] for result in results})
    grid = panels(len(names), (8.5, 3.4))

    def draw(result: Result, style: str, in_legend: bool) -> None:
        function = result.settings["problem"]
        dim = function["dim"]
        errors = np.maximum(result.history.best - function["optimum"], ZERO)
        label = f"D = {dim}" if in_legend else ""
        shade = PALETTE[dims.index(dim)]
        ax = grid[names.index(function["name"])]
        band(ax, result.history.generation, quartiles(errors), label, color=shade, linestyle=style)

    for result in results:
        draw(result, "-", in_legend=True)
    for result in without:
        draw(result, ":", in_legend=False)
    for ax, name in zip(grid, names):
        ax.set_yscale("log")
        ax.set_title(plain(name), fontsize="medium")
        finish(ax, "generations", "error of the best so far", legend=False)
    if without:
        grid[0].plot([], [], ":", color="black", label="without local search")
    key_below(grid[0], len(dims) + 1)


def folded(tables: Mapping[str, pd.DataFrame]) -> HTML:
    """Return a list of titles, each of which opens on a click to show its table."""
    parts = []
    for title, table in tables.items():
        summary = f"<summary>{html.escape(title)}</summary>"
        parts.append(f"<details>{summary}{table._repr_html_()}</details>")
    return HTML("".join(parts))


def rivals(tables: list[pd.DataFrame], quantity: str) -> None:
    """Draw one quantity from Tables 3 and 4, for every function and algorithm.

    "mean" gives Figures 4 and 5, drawn as errors, and "evaluations" gives Figures 6 and 7.
    A hollow mark is a printed value, and a filled one is ours. Misprints are left out.
    """
    entries = pd.concat([pd.DataFrame(table) for table in tables])
    entries = entries[entries["quantity"] == quantity]
    is_misprint = entries["verdict"] == "misprint"
    entries = entries.assign(printed=entries["printed"].mask(is_misprint))
    has_100_variables = entries["function"].isin(["f7", "f8", "f9", "f10"])
    methods = list(entries["algorithm"].unique())
    offsets = dict(zip(methods, np.linspace(-0.36, 0.36, len(methods))))

    figure = pyplot.figure(figsize=(10, 4.8), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=[11, 4])
    _draw_rivals(left, entries[~has_100_variables], 30, quantity, offsets)
    _draw_rivals(right, entries[has_100_variables], 100, quantity, offsets)
    if quantity == "mean":
        left.set_ylabel("mean error (floor 1e-8)\nhollow: printed, filled: measured")
    else:
        left.set_ylabel("printed evaluations")
    handles, labels = left.get_legend_handles_labels()
    key = dict(zip(labels, handles))  # "quoted only" appears once
    figure.legend(key.values(), key, loc="outside lower center", ncols=len(key), frameon=False)


def _draw_rivals(
    ax: Axes, entries: pd.DataFrame, dim: int, quantity: str, offsets: dict[str, float]
) -> None:
    """Draw one panel of `rivals`: the table's `entries` for the functions in `dim` variables.

    `offsets` moves each algorithm's marks sideways, so that they do not cover each other.
    """
    functions = list(entries["function"].unique())
    optima = {name: problem(name, dim=dim).optimum for name in functions}
    for name, rows in entries.groupby("algorithm", sort=False):
        method = str(name)
        x = rows["function"].map(functions.index).to_numpy(float) + offsets[method]
        printed = rows["printed"].to_numpy()
        measured = rows["measured"].to_numpy()
        if quantity == "mean":
            optimum = rows["function"].map(optima).to_numpy(float)
            printed = np.maximum(printed - optimum, ZERO)
            measured = np.maximum(measured - optimum, ZERO)

        shape = _SHAPES.get(method, "o")
        is_quoted = (rows["verdict"] == "quoted").any()
        if not is_quoted:
            shade = color(method.replace("/", ""))  # the kit calls OGA/Q "ogaq"
            ax.plot(x, printed, shape, mfc="none", color=shade, ms=6, label=method)
        else:  # we have only a sketch of this rival, whose values are not drawn
            shade = GREY
            ax.plot(x, printed, shape, mfc="none", color=shade, ms=3, label="quoted only")
        if quantity == "mean" and not is_quoted:
            ax.vlines(x, printed, measured, color=shade, linewidth=0.8)
            ax.plot(x, measured, shape, color=shade, markersize=4)
    name_functions(ax, functions)
    ax.set_xticks(np.arange(len(functions)) + 0.5, minor=True)
    ax.grid(axis="x", which="minor", color="0.85")
    ax.set(yscale="log", xlim=(-0.5, len(functions) - 0.5))
    ax.set_title(f"{dim} variables", fontsize="medium")


def scaled_neighbours(point: tuple[float, float]) -> None:
    """Draw the line that `point` times 0..2 can reach, on Rastrigin's function and its shift."""
    centred = problem("rastrigin", dim=2)
    grid = panels(2, (7.5, 3.8), sharey=True)
    for ax, function in zip(grid, (centred, centred.shifted())):
        landscape(function, ax, colorbar=False)
        ax.plot(*np.outer(point, [0, 2]), color=PALETTE[1], linewidth=3, label="its neighbours")
        mark(ax, np.array(point), "o", "white", "the best point")
    key_below(grid[0], 2)


def zeros_by_reading(tables: Mapping[str, pd.DataFrame]) -> None:
    """Draw our means where Table 2 prints 0.00. `tables` holds Table 2 under each named reading."""
    (ax,) = panels(1, (8, 3.6))
    for place, (reading, table) in enumerate(tables.items()):
        zeros = pd.DataFrame(table).query("quantity == 'mean' and printed == 0")
        functions = list(zeros["function"].unique())
        sizes = list(zeros["dim"].unique())
        x = zeros["function"].map(functions.index) + 0.15 * (zeros["dim"].map(sizes.index) - 1.5)
        points = np.column_stack([x, np.maximum(zeros["measured"], ZERO)])
        mark(ax, points, "osD"[place % 3], PALETTE[place], reading, 6)
    ax.axhline(ZERO, color=GREY, linestyle="--", label="printed: 0.00")
    ax.set_xticks(range(len(functions)), functions)
    ax.set_yscale("log")
    finish(ax, "function, in 10, 30, 50 and 100 variables", "our mean error (floor 1e-8)", False)
    key_below(ax, len(tables) + 1)


def level_sets() -> None:
    """Draw three rounds in one variable. Each lowers the level to the mean of the last set."""
    x = np.linspace(-3.4, 3.4, 2001)
    cost = problem("rastrigin", dim=1)(x[:, None])
    inside = np.ones(len(x), bool)
    grid = panels(3, (8.5, 2.8), sharey=True)
    for number, ax in enumerate(grid, 1):
        level = cost[inside].mean()
        inside = cost <= level
        ax.plot(x, cost, color=GREY, label="cost")
        ax.axhline(level, color=PALETTE[1], linestyle="--", label="level")
        ax.fill_between(x, -3, -1, where=inside.tolist(), color=PALETTE[0], label="level set")
        ax.plot(x, np.where(inside, cost, np.nan), color=PALETTE[0], linewidth=2)
        ax.set_title(f"round {number}: level {level:.1f}", fontsize="medium")
        finish(ax, "x", "cost" if number == 1 else "", legend=False)
    key_below(grid[0], 3)


def tabu_walk() -> None:
    """Draw a hill climber and a tabu search on a row of places, with steps to the left or right."""
    cost = np.array([9, 6, 4, 5, 7, 3, 1, 2, 8])
    grid = panels(2, (8.5, 2.8), sharey=True)
    for ax, tabu in zip(grid, (False, True)):
        path = _walk(cost, moves=7, tabu=tabu)
        best = min(path, key=lambda place: cost[place])
        ax.plot(cost, "o-", color="0.8")
        for start, end in pairwise(path):
            arrow = {"arrowstyle": "-|>", "color": PALETTE[0], "linewidth": 2}
            ax.annotate("", (end, cost[end]), (start, cost[start]), arrowprops=arrow)
        mark(ax, np.array([0, cost[0]]), "o", "white", "start")
        mark(ax, np.array([best, cost[best]]), "D", PALETTE[1], "best place met")
        ax.set_title("tabu search" if tabu else "hill climbing", fontsize="medium")
        finish(ax, "place", "" if tabu else "cost", legend=False)
    key_below(grid[0], 2)


def _walk(cost: np.ndarray, moves: int, tabu: bool) -> list[int]:
    """Return the places that a walk from place 0 visits. It steps to its best allowed neighbour.

    A tabu search may not step back. A hill climber may only step to a lower cost.
    """
    path = [0]
    for _ in range(moves):
        here = path[-1]
        neighbours = [place for place in (here - 1, here + 1) if 0 <= place < len(cost)]
        if tabu:
            allowed = [place for place in neighbours if place not in path[-2:]]
        else:
            allowed = [place for place in neighbours if cost[place] < cost[here]]
        if not allowed:
            break
        path.append(min(allowed, key=lambda place: cost[place]))
    return path
