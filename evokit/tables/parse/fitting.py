"""Fitting rows to the columns, so that each row has one cell for each, and all of its labels."""

import itertools
import re
from dataclasses import replace
from textwrap import shorten

from evokit.tables.parse import typeset
from evokit.tables.parse.columns import Column
from evokit.tables.parse.cutting import Row
from evokit.tables.parse.header import SEVERAL_WORDS
from evokit.tables.parse.headings import LABELS, NO_QUANTITY, is_quantity, looks_like_problem, role
from evokit.tables.parse.names import fits, with_name_joined
from evokit.text.decoding import fault, quoted


def full_rows(rows: list[Row], columns: list[Column]) -> list[Row]:
    """The rows of a block, each with one cell for each column and with its labels filled in."""
    names = [column.name for column in columns]
    label_at = min(i for i, name in enumerate(names) if name in ("problem", "algorithm"))
    # Rows that fit as they are show what the labels of the others should look like.
    fitting = [dict(zip(names, row.cells)) for row in rows if len(row.cells) == len(columns)]
    labels_are_numbers = any(row[names[label_at]].isdigit() for row in fitting)
    algorithms = {row["algorithm"] for row in fitting if "algorithm" in row}
    header_may_be_short = len(rows) > 1 and not fitting
    rows = _without_average(rows, names)

    lone_labels = {row.line for row in rows if _is_lone_label(row, columns)}
    fitted = []
    for row in rows:
        if row.line not in lone_labels:
            if row.spaced:
                cells = _spaced_cells(
                    row, columns, labels_are_numbers, algorithms, header_may_be_short
                )
                row = replace(row, cells=cells)
            row = _with_checked_width(row, columns)
        fitted.append(row)

    fitted = _with_lone_labels_placed(fitted, lone_labels, label_at)
    fitted = _with_deviations_joined(fitted, columns)
    if "quantity" in names:
        fitted = _with_centred_labels_placed(fitted, label_at, names.index("quantity"))
        _check_last_row(fitted, label_at, names.index("quantity"))
    return _filled_down(fitted, columns)


def _without_average(rows: list[Row], names: list[str]) -> list[Row]:
    """Drop a last row that gives the mean over all problems."""
    label = " ".join(itertools.takewhile(lambda cell: not typeset.is_value(cell), rows[-1].filled))
    if len(rows) > 2 and "quantity" not in names and role(label) == "mean":
        return rows[:-1]
    return rows


def _is_lone_label(row: Row, columns: list[Column]) -> bool:
    """Whether a line has only a label. A PDF gives this for a label that spans several rows."""
    is_alone = len(row.cells) == 1 and len(columns) > 1
    return (
        is_alone and not typeset.is_value(row.cells[0]) and not typeset.is_deviation(row.cells[0])
    )


def _spaced_cells(
    row: Row,
    columns: list[Column],
    labels_are_numbers: bool,
    algorithms: set[str],
    header_may_be_short: bool,
) -> list[str]:
    """Fit a row that was cut at its spaces, and so may have too many cells or too few.

    The last three arguments describe the table's other rows.
    """
    if len(row.cells) <= len(columns):
        return _with_room_for_labels(row.cells, columns, labels_are_numbers)
    aligned = [_without_gaps_in_zeros(piece) for piece in row.pieces]
    aligned = _with_room_for_labels(aligned, columns, labels_are_numbers)
    if len(aligned) == len(columns) and fits(aligned, columns):
        return aligned
    return with_name_joined(row.cells, columns, algorithms, header_may_be_short)


def _with_room_for_labels(
    cells: list[str], columns: list[Column], labels_are_numbers: bool
) -> list[str]:
    """Put empty cells before a short row, if it lacks only labels, which the row above gives."""
    missing = len(columns) - len(cells)
    if missing <= 0 or any(column.holds_results for column in columns[:missing]):
        return cells
    first = columns[missing]  # the column in which the row then starts
    if first.name == "quantity":
        starts_there = not typeset.is_number(cells[0]) and not looks_like_problem(cells[0])
    elif first.name in LABELS:
        is_problem = first.name == "problem" or not looks_like_problem(cells[0])
        starts_there = is_problem and not typeset.is_number(cells[0])
    else:
        is_number = typeset.is_number(cells[0]) and not labels_are_numbers
        starts_there = is_number or typeset.is_deviation(cells[0])
    return [""] * missing + cells if starts_there else cells


def _without_gaps_in_zeros(piece: str) -> str:
    """Mend a number such as "0.0 0 0136". Some PDFs give a space between two zeros."""
    mended = re.sub(r"(?<=0) (?=0)", "", piece)
    return mended if "." in mended and typeset.is_number(mended) else piece.strip('"')


def _with_checked_width(row: Row, columns: list[Column]) -> Row:
    """The row with exactly one cell for each column. Empty cells on the right are cut off."""
    cells = row.cells
    width = len(columns)
    if len(cells) >= width and not any(cells[width:]):
        return replace(row, cells=cells[:width])
    is_mostly_words = 2 * sum(map(typeset.is_value, cells)) < len(cells)
    if (
        not row.has_number() and 0 < len(set(row.filled)) <= len(row.filled) / 2
    ):  # as in PR SR PR SR
        fix = f"If this line heads the columns: {quoted(row.filled[0])} {NO_QUANTITY}"
    elif not row.spaced:
        fix = "Write - for an empty cell, and put quotes round one that holds the separator."
    elif is_mostly_words or len(cells) == 1:
        fix = f"Delete a line that holds no results, or join a heading's lines. {SEVERAL_WORDS}"
    elif len(cells) < width:
        fix = f"Write - for an empty cell. {SEVERAL_WORDS}"
    elif any(map(typeset.is_blank, cells)):
        fix = "A lone dash counts as a cell: delete a test's mark, and join a sign to its number."
    else:
        fix = f"Give each column a heading, and delete spaces inside numbers. {SEVERAL_WORDS}"
    # The fault may also lie in the header, so show how that was understood.
    understood = " | ".join(column.name or " ".join(column.labels.values()) for column in columns)
    cause = f"there are {len(cells)} cells under {width} headings ({shorten(understood, 100)})."
    raise fault(row.line, f"{cause} {fix}")


