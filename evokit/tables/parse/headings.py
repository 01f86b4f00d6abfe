"""The words that papers use in their tables, and what each says about its column or its row.

The *role* of a heading is what its column holds: a quantity such as "std", a label such as
"problem", or a setting such as "dim". Each role has a pattern for the ways in which it is written.
The patterns are matched against a heading's words in lower case, without any punctuation.
"""

import functools
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_MEAN = "(mean|average|avg|ave?)( (best|value|fitness|err|error))?"
_STD = "(std?|sd|s d|std? ?dev|(std|standard) deviation)"

QUANTITIES = {
    "mean": f"{_MEAN}( {_STD}| r| rank)?",  # also Mean ± SD, and Mean (Rank)
    "std": _STD,
    "median": "median",
    "best": "best( (value|fitness|error))?",
    "worst": "worst( (value|fitness|error))?",
    "successes": "success(es)?|successful runs",
    "evaluations_to_target": "evaluations to target",
}
LABELS = {
    "algorithm": "(algorithm|algo?|method|optimi[sz]er)s?( name)?",
    "problem": "(test |benchmark )?(problems?|functions?|func?|fcn|fn)( ?(id|no|name))?"
    f"|functions? {_MEAN} {_STD}"  # as in Function/Mean(SD)
    "|f|tf|fid|f x|benchmarks?|instances?",
    "quantity": "quantity|statistics?|stats?|measures?|metrics?|criteri(on|a)",
}
SETTINGS = {
    "runs": "runs",
    "generations": "(max ?)?(generations|iterations|gens?|iters?)",
    "evaluations": "(max ?)?(evaluations|evals|fes|nfes?)|budget",
    "dim": "d|dims?|dimensions?",
    "target": "target",
}
_OTHERS = {
    "printed": "printed|value",
    "run": r"(run|trial)( ?(\d+|id|no|number))?|seed",
    # What describes a problem or a run, and may be passed on to the user's own problem.
    "detail": "optimum|bks|best known|f ?(min|opt)|range|n|np|pop(ulation)?( ?size)?",
    # What numbers or groups the rows. If nothing else names the problems, it does.
    "index": "(sl? ?)?no|nr|number|id|name|index|type|class|group|category|case",
    # What papers print beside their results, and evokit cannot run again.
    "aside": "((avg|ave|average|mean|total|overall|final|friedman) ?)*rank(s|ings?)?"
    "|remarks?|notes?|comments?"
    "|total|sum|score|p ?values?|t ?test|sig|((cpu|run|mean|avg) ?)?time( s)?|w t l",
}
_ROLES = _OTHERS | QUANTITIES | LABELS | SETTINGS  # "Mean rank" is an aside, so those come first

DIMENSION = r"(?:d|dim|dimensions?) ?[=:] ?(\d+)|(\d+)-?d"  # D = 30, or 30D
_PROBLEM = r"[a-z]?f[_ ]?\d+\W?|sphere|ackley|griewank|rastrigin|rosenbrock|schwefel.*"

# The ends of several error messages.
EXAMPLE = "Head the columns as in algorithm,problem,mean,std or as in problem,GA,PSO."
NO_QUANTITY = f"is not one of {', '.join(QUANTITIES)}."


_given_names: ContextVar[frozenset[str]] = ContextVar("given_names", default=frozenset())


@contextmanager
def with_names(names: Iterable[str]) -> Iterator[None]:
    """Inside this block, these words are names of algorithms or problems, and are never skipped.

    A column "Rank" usually holds ranks. But the user may say that it is a GA with rank selection.
    """
    token = _given_names.set(frozenset(name.casefold() for name in names))
    try:
        yield
    finally:
        _given_names.reset(token)


def is_given_name(word: str) -> bool:
    """Whether the user said that this word names an algorithm or a problem."""
    return word.casefold() in _given_names.get()


def role(heading: str) -> str:
    """What a heading says that its column holds, or "" if it is none of the usual words.

    >>> role("Std. Dev."), role("Mean ± SD"), role("func_id"), role("PSO")
    ('std', 'mean', 'problem', '')
    """
    usual = usual_role(heading)
    if usual in ("aside", "index", "detail") and is_given_name(heading):
        return ""
    return usual


@functools.lru_cache(maxsize=1000)
def usual_role(heading: str) -> str:
    """The role that a heading has in most tables."""
    if holds_ranks(heading):
        return "mean"
    words = " ".join(re.findall(r"[^\W_]+", heading.lower()))  # only letters and digits
    for name, pattern in _ROLES.items():
        if re.fullmatch(pattern, words):
            return name
    return ""


def is_quantity(heading: str) -> bool:
    """Whether a heading names a quantity, such as the mean or the best value."""
    return role(heading) in QUANTITIES


def holds_ranks(heading: str) -> bool:
    """Whether a heading such as "Mean (R)" says that the brackets after its means hold ranks."""
    return bool(re.fullmatch(rf"{_MEAN}\.? ?\((r|rank)\)", heading, re.IGNORECASE))


def dimension(heading: str) -> int | None:
    """The number of variables that a heading such as "D = 30" or "30D" names, or else None."""
    match = re.fullmatch(DIMENSION, heading, re.IGNORECASE)
    return int(match[1] or match[2]) if match else None


def looks_like_problem(label: str) -> bool:
    """Whether a label is surely that of a problem: a number such as F7, or a well-known name."""
    return bool(re.fullmatch(_PROBLEM, label, re.IGNORECASE))
