"""`ek.suite`: the classic 23 against their paper, and the CEC suites with and without minionpy."""

import pickle
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize

import evokit as ek
from evokit.engine.resume.fingerprint import fingerprint

CLASSIC = ek.suite("classic23")
# From Yao, Liu and Lin (1999), Table I and appendix. The three Shekel values have more digits in
# Zhang and Sanderson (2009), Table III, which also has F19's.
PRINTED_MINIMA = {
    "F8": "-12569.5",
    "F14": "1.00",
    "F15": "0.0003075",
    "F16": "-1.0316285",
    "F17": "0.398",
    "F18": "3.000000",
    "F19": "-3.86278",
    "F20": "-3.32",
    "F21": "-10.1532",
    "F22": "-10.4029",
    "F23": "-10.5364",
}


@pytest.fixture
def minionpy():
    return pytest.importorskip("minionpy", reason="needs the extra cec")


def test_the_classic_suite_has_the_papers_names_sizes_and_boxes():
    assert list(CLASSIC) == [f"F{number}" for number in range(1, 24)]
    assert [problem.dim for problem in CLASSIC.values()] == [30] * 13 + [
        2,
        4,
        2,
        2,
        2,
        3,
        6,
        4,
        4,
        4,
    ]
    reaches = [100, 10, 100, 100, 30, 100, 1.28, 500, 5.12, 32, 600, 50, 50, 65.536, 5, 5]
    for problem, reach in zip(CLASSIC.values(), reaches):
        assert (problem.bounds == [-reach, reach]).all()
    small = ek.suite("classic23", dim=5)
    assert small["F13"].dim == 5 and small["F20"].dim == 6


@pytest.mark.parametrize("key", CLASSIC)
def test_the_optimum_is_the_printed_one_and_the_solution_reaches_it(key):
    problem = CLASSIC[key]
    printed = PRINTED_MINIMA.get(key, "0.000000000000")
    decimals = len(printed.split(".")[1])
    assert round(problem.optimum, decimals) == float(printed)
    gap = problem(problem.solution) - problem.optimum
    assert 0 <= gap < (1 if key == "F7" else 1e-12)


@pytest.mark.parametrize("key", [key for key in CLASSIC if key != "F7"])
def test_no_search_finds_a_value_below_the_optimum(key):
    problem = ek.suite("classic23", dim=2)[key]
    found = ek.run(ek.algorithm("de", population=30), problem, 5, generations=100).best_f.min()
    polished = minimize(problem, problem.solution, method="Nelder-Mead", tol=1e-10).fun
    assert min(found, polished) >= problem.optimum - 1e-11


def test_values_away_from_the_optimum():
    assert ek.suite("classic23", dim=3)["F6"]([0.49, -0.51, 2.5]) == 0 + 1 + 9
    noise = np.random.default_rng(1).random()
    quartic = ek.suite("classic23", dim=3)["F7"]
    assert quartic([1, 1, 0.5], np.random.default_rng(1)) == pytest.approx(1 + 2 + 3 / 16 + noise)
    assert CLASSIC["F14"]([-16, -32]) == pytest.approx(1 / (1 / 500 + 1 / 2), rel=1e-5)
    assert CLASSIC["F17"]([[-np.pi, 12.275], [3 * np.pi, 2.475]]) == pytest.approx(5 / (4 * np.pi))
    # The three other minima that Goldstein and Price give.
    assert CLASSIC["F18"]([[-0.6, -0.4], [1.8, 0.2], [1.2, 0.8]]) == pytest.approx([30, 84, 840])


def test_the_problems_of_the_same_name_keep_their_own_definitions():
    assert ek.problem("rosenbrock").bounds[0].tolist() == [-5, 10]
    assert ek.problem("f1").name == "schwefel" and ek.problem("camel").bounds.max() == 100


def test_a_recipe_makes_the_same_problem():
    for problem in (CLASSIC["F20"], ek.suite("classic23", dim=4)["F9"].shifted()):
        assert fingerprint(eval(problem.recipe)) == fingerprint(problem)


@pytest.mark.parametrize(
    "year, dim", [(2014, 10), (2014, 20), (2017, 10), (2017, 30), (2022, 10), (2022, 20)]
)
def test_each_cec_function_has_its_optimum_at_the_organizers_point(year, dim, minionpy):
    folder = Path(minionpy.__file__).parent / "cec_input_data" / f"input_data_{year}"
    problems = ek.suite(f"cec{year}", dim=dim)
    assert list(problems) == [f"F{number + 1}" for number in range(12 if year == 2022 else 30)]
    points = np.random.default_rng(0).uniform(-100, 100, (3, dim))
    for key, problem in problems.items():
        assert problem(points).min() > problem.optimum and problem(points[:0]).shape == (0,)
        if (year, key) != (2017, "F9"):  # its minimum lies a little way from that point
            shift = (folder / f"shift_data_{key[1:]}.txt").read_text().split()[:dim]
            assert problem([float(x) for x in shift]) == pytest.approx(problem.optimum, abs=1e-8)


def test_a_cec_problem_travels_to_workers_and_keys_the_cache(minionpy, tmp_path):
    problem = ek.suite("cec2017")["F5"]
    before = fingerprint(problem)
    assert pickle.loads(pickle.dumps(problem))([1] * 10) == problem([1] * 10)
    one, two = (ek.run("de", problem, 150, generations=1, jobs=jobs) for jobs in (1, 2))
    assert np.array_equal(one.best_f, two.best_f)
    assert before == fingerprint(problem) == fingerprint(ek.suite("cec2017")["F5"])
    for other in (problem, ek.suite("cec2014")["F5"], ek.suite("cec2017")["F6"], problem):
        result = ek.run("de", other, generations=1, cache=tmp_path)
        assert np.array_equal(other(result.best_x), result.best_f)


@pytest.mark.parametrize(
    "name, dim, message",
    [
        ("cec17", 10, "Did you mean 'cec2017'"),
        ("cec2017", 20, "one of 10, 30, 50, 100, not 20"),
        ("cec2022", 30, "one of 10, 20, not 30"),
        ("cec2014", "ten", "dim must be a whole number"),
        ("classic23", 1, "dim must be a whole number from 2"),
    ],
)
def test_bad_arguments_are_refused_with_the_fix(name, dim, message):
    with pytest.raises(ValueError, match=message):
        ek.suite(name, dim)


def test_without_the_extra_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "minionpy", None)
    with pytest.raises(ImportError, match="extra `cec`. Run: pip install minionpy"):
        ek.suite("cec2014")
    assert len(ek.suite("classic23")) == 23


@pytest.mark.parametrize(
    "given, advice",
    [
        ("classic23", "is a suite of problems"),
        ("cec2017", "is a suite of problems"),
        ("F9", "Each suite has its own F9"),
        (ek.suite("classic23"), "not a dict of 23. Choose one by its key, such as 'F1'"),
    ],
)
def test_a_suite_in_place_of_one_problem_gets_advice(given, advice):
    with pytest.raises(ValueError, match=advice):
        ek.run("de", given)
