"""Yao, Liu and Lin (1999), Tables II to IV: FEP against CEP on the classic 23 functions.

The words that describe a table are explained in evokit/tables/__init__.py.
"""

from collections.abc import Iterable

from evokit import algorithm
from evokit.tables import Budget, Claim, Readings, Row, Table, cells, label, leads, printed

from .problems import classic, function_names

PRINTED_RUNS = 50
_UNDER_OTHER_READINGS = ("F10", "F21", "F22", "F23")
_CALIBRATED = ("F1", "F9", "F10")


def table() -> Table:
    """The three tables as one. Each function has its own number of generations."""
    rows = [_row(line) for line in printed("yao-2", __file__)]
    claims = [
        _lead("FEP beats CEP on F10 to F13, with many local minima", "FEP", "CEP", range(10, 14)),
        _lead("FEP beats CEP on the step function, F6", "FEP", "CEP", [6]),
        _lead("CEP ends ahead of FEP on F1 and F2", "CEP", "FEP", [1, 2]),
        _lead("CEP beats FEP on the three Shekel functions", "CEP", "FEP", [21, 22, 23]),
    ]
    return Table(
        "yao-2",
        "Yao, Liu and Lin (1999), Tables II to IV: Cauchy steps against normal steps",
        "Population 100, and the paper's generations for each function. The paper averages "
        f"{PRINTED_RUNS} runs. So do we up to 200 generations; we make 20 runs up to 2,000 "
        "generations, and 10 beyond. Misses are confirmed on extra runs only up to 200 "
        "generations. The paper has no floor on the step size. Ours is 0.001 for both methods, "
        "and was calibrated on FEP's values for F1, F9 and F10. The other readings are run 10 "
        f"times, on {', '.join(_UNDER_OTHER_READINGS)}.",
        rows,
        claims,
        across=("algorithm", "quantity"),
        readings=Readings(
            {"eta_floor": [0.001, 0.0], "at_bounds": ["clip", "redraw"]}, runs=10, rows=_is_varied
        ),
        names=function_names(),
    )


def _row(line: dict[str, str]) -> Row:
    """Describe how to run one line of the printed table again."""
    function = line["problem"].upper()
    name = line["algorithm"]
    generations = int(line["generations"])
    note = ""
    if name == "FEP" and function in _CALIBRATED:
        note = "The floor on the step size was calibrated on this value, so a match proves nothing."
    return Row(
        {"function": function, "algorithm": name},
        [cells.mean_value(PRINTED_RUNS, line["mean"], note=note), cells.deviation(line["std"])],
        algorithm(name.lower()),
        classic(function),
        _runs(generations),
        Budget(generations=generations),
        extra_runs=generations <= 200,
    )


def _runs(generations: int) -> int:
    """How many runs we make. Long rows get fewer, to keep the recording short."""
    if generations <= 200:
        return PRINTED_RUNS
    if generations <= 2000:
        return 20
    return 10


def _lead(text: str, winner: str, loser: str, numbers: Iterable[int]) -> Claim:
    """The paper compares means, so we do too."""
    pairs = [(label(f"F{number}", winner), label(f"F{number}", loser)) for number in numbers]
    return leads(text, pairs, measure="mean")


def _is_varied(row: Row) -> bool:
    return row.keys["function"] in _UNDER_OTHER_READINGS


TABLES = {"yao-2": table}
