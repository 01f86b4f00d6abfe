"""`ek.audit`: a user's printed table becomes a Table like evokit's own, and is run like one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from evokit import _checks
from evokit._files import FilePath
from evokit.algorithms.catalog import as_algorithm
from evokit.engine.algorithm import Algorithm
from evokit.engine.plan import versions
from evokit.problems.problem import Problem
from evokit.tables import assumptions, doubts
from evokit.tables.judge import controls, extra_runs
from evokit.tables.judge.claims import Beats
from evokit.tables.judge.findings import Findings
from evokit.tables.judge.pairing import claim_on_rows
from evokit.tables.judge.readings import Design
from evokit.tables.model import YARDSTICKS, Readings, Row, Runner, Table
from evokit.tables.outcome import Audit
from evokit.tables.parse import headings, pasted
from evokit.tables.parse.entries import Problems, rows_of, unprinted
from evokit.tables.parse.labels import Labels

MAX_RUNS = 1_000_000  # of a table, under all its readings together
_PROTOCOL = (
    "Each row was run as listed here, on a random stream of its own. Rows that spent unequal "
    "numbers of evaluations on one problem are no fair comparison."
)

_Vary = Sequence[str] | Mapping[str, Sequence[Any] | None]


def audit(
    table: "pasted.Source",
    algorithms: Mapping[str, Algorithm | str | None] | None = None,
    problems: Problems | None = None,
    *,
    runs: int | None = None,
    generations: int | None = None,
    evaluations: int | None = None,
    target: float | None = None,
    dim: int | None = None,
    errors: bool = False,
    claims: Beats | Iterable[Beats] = (),
    readings: Sequence[str] | Mapping[str, Sequence[Any] | None] | None = None,
    yardsticks: Sequence[Algorithm | str] = YARDSTICKS,
    extra_runs: bool = True,
    title: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
    cache: FilePath | None = None,
    progress: bool | None = None,
) -> Audit:
    """Run a printed table again: a verdict for each entry and claim, under every reading.

    Parameters
    ----------
    table
        A path, pasted lines, a DataFrame or a list of dicts; docs/audit.md shows the shapes.
    algorithms, problems
        What the table's labels stand for. Any other label is looked up among evokit's names, and
        a warning says what it was taken for. An algorithm of None is quoted, and not run.
        `problems` may be an `ek.suite`. A problem may also be a function that makes one from the
        row's columns, such as `lambda dim: ek.Problem(...)`.
    runs, generations, evaluations, target, dim
        The paper's protocol, for rows that have no such column. Without `runs` it is 30.
    errors
        True if the table prints errors f - f*, and not values. `target` is then an error too.
    claims
        What the paper concludes, each made by `ek.beats`. A loser that the table lacks is run too.
    readings
        Which to vary: their names, or a list of values for each of any options. By default every
        `ek.reading` of the algorithms given and of those that a claim favours; [] for none.
    yardsticks
        The baselines: standard methods to run on the same budget, where they fit the problem.
    extra_runs
        Confirm each miss on five times as many runs. Switch it off for a slow objective.
    encoding, decimal
        As for `read_tsp`. The remaining parameters are those of `run`.

    Examples
    --------
    >>> printed = [{"algorithm": "PSO", "problem": "camel", "best": "-1.0316", "mean": "-1.2"}]
    >>> found = audit(printed, {"PSO": "pso"}, {"camel": "camel"}, runs=10, generations=60)
    >>> list(found.table()["verdict"])
    ['matches', 'misprint']
    """
    given = Labels(algorithms, "algorithm")
    given_problems = Labels(problems, "problem")
    with headings.with_names([*given.given, *given_problems.given]):
        entries = pasted.read_table(table, encoding, decimal)
    arguments = dict(
        runs=runs, generations=generations, evaluations=evaluations, target=target, dim=dim
    )
    protocol = {name: value for name, value in arguments.items() if value is not None}
    errors = _checks.flag(errors, "errors")
    rows, set_by_columns = rows_of(entries, given, given_problems, protocol, errors)
    _require_references(problems or {})

    claims = _list_of_claims(claims)
    in_table = ", ".join(_labels_of("algorithm", rows).given)
    rows = _with_rivals(rows, claims, given)
    labels = _labels_of("algorithm", rows)
    unused = [name for name in given.given if name not in labels]
    if unused:
        _checks.warn(f"Given, but not run: {unused}. The table has {in_table}.")

    # The subjects get the controls: the claims' winners, or the user's algorithms, or else all.
    winners = [labels.known(claim.winner) for claim in claims]
    users_own = [name for name in labels.given if name in given and given.known(name) is not None]
    subjects = winners or users_own or list(labels.given)
    if readings is None:
        of_interest = [row for row in rows if row.keys["algorithm"] in subjects + users_own]
        readings = _open_readings(of_interest, set_by_columns)
    else:
        readings = _requested_readings(readings, rows)
    if isinstance(yardsticks, str) or not isinstance(yardsticks, Iterable):
        raise ValueError(f'yardsticks must be a list such as ["de"], not {yardsticks!r}.')

    looked_up = assumptions.looked_up(rows, given)
    model = Table(
        name=str(title or "audit"),
        title=str(title or _default_title(table)),
        protocol=_PROTOCOL,
        rows=rows,
        claims=[claim_on_rows(_spelt_as_in_table(claim, rows), rows) for claim in claims],
        across=("algorithm",),
        readings=Readings(readings),
        subjects=subjects,
        yardsticks=[as_algorithm(method) for method in yardsticks],
        assumptions=looked_up + assumptions.for_the_record(rows),
        extra_runs=_checks.flag(extra_runs, "extra_runs"),
    )
    runner = Runner("audit", _checks.whole(seed, "seed", 0), jobs, cache, progress)
    if looked_up:  # before the runs, so that the user can stop them
        _checks.warn("\n- ".join(["Check what these names were taken for:", *looked_up]))
    return _run_table(model, runner)


def _require_references(problems: Mapping[str, Any]) -> None:
    """Raise a ValueError if a problem has several objectives and states no reference point."""
    for label, problem in problems.items():
        if isinstance(problem, Problem) and problem.objectives > 1 and problem.reference is None:
            raise ValueError(
                f"{label} has several objectives, so its printed values are taken as hypervolumes. "
                "Give the problem reference=[...], with the reference point that the paper used."
            )


def _run_table(table: Table, runner: Runner) -> Audit:
    """Run a table's rows, their forms under other readings, and the controls."""
    rows = [row for row in table.rows if row.algorithm] + Design(table).to_run()
    total = sum(row.runs for row in rows)
    if total > MAX_RUNS:
        raise ValueError(
            f"This audit would take {total:,} runs, and the limit is {MAX_RUNS:,}. "
            "Split the table, or name fewer readings=[...]."
        )
    record = runner.run(rows)
    record |= runner.run(extra_runs.to_run(table, record), "extra runs")
    # The controls come last, because their budgets are what the rows have spent.
    record |= runner.run(controls.to_run(table, record), "controls")
    table = doubts.check_for_errors(table, record)
    table = doubts.check_spending(table, record)
    return Audit(Findings(table, record, {"seed": runner.seed, "versions": versions()}))


