"""The built-in algorithms, by name."""

from importlib import import_module
from typing import Any

from evokit import _checks, _forwards
from evokit._catalog import ALGORITHMS, SKETCHES
from evokit.algorithms.baselines import PSO, RMHC, Random
from evokit.algorithms.cmaes import CMAES
from evokit.algorithms.de import DE
from evokit.algorithms.rga import RGA
from evokit.algorithms.sga import SGA
from evokit.algorithms.two_opt import TwoOpt
from evokit.engine.algorithm import Algorithm
from evokit.problems.problem import Problem

_STANDARD = {cls().name: cls for cls in (SGA, RGA, PSO, RMHC, Random, DE, CMAES, TwoOpt)}
_SEVERAL = "objectives"  # in an algorithm's `kinds`: it takes problems with several objectives


def algorithm_names() -> list[str]:
    """The names that `algorithm` knows: the five papers, their rivals, and the yardsticks."""
    names = [*_forwards.ALGORITHMS, *_STANDARD, *ALGORITHMS]
    names = list(dict.fromkeys(names))  # each name once, in this order
    return [name for name in names if name not in SKETCHES] + list(SKETCHES)


def algorithm(name: str, **options: Any) -> Algorithm:
    """A built-in algorithm. Every option and switch is a keyword.

    >>> algorithm("scaga", population=200).without("similarity_gate").label
    'scaga(population=200, similarity_gate=False)'
    """
    name = _checks.known(name, algorithm_names(), "algorithm")
    with_defaults = _class_named(name)()
    return with_defaults.replace(**options)


def as_algorithm(given: Algorithm | type[Algorithm] | str) -> Algorithm:
    """The algorithm that a user means, who may give an algorithm, its class or its name."""
    if isinstance(given, type) and issubclass(given, Algorithm):
        return given()
    if isinstance(given, Algorithm):
        return given
    if isinstance(given, str):
        return algorithm(given)
    message = f"Expected an Algorithm or the name of one, not {given!r}."
    if callable(given) and not isinstance(given, Problem):
        message += (
            " If it is an optimizer with a loop of its own, wrap it: ek.external(optimize). "
            "It must take (f, bounds, evaluations, seed)."
        )
    raise ValueError(message)


def is_built_in(cls: type) -> bool:
    """Whether this is the class of one of evokit's algorithms. A user's subclass is not."""
    if cls in _STANDARD.values():
        return True
    name = cls.__name__.lower()
    return name in ALGORITHMS and _class_named(name) is cls


def check_fit(method: Algorithm, problem: Problem) -> None:
    """Raise a ValueError if the algorithm cannot work on the problem, and name those that can."""
    if problem.objectives > 1 and _SEVERAL not in method.kinds:
        message = (
            f"{method.name} is for one objective, and {problem.name} has {problem.objectives}. "
            "Use nsga2, or let the function return one number, such as a weighted sum."
        )
        raise ValueError(message)
    if problem.objectives == 1 and tuple(method.kinds) == (_SEVERAL,):
        suggestion = "gp" if problem.kind == "program" else "sga"
        raise ValueError(
            f"{method.name} is for several objectives, and {problem.name} has one. Use another "
            f"algorithm, such as {suggestion}. If your function returns two values, say so: "
            "ek.Problem(f, bounds, objectives=2)."
        )
    if not _takes_kind(method, problem):
        fitting = [name for name in algorithm_names() if fits(algorithm(name), problem)]
        message = (
            f"{method.name} does not work on {problem.space.noun} such as {problem.name}. "
            f"These do: {', '.join(fitting)}."
        )
        if not is_built_in(type(method)):
            message += f' If yours does, give it kinds = ("{problem.kind}",).'
        raise ValueError(message)
    method.check_problem(problem)


def fits(method: Algorithm, problem: Problem) -> bool:
    """Whether the algorithm, with its present options, can work on the problem."""
    try:
        method.check_problem(problem)
    except ValueError:
        return False
    return _takes_kind(method, problem)


def _takes_kind(method: Algorithm, problem: Problem) -> bool:
    """Whether the algorithm's `kinds` include this problem's."""
    if problem.objectives > 1:
        return _SEVERAL in method.kinds
    return problem.space.fits(method.kinds)


def _class_named(name: str) -> type[Algorithm]:
    """The class of a built-in algorithm. A paper's folder is imported only when it is needed."""
    if name in _STANDARD:
        return _STANDARD[name]
    paper = import_module(f"evokit.papers.{ALGORITHMS[name]}")
    class_name = next(exported for exported in paper.__all__ if exported.lower() == name)
    return getattr(paper, class_name)
