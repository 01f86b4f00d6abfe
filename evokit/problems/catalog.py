"""The built-in problems, by name."""

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from evokit import _checks
from evokit.problems import bitstrings, classics, functions, tours
from evokit.problems.problem import Function, Problem, built_in


@dataclass(frozen=True)
class _Scalable:
    """Describes a test function that takes any number of variables, each from `low` to `high`."""

    function: Function
    low: float
    high: float
    # The best value of every variable, or a function from dim to the best (dim,) point.
    solution: float | Callable[[int], np.ndarray] = 0
    optimum_is_zero: bool = True
    confined: bool = False  # outside its box, the function goes below its optimum
    noisy: bool = False
    min_dim: int = 1
    max_dim: int = 1_000_000


# f1 to f15, in the order of Ali (2014).
_SCALABLE = [
    _Scalable(
        functions.schwefel, -500, 500, 420.968746359982, optimum_is_zero=False, confined=True
    ),
    _Scalable(functions.rastrigin, -5.12, 5.12),
    _Scalable(functions.ackley, -32, 32),
    _Scalable(functions.griewank, -600, 600),
    _Scalable(functions.penalized1, -50, 50, solution=-1),
    _Scalable(functions.penalized2, -50, 50, solution=1),
    _Scalable(
        functions.michalewicz,
        0,
        np.pi,
        solution=functions.michalewicz_solution,
        optimum_is_zero=False,
        confined=True,
    ),
    _Scalable(
        functions.fletcher_powell,
        -np.pi,
        np.pi,
        solution=functions.fletcher_powell_solution,
        max_dim=5_000,  # it holds two (dim, dim) matrices
    ),
    _Scalable(functions.styblinski_tang, -5, 5, solution=-2.903534027771177, optimum_is_zero=False),
    _Scalable(functions.rosenbrock, -5, 10, solution=1, min_dim=2),
    _Scalable(functions.sphere, -100, 100),
    _Scalable(functions.quartic, -1.28, 1.28, noisy=True),
    _Scalable(functions.schwefel_2_22, -10, 10),
    _Scalable(functions.schwefel_1_2, -100, 100),
    _Scalable(functions.schwefel_2_21, -100, 100),
]
# {"f1": "schwefel", "f2": "rastrigin", ...}
SUITE = {f"f{i}": entry.function.__name__ for i, entry in enumerate(_SCALABLE, 1)}


def _scalable(entry: _Scalable, dim: int = 30) -> Problem:
    """Make the problem that `entry` describes, with `dim` variables."""
    dim = _checks.whole(dim, "dim", entry.min_dim, entry.max_dim)
    if callable(entry.solution):
        solution = entry.solution(dim)
    else:
        solution = np.full(dim, float(entry.solution))
    optimum = 0 if entry.optimum_is_zero else entry.function(solution[None])[0]
    return built_in(
        entry.function,
        np.tile([entry.low, entry.high], (dim, 1)),
        solution=solution,
        optimum=optimum,
        confined=entry.confined,
        noisy=entry.noisy,
    )


def _fixed(
    function: Function, bounds: tuple[int, int], solution: list[float], **settings: Any
) -> Callable[..., Problem]:
    """Return a function that makes a problem with a fixed number of variables.

    All variables share the (low, high) pair `bounds`. Other `settings` go to `built_in`.
    """
    variables = len(solution)

    def make(dim: int = variables) -> Problem:
        if dim != variables:
            raise ValueError(f"{function.__name__} has {variables} variables; leave dim out.")
        optimum = function(np.array([solution], dtype=float))[0]
        return built_in(function, [bounds] * dim, solution=solution, optimum=optimum, **settings)

    return make


def _g03(dim: int = 10, scaled: bool = False) -> Problem:
    """Make the problem g03, whose feasible points lie on the unit sphere.

    With `scaled`, a run scales each point onto the sphere before it is evaluated.
    """
    dim = _checks.whole(dim, "dim", 1, 1_000_000)
    scaled = _checks.flag(scaled, "scaled")
    # The constraint has a tolerance, so the best point may lie a little outside the unit sphere.
    squared_radius = 1 if scaled or dim == 1 else 1 + 1e-4
    just_inside = max(squared_radius - 1e-12, 1)  # rounding must not make the solution infeasible
    return built_in(
        classics.g03,
        [(0, 1)] * dim,
        constraints=[classics.on_unit_sphere],
        solution=np.full(dim, (just_inside / dim) ** 0.5),
        optimum=-(squared_radius ** (dim / 2)),
        confined=True,
        repair=classics.onto_unit_sphere if scaled else None,
        name="g03 scaled" if scaled else "g03",
    )


def _onemax(dim: int = 50) -> Problem:
    """Make the problem of getting as many ones as possible in a string of `dim` bits."""
    return _all_ones(bitstrings.onemax, "onemax", dim)


