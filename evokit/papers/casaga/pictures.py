"""Pictures for Gao et al. (2006): the logistic map, the shrinking interval and a cooling tour."""

from collections.abc import Mapping
from functools import cache, partial

import numpy as np
from matplotlib import pyplot
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from evokit import Problem, Result, algorithm, problem, run
from evokit.views.drawing import band, finish, key_below, mark, panels, quartiles
from evokit.views.plot import landscape, tour
from evokit.views.style import GREY, PALETTE, color, pens, plain
from evokit.views.widget import PictureWidget, picture_widget, slider

from .operators import logistic, points_near

_GREEN = color("casaga")
_GENERATIONS = 120  # of the run whose interval is shown


def surface(function: Problem, reach: float) -> None:
    """Figure 1: draw a function of two variables near the origin, and a longer cut through it."""
    figure = pyplot.figure(figsize=(8.5, 3.6), layout="constrained")
    hills = figure.add_subplot(1, 2, 1, projection="3d")
    cut = figure.add_subplot(1, 2, 2)
    axis = np.linspace(-reach, reach, 91)
    x, y = np.meshgrid(axis, axis)
    heights = function(np.stack([x, y], axis=-1))
    hills.plot_surface(x, y, heights, cmap="GnBu", rstride=1, cstride=1, antialiased=False)
    hills.view_init(50, -60)
    hills.set(xlabel="$x_1$", ylabel="$x_2$", zlabel="value")
    hills.locator_params(nbins=4)
    line = np.linspace(-4 * reach, 4 * reach, 2001)
    points = np.column_stack([line, np.zeros_like(line)])
    cut.plot(line, function(points), color="black", linewidth=1)
    cut.set_title(f"{plain(function.name)}, along $x_2 = 0$", fontsize="medium")
    finish(cut, "$x_1$", "value", legend=False)


def logistic_map() -> PictureWidget:
    """Return a widget for the map z <- L z (1 - z): where it settles, and two close orbits."""
    controls = {"rate": slider("L", 2.5, 4, 4.0, 0.01), "start": slider("start", 0, 1, 0.3, 0.05)}
    return picture_widget(
        _draw_map,
        controls,
        (8.5, 3.2),
        alt="The values on which z settles for each L, and two orbits that start very close.",
        suggested={"rate": [2.8, 3.2, 3.5, 3.7, 4], "start": [0.1, 0.25, 0.3, 0.5, 0.75]},
    )


def _orbit(rate: float | np.ndarray, z: np.ndarray, steps: int) -> np.ndarray:
    """Apply z <- rate z (1 - z) `steps` times, and return every value: (k,) -> (steps + 1, k)."""
    orbit = [z]
    for _ in range(steps):
        z = rate * z * (1 - z)
        orbit.append(z)
    return np.array(orbit)


def _draw_map(figure: Figure, rate: float, start: float) -> str:
    """Draw the bifurcation diagram, and two orbits that start very close. Return the caption."""
    forks, orbits = figure.subplots(1, 2, sharey=True)
    rates = np.linspace(2.5, 4, 500)
    starts = np.full(len(rates), 0.3)
    settled = _orbit(rates, starts, 400)[-100:]
    forks.plot(np.tile(rates, len(settled)), settled.ravel(), ",", color="black", alpha=0.4)
    forks.axvline(rate, color=_GREEN)
    finish(forks, "L", "z, once it has settled", legend=False)

    nearby_start = abs(start - 1e-6)  # abs keeps it inside 0..1 when the start is 0
    orbit, nearby_orbit = _orbit(rate, np.array([start, nearby_start]), 1000).T
    orbits.plot(orbit[:41], ".-", color=_GREEN, label="from the start")
    orbits.plot(nearby_orbit[:41], "--", color="black", linewidth=1, label="from a millionth away")
    finish(orbits, "steps", "z", legend=False)
    key_below(orbits, 2)
    visited = len(np.unique(orbit[-500:].round(6)))
    return f"Different values, to six decimals, in the last 500 of 1,000 steps: {visited}."


def chaos_density(z: np.ndarray) -> None:
    """Draw a logistic orbit, (count, 2): a histogram, its points, and each value by the next."""
    density, square, successive = panels(3, (9, 3))
    density.hist(z[:, 0], 40, range=(0, 1), density=True, color=_GREEN, label="logistic map")
    x = np.linspace(0.004, 0.996, 200)
    density.plot(x, 1 / (np.pi * np.sqrt(x * (1 - x))), color="black", label="1 / π√(z(1 − z))")
    density.axhline(1, color=GREY, linestyle="--", label="uniform")
    finish(density, "z", "density")
    square.plot(*z[:1500].T, ".", color=_GREEN, markersize=2)
    finish(square, "z of variable 1", "z of variable 2", legend=False)
    successive.plot(z[:300, 0], z[1:301, 0], ".", color=_GREEN, markersize=3)
    finish(successive, "z", "the next z", legend=False)


def shrinking_interval() -> PictureWidget:
    """Return a widget with the box in which a run on Shubert's function puts its chaos points."""
    controls = {
        "generation": slider("generation", 1, _GENERATIONS, 6),
        "gamma": slider("γ", 0.1, 0.5, 0.4, 0.05),
    }
    return picture_widget(
        _draw_interval,
        controls,
        (8.5, 3.4),
        alt="The chaos interval on Shubert's function, and its width and the error during a run.",
        suggested={"generation": [1, 3, 6, 10, 15, 20, 40, 80, 120], "gamma": [0.1, 0.25, 0.5]},
    )


@cache
def _interval_run(gamma: float) -> Result:
    """Make one run of `casaga` without annealing. The cache saves a run at each slider move."""
    method = algorithm("casaga", annealing=False, gamma=gamma)
    return run(method, "shubert", generations=_GENERATIONS, populations=True, progress=False)


