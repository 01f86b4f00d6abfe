"""The cart against mechanics, and the problem against its own trajectories."""

import numpy as np
import pytest

import evokit as ek
from evokit.problems.controller import REWARDS, State, cart

PROBLEM = ek.problem("swing_up")
IDLE = np.zeros(48)
NETWORKS = np.random.default_rng(0).uniform(-5, 5, (6, 48))


def test_a_step_obeys_lagranges_equations():
    # For a uniform rod of mass m and half-length h, on a cart: the two equations of motion.
    position, velocity, angle, spin, force = np.random.default_rng(0).uniform(-3, 3, (5, 50))
    after = cart.advance(State(position, velocity, angle, spin), force)
    a = (after.velocity - velocity) / 0.05
    alpha = (after.spin - spin) / 0.05
    m, h, sin, cos = 0.1, 0.5, np.sin(angle), np.cos(angle)
    assert 1.1 * a + m * h * (alpha * cos - spin**2 * sin) == pytest.approx(force)
    assert 4 / 3 * h * alpha + a * cos == pytest.approx(9.8 * sin)


def test_a_free_pole_keeps_its_swing():
    swing = abs(PROBLEM.trajectory(IDLE, [0, 0, np.pi + 0.5, 0]).angle[0] - np.pi)
    assert swing[-40:].max() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("reward", REWARDS)
def test_the_value_is_the_mean_reward_along_the_trajectories(reward):
    problem = ek.problem("swing_up", reward=reward, starts=3).shifted()
    path = problem.trajectory(NETWORKS)
    assert path.angle.shape == (6, 3, 161) and (path.angle[:, 0, 0] == np.pi).all()
    assert problem(NETWORKS) == pytest.approx(REWARDS[reward](path)[..., 1:].mean(axis=(1, 2)))
    assert eval(problem.recipe)(NETWORKS).tolist() == problem(NETWORKS).tolist()


def test_a_network_does_not_depend_on_its_company():
    assert [PROBLEM(network) for network in NETWORKS] == PROBLEM(NETWORKS).tolist()


def test_up_means_within_twelve_degrees_for_the_last_two_seconds():
    # The smaller its first lean, the later a pole falls. Some fall just before the end.
    starts = [[0, 0, lean, 0] for lean in [0, *np.logspace(-17, -11, 40), np.pi]]
    leans = np.degrees(abs(PROBLEM.trajectory(IDLE, starts).angle[:, -41:]))
    up = PROBLEM.swung_up(IDLE, starts)
    assert (up == (leans <= 12).all(axis=1)).all() and 1 < up.sum() < 40


def test_a_reward_that_edits_the_state_moves_no_cart():
    def careless(state):
        distance = state.position
        distance -= 1
        return distance

    careful = ek.problem("swing_up", reward=lambda state: state.position - 1)
    assert (ek.problem("swing_up", reward=careless)(NETWORKS) == careful(NETWORKS)).all()


def test_own_rewards_and_starts():
    problem = ek.problem("swing_up", reward=lambda s: s.position, starts=np.array([[2, 0, 0, 0]]))
    assert problem(IDLE) == 2 and problem.recipe is None
    trained = ek.problem("swing_up", starts=8).starts
    assert not np.isin(PROBLEM.random_starts(100), trained).any()


@pytest.mark.parametrize(
    "options, message",
    [
        ({"reward": "hight"}, "Did you mean 'height'"),
        ({"reward": lambda state: 1}, "one number for each cart"),
        ({"reward": lambda state: 1 if state.angle else 0, "starts": 2}, "np.where"),
        ({"reward": lambda position, angle: angle}, "It gets one state"),
        ({"starts": 0}, "number of starts"),
        ({"starts": 10**9}, "10,000"),
        ({"starts": [1, 2, 3]}, "four finite numbers"),
        ({"starts": [0, 0, np.nan, 0]}, "four finite numbers"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        ek.problem("swing_up", **options)(IDLE)


def test_too_many_trajectories_are_refused():
    with pytest.raises(ValueError, match="limit is 100,000"):
        PROBLEM.trajectory(np.zeros((101, 48)), PROBLEM.random_starts(1000))
