"""`ek.external` turns a function that optimizes into an `Algorithm`."""

import copy
import dataclasses
import random
import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from numbers import Integral
from typing import Any, ClassVar

import numpy as np

from evokit.engine.algorithm import Algorithm, checked_option
from evokit.engine.driven import SelfDriven
from evokit.engine.external.function import CountedFunction
from evokit.engine.external.signature import FORM, Optimizer, keywords_of, name_of
from evokit.engine.external.stopping import Stop
from evokit.engine.search import Search
from evokit.operators.population import Population
from evokit.problems.problem import Problem

_USUAL_POPULATION = 100
_GLOBAL_GENERATORS = threading.RLock()  # threads share them, so their runs must take turns


def external(optimize: Optimizer, /, **options: Any) -> Algorithm:
    """Make an algorithm from code that owns its loop, such as another library's optimizer.

    Each run calls `optimize(f, bounds, evaluations, seed, **options)` once. What it returns is
    ignored: the result is the best point that it gave to `f`.

    f
        The function to minimize. It takes one (dim,) point and returns a float, or takes
        (n, dim) points and returns (n,) values. It stops the optimizer when the run has ended.
    bounds
        (dim, 2): the lower and the upper bound of each variable.
    evaluations, seed
        The run's budget, and a seed of its own.
    options
        Every further keyword of `optimize` is an option, which `sweep` and `audit` can vary.
        A value may be made with `ek.reading`, `ek.switch` or `ek.option`.

    >>> import evokit as ek
    >>> def guess(f, bounds, evaluations, seed, population=30):
    ...     rng = np.random.default_rng(seed)
    ...     while True:
    ...         f(rng.uniform(bounds[:, 0], bounds[:, 1], (population, len(bounds))))
    >>> result = ek.run(ek.external(guess, population=50), "shubert", runs=2, evaluations=120)
    >>> result.label, result.evaluations
    ('guess(population=50)', array([120, 120]))
    """
    if not callable(optimize):
        raise ValueError(f"ek.external takes a function {FORM}, not {optimize!r}.")
    defaults = keywords_of(optimize, options)
    fields = {}
    values = {}
    for name, value in (defaults | options).items():
        if isinstance(value, dataclasses.Field):  # made by ek.reading, ek.switch or ek.option
            fields[name] = _field_for(name, value)
        else:
            fields[name] = _field_for(name, defaults.get(name, dataclasses.MISSING))
            values[name] = value
    algorithm = _class_for(optimize, fields)(**values)

    # A dataclass refuses a list, dict or array as a default. So those are filled in afterwards,
    # or the label would name them as changes.
    for name, default in defaults.items():
        if fields[name].default is dataclasses.MISSING:
            fields[name].default = default
    return algorithm


