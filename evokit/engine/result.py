"""What a call to `run` gives back. It is plain data, in the user's own sign and units."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any, Self

import numpy as np

from evokit import _checks
from evokit._files import FilePath
from evokit.engine import file_format
from evokit.engine.improvements import Improvements

ZERO = 1e-8  # an error below this counts as none, everywhere in evokit


@dataclass(frozen=True, eq=False)
class History:
    """How each run went. Column t is the state after `generation[t]`.

    Every generation up to 1,000 is there; beyond that, 500 each time the count doubles.
    A run that has ended repeats its last state.
    """

    generation: np.ndarray  # (steps,)
    evaluations: np.ndarray  # (runs, steps)
    best: np.ndarray  # (runs, steps): the best feasible value so far; NaN while there is none
    mean: np.ndarray  # (runs, steps): the mean value of the feasible individuals
    notes: dict[str, np.ndarray] = field(default_factory=dict)  # (runs, steps): from search.note


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The outcome of several runs of one algorithm on one problem.

    A run that found no feasible point has NaN in `best_f`, and NaN or -1 in `best_x`.

    With several objectives, each run has a front: the feasible members of its last population that
    no other dominates. `best_f` is then the front's hypervolume, and `best_x` its first point.
    """

    best_f: np.ndarray  # (runs,)
    best_x: np.ndarray  # (runs, dim)
    evaluations: np.ndarray  # (runs,)
    generations: np.ndarray  # (runs,)
    stopped: np.ndarray  # (runs,): the algorithm, or `patience`, ended the run
    undefined: int  # how many evaluations gave NaN
    history: History
    settings: dict[str, Any]  # algorithm, problem, budget, seed and versions, as plain data
    populations: np.ndarray | None = None  # (runs, steps, n, genes), with populations=True
    population_values: np.ndarray | None = None  # (runs, steps, n); NaN if absent or infeasible
    seconds: float = 0.0  # the CPU time of all the runs, when they were computed
    improvements: Improvements | None = None  # None from a file of format 1
    fronts: list[np.ndarray] | None = None  # for each run (k, objectives), if there are several
    front_x: list[np.ndarray] | None = None  # for each run (k, dim): the points of its front

    @property
    def runs(self) -> int:
        """The number of runs."""
        return len(self.best_f)

    @property
    def label(self) -> str:
        """The algorithm's name, with the options that were changed."""
        return self.settings["algorithm"]["label"]

    @property
    def sign(self) -> int:
        """-1 if a higher `best_f` is better, else 1. So sign * value is a cost: lower is better."""
        if self.fronts is not None:
            return -1
        return -1 if self.settings["problem"]["maximize"] else 1

    @property
    def cost(self) -> np.ndarray:
        """(runs,): `best_f` as lower-is-better. Infinity where nothing feasible was found."""
        return as_cost(self.best_f, self.sign)

    @property
    def error(self) -> np.ndarray:
        """(runs,): how much worse each run's best value is than the problem's optimum."""
        optimum = self.settings["problem"]["optimum"]
        if self.fronts is not None:
            raise ValueError("Several objectives have no error. best_f holds the hypervolumes.")
        if optimum is None:
            raise ValueError("An error needs the optimum: give the problem optimum=VALUE.")
        return np.maximum(self.cost - self.sign * optimum, 0)

    def time_to(self, target: float, unit: str = "evaluations") -> np.ndarray:
        """(runs,): when each run first found a value as good as `target`, or infinity if never.

        The `unit` of time is "evaluations" or "generations".
        """
        _checks.known(unit, ["evaluations", "generations"], "unit")
        self._require_scores_over_time()
        target_cost = self.sign * target
        if unit == "generations":
            # The history goes on after a run has ended, but the run's own count does not.
            generation = np.minimum(self.history.generation, self.generations[:, None])
            reached = self.sign * self.history.best <= target_cost
            return np.where(reached, generation, np.inf).min(axis=1)
        log = self._improvement_log()
        hits = log.take(self.sign * log.value <= target_cost)
        times = np.full(self.runs, np.inf)
        np.minimum.at(times, hits.run, hits.evaluation.astype(float))  # each run's earliest hit
        return times

    def best_at(self, evaluations: np.ndarray) -> np.ndarray:
        """(k,) -> (runs, k): the best value that each run had after so many evaluations.

        It is NaN where the run had no feasible point yet.
        """
        self._require_scores_over_time()
        log = self._improvement_log()
        run_starts = log.run.searchsorted(np.arange(self.runs + 1))  # the log is sorted by run
        best = np.empty((self.runs, *np.shape(evaluations)))
        for run, (start, end) in enumerate(pairwise(run_starts)):
            improvements_made = log.evaluation[start:end].searchsorted(evaluations, "right")
            value_after = np.append(np.nan, log.value[start:end])  # 0, 1, 2... improvements
            best[run] = value_after[improvements_made]
        return best

    def _require_scores_over_time(self) -> None:
        """Raise a ValueError if the runs have fronts that were scored only at the end."""
        if self.fronts is not None and not self.settings["problem"]["reference_stated"]:
            raise ValueError(
                "The hypervolume over time needs a reference point from the start. "
                "Give the problem reference=[...], and run it again."
            )

    def _improvement_log(self) -> Improvements:
        """The improvements. A file of format 1 has none, so each generation's end stands in."""
        if self.improvements is not None:
            return self.improvements
        run = np.arange(self.runs).repeat(len(self.history.generation))
        return Improvements(run, self.history.evaluations.ravel(), self.history.best.ravel())

    def save(self, path: FilePath) -> None:
        """Write the whole result to an .npz file that `evokit.load` opens."""
        file_format.write(path, "result", [as_stored(self)], {})

    def __repr__(self) -> str:
        problem = self.settings["problem"]["name"]
        runs = "1 run" if self.runs == 1 else f"{self.runs} runs"
        title = f"{self.label} on {problem}, {runs} of {self.evaluations.mean():,.0f} evaluations"
        if self.runs > 1:
            title += " on average"
        return "\n".join([title, self._summary(), *sketch_remarks([self])])

    def _summary(self) -> str:
        """A line with the best, the median and the worst of the values that the runs found."""
        found = ~np.isnan(self.best_f)
        values = np.sort(self.cost[found]) * self.sign  # the best first
        if len(values) == 0:
            return "no feasible point with a finite value was found"
        line = f"best {values[0]:.7g}"
        if self.runs > 1:
            line += f", median {np.median(values):.7g}, worst {values[-1]:.7g}"
        if len(values) < self.runs:
            line += f" ({self.runs - len(values)} runs found no feasible point)"
        if self.fronts is not None:
            size = np.median([len(front) for front in self.fronts])
            line = f"{size:.0f} points in a front. {describe_score(self)}: {line}"
        return line

    @classmethod
    def join(cls, blocks: Sequence[Self], settings: dict[str, Any]) -> Self:
        """Join the results of several blocks of runs into one result, with these settings."""
        history = _join_histories([block.history for block in blocks])
        steps = len(history.generation)

        genes = [block.populations for block in blocks if block.populations is not None]
        values = [b.population_values for b in blocks if b.population_values is not None]
        all_kept_populations = len(genes) == len(values) == len(blocks)

        logs = [block._improvement_log() for block in blocks]
        fronts = [front for block in blocks for front in block.fronts or []]
        front_x = [points for block in blocks for points in block.front_x or []]
        first_runs = [0, *accumulate(block.runs for block in blocks)]
        return cls(
            best_f=np.concatenate([block.best_f for block in blocks]),
            best_x=np.concatenate([block.best_x for block in blocks]),
            evaluations=np.concatenate([block.evaluations for block in blocks]),
            generations=np.concatenate([block.generations for block in blocks]),
            stopped=np.concatenate([block.stopped for block in blocks]),
            undefined=sum(block.undefined for block in blocks),
            history=history,
            settings=settings,
            populations=_join_over_time(genes, steps) if all_kept_populations else None,
            population_values=_join_over_time(values, steps) if all_kept_populations else None,
            seconds=sum(block.seconds for block in blocks),
            improvements=Improvements.join(logs, first_runs),
            fronts=fronts or None,
            front_x=front_x or None,
        )


