"""Pictures of genetic programming: a tree, a subtree crossover, bloat and overfitting."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from evokit import Regression
from evokit.problems.programs import arities
from evokit.views.drawing import axes, finish, panels, tint
from evokit.views.style import GREY, PALETTE, plain
from evokit.views.widget import PictureWidget, dropdown, picture_widget, slider

from .operators import Subtrees, graft

_MOTHER = "+ * x x sin x"
_FATHER = "* cos x - x 0.5"
_MOTHER_COLOR = PALETTE[5]
_FATHER_COLOR = PALETTE[3]
_MOST_LABELS = 70  # a larger tree is drawn with dots, because its labels would overlap


def tree(data: Regression, program: ArrayLike, ax: Axes | None = None) -> Axes:
    """Draw one program of the problem `data` as a tree, with its root on top."""
    is_function = arities(np.asarray(program, int)[: len(data.labels(program))]) > 0
    leaves = (~is_function).sum()
    ax = axes(ax, (np.clip(0.6 * leaves, 4, 11), 3.6 if leaves < 10 else 5.5))
    colors = np.where(is_function[:, None], tint(_MOTHER_COLOR, 0.6), 1.0)
    _draw_tree(ax, data, program, colors)
    return ax


def crossover() -> PictureWidget:
    """Return a widget in which the reader picks a subtree in each parent, and sees the children."""
    data = Regression([1.0], [1.0])  # only its nodes matter here
    controls = {
        "mother_at": dropdown("the mother gives", _subtree_menu(data, _MOTHER), 4),
        "father_at": dropdown("the father gives", _subtree_menu(data, _FATHER), 3),
    }
    alt = "Two parent trees, and below them their two children. The exchanged subtrees are marked."
    return picture_widget(partial(_draw_crossover, data), controls, (7, 4.6), alt=alt)


def bloat(data: Regression, champions: Mapping[str, np.ndarray]) -> None:
    """Plot the sizes and errors of each name's (generations, runs, nodes) best programs."""
    left, right = panels(2)
    for (name, programs), color in zip(champions.items(), PALETTE):
        _draw_spread(left, data.size(programs), color, plain(name))
        _draw_spread(right, data(programs), color, plain(name))
    finish(left, "generation", "nodes in the best program")
    finish(right, "generation", "error of the best program", legend=False)
    right.set_ylim(bottom=0)


