"""From the lines of a header to one heading for each column.

A header of several lines has *tiers*. Each cell of an upper tier spans a group of cells below it:

                 10D                    30D               a tier of dimensions
    F       GA        PSO          GA        PSO          a tier of names
         Mean Std  Mean Std     Mean Std  Mean Std        a tier of quantities

The headings on the left, here only "F", are the *corner*.
"""

import itertools
import re
from collections import Counter
from dataclasses import dataclass, replace

from evokit.tables.parse import typeset
from evokit.tables.parse.blocks import Block, names_in
from evokit.tables.parse.cutting import Row, words
from evokit.tables.parse.headings import (
    EXAMPLE,
    LABELS,
    NO_QUANTITY,
    dimension,
    is_quantity,
    role,
)
from evokit.text.decoding import fault, quoted

SEVERAL_WORDS = 'Put quotes round a name of several words, as in "JADE with archive".'
# Words that head a column of problems, even when they are short or in capitals.
_LABEL_HEADING = re.compile(
    r"(a?tsp|tsplib|map|city|graph|(data)?set|data|task|test|prob|inst|obj|objective|label|x)s?\.?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Heading:
    """What the header says about one column."""

    text: str = ""  # a name such as "GA", or a usual word such as "Function"
    role: str = ""  # of a usual word; see `headings.role`
    quantity: str = ""  # from a tier of quantities, as it is printed
    dim: int | None = None  # from a tier of dimensions

    @property
    def is_in_tier(self) -> bool:
        """Whether the column stands under a tier, and so holds results."""
        return bool(self.quantity or self.dim)


@dataclass
class _Tier:
    """The cells of a header that are of one kind."""

    kind: str  # "names", "quantities" or "dimensions"
    line: Row
    cells: list[str]


def headings_of(block: Block) -> list[Heading]:
    """One heading for each column that the header mentions."""
    if block.header[0].spaced:
        aligned = [replace(line, cells=_aligned_cells(line)) for line in block.header]
        try:
            headings = _headings(aligned)
        except ValueError:  # then the wide gaps are not the borders of the columns
            headings = []
        for_values = [heading for heading in headings if heading.role not in (*LABELS, "index")]
        if len(for_values) >= max(values_in_a_row(block.rows), 1):
            return headings
    return _headings(block.header)


def values_in_a_row(rows: list[Row]) -> int:
    """How many values most rows of a spaced table have. A problem's number does not count."""
    starts = [row.cells[0] for row in rows if row.cells]
    labels = [cell for cell in starts if not is_quantity(cell) and not typeset.is_deviation(cell)]
    labels_are_numbers = all(map(typeset.is_number, labels)) and starts[:1] == labels[:1]
    counts: Counter[int] = Counter()
    for row in rows:
        cells = row.cells[1:] if labels_are_numbers else row.cells
        if row.has_number():
            counts[sum(map(typeset.is_value, cells))] += 1
    return counts.most_common(1)[0][0] if counts else 0


def may_head_labels(word: str) -> bool:
    """Whether an unknown word looks like the heading "Dataset", and not like the name "JADE"."""
    is_plain_word = re.fullmatch(r"#|[A-Z]?[a-z]{3,}\.?", word)
    return bool(is_plain_word or _LABEL_HEADING.fullmatch(word))


def _aligned_cells(line: Row) -> list[str]:
    """The cells of a spaced line if wide gaps part them. A name may then have several words."""
    if len(line.pieces) == 1:
        return line.cells
    cells = []
    for piece in line.pieces:
        parts = words(piece)
        is_one_name = role(parts[0]) not in LABELS and not all(map(role, parts))
        if is_one_name and not all(map(dimension, parts)):
            cells.append(" ".join(parts))
        else:
            cells += parts
    return cells


def _headings(lines: list[Row]) -> list[Heading]:
    """The headings for the lines of a header, each of which is already cut into its cells."""
    if len(lines) == 1 and not any(map(dimension, lines[0].cells)):
        cells = list(lines[0].cells)
        while cells and not cells[-1]:
            cells.pop()
        return [Heading(cell, role(cell)) for cell in cells]

    corner: list[str] = []
    after: list[str] = []
    tiers: dict[str, _Tier] = {}
    for line in lines:
        left, tier, right = _parts(line)
        corner += [cell for cell in left if not _is_title_of(cell, tier, lines)]
        after += right
        if tier.cells:
            tiers.setdefault(tier.kind, _Tier(tier.kind, line, [])).cells += tier.cells

    one_for_each_role = {role(cell) or cell: cell for cell in corner}
    before = [Heading(cell, role(cell)) for cell in one_for_each_role.values()]
    return before + _spread(list(tiers.values())) + [Heading(cell, role(cell)) for cell in after]


def _parts(line: Row) -> tuple[list[str], _Tier, list[str]]:
    """A header's line in three parts: its corner, its tier, and the usual words to the right."""
    cells = line.filled
    if names_in(line):
        kind = "names"
        members = names_in(line)
    elif any(map(is_quantity, cells)):
        kind = "quantities"
        members = [cell for cell in cells if is_quantity(cell)]
    else:
        kind = "dimensions"
        members = [cell for cell in cells if dimension(cell)]
    if not members:
        return cells, _Tier(kind, line, []), []

    start = cells.index(members[0])
    end = len(cells)
    if kind == "quantities":  # each algorithm may also have a column such as Rank
        for cell in cells[start:]:
            if not is_quantity(cell) and role(cell) != "aside":
                raise fault(line.line, f"{quoted(cell)} {NO_QUANTITY} Delete its column.")
    else:
        while role(cells[end - 1]) == "aside":
            end -= 1
    return cells[:start], _Tier(kind, line, cells[start:end]), cells[end:]


def _is_title_of(word: str, tier: _Tier, lines: list[Row]) -> bool:
    """Whether a word in the corner says what its own line holds, and heads no column.

    "Algorithm" does so in a header such as "Algorithm GA PSO / Function Mean Std Mean Std".
    """
    if tier.kind == "quantities":
        return role(word) == "quantity"
    other_roles = {role(cell) for line in lines if line is not tier.line for cell in line.cells}
    return tier.kind == "names" and {"algorithm", "problem"} - other_roles == {role(word)}


def _spread(tiers: list[_Tier]) -> list[Heading]:
    """The headings of the columns under the tiers, which are given from top to bottom."""
    if not tiers:
        return []
    # A tier of one cell, such as "Mean (Std)", holds for all columns, wherever it stands.
    spanning = [tier for tier in tiers if len(tier.cells) > 1] or tiers[-1:]
    lowest = spanning[-1]
    said = {tier.kind: tier.cells * len(lowest.cells) for tier in tiers if len(tier.cells) == 1}
    said[lowest.kind] = lowest.cells

    if len(lowest.cells) > len(set(lowest.cells)) and len(spanning) == 1 and len(tiers) > 1:
        raise _unmatched(tiers[0], lowest)

    corner = []
    places = list(range(len(lowest.cells)))  # for each column, its cell in the tier below
    for lower, upper in itertools.pairwise(reversed(spanning)):
        upper.cells = [cell for cell, _ in itertools.groupby(upper.cells)]  # GA, GA is one span
        groups = _groups(lower, upper)
        if len(upper.cells) == groups[-1] + 2 and may_head_labels(upper.cells[0]):
            corner.append(Heading(upper.cells.pop(0), "index"))
        if len(upper.cells) != groups[-1] + 1:
            raise _unmatched(upper, lower)
        places = [groups[place] for place in places]
        said[upper.kind] = [upper.cells[place] for place in places]

    nothing = [""] * len(lowest.cells)
    names = said.get("names", nothing)
    quantities = said.get("quantities", nothing)
    dimensions = said.get("dimensions", nothing)
    return corner + [
        Heading(name, "aside" if role(quantity) == "aside" else "", quantity, dimension(dim))
        for name, quantity, dim in zip(names, quantities, dimensions)
    ]


def _unmatched(upper: _Tier, lower: _Tier) -> ValueError:
    """The error for a tier that does not have one cell for each group of columns below it."""
    fix = SEVERAL_WORDS if upper.line.spaced else EXAMPLE
    return fault(upper.line.line, f"expected one name above each {quoted(lower.cells[0])}. {fix}")


def _groups(lower: _Tier, upper: _Tier) -> list[int]:
    """For each cell of a tier, the number of its group. Mean Std Mean Std gives 0 0 1 1.

    A new group starts whenever the first cell comes again.
    """
    keys = [role(cell) or cell for cell in lower.cells]
    starts = [key == keys[0] for key in keys]
    numbers = [count - 1 for count in itertools.accumulate(starts)]

    # If groups differ, as in Mean Std Best Mean Std, it is not clear where one of them ends.
    members: list[set[str]] = [set() for _ in range(sum(starts))]
    for number, key in zip(numbers, keys):
        if key != "aside":
            members[number].add(key)
    are_alike = all(group == members[0] for group in members)
    are_plain = keys[0] == "mean" and set(keys) <= {"mean", "std", "aside"}
    if not (are_alike or are_plain or _start_together(lower, upper)):
        cause = "the groups of columns differ, so it is not clear where each ends."
        raise fault(lower.line.line, f"{cause} Head each column in one line, as in GA_mean.")
    return numbers


def _start_together(lower: _Tier, upper: _Tier) -> bool:
    """Whether separators show that each upper cell stands above the start of a group."""
    starts = [i for i, cell in enumerate(lower.line.cells) if cell == lower.cells[0]]
    above = [upper.line.cells.index(cell) for cell in upper.cells if cell in upper.line.cells]
    return not lower.line.spaced and starts == above
