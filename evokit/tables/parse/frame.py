"""`ek.read_table`: what evokit understands of a printed table, as a DataFrame."""

import pandas as pd

from evokit.tables.parse import pasted


def read_table(
    source: "pasted.Source",
    *,
    algorithm: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> pd.DataFrame:
    """Read a printed table as `ek.audit` does, and return one row for each of its numbers.

    Check the result against the paper. You may change it, and then pass it to `ek.audit`.

    Parameters
    ----------
    source
        A path, pasted lines, a DataFrame or a list of dicts. docs/inputs.md shows the layouts.
    algorithm
        Whose results these are, for a table of one algorithm that does not name it.
    encoding, decimal
        As for `read_tsp`.

    Returns
    -------
    The columns algorithm, problem, quantity and printed, and one more for each setting, such as
    dim. `printed` is text, so that it keeps the paper's digits: 1.20 says more than 1.2.

    Examples
    --------
    >>> read_table("F  Gen  GA \\n f1  500  1.20E−03 (4E−04)")
      algorithm problem quantity   printed generations
    0        GA      f1     mean  1.20e-03         500
    1        GA      f1      std     4e-04         500
    """
    if algorithm is not None and not (isinstance(algorithm, str) and algorithm.strip()):
        raise ValueError(f'algorithm must be a label such as "GA", not {algorithm!r}.')
    records = []
    for entry in pasted.read_table(source, encoding, decimal, algorithm):
        labels = {
            "algorithm": entry.algorithm,
            "problem": entry.problem,
            "quantity": entry.quantity,
            "printed": entry.printed,
        }
        records.append(labels | entry.settings)
    frame = pd.DataFrame(records, dtype=object)  # so that whole numbers stay whole beside gaps
    for name in frame.columns:
        frame[name] = _with_visible_digits(frame[name])
    return frame


def _with_visible_digits(column: pd.Series) -> pd.Series:
    """The column in a form that shows its small numbers. Among objects, pandas shows 1e-10 as 0.0.

    A column with fractions becomes one of floats, or one of text if it also holds words.
    """
    kinds = {type(value) for value in column.dropna()}
    if float not in kinds:
        return column
    if str in kinds:
        return column.map(str, na_action="ignore").astype(object)
    return column.astype(float)