def overfitting(training: Regression, held_out: Regression, champions: np.ndarray) -> PictureWidget:
    """Return a widget that sets each generation's best program beside data that it never saw.

    Both problems have one variable. `champions` is (generations, runs, nodes). The widget starts
    at the run that ends with the lowest training error.
    """
    last = len(champions) - 1
    last_run = champions.shape[1] - 1
    errors = {"training data": training(champions), "held-out data": held_out(champions)}
    best_run = int(errors["training data"][-1].argmin())
    controls = {
        "generation": slider("generation", 0, last, 0),
        "run": slider("run", 0, last_run, best_run),
    }
    return picture_widget(
        partial(_draw_overfitting, training, held_out, champions, errors),
        controls,
        (7, 3.2),
        alt="On the left, the best program of one run as a curve among the training points and the "
        "held-out points. On the right, the errors of all runs on both sets, for each generation.",
        suggested={
            "generation": range(0, last + 1, 10),
            "run": sorted({0, last_run // 2, last_run, best_run}),
        },
    )


def _draw_overfitting(
    training: Regression,
    held_out: Regression,
    champions: np.ndarray,
    errors: dict[str, np.ndarray],
    figure: Figure,
    generation: int,
    run: int,
) -> str:
    """Draw one of the `champions`, and the errors of all runs. Return the caption."""
    left, right = figure.subplots(1, 2)
    program = champions[generation, run]
    x = np.linspace(training.x.min(), training.x.max(), 400)
    left.plot(held_out.x, held_out.y, ".", color=PALETTE[3], markersize=3)
    left.plot(training.x, training.y, "o", color=PALETTE[2], markeredgecolor="black", zorder=3)
    left.set_ylim(left.get_ylim())  # so that a spike of the program does not squash the data
    left.plot(x, training.predict(program, x), color="black", linewidth=1)
    left.set_title(f"run {run}", size="medium")
    finish(left, "x", "y", legend=False)

    for (name, error), color in zip(errors.items(), PALETTE[2:]):
        _draw_spread(right, error, color, name)
    right.axvline(generation, color=GREY)
    right.set_ylim(bottom=0)
    right.set_title("all runs", size="medium")
    finish(right, "generation", "error of the best program", legend=False)
    right.legend(loc="upper right", fontsize="small", edgecolor="none")  # it must not jump about
    return (
        f"This program has {training.size(program)} nodes. Its error is "
        f"{training(program):.2f} on the training data, and {held_out(program):.2f} on the "
        "held-out data."
    )


def _draw_spread(ax: Axes, values: np.ndarray, color: str, label: str) -> None:
    """Draw the median and the quartiles of (generations, runs) values, which may be infinite."""
    low, median, high = np.quantile(values, [0.25, 0.5, 0.75], axis=1, method="nearest")
    ax.plot(median, color=color, label=label)
    ax.fill_between(range(len(values)), low, high, color=color, alpha=0.2, linewidth=0)


def _subtree_menu(data: Regression, labels: str) -> list[tuple[str, int]]:
    """For each node of a parent, the formula of its subtree, and the node's place."""
    menu = []
    for place in range(len(labels.split())):
        end = Subtrees.at(data.program(labels)[None], np.array([place])).end[0]
        subtree = data.program(labels.split()[place:end])
        menu.append((f"{data.formula(subtree)}  (node {place})", place))
    return menu


def _draw_crossover(data: Regression, figure: Figure, mother_at: int, father_at: int) -> str:
    """Draw the parents above their children. A node keeps its colour. Return the caption."""
    of_mother = Subtrees.at(data.program(_MOTHER)[None], np.array([mother_at]))
    of_father = Subtrees.at(data.program(_FATHER)[None], np.array([father_at]))
    panels = figure.subplots(2, 2)
    sides = [
        ("mother", "daughter", of_mother, of_father, _MOTHER_COLOR, _FATHER_COLOR),
        ("father", "son", of_father, of_mother, _FATHER_COLOR, _MOTHER_COLOR),
    ]
    child_sizes = []
    for column, (parent_name, child_name, old, new, own_color, other_color) in enumerate(sides):
        parent = old.trees[0]
        child = graft(old, new, data.dim)[0]
        start = old.start[0]
        for ax, name, program, moved, color in [
            (panels[0, column], parent_name, parent, old, own_color),
            (panels[1, column], child_name, child, new, other_color),
        ]:
            colors = np.tile(tint(own_color, 0.2), (data.size(program), 1))
            moved_size = moved.end[0] - moved.start[0]
            colors[start : start + moved_size] = tint(color, 1)
            _draw_tree(ax, data, program, colors)
            ax.set_title(f"{name}: {data.formula(program)}", fontsize="medium")
        child_sizes.append(data.size(child))
    return (
        f"The mother has {len(_MOTHER.split())} nodes, and the father has {len(_FATHER.split())}. "
        f"The daughter has {child_sizes[0]}, and the son has {child_sizes[1]}."
    )


def _draw_tree(ax: Axes, data: Regression, program: ArrayLike, colors: np.ndarray) -> None:
    """Draw a program, with one of the (size, 3) colours for each node."""
    labels = data.labels(program)
    parents, x, y = _layout(arities(np.asarray(program, int)[: len(labels)]))
    for node in range(1, len(labels)):
        ends = [parents[node], node]
        ax.plot(x[ends], y[ends], color="0.4", linewidth=1, zorder=1)
    if len(labels) > _MOST_LABELS:
        ax.scatter(x, y, s=20, c=colors, edgecolors="0.3", linewidths=0.5, zorder=2)
    else:
        size = 11 if len(labels) <= 20 else 8
        for node, label in enumerate(labels):
            box = {"boxstyle": "round,pad=0.3", "facecolor": colors[node], "edgecolor": "0.3"}
            text = plain(label).center(3)
            ax.text(x[node], y[node], text, ha="center", va="center", size=size, bbox=box)
    ax.set(xlim=(-0.6, x.max() + 0.6), ylim=(y.min() - 0.5, 0.5))
    ax.set_axis_off()


def _layout(arity: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each node's parent, x and y, from the (size,) arities of a tree in prefix order.

    The leaves stand side by side, and a function stands above the middle of its arguments.
    """
    size = len(arity)
    parents = np.zeros(size, int)
    y = np.zeros(size)
    waiting: list[int] = []  # each function, once for every argument that it still lacks
    for node in range(size):
        if waiting:
            parents[node] = waiting.pop()
            y[node] = y[parents[node]] - 1
        waiting += [node] * int(arity[node])

    is_leaf = arity == 0
    x = np.where(is_leaf, is_leaf.cumsum() - 1.0, 0)
    for node in range(size - 1, 0, -1):  # from the right, a node's arguments are placed before it
        x[parents[node]] += x[node] / arity[parents[node]]
    return parents, x, y