def sketch_remarks(results: Iterable[Result]) -> list[str]:
    """One sentence for each sketch among the algorithms that gave these results."""
    algorithms = [result.settings["algorithm"] for result in results]
    names = {algorithm["name"] for algorithm in algorithms if algorithm.get("sketch")}
    return [
        f"{name} is our sketch of the idea, and not the authors' method." for name in sorted(names)
    ]


def describe_score(result: Result) -> str:
    """Words for the score of a result with fronts, such as "Hypervolume up to (1.1, 1.1)"."""
    problem = result.settings["problem"]
    if problem["reference"] is None:  # no run found a front to choose it from
        return "Hypervolume"
    point = ", ".join(f"{value:.6g}" for value in problem["reference"])
    if problem["reference_stated"]:
        return f"Hypervolume up to the reference point ({point})"
    return f"Hypervolume up to the reference point ({point}), which was chosen from these fronts"


def as_cost(values: np.ndarray, sign: int) -> np.ndarray:
    """Turn best values into costs, where lower is better.

    `sign` is -1 when maximizing, else 1. NaN, which means no feasible point, becomes infinity.
    """
    return np.where(np.isnan(values), np.inf, sign * values)


def _join_histories(histories: Sequence[History]) -> History:
    """One history with the runs of them all. It is as long as the longest."""
    longest = max(histories, key=lambda part: (len(part.generation), part.generation[-1]))
    steps = len(longest.generation)

    notes = {}
    for history in histories:
        for name in history.notes:
            if name not in notes:  # runs that never made this note get NaN
                parts = [h.notes.get(name, np.full(h.best.shape, np.nan)) for h in histories]
                notes[name] = _join_over_time(parts, steps)
    return History(
        generation=longest.generation,
        evaluations=_join_over_time([history.evaluations for history in histories], steps),
        best=_join_over_time([history.best for history in histories], steps),
        mean=_join_over_time([history.mean for history in histories], steps),
        notes=notes,
    )


