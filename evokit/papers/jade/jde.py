"""jDE: Brest, Greiner, Bošković, Mernik and Žumer (2006), as Zhang and Sanderson describe it.

In differential evolution (DE), F scales the difference between two members that makes a mutant. CR,
the crossover rate, is the chance that a gene of the trial point comes from that mutant.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from evokit import Algorithm, Population, Search, option, reading, switch
from evokit.algorithms import binomial, three_others
from evokit.operators import take

from .operators import midpoint


@dataclass(frozen=True, kw_only=True)
class JDE(Algorithm):
    """DE/rand/1/bin in which each member has its own F and CR. New values stay if they succeed."""

    population: int = option(100, "Individuals in each run", low=4, slider=(10, 200))
    adapt_f: bool = switch("A member sometimes tries a new step factor F", off="F stays at 0.5")
    adapt_cr: bool = switch(
        "A member sometimes tries a new crossover rate CR", off="CR stays at 0.9"
    )
    midpoint_repair: bool = switch("A gene past a bound goes halfway to it", off="it is clipped")
    tau: float = option(0.1, "τ, the chance of trying a new value", low=0, high=1, slider=(0, 1))
    accept_ties: bool = reading(False, "A trial as good as its parent replaces it")

    def evolve(self, search: Search) -> Iterator[Population]:
        """Run plain DE, but let each member pass its F and CR on to the trial that beats it."""
        rng = search.rng
        shape = (search.runs, self.population)
        own_f = np.full(shape, 0.5)
        own_cr = np.full(shape, 0.9)
        population = search.evaluate(search.sample(self.population))
        while True:
            search.note(mean_f=own_f.mean(axis=1), mean_cr=own_cr.mean(axis=1))
            yield population

            # Most members use their own F and CR. A few try a random value.
            f = own_f
            if self.adapt_f:
                tries_new_f = rng.random(shape) < self.tau
                f = np.where(tries_new_f, rng.uniform(0.1, 1, shape), own_f)
            cr = own_cr
            if self.adapt_cr:
                tries_new_cr = rng.random(shape) < self.tau
                cr = np.where(tries_new_cr, rng.uniform(0, 1, shape), own_cr)

            # Each member x makes a mutant v and then a trial u.
            x = population.genes
            r1, r2, r3 = three_others(search.runs, self.population, rng)
            v = take(x, r1) + f[..., None] * (take(x, r2) - take(x, r3))  # mutation
            u = binomial(x, v, cr[..., None], rng)  # crossover
            if self.midpoint_repair:
                u = midpoint(u, x, search.bounds)
            trials = search.evaluate(u)

            # A successful trial replaces its parent, and keeps the F and CR that made it.
            if self.accept_ties:
                success = trials.cost <= population.cost
            else:
                success = trials.cost < population.cost
            population = trials.where(success, population)  # selection
            own_f = np.where(success, f, own_f)
            own_cr = np.where(success, cr, own_cr)