def _default_title(source: "pasted.Source") -> str:
    """A title that names the table's file, if it came from one. A path has no line breaks."""
    if isinstance(source, str | Path) and "\n" not in str(source) and "\r" not in str(source):
        return f"Audit of {Path(source).name}"
    return "Audit of a printed table"


def _labels_of(key: str, rows: list[Row]) -> Labels[str]:
    """The labels that the rows have for "algorithm" or "problem", to look up in any letter case."""
    return Labels({row.keys[key]: row.keys[key] for row in rows}, key)


def _list_of_claims(claims: Beats | Iterable[Beats]) -> list[Beats]:
    """Check the user's claim or claims, and return them as a list."""
    claims = list(claims) if isinstance(claims, Iterable) else [claims]
    if not all(isinstance(claim, Beats) for claim in claims):
        raise ValueError('claims must be a list such as [ek.beats("NEW", "PSO")].')
    return claims


def _with_rivals(rows: list[Row], claims: list[Beats], given: Labels) -> list[Row]:
    """The table's rows, and after them rows for each claim's loser that the table lacks."""
    for claim in claims:
        labels = _labels_of("algorithm", rows)
        if claim.loser not in labels:
            rows = rows + unprinted(claim.loser, labels.known(claim.winner), rows, given)
    return rows


def _spelt_as_in_table(claim: Beats, rows: list[Row]) -> Beats:
    """The claim with its names in the table's own letter case. An unknown name is an error."""
    algorithms = _labels_of("algorithm", rows)
    winner = algorithms.known(claim.winner)
    loser = algorithms.known(claim.loser)
    problems = _labels_of("problem", rows)
    on = None if claim.on is None else [problems.known(name) for name in claim.on]
    return replace(claim, winner=winner, loser=loser, on=on)


def _requested_readings(readings: _Vary, rows: list[Row]) -> _Vary:
    """Check the user's `readings`. A bare name gets the values that suit the rows' problems."""
    if isinstance(readings, str) or not isinstance(readings, Iterable):
        raise ValueError(f"readings must be a list of names, or [] for none, not {readings!r}.")
    if isinstance(readings, Mapping):
        return readings
    offered = _open_readings(rows, set_by_columns=set())
    return {name: offered.get(name) for name in readings}


def _open_readings(rows: list[Row], set_by_columns: set[str]) -> dict[str, list[Any]]:
    """The values to try for each reading that matters on these rows, with repeats.

    A reading that a column of the table sets is not open, and so is left out.
    """
    choices: dict[str, list[Any]] = {}
    for row in rows:
        if row.algorithm is None:
            continue
        fitting = row.algorithm._safe_options_on(row.source.make())
        for name in row.algorithm.readings:
            if name in fitting and name not in set_by_columns:
                own_value = row.algorithm.options[name]
                choices.setdefault(name, []).extend([own_value, *fitting[name]])
    return choices
