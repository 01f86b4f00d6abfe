"""The tests by which a paper's conclusions are judged."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import stats

from evokit import _checks
from evokit.experiments.stats import ALPHA, a12, holm, rank_test
from evokit.tables.model import Claim, Judgement, Record
from evokit.tables.record import VALUE, Runs

MEASURES = ("mean", "best", "worst", "successes")
Answer = bool | None  # whether one part of a claim is true; None: the runs do not decide it
_SHUFFLES = 2000  # in a permutation test


class Lead(NamedTuple):
    """The test of one pair of rows."""

    ahead: bool  # whether the first row did better than the second
    p: float  # how often chance alone gives so large a gap


@dataclass(frozen=True)
class Beats:
    """A claim made by `beats`, which explains the fields. `ek.audit` finds the rows for it."""

    winner: str
    loser: str
    on: Sequence[str] | None
    by: str | None
    mostly: bool
    ours: bool


def beats(
    winner: str,
    loser: str,
    on: str | Iterable[str] | None = None,
    by: str | None = None,
    *,
    mostly: bool = False,
    ours: bool = False,
) -> Beats:
    """A claim for `ek.audit`: that one algorithm of the table is ahead of another.

    Parameters
    ----------
    on
        The problems that the claim is about; by default all on which the table has both.
    by
        The quantity by which the paper compares them, such as "best"; by default the mean, or
        else the first that the table prints.
    mostly
        The claim is "on most problems", and not "on each".
    ours
        The question is yours: the paper does not make this claim.
    """
    if not (isinstance(winner, str) and isinstance(loser, str)) or winner == loser:
        raise ValueError('beats takes two labels of the table, as in ek.beats("NEW", "PSO").')
    if on is None:
        problems = None
    elif isinstance(on, str):
        problems = [on]
    else:
        problems = [str(name) for name in on]
    mostly = _checks.flag(mostly, "mostly")
    ours = _checks.flag(ours, "ours")
    return Beats(winner, loser, problems, by, mostly, ours)


def leads(
    text: str,
    pairs: Iterable[tuple[str, str]],
    by: str = VALUE,
    mostly: bool = False,
    *,
    measure: str | Sequence[str] | None = None,
    of: int | None = None,
    tie: float = 0,
    ours: bool = False,
) -> Claim:
    """The claim that the first row of each pair is ahead of the second.

    Parameters
    ----------
    text
        The claim in words.
    pairs
        The labels of two rows for each comparison. Each pair is one part of the claim.
    by
        "final value", or a column of the runs in which less is better.
    mostly
        The first row must be ahead in most pairs, and not in all.
    measure
        The paper's own way to compare: one of MEASURES, or several that must all agree. Without
        it rank tests decide, and runs that fail come last.
    of
        For the measures "best" and "worst": the best or worst of how many runs.
    tie
        A gap in the measure up to this size counts as none.
    ours
        The question is ours: the paper does not make this claim.
    """
    pairs = list(pairs)
    measures = [measure] if isinstance(measure, str) else list(measure or ())
    for name in measures:
        _checks.known(name, MEASURES, "measure")

    def judge(record: Record) -> Judgement:
        """Compare the two rows of each pair that was run, and give one verdict on them all."""
        ran = [(a, b) for a, b in pairs if a in record and b in record]
        if not ran:
            raise KeyError(text)
        samples = [(record[a][by], record[b][by]) for a, b in ran]
        answers = clear_answers([Lead(a12(a, b) > 0.5, rank_test(a, b)) for a, b in samples])
        verdict, evidence = tally(answers, mostly, "ahead", "behind")
        by_ranks = ""
        if measures:
            by_ranks = f"{verdict}, {evidence}"
            answers = _answers_by_measures(samples, measures, of, tie)
            verdict, evidence = tally(answers, mostly, "ahead", "behind")
        return Judgement(verdict, evidence, by_ranks, dict(zip(ran, answers)))

    how = f"Permutation tests on the {' and '.join(measures)} of" if measures else "Rank tests on"
    rule = "ahead in most, or behind in half" if mostly else "ahead in all, or behind in any"
    test = f"{how} the {by}, Holm-corrected at 5%: {rule}"
    rows = [row for pair in pairs for row in pair]
    return Claim(text, test, judge, ours, by, rows)


def holds(
    text: str,
    test: str,
    rows: Iterable[str],
    check: Callable[[str, Runs], Answer],
    *,
    by: str = VALUE,
    ours: bool = False,
) -> Claim:
    """The claim that something is true of every one of the `rows`, which are given by label.

    `check(label, runs)` answers True, False, or None for "undecided". `text` is the claim
    in words, and `test` tells the reader what `check` does.
    """
    rows = list(rows)

    def judge(record: Record) -> Judgement:
        """Check each row that was run, and give one verdict on them all."""
        answers: dict[tuple[str, ...], Answer] = {}
        for row in rows:
            if row in record:
                answers[(row,)] = check(row, record[row])
        if not answers:
            raise KeyError(text)
        verdict, evidence = tally(list(answers.values()), mostly=False, good="holds", bad="fails")
        return Judgement(verdict, evidence, answers=answers)

    return Claim(text, test, judge, ours, by, rows)


def mean_below(values: np.ndarray, limit: float) -> bool | None:
    """Whether the mean of the (runs,) values is below `limit`.

    The answer is None if the limit lies inside the 95% confidence interval of the mean.
    """
    half_width = stats.t.ppf(0.975, len(values) - 1) * stats.sem(values)
    if abs(values.mean() - limit) < half_width:
        return None
    return bool(values.mean() <= limit)


def tally(answers: list[Answer], mostly: bool, good: str, bad: str) -> tuple[str, str]:
    """The verdict on a claim whose parts have these answers, and the evidence in words.

    The claim needs every part to be true or, if `mostly`, more than half. `good` and `bad` are
    the words for a true and a false part, as in "of 3: ahead in 2, behind in 0, unclear in 1".
    """
    parts = len(answers)
    yes = sum(1 for answer in answers if answer)
    unclear = answers.count(None)
    no = parts - yes - unclear
    evidence = f"of {parts}: {good} in {yes}, {bad} in {no}, unclear in {unclear}"
    if mostly:
        supported = yes > parts / 2
        contradicted = no >= parts / 2
    else:
        supported = yes == parts
        contradicted = no > 0
    if supported:
        return "supported", evidence
    if contradicted:
        return "contradicted", evidence
    return "undecided", evidence


def clear_answers(tests: list[Lead]) -> list[Answer]:
    """For each test, whether the first row is ahead. None if unclear after Holm's correction."""
    corrected = holm([test.p for test in tests])
    return [bool(test.ahead) if p < ALPHA else None for test, p in zip(tests, corrected)]


