"""Watching a run: `steps` does the same work as `run`, but pauses after each generation."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, zip_longest

import numpy as np
from numpy.typing import ArrayLike

from evokit.engine.algorithm import Algorithm
from evokit.engine.budget import Budget
from evokit.engine.history import BY_RUN, Step
from evokit.engine.loop import Loop
from evokit.engine.parallel.threads import ONE_THREAD
from evokit.engine.plan import Plan
from evokit.engine.resume import recovery
from evokit.experiments.run import plan
from evokit.operators.population import ABSENT, Population
from evokit.problems.problem import Problem


def steps(
    algorithm: Algorithm | str,
    problem: Problem | str,
    runs: int = 1,
    *,
    generations: int | None = None,
    evaluations: int | None = None,
    target: float | None = None,
    patience: int | None = None,
    x0: ArrayLike | None = None,
    seed: int = 0,
) -> Iterator[Step]:
    """Yield each generation of the runs that `run` would make. You may leave the loop early.

    A step has `generation`, `population`, and for each run `best_f`, `best_x`, `evaluations`,
    `active` and `notes`. They are copies, and a run that has ended repeats its last state.

    >>> [int(step.evaluations[0]) for step in steps("random", "shubert", generations=2)]
    [100, 200, 300]
    """
    budget = Budget(generations, evaluations, target, patience)
    job = plan(algorithm, problem, runs, budget, seed, x0=x0)
    loops = [block.start() for block in job.blocks()]
    return _advance_together(job, loops)


def _advance_together(job: Plan, loops: list[Loop]) -> Iterator[Step]:
    """Advance all loops one generation at a time, and yield one Step that holds all their runs.

    Many runs are split into blocks, and each block has its own loop. If the work is interrupted
    or fails, the results so far are kept for recovery.
    """
    rounds = zip_longest(*loops)  # gives None in place of a loop that has ended
    latest: list[Step] = []
    for generation in count():
        try:
            with ONE_THREAD:
                new_steps = next(rounds, None)
        except BaseException as error:
            recovery.remember(error, lambda: recovery.joined(job, map(Loop.result, loops)))
            raise
        if new_steps is None:
            return
        if generation == 0:
            latest = list(new_steps)
        else:
            latest = [_keep_ended_runs(new, old) for new, old in zip(new_steps, latest)]
        yield _join_blocks(generation, latest)


def _join_blocks(generation: int, blocks: list[Step]) -> Step:
    """One Step with the runs of all the blocks, one block after another."""
    size = max(step.population.size for step in blocks)
    populations = [_pad(step.population, size) for step in blocks]
    arrays = {}  # genes and cost, and with several objectives their values too
    for name in vars(populations[0]):
        arrays[name] = np.concatenate([getattr(population, name) for population in populations])
    joined = replace(populations[0], **arrays)

    note_names = dict.fromkeys(name for step in blocks for name in step.notes)
    notes = {}
    for name in note_names:
        notes[name] = np.concatenate([_note_or_nan(step, name) for step in blocks])

    by_run = {}  # the fields that have one item for each run, such as best_f
    for name in BY_RUN:
        by_run[name] = np.concatenate([getattr(step, name) for step in blocks])
    return Step(generation, joined, notes=notes, **by_run)


def _keep_ended_runs(new: Step | None, old: Step) -> Step:
    """A block's `new` step, in which runs that had ended keep their `old` population and notes.

    `new` is None if all runs of the block had ended.
    """
    if new is None:
        return old
    if old.active.all():
        return new
    size = max(new.population.size, old.population.size)
    new_population = _pad(new.population, size)
    old_population = _pad(old.population, size)
    population = new_population.where(old.active[:, None], old_population)
    notes = {}
    for name, values in new.notes.items():
        notes[name] = np.where(old.active, values, _note_or_nan(old, name))
    return replace(new, population=population, notes=notes)


def _pad(population: Population, size: int) -> Population:
    """Add empty places until each run has `size` of them.

    An algorithm may change the size of its population, but arrays must be alike to be joined.
    """
    unchanged = (0, 0)  # np.pad takes (items before, items after) for each axis
    extended = (0, size - population.size)
    genes = np.pad(population.genes, [unchanged, extended, unchanged], "edge")
    cost = np.pad(population.cost, [unchanged, extended], constant_values=ABSENT)
    if not hasattr(population, "objectives"):
        return Population(genes, cost)

    from evokit.engine.fronts import Candidates  # this folder loads only when it is needed

    return Candidates(genes, cost, np.pad(population.objectives, [unchanged, extended, unchanged]))


def _note_or_nan(step: Step, name: str) -> np.ndarray:
    """(runs,): what the algorithm noted under `name` in this step, or NaN if it noted nothing."""
    return step.notes.get(name, np.full(len(step.active), np.nan))
