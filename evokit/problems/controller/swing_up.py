"""The problem "swing_up": find the weights of a network that swings a pole up and holds it."""

import copy
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evokit import _checks
from evokit.problems.controller.cart import SECONDS_PER_STEP, STEPS, WEIGHTS, State, simulate
from evokit.problems.problem import Problem

Reward = Callable[[State], np.ndarray]

HANGING = (0.0, 0.0, np.pi, 0.0)  # at rest in the centre, with the pole straight down
MAX_STARTS = 10_000
MAX_TRAJECTORIES = 100_000  # in one call of `trajectory`: they take 500 MB
_UPRIGHT = np.radians(12)  # a pole is up if it leans by no more than this
_HOLD_STEPS = round(2 / SECONDS_PER_STEP)  # and it must stay up for the last two seconds
_TRAINING_SEED = 1983  # not a small number, so that a user's random starts are new ones
_CARTS_AT_ONCE = 20_000  # more would only need more memory


def height(state: State) -> np.ndarray:
    """1 if the pole is upright, and 0 if it hangs down."""
    return (1 + np.cos(state.angle)) / 2


def calm(state: State) -> np.ndarray:
    """The height, but less of it the faster the pole turns."""
    return height(state) * np.exp(-(state.spin**2) / 10)


def centred(state: State) -> np.ndarray:
    """The calm height, but less of it the further the cart is from the centre: half at 2 m."""
    return calm(state) / (1 + (state.position / 2) ** 2)


REWARDS: dict[str, Reward] = {"centred": centred, "calm": calm, "height": height}


def random_starts(count: int, seed: int = 0) -> np.ndarray:
    """(count, 4) starts, each a position, a velocity, an angle and a spin.

    Each number is drawn uniformly, up to 1 away from that of a pole that hangs still.
    """
    count = _checks.whole(count, "The number of starts", 1, MAX_STARTS)
    rng = np.random.default_rng(_checks.whole(seed, "seed", 0))
    return np.add(HANGING, rng.uniform(-1, 1, (count, 4)))


class SwingUp(Problem):
    """Maximize a network's mean reward, over 8 seconds and over all starts.

    Parameters
    ----------
    reward
        "centred", "calm" or "height". Or a function that takes a `State` of arrays, and gives an
        array of rewards of the same shape.
    starts
        1 is the pole that hangs still. A larger number adds random starts to it. Or give your own
        (k, 4) array of position, velocity, angle and spin.

    Examples
    --------
    >>> problem = SwingUp()
    >>> never_pushes = np.zeros(48)
    >>> problem(never_pushes), problem.swung_up(never_pushes).tolist()
    (0.0, [False])
    """

    def __init__(self, reward: str | Reward = "centred", starts: int | ArrayLike = 1) -> None:
        self._has_own_reward = callable(reward)
        if callable(reward):
            self.reward = reward
        else:
            self.reward = REWARDS[_checks.known(reward, REWARDS, "reward")]
        if np.isscalar(starts):
            self.starts = random_starts(starts, _TRAINING_SEED)  # type: ignore[arg-type]
            self.starts[0] = HANGING
        else:
            self.starts = _read_starts(starts)
        bounds = [(-5, 5)] * WEIGHTS
        super().__init__(self._mean_reward, bounds, maximize=True, vectorized=True, name="swing_up")
        self._function = self._mean_reward  # evokit's own code needs no guard around it
        self._confined = False

    random_starts = staticmethod(random_starts)

    def trajectory(self, weights: ArrayLike, starts: ArrayLike | None = None) -> State:
        """What the carts of (..., 48) controllers do from (k, 4) starts, by default the problem's.

        Each array of the result is (..., k, 161): the start, and the state after each step of
        0.05 s. The angle goes on counting when the pole turns all the way round.
        """
        networks, shape = self._read_networks(weights)
        first = self.starts if starts is None else _read_starts(starts)
        if len(networks) * len(first) > MAX_TRAJECTORIES:
            raise ValueError(
                f"That makes {len(networks) * len(first):,} trajectories, and the limit is "
                f"{MAX_TRAJECTORIES:,}. Ask for fewer controllers or starts at a time."
            )
        path = np.empty((4, len(networks), len(first), STEPS + 1))
        path[..., 0] = first.T[:, None]
        for step, state in enumerate(simulate(networks, first), 1):
            path[..., step] = [state.position, state.velocity, state.angle, state.spin]
        return State(*path.reshape(4, *shape, len(first), STEPS + 1))

    def swung_up(self, weights: ArrayLike, starts: ArrayLike | None = None) -> np.ndarray:
        """Whether the pole stays within 12° of upright for the last two of the eight seconds.

        For (..., 48) controllers and (k, 4) starts, by default the problem's, it is (..., k).
        """
        networks, shape = self._read_networks(weights)
        first = self.starts if starts is None else _read_starts(starts)
        stays_up = np.ones((len(networks), len(first)), bool)
        for piece in _pieces(len(networks), len(first)):
            for step, state in enumerate(simulate(networks[piece], first), 1):
                if step >= STEPS - _HOLD_STEPS:
                    stays_up[piece] &= np.cos(state.angle) >= np.cos(_UPRIGHT)
        return stays_up.reshape(*shape, len(first))

    def _mean_reward(self, networks: np.ndarray) -> np.ndarray:
        """Each network's reward, averaged over the steps and the starts: (n, 48) -> (n,)."""
        total = np.zeros((len(networks), len(self.starts)))
        for piece in _pieces(len(networks), len(self.starts)):
            for state in simulate(networks[piece], self.starts):
                if self._has_own_reward:
                    total[piece] += _checked_reward(self.reward, state)
                else:
                    total[piece] += self.reward(state)
        return total.mean(axis=1) / STEPS

    def _read_networks(self, weights: ArrayLike) -> tuple[np.ndarray, tuple[int, ...]]:
        """Turn a user's (..., 48) points into (n, 48) weights. Also return the shape (...)."""
        points = self._read_points(weights, "weights")
        return self._undo_moves(points.reshape(-1, WEIGHTS)), points.shape[:-1]


def _checked_reward(reward: Reward, state: State) -> np.ndarray:
    """Call a user's reward. It gets a copy of the state, so that it cannot move the carts."""
    try:
        values = reward(copy.deepcopy(state))
    except Exception as error:
        raise ValueError(
            f"reward raised {error!r}. It gets one state, whose position, velocity, angle and "
            "spin are arrays for many carts at once. So write np.where(...) in place of an if."
        ) from error
    if np.shape(values) != state.angle.shape:
        raise ValueError(
            f"reward must return an array of the shape of state.angle, "
            f"{state.angle.shape}, not {np.shape(values)}: one number for each cart."
        )
    return values


def _pieces(networks: int, starts: int) -> Iterator[slice]:
    """Cut the networks into groups that are small enough to simulate together."""
    step = _CARTS_AT_ONCE // starts
    for first in range(0, networks, step):
        yield slice(first, first + step)


def _read_starts(starts: Any) -> np.ndarray:
    """Copy a user's start, or several, into a (k, 4) array."""
    rule = (
        f"starts must be 1 to {MAX_STARTS:,} rows of four finite numbers: position, velocity, "
        "angle and spin. problem.random_starts(100) makes such an array."
    )
    try:
        rows = np.array(starts, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        raise ValueError(rule) from None
    if rows.shape[1:] != (4,) or not 1 <= len(rows) <= MAX_STARTS or not np.isfinite(rows).all():
        raise ValueError(rule)
    return rows
