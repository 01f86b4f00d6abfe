"""A table as data: what each row runs, what its cells measure, and what the paper concludes."""

import csv
import zlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from evokit._files import FilePath
from evokit.engine.algorithm import Algorithm
from evokit.engine.budget import Budget
from evokit.engine.execute import executed
from evokit.engine.plan import Plan
from evokit.engine.result import Result
from evokit.experiments.run import plan
from evokit.problems.catalog import problem
from evokit.problems.files import tsplib
from evokit.problems.problem import Problem
from evokit.tables.judge.verdicts import Cell
from evokit.tables.record import VALUE, Runs, as_text, from_text

Record = dict[str, Runs]  # the runs of each row, by the row's label
EXTRA = "extra"  # ends the label of a row's further runs
YARDSTICKS = ("de", "cmaes", "two_opt")


@dataclass(frozen=True)
class Source:
    """How to make a row's problem. It is made only when needed, because it may need a file."""

    name: str
    options: dict[str, Any] = field(default_factory=dict)
    from_tsplib: bool = False
    shifted: bool = False
    maker: Callable[..., Problem] | None = None  # takes the options, in place of evokit's catalog

    def make(self) -> Problem:
        """Make the problem."""
        if self.maker:
            made = self.maker(**self.options)
        elif self.from_tsplib:
            made = tsplib(self.name, **self.options)
        else:
            made = problem(self.name, **self.options)
        return made.shifted() if self.shifted else made


@dataclass(frozen=True)
class Row:
    """One experiment of a table: an algorithm, run several times on one problem.

    Attributes
    ----------
    keys
        What tells the row from the others, such as {"function": "f1", "algorithm": "GA"}.
    cells
        The entries that are measured on its runs.
    algorithm
        None if we do not run it. The entries are then only quoted.
    goals
        Values of the objective, by name. For each, the runs get the columns "generations to NAME"
        and "evaluations to NAME", which are infinite for a run that never reached the value.
    keep
        The names of further (runs,) arrays of the Result to record, such as "stopped".
    repeats
        The name of another table that prints the same entries. They are counted there.
    runs_stated
        False if the paper's number of runs is only assumed. No misprint rule then uses it.
    problem_assumed
        True if the problem was only looked up by its name. The paper may define it otherwise, so
        no misprint rule then relies on our optimum or direction.
    errors
        True if the paper prints the error f - f*. The runs then record that, with an optimum of 0.
    extra_runs
        False if the row is too slow to confirm its misses on extra runs.
    controls
        False if the row gets no controls, because another row has the same problem and gets them.
    """

    keys: dict[str, Any]
    cells: Sequence[Cell]
    algorithm: Algorithm | None
    source: Source
    runs: int
    budget: Budget
    goals: dict[str, float] = field(default_factory=dict)
    keep: tuple[str, ...] = ()
    repeats: str = ""
    runs_stated: bool = True
    problem_assumed: bool = False
    errors: bool = False
    extra_runs: bool = True
    controls: bool = True

    @property
    def label(self) -> str:
        """The row's name in a record, such as "f1 | GA"."""
        return label(*self.keys.values())

    @property
    def protocol(self) -> str:
        """How the row is run, in one line: the algorithm, the problem, the runs and the budget."""
        assert self.algorithm is not None
        budget = vars(self.budget)
        limits = [f"{name} {limit}" for name, limit in budget.items() if limit is not None]
        return f"{self.algorithm.label} on {self.source.name}; {self.runs} runs; " + ", ".join(
            limits
        )

    def extra(self, runs: int) -> "Row":
        """So many further runs of this row. They get a label, and so a stream, of their own."""
        return replace(self, keys=self.keys | {"batch": EXTRA}, runs=runs)

    def plan(self, table: str, runs: int, seed: int, live: bool) -> Plan:
        """Check the row and plan its runs. `table` is the name of its table.

        Each row has a random stream of its own, and a second one for the runs of the live check.
        """
        assert self.algorithm is not None
        row_number = zlib.crc32(f"{table} {self.label}".encode())  # the same on every machine
        stream = (row_number, int(live))
        return plan(self.algorithm, self.source.make(), runs, self.budget, seed, stream)

    def summarize(self, plan: Plan, result: Result) -> Runs:
        """Keep the few numbers of each run that the table needs."""
        values = result.best_f
        sign = result.sign
        optimum = plan.problem.optimum
        if self.errors:
            assert optimum is not None
            values = sign * (values - optimum)
            sign = 1
            optimum = 0.0
        # The values are rounded as in a record, so fresh and recorded runs are judged alike.
        columns = {"value": from_text(as_text(values)), "evaluations": result.evaluations}
        if self.budget.target is not None:
            columns["generations"] = result.generations
        for name in self.keep:
            columns[name] = getattr(result, name)
        for name, goal in self.goals.items():
            for unit in ("generations", "evaluations"):
                columns[f"{unit} to {name}"] = result.time_to(goal, unit)
        return Runs(
            protocol=self.protocol,
            sign=sign,
            optimum=optimum,
            seconds=round(result.seconds, 3),
            blocks=len(plan.blocks()),
            columns={name: column.astype(float) for name, column in columns.items()},
        )


