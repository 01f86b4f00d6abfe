"""The whale optimization algorithm: Mirjalili and Lewis (2016), Figure 6.

doi:10.1016/j.advengsoft.2016.01.008

The paper has three random numbers. A scales a whale's step, C multiplies the position of its
target, and l says how far round the spiral it goes. Here they are `a`, `c` and `turn`.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from evokit import Population, Search, option, reading, switch
from evokit.algorithms import RealCoded
from evokit.operators import take

from .operators import encircle, spiral


@dataclass(frozen=True, kw_only=True)
class WOA(RealCoded):
    """Each whale jumps to a place near the best point so far, or near another whale."""

    population: int = option(30, "Whales", low=1, slider=(10, 200))
    use_spiral: bool = switch("Half of the whales spiral round the prey", off="all encircle")
    exploration: bool = switch(
        "A whale with a large step factor, |A| ≥ 1, follows another whale",
        off="it follows the prey",
    )
    shrinking: bool = switch(
        "The range of the step factor A falls from ±2 to 0", off="it stays at ±2"
    )
    random_c: bool = switch(
        "The target's position is multiplied by a random number C, from 0 to 2", off="C is 1"
    )
    b: float = option(1.0, "How fast the spiral widens", low=0, high=10, slider=(0, 3))
    coefficients_per: str = reading(
        "whale",
        "Whether the random factors A and C are drawn for each whale or each gene",
        choices=["whale", "gene"],
    )
    partner_per: str = reading(
        "whale",
        "Whether a whale follows one other whale, or another in each gene",
        choices=["whale", "gene"],
    )
    spiral_range: str = reading(
        "fixed",
        "Whether the place on the spiral, l, stays in -1..1 or grows to -2..1",
        choices=["fixed", "growing"],
    )

    def evolve(self, search: Search) -> Iterator[Population]:
        """Move every whale, by encircling or on a spiral. The prey is the best point so far."""
        rng = search.rng
        whales = search.evaluate(search.sample(self.population))
        prey = whales.best()
        per_whale = (search.runs, self.population, 1)
        shape = per_whale if self.coefficients_per == "whale" else whales.genes.shape
        while True:
            yield whales

            # Draw the factors A and C. The range of A shrinks as the budget is spent.
            x = whales.genes
            spent = search.progress[..., None]
            reach = 2 * (1 - spent) if self.shrinking else 2  # the paper's lower-case a
            a = reach * rng.uniform(-1, 1, shape)  # eq. 2.3
            c = rng.uniform(0, 2, shape) if self.random_c else np.ones(shape)  # eq. 2.4

            # Encircle the prey or, if A is large, a random whale.
            target = prey.genes
            if self.exploration:
                target = np.where(np.abs(a) < 1, prey.genes, self._partners(x, rng))
            moved = encircle(x, target, a, c)

            # About half of the whales go round the prey on a spiral instead.
            if self.use_spiral:
                lowest = -1 if self.spiral_range == "fixed" else -1 - spent
                turn = rng.uniform(lowest, 1, per_whale)
                spirals = rng.random(per_whale) >= 0.5
                moved = np.where(spirals, spiral(x, prey.genes, turn, self.b), moved)  # eq. 2.6

            whales = search.evaluate(moved)  # a whale moves even to a worse place
            prey = (prey + whales).best()

    def _partners(self, x: np.ndarray, rng: Generator) -> np.ndarray:
        """For each whale, the position of a random whale: (runs, n, dim) both."""
        if self.partner_per == "whale":
            return take(x, rng.integers(self.population, size=x.shape[:2]))
        return np.take_along_axis(x, rng.integers(self.population, size=x.shape), axis=1)
