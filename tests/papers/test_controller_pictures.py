import io

import numpy as np
import pytest
from PIL import Image

import evokit as ek
from evokit.papers.controller import pictures

PROBLEM = ek.problem("swing_up")
WEIGHTS = np.random.default_rng(1).uniform(-5, 5, 48)


def test_the_film_moves_at_real_speed_and_repeats():
    film = Image.open(io.BytesIO(pictures.film(PROBLEM, {"$a_{$": WEIGHTS}).data))
    milliseconds = 0
    for frame in range(film.n_frames):
        film.seek(frame)
        milliseconds += film.info["duration"]
    assert film.n_frames > 40 and film.info["loop"] == 0
    assert milliseconds == pytest.approx(8100)  # the start, and then eight seconds


@pytest.mark.parametrize("controllers", [WEIGHTS, {}, {"several": [WEIGHTS, WEIGHTS]}])
def test_the_film_needs_a_dict_of_single_controllers(controllers):
    with pytest.raises(ValueError, match="such as"):
        pictures.film(PROBLEM, controllers)


def test_a_cart_is_grey_while_it_is_far_away():
    always_right = np.zeros(48)
    always_right[[8, 24, 40]] = [5, -5, 5]  # it pushes as the hanging pole and its speed tell it
    assert PROBLEM.trajectory(always_right).position[0, 80] > 2
    film = Image.open(io.BytesIO(pictures.film(PROBLEM, {"cart": always_right}).data))

    def blue_pixels(frame):
        film.seek(frame)
        red, _, blue = np.asarray(film.convert("RGB"), int).T
        return (blue - red > 100).sum()

    assert blue_pixels(0) > 100 and blue_pixels(40) == 0


def test_the_caption_says_where_the_cart_is():
    widget = pictures.generations(PROBLEM, np.zeros((3, 48)))  # it never pushes
    assert "0.00 m from the centre. The try is a failure." in widget.caption.value
