"""The base class of every algorithm, and the three ways to declare its options.

An algorithm is a frozen dataclass. Its fields are its options, made with `switch`, `option` or
`reading`. Its method `evolve` is a generator that yields one population after another.
"""

import dataclasses
import math
import typing
from collections.abc import Callable, Iterator, Sequence
from types import UnionType
from typing import Any, ClassVar, Self

import numpy as np

from evokit import _checks
from evokit.engine.search import Search
from evokit.operators.population import Population
from evokit.problems.problem import Problem
from evokit.problems.spaces import Space


def switch(doc: str = "", *, off: str = "", default: bool = True) -> Any:
    """Declare an operator that can be turned off, as a field that is True or False.

    `doc` says what the operator does, and `off` says what happens without it.
    """
    return dataclasses.field(default=default, metadata={"switch": True, "doc": doc, "off": off})


def option(
    default: Any,
    doc: str = "",
    *,
    low: float = -math.inf,
    high: float = math.inf,
    choices: Sequence[str] = (),
    slider: tuple[float, float] | None = None,
) -> Any:
    """Declare an option whose value is checked: a number within low..high, or one of `choices`.

    If the default is an int, the option takes only whole numbers.
    With `slider=(low, high)`, the explorer shows a slider over that range.
    """
    about = {"doc": doc, "low": low, "high": high, "choices": tuple(choices), "slider": slider}
    return dataclasses.field(default=default, metadata=about)


def reading(
    default: Any,
    doc: str = "",
    *,
    choices: Sequence[object] = (),
    low: float = -math.inf,
    high: float = math.inf,
    slider: tuple[float, float] | None = None,
) -> Any:
    """Declare an option that the paper leaves open. An audit tries each of its `choices`.

    Fix the default before you see any result. For a number the choices are the values to try, and
    any other within low..high may still be set. True or False needs no choices.
    """
    if isinstance(default, bool):
        choices = choices or [default, not default]
    elif isinstance(default, int | float) and default not in choices:
        choices = [default, *choices]
    if isinstance(choices, str) or len(choices) < 2:
        raise ValueError(f"A reading needs choices=[...] with two or more, not {choices!r}.")
    about = {"doc": doc, "low": low, "high": high, "choices": tuple(choices), "slider": slider}
    about["reading"] = True
    return dataclasses.field(default=default, metadata=about)


@dataclasses.dataclass(frozen=True)
class Algorithm:
    """Subclass this as a frozen dataclass, and write `evolve`.

    The fields are the options, and those made with `switch` are the operators. `kinds` lists the
    problems it takes, out of "box", "bits" and "tour".

    >>> import evokit as ek
    >>> @dataclasses.dataclass(frozen=True)
    ... class Jiggle(ek.Algorithm):
    ...     population: int = 20
    ...     elitism: bool = ek.switch("The best survive", off="children replace their parents")
    ...
    ...     def evolve(self, search):
    ...         population = search.evaluate(search.sample(self.population))
    ...         while True:
    ...             yield population
    ...             noise = search.rng.normal(0, 0.1, population.genes.shape)
    ...             children = search.evaluate(population.genes + noise)
    ...             population = (population + children).best(20) if self.elitism else children
    >>> ek.run(Jiggle(), "shubert", runs=2, generations=9).evaluations
    array([200, 200])
    """

    kinds: ClassVar[tuple[str, ...]] = ("box",)
    _is_sketch: ClassVar[bool] = False  # True for our guess at a method whose paper we lack

    def evolve(self, search: Search) -> Iterator[Population]:
        """Yield the first population, then each generation, for ever. The engine stops it."""
        raise NotImplementedError(f"{type(self).__name__} needs a method evolve(self, search).")

    def decode(self, genes: np.ndarray, problem: Problem) -> np.ndarray:
        """Turn genotypes (..., genes) into the points (..., dim) that they stand for.

        By default the genes are the point. Override this to use a code, such as bits for reals.
        """
        return genes

    def genes_for(self, points: np.ndarray, problem: Problem) -> np.ndarray | None:
        """The reverse of `decode`: genes for a user's first guesses. None if that is not known."""
        if _has_own_decode(self):
            return None
        return points

    def population_on(self, problem: Problem) -> int:
        """How many individuals a run holds: the option `population`, or else 100."""
        return getattr(self, "population", None) or 100

    def gene_space(self, problem: Problem) -> Space:
        """The space of the genotypes. By default it is the problem's own space."""
        return problem.space

    def gene_count(self, problem: Problem) -> int:
        """The number of genes in one individual."""
        return self.gene_space(problem).dim

    def confine(self, genes: np.ndarray, search: Search) -> np.ndarray:
        """Bring (runs, n, genes) back inside the bounds before they are evaluated.

        By default they are clipped. Genes that are a code stay as they are: their points are
        clipped after decoding.
        """
        if _has_own_decode(self):
            return genes
        return search.problem.space.clip(genes)

    def options_on(self, problem: Problem) -> dict[str, tuple]:
        """The options that matter on this problem, each with those of its choices that fit."""
        return {f.name: f.metadata.get("choices", ()) for f in dataclasses.fields(self)}

    def _settled(self, problem: Problem) -> dict[str, Any]:
        """What each option left at "auto" means on this problem, by the option's name."""
        return {}

    def _left_to_problem(self) -> tuple[str, ...]:
        """The names of the options that `_settled` fills in. No problem is needed to tell."""
        return ()

    def _safe_options_on(self, problem: Problem) -> dict[str, tuple]:
        """Like `options_on`, but without the choices that may fail in the middle of a run."""
        return self.options_on(problem)

    def check_problem(self, problem: Problem) -> None:
        """Raise a ValueError, before anything runs, if this setting cannot work on the problem."""

    def for_comparison(self) -> Self:
        """This algorithm in a form that is fair to compare: one that is not told the optimum."""
        return self

    @property
    def name(self) -> str:
        """The name of the class, in lower case."""
        return type(self).__name__.lower()

    @property
    def options(self) -> dict[str, Any]:
        """Every field and its value."""
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    @property
    def switches(self) -> dict[str, bool]:
        """Each operator, and whether it is on."""
        fields = dataclasses.fields(self)
        return {f.name: getattr(self, f.name) for f in fields if f.metadata.get("switch")}

    @property
    def readings(self) -> dict[str, tuple]:
        """Each choice that the paper leaves open, and the values to try."""
        fields = dataclasses.fields(self)
        return {f.name: f.metadata["choices"] for f in fields if f.metadata.get("reading")}

    @property
    def changes(self) -> dict[str, Any]:
        """The options that are not at their defaults."""
        changed = {}
        defaults = {field.name: field.default for field in dataclasses.fields(self)}
        for name, value in self.options.items():
            if not same(value, defaults[name]):
                changed[name] = value
        return changed

    @property
    def label(self) -> str:
        """The name and the changes, for tables and legends: "scaga(population=200)"."""
        changes = ", ".join(f"{name}={describe(value)}" for name, value in self.changes.items())
        return f"{self.name}({changes})" if changes else self.name

    def replace(self, **options: Any) -> Self:
        """A copy with other options."""
        for name in options:
            _checks.known(name, self.options, f"{self.name} option")
        return dataclasses.replace(self, **options)

    def without(self, *switches: str) -> Self:
        """A copy with these switches off."""
        for name in switches:
            _checks.known(name, self.switches, f"{self.name} switch")
        return self.replace(**dict.fromkeys(switches, False))

    def __post_init__(self) -> None:
        """Check every option, as soon as the algorithm is made."""
        # The decorator replaces each Field in a class by its default. If one is left, it never ran.
        if any(isinstance(value, dataclasses.Field) for value in vars(type(self)).values()):
            raise ValueError(f"Put @dataclass(frozen=True) above class {type(self).__name__}.")
        for field in dataclasses.fields(self):
            # A frozen dataclass can be changed only by object.__setattr__.
            object.__setattr__(self, field.name, checked_option(self, field))


