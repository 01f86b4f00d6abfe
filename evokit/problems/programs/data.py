"""Reads a user's data for regression, from arrays, lists or pandas."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from evokit._checks import LARGEST_NUMBER

MAX_ROWS = 1_000_000
MAX_VARIABLES = 1_000
MAX_NUMBERS = 10_000_000  # rows times variables
_MOST_ROWS_NAMED = 5  # in a message
_TO_FRAME = "pd.DataFrame(a_dict) and pd.read_csv(a_path) make a DataFrame."


def is_frame(x: Any) -> bool:
    """Whether `x` is a DataFrame. Asking pandas would load it, which is slow."""
    return hasattr(x, "columns") and hasattr(x, "iloc")


def read_examples(x: Any, y: Any) -> tuple[np.ndarray, np.ndarray, list[Hashable]]:
    """Return the (rows, variables) inputs, the (rows,) targets and the variables' headings.

    If `x` is a DataFrame, `y` may be the heading of one of its columns.
    """
    if is_frame(x) and np.isscalar(y):
        target = columns_named(x, [str(y)])
        x = x.drop(columns=target.columns)
        y = target
    elif isinstance(y, str):
        raise ValueError(f"y can be a name, such as {y!r}, only if x is a DataFrame. {_TO_FRAME}")
    inputs = read_numbers(x, "x")
    targets = read_numbers(y, "y")
    if targets.shape[1] != 1:
        raise ValueError(f"y must have one value for each row, not {targets.shape[1]}.")
    if len(inputs) != len(targets):
        raise ValueError(
            f"x has {len(inputs):,} rows and y has {len(targets):,}. They must have equally many: "
            "x is (rows,) or (rows, variables), and y is (rows,)."
        )
    if inputs.size == 0:
        raise ValueError("x is empty. It needs at least one row and one variable.")
    if _is_pandas(x) and _is_pandas(y) and not x.index.equals(y.index):
        raise ValueError(
            "x and y have different indexes, so their rows may not belong together. "
            "Use y.loc[x.index], or y.to_numpy() if the order is right."
        )
    if np.abs(targets).max() > LARGEST_NUMBER:
        raise ValueError(
            f"y has a value beyond ±{LARGEST_NUMBER:g}, so errors could overflow. Change its units."
        )
    if is_frame(x) and _is_pandas(y):
        _refuse_target_among_inputs(x, y, inputs, targets[:, 0])
    return inputs, targets[:, 0], _headings(x, inputs.shape[1])


def read_new_inputs(x: Any, names: list[str], by_name: bool) -> np.ndarray:
    """Turn the inputs for a prediction into a (rows, variables) array. `x` may be a single row.

    With `by_name`, the variables are found in pandas objects by their `names`.
    """
    if np.isscalar(x):
        x = [x]
    is_labelled = by_name and _is_pandas(x)
    if is_labelled and x.ndim == 1 and all(name in x.index for name in names):
        x = x.to_frame().T  # a row of a DataFrame, such as frame.iloc[0]
    if is_labelled and is_frame(x):
        x = columns_named(x, names)
    inputs = read_numbers(x, "x")
    if not is_labelled and np.shape(x) == (len(names),):  # a flat list with a value for each
        return inputs.T
    if inputs.shape[1] != len(names):
        raise ValueError(
            f"x must have shape (rows, {len(names)}), with a column for each of {names}, "
            f"not {np.shape(x)}."
        )
    return inputs


def columns_named(frame: Any, names: list[str]) -> Any:
    """The columns of a DataFrame that have these names, in this order."""
    headings = [str(heading) for heading in _headings(frame, frame.shape[1])]
    for name in names:
        if name not in headings:
            raise ValueError(f"x has no column {name!r}. Its columns are {headings}.")
    return frame.iloc[:, [headings.index(name) for name in names]]


def read_numbers(given: Any, role: str) -> np.ndarray:
    """Copy one column or several into a (rows, columns) array of finite floats.

    `role` is "x" or "y", for messages.
    """
    if _is_pandas(given):
        table = given
    elif hasattr(given, "__array__"):
        table = np.asanyarray(given)
    else:
        if isinstance(given, Sequence):  # a huge range must be refused before it fills an array
            _refuse_too_large(len(given), 1, role)
        table = np.array(given, dtype=object)  # a list may hold None or text
    if table.ndim == 0:
        raise ValueError(
            f"{role} must be a list, an array or a DataFrame, not {type(given).__name__}. "
            + _TO_FRAME
        )
    if table.ndim > 2:
        raise ValueError(f"{role} must have shape (rows,) or (rows, columns), not {table.shape}.")
    rows = len(table)
    columns = table.shape[1] if table.ndim == 2 else 1
    _refuse_too_large(rows, columns, role)

    numbers = np.empty((rows, columns))
    for i in range(columns):
        column, title = _column(table, i, role)
        numbers[:, i] = _as_floats(column, title)
    _refuse_missing(numbers, table, role)
    return numbers


def _refuse_too_large(rows: int, columns: int, role: str) -> None:
    """Raise a ValueError if a table of this size is past a limit."""
    if rows > MAX_ROWS or columns > MAX_VARIABLES or rows * columns > MAX_NUMBERS:
        size = f"{rows:,} rows" if columns == 1 else f"{rows:,} rows and {columns:,} columns"
        raise ValueError(
            f"{role} has {size}. The limits are {MAX_ROWS:,} rows, {MAX_VARIABLES:,} columns and "
            f"{MAX_NUMBERS:,} numbers. Use a sample of the data."
        )


def _refuse_target_among_inputs(x: Any, y: Any, inputs: np.ndarray, targets: np.ndarray) -> None:
    """Raise a ValueError if y is a column of the DataFrame x, as in (frame, frame["y"])."""
    (target_heading,) = _headings(y, 1)
    for heading, column in zip(x.columns, inputs.T):
        if heading == target_heading and np.array_equal(column, targets):
            raise ValueError(
                f"y is also the column {heading!r} of x, so a program could simply copy it. "
                f"Write Regression(frame, {heading!r}), which takes that column out of x."
            )


def _is_pandas(given: Any) -> bool:
    """Whether this is a DataFrame or a Series."""
    return hasattr(given, "iloc")


def _column(table: Any, i: int, role: str) -> tuple[Any, str]:
    """Column i of a table, and what messages call it."""
    if table.ndim == 1:
        return table, role
    if is_frame(table):
        return table.iloc[:, i], f"column {table.columns[i]!r} of {role}"
    return table[:, i], f"column {i} of {role}"


def _as_floats(column: Any, title: str) -> np.ndarray:
    """One column as (rows,) floats. A missing value becomes NaN."""
    fix = "Turn it into numbers, or leave it out."
    if column.dtype.kind in "cmM":  # complex numbers, durations and dates
        raise ValueError(f"Expected real numbers in {title}, not {column.dtype}. {fix}")
    try:
        if _is_pandas(column):
            return column.astype(object).to_numpy(float, na_value=np.nan)
        return np.ma.filled(column.astype(float), np.nan)  # a masked entry is missing
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"Expected numbers in {title} ({error}). {fix}") from None


def _refuse_missing(numbers: np.ndarray, table: Any, role: str) -> None:
    """Raise a ValueError that names the rows with a missing or infinite value, if there are any."""
    is_bad = ~np.isfinite(numbers)
    bad_rows = np.flatnonzero(is_bad.any(axis=1))
    if len(bad_rows) == 0:
        return
    first_rows = bad_rows[:_MOST_ROWS_NAMED]
    labels = table.index[first_rows] if _is_pandas(table) else first_rows
    rows = ", ".join(repr(label) for label in labels.tolist())
    if len(bad_rows) > len(first_rows):
        rows += f" and {len(bad_rows) - len(first_rows):,} more"
    noun = "row" if len(bad_rows) == 1 else "rows"
    message = f"A value of {role} is missing or infinite in {noun} {rows}."
    if table.ndim == 2:
        _, title = _column(table, int(is_bad[bad_rows[0]].argmax()), role)
        message += f" The first is in {title}."
    fix = "Fill in the values, or drop those rows."
    if not np.isinf(numbers).any():  # dropna keeps infinite values
        fix += " For a DataFrame, frame.dropna() drops them."
    raise ValueError(f"{message} {fix}")


def has_headings(x: Any) -> bool:
    """Whether the data name their own variables."""
    return is_frame(x) or (_is_pandas(x) and x.name is not None)


def _headings(x: Any, variables: int) -> list[Hashable]:
    """The data's own headings, which need not be text. Without any: x, or x0, x1 and so on."""
    if is_frame(x):
        names = [str(heading) for heading in x.columns]
        if len(set(names)) < len(names):
            repeated = max(names, key=names.count)
            raise ValueError(f"x has several columns named {repeated!r}. Give each its own name.")
        return x.columns.tolist()
    if has_headings(x):
        return x.to_frame().columns.tolist()
    if variables == 1:
        return ["x"]
    return [f"x{i}" for i in range(variables)]