def _answers_by_measures(
    samples: list[tuple[np.ndarray, np.ndarray]], measures: list[str], of: int | None, tie: float
) -> list[Answer]:
    """For each pair of (runs,) costs, whether the first is ahead.

    It is ahead if every measure says so, and behind if any measure says so. Otherwise the answer
    is None. `of` and `tie` are as for `leads`.
    """
    by_measure = []
    for measure in measures:
        tests = [_permutation_test(a, b, measure, of, tie) for a, b in samples]
        by_measure.append(clear_answers(tests))
    answers: list[Answer] = []
    for answers_of_pair in zip(*by_measure):
        if False in answers_of_pair:
            answers.append(False)
        elif None in answers_of_pair:
            answers.append(None)
        else:
            answers.append(True)
    return answers


def _permutation_test(
    a: np.ndarray, b: np.ndarray, measure: str, of: int | None, tie: float
) -> Lead:
    """Test whether the (runs,) costs `a` beat `b` by one of MEASURES. A failed run costs infinity.

    The runs of both sides are shuffled together and dealt out again, many times. The p-value is
    the share of deals whose gap is as large as the real one. `of` and `tie` are as for `leads`.
    """
    a_failed = np.isinf(a)
    b_failed = np.isinf(b)
    # A side whose runs all failed has no measure, so then only the failures can be compared.
    if measure == "successes" or a_failed.all() or b_failed.all():
        a = a_failed
        b = b_failed
        measure = "successes"
        tie = 0
    elif measure == "worst":
        # Give a failed run a finite cost that is clearly worse than any other.
        finished = np.concatenate([a[~a_failed], b[~b_failed]])
        cost_of_failure = finished.max() + np.ptp(finished) + tie + 1
        a = np.minimum(a, cost_of_failure)
        b = np.minimum(b, cost_of_failure)
    a = a[np.isfinite(a)]
    b = b[np.isfinite(b)]

    pooled = np.concatenate([a, b]).astype(float)
    pooled -= pooled.min()  # small gaps between large costs would be lost in rounding
    deals = pooled[_shuffles(len(pooled))]
    gaps = _measured(deals[:, : len(a)], measure, of) - _measured(deals[:, len(a) :], measure, of)
    real_gap = gaps[0]
    p = 1.0
    if abs(real_gap) > tie:
        as_large = abs(gaps[1:]) >= abs(real_gap) * (1 - 1e-9)  # equal up to rounding counts too
        p = float(as_large.mean())
    return Lead(ahead=real_gap < 0, p=p)


def _measured(costs: np.ndarray, measure: str, of: int | None) -> np.ndarray:
    """One of MEASURES for each line of (deals, runs) costs. The result is (deals,).

    "best" is the typical best `of` so many runs, and "worst" likewise. For "successes" the costs
    are 1 for a failure and 0 for a success, so their mean is the share that failed.
    """
    if measure in ("mean", "successes"):
        return costs.mean(axis=1)
    runs = costs.shape[1]
    # The best of m runs beats the quantile q with chance 1 - (1 - q)^m. Set that to 1/2 for q.
    quantile = 1 - 0.5 ** (1 / (of or runs))
    place = int(runs * quantile)
    if measure == "worst":
        place = runs - 1 - place
    return np.partition(costs, place)[:, place]


@lru_cache(maxsize=4)
def _shuffles(n: int) -> np.ndarray:
    """(1 + _SHUFFLES, n) orders of n runs: first 0, 1, 2, ..., and then seeded random orders."""
    orders = np.tile(np.arange(n, dtype=np.int32), (1 + _SHUFFLES, 1))
    orders[1:] = np.random.default_rng(0).permuted(orders[1:], axis=1)
    return orders
