"""Genetic programming (Koza 1992): a genetic algorithm whose individuals are programs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from evokit import Algorithm, Population, Search, option, switch
from evokit import operators as op
from evokit.problems.programs import Programs, depths, sizes

from .operators import distinct_trees, subtree_crossover, subtree_mutation


@dataclass(frozen=True, kw_only=True)
class GP(Algorithm):
    """Genetic programming: tournaments, subtree crossover and subtree mutation, with no elite.

    It notes each generation's "mean_size", and the "best_size" of its best program, in nodes.
    """

    kinds: ClassVar[tuple[str, ...]] = ("program",)

    population: int = option(500, "Programs in each run", low=2, high=100_000, slider=(50, 1000))
    use_selection: bool = switch("Tournaments pick the parents", off="random parents")
    use_crossover: bool = switch("Pairs exchange subtrees", off="children are copies")
    use_mutation: bool = switch("A subtree is grown anew", off="no new nodes appear")
    size_limit: bool = switch(
        "A child above max_size is replaced by its parent", off="trees may fill their array"
    )
    max_size: int = option(64, "The most nodes in a tree", low=3, slider=(7, 256))
    max_depth: int | None = option(None, "The most levels, if any (Koza has 17)", low=6)
    pc: float = option(0.9, "Chance that a pair crosses", low=0, high=1, slider=(0, 1))
    pm: float = option(0.1, "Chance that a program mutates", low=0, high=1, slider=(0, 1))
    tournament_size: int = option(7, "Contestants in a tournament", low=1, slider=(1, 10))

    def evolve(self, search: Search) -> Iterator[Population]:
        """Start with random trees. Then select, cross and mutate, again and again."""
        rng = search.rng
        space = search.problem.space
        assert isinstance(space, Programs)
        limit = self.max_size if self.size_limit else space.dim
        contestants = self.tournament_size if self.use_selection else 1
        cross = partial(subtree_crossover, limit=limit)

        trees = []
        for _ in range(search.runs):
            trees.append(distinct_trees(space, self.population, limit, rng))
        population = search.evaluate(np.array(trees))
        while True:
            search.note(mean_size=sizes(population.genes).mean(axis=1))
            search.note(best_size=sizes(population.best().genes))
            yield population
            chosen = op.tournament(population.cost, self.population, rng, contestants)
            parents = population.take(chosen)
            genes = parents.genes
            if self.use_crossover:
                genes = op.mate(genes, cross, self.pc, rng)
            if self.use_mutation:
                genes = subtree_mutation(genes, self.pm, rng, space, limit)
            if self.size_limit and self.max_depth:
                too_deep = depths(genes) > self.max_depth
                genes = np.where(too_deep[..., None], parents.genes, genes)
            population = search.evaluate(genes, parents=parents)
