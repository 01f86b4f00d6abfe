"""What a plan with several objectives needs before its runs, and after them.

The score of a run is the hypervolume of its last front. That needs a reference point. If the
problem states none, we choose one when the runs are over, from the fronts that they found.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from evokit.engine.loop import Block
from evokit.engine.result import Result
from evokit.problems.objectives import hypervolume
from evokit.problems.problem import Problem

# The largest populations. Ranks and hypervolumes take much longer with more than three objectives.
MOST_INDIVIDUALS = 10_000
MOST_INDIVIDUALS_BEYOND_THREE = 1_000
_MARGIN = 0.1  # a chosen reference lies this share of the fronts' range beyond their worst values


def check(block: Block) -> None:
    """Raise a ValueError if these runs are too large, or need a reference point and have none."""
    problem = block.problem
    size = block.algorithm.population_on(problem)
    limit = MOST_INDIVIDUALS if problem.objectives <= 3 else MOST_INDIVIDUALS_BEYOND_THREE
    if size > limit:
        raise ValueError(
            f"With {problem.objectives} objectives the population may be at most {limit:,}, not "
            f"{size:,}. Use a smaller one, and more generations."
        )
    if block.budget.target is not None or block.budget.patience is not None:
        require_reference(problem)


def require_reference(problem: Problem) -> None:
    """Raise a ValueError unless the hypervolume can be measured while the runs go on."""
    if problem.reference is None:
        raise ValueError(
            "target and patience watch the hypervolume, which needs a reference point. "
            "Give the problem reference=[...], with the worst value of interest for each objective."
        )


def scored_together(results: Sequence[Result]) -> list[Result]:
    """Score results on one problem against one reference point, which is chosen from their fronts.

    The point is only known at the end, so the history has no score before its last step.
    """
    sign = -1 if results[0].settings["problem"]["maximize"] else 1
    fronts = []
    for result in results:
        fronts += result.fronts or []
    costs = sign * np.concatenate(fronts)
    if len(costs) == 0:
        return list(results)
    worst = costs.max(axis=0)
    span = np.ptp(costs, axis=0)
    # If all points agree in an objective, it has no range. The size of its value stands in.
    span = np.where(span > 0, span, np.maximum(np.abs(worst), 1))
    reference = worst + _MARGIN * span
    return [_scored(result, reference, sign) for result in results]


def _scored(result: Result, reference: np.ndarray, sign: int) -> Result:
    """A copy of the result, scored against `reference`, in which lower is better."""
    scores = np.full(result.runs, np.nan)
    for run, front in enumerate(result.fronts or []):
        if len(front):
            scores[run] = hypervolume(sign * front, reference)
    curves = result.history.best.copy()
    curves[:, -1] = scores
    problem = result.settings["problem"] | {"reference": (sign * reference).tolist()}
    return replace(
        result,
        best_f=scores,
        history=replace(result.history, best=curves),
        settings=result.settings | {"problem": problem},
        improvements=None,
    )


def remarks_on_hypervolumes(result: Result) -> list[str]:
    """A sentence if the hypervolumes cannot tell the runs apart."""
    all_zero = (result.best_f == 0).all()
    if all_zero and result.settings["problem"]["reference_stated"]:
        return [
            "No run has a point that beats the reference point in every objective, so every "
            "hypervolume is 0. Run for longer, or use problem.with_reference([...])."
        ]
    if all_zero or np.isinf(result.best_f).any():
        return [
            "A hypervolume is too small or too large for a float. The fronts are right, but for "
            "a score you must change the units of the objectives, so that they are nearer to 1."
        ]
    return []
