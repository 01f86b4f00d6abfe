"""Wang, Hu and Wang (2014), doi:10.11591/telkomnika.v12i4.4785."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from evokit import Population, Problem, Search, reading, switch
from evokit import operators as op
from evokit.algorithms import PC, CodedGA
from evokit.operators import Rate, take
from evokit.problems import Permutations

from .aga import mutation_per_reading
from .operators import common_edges, scaga_clock, scaga_rate, similarity


@dataclass(frozen=True, kw_only=True)
class SCAGA(CodedGA):
    """A GA whose rates change with time, and in which similar parents may not cross.

    With every switch off it is `sga`. In the equations, g is the generation and G the last one.
    """

    stratified_start: bool = switch("Section 2.2: an even start in the box", off="a random start")
    adaptive_crossover: bool = switch("Eq. 2-5: fitter pairs cross more often", off="pc = 0.8")
    scheduled_mutation: bool = switch("Eq. 6: pm falls from 0.5 to 0", off="as in sga")
    similarity_gate: bool = switch("Eq. 7-9: only unlike pairs cross", off="any pair may cross")
    gate_passes: str = reading(
        "unlike",
        "The pairs that cross: those with s <= scp, or the others",
        choices=["unlike", "alike"],
    )
    gate_opens_at: str = reading(
        "1/3", "Eq. 9 as (G + 2g)/3G, or as (2G + g)/3G", choices=["1/3", "2/3"]
    )
    bit_weights: str = reading("equal", "The weights k of eq. 7", choices=["equal", "place"])
    tour_similarity: str = reading(
        "edges", "What two tours have in common", choices=["edges", "positions"]
    )
    mutation_per: str = mutation_per_reading()

    def evolve(self, search: Search) -> Iterator[Population]:
        """Yield the first population, and then each new generation."""
        problem = search.problem
        rng = search.rng
        per_bit = self.mutation_per == "bit" or not self.scheduled_mutation
        cross, mutate, usual_pm = self.usual_operators(problem, per_bit)

        population = search.evaluate(self._start(search))  # steps 1 and 2
        while True:
            yield population
            clock = scaga_clock(search.progress)  # eq. 1
            share = self.shares(population.cost)
            drawn = op.spin(share, self.population, rng)  # step 3
            parents = population.take(drawn)

            pc: Rate = PC
            if self.adaptive_crossover:
                relative_fitness = self.population * take(share, drawn)
                own_rate = scaga_rate(relative_fitness, clock)  # eq. 2-4
                mother_rate, father_rate = op.pair_up(own_rate)
                pc = (mother_rate + father_rate) / 2  # eq. 5
            if self.similarity_gate:
                s = self.similarity(parents.genes, problem)  # eq. 7-8
                passes = self.gate(s, search.progress)  # eq. 9
                pc = np.where(passes, pc, 0)
                search.note(passed_gate=passes.mean(axis=1))
            genes = op.mate(parents.genes, cross, pc, rng)  # step 4

            pm: Rate = usual_pm
            if self.scheduled_mutation:
                pm = 0.5 * clock  # eq. 6
            genes = mutate(genes, pm, rng)  # step 5
            population = self.survive(search, population, parents, genes)

    def gate(self, s: np.ndarray, progress: Rate) -> np.ndarray:
        """Return True for each pair that may cross, given its similarity `s` in 0..1.

        The flowchart in our copy has lost its arrows, so `gate_passes` says which side crosses.
        """
        unlike = s <= self.threshold(progress)
        return unlike if self.gate_passes == "unlike" else ~unlike

    def threshold(self, progress: Rate) -> Rate:
        """Eq. 9: return scp, the highest similarity at which a pair still counts as unlike.

        `progress` is g/G. The threshold rises to 1 at the end of the run.
        """
        if self.gate_opens_at == "1/3":
            return (1 + 2 * progress) / 3
        return (2 + progress) / 3

    def similarity(self, genes: np.ndarray, problem: Problem) -> np.ndarray:
        """Eq. 7-8: return how alike each pair of neighbours is, from 0 to 1 (identical).

        The shapes are (runs, n, genes) -> (runs, n // 2).
        """
        mothers, fathers = op.pair_up(genes)
        if isinstance(problem.space, Permutations):
            if self.tour_similarity == "positions":
                return similarity(mothers, fathers)
            return common_edges(mothers, fathers, problem.space.symmetric)
        if self.bit_weights == "equal":
            return similarity(mothers, fathers)
        # Within one number, each bit weighs half as much as the bit before it.
        bits_in_a_number = problem.dim if problem.bounds is None else self.bits
        place = np.arange(genes.shape[-1]) % bits_in_a_number
        return similarity(mothers, fathers, 0.5**place)

    def options_on(self, problem: Problem) -> dict[str, tuple]:
        """Return the options, without those that have no effect on this kind of problem."""
        if isinstance(problem.space, Permutations):
            unused = ["bit_weights", "mutation_per"]
        else:
            unused = ["tour_similarity"]
        if problem.bounds is None:
            unused.append("stratified_start")
        options = super().options_on(problem)
        return {name: value for name, value in options.items() if name not in unused}

    def _start(self, search: Search) -> np.ndarray:
        """Section 2.2: return first genes that cover every axis evenly (a Latin hypercube).

        Bit strings and tours have no axes to cut into slices, so they start at random.
        """
        if not self.stratified_start or search.bounds is None:
            return self.random_genes(search)
        points = op.latin_hypercube((search.runs, self.population), search.bounds, search.rng)
        return op.encode(points, search.bounds, self.bits, gray=self.coding == "gray")
