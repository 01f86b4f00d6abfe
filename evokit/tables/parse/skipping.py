"""Dropping what holds no results: rows of ranks, totals and marks, and the names of sections."""

import re
from dataclasses import replace

from evokit.tables.parse import typeset
from evokit.tables.parse.cutting import Row
from evokit.tables.parse.headings import dimension, is_given_name, looks_like_problem, role
from evokit.text.decoding import fault

# The labels of rows that sum a table up, in lower case and without spaces.
_SUMMARY = re.compile(
    r"""
      [-+−–=≈~]([/|]?[-+−–=≈~]){2}                  # +/=/−
    | \(?\#\)?[-+−–=≈~]                             # (#)+, the number of wins
    | [wtlbse]/[wtlbse]/[wtlbse]                    # w/t/l, for wins, ties and losses
    | ((wins?|ties?|loss(es)?|lose|better|worse|similar|equal|same)/?)+(\(.\))?
    | (avg|ave|average|mean)\.?\(r\)                # the average rank
    | (total|sum|no\.?|number|\#)(of)?(best|wins|ranks)[a-z]*
    | r[-+−]                                        # the rank sums of Wilcoxon's test
    | overall | friedman | wilcoxon
    """,
    re.VERBOSE,
)
_SECTION = re.compile(
    r"""
      ([a-z-]+\ )?(unimodal|multimodal|hybrid|composition|composite)(\ [a-z]+)?\ functions?:?
    | unimodal | multimodal | functions
    | \(?continued(\ on\ next\ page)?\)?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LONGEST_LABEL = 4  # in cells: a PDF may cut +/=/− into several


def result_rows(rows: list[Row]) -> list[Row]:
    """The rows that are left when summaries, marks and the names of sections are dropped."""
    starts = [row.filled[0] for row in rows if row.filled]
    has_problem_rows = any(map(looks_like_problem, starts))
    has_algorithm_column = any(
        role(cell) == "algorithm" for row in rows for cell in row.filled[1:2]
    )
    is_turned = "algorithm" in map(role, starts) and not has_problem_rows
    lists_algorithms = has_algorithm_column or is_turned
    kept = []
    for row in rows:
        # In a list of algorithms, "Rank" is one of them: a GA with rank selection.
        is_algorithm = lists_algorithms and [cell.lower() for cell in row.filled[:1]] == ["rank"]
        if is_algorithm or not (_is_summary(row) or _is_marks(row) or _is_section(row)):
            kept.append(row)
    while kept and kept[-1].is_prose() and not kept[-1].has_number():  # a note under the table
        kept.pop()
    return _without_lone_marks(_with_dimensions(kept))


def _is_summary(row: Row) -> bool:
    """Whether a row counts or ranks the results, as do "Avg. rank 2.1 1.9" and "+ 4 0"."""
    cells = row.filled
    if any(is_given_name(" ".join(cells[:length])) for length in range(1, _LONGEST_LABEL + 1)):
        return False
    if len(cells) > 1 and typeset.is_mark(cells[0]):
        counts = cells[1:]
        if all(cell.isdigit() or typeset.is_blank(cell) for cell in counts):
            return True
    for length in range(1, min(len(cells), _LONGEST_LABEL) + 1):
        label = "".join(cells[:length]).lower().replace(" ", "").removesuffix(":")
        is_aside = role(" ".join(cells[:length])) == "aside" and not typeset.is_mark(cells[0])
        has_words = any(re.search("[a-z]", cell, re.IGNORECASE) for cell in _text(cells[length:]))
        if (is_aside or _SUMMARY.fullmatch(label)) and length < len(cells) and not has_words:
            return True
    return False


def _text(cells: list[str]) -> list[str]:
    """The cells that are neither numbers nor signs for a missing number."""
    return [cell for cell in cells if not typeset.is_value(cell)]


def _is_marks(row: Row) -> bool:
    """Whether a row holds only the outcomes of tests, perhaps after a label: "Sig. + = −"."""
    cells = row.filled
    if not cells or looks_like_problem(cells[0]):
        return False
    outcomes = cells if typeset.is_mark(cells[0]) else cells[1:]
    only_dashes = all(map(typeset.is_blank, outcomes))  # these say that the values are missing
    return not only_dashes and all(map(typeset.is_mark, outcomes))


def _is_section(row: Row) -> bool:
    """Whether a row only announces the rows below it, as does "Unimodal functions"."""
    text = " ".join(row.filled)
    return bool(_SECTION.fullmatch(text)) and role(text) != "problem"


def _with_dimensions(rows: list[Row]) -> list[Row]:
    """Drop each line such as "D = 30", and give its number to the rows below it."""
    kept: list[Row] = []
    dim = None
    for row in rows:
        named = dimension(" ".join(row.filled))
        if named is None:
            kept.append(replace(row, dim=dim))
            continue
        if dim is None and any(above.has_number() and not above.is_prose() for above in kept):
            cause = "it is not clear which rows have this dimension."
            raise fault(row.line, f"{cause} Put a line such as D = 30 above each group of rows.")
        dim = named
    return kept


def _without_lone_marks(rows: list[Row]) -> list[Row]:
    """In a spaced table, drop the marks that stand alone after numbers: "7.1 ± 0.2 + 6.9 ± 0.3".

    A lone dash may also mean that a value is missing. It counts as a mark only if the table has
    other marks too.
    """

    def marks_of(row: Row) -> list[int]:
        pairs = enumerate(zip(row.cells, row.cells[1:]), start=1)
        return [i for i, (left, cell) in pairs if typeset.is_mark(cell) and _is_result(left)]

    marks = [row.cells[i] for row in rows if row.spaced for i in marks_of(row)]
    if all(map(typeset.is_blank, marks)):
        return rows
    kept = []
    for row in rows:
        dropped = marks_of(row)
        cells = [cell for i, cell in enumerate(row.cells) if i not in dropped]
        kept.append(replace(row, cells=cells))
    return kept


def _is_result(cell: str) -> bool:
    """Whether a cell holds a number or a deviation."""
    return typeset.is_number(cell) or typeset.is_deviation(cell)
