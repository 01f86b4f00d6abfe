"""The controls: two questions that a printed table does not ask.

1. Centre bias: does the algorithm do well only because the optimum lies in the centre of the box?
2. The yardstick: how does a standard method do on the same budget?
"""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from evokit.algorithms.catalog import as_algorithm, fits
from evokit.engine.algorithm import Algorithm
from evokit.engine.budget import Budget
from evokit.experiments import bias_rule
from evokit.experiments.bias_rule import Errors
from evokit.experiments.duels import Wording, conclude_duels, rank_duel, value_of
from evokit.problems.problem import Problem
from evokit.tables.judge.finding_types import BiasFinding, YardstickFinding
from evokit.tables.model import Record, Row, Source, Table, label
from evokit.tables.record import TIME, VALUE, Runs

RUNS = 10  # of each yardstick, and on each shift
BIAS_METHOD = (
    f"The median error on each problem, and in {RUNS} runs on each of three shifts of it. A shift "
    "moves the optimum by up to 20% of the range. A ratio above 10 is a pull to the centre "
    "(Kudela 2022), if a rank test agrees at 1%. Only problems whose optimum is known to be near "
    "the centre take part. A race to a target is judged by its evaluations. On one function a "
    "shift can hurt for other reasons, so look for a pattern."
)


def to_run(table: Table, record: Record) -> list[Row]:
    """The rows that the controls need. `record` has the runs of the table's own rows.

    Each row of a subject is run on three shifts of its problem, if the optimum is near the centre.
    Each yardstick is run on that row's budget.
    """
    rows = []
    for row in _subject_rows(table):
        problem = row.source.make()
        goals = row.goals if row.budget.target is not None else {}
        control = replace(row, runs=RUNS, goals=goals, keep=())

        if not row.source.shifted and _can_show_bias(problem):
            for name, seed in bias_rule.SHIFTS.items():
                keys = row.keys | {"control": name}
                source = Source(row.source.name, maker=partial(problem.shifted, seed))
                rows.append(replace(control, keys=keys, source=source))

        budget = Budget(None, _evaluations_allowed(row, record[row.label]), row.budget.target)
        for method in _yardsticks_for(problem, table):
            keys = row.keys | {"control": method.label}
            rows.append(replace(control, keys=keys, algorithm=method, budget=budget))
    return rows


def center_bias(table: Table, record: Record) -> list[BiasFinding]:
    """Compare each subject's runs as printed with its runs on the shifted problems.

    There is a finding for each row, and then one "overall" for the errors of each algorithm.
    """
    findings = []
    errors_by_algorithm = defaultdict(list)
    for row in _subject_rows(table):
        centred = record[row.label]
        labels = [label(row.label, name) for name in bias_rule.SHIFTS]
        shifts = [record[name] for name in labels if name in record]
        if not shifts or centred.optimum is None:
            continue
        if _is_race(row, centred):
            shifted_times = np.concatenate([runs[TIME] for runs in shifts])
            findings.append(_bias_in_times(row.keys, centred[TIME], shifted_times))
        else:
            errors = Errors(_errors(centred), np.concatenate([_errors(runs) for runs in shifts]))
            errors_by_algorithm[row.keys.get("algorithm")].append(errors)
            findings.append(_bias_in_errors(row.keys, [errors]))

    for name, problems in errors_by_algorithm.items():
        keys = {key: name if key == "algorithm" else "overall" for key in table.rows[0].keys}
        findings.append(_bias_in_errors(keys, problems))
    return findings


def yardstick(table: Table, record: Record) -> list[YardstickFinding]:
    """Compare each subject's runs with each yardstick's, by rank tests with Holm's correction."""
    names = dict.fromkeys(method.label for method in [*_yardsticks(table), _random_search()])
    pairs = []
    for row in _subject_rows(table):
        for name in names:
            if label(row.label, name) in record:
                pairs.append((row, name))

    duels = []
    for row, name in pairs:
        column = _deciding_column(row, record[row.label])
        duels.append(rank_duel(record[row.label][column], record[label(row.label, name)][column]))
    wording = Wording("ahead of the yardstick", "behind the yardstick")
    conclusions = conclude_duels(duels, [wording] * len(duels), RUNS)

    findings = []
    for (row, name), duel, conclusion in zip(pairs, duels, conclusions):
        own = record[row.label]
        column = _deciding_column(row, own)
        findings.append(
            YardstickFinding(
                keys=row.keys,
                evaluations=_evaluations_allowed(row, own),
                of=column,
                median=_median(own, column),
                yardstick=name,
                its_median=_median(record[label(row.label, name)], column),
                a12=duel.a12,
                p_holm=conclusion.p_holm,
                outcome=conclusion.outcome,
            )
        )
    return findings


