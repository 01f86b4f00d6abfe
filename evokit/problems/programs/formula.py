"""Writes a program as a formula that a person can read, and that is also valid Python."""

import keyword
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from evokit.problems.programs.functions import CODES, FUNCTIONS

_RESERVED = {*CODES, "abs", "div", "plog", "data"}  # the names that a formula uses itself
# How tightly a part holds together. A looser part needs brackets inside a tighter one.
_SUM = 1
_PRODUCT = 2
_ATOM = 3


@dataclass(frozen=True)
class _Part:
    """The formula of one subtree."""

    text: str
    tightness: int
    is_ever_zero: bool  # at some point of the data


def variable_text(name: Hashable) -> str:
    """How a formula refers to a column. Any name but a plain word is quoted, so it stays text.

    >>> variable_text("speed"), variable_text("km/h"), variable_text(3)
    ('speed', "data['km/h']", 'data[3]')
    """
    if not isinstance(name, str):  # a table without a header has the headings 0, 1, 2 and so on
        return f"data[{name!r}]"
    is_word = name.isascii() and name.isidentifier() and not name.startswith("_")
    if is_word and name not in _RESERVED and not keyword.iskeyword(name):
        return name
    return f"data[{name!r}]"


def write_formula(codes: np.ndarray, labels: list[str], is_ever_zero: np.ndarray) -> str:
    """Write one tree, from the code, the label and a flag for each of its nodes.

    The flag says whether the node's value is 0 at some point of the data. Only such a value
    needs a protected division or logarithm, so the others get the plain ones.
    """
    stack: list[_Part] = []
    for node in reversed(range(len(codes))):  # from the right, arguments come before their function
        label = labels[node]
        if codes[node] in FUNCTIONS:
            arguments = [stack.pop() for _ in range(FUNCTIONS[codes[node]].arity)]
            text, tightness = _call(label, arguments)
        else:
            text = label
            tightness = _SUM if label.startswith("-") else _ATOM
        stack.append(_Part(text, tightness, is_ever_zero[node]))
    return stack.pop().text


def _call(name: str, arguments: list[_Part]) -> tuple[str, int]:
    """The text of a function with its arguments, and how tightly that holds together."""
    if len(arguments) == 1:
        (a,) = arguments
        if name != "log":
            return f"{name}({a.text})", _ATOM
        if a.is_ever_zero:
            return f"plog({a.text})", _ATOM
        return f"log(abs({a.text}))", _ATOM

    a, b = arguments
    if name == "/" and b.is_ever_zero:
        return f"div({a.text}, {b.text})", _ATOM
    tightness = _SUM if name in ("+", "-") else _PRODUCT
    left = a.text if a.tightness >= tightness else f"({a.text})"
    right = b.text if b.tightness > tightness else f"({b.text})"
    return f"{left} {name} {right}", tightness