def describe(value: Any) -> Any:
    """An option's value as plain data, for a label or a file. A function becomes its name."""
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if hasattr(value, "func") and hasattr(value, "keywords"):  # functools.partial
        keywords = ", ".join(f"{name}={describe(item)}" for name, item in value.keywords.items())
        return f"{describe(value.func)}({keywords})"
    return getattr(value, "__name__", None) or str(value)


def same(a: Any, b: Any) -> bool:
    """Whether two values of an option are equal. Either may be text, a number or an array."""
    return np.array_equal(np.asarray(a, object), np.asarray(b, object))


def declared_types(algorithm: Algorithm, name: str) -> set[object]:
    """The types that an option's annotation allows: `str | list[int]` gives {str, list}.

    The set is empty if the annotation names something that cannot be looked up.
    """
    try:
        annotation = typing.get_type_hints(type(algorithm))[name]
    except NameError:
        return set()
    is_union = typing.get_origin(annotation) in (UnionType, typing.Union)
    members = typing.get_args(annotation) if is_union else (annotation,)
    return {typing.get_origin(member) or member for member in members}


def _has_own_decode(algorithm: Algorithm) -> bool:
    """Whether the algorithm overrides `decode`, so that its genes are a code for the points."""
    return type(algorithm).decode is not Algorithm.decode


def checked_option(algorithm: Algorithm, field: dataclasses.Field) -> Any:
    """The value of one option, as its proper type. Raises a ValueError if it is not allowed."""
    name = field.name
    value = getattr(algorithm, name)
    rules = field.metadata  # what `switch`, `option` or `reading` put there

    if rules.get("reading"):
        for choice in rules["choices"]:
            if type(value) is type(choice) and value == choice:  # by type too, since True == 1
                return value
    if rules.get("switch") or isinstance(field.default, bool):
        return _checks.flag(value, name)
    if value is None and field.default is None:
        return None
    if "choices" not in rules:  # a plain dataclass field, which has no rules
        return _checks.whole(value, name) if name == "population" else value
    if rules["choices"] and not isinstance(field.default, int | float):
        return _checked_choice(algorithm, field, value)

    is_automatic_population = name == "population" and field.default is None
    if isinstance(field.default, int) or is_automatic_population:
        return _checks.whole(value, name, rules["low"], rules["high"])
    return _checks.number(value, name, rules["low"], rules["high"])


def _checked_choice(algorithm: Algorithm, field: dataclasses.Field, value: Any) -> Any:
    """Return `value` if it is one of the option's choices, and raise a ValueError if not.

    A user's own function will do too, unless the option's annotation rules that out.
    """
    choices = field.metadata["choices"]
    if callable(value):
        allowed_types = declared_types(algorithm, field.name)
        if not allowed_types or Callable in allowed_types:
            return value
    # `in` cannot compare an array with a choice.
    if not isinstance(value, np.ndarray) and value in [field.default, *choices]:
        return value
    raise _checks.unknown(value, map(str, choices), field.name)
