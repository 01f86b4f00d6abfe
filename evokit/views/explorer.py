"""The explorer: switch an algorithm's operators on and off, and see what that is worth."""

import dataclasses
import inspect
import io
import warnings
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.axes import Axes
from matplotlib.image import imsave

from evokit import _checks
from evokit.algorithms.catalog import as_algorithm
from evokit.engine.algorithm import Algorithm
from evokit.engine.budget import Budget
from evokit.engine.result import ZERO, Result, sketch_remarks
from evokit.experiments.run import run
from evokit.problems.catalog import as_problem
from evokit.problems.problem import Problem
from evokit.views import _controls
from evokit.views._explorer_verdict import Verdict, common_budget, verdict
from evokit.views._film import Film, filmed_run
from evokit.views._player import Player, Stage
from evokit.views._problem_menu import MenuItem, offered_problems
from evokit.views._python_code import algorithm_code
from evokit.views._quick_budget import quick_budget
from evokit.views._run_plots import convergence
from evokit.views.style import GREY
from evokit.views.widget import Pictured, as_html, checked_values, dropdown, slider

_OTHER_SEED = 1000  # added to the seed, to get other runs of the same algorithm
_ALT = (
    "Left: one run of this setting, at one generation. Right: how the best value improves over "
    "many runs, for this setting and for the full algorithm. The verdict below gives the numbers."
)


def explore(
    algorithm: Algorithm | str,
    problem: Problem | str,
    *,
    generations: int | None = None,
    evaluations: int | None = None,
    problems: Iterable[Problem | str] | None = None,
    runs: int = 30,
    seed: int = 0,
    tolerance: float = ZERO,
    show: Mapping[str, Iterable[Any]] | None = None,
) -> "Explorer":
    """A widget with a checkbox for each switch. The other settings are folded under a button.

    It shows one run of the chosen setting, and the median and quartiles of `runs` of them beside
    the full algorithm: the one given, with its switches on. It tests the difference at equal
    evaluations, and prints the Python that repeats the runs.

    Parameters
    ----------
    generations, evaluations
        The budget of a run. By default, as many evaluations as keep a click quick.
    problems
        Others to choose from, besides `problem` and its shifted copy. By default, a few that fit.
    tolerance
        Runs this close to the optimum have reached it. If most of both have, the sooner wins.
    show
        Other controls to keep in view, each with the values worth trying, as in
        `{"problem": ["shubert shifted"], "population": [20, 200]}`. The course's site, which
        makes its runs ahead of time, offers these values and the one that the control starts at.
    """
    # The printed Python refers to the user's own objects by the names of the user's variables.
    caller = getattr(inspect.currentframe(), "f_back", None)
    variables = {}
    if caller is not None:
        variables = caller.f_globals | dict(caller.f_locals)

    limits = {}
    if generations is not None or evaluations is not None:
        budget = dataclasses.asdict(Budget(generations, evaluations))
        limits = {unit: limit for unit, limit in budget.items() if limit is not None}
    algorithm = as_algorithm(algorithm)
    offered = offered_problems(algorithm, as_problem(problem), problems, variables)
    runs = _checks.whole(runs, "runs", 15)
    seed = _checks.whole(seed, "seed", 0)
    tolerance = _checks.number(tolerance, "tolerance", 0)
    return Explorer(algorithm, offered, limits, runs, seed, variables, tolerance, show)


