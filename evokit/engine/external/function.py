"""The function `f` that an external optimizer minimizes.

Read `__call__`, `_answer` and `_evaluate` first. What has "quick" in its name is only there for
speed. The *tally* (see budget.py) counts a run's evaluations, and keeps its best point.
"""

import math
import threading
from collections.abc import Callable
from typing import Any, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike

from evokit.engine.external.shortcut import shortcut_for
from evokit.engine.external.stopping import Stopper
from evokit.engine.resume.evaluator import Evaluator
from evokit.engine.search import Search
from evokit.operators.population import ABSENT, LARGEST, Population
from evokit.problems.objective import CutShort


class CountedFunction:
    """Evaluates points for one run, counts them, and stops the optimizer when the run has ended.

    It does the job of `Search.evaluate`, which is too slow to call for one point at a time. So it
    collects evaluations, and tells the tally once it has `size` of them. That is a generation.

    Attributes
    ----------
    left
        How many evaluations the run may still make. 0 once it has ended, for whatever reason.
    count
        How many the optimizer has made, as far as the tally has been told.
    error
        What went wrong in a call, if anything did. It ends the run.
    """

    def __init__(
        self, search: Search, size: int, end_generation: Callable[[Population], None]
    ) -> None:
        self.__name__ = "f"  # some libraries ask for it
        self._allowance = _allowance(search, size)
        self.left = self._allowance
        self.count = 0
        self.error: BaseException | None = None
        self.stopper = Stopper()

        self._search = search
        self._size = size
        self._end_generation = end_generation
        self._dim = search.problem.dim
        self._sign = search.tally.sign
        self._shape = (self._dim,)
        self._low, self._high = search.bounds.T.copy()
        # A number between these two is inside the bounds of every variable.
        self._safe_low = float(self._low.max())
        self._safe_high = float(self._high.min())
        given = search._given_measure
        self._evaluator = given if isinstance(given, Evaluator) else None
        self._shortcut = shortcut_for(search)
        self._lock = threading.Lock()  # an optimizer may call from several threads

        # The points, values and costs of each call in this generation, and how many points in all.
        self._calls: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []
        self._collected = 0
        # The latest calls, if they took the shortcut: the bytes of each point, and its value.
        self._quick_points: list[bytes] = []
        self._quick_values: list[float] = []

    def __call__(self, x: ArrayLike) -> Any:
        """The cost of one (dim,) point as a float, or the (n,) costs of (n, dim) points."""
        with self._lock:
            if self.left > 0:
                try:
                    costs = self._answer(x)
                except BaseException as error:  # kept, since the optimizer may swallow it
                    self.error = error.error if isinstance(error, CutShort) else error
                    self.left = 0
                else:
                    if costs is not None:
                        return costs
        self.stopper.stop()

    def close(self) -> Population | None:
        """End the run. Return its last generation, if the tally has not been told of that yet."""
        with self._lock:
            self.left = 0
            if self._calls or self._quick_values:
                return self._tell_tally()
            return None

    def _answer(self, x: ArrayLike) -> float | np.ndarray | None:
        """What a call returns. None if the budget ran out in the middle of its batch."""
        given = np.asarray(x, dtype=float)
        if self._shortcut and given.shape == self._shape:
            cost = self._evaluate_quickly(given, self._shortcut)
            if cost is not None:
                return cost
        is_lone_variable = given.shape == () and self._dim == 1  # a number, and not an array
        if given.shape == self._shape or is_lone_variable:
            return self._evaluate(given.reshape(1, -1)).item()
        if given.ndim != 2 or given.shape[1] != self._dim:
            raise ValueError(
                f"f takes a point of shape ({self._dim},) or a batch of shape (n, {self._dim}), "
                f"not {given.shape}. If the points are columns, as in SciPy, call f(x.T)."
            )
        if len(given) == 0:
            return np.empty(0)
        costs = self._evaluate(given[: self.left])
        if len(costs) < len(given):
            return None
        return costs.copy()  # the optimizer may edit it

    def _evaluate(self, points: np.ndarray) -> np.ndarray:
        """Move (n, dim) points into the box, evaluate them, and return their (n,) costs."""
        search = self._search
        points = search.problem.repaired(search.problem.space.clip(points))
        try:
            if math.isnan(np.vdot(points, points)):  # a quick way to look for any NaN
                values, violations = self._measure_without_nan(points)
            else:
                values, violations = search._measure(points, search.rng)
        except CutShort as cut:  # an error or Ctrl-C, after some points were finished
            if len(cut.rows):
                self._collect(points[cut.rows], cut.values, cut.violations)
            raise
        costs = self._collect(points, values, violations)
        if self._collected >= self._size:
            self._finish_generation()
        return costs

    def _evaluate_quickly(self, x: np.ndarray, value_at: Callable) -> float | None:
        """Like `_evaluate`, for one (dim,) point. None if it has a NaN, and was not evaluated."""
        safe_low = self._safe_low
        safe_high = self._safe_high
        for number in x.tolist():  # on a few numbers, Python is faster than NumPy
            if not safe_low <= number <= safe_high:
                x = np.minimum(np.maximum(x, self._low), self._high)
                if math.isnan(x.dot(x)):
                    return None
                break

        value = float(value_at(x))
        if abs(value) <= LARGEST:  # NaN fails this test
            cost = self._sign * value
            self._quick_points.append(x.tobytes())
            self._quick_values.append(value)
            self._collected += 1
            self.left -= 1
        else:
            cost = self._collect(np.array([x]), np.array([value]), None).item()

        if self._evaluator:
            self._evaluator.count += 1  # the progress bar shows this number
        if self._collected >= self._size:
            self._finish_generation()
        return cost

    def _measure_without_nan(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
        """The (n,) values and violations. A point with a NaN gets NaN, without being measured."""
        values = np.full(len(points), np.nan)
        violations = np.full(len(points), np.nan)
        (rows,) = np.nonzero(~np.isnan(points).any(axis=1))
        if len(rows):
            try:
                values[rows], broken = self._search._measure(points[rows], self._search.rng)
            except CutShort as cut:  # its rows count among the measured points only
                raise CutShort(cut.error, rows[cut.rows], cut.values, cut.violations) from None
            violations[rows] = 0 if broken is None else broken
        return values, violations

    def _collect(
        self, points: np.ndarray, values: np.ndarray, violations: np.ndarray | None
    ) -> np.ndarray:
        """Count (n, dim) evaluated points, keep them for the tally, and return their costs."""
        self._join_quick_calls()
        costs = self._search.tally.cost(values, violations)
        self._calls.append((points, values, costs))
        self._collected += len(points)
        self.left -= len(points)
        return costs

    def _join_quick_calls(self) -> None:
        """Turn the calls that took the shortcut into arrays, as if they had been one batch."""
        values = np.array(self._quick_values)
        if len(values):
            points = np.frombuffer(b"".join(self._quick_points)).reshape(-1, self._dim)
            # Ctrl-C may have come between storing a point and storing its value.
            self._calls.append((points[: len(values)], values, self._sign * values))
            self._quick_values = []
            self._quick_points = []

    def _finish_generation(self) -> None:
        """Hand a whole generation to the tally and the history."""
        self._end_generation(self._tell_tally())
        if not self._search.active[0]:  # it has reached its target, say
            self.left = 0

    def _tell_tally(self) -> Population:
        """Hand the collected evaluations to the tally. Return the last `size` as a population."""
        self._join_quick_calls()
        points, values, costs = [np.concatenate(arrays) for arrays in zip(*self._calls)]
        self._calls = []
        self._collected = 0
        n = len(points)
        tally = self._search.tally
        self.count += n
        tally.charge(np.array([n]))
        tally.remember(costs[None], np.arange(n), values, points, counted=True)
        if self.count == self._allowance:  # the tally does not know what generations allow
            tally.active[:] = False

        if n < self._size:  # the run ended within a generation, so add empty places
            points = np.pad(points, [(0, self._size - n), (0, 0)], "edge")
            costs = np.pad(costs, (0, self._size - n), constant_values=ABSENT)
        return Population(points[None, -self._size :], costs[None, -self._size :])

    def __deepcopy__(self, memo: dict) -> Self:
        """Some libraries copy their problem. The copy must still count for this run."""
        return self

    def __reduce__(self) -> NoReturn:
        """Refuse to be pickled. Python pickles an object to send it to another process."""
        raise ValueError(
            "f cannot be sent to another process, where nobody would count its calls. Turn the "
            "optimizer's own workers off, and give evokit jobs=-1."
        )


def _allowance(search: Search, size: int) -> int:
    """How many evaluations the run may still make, if `size` of them count as a generation."""
    budget = search.tally.budget
    limits = []
    if budget.evaluations is not None:
        limits.append(budget.evaluations)
    if budget.generations is not None:
        limits.append((budget.generations + 1) * size)  # the first population is generation 0
    return min(limits) - int(search.evaluations[0])
