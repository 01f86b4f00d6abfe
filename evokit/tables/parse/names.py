"""Names of several words, in a row whose cells are parted only by single spaces.

Such a row has more cells than the table has columns, and the count says how many of them make up
the name. But a row also has too many cells if it holds a stray number, or if a heading is lost.
So a number joins a name only where it is unlikely to be a result.
"""

import re

from evokit import _checks
from evokit.tables.parse import typeset
from evokit.tables.parse.columns import Column
from evokit.tables.parse.headings import LABELS, is_quantity, looks_like_problem
from evokit.text.decoding import quoted

# The ends of well-known names that come with a number.
_NUMBERED_NAME = re.compile(
    r"\b(penali[sz]ed|levy|schaffer|bohachevsky|alpine|problem|function|no?\.) [1-9]\d?$"
    r"|\bschwefel(['’]s)?( problem)? [12]\.\d\d?$",
    re.IGNORECASE,
)
# How a number in a name is written: 2, 01, (30) or 2.13. It has no sign and no exponent.
_NAME_NUMBER = re.compile(r"0?[1-9]\d*|\([1-9]\d*\)|[1-9]\d?\.\d\d?")
_REMARK = re.compile(r" \([^\W\d][^()]*\)$")  # as in "Sphere (n = 30)"
_NUMBERED_LABEL = re.compile(r"[fF]\d+")


def fits(cells: list[str], columns: list[Column]) -> bool:
    """Whether each column of results gets a value, and no label ends in what must be a result."""
    for cell, column in zip(cells, columns):
        if column.holds_results and not (typeset.is_value(cell) or typeset.is_deviation(cell)):
            return False
        decimals = re.search(r" (\S*\d[.,]\d\S*)$", cell)
        ends_in_result = decimals and not _NAME_NUMBER.fullmatch(decimals[1])
        if column.name in LABELS and ends_in_result and not looks_like_problem(cell):
            return False
    return True


def with_name_joined(
    cells: list[str], columns: list[Column], algorithms: set[str], header_may_be_short: bool
) -> list[str]:
    """Join the spare cells of a row into a name of several words, such as "Sum Squares".

    If they do not look like a name, the cells are returned as they are. `algorithms` are those
    that other rows name. `header_may_be_short` says that of several rows none fits the header.
    """
    roles = [column.name for column in columns]
    start = roles.index("problem" if "problem" in roles else "algorithm")
    end = start + len(cells) - len(columns) + 1
    name = cells[start:end]
    joined = [*cells[:start], " ".join(name), *cells[end:]]

    if is_quantity(name[-1]) or sum(bool(_NUMBERED_LABEL.fullmatch(word)) for word in name) > 1:
        return cells  # a row of another kind, or two rows that have run together
    if "problem" in roles and "algorithm" in roles:  # the spare words may be the algorithm's
        algorithm = joined[roles.index("algorithm")]
        is_new = bool(algorithms) and algorithm not in algorithms
        problem_is_first = start < roles.index("algorithm")
        if is_new or typeset.is_value(algorithm) or _has_foreign_words(name, problem_is_first):
            return cells
    if not fits(joined, columns):
        return cells

    doubtful = _doubtful_cells(name)
    if not doubtful:
        return joined
    if len(doubtful) > 1 or not _may_be_in_name(
        doubtful[0], name, cells[end:], header_may_be_short
    ):
        return cells
    _checks.warn(
        f"{quoted(joined[start])} was read as one name. If its {doubtful[0]} is a result, give "
        "each column a heading. If the name is right, quotes round it stop this warning."
    )
    return joined


def _has_foreign_words(name: list[str], problem_is_first: bool) -> bool:
    """Whether words beside a label such as F1 may belong to the algorithm in the next column.

    They may in "F1 JADE with", but not in "F1 Sphere" or in "F1 (Sphere)".
    """
    places = [i for i, word in enumerate(name) if _NUMBERED_LABEL.fullmatch(word)]
    if not places:
        return False
    towards_algorithm = name[places[0] + 1 :] if problem_is_first else name[: places[0]]
    text = " ".join(towards_algorithm)
    return bool(text) and not (looks_like_problem(text) or re.fullmatch(r"\(.*\)", text))


def _doubtful_cells(name: list[str]) -> list[str]:
    """The cells of a name that may also be results, or pieces of results."""
    text = _REMARK.sub("", " ".join(name))
    text = _NUMBERED_NAME.sub("", text)
    text = re.sub(r"^\d+ (?=[^\W\d]{2})", "", text)  # as in "7 Ackley"
    text = re.sub(r"(?<=[^\W\d]) [-–] (?=[^\W\d]{2})", " ", text)  # as in "Goldstein - Price"
    return [cell for cell in text.split() if not _is_word(cell)]


def _is_word(cell: str) -> bool:
    """Whether a cell is surely text. A number, a piece of one and a mark are not."""
    starts_like_number = re.match(r"[(±\s]*[-+−–]?\d+([.,]|e|\)|$)", cell, re.IGNORECASE)
    return not (starts_like_number or typeset.is_value(cell) or typeset.is_mark(cell))


def _may_be_in_name(
    number: str, name: list[str], after: list[str], header_may_be_short: bool
) -> bool:
    """Whether a number is part of a name such as "Foo 2". `after` holds the rest of the row."""
    if not _NAME_NUMBER.fullmatch(number) or not _is_word(name[0]):
        return False
    if _NUMBERED_LABEL.fullmatch(name[name.index(number) - 1]):
        return False  # "F1" is a whole name
    if after and _is_word(after[0]) and name[-1] == number:
        return True  # results do not stand to the left of a word such as "Mean"
    may_be_thousands = re.match(r"\d{1,3} \d{3}(?!\d)", " ".join([number, *after]))
    if may_be_thousands and name[-1] == number and looks_like_problem(" ".join(name[:-1])):
        return False  # in "Sphere 1 234.5", the name needs no number
    forms = {_form(value) for cell in after for value in typeset.numbers(cell)}
    if _form(number) not in forms:
        return True
    # It is written like a result. That says little of a whole number, unless a heading is lost.
    return number.isdigit() and not header_may_be_short


def _form(number: str) -> str:
    """How a number is written, apart from its sign and its size.

    >>> _form("-12.50"), _form("3,14"), _form("7")
    ('.00', '.00', '')
    """
    after_whole_part = number.lstrip("+-0123456789").replace(",", ".")
    return re.sub(r"\d", "0", after_whole_part)
