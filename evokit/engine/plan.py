"""A plan says what to run: an algorithm, a problem, a budget and a number of runs."""

import math
import platform
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from evokit import _checks
from evokit._version import __version__
from evokit.engine.algorithm import describe
from evokit.engine.driven import SelfDriven
from evokit.engine.loop import Block
from evokit.engine.result import Result

# A stated optimum may be rounded. Beating it by less than this share of it gets no warning.
_ROUNDING = 1e-3


@dataclass(frozen=True)
class Plan(Block):
    """Any number of runs, which are computed in blocks of a convenient size.

    Plans that differ in `stream` draw independent random numbers.
    """

    def __post_init__(self) -> None:
        """Check the plan, so that a mistake is found before anything runs."""
        # A frozen dataclass can be changed only by object.__setattr__.
        object.__setattr__(self, "runs", _checks.whole(self.runs, "runs", 1, 10_000_000))
        object.__setattr__(self, "seed", _checks.whole(self.seed, "seed", 0))
        object.__setattr__(self, "populations", _checks.flag(self.populations, "populations"))
        if self._genes_per_run > _checks.MAX_GENES:
            raise ValueError(
                f"One run's population would hold {self._genes_per_run:,} genes, and the limit is "
                f"{_checks.MAX_GENES:,}. Use a smaller population, or fewer variables or bits."
            )
        if self.x0 is not None and len(self.x0) > (self.budget.evaluations or math.inf):
            raise ValueError(f"x0 holds {len(self.x0)} guesses: allow as many evaluations.")
        if self.problem.objectives > 1:
            from evokit.engine.fronts import scoring  # this folder loads only when it is needed

            scoring.check(self)
        self.problem.check_constraints()

    @property
    def _genes_per_run(self) -> int:
        """The number of genes in one run's whole population."""
        return self.algorithm.population_on(self.problem) * self.algorithm.gene_count(self.problem)

    def blocks(self) -> list[Block]:
        """Cut the runs into blocks of nearly equal size, each with its own random numbers.

        The sizes depend only on the plan. So the number of cores cannot change a result.
        """
        largest = 1
        if self.problem.vectorized and not isinstance(self.algorithm, SelfDriven):
            largest = self.algorithm.gene_space(self.problem).runs_in_a_block(self._genes_per_run)
        count = math.ceil(self.runs / largest)
        template = Block(**vars(self))
        if self.problem.objectives > 1:
            from evokit.engine.fronts.loop import FrontBlock

            template = FrontBlock(**vars(self))
        blocks = []
        for i in range(count):
            runs = (self.runs + i) // count  # 10 runs in 3 blocks are 3, 3 and 4
            blocks.append(replace(template, runs=runs, stream=(*self.stream, i)))
        return blocks

    def finish(self, blocks: Sequence[Result]) -> Result:
        """Join the blocks' results, and warn once of anything that the user must know."""
        result = Result.join(blocks, self._settings())
        if self.problem.objectives > 1:
            from evokit.engine.fronts import scoring

            if self.problem.reference is None:
                (result,) = scoring.scored_together([result])
            on_scores = scoring.remarks_on_hypervolumes(result)
        else:
            on_scores = self._remarks_on_best_values(result)
        remarks = self._remarks_on_failures(result) + on_scores
        if remarks:
            _checks.warn(f"{self.problem.name}: {' '.join(remarks)}")
        return result

    def _remarks_on_failures(self, result: Result) -> list[str]:
        """A sentence on evaluations that gave no value, and one on runs that found nothing."""
        if self.problem.objectives > 1:
            no_value = "NaN or an infinite value"
            outcome = "their fronts are empty"
        else:
            no_value = "NaN"
            outcome = "their best_f is NaN"
        remarks = []
        if result.undefined:
            remarks.append(
                f"{result.undefined:,} of {result.evaluations.sum():,} evaluations gave "
                f"{no_value}; those points ranked last."
            )
        failed = np.isnan(result.best_f).sum()
        if failed:
            remarks.append(
                f"{failed} of {self.runs} runs found no feasible point with a finite value; "
                f"{outcome}."
            )
        return remarks

    def _remarks_on_best_values(self, result: Result) -> list[str]:
        """A sentence for each sign that a best value is too good to be true."""
        remarks = []
        infinite = np.isinf(result.best_f).sum()
        if infinite:
            remarks.append(
                f"{infinite} of {self.runs} runs found an infinitely good value; "
                "look at the objective at their best_x."
            )
        optimum = self.problem.optimum
        if optimum is not None and not self.problem.noisy:  # noise can beat any optimum
            margin = _ROUNDING * max(1, abs(optimum))
            too_good = (result.cost < result.sign * optimum - margin).sum()
            if too_good:
                remarks.append(
                    f"{too_good} of {self.runs} runs beat optimum={optimum}, and their error "
                    "counts as 0; correct it, or leave it out."
                )
        return remarks

    def _settings(self) -> dict[str, Any]:
        """The plan as plain data that JSON can hold, for `result.settings`."""
        algorithm = self.algorithm
        problem = self.problem
        about_algorithm: dict[str, Any] = {
            "name": algorithm.name,
            "label": algorithm.label,
            "options": {name: describe(value) for name, value in algorithm.options.items()},
        }
        if algorithm._is_sketch:
            about_algorithm["sketch"] = True
        return {
            "algorithm": about_algorithm,
            "problem": {
                "name": problem.name,
                "kind": problem.kind,
                "dim": problem.dim,
                "maximize": problem.maximize,
                "optimum": problem.optimum,
                "bounds": _listed(problem.bounds),
                "integrality": _listed(problem.space.whole),
                **problem._further_settings(),
            },
            "x0": _listed(self.x0),
            "runs": self.runs,
            **asdict(self.budget),
            "seed": self.seed,
            "stream": list(self.stream),
            "versions": versions(),
        }


def _listed(array: np.ndarray | None) -> list | None:
    """An array as nested lists. None stays None."""
    return None if array is None else array.tolist()


def versions() -> dict[str, str]:
    """The versions of the software on which a result's exact numbers depend."""
    return {"evokit": __version__, "numpy": np.__version__, "python": platform.python_version()}