def _draw_interval(figure: Figure, generation: int, gamma: float) -> str:
    """Draw the chaos interval on the landscape, and its width over the run. Return the caption."""
    above, curve = figure.subplots(1, 2, width_ratios=[1, 1.4])
    shubert = problem("shubert")
    result = _interval_run(gamma)
    widths = result.history.notes["chaos_width"][0]
    best = _best_individual(result, generation)

    rng = np.random.default_rng(generation)
    corners = np.array([[(0, 0), (1, 1)]])  # these values of z give the interval's two corners
    chaos = logistic(rng.random((1, 2)), 50, rng)
    z = np.concatenate([corners, chaos], axis=1)
    low, high, *trials = points_near(best[None, None], z, widths[[generation]], shubert.bounds)[0]

    landscape(shubert, above, colorbar=False)
    above.add_patch(Rectangle(tuple(low), *(high - low), fill=False, color="black", linewidth=1.5))
    mark(above, np.array(trials), "o", "white", "chaos points", 3.5)
    mark(above, best, "D", PALETTE[1], "best", 6)

    curve.semilogy(widths, color=_GREEN, label="width of the interval, as a share of the range")
    error = np.maximum(result.history.best[0] - shubert.optimum, 1e-13)
    curve.semilogy(error, color="black", linestyle="--", label="error of the best (floor 1e-13)")
    curve.axvline(generation, color=GREY)
    finish(curve, "generations", "width, and error")
    return f"The interval spans {widths[generation]:.3g} of each variable's range."


def _best_individual(result: Result, generation: int) -> np.ndarray:
    """Return the genes with the lowest value in one generation of the first run."""
    assert result.populations is not None and result.population_values is not None
    place = result.population_values[0, generation].argmin()
    return result.populations[0, generation, place]


def reversal(before: np.ndarray, after: np.ndarray) -> None:
    """Draw two (cities,) tours through cities on a circle. Roads that differ are highlighted."""
    angles = np.linspace(0, 2 * np.pi, len(before), endpoint=False)
    places = np.column_stack([np.sin(angles), np.cos(angles)])
    shared = _roads(before) & _roads(after)
    for ax, order, title in zip(panels(2, (6, 3)), (before, after), ("before", "after")):
        for road in _roads(order):
            shade = GREY if road in shared else PALETTE[1]
            ax.plot(*places[list(road)].T, color=shade, linewidth=2)
        mark(ax, places, "o", "white", "cities", 18)
        for city, (x, y) in enumerate(places):
            ax.text(x, y, str(city), ha="center", va="center", zorder=6)
        cities = " ".join(str(city) for city in order)
        ax.set_title(f"{title}: {cities}", fontsize="medium")
        ax.set(aspect="equal", xlim=(-1.2, 1.2), ylim=(-1.2, 1.2))
        ax.set_axis_off()


def _roads(order: np.ndarray) -> set[frozenset[int]]:
    """Return the pairs of cities that follow each other in a tour."""
    return {frozenset(pair) for pair in zip(order, np.roll(order, -1))}


def untangling(cities: Problem, result: Result) -> PictureWidget:
    """Return a widget with each generation's best tour, from `casaga` with `populations=True`."""
    last = len(result.history.generation) - 1
    controls = {"generation": slider("generation", 0, last, last // 25)}
    return picture_widget(
        partial(_draw_tours, cities, result),
        controls,
        (10, 3.2),
        alt="One generation's best tour, the final tour, and curves of length and temperature.",
        suggested={"generation": range(0, last + 1, max(last // 25, 1))},
    )


def _draw_tours(cities: Problem, result: Result, figure: Figure, generation: int) -> str:
    """Draw one generation's best tour, the final one, and the run's curves. Return the caption."""
    now, end, curve = figure.subplots(1, 3, width_ratios=[1, 1, 1.5])
    history = result.history
    for ax, step in [(now, generation), (end, len(history.generation) - 1)]:
        order = _best_individual(result, step)
        tour(cities, order, ax, color=_GREEN)
        ax.set_title(f"generation {step}: length {cities(order):.0f}", fontsize="medium")
    curve.semilogy(history.mean[0], color=_GREEN, label="mean length")
    curve.semilogy(history.best[0], color="black", label="best length")
    curve.semilogy(history.notes["temperature"][0], "--", color=PALETTE[1], label="temperature")
    curve.axvline(generation, color=GREY)
    curve.set_ylim(bottom=1)
    finish(curve, "generations", "length, and temperature")
    temperature = history.notes["temperature"][0, max(generation, 1)]  # generation 0 has none
    return (
        f"At temperature {temperature:.4g}, a move that adds 20 to a tour is accepted "
        f"{np.exp(-20 / temperature):.0%} of the time."
    )


def mean_fitness(results: Mapping[str, Result]) -> None:
    """Figure 2: draw the population's mean value by generation, and beside it the best so far."""
    means, bests = panels(2, (8.5, 3.2))
    labels = [result.label for result in results.values()]
    for (name, result), pen in zip(results.items(), pens(labels)):
        history = result.history
        band(means, history.generation, quartiles(history.mean), plain(name), **pen)
        band(bests, history.generation, quartiles(history.best), plain(name), **pen)
    finish(means, "generations", "mean value of the population", legend=False)

    # Zoom in on the final values, because the first generations would hide the differences.
    # The 1e-6 keeps the two limits apart when all runs end at the same value.
    finals = np.concatenate([result.best_f for result in results.values()])
    spread = np.ptp(finals)
    bests.set_ylim(finals.min() - spread - 1e-6, finals.max() + spread / 5 + 1e-6)
    finish(bests, "generations", "best value so far", legend=True)
