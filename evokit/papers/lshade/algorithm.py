"""L-SHADE: Tanabe and Fukunaga (2014), doi:10.1109/CEC.2014.6900380. It follows Algorithm 2.

In differential evolution (DE), F scales the difference between two members that makes a mutant. CR,
the crossover rate, is the chance that a gene of the trial point comes from that mutant.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from evokit import Algorithm, Population, Problem, Search, option, reading, switch
from evokit.algorithms import binomial
from evokit.papers.jade.archive import Archive
from evokit.papers.jade.operators import current_to_pbest, midpoint
from evokit.problems import Box, Space

from .memory import Memory

_LAST_SIZE = 4  # the mutation needs four members


@dataclass(frozen=True, kw_only=True)
class LSHADE(Algorithm):
    """JADE with several remembered pairs of F and CR, and a population that shrinks to four."""

    population: int | None = option(None, "Individuals at the start (18 a variable)", low=4)
    success_history: bool = switch(
        "The step factor F and the crossover rate CR follow recent successes",
        off="they stay around 0.5",
    )
    shrinking: bool = switch("The worst members leave over time", off="all stay: this is SHADE")
    archive: bool = switch("Replaced parents also give differences", off="only members do")
    midpoint_repair: bool = switch("A gene past a bound goes halfway to it", off="it is clipped")
    p: float = option(0.11, "The share of members that are the best", low=0, high=1, slider=(0, 1))
    memory: int = option(
        6,
        "How many pairs of F and CR are remembered (the paper's H)",
        low=1,
        high=1000,
        slider=(1, 20),
    )
    archive_rate: float = option(2.6, "Places in the archive for each member", low=0, high=10)
    archived: str = reading("parent", "What a success archives", choices=["parent", "child"])
    terminal_cr: str = reading(
        "permanent", "How long a remembered CR of 0 lasts", choices=["permanent", "one_turn"]
    )

    def evolve(self, search: Search) -> Iterator[Population]:
        """Make a generation as JADE does, with F and CR from the memory. Then drop the worst."""
        rng = search.rng
        first_size = self.population_on(search.problem)
        memory = Memory(search.runs, self.memory, permanent=self.terminal_cr == "permanent")
        archive = Archive(search.runs, self._capacity(first_size), search.problem.dim)
        start = search.evaluate(search.sample(first_size))
        population = start
        while True:
            search.note(size=population.size)
            search.note(mean_f=memory.f.mean(axis=1), mean_cr=memory.cr.mean(axis=1))
            yield _padded(population, start)

            # Each member x draws its own F and CR, and makes a mutant v and then a trial u.
            x = population.genes
            f, cr = memory.draw(population.size, rng)
            top = max(round(self.p * population.size), 2)  # how many members count as the best
            v = current_to_pbest(population, archive, f, top, rng)  # mutation, eq. 3
            u = binomial(x, v, cr[..., None], rng)  # crossover, eq. 5
            if self.midpoint_repair:
                u = midpoint(u, x, search.bounds)  # eq. 4
            trials = search.evaluate(u)

            # The archive and the memory learn from better trials. An equal one also survives.
            success = trials.cost < population.cost
            archive.add(x if self.archived == "parent" else trials.genes, success, rng)
            if self.success_history:
                gain = np.where(success, population.cost - trials.cost, 0)  # eq. 9
                memory.update(f, cr, gain)
            population = trials.where(trials.cost <= population.cost, population)  # eq. 6

            # The size falls in a straight line, from the first to the last, as the budget is spent.
            spent = search.progress.max()  # the runs that still go on have all spent the same
            next_size = round(first_size + (_LAST_SIZE - first_size) * spent)  # eq. 10
            if self.shrinking and next_size < population.size:
                population = population.best(next_size)
                archive.shrink(self._capacity(next_size))

    def population_on(self, problem: Problem) -> int:
        """The size of the first population."""
        return self.population or 18 * problem.dim

    def gene_space(self, problem: Problem) -> Space:
        """The problem's box. It only asks for more runs at a time, so you may skip this."""
        if self.shrinking and problem.space.bounds is not None:
            return _BoxWithLargeBlocks(problem.space.bounds)
        return problem.space

    def _capacity(self, size: int) -> int:
        """The places in the archive of a population of this size."""
        return round(self.archive_rate * size) if self.archive else 0


class _BoxWithLargeBlocks(Box):
    """Lets more runs be computed together. It is here for speed alone.

    The engine sizes a block of runs by the first population. A shrinking one spends most of its
    generations small, and averages about a fifth of that size.
    """

    block = 5 * Box.block


def _padded(population: Population, start: Population) -> Population:
    """The population, and empty places up to the size of `start`. A history needs one size."""
    unused_genes = start.genes[:, population.size :]
    no_costs = np.full(unused_genes.shape[:2], np.inf)  # an infinite cost marks an empty place
    return population + Population(unused_genes, no_costs)
