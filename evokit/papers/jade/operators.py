"""The operators of Zhang and Sanderson (2009). The equation numbers are theirs.

In differential evolution (DE), F scales the difference between two members that makes a mutant. CR,
the crossover rate, is the chance that a gene of the trial point comes from that mutant.
"""

import numpy as np
from numpy.random import Generator

from evokit import Population
from evokit.operators import take

from .archive import Archive

_SPREAD = 0.1  # of F and of CR around their means


def draw_cr(mean: np.ndarray, shape: tuple[int, ...], rng: Generator) -> np.ndarray:
    """A crossover rate for each member: normal around `mean`, and cut to 0..1 (eq. 8)."""
    return np.clip(mean + _SPREAD * rng.standard_normal(shape), 0, 1)


def draw_f(centre: np.ndarray, shape: tuple[int, ...], rng: Generator) -> np.ndarray:
    """A weight for each member: Cauchy around `centre`, above 0, and cut at 1 (eq. 10).

    A Cauchy number is the tangent of a random angle. The paper draws again whenever F is 0 or
    less. We get the same numbers in one draw, by leaving out the angles that give such an F.
    """
    lowest_angle = np.arctan(-centre / _SPREAD)
    angle = lowest_angle + (np.pi / 2 - lowest_angle) * rng.random(shape)
    return np.minimum(centre + _SPREAD * np.tan(angle), 1)


def current_to_pbest(
    population: Population, archive: Archive, f: np.ndarray, top: int, rng: Generator
) -> np.ndarray:
    """Each member's mutant, v = x + F (pbest - x) + F (r1 - r2) (eq. 7): (runs, n, dim).

    pbest is one of the `top` best members, and r1 is another member. r2 is a third member, or a
    point of the archive. `f` is (runs, n).
    """
    x = population.genes
    ranking = population.cost.argsort(axis=1, kind="stable")
    pbest = take(ranking, rng.integers(top, size=f.shape))
    r1, r2 = two_others(population.size, archive.count, rng)
    members_and_archive = np.concatenate([x, archive.genes], axis=1)

    # Building the sum in one array saves making five.
    v = take(x, pbest)
    v -= x
    v += take(x, r1)
    v -= take(members_and_archive, r2)
    v *= f[..., None]
    v += x
    return v


def two_others(size: int, archived: np.ndarray, rng: Generator) -> tuple[np.ndarray, np.ndarray]:
    """For each of `size` members, two (runs, size) indices that differ from it and each other.

    The first is a member. The second may also be one of the (runs,) `archived` points, which are
    numbered after the members. Each is drawn from the places that are left, and then steps over
    those that are taken.
    """
    shape = (len(archived), size)
    own = np.arange(size)
    first = rng.integers(size - 1, size=shape)
    first += first >= own  # True counts as 1, so this steps over the member's own place

    places_left = size + archived[:, None] - 2
    second = (places_left * rng.random(shape)).astype(int)  # from 0 to places_left - 1
    second += second >= np.minimum(own, first)
    second += second >= np.maximum(own, first)
    return first, second


def midpoint(trials: np.ndarray, parents: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """A gene that has left the box goes halfway between its parent's gene and the bound it broke.

    `trials` and `parents` are (runs, n, dim), and `bounds` is (dim, 2).

    >>> midpoint(np.array([[[14.0, 3.0]]]), np.array([[[8.0, 8.0]]]), np.array([[0, 10], [0, 10]]))
    array([[[9., 3.]]])
    """
    low, high = bounds.T
    if trials.min() >= low.max() and trials.max() <= high.min():
        return trials  # nothing is outside, as in most generations
    repaired = np.clip(trials, low, high)
    outside = np.flatnonzero(repaired != trials)  # places in the flattened arrays
    broken_bounds = repaired.take(outside)
    repaired.put(outside, (broken_bounds + parents.take(outside)) / 2)
    return repaired


def weighted_mean(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Each run's weighted mean, or 0 if all its weights are 0: (runs, n) both -> (runs,)."""
    total = weights.sum(axis=1)
    return (weights * values).sum(axis=1) / np.where(total > 0, total, 1)


def lehmer_mean(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Σ w·v² / Σ w·v for each run (eq. 12): a mean that leans towards the large values.

    >>> lehmer_mean(np.array([[0.2, 0.8]]), np.ones((1, 2))).round(2)
    array([0.68])
    """
    return weighted_mean(values, weights * values)
