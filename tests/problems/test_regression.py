"""Regression: the interpreter against plain recursion, formulas, and users' data."""

import math
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import evokit as ek
from evokit.problems.programs import depths, div, plog

RNG = np.random.default_rng(0)
X = np.vstack([[0, 0], RNG.uniform(-1, 1, (299, 2))])  # more rows than are computed at once
Y = X[:, 0] * X[:, 1]
DATA = ek.Regression(X, Y)
PROGRAMS = DATA.space.sample((200,), RNG)
FRAME = pd.DataFrame({"a": [1, 2, 3], "b": [4.0, 5, 7], "y": [4, 10, 21]}, index=list("pqr"))
NAMES = {"sin": np.sin, "cos": np.cos, "exp": np.exp, "log": np.log, "div": div, "plog": plog}


def by_recursion(labels, point):
    """The value and the depth of the tree that the iterator of labels starts with."""
    label = next(labels)
    if label in ("+", "-", "*", "/"):
        (a, left), (b, right) = by_recursion(labels, point), by_recursion(labels, point)
        value = {"+": a + b, "-": a - b, "*": a * b, "/": a / b if b != 0 else 1}[label]
        return np.float64(value), 1 + max(left, right)
    if label in ("sin", "cos", "exp"):
        a, below = by_recursion(labels, point)
        return getattr(np, label)(a), 1 + below
    if label == "log":
        a, below = by_recursion(labels, point)
        return np.float64(np.log(abs(a)) if a != 0 else 0), 1 + below
    return np.float64(point[int(label[1])] if label.startswith("x") else label), 1


def test_the_interpreter_agrees_with_recursion():
    rows = [0, 1, 255, 256, 299]
    for program, outputs, depth in zip(PROGRAMS, DATA.predict(PROGRAMS), depths(PROGRAMS)):
        with np.errstate(all="ignore"):
            expected = [by_recursion(iter(DATA.labels(program)), X[row]) for row in rows]
        np.testing.assert_allclose(outputs[rows], [value for value, _ in expected], rtol=1e-9)
        assert depth == expected[0][1]


def test_a_formula_computes_what_its_program_does():
    for program, outputs in zip(PROGRAMS, DATA.predict(PROGRAMS)):
        with np.errstate(all="ignore"):
            values = eval(DATA.formula(program), NAMES | {"x0": X[:, 0], "x1": X[:, 1]})
        np.testing.assert_allclose(values + np.zeros(len(X)), outputs, rtol=1e-9)
        assert (DATA.program(DATA.labels(program)) == program).all()


@pytest.mark.parametrize(
    "labels, formula",
    [
        ("- - x x x", "x - x - x"),
        ("- x - x -0.007", "x - (x - (-0.007))"),
        ("/ + x 1 * x x", "(x + 1.0) / (x * x)"),
        ("/ x - x x", "div(x, x - x)"),
        ("log log x", "plog(log(abs(x)))"),
    ],
)
def test_brackets_and_protection_stand_only_where_needed(labels, formula):
    data = ek.Regression([1, 2], [0, 0])
    assert data.formula(data.program(labels)) == formula


@pytest.mark.parametrize("name", ["km/h", "sin", "a' + b", "lambda", "data", "$x$", "1", "é\n", 3])
def test_a_heading_stays_text(name):
    frame = pd.DataFrame({name: [1.0, 2.0]})
    data = ek.Regression(frame, [0, 0])
    program = data.program(["+", f"data[{name!r}]", "0.5"])
    assert eval(data.formula(program), {"data": frame}).tolist() == [1.5, 2.5]


@pytest.mark.parametrize("error, value", [("sum", 7), ("mean", 3.5), ("rms", math.sqrt(12.5))])
def test_the_errors(error, value):
    data = ek.Regression([1, 2], [4, -2], error=error)
    assert data(data.program("x")) == value


def test_overflow_is_the_worst_error():
    data = ek.Regression([9], [0])
    assert data(data.program("sin exp exp exp x")) == math.inf


def test_a_very_deep_tree_needs_no_recursion():
    data = ek.Regression([1], [0], nodes=4096)
    program = data.program("+ x " * 2047 + "x")
    assert data(program) == 2048 and data.formula(program).count("x") == 2048


def test_columns_are_found_by_name():
    data = ek.Regression(FRAME, "y")
    program = data.program("- a b")
    assert data.predict(program, FRAME[["y", "b", "a"]]).tolist() == [-3, -3, -4]
    with pytest.raises(ValueError, match="no column 'b'"):
        data.predict(program, FRAME[["a", "y"]])
    of_series = ek.Regression(FRAME["b"], FRAME["y"])
    assert of_series.predict(of_series.program("b"), FRAME).tolist() == [4, 5, 7]