def _subject_rows(table: Table) -> list[Row]:
    """The rows that get controls: those that run one of the table's `subjects`."""
    if not table.subjects:
        return []
    rows = []
    for row in table.rows:
        # A table of one algorithm has no key "algorithm", and all its rows are the subject's.
        is_subject = "algorithm" not in row.keys or row.keys["algorithm"] in table.subjects
        if row.algorithm and row.controls and is_subject:
            rows.append(row)
    return rows


def _can_show_bias(problem: Problem) -> bool:
    """Whether the optimum is known, is near the centre, and can be moved, as in a plain box."""
    if problem.optimum is None:
        return False
    try:
        problem.shifted()
    except ValueError:
        return False
    return bias_rule.has_central_optimum(problem)


def baselines(table: Table) -> list[Algorithm]:
    """Every method that may serve as a yardstick for this table."""
    if not (table.subjects and table.yardsticks):
        return []
    return [*_yardsticks(table), _random_search()]


def _yardsticks(table: Table) -> list[Algorithm]:
    """The table's yardsticks, each in its form for comparisons on equal budgets."""
    return [as_algorithm(given).for_comparison() for given in table.yardsticks]


def _random_search() -> Algorithm:
    """The yardstick that works on every kind of problem with one objective."""
    return as_algorithm("random").for_comparison()


def _yardsticks_for(problem: Problem, table: Table) -> list[Algorithm]:
    """The table's yardsticks that work on the problem. If none of them does, random search."""
    if not table.yardsticks:
        return []
    fitting = [method for method in _yardsticks(table) if fits(method, problem)]
    if not fitting and fits(_random_search(), problem):  # it does not fit several objectives
        return [_random_search()]
    return fitting


def _is_race(row: Row, runs: Runs) -> bool:
    """Whether most runs stop at a target. Their final values then say nothing, but times do."""
    if row.budget.target is None or TIME not in runs.columns:
        return False
    return bool(np.median(runs[TIME]) < np.inf)


def _deciding_column(row: Row, runs: Runs) -> str:
    """The column by which runs are compared: the time in a race, and else the final value."""
    return TIME if _is_race(row, runs) else VALUE


def _median(runs: Runs, column: str) -> float:
    """The median of a column. That of the final values is given in the problem's own sign."""
    median = float(np.median(runs[column]))
    return value_of(median, runs.sign) if column == VALUE else median


def _evaluations_allowed(row: Row, runs: Runs) -> int:
    """The evaluations that a run of this row spent or, if a target cut it short, could spend."""
    if row.budget.target is None:
        return max(round(runs["evaluations"].mean()), 1)
    # The first population costs evaluations too, so it counts as one more generation.
    per_generation = runs["evaluations"].sum() / (runs["generations"] + 1).sum()
    generations = (row.budget.generations or np.inf) + 1
    allowed = min(row.budget.evaluations or np.inf, per_generation * generations)
    return max(round(allowed), 1)


def _bias_in_times(
    keys: dict[str, Any], centred_times: np.ndarray, shifted_times: np.ndarray
) -> BiasFinding:
    """Judge centre bias from the (runs,) evaluations that it took to reach a target."""
    bias = bias_rule.judge([Errors(centred_times, shifted_times)])
    outcome = bias.outcome
    if outcome == bias_rule.FAVOURS_THE_CENTRE and bias.shifted == np.inf:
        outcome = "misses the target when shifted"
    return BiasFinding(keys, TIME, bias.centred, bias.shifted, bias.ratio, outcome)


def _bias_in_errors(keys: dict[str, Any], problems: list[Errors]) -> BiasFinding:
    """Judge centre bias from the errors on one problem or more."""
    bias = bias_rule.judge(problems)
    return BiasFinding(keys, "error", bias.centred, bias.shifted, bias.ratio, bias.outcome)


def _errors(runs: Runs) -> np.ndarray:
    """The (runs,) errors of the final values. A run with no feasible point has an infinite one."""
    assert runs.optimum is not None
    return runs.cost - runs.sign * runs.optimum
