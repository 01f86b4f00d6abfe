"""Two searches by level sets. Each is our sketch of the idea, and not the authors' method.

A level set holds all points whose cost is at or below some level. As the level falls, the set
shrinks towards the optimum. We could not get either paper, so every setting is our own choice.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from evokit import Population, Search, option, reading, switch
from evokit import operators as op
from evokit.algorithms import RealCoded


@dataclass(frozen=True, kw_only=True)
class ML(RealCoded):
    """Our sketch of the mean-value level-set idea (Chew and Zheng 1988), not the authors' method.

    The level is the mean cost of the population. Random points are drawn from a box round the
    population until every member is at or below the level. Then the level and the box are renewed.
    """

    _is_sketch = True

    population: int = option(100, "Points that are kept", low=2, slider=(10, 200))
    shrinking_box: bool = switch("Points come from a box round the population", off="from anywhere")
    widening: bool = switch("The box is a little wider than the population", off="it fits tightly")
    new_box: str = reading(
        "level", "The box is renewed at each level or generation", choices=["level", "generation"]
    )

    def evolve(self, search: Search) -> Iterator[Population]:
        """Yield the first population, and then the best points after each batch of random ones."""
        population = search.evaluate(search.sample(self.population))
        level = mean_level(population.cost)
        low, width = self._box_round(population, search)
        while True:
            yield population
            points = low + width * search.rng.random(population.genes.shape)
            population = (population + search.evaluate(points)).best(self.population)

            # A run whose members have all reached its level gets a lower level, and a new box.
            reached = (population.cost <= level).all(axis=1, keepdims=True)
            level = np.where(reached, mean_level(population.cost), level)
            renewed = np.reshape(reached, (-1, 1, 1))
            if self.new_box == "generation":
                renewed = np.full(renewed.shape, True)
            new_low, new_width = self._box_round(population, search)
            low = np.where(renewed, new_low, low)
            width = np.where(renewed, new_width, width)

    def _box_round(self, population: Population, search: Search) -> tuple[np.ndarray, np.ndarray]:
        """Return the lower corner and the width of the box to draw from, each (runs, 1, dim)."""
        if not self.shrinking_box:
            low, high = search.bounds.T
            return low, high - low
        low = population.genes.min(axis=1, keepdims=True)
        width = population.genes.max(axis=1, keepdims=True) - low
        if not self.widening:
            return low, width
        margin = width / (self.population - 1)  # the mean gap between two members, along an axis
        return low - margin, width + 2 * margin


@dataclass(frozen=True, kw_only=True)
class LEA(RealCoded):
    """Our sketch of level-set evolution (Wang and Dang 2007), not the authors' method.

    Only the members at or below the mean cost become parents. A Latin square spreads their
    children evenly over the box between the two parents.
    """

    _is_sketch = True

    population: int = option(100, "Individuals in each run", low=2, slider=(10, 200))
    level_set: bool = switch("Parents are at or below the mean cost", off="anyone is a parent")
    latin_square: bool = switch("Children are spread evenly", off="they are spread at random")
    use_mutation: bool = switch("Some children take a normal step", off="none does")
    order: int = option(
        5, "The children of each pair, and the rows of its Latin square", low=2, high=100
    )
    pm: float = option(0.2, "Chance that a child mutates", low=0, high=1, slider=(0, 1))
    step: float = option(0.01, "Size of a mutation, as a share of the range", low=0, high=1)
    blocks: str = reading(
        "random", "How a pair's variables are split into blocks", choices=["random", "consecutive"]
    )

    def evolve(self, search: Search) -> Iterator[Population]:
        """Yield the first population, and then each new generation."""
        pairs = max(self.population // self.order, 1)
        population = search.evaluate(search.sample(self.population))
        while True:
            yield population
            mothers = self._parents(population, pairs, search.rng)
            fathers = self._parents(population, pairs, search.rng)
            genes = self._children(mothers, fathers, search.rng)
            if self.use_mutation:
                genes = op.gaussian(genes, self.pm, search.rng, search.bounds, self.step)
            population = (population + search.evaluate(genes)).best(self.population)

    def _parents(self, population: Population, count: int, rng: np.random.Generator) -> np.ndarray:
        """Return the genes of `count` random members of the level set: (runs, count, dim)."""
        eligible = np.ones(population.cost.shape, bool)
        if self.level_set:
            eligible = population.cost <= mean_level(population.cost)
        # Sort the eligible members to the front, and draw places among those alone.
        eligible_first = np.argsort(~eligible, axis=1, kind="stable")
        drawn = rng.integers(eligible.sum(axis=1, keepdims=True), size=(len(eligible), count))
        return op.take(population.genes, op.take(eligible_first, drawn))

    def _children(
        self, mothers: np.ndarray, fathers: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Give each pair q children in its box: (runs, pairs, dim) -> (runs, pairs * q, dim)."""
        runs, pairs, dim = mothers.shape
        q = self.order
        if not self.latin_square:
            places = rng.random((runs, pairs, q, dim))
        elif self.blocks == "random":
            block = rng.integers(q, size=(runs, pairs, dim))
            places = latin_places(block, q)
        else:
            block = np.arange(dim) * q // dim  # 0 for the first variables, q - 1 for the last
            places = latin_places(block, q)
        low = np.minimum(mothers, fathers)[:, :, None]
        width = np.abs(mothers - fathers)[:, :, None]
        return (low + places * width).reshape(runs, pairs * q, dim)


def mean_level(cost: np.ndarray) -> np.ndarray:
    """Return each run's mean cost: (runs, n) -> (runs, 1). Some member is always at or below it."""
    mean = (cost / cost.shape[1]).sum(axis=1, keepdims=True)  # dividing first cannot overflow
    return np.maximum(mean, cost.min(axis=1, keepdims=True))  # in case the mean was rounded down


def latin_places(block: np.ndarray, q: int) -> np.ndarray:
    """Place q children between 0 and 1, given each variable's block: (..., dim) -> (..., q, dim).

    Every axis is cut into q slices, and the middle of each slice gets exactly one child. The
    variables are in q groups, called blocks. In one block, a child has the same slice on each axis.

    >>> latin_places(np.array([0, 1]), q=2).tolist()
    [[0.25, 0.75], [0.75, 0.25]]
    """
    child = np.arange(q)[:, None]
    block_and_child = block[..., None, :] + child
    middles = (np.arange(q) + 0.5) / q
    return middles.take(block_and_child, mode="wrap")  # wrapping round makes a cyclic Latin square
