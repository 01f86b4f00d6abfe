"""How papers write numbers, deviations, missing values and the marks of significance tests."""

import re

# Raised digits and long minus signs become plain ones. Spaces, carets and brackets are dropped.
_TO_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−–‐‑", "0123456789-+----", " ^{}()")
_SIGN = "[-+−–‐‑]"
_TIMES = "[×x*·⋅]"
_POWER = rf"10 ?(?:\^ ?[{{(]?{_SIGN}?\d+[}})]?|[⁻⁺]?[⁰¹²³⁴-⁹]+)"  # 10^-3, 10^{-3} or 10⁻³
_MARK = r"(?: ?[*∗†‡§≈]+| ?\([-+−–=≈~]\)|[-+−=])?"  # of a footnote, or of a significance test
_NOTHING = r"(?:n/?a|n\.a\.|nan|[-−–—]+)"
_DIGITS = r"[.,]?\d(?:[\d.,'’]*\d)?"  # with any marks between them, as in 1,234.5
_SPACED_THOUSANDS = r"(?: \d{3}(?:[.,]\d+)?)*"  # the " 234.5" of 1 234.5


def _number_pattern(digits: str) -> str:
    """A pattern for a number with or without an exponent, given the pattern for its digits."""
    with_e = rf"e(?: ?{_SIGN} ?)?\d+"  # 1.2E − 03
    lowered_power = rf"10(?: ?{_SIGN})?\d+"  # a PDF gives 10⁻³ as 10−3
    with_ten = rf" ?{_TIMES} ?(?:{_POWER}|{lowered_power})"  # 1.2 × 10^-3
    return rf"{_SIGN}?(?:{_POWER}|{digits}(?:{with_e}|{with_ten})?)"


def _cell_pattern(number: str) -> str:
    """A pattern for a number and perhaps its deviation. Each of them is captured in a group."""
    after_plus_minus = rf" ?(?:±|\+/?[-−]) ?({number})"
    in_brackets = rf" ?\(±? ?({number})\)"
    unknown = r" ?± ?nan| ?\(nan\)"  # the deviation of a single run
    return rf"'?({number}){_MARK}(?:{after_plus_minus}|{in_brackets}|{unknown})?{_MARK}"


_NUMBER = _number_pattern(_DIGITS)
_NO_VALUE = rf"{_NOTHING}(?: ?± ?{_NOTHING}| ?\({_NOTHING}\))?"  # also nan ± nan
_DEVIATION = rf"\(±? ?{_NUMBER}\){_MARK}|± ?{_NUMBER}{_MARK}"  # on a line below its mean

# Between separators, a space may also part the thousands, or stand before a test's mark.
_CELL = re.compile(
    _cell_pattern(_number_pattern(_DIGITS + _SPACED_THOUSANDS)) + "(?: [-+−–=~])?", re.IGNORECASE
)
# Anything that stands for a result, in a line whose cells are parted only by spaces.
VALUE = f"{_cell_pattern(_NUMBER)}|{_DEVIATION}|nan ?± ?nan|nan \\(nan\\)"


def numbers(cell: str) -> list[str]:
    """The number in a cell, and its deviation if it has one. A cell of text gives an empty list.

    >>> numbers("1,20 × 10⁻³ (4E−04)†")
    ['1,20e-3', '4e-04']
    """
    match = _CELL.fullmatch(" ".join(cell.split()))
    if not match:
        return []
    return [_with_plain_exponent(number) for number in match.groups() if number]


def _with_plain_exponent(number: str) -> str:
    """Write the exponent of a number with an e, so that both 1×10⁻³ and 10⁻³ become 1e-3."""
    number = re.sub(rf"^({_SIGN}?)(?={_POWER})", r"\g<1>1×", number)
    return re.sub(f"{_TIMES}10", "e", number.lower().translate(_TO_PLAIN))


def is_number(cell: str) -> bool:
    """Whether a cell holds a number, with or without its deviation."""
    return bool(_CELL.fullmatch(" ".join(cell.split())))


def is_blank(cell: str) -> bool:
    """Whether the paper printed no value here: nothing, a dash, or "N/A"."""
    return not cell or bool(re.fullmatch(_NO_VALUE, cell, re.IGNORECASE))


def is_value(cell: str) -> bool:
    """Whether a cell can stand in a column of results: a number, 28/30, or a sign for no value."""
    return is_number(cell) or is_count(cell) or is_blank(cell)


def is_count(cell: str) -> bool:
    """Whether a cell counts successes out of runs, as "28/30" does."""
    return bool(re.fullmatch(r"\d+ ?/ ?\d+", cell))


def is_deviation(cell: str) -> bool:
    """Whether a cell holds a deviation without its mean: "(0.2)" or "± 0.2"."""
    return bool(re.fullmatch(_DEVIATION, cell, re.IGNORECASE))


def is_mark(cell: str) -> bool:
    """Whether a cell holds only the outcome of a significance test, such as + or ≈."""
    return bool(re.fullmatch(r"[-+−–=≈~*†‡]|\([-+−–=≈~]\)", cell))
