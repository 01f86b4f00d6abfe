"""A pole on a cart, and the network that pushes the cart. Many of them are simulated at once.

The masses, the length and the force are those of Barto, Sutton and Anderson (1983). There is no
friction, and the track has no ends.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

GRAVITY = 9.8  # m/s²
CART_MASS = 1.0  # kg
POLE_MASS = 0.1  # kg
HALF_LENGTH = 0.5  # m, from the hinge to the middle of the pole
MOST_FORCE = 10.0  # N
SECONDS_PER_STEP = 0.05
STEPS = 160

INPUTS = 5
HIDDEN = 8
WEIGHTS = INPUTS * HIDDEN + HIDDEN


@dataclass(frozen=True)
class State:
    """Where some carts and their poles are, and how they move. The arrays have one shape."""

    position: np.ndarray  # of the cart, in m to the right of the centre
    velocity: np.ndarray  # of the cart, in m/s
    angle: np.ndarray  # of the pole, in radians, clockwise: 0 is upright, and ±π hangs down
    spin: np.ndarray  # how fast the angle grows, in radians a second


def simulate(weights: np.ndarray, starts: np.ndarray) -> Iterator[State]:
    """Let each of the (n, 48) networks drive a cart from each of the (k, 4) starts.

    It yields the state after each step, as (n, k) arrays.
    """
    to_hidden = weights[:, : INPUTS * HIDDEN].reshape(-1, INPUTS, HIDDEN)
    to_output = weights[:, INPUTS * HIDDEN :].reshape(-1, HIDDEN, 1)
    columns = [np.tile(column, (len(weights), 1)) for column in starts.T]  # four (n, k) arrays
    state = State(*columns)
    for _ in range(STEPS):
        force = push(state, to_hidden, to_output)
        state = advance(state, force)
        yield state


def push(state: State, to_hidden: np.ndarray, to_output: np.ndarray) -> np.ndarray:
    """The (n, k) forces that n networks choose. Their weights are (n, 5, 8) and (n, 8, 1).

    Each network drives k carts, one from each start. It has 5 inputs, 8 hidden units and 1 output.

    The network sees the angle as a sine and a cosine, which do not jump when the pole goes round.
    The other inputs are divided by a typical size, so that all five are near -1..1.
    """
    senses = [
        state.position / 2,
        state.velocity / 4,
        np.sin(state.angle),
        np.cos(state.angle),
        state.spin / 8,
    ]
    inputs = np.stack(senses, axis=-1)
    hidden = np.tanh(inputs @ to_hidden)
    output = np.tanh(hidden @ to_output)
    return MOST_FORCE * output[..., 0]


def advance(state: State, force: np.ndarray) -> State:
    """The state one step later, if this force pushes each cart to the right."""
    sin = np.sin(state.angle)
    cos = np.cos(state.angle)
    mass = CART_MASS + POLE_MASS
    drive = (force + POLE_MASS * HALF_LENGTH * state.spin**2 * sin) / mass
    inertia = HALF_LENGTH * (4 / 3 - POLE_MASS * cos**2 / mass)
    pole_acceleration = (GRAVITY * sin - drive * cos) / inertia
    cart_acceleration = drive - POLE_MASS * HALF_LENGTH * pole_acceleration * cos / mass

    # The speeds change first, and the places then move by the new speeds. With the old speeds, a
    # pole that nobody pushes would swing higher and higher.
    velocity = state.velocity + SECONDS_PER_STEP * cart_acceleration
    spin = state.spin + SECONDS_PER_STEP * pole_acceleration
    position = state.position + SECONDS_PER_STEP * velocity
    angle = state.angle + SECONDS_PER_STEP * spin
    return State(position, velocity, angle, spin)
