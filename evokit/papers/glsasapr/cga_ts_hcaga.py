"""Two GAs with a tabu search. Each is our sketch of the idea, and not the authors' method.

A tabu search always moves to its best neighbour, even a worse one, and may not undo a recent move.
We could not get the papers, so every setting is our own choice.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from evokit import Population, Search, option, reading, switch
from evokit import operators as op
from evokit.algorithms import PC, Scaled


@dataclass(frozen=True)
class _Grid:
    """Codes the points of a box as bit strings. Each run has a box of its own."""

    low: np.ndarray  # (runs, 1, dim): the lower corner
    width: np.ndarray  # (runs, 1, dim)
    bits: int  # for each variable
    gray: bool

    def strings(self, points: np.ndarray) -> np.ndarray:
        """Return the nearest string to each point: (runs, n, dim) -> (runs, n, dim * bits)."""
        width = np.where(self.width > 0, self.width, 1)  # a variable may be fixed
        places = (points - self.low) / width
        return op.encode(places.clip(0, 1), self._unit_box(), self.bits, gray=self.gray)

    def points(self, strings: np.ndarray) -> np.ndarray:
        """Return the point that each string stands for: (runs, n, dim * bits) -> (runs, n, dim)."""
        return self.low + self.width * op.decode(strings, self._unit_box(), gray=self.gray)

    def halved(self, which: np.ndarray, centre: np.ndarray, bounds: np.ndarray) -> Self:
        """Halve the boxes of the runs in the (runs,) mask `which`, round the (runs, 1, dim) centre.

        A box that would cross the problem's `bounds` is pushed back inside.
        """
        width = self.width / 2
        low = np.clip(centre - width / 2, bounds[:, 0], bounds[:, 1] - width)
        mask = which[:, None, None]
        return replace(
            self, low=np.where(mask, low, self.low), width=np.where(mask, width, self.width)
        )

    def _unit_box(self) -> np.ndarray:
        return np.tile([0.0, 1.0], (self.low.shape[-1], 1))


@dataclass(frozen=True, kw_only=True)
class CGA_TS(Scaled):
    """Our sketch of a conventional GA with tabu search, not the authors' method.

    Each generation of the simple GA is followed by a short tabu search from the best string.
    """

    _is_sketch = True

    population: int = option(100, "Individuals in each run", low=2, slider=(10, 200))
    use_crossover: bool = switch("Pairs exchange bits", off="children are copies")
    use_mutation: bool = switch("On average, one bit of each string flips", off="none does")
    tabu_search: bool = switch("A tabu search starts from the best string", off="none")
    pc: float = option(PC, "Chance that a pair crosses", low=0, high=1, slider=(0, 1))
    bits: int = option(22, "Bits for each variable", low=1, high=52)
    coding: str = reading("binary", "How bits stand for numbers", choices=["binary", "gray"])
    moves: int = option(10, "Moves of one tabu search", low=1, high=1000)
    neighbors: int = option(50, "Random one-bit flips that are tried for a move", low=1, high=1000)
    tenure: int = option(7, "Moves for which a flipped bit may not flip back", low=0, high=1000)

    def evolve(self, search: Search) -> Iterator[Population]:
        """Yield the first population, and then each new generation."""
        grid = self._whole_grid(search)
        population = search.evaluate(search.sample(self.population))
        while True:
            yield population
            population = self._generation(population, grid, search)

    def _whole_grid(self, search: Search) -> _Grid:
        """Return the coding of the problem's whole box."""
        low, high = search.bounds.T
        every_run = (search.runs, 1, 1)
        return _Grid(
            np.tile(low, every_run),
            np.tile(high - low, every_run),
            self.bits,
            gray=self.coding == "gray",
        )

    def _generation(self, population: Population, grid: _Grid, search: Search) -> Population:
        """Make one generation of the simple GA, and improve its best by tabu search."""
        rng = search.rng
        parents = population.take(op.spin(self.shares(population.cost), self.population, rng))
        strings = grid.strings(parents.genes)
        if self.use_crossover:
            strings = op.mate(strings, op.one_point, self.pc, rng)
        if self.use_mutation:
            strings = op.flip(strings, 1 / strings.shape[-1], rng)
        children = search.evaluate(grid.points(strings), parents=parents)
        population = op.keep_elite(population, children)
        if self.tabu_search:
            found = self._tabu_search(population.best(), grid, search)
            population = op.improve_best(population, found)
        return population

    def _tabu_search(self, best: Population, grid: _Grid, search: Search) -> Population:
        """Walk from each run's `best` individual, a bit at a time. Return the best that was met."""
        string = grid.strings(best.genes)  # (runs, 1, length): where the walk stands
        runs, _, length = string.shape
        run = np.arange(runs)[:, None]
        neighbour = np.arange(self.neighbors)
        free_from = np.zeros((runs, length), int)  # the first move that may flip each bit again
        for move in range(self.moves):
            # Each neighbour is a copy of the string with one random bit flipped.
            bits = search.rng.integers(length, size=(runs, self.neighbors))
            neighbours = string.repeat(self.neighbors, axis=1)
            neighbours[run, neighbour, bits] ^= True  # "exclusive or" with True flips a bit
            allowed = free_from[run, bits] <= move
            trials = search.evaluate(grid.points(neighbours), where=allowed)

            # Move to the best allowed neighbour, even if it is worse, and make its bit tabu.
            moving = np.flatnonzero(trials.present.any(axis=1))  # the runs that have one
            best_neighbour = trials.cost[moving].argmin(axis=1)
            flipped = bits[moving, best_neighbour]
            string[moving, 0, flipped] ^= True
            free_from[moving, flipped] = move + 1 + self.tenure
            best = (best + trials.best()).best()
        return best


@dataclass(frozen=True, kw_only=True)
class HCAGA(CGA_TS):
    """Our sketch of a coarse-to-fine GA (Garai and Chaudhuri 2013), not the authors' method.

    It is `cga_ts` on short strings. Whenever a run stalls, it starts again in a box of half the
    width round its best point, where the same bits make a finer grid.
    """

    bits: int = option(8, "Bits for each variable", low=1, high=52)
    zooming: bool = switch("A stalled run starts again in a smaller box", off="the grid stays")
    patience: int = option(3, "Generations without a gain that make a stall", low=1)

    def evolve(self, search: Search) -> Iterator[Population]:
        """Yield the first population, and then each new generation."""
        grid = self._whole_grid(search)
        population = search.evaluate(search.sample(self.population))
        waited = np.zeros(search.runs, int)  # generations without a gain
        while True:
            yield population
            earlier_best = population.cost.min(axis=1)
            population = self._generation(population, grid, search)
            improved = population.cost.min(axis=1) < earlier_best
            waited = np.where(improved, 0, waited + 1)

            stalled = waited >= self.patience
            if self.zooming and stalled.any():
                grid = grid.halved(stalled, population.best().genes, search.bounds)
                points = grid.low + grid.width * search.rng.random(population.genes.shape)
                newcomers = search.evaluate(points, where=stalled[:, None])
                restarted = op.keep_elite(population, newcomers)
                population = restarted.where(stalled[:, None], population)
                waited[stalled] = 0