def _join_over_time(parts: Sequence[np.ndarray], steps: int) -> np.ndarray:
    """Join (runs, t, ...) arrays into (all runs, steps, ...). Short ones repeat their last step."""
    columns = np.arange(steps)
    return np.concatenate([part.take(columns, axis=1, mode="clip") for part in parts])


def as_stored(result: Result) -> file_format.StoredResult:
    """Take a result apart for a file: into arrays with names, and a description for the header."""
    has_populations = result.populations is not None
    arrays = {name: getattr(result, name) for name in file_format.RUN_AXES}
    if has_populations:
        for name in file_format.POPULATION_AXES:
            arrays[name] = getattr(result, name)
    for name in file_format.HISTORY_AXES:
        arrays[f"history/{name}"] = getattr(result.history, name)
    for i, note in enumerate(result.history.notes.values()):  # a note's name may be any text
        arrays[f"notes/{i}"] = note
    if result.improvements is not None:
        for name in file_format.IMPROVEMENT_AXES:
            arrays[f"improvements/{name}"] = getattr(result.improvements, name)
    if result.fronts is not None and result.front_x is not None:
        arrays["fronts/sizes"] = np.array([len(front) for front in result.fronts])
        arrays["fronts/values"] = np.concatenate(result.fronts)
        arrays["fronts/x"] = np.concatenate(result.front_x)
    description = {
        "settings": result.settings,
        "undefined": int(result.undefined),
        "seconds": result.seconds,
        "notes": list(result.history.notes),
        "populations": has_populations,
        "improvements": result.improvements is not None,
        "fronts": result.fronts is not None,
    }
    return file_format.StoredResult(arrays, description)
