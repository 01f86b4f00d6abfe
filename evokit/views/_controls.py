"""A control for each field of an algorithm: the explorer's checkboxes, menus and sliders."""

import dataclasses
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

import ipywidgets as widgets

from evokit.algorithms.catalog import is_built_in
from evokit.engine.algorithm import Algorithm, declared_types, describe, same
from evokit.problems.problem import Problem
from evokit.views.widget import WHOLE_LABEL, as_html, dropdown, slider

# The mutation rates on offer. They are spread too unevenly for a slider.
_RATES = (0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1)
_AUTO: Any = "auto"  # stands for pm=None, which a dropdown would take for no choice

# Labels for the options whose short names mean nothing to a beginner.
_LABELS = {"pc": "Crossover rate pc", "pm": "Mutation rate pm", "f": "F", "cr": "CR", "m": "m"}
# A place in a paper at the start of a description, as in "Eq. 2-5: fitter pairs cross more often".
_PLACE_IN_PAPER = re.compile(r"(?P<place>(?:Eq\.|Section|Algorithm) [-\d., ]+): (?P<rest>.+)")


def label_of(name: str) -> str:
    """The words that the reader sees for an option.

    >>> label_of("use_crossover"), label_of("similarity_gate")
    ('Crossover', 'Similarity gate')
    """
    if name in _LABELS:
        return _LABELS[name]
    return _capitalized(name.removeprefix("use_").replace("_", " "))


def _capitalized(text: str) -> str:
    """The text with a capital first letter, unless it starts with a symbol such as pm or σ."""
    first_word = text.partition(" ")[0]
    if first_word in _LABELS or not first_word.isascii():
        return text
    return text[:1].upper() + text[1:]


def option_controls(algorithm: Algorithm) -> dict[str, widgets.Widget]:
    """A control for each switch, each choice and each main number, under the field's name."""
    built_in_fields: set[dataclasses.Field] = set()
    for base in type(algorithm).__mro__:
        if is_built_in(base):
            built_in_fields.update(dataclasses.fields(base))

    controls = {}
    for field in dataclasses.fields(algorithm):
        control = _control_for(algorithm, field, built_in=field in built_in_fields)
        if control is not None:
            control.description = label_of(field.name)
            control.tooltip = field.metadata.get("doc") or None
            controls[field.name] = control
    return controls


def _control_for(
    algorithm: Algorithm, field: dataclasses.Field, built_in: bool
) -> widgets.Widget | None:
    """A checkbox, a dropdown or a slider for one field, or None if the field gets no control.

    A number that is `built_in` (one of evokit's own fields) gets a slider only if its field
    asks for one. Every number that a student adds gets one.
    """
    name = field.name
    value = getattr(algorithm, name)
    choices = field.metadata.get("choices")
    wants_slider = field.metadata.get("slider")

    if isinstance(value, bool) and not choices:
        return widgets.Checkbox(value=value, description=name, indent=False, style=WHOLE_LABEL)
    if choices and not wants_slider:
        return dropdown(name, _menu_options([*choices, value]), value)
    if name == "pm" and built_in and not wants_slider:
        rates = sorted({*_RATES, value or 0})
        if field.default is None:
            rates.insert(0, _AUTO)
        return dropdown(name, _menu_options(rates), _AUTO if value is None else value)
    is_number = isinstance(value, int | float) and math.isfinite(value)
    if is_number and (wants_slider or not built_in):
        whole = isinstance(value, int) and float not in declared_types(algorithm, name)
        return _slider_for(field, value, whole)
    return None


def with_note(checkbox: widgets.Checkbox, field: dataclasses.Field) -> list[widgets.Widget]:
    """A switch, and under it a note on what it does."""
    note = widgets.HTML(as_html(explained(field))).add_class("evokit-note")
    # The note is hidden whenever its checkbox is.
    widgets.dlink((checkbox.layout, "display"), (note.layout, "display"))
    return [checkbox, note]


