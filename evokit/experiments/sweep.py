"""One algorithm at several values of one option."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from evokit import _checks
from evokit._files import FilePath
from evokit.algorithms.catalog import as_algorithm
from evokit.engine.algorithm import Algorithm, describe
from evokit.engine.result import ZERO
from evokit.experiments import grid
from evokit.experiments.compare import Comparison, check_target, success_rule


def sweep(
    algorithm: Algorithm | str,
    problem: grid.Problems,
    option: str,
    values: Iterable[Any],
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
) -> "Sweep":
    """Compare the algorithm with itself at each of the `values` of `option`.

    The other parameters are those of `compare`.

    >>> sweep("rga", "sphere", "pm", [0, 0.03], runs=10, evaluations=3000).table().outcome[1]
    'better than pm=0.0'
    """
    algorithm = as_algorithm(algorithm).for_comparison()
    _checks.known(option, algorithm.options, f"{algorithm.name} option")
    forms = []
    for value in _as_list(values, option):
        forms.append(algorithm.replace(**{option: value}).for_comparison())

    # The values are saved with the results, so an operator is kept as its description.
    described = [describe(form.options[option]) for form in forms]
    settings = {"algorithm": algorithm.label, "option": option, "values": described}
    settings |= success_rule(target, tolerance)

    labels = grid.number_repeats(_label(option, value) for value in described)
    entries = dict(zip(labels, forms))
    problems = grid.named_problems(problem)
    budget = grid.budget_of(evaluations, generations)
    plans = grid.plan_grid(entries, problems, runs, budget, seed)
    check_target(target, problems)
    swept = Sweep._run(plans, settings, jobs, cache, progress)
    swept._warn_of_unequal_spending()
    return swept


def _as_list(values: Iterable[Any], option: str) -> list[Any]:
    """Check the values to try for `option`, and list them with NumPy numbers as Python numbers."""
    listed = []
    if np.iterable(values) and not isinstance(values, str | set | frozenset):
        listed = [value.item() if isinstance(value, np.generic) else value for value in values]
    if not listed:
        raise ValueError(f"values must be a list of values for {option}, not {values!r}.")
    return listed


def _label(option: str, value: Any) -> str:
    """The label of one entry of a sweep. A real number is rounded to six significant digits.

    >>> _label("pm", 0.1 + 0.2)
    'pm=0.3'
    """
    if isinstance(value, float):
        value = float(f"{value:.6g}")
    return f"{option}={value}"


class Sweep(Comparison):
    """An algorithm's results at several values of one option, as `sweep` returns them."""

    kind = "sweep"

    @property
    def option(self) -> str:
        """The name of the option that was varied."""
        return self.settings["option"]

    @property
    def values(self) -> list[Any]:
        """The values that were tried, in the order of the entries."""
        return self.settings["values"]

    def table(self, baseline: Any = None) -> pd.DataFrame:
        """A comparison's table, with the option's `value` in place of the algorithm.

        Each value is tested against `baseline`, which is one of them: by default the first.
        """
        table = super().table(baseline).rename(columns={"algorithm": "value"})
        return table.assign(value=self.values * len(self.problems))

    def _baseline(self, given: Any) -> str:
        if given is not None and given in self.values:
            given = self.entries[self.values.index(given)]
        return super()._baseline(given)

    def _title(self) -> str:
        return f"Sweep of {self.option} in {self.settings['algorithm']}"