def test_one_row_is_predicted():
    data = ek.Regression(FRAME, "y")
    program = data.program("- a b")
    for row in ([3, 7], FRAME.loc["r"], FRAME.loc["r", ["b", "a"]]):
        assert data.predict(program, row).tolist() == [-4]
    with pytest.raises(ValueError, match="a column for each"):
        data.predict(program, FRAME["a"][:2])  # two values, but of one variable
    single = ek.Regression(FRAME[["a", "y"]], "y")
    assert single.predict(single.program("a"), FRAME.loc["r"]).tolist() == [3]


def test_a_table_without_a_header_has_numbers_for_headings():
    frame = pd.DataFrame(FRAME.to_numpy())
    data = ek.Regression(frame, 2)
    program = data.program("* data[0] data[1]")
    assert data(program) == 0
    assert eval(data.formula(program), {"data": frame}).tolist() == [4, 10, 21]


def test_a_saved_result_says_how_to_read_its_programs(tmp_path):
    data = ek.Regression(FRAME, "y", functions="+ *", constants=(2, 9), error="rms", nodes=15)
    ek.run(ek.algorithm("gp", population=9), data, generations=1).save(tmp_path / "fit.npz")
    loaded = ek.load(tmp_path / "fit.npz")
    saved = loaded.settings["problem"]
    again = ek.Regression(FRAME[saved["variables"]], FRAME["y"], **saved["options"])
    assert again.space == data.space and again(loaded.best_x) == loaded.best_f
    with pytest.raises(ValueError, match="same columns, functions, constants and nodes"):
        ek.Regression(FRAME, "y").formula(loaded.best_x[0])


@pytest.mark.parametrize(
    "x, y, message",
    [
        ([1, None, 3], [1, 2, 3], "of x is missing or infinite in row 1\\."),
        ([1, 2, 3], [np.inf, 2, np.nan], "of y is missing or infinite in rows 0, 2\\."),
        (np.ma.array([1, 2], mask=[0, 1]), [1, 2], "in row 1\\."),
        (np.full(9, np.nan), range(9), "rows 0, 1, 2, 3, 4 and 4 more"),
        (FRAME.assign(b=pd.array([1, None, 3])), "y", "row 'q'. The first is in column 'b'"),
        (FRAME.assign(b=list("uvw")), "y", "numbers in column 'b'"),
        (FRAME.assign(b=pd.date_range("2000", periods=3)), "y", "real numbers in column 'b'"),
        (FRAME[["a", "a"]], [1, 2, 3], "several columns named 'a'"),
        (FRAME, FRAME["y"][::-1], "different indexes"),
        (FRAME, "z", "no column 'z'"),
        ([1, 2], "y", "only if x is a DataFrame"),
        ([1j, 2], [1, 2], "numbers in x"),
        ([[1, 2], [3]], [1, 2], "numbers in x"),
        ([1, 2], [1, 2, 3], "x has 2 rows and y has 3"),
        ([1, 2], [[1, 2], [3, 4]], "one value for each row"),
        ([], [], "empty"),
        (FRAME, FRAME["y"], "could simply copy it"),
        ({"a": [1, 2]}, [1, 2], "not dict. pd.DataFrame"),
        ([1, 2], [1, 1e200], "Change its units"),
        (range(10**12), [1], "limits are 1,000,000 rows"),
        (np.broadcast_to(0.0, 10**10), [1], "limits are 1,000,000 rows"),
    ],
)
def test_bad_data_is_refused_with_its_place(x, y, message):
    with pytest.raises(ValueError, match=message):
        ek.Regression(x, y)


@pytest.mark.parametrize(
    "option",
    [{"functions": "tan"}, {"functions": ""}, {"constants": (1, 0)}, {"constants": 5},
     {"nodes": 10**6}, {"error": "max"}],
)  # fmt: skip
def test_a_bad_option_is_named(option):
    (name,) = option
    with pytest.raises(ValueError, match=name.rstrip("s")):
        ek.Regression([1], [1], **option)


@pytest.mark.parametrize("codes", [[], [1, 100], [100, 100], [1, 100, 0, 100], [102], [-1], [9]])
def test_a_broken_tree_is_refused(codes):
    with pytest.raises(ValueError, match="whole tree"):
        DATA.predict(codes + [0] * (DATA.dim - len(codes)))


def test_memory_does_not_grow_with_programs_times_rows():
    data = ek.Regression(np.ones(1000), np.ones(1000))
    programs = np.tile(data.program("+ x " * 20 + "x"), (1000, 1))  # 330 MB of values
    tracemalloc.start()
    errors = data(programs)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (errors == 20 * 1000).all() and peak < 100e6
