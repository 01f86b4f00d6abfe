"""Does an algorithm owe its results to where the test functions keep their optima?"""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from evokit import _checks
from evokit._files import FilePath
from evokit.algorithms.catalog import as_algorithm
from evokit.engine.algorithm import Algorithm
from evokit.engine.budget import Budget
from evokit.engine.result import ZERO
from evokit.experiments import bias_rule, grid
from evokit.experiments.duels import NO_FEASIBLE_POINT
from evokit.experiments.experiment import Experiment
from evokit.experiments.export import Table, captioned, short
from evokit.experiments.run import plan
from evokit.problems import catalog

# The functions of the suite that have no noise and their optimum at the very centre of the box.
CENTRED = [
    "sphere", "rastrigin", "ackley", "griewank", "schwefel_2_22", "schwefel_1_2", "schwefel_2_21",
]  # fmt: skip
OFF_CENTRE = "not judged: optimum not known to be near the centre"


def center_bias(
    algorithm: Algorithm | str,
    problems: grid.Problems | None = None,
    runs: int = 10,
    evaluations: int | None = None,
    *,
    generations: int | None = None,
    dim: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    cache: FilePath | None = None,
    progress: bool | str | None = None,
) -> "CenterBias":
    """Run the algorithm on each problem as it is and with three shifts, after Kudela (2022).

    Parameters
    ----------
    problems
        Boxes whose optimum is known; by default seven functions that have it at the centre.
        One whose optimum is not near the centre is run, but not judged.
    runs
        The number of runs on each problem as it is, and on each of its shifts.
    evaluations, generations
        The budget of each run; with neither, 10,000 evaluations or 150 generations, whichever
        comes first. The second limit keeps algorithms that evaluate little in a generation quick.
    dim
        The number of variables of the default functions: 30 unless given.

    The other parameters are those of `compare`.

    Examples
    --------
    >>> center_bias("random", "sphere", evaluations=1000).biased
    False
    """
    algorithm = as_algorithm(algorithm).for_comparison()
    if problems is None:
        dim = 30 if dim is None else dim
        problems = [catalog.problem(name, dim=dim) for name in CENTRED]
    elif dim is not None:
        raise ValueError("dim is for the default functions. Use ek.problem(name, dim=...) instead.")
    if evaluations is None and generations is None:
        evaluations = 10_000
        generations = 150
    budget = Budget(generations, evaluations)

    plans = {}
    off_centre = []
    for i, (name, problem) in enumerate(grid.named_problems(problems).items()):
        if problem.objectives > 1:
            raise ValueError(
                f"center_bias is for one objective, and {name} has {problem.objectives}. "
                "Give it a problem with one objective and a known optimum."
            )
        if problem.optimum is None:
            raise ValueError(f"center_bias compares errors, so give {name} its optimum=VALUE.")
        plans[name, "centred"] = plan(algorithm, problem, runs, budget, seed, stream=(i, 0))
        for label, shift in bias_rule.SHIFTS.items():
            shifted = problem.shifted(shift)
            plans[name, label] = plan(algorithm, shifted, runs, budget, seed, stream=(i, shift))
        if not bias_rule.has_central_optimum(problem):
            off_centre.append(name)
    if off_centre:
        _checks.warn(
            f"center_bias does not judge {', '.join(off_centre)}: only an optimum near the centre "
            "of the box can show a pull to it. If it is there, give the problem solution=POINT."
        )
    settings = {"algorithm": algorithm.label, "tolerance": ZERO, "off_centre": off_centre}
    return CenterBias._run(plans, settings, jobs, cache, progress)


class CenterBias(Experiment):
    """An algorithm's results on centred and shifted problems, as `center_bias` returns them."""

    kind = "center_bias"

    @property
    def ratio(self) -> float:
        """How many times larger the shifted errors are: the geometric mean over the problems."""
        return float(self.table()["ratio"].iloc[-1])

    @property
    def biased(self) -> bool:
        """Whether the ratio is above 10, and a rank test says that this is more than chance."""
        return self.table()["outcome"].iloc[-1] == bias_rule.FAVOURS_THE_CENTRE

    def table(self) -> pd.DataFrame:
        """Each problem's median error, `centred` and `shifted`, floored at 1e-8, and their `ratio`.

        `p` is the p-value of "the shifted runs are no worse". The last row, "overall", holds the
        geometric means over the problems that are judged.
        """
        if "off_centre" not in self.settings:
            return self._table_by_ratio_alone()
        errors = {problem: self._errors(problem) for problem in self.problems}
        central = [name for name in self.problems if name not in self.settings["off_centre"]]

        rows = [_row(name, [errors[name]], judged=name in central) for name in self.problems]
        overall = [errors[name] for name in central or self.problems]
        rows.append(_row("overall", overall, judged=bool(central)))
        return captioned(Table(rows), *self._remarks())

    def _errors(self, problem: str) -> bias_rule.Errors:
        """The errors on one problem: of the centred runs, and of the runs of all its shifts."""
        centred, *shifted = [result.error for result in self._judged(problem).values()]
        return bias_rule.Errors(centred, np.concatenate(shifted))

    def _table_by_ratio_alone(self) -> pd.DataFrame:
        """The table of a file that holds a single shift. It keeps the outcomes it was saved with.

        Those follow from the ratio, without a test.
        """
        medians = [[np.median(side) for side in self._errors(name)] for name in self.problems]
        errors = np.maximum(medians, self.settings["tolerance"])  # (problems, 2)
        geometric_means = np.exp(np.log(errors).mean(axis=0))
        centred, shifted = np.vstack([errors, geometric_means]).T
        with np.errstate(invalid="ignore"):  # with no feasible point, both errors are infinite
            ratios = shifted / centred
        return Table(
            {
                "problem": [*self.problems, "overall"],
                "centred": centred,
                "shifted": shifted,
                "ratio": ratios,
                "outcome": [_describe_ratio(ratio) for ratio in ratios],
            }
        )

    def _title(self) -> str:
        return f"Centre bias of {self.settings['algorithm']} (ratio {short(self.ratio)})"


def _row(name: str, errors: list[bias_rule.Errors], judged: bool) -> dict[str, Any]:
    """One row of the table, from the errors on one problem or on several."""
    bias = bias_rule.judge(errors)
    if not judged:
        bias = replace(bias, p=np.nan, outcome=OFF_CENTRE)
    return {"problem": name, **asdict(bias)}


def _describe_ratio(ratio: float) -> str:
    """Say in words what it means that the shifted error is `ratio` times the centred error."""
    if np.isnan(ratio):
        return NO_FEASIBLE_POINT
    if ratio > bias_rule.LARGE_RATIO:
        return bias_rule.FAVOURS_THE_CENTRE
    if ratio < 1 / bias_rule.LARGE_RATIO:
        return "better when shifted"
    return "no bias found"
