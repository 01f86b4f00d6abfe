"""Calls a user's function safely: whatever it returns becomes floats, or a helpful error."""

import inspect
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

_BATCH_RULE = (
    "With vectorized=True it gets all points at once, shaped (n, dim), and returns n values. "
    "If it takes one point, leave vectorized=True out."
)
_OBJECTIVES_HINT = " For several objectives, say how many: ek.Problem(..., objectives=2)."
_REAL_KINDS = "biuf"  # NumPy's letters for boolean, integer, unsigned integer and float


class CutShort(BaseException):
    """An evaluation of many points stopped early. This holds the work that was finished.

    `error` is what stopped it. `rows` (k,) says which of the points were finished, and `values`
    and `violations`, each (k,), are their results. Without constraints, `violations` is None.

    It is a BaseException because the error may be a KeyboardInterrupt, which an
    `except Exception` must not swallow.
    """

    def __init__(
        self,
        error: BaseException,
        rows: np.ndarray,
        values: np.ndarray,
        violations: np.ndarray | None,
    ) -> None:
        super().__init__(error, rows, values, violations)
        self.error = error
        self.rows = rows
        self.values = values
        self.violations = violations


@dataclass(frozen=True)
class Guarded:
    """Wraps a user's objective or constraint, so that it maps (n, dim) points to (n,) floats.

    `vectorized` says that the function takes all points at once. `role` names the function in
    error messages, and `args` are its further arguments. With `several`, the function may give
    any number of values for a point, and the result has the shape (n, values).
    """

    function: Callable[..., Any]
    vectorized: bool
    role: str = "The objective"
    args: tuple = ()
    several: bool = False
    # Several values must not come in these types. Of a dict, we would read the keys.
    _refused_types: ClassVar[tuple[type, ...]] = (dict,)

    def __call__(self, points: np.ndarray, *extra: Any, finished: list | None = None) -> np.ndarray:
        """Evaluate (n, dim) points. The function gets `extra` after the point and before `args`.

        If the function takes one point at a time, each value is also added to the empty list
        `finished`. So the caller still has these values if a later point fails.
        """
        points = _safe_copy(points)
        arguments = (*extra, *self.args)
        if not self.vectorized:
            return self._call_for_each(points, arguments, [] if finished is None else finished)
        if len(points) == points.shape[1] > 1:
            # On a square batch, a function of one point would return the right shape by accident.
            # Two batches that are not square reveal that mistake.
            first = self._call_on_batch(points[:1], arguments)
            rest = self._call_on_batch(points[1:], arguments)
            return np.concatenate([first, rest])
        return self._call_on_batch(points, arguments)

    def raw(self, x: np.ndarray) -> object:
        """Return what the function gives for one (dim,) point, without turning it into a float."""
        argument = x[None] if self.vectorized else x
        return self.function(_safe_copy(argument), *self.args)

    def for_one_point(self, *extra: Any) -> Callable[[np.ndarray], Any]:
        """A quick form of an objective, which maps one (dim,) point of floats to a float."""
        arguments = (*extra, *self.args)
        if not self.vectorized:
            return lambda x: self._call_on_point(x, arguments)

        def call_on_batch_of_one(x: np.ndarray) -> float:
            points = x[None]
            try:
                returned = self.function(points.copy(), *arguments)
            except Exception as error:
                raise self._batch_error(error, points, arguments) from error
            if type(returned) is np.ndarray and returned.shape == (1,):  # the usual case
                value = returned.item()
                if type(value) is float:
                    return value
            return self._checked_batch(returned, points).item()

        return call_on_batch_of_one

    def _call_for_each(self, points: np.ndarray, arguments: tuple, values: list) -> np.ndarray:
        """Call the function once for each of (n, dim) points. The results collect in `values`."""
        for x in points:
            values.append(self._call_on_point(x, arguments))
            if self.several and len(values[-1]) != len(values[0]):
                cause = f"returned {len(values[-1])} values, after {len(values[0])},"
                raise self._error(cause, x, "It must always return as many.")
        return np.array(values, dtype=float)

    def _call_on_point(self, x: np.ndarray, arguments: tuple) -> float | list[float]:
        """Call the function on one (dim,) point. Return a float, or with `several` a list."""
        try:
            returned = self.function(x.copy(), *arguments)
        except Exception as error:
            raise self._error(f"raised {error!r}", x, self._argument_advice(error)) from error
        if not self.several:
            return returned if isinstance(returned, float) else self._checked_float(returned, x)
        items = np.ravel(returned) if hasattr(returned, "__array__") else returned
        if isinstance(items, self._refused_types):
            advice = "It must return its values in order: a tuple, a list or an array."
            raise self._error(f"returned {_short_repr(returned)}", x, advice)
        if not isinstance(items, Iterable) or isinstance(items, str | bytes):
            items = [returned]
        return [self._checked_float(item, x) for item in items]

    def _call_on_batch(self, points: np.ndarray, arguments: tuple) -> np.ndarray:
        """Call a vectorized function once on all (n, dim) points, and check what it returns."""
        try:
            returned = self.function(points.copy(), *arguments)
        except Exception as error:
            raise self._batch_error(error, points, arguments) from error
        return self._checked_batch(returned, points)

    def _batch_error(self, error: Exception, points: np.ndarray, arguments: tuple) -> ValueError:
        """Explain the `error` that a vectorized function raised on these (n, dim) points."""
        culprit = self._first_failing_row(points, arguments)
        advice = self._argument_advice(error)
        # If a later row is to blame, the first row worked, so the function does take batches.
        if not advice and culprit == 0:
            advice = _BATCH_RULE
        return self._error(f"raised {error!r}", points[culprit], advice)

    def _checked_batch(self, returned: Any, points: np.ndarray) -> np.ndarray:
        """Turn what was returned for (n, dim) points into floats: (n,), or (n, values)."""
        plain_floats = type(returned) is np.ndarray and returned.dtype == float
        if plain_floats and returned.shape == (len(points),) and not self.several:  # the usual case
            return returned.copy()
        try:
            values = np.asanyarray(returned)
        except ValueError:  # the rows have unequal lengths
            values = np.asarray(returned, dtype=object)
        n = len(points)
        per_point = values.shape[-1] if self.several and values.ndim == 2 else 1
        if values.shape not in [(n,), (n, per_point)]:
            what = f"shape {values.shape}" if values.ndim else _short_repr(returned)
            cause = f"returned {what} instead of shape ({n},) for a batch that starts"
            advice = _BATCH_RULE
            if not self.several and values.ndim == 2 and min(values.shape) > 1:
                advice += _OBJECTIVES_HINT
            raise self._error(cause, points[0], advice)
        if values.dtype.kind in _REAL_KINDS:
            # The hidden entries of a masked array become NaN.
            values = np.asarray(np.ma.filled(values.astype(float), np.nan))
        else:
            pairs = zip(values.ravel(), points.repeat(per_point, axis=0))
            values = np.array([self._checked_float(value, x) for value, x in pairs])
        return values.reshape((n, per_point) if self.several else -1)

    def _argument_advice(self, error: Exception) -> str:
        """Say how to pass arguments, if the error comes from wrong arguments. Else return ""."""
        # A traceback with a second entry means that the function had already started to run.
        raised_inside = error.__traceback__ and error.__traceback__.tb_next
        if raised_inside or not isinstance(error, TypeError) or "argument" not in str(error):
            return ""
        if self.several:
            return "A constraint takes x alone: bind the rest with a lambda or functools.partial."
        return "It is called as f(x, *args): give args=(...). With noisy=True, rng comes after x."

    def _first_failing_row(self, points: np.ndarray, arguments: tuple) -> int:
        """Try each point as a batch of its own. Return the first row that raises, or else 0."""
        for row, x in enumerate(points):
            try:
                self.function(x[None].copy(), *arguments)
            except Exception:
                return row
        return 0

    def _checked_float(self, value: Any, x: np.ndarray) -> float:
        """Turn the value that was returned at the point x into a float, or say what is wrong."""
        try:
            return _as_float(value)
        except (TypeError, ValueError):
            shape = getattr(value, "shape", ())
            what = f"shape {shape}" if shape else _short_repr(value)
            advice = "It must return one real number."
            if self.several:
                advice = "Each value that it returns must be one real number."
            if value is None:
                advice += " Is a return statement missing?"
            elif not self.several and (shape or isinstance(value, tuple | list)):
                advice += _OBJECTIVES_HINT
            raise self._error(f"returned {what}", x, advice) from None

    def _error(self, cause: str, x: np.ndarray, advice: str) -> ValueError:
        """Build an error that says what the function did, at which point, and how to mend it."""
        point = np.array2string(x, separator=", ", threshold=40, max_line_width=10_000)
        return ValueError(f"{self.role} {cause} at x = {point}. {advice}".strip())