def explained(field: dataclasses.Field) -> str:
    """What an option does and, for a switch, what happens without it. No full stop ends it."""
    sentences = []
    description = field.metadata.get("doc")
    if description:
        cited = _PLACE_IN_PAPER.fullmatch(description)
        if cited:  # say first what it does, and then where the paper has it
            description = f"{_capitalized(cited['rest'])} ({cited['place']})"
        sentences.append(description)
    if field.metadata.get("off"):
        sentences.append(f"Off: {field.metadata['off']}")
    return ". ".join(sentence.rstrip(".") for sentence in sentences)


def differences(chosen: Algorithm, full: Algorithm) -> list[str]:
    """A few words for each option in which `chosen` differs from `full`.

    Examples are "Elitism is off" and "Population is 30, not 100".
    """
    found = []
    for name, value in chosen.options.items():
        usual = full.options[name]
        if same(value, usual):
            continue
        if name in chosen.switches:
            found.append(f"{label_of(name)} is {'on' if value else 'off'}")
        else:
            found.append(f"{label_of(name)} is {_as_shown(value)}, not {_as_shown(usual)}")
    return found


def _as_shown(value: Any) -> str:
    """An option's value as its control shows it."""
    if value is None:
        return _AUTO
    if isinstance(value, float):
        return f"{value:g}"
    return str(describe(value))


def fit_to_problem(
    algorithm: Algorithm, problem: Problem, controls: Mapping[str, widgets.Widget]
) -> None:
    """Show only the controls and the choices that suit `problem`.

    A control that is hidden, or whose value does not suit, goes back to its value in `algorithm`.
    """
    suitable = algorithm.options_on(problem)  # for each option that matters here, its choices
    for name, control in controls.items():
        start = getattr(algorithm, name)
        if name == "pm" and start is None:
            start = _AUTO
        if name not in suitable:
            control.layout.display = "none"
            control.value = start
            continue

        control.layout.display = None
        choices = suitable[name]
        if choices and isinstance(control, widgets.Dropdown):
            value = control.value  # read first: a dropdown forgets it when its options change
            options = _menu_options([*choices, start])
            if tuple(options) != control.options:
                control.options = options
            control.value = value if value in choices else start


def chosen_algorithm(algorithm: Algorithm, controls: Mapping[str, widgets.Widget]) -> Algorithm:
    """A copy of `algorithm` with the options to which the controls are set."""
    options = {name: control.value for name, control in controls.items()}
    if options.get("pm") == _AUTO:
        options["pm"] = None
    return algorithm.replace(**options)


def _menu_options(choices: Iterable[Any]) -> list[tuple[str, Any]]:
    """The (label, value) pairs of a dropdown, without repeats."""
    return [(str(describe(choice)), choice) for choice in dict.fromkeys(choices)]


def _slider_for(field: dataclasses.Field, value: float, whole: bool) -> widgets.Widget:
    """A slider that starts at `value`. With `whole`, it gives whole numbers.

    It covers the range that the field asks for, or else a guessed range within the field's limits.
    """
    if field.metadata.get("slider"):
        low, high = field.metadata["slider"]
    else:
        low, high = _guess_range(field.name, value, whole)
        low = max(low, field.metadata.get("low", -math.inf))
        high = min(high, field.metadata.get("high", math.inf))
    low = min(low, value)
    high = max(high, value)
    if whole:
        return slider(field.name, math.ceil(low), math.floor(high), int(value))
    return slider(field.name, float(low), float(high), float(value))


def _guess_range(name: str, value: float, whole: bool) -> tuple[float, float]:
    """The ends of a slider for the option `name`: from about 0 to about four times its value."""
    if whole:
        high = max(4 * abs(value), 10)
    elif value == 0 or 0.1 < abs(value) <= 1:  # this looks like a probability
        high = 1
    else:
        high = 4 * abs(value)

    if value < 0:
        return -high, high
    if not whole:
        return 0, high
    smallest_useful = 2 if name == "population" else 1
    return min(value, smallest_useful), high
