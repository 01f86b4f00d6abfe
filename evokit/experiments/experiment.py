"""What all experiments share: a grid of results, and the ways to show, test and save it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd

from evokit import _checks
from evokit._files import FilePath
from evokit.engine import archive
from evokit.engine.plan import Plan
from evokit.engine.result import Result, describe_score, sketch_remarks
from evokit.experiments import noise, spending, stats
from evokit.experiments.duels import (
    SAME_RESULTS,
    Conclusion,
    Duel,
    Wording,
    conclude_duels,
    race_to_optimum,
)
from evokit.experiments.export import Table, captioned, short, write_csv
from evokit.experiments.grid import Grid, run_grid


@dataclass(frozen=True)
class Match:
    """One test in an experiment's table: its two sides, their duel, and the words for a win."""

    first: list[Result]
    second: list[Result]
    duel: Duel
    if_better: Wording
    if_sooner: Wording | None  # None if it makes no sense to ask which side is sooner

    @property
    def evaluations_ratio(self) -> float:
        """The evaluations of a run of the first side, over those of a run of the second."""
        first = np.mean([result.evaluations.mean() for result in self.first])
        second = np.mean([result.evaluations.mean() for result in self.second])
        return float(first / max(second, 1))


@dataclass(frozen=True, eq=False, repr=False)
class Experiment:
    """The results of an experiment. Every table is computed from them when it is asked for.

    Attributes
    ----------
    results
        A Result for each (problem, entry). An entry is an algorithm or one form of it.
    settings
        The experiment's own settings. Each result holds its budget, seed and versions.
    """

    kind: ClassVar[str]
    results: Grid
    settings: dict[str, Any]

    @classmethod
    def _run(
        cls,
        plans: dict[tuple[str, str], Plan],
        settings: dict[str, Any],
        jobs: int | None,
        cache: FilePath | None,
        progress: bool | str | None,
    ) -> Self:
        """Run the plans, measure the points found on noisy problems again, and keep it all."""
        results = run_grid(plans, jobs, cache, progress)
        fresh = noise.measure_again(plans, results, jobs, cache, progress)
        if fresh:
            settings = settings | {"fresh": fresh}
        return cls(results, settings)

    @property
    def problems(self) -> list[str]:
        """The names of the problems, in the order in which they were given."""
        return list(dict.fromkeys(problem for problem, _ in self.results))

    @property
    def entries(self) -> list[str]:
        """The labels of the algorithms, or forms of one algorithm, that were run."""
        return list(dict.fromkeys(entry for _, entry in self.results))

    def on(self, problem: str | None = None) -> dict[str, Result]:
        """Each entry's Result on one problem, whose name is needed only if there are several."""
        if problem is None and len(self.problems) > 1:
            raise ValueError(f"Name one of the problems: {', '.join(self.problems)}.")
        name = self.problems[0] if problem is None else problem
        _checks.known(name, self.problems, "problem")
        return {entry: self.results[name, entry] for entry in self.entries}

    def table(self) -> pd.DataFrame:
        """The findings, as a tidy DataFrame."""
        raise NotImplementedError

    def runs(self) -> pd.DataFrame:
        """A row for every run: its problem, entry, best value and evaluations.

        If a problem is noisy, the column `fresh_f` has the value by which each run is judged.
        """
        rows = []
        for (problem, entry), result in self.results.items():
            for run in range(result.runs):
                rows.append((problem, entry, run, result.best_f[run], result.evaluations[run]))
        table = Table(rows, columns=["problem", "entry", "run", "best_f", "evaluations"])
        if self._fresh:
            judged = [self._judged(problem)[entry].best_f for problem, entry in self.results]
            table["fresh_f"] = np.concatenate(judged)
        return table

    def to_csv(self, path: FilePath) -> None:
        """Write `table()` for a spreadsheet."""
        write_csv(self.table(), path)

    def save(self, path: FilePath) -> None:
        """Write the whole experiment to an .npz file that `evokit.load` opens."""
        about = self.settings | {"keys": list(self.results)}
        archive.write(path, self.kind, list(self.results.values()), about)

    def __repr__(self) -> str:
        body = self.table().to_string(index=False, float_format=short, na_rep="")
        return "\n".join([self._heading(), body, *self._remarks()])

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    def _heading(self) -> str:
        """The line above the printed table, such as "Comparison: 30 runs of up to ..."."""
        settings = next(iter(self.results.values())).settings  # all results have the same budget
        limits = []
        for unit in ("evaluations", "generations"):
            if settings[unit] is not None:
                limits.append(f"{settings[unit]:,} {unit}")
        return f"{self._title()}: {settings['runs']} runs of up to {' or '.join(limits)}"

    def _title(self) -> str:
        """What the experiment is called in its heading."""
        return self.kind.capitalize()

    @property
    def _fresh(self) -> dict[tuple[str, ...], noise.FreshValues]:
        """The new measurements for each (problem, entry) whose problem is noisy."""
        return noise.read_fresh(self.settings.get("fresh", []))

    def _judged(self, problem: str) -> dict[str, Result]:
        """Like `on`, but on a noisy problem each `best_f` is the mean of new measurements."""
        results = self.on(problem)
        fresh = self._fresh
        for entry, result in results.items():
            if (problem, entry) in fresh:
                results[entry] = replace(result, best_f=fresh[problem, entry].means)
        return results

    def _is_noisy(self, problem: str) -> bool:
        """Whether the runs on this problem are judged by new measurements."""
        return any(name == problem for name, _ in self._fresh)

    def _remarks(self) -> list[str]:
        """The sentences that belong under each table: what a reader must know to trust it."""
        noisy = [problem for problem in self.problems if self._is_noisy(problem)]
        remarks = sketch_remarks(self.results.values())
        if noisy:
            remarks.append(
                f"Noisy: {', '.join(noisy)}. Each run is judged by the mean of "
                f"{noise.MEASUREMENTS} fresh measurements of the point that it returned."
            )
        one_of_each = {problem: result for (problem, _), result in self.results.items()}
        for problem, result in one_of_each.items():
            if result.fronts is not None:
                remarks.append(f"{problem}: {describe_score(result)}. Larger is better.")
        return remarks

    def _finished(self, table: pd.DataFrame) -> pd.DataFrame:
        """A table of tests, ready to show. Its `evaluations_ratio` stays only if that matters."""
        if not spending.is_unequal(table["evaluations_ratio"]):
            table = table.drop(columns="evaluations_ratio")
        return captioned(table, *self._remarks())

    def _spent_by_generations(self) -> dict[str, dict[str, float]]:
        """The mean evaluations of a run, by problem and entry, if generations limited the runs.

        Otherwise it is empty: all had the same budget, even if some chose to stop early.
        """
        spent: dict[str, dict[str, float]] = {}
        for (problem, entry), result in self.results.items():
            if result.settings["generations"] is not None:
                spent.setdefault(problem, {})[entry] = result.evaluations.mean()
        return spent

    def _warn_of_unequal_spending(self) -> None:
        """Warn if a limit on generations gave some entries far more evaluations than others."""
        spending.warn_if_unequal(self._spent_by_generations())

    def _settled_costs(self, problem: str) -> np.ndarray:
        """(entries, runs): the final costs on one problem, with tiny differences made ties."""
        results = list(self._judged(problem).values())
        costs = np.array([result.cost for result in results])
        optimum = results[0].settings["problem"]["optimum"]
        lowest_cost = None if optimum is None else results[0].sign * optimum
        return stats.settled(costs, lowest_cost, self.settings["tolerance"])

    def _conclude(self, matches: Sequence[Match], runs: int) -> list[Conclusion]:
        """The conclusion of each match of a table. `runs` is the number of runs on each side.

        The final costs decide. But where all runs of both sides reached the optimum, those are
        equal, so the outcome says which side got there sooner.
        """
        duels = [match.duel for match in matches]
        wordings = [match.if_better for match in matches]
        conclusions = conclude_duels(duels, wordings, runs)
        for index, outcome in self._break_ties(matches).items():
            conclusions[index] = replace(conclusions[index], outcome=outcome)
        return conclusions

    def _break_ties(self, matches: Sequence[Match]) -> dict[int, str]:
        """Say who was sooner, in each match in which all runs reached the optimum.

        Returns the outcome of each such match, under its index in `matches`.
        """
        tolerance = self.settings["tolerance"]
        races: dict[int, Duel] = {}
        winners: dict[int, str] = {}
        for index, match in enumerate(matches):
            optimum = match.first[0].settings["problem"]["optimum"]
            if match.if_sooner is None or match.duel.tie != SAME_RESULTS or optimum is None:
                continue
            race = race_to_optimum(match.first, match.second, tolerance)
            if race.all_arrived:
                races[index] = race.duel
                first_wins, second_wins = match.if_sooner
                winners[index] = second_wins if race.duel.a12 < 0.5 else first_wins

        # The races are a second group of tests, so they get a correction of their own.
        corrected = stats.holm([race.p for race in races.values()])
        outcomes = {}
        for index, p_holm in zip(races, corrected):
            finding = winners[index] if p_holm < stats.ALPHA else "neither clearly sooner"
            outcomes[index] = f"both reach the optimum within {tolerance:g}; {finding}"
        return outcomes
