"""A problem is a function to optimize, and the space of its points. For tours see `tours.py`."""

import copy
from collections.abc import Callable, Iterable
from typing import Any, Self, cast

import numpy as np
from numpy.typing import ArrayLike

from evokit import _checks
from evokit.problems.bounds import read_space
from evokit.problems.calls import report_call
from evokit.problems.constraints import Constraint, read_constraints
from evokit.problems.moved import Move
from evokit.problems.objective import CutShort, Guarded, read_args
from evokit.problems.spaces import Space

Function = Callable[..., Any]


class Problem:
    """A function to minimize or maximize.

    Parameters
    ----------
    function
        `f(x) -> float` for one point of shape (dim,).
    bounds
        A (low, high) pair for each variable. For bit strings give `bits`, their length, instead,
        and for orders of 0 to n - 1 give `permutation=n`.
    integrality
        For each variable, or for all at once: whether it takes only whole numbers.
    args
        Further arguments of the function: `f(x, *args)`. A list is one argument, unless the
        function can only take its items one by one.
    maximize
        Results keep the function's own sign either way.
    vectorized
        The function and the constraints map (n, dim) points to (n,) values. Much faster.
    constraints
        Functions `g(x)`; a point is feasible when every value of every `g(x)` is at most 0.
        SciPy's `LinearConstraint` and `NonlinearConstraint` work too, always a point at a time.
        If one has `keep_feasible=True`, a run never calls the function at an infeasible point.
    optimum, solution
        The best value and a point that reaches it, if they are known.
    noisy
        The function is `f(x, rng, *args)` and draws its noise from `rng`, so that runs repeat.
    memoize
        A run calls the function once for each distinct point. A repeat still counts as an
        evaluation, so the result is the same.
    objectives
        How many values the function returns for a point, up to 20. Several need `nsga2`.
    reference
        With several objectives: the worst value of each that is still of interest. A front's
        score is its hypervolume up to this point. By default it is chosen from the fronts found.

    Examples
    --------
    >>> bowl = Problem(lambda x: x @ x, bounds=[(-5, 5)] * 2)
    >>> bowl([3, 4])
    25.0
    """

    objectives = 1
    reference: np.ndarray | None = None  # (objectives,)

    def __init__(
        self,
        function: Function,
        bounds: ArrayLike | Space | None = None,
        *,
        maximize: bool = False,
        vectorized: bool = False,
        constraints: object = (),
        optimum: float | None = None,
        name: str | None = None,
        bits: int | None = None,
        solution: ArrayLike | None = None,
        noisy: bool = False,
        permutation: int | None = None,
        integrality: ArrayLike | None = None,
        args: object = (),
        memoize: bool = False,
        objectives: int = 1,
        reference: ArrayLike | None = None,
    ) -> None:
        if not callable(function):
            raise ValueError(f"function must be a function f(x), not {function!r}.")
        self.space, box = read_space(bounds, bits, permutation, integrality)
        self.kind = self.space.kind
        self.dim = self.space.dim
        self.bounds = cast(np.ndarray, box)  # (dim, 2) on a box, and else None
        if isinstance(maximize, list | tuple | np.ndarray) and np.size(maximize) > 1:
            raise ValueError(
                "maximize is one True or False for all objectives. For a mixture, leave it out, "
                "and return each value that should be large with a minus sign: cost, -strength."
            )
        self.maximize = _checks.flag(maximize, "maximize")
        self.vectorized = _checks.flag(vectorized, "vectorized")
        self.noisy = _checks.flag(noisy, "noisy")
        self.optimum = None if optimum is None else _checks.number(optimum, "optimum")
        if name is None:
            name = getattr(function, "__name__", "problem")
        self.name = str(name)
        self.solution = None if solution is None else self._read_points(solution, "solution")
        self.memoize = _checks.flag(memoize, "memoize")
        if self.memoize and self.noisy:
            raise ValueError(
                "memoize would freeze a noisy function's noise: leave one of them out."
            )
        args = read_args(args, function, self.noisy)
        self._function: Function = Guarded(function, self.vectorized, args=args)
        self.objectives = _checks.whole(objectives, "objectives", 1, 20)
        if self.objectives > 1 or reference is not None:
            self._take_several_objectives(function, args, reference)
        rules = read_constraints(constraints, vectorized, self.dim)
        self._constraints: list[Function] = [*rules]
        self._feasible_only = any(g.keep_feasible for g in rules)  # no calls at other points
        self._repair: Function | None = None  # moves points before they are evaluated
        self._confined = True  # the function must only be called inside its box
        self.moves: tuple[Move, ...] = ()  # the shifts and rotations, in the order of applying
        self.recipe: str | None = None  # the Python code that makes a built-in problem

    def __call__(self, x: ArrayLike, rng: np.random.Generator | None = None) -> Any:
        """Return the function's value at one point or at many: (..., dim) -> (...).

        Several objectives give (..., objectives). A noisy function draws its noise from `rng`.
        """
        points = self._read_points(x, "x")
        values = self._values(points.reshape(-1, self.dim), rng or np.random.default_rng())
        if self.objectives > 1:
            return values.reshape(*points.shape[:-1], self.objectives)
        return float(values[0]) if points.ndim == 1 else values.reshape(points.shape[:-1])

    def violation(self, x: ArrayLike) -> Any:
        """Return how far the constraints are broken, in total: (..., dim) -> (...).

        A point is feasible if its violation is 0.
        """
        points = self._read_points(x, "x")
        total = self._violation(points.reshape(-1, self.dim))
        return float(total[0]) if points.ndim == 1 else total.reshape(points.shape[:-1])

    def shifted(self, seed: int = 1) -> Self:
        """Return a copy with each coordinate moved by its own amount, up to 20% of its range."""
        return self._moved_copy(Move.shift, "shifted", seed)

    def rotated(self, seed: int = 1) -> Self:
        """Return a copy that is rotated about its solution.

        The rotation mixes the variables, so none of them can be optimized by itself.
        """
        moved = self._moved_copy(Move.rotation, "rotated", seed)
        if self.solution is None:
            # It was rotated about the centre instead, so the optimum may have left the box.
            moved.optimum = None
        return moved

    def with_reference(self, reference: ArrayLike) -> Self:
        """Return a copy of a problem with several objectives, with another reference point."""
        from evokit.problems.objectives.guard import read_reference

        changed = copy.copy(self)
        changed.reference = read_reference(reference, self.objectives)
        if self.recipe:
            changed.recipe = f"{self.recipe}.with_reference({changed.reference.tolist()})"
        return changed

    def repaired(self, points: np.ndarray) -> np.ndarray:
        """Return (n, dim) points as a run evaluates them: whole variables are rounded, say."""
        if self._repair:
            return self._repair(points)
        return self.space.snap(points)

    @property
    def user_defined(self) -> bool:
        """Whether a user wrote the function. Such a function may be slow, and it may fail."""
        return isinstance(self._function, Guarded)

    foreign = user_defined  # its released name

    def read_guesses(self, x0: ArrayLike) -> np.ndarray:
        """Turn a user's starting point, or several, into a (k, dim) array.

        Raises a ValueError unless every point lies in the space.
        """
        given = np.atleast_1d(x0) if np.isscalar(x0) else x0
        points = self._read_points(given, "x0", snap=False).reshape(-1, self.dim)
        if not len(points):
            raise ValueError("x0 must hold at least one point.")
        if self.bounds is not None:
            inside = (points >= self.bounds[:, 0]) & (points <= self.bounds[:, 1])
            self._refuse_guesses(points, ~inside, "outside its bounds")
            self._refuse_guesses(points, points != self.space.snap(points), "which is not whole")
        return points.copy()

    def check_constraints(self) -> None:
        """Try a user's constraints on one point, and warn about two common mistakes.

        One is to return True or False instead of a number. The other is to ask real variables
        for an exact equality.
        """
        constraints = [g for g in self._constraints if isinstance(g, Constraint)]
        if not constraints:
            return
        sample = self.space.sample((1,), np.random.default_rng(0))
        # The constraints were written for the problem before any shift or rotation.
        point = self._undo_moves(self.repaired(sample))[0]
        with np.errstate(all="ignore"):
            # A `role` is the name that messages use for a constraint.
            yes_or_no = [g.guard.role for g in constraints if g.answers_yes_or_no(point)]
        if yes_or_no:
            _checks.warn(
                f"{self.name}: {' and '.join(yes_or_no)} gave True or False, and True counts as "
                "broken. Write the rule as a number g(x) <= 0: for a >= b, return b - a."
            )
        has_real_variables = self.bounds is not None and not np.all(self.space.whole)
        if not has_real_variables:
            return
        equalities = [g.guard.role for g in constraints if g.has_equality]
        if equalities:
            _checks.warn(
                f"{self.name}: {equalities[0]} is an equality, which real variables meet only by "
                "luck. Solve it for one variable inside f, or allow a band of about 0.1%."
            )

    def measure(
        self, points: np.ndarray, rng: np.random.Generator, keep_finished: bool = False
    ) -> tuple[np.ndarray, np.ndarray | None]:
        """Evaluate (n, dim) points for a run, without checking them.

        Returns the (n,) values and the (n,) violations. Without constraints, the violations are
        None. With `keep_finished`, an error or an interrupt in the function is raised as
        `CutShort`, which also holds the results of the points that were finished.
        """
        violations = self._violation(points) if self._constraints else None
        finished: list[float] = []
        try:
            if violations is not None and self._feasible_only:
                return self._values_where(violations == 0, points, rng, finished), violations
            return self._values(points, rng, finished), violations
        except BaseException as error:
            rows = np.arange(len(finished))
            values = np.array(finished, dtype=float)
            if violations is not None:
                violations = violations[rows]
            if keep_finished:
                raise CutShort(error, rows, values, violations) from error
            raise

    def __repr__(self) -> str:
        goal = "maximize" if self.maximize else "minimize"
        if self.objectives > 1:
            goal += f" {self.objectives} objectives"
        return f"<Problem {self.name!r}: {goal} over {self.dim} {self.space.unit}>"

    def _further_settings(self) -> dict[str, Any]:
        """What a result records of this kind of problem, beyond what it records of every kind."""
        if self.objectives == 1:
            return {}
        return {
            "objectives": self.objectives,
            "reference": None if self.reference is None else self.reference.tolist(),
            "reference_stated": self.reference is not None,
        }

    def _take_several_objectives(
        self, function: Function, args: tuple, reference: ArrayLike | None
    ) -> None:
        """Check the settings that concern several objectives, and expect as many values."""
        from evokit.problems.objectives.guard import GuardedObjectives, read_reference

        if reference is not None:
            self.reference = read_reference(reference, self.objectives)
        if self.optimum is not None or self.solution is not None:
            raise ValueError(
                "Several objectives have a front, and no single optimum or solution: leave "
                "those out."
            )
        if self.noisy:
            raise ValueError(
                "noisy=True is for one objective: a front would keep the luckiest draws. "
                "Average over a fixed set of draws inside the function instead."
            )
        self._function = GuardedObjectives(
            function, self.vectorized, args=args, objectives=self.objectives
        )

    def _values(
        self, points: np.ndarray, rng: np.random.Generator, finished: list[float] | None = None
    ) -> np.ndarray:
        """Call the function on unchecked points: (n, dim) -> (n,).

        A user's function of one point also adds each value to the list `finished`.
        """
        report_call(self, len(points))
        points = self._undo_moves(points)
        arguments = (points, rng) if self.noisy else (points,)
        if isinstance(self._function, Guarded):
            return self._function(*arguments, finished=finished)
        return self._function(*arguments)

    def _values_where(
        self, wanted: np.ndarray, points: np.ndarray, rng: np.random.Generator, finished: list
    ) -> np.ndarray:
        """Like `_values`, but a point where the (n,) mask `wanted` is False just gets NaN."""
        shape = (len(points), self.objectives) if self.objectives > 1 else len(points)
        values = np.full(shape, np.nan)
        (rows,) = wanted.nonzero()
        done: list[float] = []
        try:
            if len(rows):
                values[rows] = self._values(points[rows], rng, done)
        except BaseException:
            if done:  # every point up to the last of these is finished, or was skipped
                values[rows[: len(done)]] = done
                finished.extend(values[: rows[len(done) - 1] + 1])
            raise
        return values

    def _violation(self, points: np.ndarray) -> np.ndarray:
        """Add up how far unchecked points break each constraint g(x) <= 0: (n, dim) -> (n,)."""
        points = self._undo_moves(points)
        total = np.zeros(len(points))
        for g in self._constraints:
            total = total + np.maximum(g(points), 0)
        return total

    def _undo_moves(self, points: np.ndarray) -> np.ndarray:
        """Return where (n, dim) points lie in the problem before any shift or rotation."""
        for move in reversed(self.moves):
            points = move.undo(points)
        return points

    def _moved_copy(self, draw_move: Callable[..., Move], verb: str, seed: int) -> Self:
        """Return a copy with one more random move. `verb` is "shifted" or "rotated"."""
        if self.objectives > 1:
            raise ValueError(f"{self.name} cannot be {verb}: that needs a single objective.")
        if self.bounds is None or self._repair or self.space.whole is not None:
            raise ValueError(
                f"{self.name} cannot be {verb}: that needs a plain box of real variables."
            )
        rng = np.random.default_rng(_checks.whole(seed, "seed", 0))
        move = draw_move(self.bounds, self.solution, self._confined, rng)
        moved = copy.copy(self)
        moved.moves = (*self.moves, move)
        if self.solution is not None:
            moved.solution = move.target
        if seed == 1:  # the default is not shown
            moved.name = f"{self.name} {verb}"
            call = f"{verb}()"
        else:
            moved.name = f"{self.name} {verb} (seed {seed})"
            call = f"{verb}({seed})"
        if self.recipe:
            moved.recipe = f"{self.recipe}.{call}"
        return moved

    def _refuse_guesses(self, points: np.ndarray, wrong: np.ndarray, cause: str) -> None:
        """Raise for the first entry of (k, dim) starting points where the mask `wrong` is True."""
        if wrong.any():
            row, variable = np.argwhere(wrong)[0]
            low, high = self.bounds[variable]
            raise ValueError(
                f"x0 gives variable {variable} the value {points[row, variable]}, {cause}. "
                f"Choose one from {low:g} to {high:g}."
            )

    def _read_points(self, x: ArrayLike, name: str, snap: bool = True) -> np.ndarray:
        """Check the points that a user gave, and return them as a (..., dim) array.

        `name` is the argument's name, for error messages. With `snap`, variables that must be
        whole are rounded.
        """
        try:
            floats = np.asarray(x, dtype=float)
        except (TypeError, ValueError):
            raise ValueError(f"{name} must be an array of numbers, not {x!r}.") from None
        if floats.shape[-1:] != (self.dim,):
            raise ValueError(f"{name} must have shape (..., {self.dim}), not {floats.shape}.")
        with np.errstate(invalid="ignore"):
            points: np.ndarray = floats.astype(self.space.dtype, copy=False)
        if points is not floats:  # bits and permutations have become integers
            nothing_lost = (points == floats).all()
            if not (nothing_lost and self.space.holds(points)):
                raise ValueError(f"{name} must be {self.space.rule}.")
        if snap and self.space.whole is not None:
            inside = self.space.clip(points) == points  # what lies outside the box stays there
            return np.where(inside, self.space.snap(points), points)
        return points


def built_in(
    function: Function,
    bounds: ArrayLike | None = None,
    *,
    constraints: Iterable[Function] = (),
    confined: bool = False,
    repair: Function | None = None,
    **settings: Any,
) -> Problem:
    """Make a problem from evokit's own vectorized functions, which need no `Guarded` around them.

    `confined` says that the function must only be called inside its box. `repair` moves (n, dim)
    points before a run evaluates them. Other `settings` go to `Problem`.
    """
    problem = Problem(function, bounds, vectorized=True, **settings)
    problem._function = function
    problem._constraints = list(constraints)
    problem._confined = confined
    problem._repair = repair
    return problem
