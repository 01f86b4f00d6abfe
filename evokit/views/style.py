"""One colour for one algorithm across the course, and text that Matplotlib leaves alone."""

import zlib

from evokit._catalog import PAPERS
from evokit.views._vision import difference

__all__ = ["GREY", "PALETTE", "color", "pens", "plain"]

# Okabe and Ito (2008): blue, vermilion, green, orange, purple, sky blue, black, yellow.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000", "#F0E442")
GREY = "#8C8C8C"

_COLORS = {
    **{name: shade for paper in PAPERS.values() for name, shade in paper.algorithms.items()},
    "sga": PALETTE[6],
    "rga": PALETTE[5],
    "pso": "#882255",
    "rmhc": "#EE7733",
    "random": GREY,
    "de": "#999933",
    "cmaes": "#EE3377",
    "two_opt": "#CC3311",
}
_SPARE = ("#117733", "#88CCEE", "#994455", "#555555", "#6699CC", "#997700")
# For a curve that cannot have its own colour. Yellow is left out: it is hard to see on white.
_STAND_INS = (*PALETTE[:-1], "#332288", "#661100", "#AA4499", "#999933", "#44AA99")
# The last four are lengths of dashes and gaps, as Matplotlib takes them.
_LINE_STYLES = (
    "-", "--", "-.", ":", (0, (9, 2)), (0, (5, 1, 1, 1, 1, 1)), (0, (1, 4)), (0, (9, 2, 3, 2)),
)  # fmt: skip

# Limits for the `difference` of two colours. Black and white differ by 0.5, and the closest two of
# Okabe and Ito's colours by a little more than 0.05.
_TOO_ALIKE = 0.05  # below this, two colours do not share a picture
_DISTINCT = 0.12  # below this, two curves also need different line styles


def color(algorithm_name: str) -> str:
    """The colour of an algorithm, by name or label. Any other name always gets the same spare one.

    >>> color("scaga") == color("scaga(population=200)")
    True
    """
    name = str(algorithm_name).partition("(")[0].strip().lower()
    if name in _COLORS:
        return _COLORS[name]
    # Unlike `hash`, a checksum is the same each time that Python starts.
    checksum = zlib.crc32(name.encode(errors="replace"))
    return _SPARE[checksum % len(_SPARE)]


def pens(names: list[str]) -> list[dict]:
    """A colour and a line style for each algorithm name, as keywords for Matplotlib.

    An algorithm gets its own colour and a solid line. If that colour looks too much like an
    earlier one, as it does for a second variant of one algorithm, it gets another colour and a
    broken line. Curves whose colours a colour-blind reader might mix up differ in line style.
    """
    own_colors = [color(name) for name in names]
    chosen: list[dict] = []
    for shade, own_color in zip(_distinct_colors(own_colors), own_colors):
        taken = [pen["linestyle"] for pen in chosen if difference(shade, pen["color"]) < _DISTINCT]
        if shade != own_color:
            taken.append("-")
        line_style = min(_LINE_STYLES, key=taken.count)  # the first that is still free
        chosen.append({"color": shade, "linestyle": line_style})
    return chosen


def _distinct_colors(wanted: list[str]) -> list[str]:
    """The wanted colours, with a stand-in for each that is too much like an earlier one."""
    kept: dict[int, str] = {}  # by place in the list
    for place, shade in enumerate(wanted):
        if all(difference(shade, other) >= _TOO_ALIKE for other in kept.values()):
            kept[place] = shade
    for place in range(len(wanted)):
        if place not in kept:
            kept[place] = _stand_in(list(kept.values()))
    return [kept[place] for place in range(len(wanted))]


def _stand_in(used: list[str]) -> str:
    """The first colour that is far from all the used ones, or else the farthest."""
    gaps = {shade: min(difference(shade, other) for other in used) for shade in _STAND_INS}
    for shade, gap in gaps.items():
        if gap >= 1.5 * _DISTINCT:
            return shade
    return max(gaps, key=gaps.__getitem__)


def plain(text: object) -> str:
    """Escape a user's text, so that Matplotlib shows it as it is.

    Matplotlib would read text between two dollar signs as a formula. It would also leave a label
    that starts with an underscore out of the legend.
    """
    shown = str(text).replace("$", r"\$")
    if shown.startswith("_"):
        return "\N{ZERO WIDTH SPACE}" + shown
    return shown
