"""The API reference: a page for each public module, with the docstring of each public name."""

import dataclasses
import importlib
import inspect
import math
import pkgutil
import re
from pathlib import Path
from types import ModuleType

import evokit
import evokit.papers
from evokit.views._controls import explained

MODULES = ["operators", "algorithms", "problems", "schema", "tables"]
MODULES += ["views.drawing", "views.style", "views.widget"]
_ABOUT_OPTIONS = (
    'Each option is a keyword, as in `ek.algorithm("de", cr=0.5)`. A *switch* is an operator that '
    "the explorer and `ek.ablate` turn off. A *reading* is a choice that the paper leaves open, "
    "and that `ek.audit` varies."
)


def write(folder: Path) -> None:
    """Create `folder`, and write the reference into it: a page for each module and each paper.

    A name that several modules offer is described in the first, and linked from the others.
    """
    folder.mkdir(parents=True)
    modules = {"evokit": evokit, "evokit.plot": evokit.plot, "evokit.stats": evokit.stats}
    for name in MODULES:
        modules[f"evokit.{name}"] = importlib.import_module(f"evokit.{name}")
    described: dict[int, str] = {}  # filled by `_page`
    for title, module in modules.items():
        (folder / f"{title}.rst").write_text(_page(title, module, described), "utf-8")

    (folder / "options.md").write_text(options(), "utf-8")

    (folder / "papers").mkdir()
    for paper in pkgutil.iter_modules(evokit.papers.__path__, "evokit.papers."):
        page = _page(paper.name, importlib.import_module(paper.name), described)
        (folder / "papers" / f"{paper.name}.rst").write_text(page, "utf-8")
    contents = ".. toctree::\n   :glob:\n   :titlesonly:\n\n   papers/*\n"
    page = _page("evokit.papers", evokit.papers, described) + contents
    (folder / "evokit.papers.rst").write_text(page, "utf-8")


def options() -> str:
    """A Markdown page with a table of options for each algorithm that `ek.algorithm` knows."""
    lines = ["# Algorithms and their options", "", _ABOUT_OPTIONS]
    for name in evokit.algorithm_names():
        method = evokit.algorithm(name)
        docstring = inspect.cleandoc(method.__doc__ or "")
        first_paragraph = docstring.split("\n\n")[0]
        summary = " ".join(first_paragraph.split())
        lines += ["", f"## {name}", "", _escape_markdown(summary), ""]
        lines += ["| option | default | what it does |", "| --- | --- | --- |"]
        lines += [_option_row(field) for field in dataclasses.fields(method)]
    return "\n".join(lines) + "\n"


def _option_row(field: dataclasses.Field) -> str:
    """One option of an algorithm as a row of a Markdown table: name, default and description."""
    sentences = []
    description = explained(field)
    if description:
        sentences.append(f"{_escape_markdown(description)}.")
    allowed = _allowed_values(field)
    if allowed:
        sentences.append(allowed)

    name = f"`{field.name}`"
    for kind in ("switch", "reading"):
        if field.metadata.get(kind):
            name += f" *{kind}*"
    return f"| {name} | `{field.default!r}` | {' '.join(sentences)} |"


def _allowed_values(field: dataclasses.Field) -> str:
    """A sentence that gives an option's choices or its range, or "" if it has neither."""
    choices = field.metadata.get("choices", ())
    if choices and isinstance(field.default, str):
        listed = ", ".join(f"`{choice!r}`" for choice in choices)
        return f"Choices: {listed}."
    low = field.metadata.get("low", -math.inf)
    if low == -math.inf:
        return ""
    high = field.metadata["high"]
    if high == math.inf:
        return f"At least {low:g}."
    return f"From {low:g} to {high:g}."


def _escape_markdown(text: str) -> str:
    """Put a backslash before each character that Markdown reads as markup, except in `code`."""

    def escape(found: re.Match[str]) -> str:
        if found["code"]:
            return found["code"]
        return "\\" + found[0]

    return re.sub(r"(?P<code>`[^`]*`)|[*|_$<\[]", escape, text)


def _submodule(module: ModuleType, described: dict[int, str]) -> str:
    """Tell Sphinx to describe a module's members, apart from those that have a description."""
    repeated = []
    for name in getattr(module, "__all__", []):
        value = getattr(module, name)
        if not callable(value):
            continue
        if id(value) in described:
            repeated.append(name)
        else:
            described[id(value)] = f"{module.__name__}.{name}"
    text = f".. automodule:: {module.__name__}\n   :members:"
    if repeated:
        text += f"\n   :exclude-members: {', '.join(repeated)}"
    return text


def _page(title: str, module: ModuleType, described: dict[int, str]) -> str:
    """The reStructuredText that tells Sphinx to describe each name in a module's `__all__`.

    `described` maps the id() of each function or class that has a description to its full name.
    Those get only a link here. The others are described, and added to `described`.
    """
    parts = [f"{title}\n{'=' * len(title)}", f".. automodule:: {module.__name__}"]
    elsewhere = []
    names = sorted(getattr(module, "__all__", []), key=str.lower)
    # Submodules come last, so that a name which they share is described under its shorter path.
    names.sort(key=lambda name: inspect.ismodule(getattr(module, name)))
    for name in names:
        value = getattr(module, name)
        if name.startswith("_") or (inspect.ismodule(value) and module is evokit):
            continue
        if inspect.ismodule(value):
            parts.append(f"{name}\n{'-' * len(name)}\n\n{_submodule(value, described)}")
            parts.append(f".. currentmodule:: {module.__name__}")
        elif not callable(value):
            parts.append(f".. py:data:: {name}")
        elif id(value) in described:
            elsewhere.append(f":py:obj:`~{described[id(value)]}`")
        else:
            described[id(value)] = f"{module.__name__}.{name}"
            if inspect.isclass(value):
                parts.append(f".. autoclass:: {name}\n   :members:")
            else:
                parts.append(f".. autofunction:: {name}")
    if elsewhere:
        # This goes after the title and the module's own docstring.
        parts.insert(2, f"Also here: {', '.join(elsewhere)}.")
    return "\n\n".join(parts) + "\n\n"
