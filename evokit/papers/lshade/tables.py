"""Tanabe and Fukunaga (2014), Table I: L-SHADE on CEC 2014 in 10 variables.

Only running needs the extra `cec`. The record holds all that the table shows.

The words that describe a table are explained in evokit/tables/__init__.py.
"""

from collections.abc import Sequence

from evokit import Algorithm, Problem, algorithm, suite
from evokit.tables import (
    ZERO,
    Budget,
    Readings,
    Row,
    Source,
    Table,
    cells,
    holds,
    label,
    leads,
    printed,
)

DIM = 10
EVALUATIONS = 100_000
PRINTED_RUNS = 51
# To keep the recording short, we make fewer runs than the paper.
RUNS = 20
FEWER_RUNS = 10
_SLOW = ("F6", "F12", "F19", "F26", "F27", "F29")  # 6 to 30 times as slow as most of the others
_AGAINST_JADE = [f"F{number}" for number in range(1, 17) if number not in (6, 12)]
_UNDER_OTHER_READINGS = ("F9", "F11", "F13", "F17")


def table() -> Table:
    """L-SHADE's printed rows, and unprinted ones of JADE to compare it with."""
    rows = []
    for line in printed("lshade-1", __file__):
        function = line["problem"]
        runs = FEWER_RUNS if function in _SLOW else RUNS
        rows.append(_row(function, "L-SHADE", algorithm("lshade"), runs, _printed_cells(line)))
        if function in _AGAINST_JADE:
            jade = algorithm("jade", population=30)  # what JADE's authors use in 10 variables
            mean = cells.mean_value(PRINTED_RUNS, digits=2)
            rows.append(_row(function, "JADE", jade, FEWER_RUNS, [mean]))

    pairs = [(label(function, "L-SHADE"), label(function, "JADE")) for function in _AGAINST_JADE]
    claims = [
        leads("L-SHADE beats JADE on most of these 14 functions", pairs, mostly=True, ours=True),
        holds(
            "Every run solves the three functions with one minimum",
            "Each error is at most 1e-8",
            [label(function, "L-SHADE") for function in ("F1", "F2", "F3")],
            lambda _, runs: bool((runs["value"] <= ZERO).all()),
        ),
    ]
    return Table(
        "lshade-1",
        f"Tanabe and Fukunaga (2014), Table I: errors of L-SHADE on CEC 2014 in {DIM} variables",
        f"Runs of {EVALUATIONS:,} evaluations. The values are errors, and a run ends at an error "
        f"of 1e-8. The paper makes {PRINTED_RUNS} runs. We make {RUNS}, or {FEWER_RUNS} on "
        f"the slow {', '.join(_SLOW)}. On F1 to F16, without F6 and F12, we add {FEWER_RUNS} runs "
        "of JADE with 30 members, for which the paper prints no values. "
        f"The other readings are run {FEWER_RUNS} times, on "
        f"{', '.join(_UNDER_OTHER_READINGS)}. No miss is confirmed on extra runs.",
        rows,
        claims,
        readings=Readings(["archived", "terminal_cr"], runs=FEWER_RUNS, rows=_is_varied),
    )


def _printed_cells(line: dict[str, str]) -> list[cells.Cell]:
    """The five entries that the paper prints for one function."""
    return [
        cells.best_value(PRINTED_RUNS, line["best"], digits=2),
        cells.worst_value(PRINTED_RUNS, line["worst"], digits=2),
        cells.median_value(PRINTED_RUNS, line["median"], digits=2),
        cells.mean_value(PRINTED_RUNS, line["mean"], digits=2),
        cells.deviation(line["std"]),
    ]


def _row(
    function: str, name: str, method: Algorithm, runs: int, measured: Sequence[cells.Cell]
) -> Row:
    """Describe the runs of one method on one function, such as "F9", whose optimum is 900."""
    optimum = 100 * int(function[1:])  # so that the table opens without the extra
    return Row(
        {"function": function, "algorithm": name},
        measured,
        method,
        Source(f"cec2014 {function}", {"key": function}, maker=_problem),
        runs,
        Budget(evaluations=EVALUATIONS, target=optimum + ZERO),
        errors=True,
        extra_runs=False,
    )


def _problem(key: str) -> Problem:
    return suite("cec2014", dim=DIM)[key]


def _is_varied(row: Row) -> bool:
    return row.keys["algorithm"] == "L-SHADE" and row.keys["function"] in _UNDER_OTHER_READINGS


TABLES = {"lshade-1": table}