class Judgement(NamedTuple):
    """What our runs say about a claim."""

    verdict: str  # "supported", "contradicted" or "undecided"
    evidence: str
    by_ranks: str = ""  # what rank tests say, where another measure decides
    answers: Mapping[tuple[str, ...], bool | None] = {}  # for each part of the claim, by its rows
    on_printed: bool = False  # True if the paper's own figures were tested, and not our runs


@dataclass(frozen=True)
class Claim:
    """A conclusion of the paper, and a way to test it. `leads` and `holds` make the usual kinds.

    Attributes
    ----------
    text, test
        The claim in words, and how it is tested.
    judge
        Takes the runs of all rows, by label, and gives a Judgement, or only a verdict and its
        evidence. It raises KeyError if the rows that it needs are missing.
    ours
        True for a question of our own, which the paper does not raise.
    by, rows
        The column of the runs on which the claim rests, and the labels of its rows.
    """

    text: str
    test: str
    judge: Callable[[Record], Judgement | tuple[str, str]]
    ours: bool = False
    by: str = VALUE
    rows: Sequence[str] = ()

    def judged_on(self, record: Record) -> Judgement | None:
        """Judge the claim on these runs. The answer is None if the rows it needs were not run."""
        try:
            return Judgement(*self.judge(record))
        except KeyError:
            if self.rows and set(self.rows) <= record.keys():
                raise  # no row is missing: the claim asks for a column that the runs do not have
            return None


@dataclass(frozen=True)
class Readings:
    """Which of the choices that a paper leaves open are varied, to see whether they matter.

    `vary` is a list of names, or a dict with the values to try for each option. None in place of
    the values means all its choices. Where that is costly, `runs` asks for fewer runs, and `rows`
    says which rows take part. If a claim comes out otherwise on the fewer runs, the rows that
    cause this get all their runs.
    """

    vary: Sequence[str] | Mapping[str, Sequence[Any] | None] = ()
    runs: int | None = None
    rows: Callable[[Row], bool] = lambda row: True


@dataclass(frozen=True)
class Table:
    """A published table: its rows, and the claims that the paper rests on them.

    Attributes
    ----------
    across
        The keys that the paper sets side by side, as columns. "quantity" counts as a key.
    subjects
        The algorithms that get controls, as values of the key "algorithm". They are also run on
        shifted problems, and against the standard methods named in `yardsticks`.
    names
        Explains keys to the reader: {"f2": "rastrigin"}.
    assumptions
        Sentences that tell the reader what was taken for granted, such as what a label stands for.
    extra_runs
        Whether misses are confirmed on extra runs.
    """

    name: str
    title: str
    protocol: str
    rows: Sequence[Row]
    claims: Sequence[Claim]
    across: tuple[str, ...] = ("quantity",)
    readings: Readings = Readings()
    subjects: Sequence[str] = ()
    yardsticks: Sequence[Algorithm | str] = YARDSTICKS
    names: Mapping[str, str] = field(default_factory=dict)
    assumptions: Sequence[str] = ()
    extra_runs: bool = True

    def __post_init__(self) -> None:
        """Refuse a claim about a row that the table does not have."""
        labels = {row.label for row in self.rows}
        for claim in self.claims:
            for row in claim.rows:
                if row not in labels:
                    raise ValueError(f"The claim {claim.text!r} needs a row {row!r}.")


@dataclass(frozen=True)
class Runner:
    """Runs the rows of the named table. `jobs`, `cache` and `progress` are as for `ek.run`."""

    table: str
    seed: int
    jobs: int | None = None
    cache: FilePath | None = None
    progress: bool | None = None

    def run(self, rows: Sequence[Row], part: str = "table", live: bool = False) -> Record:
        """Run the rows, and return a summary of each by its label.

        Every row is checked before any runs. `part` is shown on the progress bar. `live` picks
        the random streams of the live check.
        """
        plans = [row.plan(self.table, row.runs, self.seed, live) for row in rows]
        bar: bool | str | None = self.progress
        if not plans:
            bar = False
        elif self.progress:
            bar = self.table if part == "table" else f"{self.table}, {part}"
        summaries = {}
        with closing(executed(plans, self.jobs, self.cache, bar)) as finished:
            for i, result in finished:
                summaries[i] = rows[i].summarize(plans[i], result)
        return {row.label: summaries[i] for i, row in enumerate(rows)}


def label(*keys: Any) -> str:
    """The label of the row whose keys have these values: `label("f1", "GA")` is "f1 | GA"."""
    return " | ".join(map(str, keys))


def printed(name: str, beside: str) -> list[dict[str, str]]:
    """Read a paper's numbers from printed/NAME.csv, in the folder of the file `beside`.

    There is a dict for each line. The values stay text, because their digits show the rounding.
    """
    with open(Path(beside).parent / "printed" / f"{name}.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def converged_at(name: str, **options: Any) -> float:
    """The value at which a run on the named problem counts as converged.

    It is 0.001 * max(1, |optimum|) short of the optimum. For a minimum of -200, it is -199.8.
    """
    made = problem(name, **options)
    assert made.optimum is not None
    margin = 0.001 * max(1, abs(made.optimum))
    value = made.optimum - margin if made.maximize else made.optimum + margin
    return round(value, 9)
