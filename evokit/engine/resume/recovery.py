"""Keeps the result so far of a call that an error or Ctrl-C stopped, for `ek.recover`."""

import warnings
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from evokit.engine.loop import Block
from evokit.engine.parallel.threads import ONE_THREAD
from evokit.engine.plan import Plan
from evokit.engine.result import Result
from evokit.engine.resume.evaluator import Attempt, Evaluator
from evokit.engine.resume.journal import Journal

# A function that gives the result so far of the last call that was stopped.
_last: Callable[[], Result | None] | None = None


def recover() -> Result:
    """The result so far of the last call that an interrupt or an error broke off.

    It holds the runs that had begun, with all that they had evaluated. From an experiment with
    several algorithms or problems, it gives the first pair that was under way. Use `cache=` to
    keep the others.
    """
    result = _last() if _last else None
    if result is None:
        raise ValueError(
            "There is nothing to recover: no run has been broken off since Python started. "
            "To outlive the process, a run needs cache=FOLDER."
        )
    return result


def remember(error: BaseException, salvage: Callable[[], Result | None]) -> None:
    """Call `salvage` for the result so far, keep that for `recover`, and say so in the error."""
    global _last
    previous = _last
    _last = salvage  # if a second Ctrl-C stops the next lines, `recover` can still try again
    result = None
    with suppress(Exception):  # a failure here must not hide the user's own error
        result = salvage()
    if result is None:
        _last = previous
        return
    _last = lambda: result  # noqa: E731
    _add_to_message(error, f"{_best_so_far(result)} ek.recover() returns the result so far.")


def _best_so_far(result: Result) -> str:
    """A sentence that gives the best point of all runs, and the evaluations spent."""
    run = result.cost.argmin()
    if result.fronts is not None:
        best = f"The front of the last whole generation is of size {len(result.fronts[run])}"
    elif np.isnan(result.best_f[run]):
        best = "No point was feasible so far"
    else:
        x = np.array2string(result.best_x[run], separator=", ", threshold=40, max_line_width=10_000)
        best = f"The best so far is {result.best_f[run]:.7g} at x = {x}"
    return f"{best}, after {result.evaluations.sum():,} evaluations by {result.label}."


def _add_to_message(error: BaseException, text: str) -> None:
    """Add a line to what an error shows.

    Colab does not show an error's notes, so the message itself is changed where that is safe.
    """
    if type(error) in (ValueError, RuntimeError, KeyboardInterrupt) and len(error.args) < 2:
        error.args = (f"{error}\n{text}".lstrip(),)
    else:
        error.add_note(text)


def joined(plan: Plan, parts: Iterable[Result | None]) -> Result | None:
    """Join the results so far of a plan's blocks. None if no block has evaluated anything."""
    begun = [part for part in parts if part and part.evaluations.any()]
    if not begun:
        return None
    if any(part.populations is None for part in begun):  # one has no whole population yet
        begun = [replace(part, populations=None, population_values=None) for part in begun]
    smaller_plan = replace(plan, runs=sum(part.runs for part in begun))
    with warnings.catch_warnings(action="ignore"):  # they are meant for finished runs
        return smaller_plan.finish(begun)


def replayed(block: Block, journal: Journal) -> Result | None:
    """The result so far of a block that ran in another process.

    Its journal lists the objective values that it had computed. The block is run again here, from
    the same seed and with those values. The objective is never called.
    """
    if not journal.lines:
        return None
    loop = block.start(_Replay(block.problem, journal))
    # The first run used one thread too. With more, NumPy could round differently.
    with ONE_THREAD, suppress(Exception):  # the journal's end, or the algorithm's error again
        loop.run()
    return loop.result()


class _Replay(Evaluator):
    """An evaluator that only reads its journal, and raises EOFError where that ends."""

    def attempts(
        self, points: np.ndarray, rows: np.ndarray, rng: np.random.Generator
    ) -> Generator[Attempt, None, None]:
        """Raise EOFError if any point is asked for, because the journal has no value for it."""
        if len(rows):
            raise EOFError
        yield from ()  # nothing, but it makes this a generator
