"""What an audit takes for granted, in sentences for the warning and the report.

A label such as "GSA" or "Rosenbrock" means different things in different papers. If we run the
wrong thing under a paper's label, every entry misses, and the paper is not to blame.
"""

import inspect
from collections.abc import Sequence
from importlib import import_module

from evokit._catalog import ALGORITHMS
from evokit.engine.algorithm import Algorithm, describe
from evokit.problems.problem import Problem
from evokit.tables.formulas import FORMULAS
from evokit.tables.model import Row
from evokit.tables.parse.entries import ASSUMED_RUNS
from evokit.tables.parse.labels import Labels, suite_call


def looked_up(rows: Sequence[Row], algorithms: Labels) -> list[str]:
    """What each label was taken for that the user did not explain, and how to correct that."""
    by_name: dict[str, list[Algorithm]] = {}
    for row in rows:
        if row.algorithm is not None and row.keys["algorithm"] not in algorithms:
            by_name.setdefault(row.keys["algorithm"], []).append(row.algorithm)
    in_table = {row.keys["algorithm"] for row in rows if any(cell.printed for cell in row.cells)}
    labels = [name for name in by_name if name in in_table]
    sentences = [_algorithm_text(name, by_name[name]) for name in labels]
    if labels:
        sentences.append(
            "If the paper means another algorithm or other settings, give yours: "
            f"algorithms={{{labels[0]!r}: ...}}. To quote its numbers and not run it, give "
            f"algorithms={{{labels[0]!r}: None}}, or --quote in a shell."
        )
    for name, methods in by_name.items():
        if name not in in_table:
            sentences.append(
                f"A claim names {name}, which is not in the table. {_algorithm_text(name, methods)}"
                f" For other settings, give algorithms={{{name!r}: ...}}."
            )

    assumed = [row for row in rows if row.problem_assumed]
    sentences += dict.fromkeys(_problem_text(row) for row in assumed)
    if assumed:
        name = assumed[0].keys["problem"]
        sentences.append(
            "Papers differ in a function's formula, box and direction. If this one does, give "
            f"problems={{{name!r}: ek.Problem(...)}}, or a whole suite: problems=ek.suite(...)."
        )
    return sentences


def for_the_record(rows: Sequence[Row]) -> list[str]:
    """What else a reader of the report must know. The user chose it, and needs no warning."""
    sentences = []
    for row in rows:
        problem = row.source.make()
        if suite_call(problem):
            sentences.append(f"The numbered functions are those of {suite_call(problem)}.")
        elif not row.problem_assumed and not problem.user_defined:
            sentences.append(_problem_text(row))
    for row in rows:
        method = row.algorithm
        if method is not None and method._is_sketch:
            sentences.append(
                f"{row.keys['algorithm']} is run as {method.name!r}, which is our sketch of the "
                "idea, and not the authors' method. Its verdicts say nothing about their results."
            )
    if any(row.errors for row in rows):
        sentences.append("The printed values are read as errors: distances from the optimum.")
    if not all(row.runs_stated for row in rows):
        sentences.append(f"The paper's number of runs was not given. We took {ASSUMED_RUNS}.")
    return list(dict.fromkeys(sentences))


def _algorithm_text(label: str, methods: list[Algorithm]) -> str:
    """Say which algorithm a label was taken for. `methods` has that of each of the label's rows."""
    first = methods[0]
    settings = []
    for option in first.options:
        values = dict.fromkeys(str(describe(method.options[option])) for method in methods)
        settings.append(f"{option}={' or '.join(values)}")
    what = _first_line(first)
    if ALGORITHMS.get(first.name) == first.name:  # its folder's docstring cites its paper
        what += f" Source: {_first_line(import_module(f'evokit.papers.{first.name}'))}"
    return f"{label} is taken to be our {first.name!r}. {what} Settings: {', '.join(settings)}."


def _first_line(documented: object) -> str:
    """The first line of a docstring."""
    return (inspect.getdoc(documented) or "").partition("\n")[0]


def _problem_text(row: Row) -> str:
    """Say which problem a row's label was taken for: its formula, box, direction and optimum."""
    problem = row.source.make()
    text = f"{row.keys['problem']} is taken to be our {problem.name!r}"
    if problem.name in FORMULAS:
        text += f": {FORMULAS[problem.name]}"
    direction = "maximized" if problem.maximize else "minimized"
    optimum = "not known" if problem.optimum is None else f"{problem.optimum:.10g}"
    return f"{text}. It is {direction} over {_space_text(problem)}. Its optimum is {optimum}."


def _space_text(problem: Problem) -> str:
    """Where the search takes place, as in "30 variables from -100 to 100"."""
    if problem.bounds is None:
        return f"{problem.space.noun} of length {problem.dim}"
    return f"{problem.dim} variables from {problem.bounds.min():g} to {problem.bounds.max():g}"
