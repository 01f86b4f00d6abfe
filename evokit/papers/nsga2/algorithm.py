"""NSGA-II: the second non-dominated sorting genetic algorithm (Deb et al. 2002)."""

# This `evolve` asks for a special kind of search, which the engine gives it.
# mypy: disable-error-code="override"

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np
from numpy.random import Generator

from evokit import Algorithm, Problem, option, reading, switch
from evokit import operators as op
from evokit.engine.fronts import Candidates, FrontSearch

from .operators import crowding_distance, sbx, unbounded_polynomial


@dataclass(frozen=True, kw_only=True)
class NSGA2(Algorithm):
    """A GA for several objectives, which prefers a better front, and within a front more room.

    Real variables get the paper's SBX and polynomial mutation. Bit strings and permutations get
    the usual operators of their space.
    """

    kinds: ClassVar[tuple[str, ...]] = ("objectives",)

    population: int = option(100, "Individuals in each run", low=2, high=10_000, slider=(10, 200))
    elitism: bool = switch("Parents compete with their children", off="children replace everyone")
    crowding: bool = switch("In a front, more room wins", off="in a front, luck decides")
    pc: float = option(0.9, "Chance that a pair crosses", low=0, high=1, slider=(0, 1))
    pm: float | None = option(None, "Chance for a gene (1/dim)", low=0, high=1)
    crossover_index: float = option(20.0, "Larger: children nearer to parents", low=0, high=1000)
    mutation_index: float = option(20.0, "Larger: shorter moves", low=0, high=1000)
    swap_genes: bool = reading(True, "In SBX, a coin decides which child gets which value")
    overshoot: str = reading(
        "never",
        'SBX and mutation "never" pass a bound, or they may, and we "clip" the gene',
        choices=["never", "clip"],
    )

    def evolve(self, search: FrontSearch) -> Iterator[Candidates]:
        """Breed N children, and keep the best N of parents and children. Repeat."""
        rng = search.rng
        n = self.population
        cross, mutate = self._operators(search.problem)
        pm = search.problem.space.pm if self.pm is None else self.pm
        # The population is kept in order, best first. So the lower place wins a tournament.
        places = np.tile(np.arange(n), (search.runs, 1))

        population = search.evaluate(search.sample(n))
        population = self.best_first(population, rng)
        while True:
            yield population
            chosen = op.tournament(places, n, rng)
            parents = population.take(chosen)
            genes = op.mate(parents.genes, cross, self.pc, rng)
            genes = mutate(genes, pm, rng)
            children = search.evaluate(genes)
            if self.elitism:
                pool = population + children
            else:  # an old member stays only if the budget did not pay for its successor
                pool = children.where(children.present, population)
            population = self.best_first(pool, rng)

    def best_first(self, pool: Candidates, rng: Generator) -> Candidates:
        """The best N of the pool, sorted by front and then by crowding distance."""
        ranks = pool.ranks()
        if self.crowding:
            room = crowding_distance(pool.objectives, ranks)
        else:
            room = rng.random(ranks.shape)
        order = np.lexsort((-room, ranks))  # the last key decides first
        return pool.take(order[:, : self.population])

    def options_on(self, problem: Problem) -> dict[str, tuple]:
        """Each option's choices. Those of SBX and polynomial mutation need real variables."""
        options = super().options_on(problem)
        if problem.bounds is None:
            for name in ("crossover_index", "mutation_index", "swap_genes", "overshoot"):
                del options[name]
        return options

    def _operators(self, problem: Problem) -> tuple[Callable, Callable]:
        """The crossover and the mutation for this problem."""
        space = problem.space
        if space.bounds is None:  # bits or permutations: the space names its usual operators
            return getattr(op, space.crossover), getattr(op, space.mutation())
        cross = partial(sbx, eta=self.crossover_index, swap=self.swap_genes)
        if self.overshoot == "clip":  # `search.evaluate` does the clipping
            mutate = partial(unbounded_polynomial, bounds=space.bounds, eta=self.mutation_index)
        else:
            cross = partial(cross, bounds=space.bounds)
            mutate = partial(op.polynomial, bounds=space.bounds, eta=self.mutation_index)
        return cross, mutate