class External(SelfDriven):
    """The base of the classes that `external` makes. Each has its optimizer's options as fields."""

    # `check_problem` refuses all but the first, and says what to do.
    kinds = ("box", "bits", "tour", "program")
    _optimize: ClassVar[Optimizer]

    def _drive(self, search: Search, end_generation: Callable[[Population], None]) -> None:
        """Call the optimizer once, with a function that counts its evaluations and stops it."""
        f = CountedFunction(search, self.population_on(search.problem), end_generation)
        if search.guesses and (f.left <= 0 or not search.active[0]):  # the guesses ended the run
            search.active[:] = False
            end_generation(search.guesses)
            return
        seed = int(search.rng.integers(1, 2**31))  # never 0, which pycma takes for "any seed"
        bounds = search.bounds.copy()
        try:
            with _global_seed(seed), f.stopper:
                type(self)._optimize(f, bounds, f.left, seed, **self.options)
        except (Stop, Exception, SystemExit) as error:
            # Once f has raised, whatever the optimizer raises is only its answer to that.
            if not f.stopper.has_raised:
                if isinstance(error, SystemExit):
                    message = f"{self.name} called exit({error.code!r}). Let it return instead."
                    raise RuntimeError(message) from error
                raise
        finally:
            last_generation = f.close()

        if f.error:  # the optimizer may have swallowed it
            raise f.error
        if f.count == 0:
            raise ValueError(
                f"{self.name} returned without calling f. It must get its values from f, in this "
                "process, and must not be a generator."
            )
        if last_generation:
            end_generation(last_generation)

    def population_on(self, problem: Problem) -> int:
        """How many evaluations count as a generation: the option `population`, or else 100."""
        size = getattr(self, "population", None)
        if isinstance(size, Integral) and int(size) > 0:
            return int(size)
        return _USUAL_POPULATION

    def check_problem(self, problem: Problem) -> None:
        """Refuse bit strings, tours and programs, which have no bounds to hand over."""
        if problem.bounds is None:
            raise ValueError(
                f"ek.external searches boxes, and {problem.name} has {problem.space.noun}. "
                "For bits, use the bounds (0, 1) with integrality=True. For an order, use the "
                "bounds (0, 1), and call np.argsort(x) in your objective."
            )

    @property
    def name(self) -> str:
        """The name of the optimizer's function."""
        return type(self).__name__

    def __post_init__(self) -> None:
        """Check the options that have rules. Only the optimizer knows what the others may be."""
        for field in dataclasses.fields(self):
            if field.metadata:
                # A frozen dataclass can be changed only by object.__setattr__.
                object.__setattr__(self, field.name, checked_option(self, field))

    def __reduce__(self) -> tuple:
        """How a worker rebuilds this algorithm. The cache reads it too, to notice changes."""
        declared = {}
        for field in dataclasses.fields(self):
            if field.metadata:
                declared[field.name] = (field.default, dict(field.metadata))
        return _rebuilt, (type(self)._optimize, declared, self.options)


def _rebuilt(optimize: Optimizer, declared: dict[str, tuple], options: dict) -> Algorithm:
    """The reverse of `External.__reduce__`."""
    fields = {}
    for name, (default, rules) in declared.items():
        fields[name] = dataclasses.field(default=default, metadata=rules)
    return external(optimize, **(options | fields)).replace(**options)


def _field_for(name: str, default: Any) -> Any:
    """The dataclass field for an option. `default` is a plain value, or a field with rules."""
    if isinstance(default, dataclasses.Field):
        if not isinstance(default.default, Hashable):
            raise ValueError(
                f"The default of {name!r} is {default.default!r}, which could be changed in place. "
                "For ek.reading and ek.option, write it and its choices as tuples."
            )
        return copy.copy(default)  # a field can belong to only one class
    if isinstance(default, Hashable):
        return dataclasses.field(default=default)
    return dataclasses.field()


def _class_for(optimize: Optimizer, fields: dict[str, Any]) -> type[External]:
    """A frozen dataclass with these fields, as a user would write it for an algorithm."""
    for name in fields:
        if hasattr(External, name) or not name.isidentifier():
            raise ValueError(
                f"An option cannot be called {name!r}, because every algorithm has that attribute "
                f"or it is no Python name. Rename that keyword of {name_of(optimize)}."
            )
    return dataclasses.make_dataclass(
        name_of(optimize),
        [(name, Any, field) for name, field in fields.items()],
        bases=(External,),
        namespace={"_optimize": staticmethod(optimize), "__doc__": optimize.__doc__},
        frozen=True,
        kw_only=True,
    )


@contextmanager
def _global_seed(seed: int) -> Iterator[None]:
    """Seed the generators behind `np.random.rand` and `random.random`, and restore them after."""
    with _GLOBAL_GENERATORS:
        numpy_state = np.random.get_state(legacy=False)  # noqa: NPY002
        python_state = random.getstate()
        np.random.seed(seed)  # noqa: NPY002
        random.seed(seed)
        try:
            yield
        finally:
            np.random.set_state(numpy_state)  # noqa: NPY002
            random.setstate(python_state)
