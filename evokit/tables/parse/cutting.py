"""Cutting lines into cells.

Text from a spreadsheet has a separator between its cells, such as a tab. Text from a PDF has only
spaces, which also stand inside cells: "1.2 ± 0.3", "Std Dev". We call such a table *spaced*.
"""

import re
from dataclasses import dataclass, field

from evokit.tables.parse import typeset
from evokit.tables.parse.headings import DIMENSION, role
from evokit.text import splitting
from evokit.text.decoding import Line

SEPARATORS = "\t;|, "  # the surest comes first

_MEAN = r"(?:mean|average|avg|ave?)\.?(?: (?:error|err|value|fitness)\.?)?"
_STD = r"(?:std?\.? ?dev\.?|(?:std\.?|standard) deviation|std?\.?|s\.? ?d\.?)"

# The cells that have spaces in them. Any other word is a cell of its own.
_PHRASES = [
    r'"[^"]*"',
    rf"{_MEAN} ?(?:± ?{_STD}|\(±? ?(?:{_STD}|r|rank)\))",  # Mean ± SD, Mean (Std Dev), Mean (R)
    r"(?:mean|average|avg|ave|cpu)\.? (?:rank|ranking|time)",
    _MEAN,
    _STD,
    r"(?:best|worst) (?:value|fitness|error)|successful runs|evaluations to target|max fes",
    r"(?:test|benchmark) (?:function|problem)s?|(?:function|func\.?) (?:no\.?|id)",
    r"schwefel(?:['’]s)?(?: problem)? (?:1\.2|2\.2[0-6])|shekel (?:5|7|10)|hartmann? [36]",
    r"[a-z]\S* \[\d+\]",  # a name and its citation: JADE [12]
    DIMENSION,
    typeset.VALUE,
]
_CELL = re.compile(rf"(?:{'|'.join(_PHRASES)})(?!\S)|\S+", re.IGNORECASE)

# A PDF parts the label f₁₅(x) at the start of a line into "f 15 (x)".
_PARTED_LABEL = re.compile(r"^(?P<letter>\s*[fF]) ?(?P<number>\d+)(?: \(x\))?(?!\S)")
# The name of a group of functions may stand to the left of its first row: "Unimodal F1 ...".
_GROUP_NAME = re.compile(
    r"^\s*(?:(?:unimodal|multimodal|hybrid|composition|functions)\s+)+(?=f ?\d)", re.IGNORECASE
)


@dataclass(frozen=True)
class Row:
    """One line of a table, cut into cells."""

    line: int
    cells: list[str]
    # Only in a spaced table: the same line, cut only where it has two spaces or more.
    pieces: list[str] = field(default_factory=list)
    dim: int | None = None  # the number of variables, if a line such as "D = 30" stands above

    @property
    def spaced(self) -> bool:
        """Whether only spaces parted the cells. Then an empty cell has left no trace."""
        return bool(self.pieces)

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    def has_number(self) -> bool:
        """Whether any cell holds a number, or a count such as 28/30."""
        return any(typeset.is_number(cell) or typeset.is_count(cell) for cell in self.cells)

    def is_prose(self) -> bool:
        """Whether the line reads like a sentence: five plain words or more are in lower case."""
        if not self.spaced and len(self.filled) > 1:
            return False
        words = " ".join(self.cells).split()
        return sum(word.isalpha() and word.islower() and not role(word) for word in words) >= 5


def cut(lines: list[Line], separator: str) -> list[Row]:
    """Cut each line into cells at the separator."""
    if separator == " ":
        return [_spaced_row(number, line) for number, line in lines]
    rows = []
    for number, line in lines:
        unframed = re.sub(r"^\s*\|(.*)\|\s*$", r"\1", line)  # Markdown has a bar at each end
        cells = splitting.parts(unframed, separator)
        rows.append(Row(number, [" ".join(cell.split()) for cell in cells]))
    return rows


def words(text: str) -> list[str]:
    """Cut text at its spaces, but keep in one piece what belongs together.

    >>> words("Schwefel 2.22  Mean (Std Dev)  7.1E + 02 ± 2.0E + 01")
    ['Schwefel 2.22', 'Mean (Std Dev)', '7.1E + 02 ± 2.0E + 01']
    """
    return [cell[0].strip('"') for cell in _CELL.finditer(" ".join(text.split()))]


def _spaced_row(number: int, line: str) -> Row:
    """Cut a line that has only spaces between its cells."""
    line = _GROUP_NAME.sub("", line)
    line = _PARTED_LABEL.sub(r"\g<letter>\g<number>", line)
    pieces = re.split(r"\s{2,}", line.strip())
    return Row(number, words(line), pieces)
