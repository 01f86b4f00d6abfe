"""The loop for several objectives. It scores each generation by the hypervolume of its front."""

from dataclasses import dataclass, replace

import numpy as np

from evokit.engine.fronts.population import Candidates
from evokit.engine.fronts.search import FrontSearch
from evokit.engine.history import Log, Step, _Entry
from evokit.engine.loop import Block, Loop
from evokit.engine.measuring import Measure
from evokit.engine.result import Result
from evokit.operators.population import Population
from evokit.problems.objectives import hypervolume, nondominated


@dataclass(frozen=True)
class FrontBlock(Block):
    """Some runs on a problem with several objectives."""

    def start(self, measure: Measure | None = None) -> Loop:
        """Begin the runs."""
        return FrontLoop(self, measure)


class FrontLoop(Loop):
    """A loop that keeps each run's latest population, from which its front is taken."""

    _search_class = FrontSearch

    def __init__(self, block: Block, measure: Measure | None = None) -> None:
        super().__init__(block, measure)
        self._log = _FrontLog(block.runs, sign=1.0, populations=block.populations)
        self._latest: dict[int, Candidates] = {}  # by run: the population that holds its last state
        self._running = np.ones(block.runs, bool)  # as the generation began
        self._record = np.full(block.runs, -np.inf)  # the largest hypervolume so far
        self._least_violation = np.full(block.runs, np.inf)  # on the scale of costs

    def result(self) -> Result:
        """The result of the runs, with the front of each run's last whole generation."""
        result = super().result()
        fronts = []
        front_x = []
        for run in range(self.block.runs):
            values, points = self._front_of(run)
            fronts.append(values)
            front_x.append(points)
        # A hypervolume belongs to a generation, and not to one evaluation.
        return replace(result, fronts=fronts, front_x=front_x, improvements=None)

    def _end_generation(self, generation: int, population: Population) -> Step:
        """Score the generation, and then end it as any loop does."""
        if not isinstance(population, Candidates):
            name = self.block.algorithm.name
            raise ValueError(f"{name}.evolve must yield Candidates, as search.evaluate returns.")
        for run in np.flatnonzero(self._running).tolist():
            self._latest[run] = population
        self._keep_first_points(population)
        if self.block.problem.reference is not None:
            self._score(population, self.block.problem.reference)
        step = super()._end_generation(generation, population)
        self._running = step.active
        return step

    def _keep_first_points(self, population: Candidates) -> None:
        """Give the tally the first point of each run's front: the best in the first objective."""
        values = population.objectives
        is_first = population.feasible
        for objective in range(values.shape[-1]):  # the later objectives only break ties
            contenders = np.where(is_first, values[..., objective], np.inf)
            is_first = is_first & (contenders == contenders.min(axis=1, keepdims=True))
        runs = np.flatnonzero(self._running & is_first.any(axis=1))
        places = is_first[runs].argmax(axis=1)
        best_x = self.search.tally.best_x
        best_x[self._running] = self.block.problem.space.missing
        if len(runs):
            best_x[runs] = self.search._decode(population.genes[runs, places])

    def _score(self, population: Candidates, reference: np.ndarray) -> None:
        """Give the tally each run's hypervolume, by which `target` and `patience` end a run."""
        tally = self.search.tally
        reference = tally.sign * reference
        feasible = population.feasible
        has_front = feasible.any(axis=1)
        for run in np.flatnonzero(self._running & has_front):
            tally.best_f[run] = hypervolume(population.objectives[run][feasible[run]], reference)
        tally.best_f[self._running & ~has_front] = np.nan

        if tally.budget.target is not None:
            reached = tally.best_f >= tally.budget.target
            tally.active &= ~reached
        if tally.budget.patience:
            violation = population.cost.min(axis=1)
            gained = (tally.best_f > self._record) | (violation < self._least_violation)
            # At a hypervolume of 0 the score cannot show progress, so the run is not stalled.
            tally.note_gain(gained | (tally.best_f == 0))
            self._record = np.fmax(self._record, tally.best_f)
            self._least_violation = np.minimum(self._least_violation, violation)

    def _front_of(self, run: int) -> tuple[np.ndarray, np.ndarray]:
        """One run's front: (k, objectives) values and (k, dim) points, sorted by objective 1."""
        problem = self.block.problem
        population = self._latest.get(run)
        if population is None or not population.feasible[run].any():
            no_points = np.empty((0, problem.dim), self.search.tally.best_x.dtype)
            return np.empty((0, problem.objectives)), no_points
        feasible = population.feasible[run]
        objectives = population.objectives[run, feasible]
        genes = population.genes[run, feasible]
        _, distinct = np.unique(objectives, axis=0, return_index=True)  # this also sorts them
        members = distinct[nondominated(objectives[distinct])]
        points = self.search._decode(genes[members]).astype(self.search.tally.best_x.dtype)
        return self.search.tally.sign * objectives[members], points


class _FrontLog(Log):
    """A history with no mean value. In a kept population, a member's value is its rank."""

    def _entry_for(self, step: Step) -> _Entry:
        entry = super()._entry_for(step)
        entry.mean = np.full(len(step.active), np.nan)
        population = step.population
        if entry.values is not None and isinstance(population, Candidates):
            entry.values = np.where(population.feasible, population.ranks(), np.nan)
        return entry