def _with_lone_labels_placed(rows: list[Row], lone_labels: set[int], label_at: int) -> list[Row]:
    """Give each label that stands on a line of its own to the rows that it spans.

    `lone_labels` holds the numbers of these lines, and `label_at` is the column of the labels.
    """
    placed = []
    for lacks_labels, group in itertools.groupby(
        rows, lambda row: row.line in lone_labels or not row.cells[label_at]
    ):
        run = list(group)
        labels = [row for row in run if row.line in lone_labels]
        others = [row for row in run if row.line not in lone_labels]
        if not (lacks_labels and labels):
            placed += run
            continue
        shape = "".join("L" if row.line in lone_labels else "r" for row in run)
        sizes = _rows_for_each_label(shape)
        if not sizes:
            cause = f"it is not clear which rows belong to {quoted(labels[0].cells[0])}."
            raise fault(labels[0].line, f"{cause} Put it at the start of its row, or delete it.")
        owners = [label.cells[0] for label, size in zip(labels, sizes) for _ in range(size)]
        placed += [_with_cell(row, label_at, owner) for row, owner in zip(others, owners)]
    return placed


def _rows_for_each_label(shape: str) -> list[int]:
    """How many rows each label spans, in lines whose `shape` has L for a label and r for a row.

    Either all labels stand above their rows, or all in the middle. Otherwise the list is empty.

    >>> [_rows_for_each_label(shape) for shape in ["LrrLrrr", "rLrrLr", "rrLr"]]
    [[2, 3], [2, 2], []]
    """
    if re.fullmatch("(Lr+)+", shape):
        return [len(rows) for rows in shape.split("L")[1:]]
    centred = [match[0] for match in re.finditer(r"(r+)L\1", shape)]
    return [len(span) - 1 for span in centred] if "".join(centred) == shape else []


def _with_deviations_joined(rows: list[Row], columns: list[Column]) -> list[Row]:
    """Join a row such as "(0.1) (0.2)" to the row of means above it."""
    results = [i for i, column in enumerate(columns) if column.holds_results]
    joined: list[Row] = []
    for row in rows:
        printed = [i for i in results if not typeset.is_blank(row.cells[i])]
        if not (joined and printed and all(typeset.is_deviation(row.cells[i]) for i in printed)):
            joined.append(row)
            continue
        cells = list(joined[-1].cells)
        for i, cell in enumerate(row.cells):
            if i in printed and len(typeset.numbers(cells[i])) == 1:
                cells[i] += f" {cell}"
            elif i in printed or i not in results and cell not in ("", cells[i]):
                raise fault(row.line, f"{quoted(cell)} does not belong to a mean in the row above.")
        joined[-1] = replace(joined[-1], cells=cells)
    return joined


def _with_centred_labels_placed(rows: list[Row], label_at: int, quantity_at: int) -> list[Row]:
    """Move each label to the first of its rows, if it is printed beside a later one.

    In "Best / F1 Mean / Std", F1 spans three rows. The next label's rows start at the next Best.
    """
    if not rows or rows[0].cells[label_at]:
        return rows
    groups: list[list[Row]] = []
    for row in rows:
        if role(row.cells[quantity_at]) == role(rows[0].cells[quantity_at]):
            groups.append([])
        groups[-1].append(row)

    placed = []
    for group in groups:
        labels = {row.cells[label_at] for row in group} - {""}
        if len(labels) != 1:
            cause = "it is not clear which label this row has."
            raise fault(group[0].line, f"{cause} Put each label at the start of its first row.")
        placed += [_with_cell(row, label_at, *labels) for row in group]
    return placed


def _check_last_row(rows: list[Row], label_at: int, quantity_at: int) -> None:
    """Refuse a last row such as "Best 3 4" if it has no label, and no other problem has one."""
    labels = {row.cells[label_at] for row in rows} - {""}
    if len(labels) < 2 or rows[-1].cells[label_at]:
        return
    quantity = rows[-1].cells[quantity_at]
    if is_quantity(quantity) and all(
        role(r.cells[quantity_at]) != role(quantity) for r in rows[:-1]
    ):
        cause = f"only the last row gives {quoted(quantity)}, so it may sum up the whole table."
        raise fault(rows[-1].line, f"{cause} Delete it, or start it with its problem.")


def _filled_down(rows: list[Row], columns: list[Column]) -> list[Row]:
    """Fill the empty cells at the start of each row from the row above."""
    filled = []
    above = [""] * len(columns)
    for row in rows:
        own = next((i for i, c in enumerate(columns) if row.cells[i] or c.holds_results), 0)
        above = above[:own] + row.cells[own:]
        filled.append(replace(row, cells=above))
    return filled


def _with_cell(row: Row, place: int, text: str) -> Row:
    """A copy of a row with another text in one cell."""
    return replace(row, cells=[*row.cells[:place], text, *row.cells[place + 1 :]])
