"""What each column of a table holds, as its heading and the rows under it tell."""

import functools
import re
from collections import Counter
from dataclasses import dataclass, field, replace

from evokit import _checks
from evokit.tables.parse import typeset
from evokit.tables.parse.blocks import Block
from evokit.tables.parse.cutting import words
from evokit.tables.parse.header import Heading, headings_of, may_head_labels, values_in_a_row
from evokit.tables.parse.headings import (
    EXAMPLE,
    LABELS,
    NO_QUANTITY,
    QUANTITIES,
    SETTINGS,
    is_given_name,
    is_quantity,
    looks_like_problem,
    role,
    usual_role,
)
from evokit.text.decoding import fault, quoted

# Headings that join a name and a quantity: GA_mean, GA (std), Mean_GA.
_JOINED = [
    re.compile(r"(?P<name>.+?)[ _]\(?(?P<word>\w+)\)?"),
    re.compile(r"(?P<word>[a-z]+)\.?(?:_| ?\(| )(?P<name>.+?)\)?", re.IGNORECASE),
]
_OTHER_STATISTIC = re.compile("min|max|var|variance|sem?|iqr|sr", re.IGNORECASE)
_SHORT_BUDGET = re.compile(r"(gens?|iters?|evals|fes|nfes?)\.?", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """A column that holds results, one that describes its rows, or one that is ignored."""

    name: str = ""  # of a column that describes: "problem", "dim", or its heading in lower case
    holds_results: bool = False
    labels: dict[str, str] = field(default_factory=dict)  # of results, as in {"algorithm": "GA"}
    dim: int | None = None  # of results that stand under a heading such as "30D"


def columns_of(block: Block, algorithm: str | None = None) -> list[Column]:
    """Say for each column what it holds. `algorithm` is for a table that does not name its own."""
    line = block.header[-1].line
    headings = _with_one_problem_column(headings_of(block))
    _refuse_single_runs(headings, line)
    headings = _with_label_column(headings, block)
    headings = _with_quantity_column(headings, block)
    headings = _facing_the_right_way(headings, block)

    roles = [heading.role for heading in headings]
    for meaning, count in Counter(roles).items():
        if count > 1 and (meaning in LABELS or meaning in SETTINGS):
            raise fault(line, f"two columns give the {meaning}. Keep one.")

    # If the algorithms or the problems have no column, then the header must name them.
    named = next((label for label in ("algorithm", "problem") if label not in roles), None)
    if named == "algorithm" and algorithm is not None:
        named = None

    columns: list[Column] = []
    for heading in headings:
        if named:
            columns.append(_wide_column(heading, named, headings, columns, line))
        else:
            columns.append(_long_column(heading, columns, algorithm))
    is_for_one = "algorithm" not in roles and any(column.holds_results for column in columns)
    if algorithm is not None and not is_for_one:
        raise fault(line, "the table seems to name its algorithms. Leave out algorithm=.")
    return columns


def _with_one_problem_column(headings: list[Heading]) -> list[Heading]:
    """Beside a column of problems, F is no function. It is an option, as in DE."""
    if [heading.role for heading in headings].count("problem") < 2:
        return headings
    return [replace(h, role="") if h.text.lower() == "f" else h for h in headings]


def _refuse_single_runs(headings: list[Heading], line: int) -> None:
    """Refuse a table that lists each run, and has no summary such as a mean."""
    runs = [heading.text for heading in headings if heading.role == "run"]
    if runs and not any(h.role in QUANTITIES or h.quantity for h in headings):
        recipe = 'runs.groupby(["algorithm", "problem"])["error"].agg(["mean", "std"])'
        cause = f"the column {quoted(runs[0])} shows that the table lists single runs."
        raise fault(line, f"{cause} Summarize them first, as pandas does with {recipe}.")


def _with_label_column(headings: list[Heading], block: Block) -> list[Heading]:
    """If no heading says "Function" or "Algorithm", the first column holds the problems."""
    if not headings or any(heading.role in ("problem", "algorithm") for heading in headings):
        return headings
    first = headings[0]
    if first.is_in_tier or first.role not in ("", "index"):
        has_heading = False
    elif first.role == "index" or not first.text:
        has_heading = True
    elif block.header[0].spaced:
        has_heading = len(headings) > values_in_a_row(block.rows) and may_head_labels(first.text)
    else:
        has_heading = not all(any(row.cells[len(headings) :]) for row in block.rows)
    others = headings[1:] if has_heading else headings
    return [Heading(role="problem"), *others]


def _with_quantity_column(headings: list[Heading], block: Block) -> list[Heading]:
    """If rows start with Mean or Std, give these words a column, which often has no heading."""
    if any(heading.role == "quantity" for heading in headings):
        return headings
    first_row = next((row for row in block.rows if len(row.filled) > 1), block.rows[0])
    place = next((i for i, cell in enumerate(first_row.cells) if is_quantity(cell)), None)
    if place is None or _quantity_is_in_a_name(headings, block):
        return headings

    if first_row.spaced:  # labels may have several words, so count from the right
        after = Counter(
            len(row.cells) - 1 - i
            for row in block.rows
            for i, cell in enumerate(row.cells)
            if is_quantity(cell)
        )
        end = max(len(headings) - after.most_common(1)[0][0], 1)
        last = headings[end - 1]
        is_spare = last.role in ("index", "printed") or not last.role and may_head_labels(last.text)
        start = end - 1 if is_spare and not last.is_in_tier else end
    else:
        start = max(place, 1)
        end = start + 1 if len(first_row.cells) <= len(headings) else start
    return [*headings[:start], Heading(role="quantity"), *headings[end:]]


def _quantity_is_in_a_name(headings: list[Heading], block: Block) -> bool:
    """Whether wide gaps show that a word such as "best" belongs to a name, as in "DE best"."""
    are_aligned = all(len(row.pieces) == len(headings) for row in block.rows)
    stands_alone = any(is_quantity(piece) for row in block.rows for piece in row.pieces)
    is_in_every_row = all(any(map(is_quantity, row.cells)) for row in block.rows)
    return are_aligned and not stands_alone and not is_in_every_row


def _facing_the_right_way(headings: list[Heading], block: Block) -> list[Heading]:
    """Mend a corner that describes its own line, as in "Algorithm GA PSO" above rows F1 and F2."""
    labels = [heading.role for heading in headings if heading.role in ("algorithm", "problem")]
    if len(labels) != 1:
        return headings
    in_header = any(looks_like_problem(h.text) for h in headings if not h.role)
    in_rows = any(looks_like_problem(cell) for row in block.rows for cell in row.cells[:2])
    if in_header == in_rows:
        return headings
    true_role = "problem" if in_rows else "algorithm"
    return [replace(h, role=true_role) if h.role == labels[0] else h for h in headings]


def _long_column(heading: Heading, left: list[Column], algorithm: str | None) -> Column:
    """A column of a *long* table, whose header names no algorithms and no problems.

    `left` holds the columns to the left of this one.
    """
    labels = {} if algorithm is None else {"algorithm": algorithm}
    if heading.is_in_tier and heading.role == "aside":
        return Column()
    if heading.role in QUANTITIES or heading.quantity:
        labels["quantity"] = heading.quantity or heading.text
    if "quantity" in labels or heading.role == "printed" or heading.dim:
        return Column(holds_results=True, labels=labels, dim=heading.dim)
    if heading.role in LABELS or heading.role in SETTINGS and not _may_be_spent(heading, left):
        return Column(heading.role)
    return Column(heading.text.lower())


def _wide_column(
    heading: Heading, named: str, headings: list[Heading], left: list[Column], line: int
) -> Column:
    """A column of a *wide* table, whose header names each column's algorithm or problem.

    `named` says which of the two it names, and `left` holds the columns to the left of this one.
    """
    if heading.role in ("aside", "index"):
        return Column()
    lacks_name = heading.is_in_tier and not heading.text
    if heading.role in QUANTITIES or heading.role == "printed" or lacks_name:
        fix = ' For one algorithm, give algorithm="NAME".' if named == "algorithm" else ""
        raise fault(line, f"no column names the {named}. {EXAMPLE}{fix}")
    if _may_be_spent(heading, left):
        cause = f"{quoted(heading.text)} may be a budget, a result or a name."
        raise fault(line, f"{cause} Move a budget to the left of the results, or rename it.")
    if heading.role in LABELS or heading.role in SETTINGS:
        return Column(heading.role)
    if heading.role == "detail":
        return Column(heading.text.lower())
    if not heading.text:
        if left:
            raise fault(line, f"column {len(left) + 1} has no heading.")
        return Column()  # the numbers of the rows, as pandas saves them

    name, quantity = heading.text, heading.quantity
    if not quantity:
        name, quantity = _name_and_quantity(heading.text, headings, line)
    if role(quantity) == "aside":
        return Column()
    labels = {named: name, "quantity": quantity} if quantity else {named: name}
    return Column(holds_results=True, labels=labels, dim=heading.dim)


def _may_be_spent(heading: Heading, left: list[Column]) -> bool:
    """Whether a heading such as "FEs" follows the results. It may then say what the runs spent."""
    is_short = bool(_SHORT_BUDGET.fullmatch(heading.text))
    return is_short and any(column.holds_results for column in left)


def _name_and_quantity(text: str, headings: list[Heading], line: int) -> tuple[str, str]:
    """The two parts of a heading such as "GA_std". A plain name has "" for its quantity.

    DE_best may be the best value of DE, or the name of a variant. The other headings tell which.
    """
    name, word = _parted(text)
    if usual_role(word) == "aside" and is_given_name(text):  # such as "GA_Rank"
        return text, ""
    if not word or role(word) == "mean":
        return name, word
    others = [_parted(h.text) for h in headings if not h.role and h.text not in ("", text)]
    has_sibling = any(other_name == name for other_name, _ in others)
    is_usual_here = all(other_word for _, other_word in others)
    if not role(word):
        if has_sibling:
            raise fault(
                line, f"{quoted(word)} in {quoted(text)} {NO_QUANTITY} Rename or delete it."
            )
        return text, ""
    if not (has_sibling or is_usual_here):
        _checks.warn(
            f"{quoted(text)} was read as the {word} of {name}. If it is one name, "
            "end the heading with its quantity, as in DE_best_mean."
        )
    return name, word


@functools.lru_cache(maxsize=2000)
def _parted(text: str) -> tuple[str, str]:
    """A heading without the word for a statistic at its start or its end, and that word or "".

    >>> _parted("GA (std)"), _parted("Mean_DE"), _parted("DE_rand")
    (('GA', 'std'), ('DE', 'Mean'), ('DE_rand', ''))
    """
    *name, last = words(text) or [""]
    if name and role(last) == "mean":  # it may have several words, as in "GA Mean (Std Dev)"
        return " ".join(name), last
    for pattern in _JOINED:
        match = pattern.fullmatch(text)
        if match and not typeset.is_number(match["name"]):
            word = match["word"]
            if is_quantity(word) or usual_role(word) == "aside" or _OTHER_STATISTIC.fullmatch(word):
                return match["name"], word
    return text, ""
