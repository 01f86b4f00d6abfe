"""The archive of replaced parents, from which JADE and L-SHADE take some of their differences."""

import numpy as np
from numpy.random import Generator


class Archive:
    """Up to `capacity` points for each run.

    `genes` is (runs, capacity, dim). In run r, the first `count[r]` places are filled.
    """

    def __init__(self, runs: int, capacity: int, dim: int) -> None:
        self.genes = np.zeros((runs, capacity, dim))
        self.count = np.zeros(runs, dtype=int)

    @property
    def capacity(self) -> int:
        """The most points that one run may keep."""
        return self.genes.shape[1]

    def add(self, genes: np.ndarray, where: np.ndarray, rng: Generator) -> None:
        """Add those (runs, n, dim) `genes` that the (runs, n) mask marks.

        The papers add them all, and then remove points at random until the rest fit. Reservoir
        sampling gives each point the same chance to stay, and copies far less: when the archive is
        full, the k-th point draws one of k places, and is lost if that place does not exist.
        """
        # The place that each new point would get, if the archive had no limit.
        places_if_endless = self.count[:, None] + where.cumsum(axis=1) - 1
        run, member = np.nonzero(where)
        place = places_if_endless[run, member]

        too_far = place >= self.capacity
        place[too_far] = rng.integers(place[too_far] + 1)
        stays = place < self.capacity
        self.genes[run[stays], place[stays]] = genes[run[stays], member[stays]]
        self.count = np.minimum(self.count + where.sum(axis=1), self.capacity)

    def shrink(self, capacity: int) -> None:
        """Drop the last places, where the paper drops random points.

        That is nearly the same once the archive is full, since points then land in random places.
        """
        self.genes = self.genes[:, :capacity]
        self.count = np.minimum(self.count, capacity)
