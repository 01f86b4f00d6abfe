"""Reading a printed table, as people paste or type it: which number belongs to what.

The steps, each in a module of its own:

1. `cleaning` takes away markup, captions and rules.
2. `cutting` cuts each line into cells.
3. `skipping` drops the lines that hold no results, such as ranks and totals.
4. `blocks` finds each header and the rows under it.
5. `header` gives each column one heading, and `columns` says what it holds.
6. `fitting` gives each row one cell for each column. `names` joins a name of several words.
7. `body` reads the cells.

Where a step cannot be sure, it refuses the table. A wrong number would wrong a paper's authors.
"""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeAlias

from evokit.tables.parse.blocks import Block, split_blocks
from evokit.tables.parse.body import read_cells
from evokit.tables.parse.cleaning import clean
from evokit.tables.parse.cutting import SEPARATORS, Row, cut
from evokit.tables.parse.entry import MAX_NUMBERS, Entry, too_large
from evokit.tables.parse.headings import EXAMPLE
from evokit.tables.parse.skipping import result_rows
from evokit.text.decoding import LineError, as_text, fault, naming, read_text
from evokit.text.splitting import check_mark

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame | Sequence[Mapping[str, object]]"

_LONGEST_QUOTE = 120  # characters of a line that an error message shows


def read_table(
    source: Source,
    encoding: str | None = None,
    decimal: str | None = None,
    algorithm: str | None = None,
) -> list[Entry]:
    """The numbers in a file, in pasted lines of text, in a DataFrame or in a list of dicts.

    >>> [entry[:4] for entry in read_table("problem GA \\n F1 1.20E−03 ± 4×10⁻⁴")]
    [('GA', 'F1', 'mean', '1.20e-03'), ('GA', 'F1', 'std', '4e-4')]
    """
    check_mark(decimal)
    if isinstance(source, str) and re.search("[\n\r]", source):
        return _read_text(as_text(source.encode(), "utf-8"), decimal, algorithm)
    if isinstance(source, str | os.PathLike):
        with naming(source) as file:
            text = read_text(file, encoding, decimal=decimal)
            return _read_text(text, decimal, algorithm)

    header, *rows = _frame_rows(source)
    texts = {row.line: ",".join(row.cells) for row in [header, *rows]}
    with _quoting(texts.__getitem__):
        body = [row for row in result_rows([header, *rows]) if row.line != header.line]
        return read_cells([Block([header], body)], ",", decimal, algorithm)


def _read_text(text: str, decimal: str | None, algorithm: str | None) -> list[Entry]:
    """The entries of a table that is given as text. The first separator that fits is used."""
    with _quoting(lambda line: text.split("\n", line)[line - 1]):
        lines = clean(text)
        for separator in SEPARATORS:
            if separator == " " or any(separator in line for _, line in lines):
                rows = result_rows(cut(lines, separator))
                blocks = split_blocks(rows, algorithm_is_known=algorithm is not None)
                if blocks:
                    return read_cells(blocks, separator, decimal, algorithm)
        first_line = lines[0][0] if lines else 1
        raise fault(first_line, _why_no_header([line for _, line in lines]))


def _why_no_header(lines: list[str]) -> str:
    """The likely reason why no header was found in these lines."""
    short = sum(len(line.split()) == 1 and not re.search("[,;|]", line) for line in lines)
    if short > max(len(lines) / 2, 3):
        return (
            "most lines hold only one cell, so the rows are lost. Copy the table with another PDF "
            "viewer, or with pdftotext -layout."
        )
    return f"expected a header above the numbers. {EXAMPLE}"


@contextmanager
def _quoting(text_of: Callable[[int], str]) -> Iterator[None]:
    """Add to a refusal the line that it is about. `text_of` gives a line for its number."""
    try:
        yield
    except LineError as error:
        text = " ".join(text_of(error.line)[: 10 * _LONGEST_QUOTE].split())
        if len(text) > _LONGEST_QUOTE:
            text = text[:_LONGEST_QUOTE] + "..."
        advice = "After you mend it, ek.read_table(table) shows what is understood."
        raise ValueError(f"{error}\n    {text}\n{advice}") from None


def _frame_rows(source: Source) -> list[Row]:
    """The header and the rows of a DataFrame or of a list of dicts, with each cell as text."""
    import pandas as pd

    if isinstance(source, list | tuple) and all(isinstance(row, Mapping) for row in source):
        source = pd.DataFrame(source, dtype=object)  # so that whole numbers stay whole
    if not isinstance(source, pd.DataFrame):
        raise ValueError("The table must be a path, pasted lines, a DataFrame or a list of dicts.")
    if len(source) > MAX_NUMBERS or source.size > 10 * MAX_NUMBERS:  # most cells may be labels
        raise too_large(1)

    # An index without a name, of integers (kind "i"), only numbers the rows.
    index_holds_labels = any(source.index.names) or source.index.dtype.kind != "i"
    if index_holds_labels:
        source = source.reset_index(names=[name or "" for name in source.index.names])
    rows = [Row(1, [_heading(column) for column in source.columns])]
    texts = source.astype(str).where(source.notna(), "").to_numpy()
    for line, cells in enumerate(texts, start=2):
        if any(cells):
            rows.append(Row(line, [cell.strip() for cell in cells]))
    return rows


def _heading(column: object) -> str:
    """The name of a DataFrame's column as text. A name in levels, ("GA", "mean"), is joined."""
    levels = column if isinstance(column, tuple) else [column]
    name = " ".join(map(str, levels)).strip()
    return "" if re.fullmatch(r"Unnamed: \d+", name) else name  # as pandas reads an empty heading