def read_args(args: Any, function: Callable[..., Any], noisy: bool) -> tuple:
    """Turn the `args` of a `Problem` into the tuple of its function's further arguments.

    SciPy reads `args=[1, 2]` in two ways. `minimize` calls f(x, [1, 2]), and
    `differential_evolution` calls f(x, 1, 2). We take the first way if the function allows it.
    """
    if isinstance(args, tuple):
        return args
    leading = 2 if noisy else 1  # x, and perhaps rng
    if not _can_take(function, leading + 1):
        if args is None:
            return ()
        if np.iterable(args) and isinstance(args, list | np.ndarray):
            return tuple(args)
    return (args,)


def _can_take(function: Callable[..., Any], count: int) -> bool:
    """Whether the function can be called with so many arguments. True if that is not known."""
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):  # some compiled functions do not tell
        return True
    try:
        signature.bind(*range(count))
    except TypeError:
        return False
    return True


def _safe_copy(points: np.ndarray) -> np.ndarray:
    """Copy points for a user's function, which may edit them.

    Whole numbers become int64. Bits are stored in one byte each, and sums of those overflow.
    """
    return points.astype(float if points.dtype.kind == "f" else np.int64)


def _as_float(value: Any) -> float:
    """Turn one real number into a float, however it is written.

    Examples are a Fraction, a Decimal, `(1.5,)` and `array([[1.5]])`. Anything that is not one
    real number raises a TypeError or a ValueError.
    """
    if isinstance(value, float):
        return value
    if np.ma.is_masked(value) and value.size == 1:
        return math.nan
    if isinstance(value, list | tuple) or hasattr(value, "__array__"):
        value = np.asarray(value).item()  # raises unless there is exactly one item
    if isinstance(value, complex) and value.imag == 0:
        value = value.real
    if isinstance(value, str | bytes | bytearray):
        raise TypeError("text is not a number")
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _short_repr(value: Any) -> str:
    """Show a value in at most 60 characters."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
