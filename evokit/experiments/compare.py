"""Several algorithms on several problems, at one budget."""

import itertools
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from evokit import _checks
from evokit._files import FilePath, atomic_write
from evokit.engine.result import ZERO, Result
from evokit.experiments import grid, latex, spending, stats
from evokit.experiments.duels import TOO_FEW_RUNS, Wording, rank_duel, value_of
from evokit.experiments.experiment import Experiment, Match
from evokit.experiments.export import Table, captioned
from evokit.experiments.ranking import Ranking, rank
from evokit.problems.problem import Problem

_LATEX_MARKS = {"win": "$+$", "tie": r"$\approx$", "loss": "$-$"}


def compare(
    algorithms: grid.Algorithms,
    problems: grid.Problems,
    runs: int = 30,
    evaluations: int | None = None,
    *,
    generations: int | None = None,
    target: float | None = None,
    tolerance: float = ZERO,
    seed: int = 0,
    jobs: int | None = None,
    cache: FilePath | None = None,
    progress: bool | str | None = None,
) -> "Comparison":
    """Run every algorithm on every problem, and test each against the first.

    Parameters
    ----------
    algorithms, problems
        One or a list, as names or objects; or a dict, to choose the labels.
    evaluations, generations
        The budget of each run; with neither, 20,000 evaluations.
    target
        The value that counts as a success. It does not end a run.
    tolerance
        Runs this close to the optimum are tied and, if there is no `target`, successes.
    seed, jobs, cache, progress
        As for `run`.

    Examples
    --------
    >>> compare(["random", "rga"], "sphere", runs=10, evaluations=2000).table().outcome.tolist()
    ['baseline', 'better than random']
    """
    settings = success_rule(target, tolerance)
    entries = grid.named_algorithms(algorithms)
    named_problems = grid.named_problems(problems)
    budget = grid.budget_of(evaluations, generations)
    plans = grid.plan_grid(entries, named_problems, runs, budget, seed)
    check_target(target, named_problems)
    comparison = Comparison._run(plans, settings, jobs, cache, progress)
    comparison._warn_of_unequal_spending()
    return comparison


def check_target(target: float | None, problems: dict[str, Problem]) -> None:
    """Raise a ValueError if there is a target, and a problem has no score to hold against it."""
    for problem in problems.values():
        if target is not None and problem.objectives > 1:
            from evokit.engine.fronts import scoring  # this folder loads only when it is needed

            scoring.require_reference(problem)


def success_rule(target: float | None, tolerance: float) -> dict[str, Any]:
    """Check the two arguments that say which runs succeed, and return them as settings to save."""
    return {
        "target": None if target is None else _checks.number(target, "target"),
        "tolerance": _checks.number(tolerance, "tolerance", 0),
    }


@dataclass(frozen=True)
class ComparisonRow:
    """How one algorithm did on one problem. `Comparison.table` explains the fields.

    The last five fields hold the test against the baseline. The baseline keeps their defaults.
    """

    problem: str
    algorithm: str
    median: float
    low: float
    high: float
    feasible: float  # the share of runs that found a feasible point
    success: float
    ert: float
    evaluations: float  # the mean over the runs
    a12: float = np.nan
    p: float = np.nan
    p_holm: float = np.nan
    outcome: str = "baseline"
    evaluations_ratio: float = 1.0

    @property
    def standing(self) -> str:
        """Whether the test against the baseline is a "win", a "tie" or a "loss"."""
        if self.p_holm < stats.ALPHA:
            return "win" if self.a12 > 0.5 else "loss"
        return "tie"


@dataclass(frozen=True)
class PairRow:
    """The test of entry `a` against entry `b` on one problem."""

    problem: str
    a: str
    b: str
    a12: float
    p: float
    p_holm: float
    outcome: str
    evaluations_ratio: float


@dataclass(frozen=True)
class RankRow:
    """How one algorithm did across the problems. `Comparison.ranks` explains the fields."""

    algorithm: str
    mean_rank: float
    wins: int
    ties: int
    losses: int
    p: float


