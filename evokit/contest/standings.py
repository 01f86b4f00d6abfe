"""Holding a contest, and what comes of it."""

import os
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
from tqdm import tqdm

from evokit import _checks
from evokit._files import FilePath, as_path, atomic_write
from evokit.contest import page
from evokit.contest.referee import one_line, play_all
from evokit.contest.rules import FUNCTIONS, Rules, hashed
from evokit.engine.result import ZERO
from evokit.experiments.compare import Comparison, success_rule
from evokit.experiments.export import Table, captioned
from evokit.experiments.grid import number_repeats

# evokit's own methods take part, so that the class sees what a good and a poor result are.
BASELINES = {f"{name} (baseline)": name for name in ("de", "cmaes", "random")}


def run_contest(
    folder: FilePath,
    seed: str | int,
    *,
    dim: int = 10,
    runs: int = 10,
    evaluations: int = 3000,
    time_limit: float = 300,
    jobs: int = 1,
    progress: bool = False,
) -> "Standings":
    """Rank the algorithms in a folder on eight shifted and rotated problems.

    This runs the students' code with your rights. Use an account or a container made for it.

    Parameters
    ----------
    folder
        Each .py file in it is an entry, unless its name starts with an underscore or a dot.
    seed
        Any text or whole number. It decides the shifts and rotations, so keep it secret.
    dim, runs, evaluations
        The number of variables, the runs on each problem, and the budget of each run.
    time_limit
        The seconds that one entry may take for all its runs together.
    jobs
        How many entries run at a time; -1 means one for each core.
    """
    files = _entry_files(as_path(folder))
    if not isinstance(seed, str | int) or not str(seed).strip():
        raise ValueError("seed must be a secret text, such as a few random words, or a number.")
    rules = Rules(
        key=hashed(str(seed)),
        dim=_checks.whole(dim, "dim", 2, 100),
        runs=_checks.whole(runs, "runs", 1, 1000),
        evaluations=_checks.whole(evaluations, "evaluations"),
        time_limit=_checks.number(time_limit, "time_limit", 1, 1_000_000),
    )
    jobs = (os.cpu_count() or 1) if jobs == -1 else _checks.whole(jobs, "jobs", 1, 1024)

    played = {name: rules.play("entry", method) for name, method in BASELINES.items()}
    with closing(play_all(files, rules, jobs)) as turns:
        outcomes = dict(tqdm(turns, "entries", len(files), disable=not progress, leave=False))
    failures = {}
    for name in files:  # in the order of the names, and not in the order of finishing
        outcome = outcomes[name]
        if isinstance(outcome, str):
            failures[name] = outcome
        elif all(np.isnan(result.best_f).all() for result in outcome.results.values()):
            failures[name] = "No run found a value. Did it ask only for points that hold NaN?"
        else:
            played[name] = outcome

    results = {}
    for function in FUNCTIONS:
        for name, alone in played.items():
            results[function, name] = alone.results[function, "entry"]
    return Standings(Comparison(results, success_rule(None, ZERO)), failures, rules)


@dataclass(frozen=True, eq=False, repr=False)
class Standings:
    """The outcome of a contest.

    Attributes
    ----------
    comparison
        The runs of the baselines and of the entries that finished, as `ek.compare` gives them.
    failures
        For each other entry, a line that says what went wrong.
    """

    comparison: Comparison
    failures: dict[str, str]
    _rules: Rules = field(repr=False)

    def table(self) -> pd.DataFrame:
        """A row for each entry and baseline, the best first: `place`, `entry` and `mean_rank`.

        Baselines have no place. Entries with the same mean rank share theirs.
        """
        ranking = self.comparison._ranking()
        table = Table({"entry": self.comparison.entries, "mean_rank": ranking.mean_ranks})
        students = table[~table["entry"].isin(list(BASELINES))]
        table.insert(0, "place", students["mean_rank"].rank(method="min").astype("Int64"))
        table = table.sort_values("mean_rank", kind="stable", ignore_index=True)
        return captioned(table, ranking.describe())

    def to_html(self, path: FilePath, title: str = "Class contest") -> None:
        """Write the page for the class. It has no script, and does not hold the seed."""
        text = page.page(title, self.table(), self.comparison, self.failures, self._rules)
        with atomic_write(path) as file:
            file.write(text.encode(errors="replace"))

    def __repr__(self) -> str:
        lines = ["place  mean rank  entry"]
        for row in self.table().itertuples():
            place = "" if pd.isna(row.place) else row.place
            lines.append(f"{place:>5}  {row.mean_rank:9.2f}  {row.entry}")
        lines += [f"Not ranked: {name}. {reason}" for name, reason in self.failures.items()]
        return "\n".join(lines)


def _entry_files(folder: Path) -> dict[str, Path]:
    """The file of each entry, under the entry's name: that of the file, without ".py"."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder. Name the one that holds the students' files.")
    files = []
    left_out = []
    for path in sorted(folder.absolute().iterdir()):
        if path.name.startswith(("_", ".")) or path.suffix == ".html":  # the page may be here
            continue
        if path.suffix.lower() == ".py" and not path.is_dir():
            files.append(path)
        else:
            left_out.append(one_line(path.name))
    if left_out:  # a student may have handed in a notebook, a zip file or a folder
        _checks.warn(
            f"Only .py files are entries, so these are left out: {', '.join(left_out)}. "
            "If one is no student's entry, start its name with _."
        )
    if not files:
        raise ValueError(f"{folder} holds no entries. Put one .py file in it for each student.")
    # A file may have the name of a baseline, so those names are taken first.
    names = number_repeats([*BASELINES, *(one_line(file.stem) for file in files)])
    return dict(zip(names[len(BASELINES) :], files))
