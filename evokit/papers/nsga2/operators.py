"""The operators that only NSGA-II needs: crowding distance, and the forms of SBX and mutation."""

import numpy as np
from numpy.random import Generator


def crowding_distance(objectives: np.ndarray, ranks: np.ndarray) -> np.ndarray:
    """How much room each individual has in its own front: (runs, n, objectives) -> (runs, n).

    For each objective, line up the members of a front by their values. A member gets the gap
    between its two neighbours, as a share of the front's whole range. The two ends get infinity.
    The distance is the sum over the objectives. `ranks` (runs, n) has each member's front.

    >>> front = np.array([[[0, 4], [1, 2], [2, 1], [4, 0]]])
    >>> crowding_distance(front, ranks=np.zeros((1, 4), int))  # 2/4 + 3/4 for the inner two
    array([[ inf, 1.25, 1.25,  inf]])
    """
    runs, n = ranks.shape
    run_starts = n * np.arange(runs)[:, None]
    distance = np.zeros(runs * n)
    for values in np.moveaxis(objectives, -1, 0):
        # All go into one long line: run after run, front after front, and in a front by value.
        order = np.lexsort((values, ranks))  # the last key decides first
        line = (order + run_starts).ravel()
        value = values.ravel()[line]
        rank = ranks.ravel()[line]

        # np.roll(a, 1) holds each member's left neighbour, and np.roll(a, -1) its right one.
        is_first = rank != np.roll(rank, 1)
        is_first[::n] = True  # a new run starts a new front
        is_last = np.roll(is_first, -1)
        front = is_first.cumsum() - 1  # each member's front, counted through all the runs
        span = value[is_last] - value[is_first]  # of each front

        gap = np.roll(value, -1) - np.roll(value, 1)
        span[span == 0] = 1  # such a front has only gaps of 0, and 0/0 would be NaN
        share = gap / span[front]
        distance[line] += np.where(is_first | is_last, np.inf, share)
    return distance.reshape(runs, n)


def sbx(
    mothers: np.ndarray,
    fathers: np.ndarray,
    rng: Generator,
    eta: float = 20,
    bounds: np.ndarray | None = None,
    swap: bool = True,
) -> tuple[np.ndarray, np.ndarray]:
    """Simulated binary crossover, in the forms that the paper leaves open. Arrays are (pairs, dim).

    Each gene crosses with chance 1/2. It gets two new values, one near each parent's value. With
    (dim, 2) `bounds`, no value is drawn outside them. With `swap`, a coin decides which child gets
    which value. Without it, the daughter gets the value near her mother's.
    """
    heads = rng.integers(0, 2, mothers.shape, dtype=bool)
    parents_differ = np.abs(mothers - fathers) > 1e-14
    sites = np.flatnonzero(heads & parents_differ)  # the genes that cross, counted row after row
    mother_values = mothers.take(sites)
    father_values = fathers.take(sites)
    mean = (mother_values + father_values) / 2
    half_gap = np.abs(mother_values - father_values) / 2

    low, high = -np.inf, np.inf
    if bounds is not None:
        variables = sites % len(bounds)
        low, high = bounds.take(variables, axis=0).T
    u = rng.random(len(sites))
    lower = mean - half_gap * _spread(u, eta, largest=(mean - low) / half_gap)
    upper = mean + half_gap * _spread(u, eta, largest=(high - mean) / half_gap)

    if swap:
        daughter_is_lower = rng.integers(0, 2, len(sites), dtype=bool)
    else:
        daughter_is_lower = mother_values < father_values
    daughters = mothers.astype(float, order="C")  # a copy, which `ravel` lets us write into
    sons = fathers.astype(float, order="C")
    daughters.ravel()[sites] = np.where(daughter_is_lower, lower, upper)
    sons.ravel()[sites] = np.where(daughter_is_lower, upper, lower)
    return daughters, sons


def _spread(u: np.ndarray, eta: float, largest: np.ndarray) -> np.ndarray:
    """Turn random numbers u from 0 to 1 into SBX's spread factors, none of them above `largest`.

    A factor of 1 puts the child's value on its parent's. A large `eta` keeps the factors near 1.
    """
    chance_to_fit = 1 - 0.5 * largest ** -(eta + 1)
    u = u * chance_to_fit  # a larger u would give too large a factor
    base = np.where(u <= 0.5, 2 * u, 0.5 / (1 - u))  # below 1: between the parents
    return base ** (1 / (eta + 1))


def unbounded_polynomial(
    genes: np.ndarray, pm: float, rng: Generator, bounds: np.ndarray, eta: float = 20
) -> np.ndarray:
    """Polynomial mutation in its first form (Deb and Goyal 1996), which may pass a bound.

    With chance `pm`, a gene moves up or down by a share of its range. Genes are (runs, n, dim).
    """
    sites = np.flatnonzero(rng.random(genes.shape) < pm)
    span = np.ptp(bounds, axis=1)[sites % len(bounds)]
    share = 1 - rng.random(len(sites)) ** (1 / (eta + 1))
    direction = rng.choice([-1, 1], len(sites))
    mutated = genes.copy()
    mutated.reshape(-1)[sites] += direction * share * span
    return mutated
