"""Checks that an optimizer takes the arguments that `ek.external` passes, and finds its options."""

import inspect
from collections.abc import Callable
from typing import Any

from evokit import _checks

Optimizer = Callable[..., object]

FORM = "optimize(f, bounds, evaluations, seed, ...)"
_LEADING = ("f", "bounds", "evaluations", "seed")  # passed by position, so any names will do
# Parts of the names that other people give to these two arguments, as in `max_evals`.
_USUAL_WORDS = {
    "evaluations": ("eval", "budget", "fes", "nfe", "maxfe", "calls", "iter"),
    "seed": ("seed", "rng", "random"),
}


def keywords_of(optimize: Optimizer, options: dict[str, Any]) -> dict[str, Any]:
    """The optimizer's own keywords with their defaults. Raises unless it takes these options."""
    try:
        signature = inspect.signature(optimize)
    except (TypeError, ValueError):  # some compiled functions do not tell
        return {}

    mistake = _mistake_in_order(signature)
    if mistake:
        raise ValueError(
            f"ek.external calls {name_of(optimize)} as {FORM}, but {mistake}. Give it these four "
            "arguments first. For a library's optimizer, write a function of this form that "
            "starts it."
        )

    placeholders = [None] * len(_LEADING)
    try:
        leading = signature.bind_partial(*placeholders).arguments
        further = [p for p in signature.parameters.values() if p.name not in leading]
        takes_any_keyword = any(p.kind is p.VAR_KEYWORD for p in further)
        if not takes_any_keyword:
            for name in options.keys() - leading.keys():
                _checks.known(name, [p.name for p in further], f"{name_of(optimize)} option")
        signature.bind(*placeholders, **options)
    except TypeError as error:
        raise ValueError(
            f"ek.external calls {name_of(optimize)} as {FORM}, which fails: {error}."
        ) from None
    return {p.name: p.default for p in further if p.default is not p.empty}


def _mistake_in_order(signature: inspect.Signature) -> str | None:
    """Say which argument would get a value that is meant for another. None if none seems to.

    Python would not complain. It would take the seed for the budget, or for a population of a
    billion members.
    """
    by_position = [
        p
        for p in signature.parameters.values()
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)
    ]
    for meant, parameter in zip(_LEADING, by_position):
        # An argument `f` in another place is no mistake: it may be the F of differential evolution.
        is_misplaced = parameter.name in _LEADING[1:] and parameter.name != meant
        if is_misplaced or _seems_an_option(parameter, meant):
            return f"its argument {parameter.name!r} stands in the place of {meant!r}"
    return None


def _seems_an_option(parameter: inspect.Parameter, meant: str) -> bool:
    """Whether an argument has a default, and a name that does not fit the value `meant` for it."""
    if parameter.default is parameter.empty or meant not in _USUAL_WORDS:
        return False
    return not any(word in parameter.name.lower() for word in _USUAL_WORDS[meant])


def name_of(optimize: Optimizer) -> str:
    """The name of a function, of the one inside a `functools.partial`, or of an object's class."""
    function = getattr(optimize, "func", optimize)
    name = getattr(function, "__name__", type(function).__name__)
    return name if name.isidentifier() else "external"  # a lambda has no name
