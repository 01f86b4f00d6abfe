"""Symbolic regression: the problem of finding a formula that fits some data."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evokit import _checks
from evokit.problems.problem import Problem
from evokit.problems.programs.data import has_headings, read_examples, read_new_inputs
from evokit.problems.programs.formula import variable_text, write_formula
from evokit.problems.programs.functions import CODES, FUNCTIONS
from evokit.problems.programs.interpreter import Forest, outputs
from evokit.problems.programs.trees import EMPTY, FIRST_CONSTANT, FIRST_VARIABLE, Programs, sizes
from evokit.problems.spaces import Space

MAX_NODES = 4096  # in one program
_ERRORS = ("sum", "mean", "rms")


class Regression(Problem):
    """Find a program that computes `y` from `x`. A program's value is its error on the data.

    Parameters
    ----------
    x
        The inputs: (rows,) or (rows, variables), or a DataFrame.
    y
        The (rows,) targets, or the name of the DataFrame's column that holds them.
    functions
        What a program may use, out of + - * / sin cos exp log: a list, or one text with spaces.
    constants
        The range (low, high) of the numbers in a program, or None for programs without numbers.
    error
        "sum" adds up the absolute errors, as Koza does. "mean" is their mean, and "rms" is the
        root of the mean of their squares.
    nodes
        The length of the array that holds a program. No tree can grow past it.

    Examples
    --------
    >>> data = Regression([1, 2, 3], [2, 6, 13])
    >>> program = data.program("+ * x x x")
    >>> data.formula(program), data(program)
    ('x * x + x', 1.0)
    >>> data.predict(program, [10]).tolist()
    [110.0]
    """

    space: Programs

    def __init__(
        self,
        x: Any,
        y: Any,
        *,
        functions: str | Iterable[str] = "+ - * / sin cos exp log",
        constants: tuple[float, float] | None = (-1, 1),
        error: str = "sum",
        nodes: int = 256,
        name: str = "regression",
    ) -> None:
        self.x, self.y, headings = read_examples(x, y)
        self.names = [str(heading) for heading in headings]
        self._variable_labels = [variable_text(heading) for heading in headings]
        self.error = _checks.known(error, _ERRORS, "error")
        self._has_headings = has_headings(x)
        space: Space = Programs(
            dim=_checks.whole(nodes, "nodes", 3, MAX_NODES),
            functions=_read_functions(functions),
            variables=len(self.names),
            constants=_read_constants(constants),
        )
        super().__init__(self._errors, space, vectorized=True, optimum=0, name=name)
        self._function = self._errors  # evokit's own code needs no guard around it

    def predict(self, program: ArrayLike, x: Any = None) -> np.ndarray:
        """The outputs of one program, or of many, for each row of `x`: (..., nodes) -> (..., rows).

        By default `x` is the problem's own. The columns of a DataFrame are found by their names.
        A single row will do too.
        """
        programs = self._read_points(program, "program")
        inputs = self.x if x is None else read_new_inputs(x, self.names, self._has_headings)
        flat = programs.reshape(-1, self.dim)
        predicted = np.empty((len(flat), len(inputs)))
        for which, rows, values in outputs(flat, inputs, self.space.constant_values):
            predicted[which, rows] = values
        return predicted.reshape(*programs.shape[:-1], len(inputs))

    def formula(self, program: ArrayLike) -> str:
        """One program as a formula, such as "x * x + sin(x)". It is also a Python expression.

        Where the data make a divisor 0, the formula has `div(a, b)`, which is 1 if b is 0. Where
        they make the argument of a logarithm 0, it has `plog(a)`, which is 0 if a is 0.
        """
        forest = Forest(self._one_program(program)[None])
        constants = self.space.constant_values
        is_ever_zero = np.zeros(len(forest.codes), bool)
        for piece in np.array_split(self.x, len(self.x) // 1000 + 1):  # pieces save memory
            is_ever_zero |= (forest.values(piece, constants) == 0).any(axis=1)
        return write_formula(forest.codes, self.labels(program), is_ever_zero)

    def size(self, program: ArrayLike) -> np.ndarray:
        """The number of nodes of one program, or of many: (..., nodes) -> (...)."""
        programs = self._read_points(program, "program")
        return sizes(programs)[()]  # [()] turns an array without axes into a plain number

    def labels(self, program: ArrayLike) -> list[str]:
        """The nodes of one program as text, in prefix order: ["+", "x", "0.5"]."""
        codes = self._one_program(program)
        constants = self.space.constant_values
        labels = []
        for code in codes[codes != EMPTY]:
            if code >= FIRST_CONSTANT:
                labels.append(repr(float(constants[code - FIRST_CONSTANT])))
            elif code >= FIRST_VARIABLE:
                labels.append(self._variable_labels[code - FIRST_VARIABLE])
            else:
                labels.append(FUNCTIONS[code].name)
        return labels

    def program(self, labels: str | Iterable[str]) -> np.ndarray:
        """Make a (nodes,) program from its labels in prefix order: a list, or text with spaces.

        So "+ x 0.5" is x + 0.5. A number becomes the nearest of the problem's constants.
        """
        words = labels.split() if isinstance(labels, str) else list(labels)
        if len(words) > self.dim:
            raise ValueError(f"The program has {len(words)} nodes. Give the problem more nodes=.")
        program = np.full(self.dim, EMPTY, np.int16)
        program[: len(words)] = [self._code(word) for word in words]
        if not self.space.holds(program):
            raise ValueError(
                f"{labels!r} is not one whole tree. Write each function before its arguments: "
                "x * x + 1 is '+ * x x 1'."
            )
        return program

    def __repr__(self) -> str:
        return f"<Regression {self.name!r}: {len(self.y):,} rows of {', '.join(self.names)}>"

    def _errors(self, programs: np.ndarray) -> np.ndarray:
        """The error of each program on the data: (n, nodes) -> (n,). Overflow gives infinity."""
        total = np.zeros(len(programs))
        with np.errstate(all="ignore"):
            for which, rows, values in outputs(programs, self.x, self.space.constant_values):
                misses = np.abs(values - self.y[rows])
                if self.error == "rms":
                    misses = misses**2
                total[which] += misses.sum(axis=1)
        total[np.isnan(total)] = np.inf
        if self.error == "sum":
            return total
        mean = total / len(self.y)
        return np.sqrt(mean) if self.error == "rms" else mean

    def _one_program(self, program: ArrayLike) -> np.ndarray:
        """Check that a user gave exactly one program, and return it as a (nodes,) array."""
        codes = self._read_points(program, "program")
        if codes.ndim != 1:
            raise ValueError("program must be one program, such as result.best_x[0].")
        return codes

    def _read_points(self, x: ArrayLike, name: str, snap: bool = True) -> np.ndarray:
        """Check the programs that a user gave. If they are wrong, say where to get right ones."""
        try:
            return super()._read_points(x, name, snap)
        except ValueError as error:
            raise ValueError(
                f"{error} A program comes from result.best_x[0] or data.program('+ x 1'). Its "
                "Regression must have the same columns, functions, constants and nodes as this one."
            ) from None

    def _further_settings(self) -> dict[str, Any]:
        """What a reader of a saved result must know to turn its programs back into formulas."""
        constants = self.space.constants
        options = {
            "functions": [FUNCTIONS[code].name for code in self.space.functions],
            "constants": None if constants is None else list(constants),
            "error": self.error,
            "nodes": self.dim,
        }
        return {"variables": list(self.names), "options": options}

    def _code(self, label: str) -> int:
        """The code of the node that has this label."""
        codes = {FUNCTIONS[code].name: code for code in self.space.functions}
        for i, variable in enumerate(self._variable_labels):
            codes[variable] = FIRST_VARIABLE + i
        if label in codes:
            return codes[label]
        try:
            number = float(label)
        except (TypeError, ValueError):
            raise _checks.unknown(label, codes, "node") from None
        constants = self.space.constant_values
        if len(constants) == 0 or not constants[0] <= number <= constants[-1]:
            raise ValueError(
                f"{label} is none of this problem's constants. Give it constants=(low, high) "
                "with a range that holds the number."
            )
        return FIRST_CONSTANT + int(np.abs(constants - number).argmin())


def _read_functions(functions: Any) -> tuple[int, ...]:
    """The codes of the functions that a user named, each once."""
    names = functions.split() if isinstance(functions, str) else functions
    codes = set()
    if isinstance(names, Iterable):
        codes = {CODES[_checks.known(name, CODES, "function")] for name in names}
    if not codes:
        raise ValueError(f'functions must name at least one, as in "+ - *", not {functions!r}.')
    return tuple(sorted(codes))


def _read_constants(constants: Any) -> tuple[float, float] | None:
    """Check the range of the constants."""
    if constants is None:
        return None
    if np.shape(constants) != (2,):
        raise ValueError(f"constants must be a range (low, high) or None, not {constants!r}.")
    largest = _checks.LARGEST_NUMBER
    low = _checks.number(constants[0], "The lowest of the constants", -largest, largest)
    high = _checks.number(constants[1], "The highest of the constants", low, largest)
    return low, high
