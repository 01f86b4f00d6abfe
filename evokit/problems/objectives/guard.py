"""Checks what a user gives for a problem with several objectives, and what its function returns."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from evokit.problems.objective import Guarded


@dataclass(frozen=True)
class GuardedObjectives(Guarded):
    """Wraps a user's function, so that it maps (n, dim) points to (n, objectives) floats."""

    several: bool = True
    objectives: int = 2
    _refused_types: ClassVar[tuple[type, ...]] = (dict, set)  # a set would mix the objectives up

    def _call_on_point(self, x: np.ndarray, arguments: tuple) -> list[float]:
        """Call the function on one (dim,) point, and return a float for each objective."""
        values = super()._call_on_point(x, arguments)
        assert isinstance(values, list)
        if len(values) == 1 and not math.isfinite(values[0]):
            return values * self.objectives  # a lone `return nan` gives up on the whole point
        if len(values) != self.objectives:
            cause = "returned 1 value" if len(values) == 1 else f"returned {len(values)} values"
            advice = f"With objectives={self.objectives}, it must return one for each objective."
            raise self._error(cause, x, advice)
        return values

    def _checked_batch(self, returned: Any, points: np.ndarray) -> np.ndarray:
        """Turn what was returned for (n, dim) points into (n, objectives) floats."""
        expected = (len(points), self.objectives)
        try:
            # `return f1, f2` gives a tuple, which has an array for each objective.
            values = np.ma.column_stack(returned) if isinstance(returned, tuple) else returned
            shape = np.shape(values)
        except ValueError:  # the parts have unequal lengths
            shape = None
        if shape != expected:
            what = "parts of unequal length" if shape is None else f"shape {shape}"
            cause = f"returned {what} instead of shape {expected} for a batch that starts"
            advice = (
                "With vectorized=True it gets (n, dim) points. Return a column for each "
                "objective, or a tuple with an array of n values for each objective."
            )
            raise self._error(cause, points[0], advice)
        return super()._checked_batch(values, points)

    def _argument_advice(self, error: Exception) -> str:
        """Give the advice for an objective. `several` alone would give that for a constraint."""
        return Guarded(self.function, self.vectorized)._argument_advice(error)


def read_reference(reference: ArrayLike, objectives: int) -> np.ndarray:
    """Check a reference point, and return it as an (objectives,) array."""
    if objectives == 1:
        raise ValueError("A reference point is for several objectives: give objectives=2 or more.")
    try:
        point = np.array(reference, dtype=float)
    except (TypeError, ValueError):
        point = np.empty(0)
    if point.shape != (objectives,) or not np.isfinite(point).all():
        raise ValueError(
            f"reference must be {objectives} finite numbers, not {reference!r}. For each "
            "objective, give the worst value that is still of interest."
        )
    return point