def _blocks(function: Function, dim: int, block: int) -> Problem:
    """Make a problem on strings of `dim` bits, which `function` scores in blocks of `block`."""
    name = function.__name__
    dim = _checks.whole(dim, "dim")
    block = _checks.whole(block, "block")
    if dim % block:
        raise ValueError(f"dim must be a multiple of block ({block}) for {name}, not {dim}.")
    return _all_ones(partial(function, block=block), name, dim)


def _all_ones(function: Function, name: str, dim: int) -> Problem:
    """Make a problem on `dim` bits whose best string is all ones, and scores `dim`."""
    dim = _checks.whole(dim, "dim", 1, 1_000_000)
    return built_in(function, bits=dim, maximize=True, optimum=dim, solution=[1] * dim, name=name)


def _swing_up(reward: Any = "centred", starts: Any = 1) -> Problem:
    """Make the problem of steering a cart so that its pole swings up: see `controller/`."""
    from evokit.problems.controller import SwingUp  # it loads only when it is asked for

    return SwingUp(reward, starts)


def _two_objectives(name: str, variables: int) -> Callable[..., Problem]:
    """Return a function that makes a problem of Deb et al. (2002), who use so many variables."""

    def make(dim: int = variables) -> Problem:
        from evokit.problems.objectives import deb  # it loads only when it is asked for

        return deb.make(name, variables, dim)

    return make


_DEB = dict(sch=1, fon=3, pol=2, kur=3, zdt1=30, zdt2=30, zdt3=30, zdt4=10, zdt6=10)

# For each name, the function that makes the problem. Its parameters are the problem's options.
_MAKERS: dict[str, Callable[..., Problem]] = {
    "camel": _fixed(classics.camel, (-100, 100), [0.08984201310, -0.71265640302]),
    "shubert": _fixed(classics.shubert, (-10, 10), [-1.42512842832, -0.80032110047]),
    "schaffer": _fixed(classics.schaffer, (-100, 100), [0, 0], maximize=True),
    "g03": _g03,
    "g08": _fixed(
        classics.g08,
        (0, 10),
        [1.22797135261, 4.24537336612],
        constraints=[classics.above_parabola, classics.right_of_parabola],
    ),
    "g12": _fixed(classics.g12, (0, 10), [5, 5, 5], constraints=[classics.inside_a_ball]),
    **{entry.function.__name__: partial(_scalable, entry) for entry in _SCALABLE},
    "onemax": _onemax,
    "royal_road": partial(_blocks, bitstrings.royal_road, dim=64, block=8),
    "trap": partial(_blocks, bitstrings.trap, dim=40, block=4),
    "oliver30": tours.oliver30,
    "cities": tours.cities,
    "swing_up": _swing_up,
    **{name: _two_objectives(name, variables) for name, variables in _DEB.items()},
}


def problem_names() -> list[str]:
    """Return the names of the built-in problems, which `problem` accepts."""
    return list(_MAKERS)


def problem(name: str, **options: Any) -> Problem:
    """A built-in problem. Most take `dim`; "f1" to "f15" name the functions of Ali (2014).

    >>> problem("rastrigin", dim=10)
    <Problem 'rastrigin': minimize over 10 variables>
    """
    _refuse_a_suite(str(name))
    name = _checks.known(SUITE.get(str(name), name), _MAKERS, "problem")
    make = _MAKERS[name]
    parameters = inspect.signature(make).parameters
    for option in options:
        _checks.known(option, parameters, f"{name} option")
    made = make(**options)
    arguments = [repr(name)]
    for option, value in options.items():
        if not np.isscalar(value):
            return made  # an array or a function cannot be written into a recipe
        if value != parameters[option].default:
            arguments.append(f"{option}={np.asarray(value).item()!r}")
    made.recipe = f"ek.problem({', '.join(arguments)})"
    return made


def _refuse_a_suite(name: str) -> None:
    """Point to `ek.suite` if the name is that of a suite, or of a suite's function such as "F9"."""
    if re.fullmatch(r"classic23|cec\d+", name):
        raise ValueError(
            f"{name!r} is a suite of problems. Give ek.suite({name!r}) to ek.compare, or "
            f"choose one problem: ek.suite({name!r})['F1']."
        )
    if re.fullmatch(r"F\d+", name):
        raise ValueError(
            f"Each suite has its own {name}. Say which you mean, as in "
            f"ek.suite('classic23')[{name!r}]. Ali's (2014) functions are named 'f1' to 'f15'."
        )


def as_problem(given: Problem | str) -> Problem:
    """Return a `Problem` as it is, or make the built-in problem that has this name."""
    if isinstance(given, Problem):
        return given
    if isinstance(given, str):
        return problem(given)
    if isinstance(given, Mapping) and given:
        raise ValueError(
            f"Expected one problem, not a dict of {len(given)}. Choose one by its key, such as "
            f"{next(iter(given))!r}, or give the whole dict to ek.compare."
        )
    fix = "Wrap it: ek.Problem(f, bounds=[...])." if callable(given) else "See ek.problem_names()."
    raise ValueError(f"Expected a Problem or the name of one, not {given!r}. {fix}")
