"""One entry of a printed table (a `Cell`), and the rule that gives it a verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from evokit.engine.result import ZERO
from evokit.tables.judge.intervals import Estimate, widened
from evokit.tables.record import RELATIVE_PRECISION, VALUE, Runs

MEANINGS = {
    "matches": "the printed value lies in our interval",
    "unclear": "it lies in our interval, which is too wide to mean much",
    "better": "it lies outside, and our result is the better one",
    "worse": "it lies outside, and our result is the worse one",
    "misprint": "the printed value cannot be right",
    "quoted": "the authors' algorithm was not run",
    "rebuilt": "there is no printed value",
    "shown": "set beside ours, and not judged",
}
VERDICTS = list(MEANINGS)
MISSES = ("better", "worse")

_UNCLEAR = "Inside our interval, but the two differ more than tenfold, measured from the optimum."
SOLVED = "Both solved it: the paper and we end within 1e-8 of the optimum."


class Ruling(NamedTuple):
    """What `Cell.judge` says about one entry."""

    ours: Estimate
    verdict: str  # one of VERDICTS
    note: str


@dataclass(frozen=True)
class Cell:
    """One entry of a table: the number that the paper prints, and how we measure the same thing."""

    quantity: str  # its name, such as "mean"
    measure: Callable[[Runs], Estimate]  # gives our value and interval from our runs
    printed: str = ""  # the paper's text, or empty if the paper has none
    sign: int | None = 1  # 1: lower is better; -1: higher; None: a value of the objective
    judged: bool = True  # False: our value is only shown beside the printed one
    misprint: str = ""  # why the printed value cannot be right
    note: str = ""
    digits: int = 4  # show at least this many significant digits
    m: int = 0  # the paper's number of runs
    column: str = VALUE  # the column of the runs from which the entry is measured
    is_count: bool = False  # True if the entry is a number of runs
    deviation: float | None = None  # for a mean: the standard deviation printed beside it
    sketched: bool = False  # True if our runs are of a mere sketch, so the entry stays quoted

    def judge(self, runs: Runs | None) -> Ruling:
        """Measure the entry on our runs, and give it the first verdict that applies.

        `runs` is None if the algorithm was not run.
        """
        ours = Estimate() if runs is None else _estimate(self, runs)
        if self.sketched:
            ours = Estimate(ours.measured)  # an interval would invite a comparison
        if self.misprint:
            return Ruling(ours, "misprint", self.misprint)
        if runs is None or self.sketched:
            return Ruling(ours, "quoted", self.note)
        if not self.printed:
            return Ruling(ours, "rebuilt", self.note)
        if not self.judged:
            return Ruling(ours, "shown", self.note)
        is_inside = _is_inside(self, ours)
        is_far = _differs_tenfold(self, ours, runs)
        if (is_far or not is_inside) and _both_solve(self, ours.measured, runs):
            return Ruling(ours, "matches", f"{self.note} {SOLVED}".strip())
        best_end = ours.low if runs.sign > 0 else ours.high
        if not is_inside and not _both_solve(self, best_end, runs):
            verdict = "better" if _ours_is_better(self, ours, runs) else "worse"
            return Ruling(ours, verdict, self.note)
        if is_far:
            return Ruling(ours, "unclear", f"{self.note} {_UNCLEAR}".strip())
        return Ruling(ours, "matches", self.note)


def half_digit(printed: str) -> float:
    """Half a unit of the last printed digit: 0.005 for "1.23", and 5e-6 for "5.7E-04"."""
    last_place = int(Decimal(printed).as_tuple().exponent)
    return float(Decimal("0.5").scaleb(last_place))


def rounding(printed: str) -> float:
    """How far a value may be from the text that was printed for it.

    This is half a unit of the last digit, except that a printed zero stands for "below 1e-8".
    """
    if Decimal(printed) == 0:
        return ZERO
    return half_digit(printed)


def _estimate(cell: Cell, runs: Runs) -> Estimate:
    """Our value and interval for an entry. That of a mean allows for the printed deviation."""
    ours = cell.measure(runs)
    if cell.deviation is None:
        return ours
    measured, low, high = widened(ours, cell.deviation, cell.m)
    if runs.optimum is not None and runs.sign > 0:
        low = max(low, min(runs.optimum, ours.low))
    elif runs.optimum is not None:
        high = min(high, max(runs.optimum, ours.high))
    return Estimate(measured, low, high)


def _both_solve(cell: Cell, our_value: float, runs: Runs) -> bool:
    """Whether the printed value and ours are both within 1e-8 of the optimum.

    Differences below that come from stopping rules and rounding, and say nothing of the search.
    """
    if cell.sign is not None or runs.optimum is None:
        return False
    return all(abs(value - runs.optimum) <= ZERO for value in (float(cell.printed), our_value))


def _slack(cell: Cell) -> float:
    """How far rounding may have moved the entry's printed value."""
    return 0.5 if cell.is_count else rounding(cell.printed)


def _is_inside(cell: Cell, ours: Estimate) -> bool:
    """Whether the printed value lies in our interval, once we allow for its rounding."""
    low, high = ours.low, ours.high
    if np.isnan(low):  # too few of our runs succeeded to give an interval
        low = high = ours.measured
    printed = float(cell.printed)
    slack = _slack(cell)
    return low <= printed + slack and printed - slack <= high


def _ours_is_better(cell: Cell, ours: Estimate, runs: Runs) -> bool:
    """Whether our value is better than the printed one. A sign of -1 means higher is better."""
    sign = cell.sign or runs.sign
    return sign * (ours.measured - float(cell.printed)) < 0


def _differs_tenfold(cell: Cell, ours: Estimate, runs: Runs) -> bool:
    """Whether one of the two values is more than ten times as far from the origin as the other.

    The origin is the optimum for a value of the objective, and 0 for anything else. Suppose that a
    paper ends 0.001 from the optimum and a rerun ends 0.02 away. A wide interval may cover both,
    but such an agreement proves little.
    """
    origin = 0.0
    if cell.sign is None and runs.optimum is not None:
        origin = runs.optimum
    # A distance below this cannot be told from zero.
    smallest_gap = 1 if cell.is_count else RELATIVE_PRECISION * abs(origin)
    our_gap = max(abs(ours.measured - origin), smallest_gap)
    their_gap = abs(float(cell.printed) - origin)
    slack = _slack(cell)
    we_are_far = our_gap > 10 * max(their_gap + slack, smallest_gap)
    they_are_far = their_gap - slack > 10 * our_gap
    return we_are_far or they_are_far
