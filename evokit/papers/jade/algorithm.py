"""JADE: Zhang and Sanderson (2009), doi:10.1109/TEVC.2009.2014613. It follows their Table I.

In differential evolution (DE), F scales the difference between two members that makes a mutant. CR,
the crossover rate, is the chance that a gene of the trial point comes from that mutant.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from evokit import Algorithm, Population, Search, option, switch
from evokit.algorithms import binomial

from .archive import Archive
from .operators import current_to_pbest, draw_cr, draw_f, lehmer_mean, midpoint, weighted_mean


@dataclass(frozen=True, kw_only=True)
class JADE(Algorithm):
    """DE that steps towards one of its best members, and learns F and CR from what succeeds."""

    population: int = option(100, "Individuals in each run", low=4, slider=(10, 200))
    greedy: bool = switch("Each member is drawn to one of the best", off="to any member")
    archive: bool = switch("Replaced parents also give differences", off="only members do")
    adapt_f: bool = switch("The mean step factor F follows what succeeds", off="it stays at 0.5")
    adapt_cr: bool = switch(
        "The mean crossover rate CR follows what succeeds", off="it stays at 0.5"
    )
    midpoint_repair: bool = switch("A gene past a bound goes halfway to it", off="it is clipped")
    p: float = option(0.05, "The share of members that are the best", low=0, high=1, slider=(0, 1))
    c: float = option(0.1, "How fast the means of F and CR move", low=0, high=1, slider=(0, 1))

    def evolve(self, search: Search) -> Iterator[Population]:
        """Make a trial for each member, keep the better ones, and learn from their F and CR."""
        rng = search.rng
        shape = (search.runs, self.population)
        top = self.population  # how many members count as the best
        if self.greedy:
            top = max(round(self.p * self.population), 1)
        capacity = self.population if self.archive else 0

        archive = Archive(search.runs, capacity, search.problem.dim)
        mean_f = np.full(search.runs, 0.5)
        mean_cr = np.full(search.runs, 0.5)
        population = search.evaluate(search.sample(self.population))
        while True:
            search.note(mean_f=mean_f, mean_cr=mean_cr)
            yield population

            # Each member x draws its own F and CR, and makes a mutant v and then a trial u.
            x = population.genes
            f = draw_f(mean_f[:, None], shape, rng)
            cr = draw_cr(mean_cr[:, None], shape, rng)
            v = current_to_pbest(population, archive, f, top, rng)  # mutation, eq. 7
            u = binomial(x, v, cr[..., None], rng)  # crossover, eq. 4
            if self.midpoint_repair:
                u = midpoint(u, x, search.bounds)
            trials = search.evaluate(u)

            # A better trial replaces its parent, and the parent goes into the archive.
            success = trials.cost < population.cost
            population = trials.where(success, population)  # selection, eq. 5
            archive.add(x, success, rng)

            # The two means move a little towards the F and CR of those better trials.
            rate = np.where(success.any(axis=1), self.c, 0)  # without a success, nothing is learnt
            if self.adapt_cr:
                mean_cr = (1 - rate) * mean_cr + rate * weighted_mean(cr, success)  # eq. 9
            if self.adapt_f:
                mean_f = (1 - rate) * mean_f + rate * lehmer_mean(f, success)  # eq. 11
