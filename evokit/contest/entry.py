"""Finding the algorithm in a student's file, and running it.

The referee starts this module in a new process, as `python -m evokit.contest.entry FILE`. The
process finds the rules in its working folder, and leaves its results or its error there.
"""

import faulthandler
import importlib.util
import json
import os
import sys
import traceback
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

from evokit.contest.referee import ERROR_FILE, RESULTS_FILE, RULES_FILE
from evokit.contest.rules import Rules
from evokit.engine.algorithm import Algorithm
from evokit.engine.external.optimizer import external

_MODULE_NAME = "contest_entry"  # not the file's own name, which may be that of a real module


def load_entry(file: Path) -> Algorithm:
    """Run a student's file, and return the algorithm in it.

    That is the variable `entry` if there is one. Otherwise the file must hold exactly one of: an
    Algorithm, a subclass of Algorithm, or a function `optimize`.
    """
    variables = vars(_import_file(file))
    if "entry" in variables:
        return _as_entry(variables["entry"])
    candidates = _candidates(variables)
    if not candidates:
        raise ValueError(
            "The file has no algorithm. Define a subclass of ek.Algorithm, or a function "
            "optimize(f, bounds, evaluations, seed)."
        )
    if len(candidates) > 1:
        raise ValueError(
            f"The file has several algorithms: {', '.join(candidates)}. "
            "Choose one with a line entry = NAME."
        )
    (only,) = candidates.values()
    return _as_entry(only)


def _import_file(file: Path) -> ModuleType:
    """Run the file as a module. Its `if __name__ == "__main__":` part does not run."""
    sys.path.append(str(file.parent))  # at the end, so that a classmate's random.py hides nothing
    loader = SourceFileLoader(_MODULE_NAME, str(file))  # it also takes a name such as ADA.PY
    spec = importlib.util.spec_from_file_location(_MODULE_NAME, file, loader=loader)
    assert spec is not None
    module = importlib.util.module_from_spec(spec)
    sys.modules[_MODULE_NAME] = module  # dataclasses look for their module there
    loader.exec_module(module)
    return module


def _candidates(variables: dict[str, Any]) -> dict[str, Any]:
    """The variables that could be the entry. A class does not count if one of them builds on it."""
    objects = {name: value for name, value in variables.items() if isinstance(value, Algorithm)}
    classes = {name: value for name, value in variables.items() if _is_own_algorithm_class(value)}

    candidates: dict[str, Any] = dict(objects)
    for name, cls in classes.items():
        has_object = any(isinstance(value, cls) for value in objects.values())
        has_subclass = any(cls in other.__mro__[1:] for other in classes.values())
        if not (has_object or has_subclass):
            candidates[name] = cls
    if callable(variables.get("optimize")):
        candidates["optimize"] = variables["optimize"]
    return candidates


def _is_own_algorithm_class(value: Any) -> bool:
    """Whether this is a subclass of Algorithm that the student wrote, and did not import."""
    is_algorithm_class = isinstance(value, type) and issubclass(value, Algorithm)
    return is_algorithm_class and value.__module__ == _MODULE_NAME


def _as_entry(value: Any) -> Algorithm:
    """Turn an algorithm, its class, or a function that owns its loop into an Algorithm."""
    if isinstance(value, Algorithm):
        return value
    if isinstance(value, type) and issubclass(value, Algorithm):
        return value()
    if callable(value):
        return external(value)
    raise ValueError(f"entry must be an ek.Algorithm or a function, not {value!r}.")


def _describe(error: BaseException, file: Path) -> str:
    """The error in a line, with the place in the student's file where it arose.

    evokit wraps some errors in its own. The student's is then the cause, and is the one to show.
    """
    shown = error
    line = None
    link: BaseException | None = error
    while link is not None:
        for frame in traceback.extract_tb(link.__traceback__):
            if frame.filename == str(file):
                shown = link
                line = frame.lineno
        link = link.__cause__
    text = f"{type(shown).__name__}: {shown}"
    if isinstance(shown, SystemExit):
        text = "It called exit(). To end a run, use return."
    text = text.replace(f"{file.parent}{os.sep}", "")  # the class need not see your folders
    return text if line is None else f"Line {line}: {text}"


def main() -> None:
    """Run the entry whose file is named on the command line."""
    file = Path(sys.argv[1])
    folder = Path.cwd()  # noted now, because the student's code may change it
    rules = Rules(**json.loads((folder / RULES_FILE).read_text(encoding="utf-8")))
    # The referee ends this process at the time limit. This ends it if the referee has died.
    faulthandler.dump_traceback_later(rules.time_limit + 10, exit=True)
    try:
        rules.play("entry", load_entry(file)).save(folder / RESULTS_FILE)
    except BaseException as error:  # also sys.exit()
        (folder / ERROR_FILE).write_text(_describe(error, file), "utf-8", errors="replace")
    os._exit(0)  # a normal exit would wait for any thread that the student left running


if __name__ == "__main__":
    main()
