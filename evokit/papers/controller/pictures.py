"""Pictures of the problem "swing_up": a film, a strip of stills, and a test of many starts."""

import io
from collections.abc import Mapping
from functools import partial

import numpy as np
from IPython.display import Image
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike
from PIL import Image as pillow

from evokit.problems.controller import SECONDS_PER_STEP, STEPS, SwingUp
from evokit.views.drawing import finish, key_below, panels
from evokit.views.style import GREY, PALETTE, plain
from evokit.views.widget import PictureWidget, picture_widget, slider

_POLE_COLOR = PALETTE[1]
_CART_COLOR = PALETTE[0]
_IN_VIEW = 2  # metres of track on each side of the centre
_STEPS_PER_FRAME = 2
_STEPS_PER_STILL = 5
_MOST_CARTS = 12
_TIMES = np.arange(STEPS + 1) * SECONDS_PER_STEP


def film(problem: SwingUp, controllers: Mapping[str, ArrayLike]) -> Image:
    """A film in which each named controller, of 48 weights, tries from the problem's first start.

    It plays at real speed, again and again. It is an animated PNG file, so it needs no kernel.
    A cart beyond 2 m is drawn in grey at the 2 m mark, and a note says how far away it is.
    """
    if not isinstance(controllers, Mapping) or not 1 <= len(controllers) <= _MOST_CARTS:
        raise ValueError(
            f"Give a dict of 1 to {_MOST_CARTS} controllers, such as {{'the best': weights}}."
        )
    weights = np.array(list(controllers.values()))  # (controllers, 48)
    path = problem.trajectory(weights, problem.starts[0])
    if path.angle.ndim != 3:
        raise ValueError("Each controller must be one row of 48 weights, such as result.best_x[0].")
    positions = path.position[:, 0]
    angles = path.angle[:, 0]

    columns = min(len(controllers), 2)
    rows = -(-len(controllers) // columns)
    figure = Figure(figsize=(3.6 * columns, 2.4 * rows), dpi=100, layout="constrained")
    canvas = FigureCanvasAgg(figure)
    tracks = [figure.add_subplot(rows, columns, i + 1) for i in range(len(controllers))]
    for ax, name in zip(tracks, controllers):
        _draw_track(ax, name)
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)  # drawn once, because axes are slow to draw

    frames = []
    for step in range(0, STEPS + 1, _STEPS_PER_FRAME):
        canvas.restore_region(background)
        for ax, position, angle in zip(tracks, positions[:, step], angles[:, step]):
            status = f"{_TIMES[step]:.0f} s"
            color = _CART_COLOR
            if abs(position) > _IN_VIEW:
                color = GREY
                status += f": the cart is really {abs(position):.1f} m away"
            clock = ax.text(0.01, 0.98, status, size="small", va="top", transform=ax.transAxes)
            drawn_at = np.clip(position, -_IN_VIEW, _IN_VIEW)
            for artist in [*_draw_cart(ax, drawn_at, angle, color), clock]:
                ax.draw_artist(artist)
                artist.remove()
        frames.append(pillow.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    return _animated_png(frames)


def _animated_png(frames: list[pillow.Image]) -> Image:
    """Join the frames into one file. They share a few colours, which keeps it small."""
    sample = np.vstack([np.asarray(frame) for frame in frames[::20]])  # a cart can change colour
    palette = pillow.fromarray(sample).quantize(64)
    frames = [frame.quantize(palette=palette, dither=pillow.Dither.NONE) for frame in frames]
    png = io.BytesIO()
    milliseconds = 1000 * SECONDS_PER_STEP * _STEPS_PER_FRAME
    frames[0].save(png, "PNG", save_all=True, append_images=frames[1:], duration=milliseconds)
    return Image(png.getvalue(), format="png")


def _draw_track(ax: Axes, name: str) -> None:
    """Draw an empty track, with the name of its controller above it."""
    ax.axhline(0, color=GREY, linewidth=1)
    ax.set(xlim=(-_IN_VIEW - 1, _IN_VIEW + 1), ylim=(-1.2, 1.6), yticks=[], aspect="equal")
    ax.set_xticks(range(-_IN_VIEW, _IN_VIEW + 1))
    ax.set_xlabel("position (m)", size="small")
    ax.set_title(plain(name), size="medium")
    ax.tick_params(labelsize="small")
    ax.spines[["top", "left", "right"]].set_visible(False)


def _draw_cart(ax: Axes, position: float, angle: float, color: str) -> list[Line2D]:
    """Draw a cart and its pole, which is 1 m long. Return the two lines."""
    body = [position - 0.25, position + 0.25]
    cart = ax.plot(body, [0, 0], color=color, linewidth=10, solid_capstyle="butt")
    tip_x = position + np.sin(angle)
    tip_y = np.cos(angle)
    pole = ax.plot([position, tip_x], [0, tip_y], color=_POLE_COLOR, linewidth=3)
    return cart + pole


def generations(problem: SwingUp, champions: np.ndarray) -> PictureWidget:
    """A widget that shows a try by each generation's best. `champions` is (generations, 48)."""
    last = len(champions) - 1
    generation = slider("generation", 0, last, 0)
    generation.layout.width = "100%"  # so that a mouse can pick single generations
    # The behaviour changes most in the first generations, so the site offers more of those.
    offered = np.unique(np.geomspace(1, last + 1, 36).round().astype(int) - 1)
    return picture_widget(
        partial(_draw_try, problem, champions, problem(champions)),
        {"generation": generation},
        (7, 4),
        alt="Above, the pole of one generation's best controller at every quarter of a second. "
        "Below, the fitness of each generation's best, with a dot on the chosen generation.",
        suggested={"generation": offered.tolist()},
    )


def _draw_try(
    problem: SwingUp, champions: np.ndarray, rewards: np.ndarray, figure: Figure, generation: int
) -> str:
    """Draw the pole along a time axis, and the rewards of all generations. Return the caption."""
    above, below = figure.subplots(2, 1)
    path = problem.trajectory(champions[generation], problem.starts[0])
    times = _TIMES[::_STEPS_PER_STILL]
    angles = path.angle[0, ::_STEPS_PER_STILL]
    length = 0.6  # of a pole, in the units of the time axis
    for time, angle in zip(times, angles):
        tip_x = time + length * np.sin(angle)
        tip_y = length * np.cos(angle)
        above.plot([time, tip_x], [0, tip_y], color=_POLE_COLOR, linewidth=2)
    above.plot(times, np.zeros_like(times), "s", color=_CART_COLOR, markersize=4)
    above.set(xlim=(-0.7, 8.7), ylim=(-0.8, 0.8), aspect="equal")
    above.set_yticks([-length, length], ["down", "up"])
    finish(above, "time (s)", "pole", legend=False)

    below.plot(rewards, color=GREY)
    below.plot(generation, rewards[generation], "o", color=_POLE_COLOR)
    finish(below, "generation", "fitness of the best", legend=False)

    distance = np.abs(path.position).mean()
    caption = (
        f"The fitness is {rewards[generation]:.2f}. "
        f"On average, the cart is {distance:.2f} m from the centre."
    )
    if problem.swung_up(champions[generation], problem.starts[0])[0]:
        return f"{caption} The try is a success."
    return f"{caption} The try is a failure."


def starts(problem: SwingUp, controllers: Mapping[str, ArrayLike], tried: np.ndarray) -> None:
    """For each named controller, mark the (k, 4) `tried` starts from which it succeeds."""
    all_axes = panels(len(controllers), (1.2 + 2.3 * len(controllers), 3.2), sharey=True)
    position = tried[:, 0]
    degrees = np.degrees(tried[:, 2] - np.pi)
    for ax, (name, weights) in zip(all_axes, controllers.items()):
        works = problem.swung_up(weights, tried)
        ax.plot(position[works], degrees[works], "o", color=_CART_COLOR, ms=4, label="swung up")
        ax.plot(position[~works], degrees[~works], "x", color=_POLE_COLOR, ms=5, label="failed")
        ax.set_title(f"{plain(name)}\n{works.sum()} of {len(tried)} swung up", size="medium")
        finish(ax, "first position (m)", "", legend=False)
    all_axes[0].set_ylabel("first angle (° from hanging)")
    key_below(all_axes[0], 2)
