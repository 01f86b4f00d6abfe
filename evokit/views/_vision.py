"""How different two colours look, also to a colour-blind reader."""

import functools

import numpy as np
from matplotlib.colors import to_rgb

# Each matrix turns red, green and blue light into what one kind of eye makes of it. They are from
# Machado, Oliveira and Fernandes (2009), for eyes that lack one kind of cone altogether.
_EYES = np.array(
    [
        np.eye(3),  # full colour vision
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],  # no red cones
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],  # no green cones
        [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],  # no blue cones
    ]
)
# Ottosson's (2020) Oklab gives a colour three coordinates: lightness, green to red, and blue to
# yellow. Colours that lie close together there look alike.
_TO_CONES = np.array([[0.412, 0.536, 0.051], [0.212, 0.681, 0.107], [0.088, 0.282, 0.630]])
_TO_OKLAB = np.array([[0.210, 0.794, -0.004], [1.978, -2.429, 0.451], [0.026, 0.783, -0.809]])
# Lightness counts half, because a thin dark line looks much like a thick pale one.
_WEIGHTS = np.array([0.5, 1, 1])


def difference(first: str, second: str) -> float:
    """How far apart two colours are, for the kind of eye to which they look most alike.

    >>> round(difference("black", "white"), 1), difference("red", "red")
    (0.5, 0.0)
    """
    gaps = _WEIGHTS * (_as_seen(first) - _as_seen(second))
    return float(np.linalg.norm(gaps, axis=1).min())


@functools.cache
def _as_seen(shade: str) -> np.ndarray:
    """(4, 3): a colour's coordinates in Oklab, for each kind of eye."""
    rgb = np.array(to_rgb(shade))
    light = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)  # undoes sRGB
    seen = np.clip(_EYES @ light, 0, 1)
    return np.cbrt(seen @ _TO_CONES.T) @ _TO_OKLAB.T