class Explorer(Pictured):
    """What `explore` returns. Set `controls[name].value` to move a control from code.

    Attributes
    ----------
    algorithm, problem
        The setting and the problem now chosen.
    result, full
        The runs of this setting, and those of the full algorithm.
    verdict, code
        The text under the picture: the test, and the Python that repeats both results.
    outcome
        The verdict in a word. This setting is "better" or "worse", or that is "unclear". If both
        reach the optimum, it is there "sooner", "later" or "as soon". It may also be the "full"
        algorithm, or make the "same" runs, or all runs may be "infeasible".
    image, player
        The still picture, and the widget that plays the run over its left half.
    """

    def __init__(
        self,
        given: Algorithm,
        problems: dict[str, MenuItem],
        limits: dict[str, int],
        runs: int,
        seed: int,
        variables: Mapping[str, Any],
        tolerance: float = ZERO,
        show: Mapping[str, Iterable[Any]] | None = None,
    ) -> None:
        super().__init__(size=(6.6, 3.2), alt=_ALT)
        self._given = given
        self._full_algorithm = _with_usual_switches_on(given)
        self._problems = problems
        self._limits = limits
        self._runs = runs
        self._variables = variables
        self._tolerance = tolerance
        self._choosing = False  # True while `choose` moves controls, which then start no runs

        # These do not depend on the chosen options, so most clicks can use an earlier answer.
        self._cached_budget = lru_cache(64)(self._find_budget)
        self._cached_full_runs = lru_cache(16)(self._run_full_algorithm)

        self.figure.set_dpi(150)
        self._film_axes = self.figure.add_axes((0.095, 0.14, 0.39, 0.77))
        self._curve_axes = self.figure.add_axes((0.6, 0.14, 0.38, 0.77))
        self._stage: Stage | None = None
        self.player = Player()

        self._make_controls(seed)
        settings = self._run_controls | self._option_controls
        self._suggested = checked_values(settings, show or {}, "show")
        self._arrange()
        self.choose()

    def choose(self, **values: object) -> None:
        """Move several controls at once, and run only the setting that they end on."""
        for name in values:
            _checks.known(name, self.controls, "control")
        self._choosing = True
        try:
            # The problem comes first, because it decides which options are on offer.
            menu = self._run_controls["problem"]
            menu.value = values.get("problem", menu.value)
            problem = self._problems[menu.value].problem
            _controls.fit_to_problem(self._given, problem, self._option_controls)
            for name, value in values.items():
                self.controls[name].value = value
            self.attempt(lambda: self._update(keep_generation="generation" in values))
        finally:
            self._choosing = False
        self.player.layout.display = self.image.layout.display  # an error hides both

    # The controls

    def _make_controls(self, seed: int) -> None:
        """Make the controls for the algorithm's options and for the runs, and listen to them."""
        self._option_controls = _controls.option_controls(self._given)
        labels = list(self._problems)
        budget_factors = [("1 ×", 1), ("3 ×", 3), ("10 × (slow)", 10)]
        self._run_controls = {
            "problem": dropdown("Problem", [(label, label) for label in labels], labels[0]),
            "budget": dropdown("Budget", budget_factors, 1),
            "seed": slider("Seed", max(seed - 20, 0), seed + 20, seed),
        }
        self._generation = slider("generation", 0, 1, 0)
        widgets.link((self._generation, "value"), (self.player, "generation"))
        self.controls = {
            **self._run_controls,
            "generation": self._generation,
            **self._option_controls,
        }
        for control in [*self._option_controls.values(), *self._run_controls.values()]:
            control.observe(self._on_new_setting, "value")
        self._generation.observe(self._on_new_generation, "value")

    def _arrange(self) -> None:
        """Lay out the page: the settings on the left, and the picture and verdict beside them."""
        fields = {field.name: field for field in dataclasses.fields(self._given)}
        switches = []
        in_view = []
        folded = []
        for name, control in (self._run_controls | self._option_controls).items():
            control.layout = {"width": "auto", "flex": "none"}
            if isinstance(control, widgets.Checkbox):
                switches += _controls.with_note(control, fields[name])
            elif name in self._suggested:
                in_view.append(control)
            else:
                folded.append(control)

        self._heading = widgets.HTML(layout={"flex": "none"})
        more = _fold(folded, is_open=not switches and not in_view)
        side = widgets.VBox(
            [self._heading, *switches, *in_view, *more],
            layout={"flex": "0 0 255px", "max_height": "540px", "padding": "0 8px 0 0"},
        )
        self.image.layout = {"width": "100%", "margin": "0"}
        main = widgets.VBox(
            [self.image, self.player, self.caption],
            layout={"flex": "1 1 400px", "max_width": "700px"},
        )
        self.children = [side, main]
        self.layout.flex_flow = "row wrap"
        self.add_class("evokit-explorer")

    def _on_new_setting(self, change: object) -> None:
        """The user has moved a control: run the new setting."""
        if not self._choosing:
            self.choose()

    def _on_new_generation(self, change: object) -> None:
        """The film has moved to another generation: show it in the still picture too."""
        if not self._choosing and not self.error:
            self.attempt(self._show_still)

    # The runs

    def _update(self, keep_generation: bool) -> None:
        """Run the chosen setting and the full algorithm, then draw and describe them."""
        self.caption.value = _status("<b>Running…</b>")
        label = self._run_controls["problem"].value
        factor = self._run_controls["budget"].value
        seed = self._run_controls["seed"].value
        self.problem = self._problems[label].problem
        self._heading.value = f"<b>{as_html(f'{self._given.name} on {label}')}</b>"
        self.algorithm = _controls.chosen_algorithm(self._given, self._option_controls)

        # A changed setting shares the full algorithm's seed, so a change with no effect shows as
        # none. The full algorithm is set beside other runs of itself, to show what luck can do.
        own_seed = seed
        if self.algorithm.label == self._full_algorithm.label:
            own_seed += _OTHER_SEED

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RuntimeWarning)
            budget = {unit: factor * limit for unit, limit in self._cached_budget(label).items()}
            arguments = {"runs": self._runs, **budget, "seed": own_seed}
            self.result, self._film = filmed_run(self.algorithm, self.problem, **arguments)
        with warnings.catch_warnings(action="ignore"):  # they would repeat those caught above
            self.full = self._cached_full_runs(label, seed, **budget)
            tested_at = common_budget(self.result, self.full)
            self._draw(self._film, tested_at, keep_generation)

        found = verdict(self.result, self.full, tested_at, self._tolerance)
        what_differs = self._what_differs()
        lines = [found.headline, what_differs, found.figures, found.method]
        self.verdict = "\n".join(line for line in lines if line)
        self.outcome = found.outcome
        self.code = self._python_code(label, arguments, seed)
        remarks = sketch_remarks([self.result])
        if caught:
            remarks.append(str(caught[-1].message))
        self.caption.value = _caption(found, what_differs, remarks, self.code)

    def _what_differs(self) -> str:
        """A sentence that says how the chosen setting differs from the full algorithm."""
        differences = _controls.differences(self.algorithm, self._full_algorithm)
        if not differences:
            return (
                "What differs: only the random numbers. Change a setting to see what it is worth."
            )
        return f"What differs: {'; '.join(differences)}."

    def _find_budget(self, label: str) -> dict[str, int]:
        """The limits of a run on the problem `label`: the user's, or else ones that are quick."""
        if self._limits:
            return self._limits
        problem = self._problems[label].problem
        full = self._full_algorithm
        forms = [full]
        if not all(full.switches.values()):  # turning one on must stay quick too
            all_on = dict.fromkeys(full.switches, True)
            forms.append(full.replace(**all_on))
        budgets = [quick_budget(form, problem, self._runs) for form in forms]
        return min(budgets, key=lambda budget: budget["evaluations"])

    def _run_full_algorithm(self, label: str, seed: int, **budget: Any) -> Result:
        """The runs of the full algorithm on the problem `label`."""
        problem = self._problems[label].problem
        return run(
            self._full_algorithm, problem, self._runs, seed=seed, **budget, jobs=1, progress=False
        )

    def _python_code(self, label: str, arguments: dict[str, int], full_seed: int) -> str:
        """Python that repeats both sets of runs. `arguments` are those of the chosen setting."""
        lines = []
        problem = self._problems[label].code
        if not problem:
            lines.append(f"# First set problem to your {label!r}.")
            problem = "problem"

        def call(algorithm: Algorithm, keywords: dict[str, int]) -> str:
            code = algorithm_code(algorithm, self._given, self._variables)
            listed = ", ".join(f"{name}={value}" for name, value in keywords.items())
            return f"ek.run({code}, {problem}, {listed})"

        lines.append("this = " + call(self.algorithm, arguments))
        lines.append("full = " + call(self._full_algorithm, arguments | {"seed": full_seed}))
        return "\n".join(lines)

    # The picture

    def _draw(self, film: Film, tested_at: int, keep_generation: bool) -> None:
        """Draw all that stays while the film plays, and send the film to the browser.

        On a new problem the film moves to a frame worth seeing, unless `keep_generation` is set.
        """
        generation = self._generation.value
        if self._stage is None or self._stage.problem is not self.problem:
            if not keep_generation:
                generation = film.highlight().generation
            self._stage = None  # if the new backdrop fails, the old stage must not be used again
            self._stage = _stage_for(self._film_axes, self.problem)
        self._stage.load(film)
        self._draw_curves(tested_at)
        for ax in (self._film_axes, self._curve_axes):
            ax.tick_params(labelsize=8, pad=2)
            for axis in (ax.xaxis, ax.yaxis):
                axis.label.set_fontsize(9)
                axis.labelpad = 2

        self.canvas.draw()
        self._backdrop = self.canvas.copy_from_bbox(self.figure.bbox)
        width, height = self.canvas.get_width_height()
        left_half = self._png(width // 2)
        self.player.film = self._stage.film_as_json(left_half, width // 2, height)
        self._generation.max = film.frames[-1].generation
        self._generation.value = generation
        self._show_still()

    def _draw_curves(self, tested_at: int) -> None:
        """Draw the right panel: both convergence curves, and where the verdict compares them."""
        ax = self._curve_axes
        for artist in [*ax.lines, *ax.collections, *ax.texts]:  # far quicker than ax.clear()
            artist.remove()
        ax.set_yscale("linear")
        ax.relim()
        convergence({"full algorithm": self.full, "this setting": self.result}, ax)
        ax.minorticks_off()
        ax.set_title(f"{self._runs} runs each: median and middle half", fontsize=8)

        end = max(self.result.evaluations.max(), self.full.evaluations.max())
        if tested_at < 0.99 * end:  # a test at the very end needs no mark
            ax.axvline(tested_at, color=GREY, linewidth=1)
            where: dict = {"transform": ax.get_xaxis_transform(), "rotation": 90, "ha": "right"}
            ax.text(tested_at, 0.02, "tested here", color="0.35", fontsize=8, **where)

    def _show_still(self) -> None:
        """Show the backdrop, with the chosen generation drawn on it, in `image`."""
        assert self._stage is not None
        self.canvas.restore_region(self._backdrop)
        self._stage.draw_still(self._generation.value)
        self.image.value = self._png()

    def _png(self, width: int | None = None) -> bytes:
        """The canvas as a PNG file: all of it, or the `width` pixels on its left."""
        pixels = np.asarray(self.canvas.buffer_rgba())[:, :width]
        png = io.BytesIO()
        imsave(png, pixels.copy(), pil_kwargs={"compress_level": 2})  # speed matters more than size
        return png.getvalue()


def _stage_for(ax: Axes, problem: Problem) -> Stage:
    """The left panel that suits the problem."""
    if problem.kind == "program":
        from evokit.views._fit_stage import FitStage  # programs load only when they are asked for

        return FitStage(ax, problem)
    if problem.objectives > 1:
        from evokit.views._front_stage import FrontStage

        return FrontStage(ax, problem)
    return Stage(ax, problem)


def _with_usual_switches_on(algorithm: Algorithm) -> Algorithm:
    """The full algorithm: a copy in which every switch that is on by default is on."""
    on_by_default = [field.name for field in dataclasses.fields(algorithm) if field.default is True]
    switched_on = {name: True for name in algorithm.switches if name in on_by_default}
    return algorithm.replace(**switched_on)


def _fold(controls: list[widgets.Widget], is_open: bool) -> list[widgets.Widget]:
    """A button, and a box of `controls` that it shows and hides.

    The Accordion of ipywidgets does the same, but a keyboard cannot open it.
    """
    button = widgets.ToggleButton(is_open, layout={"flex": "none", "margin": "8px 2px 4px"})
    box = widgets.VBox(controls, layout={"flex": "none"})
    pressed = (button, "value")
    widgets.dlink(pressed, (box.layout, "display"), lambda on: None if on else "none")
    widgets.dlink(
        pressed, (button, "description"), lambda on: "Fewer settings" if on else "More settings"
    )
    return [button, box]


def _caption(found: Verdict, what_differs: str, remarks: list[str], code: str) -> str:
    """The HTML under the picture: the verdict, with its method and its `code` folded away."""
    lines = [f"<b>{as_html(found.headline)}</b>"]
    lines += [as_html(text) for text in (what_differs, found.figures, *remarks) if text]
    details = (
        "<details><summary>How this is judged, and the Python that repeats it</summary>"
        f"{as_html(found.method)}<pre>{as_html(code)}</pre></details>"
    )
    return _status("<br>".join(lines) + details)


def _status(html: str) -> str:
    """Wrap the HTML of a caption. The minimum height keeps the page from jumping at each click."""
    return f'<div role="status" style="line-height: 1.4; min-height: 7.2em">{html}</div>'
