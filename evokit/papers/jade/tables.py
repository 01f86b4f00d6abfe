"""Zhang and Sanderson (2009), Table IV: JADE and four rivals on F1 to F13 in 30 variables.

The words that describe a table are explained in evokit/tables/__init__.py.
"""

from evokit import Algorithm, algorithm
from evokit.papers.yao.problems import classic, function_names
from evokit.tables import Budget, Claim, Readings, Row, Table, cells, label, leads, printed

PRINTED_RUNS = 50
WITH_ARCHIVE = "JADE with archive"
WITHOUT_ARCHIVE = "JADE w/o archive"
_JDE = "jDE"
_DE = "DE/rand/1/bin"
_JADE_IS_FASTEST = [f"F{number}" for number in (1, 2, 3, 4, 5, 6, 7, 10, 11, 12, 13)]


def table() -> Table:
    """The paper prints two budgets for most functions. The claims are tested at the shorter one."""
    lines = printed("jade-4", __file__)
    shorter: dict[str, int] = {}
    for line in lines:
        shorter.setdefault(line["problem"].upper(), int(line["generations"]))  # it comes first
    rows = [_row(line, shorter) for line in lines]

    def ahead(text: str, duels: list[tuple[str, str]], functions: list[str]) -> Claim:
        """The claim that the first of each two algorithms is ahead on each of the functions."""
        pairs = []
        for function in functions:
            for winner, loser in duels:
                budget = shorter[function]
                pairs.append((label(function, budget, winner), label(function, budget, loser)))
        # By "value", errors below 1e-8 still differ. The paper compares them down to 1e-87.
        return leads(text, pairs, by="value")

    both_jades = [WITHOUT_ARCHIVE, WITH_ARCHIVE]
    claims = [
        ahead(
            "Both forms of JADE converge faster than DE on F1 to F7 and F10 to F13",
            [(jade, _DE) for jade in both_jades],
            _JADE_IS_FASTEST,
        ),
        ahead(
            "Both converge faster than jDE on the same functions",
            [(jade, _JDE) for jade in both_jades],
            _JADE_IS_FASTEST,
        ),
        ahead("jDE is ahead on F8 and F9", [(_JDE, jade) for jade in both_jades], ["F8", "F9"]),
    ]
    return Table(
        "jade-4",
        "Zhang and Sanderson (2009), Table IV: errors of JADE and its rivals in 30 variables",
        f"Population 100. The values are errors, f - f*. The paper averages {PRINTED_RUNS} runs. "
        "So do we up to 500 generations; we make 20 runs up to 2,000 generations, and 10 beyond. "
        "Where the paper prints two budgets we run both, and test the claims and the shifts at "
        "the shorter one. SaDE and PSO are quoted. Our DE clips a gene that leaves the box, and "
        "JADE and jDE move it halfway to the bound. Misses are confirmed on extra runs up to "
        "2,000 generations. The other reading is run on jDE's rows for F4 and F6, the two "
        "functions with many ties.",
        rows,
        claims,
        across=("algorithm",),
        readings=Readings(["accept_ties"], rows=_is_varied),
        subjects=[WITH_ARCHIVE],
        yardsticks=(),  # the table has DE already
        names=function_names(),
    )


def _row(line: dict[str, str], shorter: dict[str, int]) -> Row:
    """Describe how to run one line of the printed table again.

    `shorter` gives each function's smallest printed budget, in generations.
    """
    function = line["problem"].upper()
    generations = int(line["generations"])
    name = line["algorithm"]
    return Row(
        {"function": function, "generations": generations, "algorithm": name},
        [cells.mean_value(PRINTED_RUNS, line["mean"], digits=2), cells.deviation(line["std"])],
        _method(name),
        classic(function),
        _runs(generations),
        Budget(generations=generations),
        errors=True,
        extra_runs=generations <= 2000,
        controls=generations == shorter[function],  # so that each function counts once
    )


def _runs(generations: int) -> int:
    """How many runs we make. Long rows get fewer, to keep the recording short."""
    if generations <= 500:
        return PRINTED_RUNS
    if generations <= 2000:
        return 20
    return 10


def _method(name: str) -> Algorithm | None:
    """The algorithm behind one of the table's columns, or None if we only quote it."""
    methods = {
        WITH_ARCHIVE: algorithm("jade"),
        WITHOUT_ARCHIVE: algorithm("jade", archive=False),
        _JDE: algorithm("jde"),
        _DE: algorithm("de"),
    }
    return methods.get(name)


def _is_varied(row: Row) -> bool:
    return row.keys["algorithm"] == _JDE and row.keys["function"] in ("F4", "F6")


TABLES = {"jade-4": table}