class Comparison(Experiment):
    """The results of several algorithms at one budget, as `compare` returns them."""

    kind = "comparison"

    def table(self, baseline: str | None = None) -> pd.DataFrame:
        """A row for each problem and algorithm, tested against `baseline` (the first).

        `low`..`high` is a 95% interval for the `median` best value. `success` is the share of runs
        that reached the target, and `ert` the evaluations spent for each success. `a12` is the
        chance that a run beats one of the baseline; `p_holm` is `p` corrected for the whole table.
        `evaluations_ratio` is there if some algorithm spent far more or less than the baseline.
        """
        rows = self._rows(self._baseline(baseline))
        table = Table([asdict(row) for row in rows.values()])
        if (table["feasible"] == 1).all():
            table = table.drop(columns="feasible")
        return self._finished(table)

    def pairs(self) -> pd.DataFrame:
        """A row for each problem and pair of entries, with Holm's correction over all of them."""
        matches: dict[tuple[str, str, str], Match] = {}
        for problem in self.problems:
            results = self._judged(problem)
            noisy = self._is_noisy(problem)
            costs = dict(zip(self.entries, self._settled_costs(problem)))
            for a, b in itertools.combinations(self.entries, 2):
                if_sooner = Wording(f"{a} is sooner", f"{b} is sooner")
                matches[problem, a, b] = Match(
                    first=[results[a]],
                    second=[results[b]],
                    duel=rank_duel(costs[a], costs[b]),
                    if_better=Wording(f"{a} is better", f"{b} is better"),
                    if_sooner=None if noisy else if_sooner,
                )

        conclusions = self._conclude(list(matches.values()), self._runs_per_entry())
        rows = []
        for (problem, a, b), conclusion in zip(matches, conclusions):
            match = matches[problem, a, b]
            row = PairRow(
                problem=problem,
                a=a,
                b=b,
                a12=match.duel.a12,
                p=match.duel.p,
                p_holm=conclusion.p_holm,
                outcome=conclusion.outcome,
                evaluations_ratio=match.evaluations_ratio,
            )
            rows.append(row)
        columns = [field.name for field in fields(PairRow)]  # needed if there is no pair at all
        return self._finished(Table([asdict(row) for row in rows], columns=columns))

    def ranks(self, baseline: str | None = None) -> pd.DataFrame:
        """A row for each algorithm, across all the problems. The best comes first.

        On each problem the algorithms are ranked by their medians, and `mean_rank` is the mean of
        those ranks. `wins`, `ties` and `losses` count the problems on which `table` finds the
        algorithm better than `baseline` (the first), not clearly different, and worse. `p` tests
        its mean rank against the baseline's, with Holm's correction.

        The caption gives Friedman's test. Its numbers are in the table's `attrs`.
        """
        baseline = self._baseline(baseline)
        ranking = self._ranking()
        tests = self._rows(baseline)

        is_rival = np.array([entry != baseline for entry in self.entries])
        p = np.full(len(self.entries), np.nan)
        p[is_rival] = stats.holm(ranking.p_against(self.entries.index(baseline))[is_rival])

        rows = []
        for entry, mean_rank, p_holm in zip(self.entries, ranking.mean_ranks, p):
            wins, ties, losses = _tally([tests[problem, entry] for problem in self.problems])
            rows.append(RankRow(entry, mean_rank, wins, ties, losses, p_holm))
        rows.sort(key=lambda row: row.mean_rank)

        table = Table([asdict(row) for row in rows])
        table.attrs["friedman_statistic"] = ranking.statistic
        table.attrs["friedman_p"] = ranking.p
        table.attrs["critical_difference"] = ranking.critical_difference
        # The caption names no column, because it stays with any selection of the columns.
        against = f"The others are compared with {baseline}."
        return captioned(table, ranking.describe(), against, *self._summary_remarks(tests))

    def to_latex(self, path: FilePath | None = None, *, baseline: str | None = None) -> str:
        """The table that papers print: a row for each problem, and a column for each algorithm.

        An entry has the median, the interquartile range, and a mark for its test against
        `baseline` (the first). Returns the LaTeX, and also writes it to `path` if that is given.
        """
        baseline = self._baseline(baseline)
        tests = self._rows(baseline)
        header = ["Problem", *map(latex.escape, self.entries)]
        body = [self._latex_row(problem, tests, baseline) for problem in self.problems]

        tallies = ["$+$/$\\approx$/$-$"]
        for entry in self.entries:
            tally = _tally([tests[problem, entry] for problem in self.problems])
            tallies.append("" if entry == baseline else "/".join(map(str, tally)))
        footer = [tallies]
        remarks = self._summary_remarks(tests)
        if len(self.problems) > 1 and len(self.entries) > 1:
            ranking = self._ranking()
            footer.append(["Mean rank", *(f"{mean:.2f}" for mean in ranking.mean_ranks)])
            remarks = [ranking.describe(), *remarks]

        caption = [
            latex.escape(f"{self._heading()}."),
            "Each entry is the median (interquartile range), and the best median is bold.",
            "The marks $+$, $\\approx$ and $-$ mean better than, not clearly different from, and",
            f"worse than {latex.escape(baseline)}",
            "(Mann--Whitney tests at 5\\%, with Holm's correction).",
            *map(latex.escape, remarks),
        ]
        text = latex.table(" ".join(caption), [[header], body, footer])
        if path is not None:
            with atomic_write(path) as file:
                file.write(text.encode())
        return text

    def _baseline(self, given: str | None) -> str:
        """Check the label of the baseline. None stands for the first entry."""
        if given is None:
            return self.entries[0]
        return _checks.known(given, self.entries, "baseline")

    def _rows(self, baseline: str) -> dict[tuple[str, str], ComparisonRow]:
        """The row of each (problem, entry), with its test against the baseline."""
        if_better = Wording(f"better than {baseline}", f"worse than {baseline}")
        if_sooner: Wording | None

        rows: dict[tuple[str, str], ComparisonRow] = {}
        matches: dict[tuple[str, str], Match] = {}
        for problem in self.problems:
            results = self._judged(problem)
            if_sooner = Wording(f"sooner than {baseline}", f"later than {baseline}")
            if self._is_noisy(problem):  # a lucky draw may have reached the optimum long before
                if_sooner = None
            costs = dict(zip(self.entries, self._settled_costs(problem)))
            for entry, result in results.items():
                rows[problem, entry] = self._summarize(problem, entry, result)
                if entry != baseline:
                    duel = rank_duel(costs[entry], costs[baseline])
                    match = Match([result], [results[baseline]], duel, if_better, if_sooner)
                    matches[problem, entry] = match

        conclusions = self._conclude(list(matches.values()), self._runs_per_entry())
        for (key, match), conclusion in zip(matches.items(), conclusions):
            rows[key] = replace(
                rows[key],
                a12=match.duel.a12,
                p=match.duel.p,
                p_holm=conclusion.p_holm,
                outcome=conclusion.outcome,
                evaluations_ratio=match.evaluations_ratio,
            )
        return rows

    def _median_costs(self, problem: str) -> np.ndarray:
        """(entries,): the median costs on one problem, with tiny differences made ties."""
        medians = np.median(self._settled_costs(problem), axis=1)
        return stats.settled(medians, None, 0)

    def _ranking(self) -> Ranking:
        """The ranks of the entries on each problem, by their medians."""
        return rank(np.array([self._median_costs(problem) for problem in self.problems]))

    def _summary_remarks(self, tests: dict[tuple[str, str], ComparisonRow]) -> list[str]:
        """The remarks for a summary. They also say what `table` shows in its own columns."""
        remarks = self._remarks()
        unequal = spending.describe_unequal(self._spent_by_generations())
        if unequal:
            remarks.append(unequal)
        if any(row.outcome == TOO_FEW_RUNS for row in tests.values()):
            remarks.append("There are too few runs for a clear win or loss on any one problem.")
        return remarks

    def _latex_row(
        self, problem: str, tests: dict[tuple[str, str], ComparisonRow], baseline: str
    ) -> list[str]:
        """The entries of one problem's row in `to_latex`."""
        medians = self._median_costs(problem)
        entries = [latex.escape(problem)]
        for (entry, result), median in zip(self._judged(problem).items(), medians):
            row = tests[problem, entry]
            text = latex.number(row.median)
            if median == medians.min() < np.inf:
                text = rf"\textbf{{{text}}}"
            text += f" ({latex.number(stats.interquartile_range(result.cost))})"
            if entry != baseline:
                text += " " + _LATEX_MARKS[row.standing]
            entries.append(text)
        return entries

    def _time_to_succeed(self, problem: str, entry: str, target: float) -> np.ndarray:
        """(runs,): the evaluations that each run needed to reach the target, or infinity.

        On a noisy problem only the last point was measured again, so a success costs the whole run.
        """
        result = self.results[problem, entry]
        fresh = self._fresh.get((problem, entry))
        if fresh is None:
            return result.time_to(target)
        return np.where(fresh.reach(target, result.sign), result.evaluations, np.inf)

    def _runs_per_entry(self) -> int:
        """How many times each algorithm ran on each problem."""
        return next(iter(self.results.values())).runs

    def _summarize(self, problem: str, entry: str, result: Result) -> ComparisonRow:
        """The row of one entry on one problem, without its test against the baseline."""
        low, high = stats.median_interval(result.cost)
        if result.sign < 0:  # when maximizing, the lowest cost is the highest value
            low, high = -high, -low

        target = self.settings["target"]
        optimum = result.settings["problem"]["optimum"]
        if target is None and optimum is not None:
            target = optimum + result.sign * self.settings["tolerance"]
        success = np.nan
        ert = np.nan
        if target is not None:
            time_to = self._time_to_succeed(problem, entry, target)
            success = np.isfinite(time_to).mean()
            ert = stats.expected_running_time(time_to, result.evaluations)

        return ComparisonRow(
            problem=problem,
            algorithm=entry,
            median=value_of(np.median(result.cost), result.sign),
            low=low + 0.0,  # adding 0.0 turns -0.0 into 0.0
            high=high + 0.0,
            feasible=np.mean(~np.isnan(result.best_f)),
            success=success,
            ert=ert,
            evaluations=result.evaluations.mean(),
        )


def _tally(rows: list[ComparisonRow]) -> tuple[int, int, int]:
    """The numbers of wins, ties and losses among these rows."""
    standings = [row.standing for row in rows]
    return standings.count("win"), standings.count("tie"), standings.count("loss")
