"""Evaluates points that have several objectives. The counting is that of any `Search`."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from evokit.engine.fronts.population import Candidates
from evokit.engine.search import Search
from evokit.operators._arrays import differs
from evokit.operators.population import LARGEST, Population


class FrontSearch(Search):
    """A search whose `evaluate` returns `Candidates`."""

    _objectives: np.ndarray  # (runs, n, objectives): those of the latest batch

    def evaluate(
        self,
        genes: np.ndarray,
        *,
        where: ArrayLike = True,
        parents: Population | None = None,
        counted: bool = True,
    ) -> Candidates:
        """Evaluate (runs, n, genes), as `Search.evaluate` does, and keep every objective."""
        guesses = self.guesses if self._guesses_are_waiting else None
        plain = super().evaluate(genes, where=where, parents=parents, counted=counted)
        objectives = self._objectives
        # Guesses and unchanged children were not evaluated again, so their values are copied.
        if isinstance(guesses, Candidates):
            first = guesses.best(plain.size)
            objectives[:, : first.size] = first.objectives
        elif isinstance(parents, Candidates):
            inherited = ~differs(plain.genes, parents.genes) & parents.present
            objectives[inherited] = parents.objectives[inherited]
        return Candidates(plain.genes, plain.cost, objectives)

    def guess(self, x0: np.ndarray) -> None:
        """Evaluate the user's (k, dim) first guesses. The first population starts with them."""
        super().guess(x0)
        if self.guesses is not None:
            self.guesses = Candidates(self.guesses.genes, self.guesses.cost, self._objectives)

    def _costs(
        self, genes: np.ndarray, wanted: np.ndarray, decode: Callable, counted: bool
    ) -> np.ndarray:
        """Make room for the objectives of a batch, and then evaluate it."""
        self._objectives = np.zeros((*wanted.shape, self.problem.objectives))
        return super()._costs(genes, wanted, decode, counted)

    def _record(
        self,
        cost: np.ndarray,
        places: np.ndarray,
        points: np.ndarray,
        values: np.ndarray,
        violations: np.ndarray | None,
        counted: bool,
    ) -> None:
        """Write down the (k, objectives) values of k points, and whether each point is feasible.

        `places` (k,) counts through the (runs, n) array `cost`, one run after another.
        """
        if len(places) == 0:
            return
        # A point with an infinite value has no place on a front, so it counts as undefined.
        defined = (np.abs(values) <= LARGEST).all(axis=1)
        new_cost = self.tally.cost(np.where(defined, 0.0, np.nan), violations)
        feasible = new_cost <= LARGEST
        cost.reshape(-1)[places] = new_cost
        objectives = np.where(feasible[:, None], self.tally.sign * values, 0)
        self._objectives.reshape(cost.size, -1)[places] = objectives
