import io
import itertools

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import evokit as ek
from evokit.problems.tours import Tours
from evokit.views._vision import difference
from evokit.views.style import color, pens

AWKWARD = ["<b>x</b>", "=1+1", "$a_b$", r"$\nonsense{$", "_hidden"]


@pytest.fixture
def ax():
    return Figure().subplots()


def render(ax):
    ax.figure.savefig(io.BytesIO(), format="png", dpi=30)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def bowl(**settings):
    return ek.Problem(lambda x: (x**2).sum(axis=1), [(-1, 1)] * 2, vectorized=True, **settings)


@pytest.mark.parametrize("problem", ["onemax", "oliver30", bowl(), bowl(maximize=True)])
def test_convergence_ends_at_the_quartiles_of_the_runs(problem, ax):
    result = ek.run("random", problem, runs=6, evaluations=450)
    assert ek.plot.convergence(result, ax=ax) is ax
    x, y = ax.lines[0].get_data()
    assert (x[0], x[-1]) == (100, 450)
    assert y[-1] == pytest.approx(np.median(result.best_f))
    edge = ax.collections[0].get_paths()[0].vertices
    band = np.unique(edge[edge[:, 0] == 450, 1])
    assert band == pytest.approx(np.unique(np.quantile(result.best_f, [0.25, 0.75])))
    assert ax.get_yscale() == "linear"


def test_a_shrinking_error_gets_a_log_axis(ax):
    result = ek.run("pso", "shubert", runs=5, generations=60)
    ek.plot.convergence(result, ax=ax, x="generations")
    assert ax.get_yscale() == "log"
    assert ax.lines[0].get_xydata()[-1] == pytest.approx([60, max(np.median(result.error), 1e-8)])


def test_runs_with_nothing_feasible_rank_last(ax):
    with pytest.warns(RuntimeWarning, match="no feasible"):
        result = ek.run("random", bowl(constraints=lambda x: x[:, 0] + 2), runs=3, generations=2)
    render(ek.plot.convergence(result, ax=ax))
    assert np.isnan(ax.lines[0].get_ydata()).all()
    assert "no feasible point" in ax.texts[0].get_text()


def test_algorithms_keep_their_colour_and_variants_differ(ax):
    forms = ["scaga", "sga", ek.algorithm("scaga", population=20)]
    ek.plot.convergence([ek.run(form, "onemax", generations=2) for form in forms], ax=ax)
    colors = [line.get_color() for line in ax.lines[:3]]
    assert colors[:2] == [color("scaga"), color("sga")]
    assert len(set(colors)) == 3
    assert len({color(name) for name in ek.algorithm_names()}) == len(ek.algorithm_names())
    assert color("mine") not in {color(name) for name in ek.algorithm_names()}


def test_failed_runs_stay_in_the_denominator(ax):
    result = ek.run("random", bowl(), runs=10, generations=5)
    ek.plot.ecdf(result, ax=ax, target=np.sort(result.best_f)[2])
    assert ax.lines[0].get_xydata()[-1] == pytest.approx([600, 0.3])


def test_ecdf_without_a_target_counts_51_errors(ax):
    flat = ek.Problem(lambda x: 1.1, [(0, 1)], optimum=0)  # reaches 10^2, 10^1.8 ... 10^0.2
    ek.plot.ecdf(ek.run("random", flat, generations=1), ax=ax)
    assert ax.lines[0].get_ydata()[-1] == pytest.approx(10 / 51)


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        ("onemax", 1 / 2),
        ("oliver30", 1 - 2 / 29),
        ("shubert", np.sqrt(2 / 12)),
        (ek.Problem(lambda order: order[0], permutation=6), 1 - 1 / 6),
    ],
)
def test_diversity_of_random_individuals(problem, expected, ax):
    ek.plot.diversity(ek.run("random", problem, runs=9, generations=1, populations=True), ax=ax)
    assert ax.lines[0].get_ydata()[0] == pytest.approx(expected, rel=0.05)


def test_forest_draws_the_table(ax):
    ablation = ek.ablate("sga", "onemax", runs=8, generations=15)
    table = ablation.table()
    ek.plot.forest(ablation, ax=ax)
    bars, dots = ax.collections
    assert [label.get_text() for label in ax.get_yticklabels()] == list(table.switch)
    assert np.array(bars.get_segments())[:, :, 0] == pytest.approx(table[["low", "high"]].values)
    assert dots.get_offsets().data[:, 0] == pytest.approx(table.effect.values)
    hollow = (dots.get_facecolors() == 1).all(axis=1)
    assert list(hollow) == list(table.p_holm >= 0.05)


def test_sweep_sorts_numbers_and_names_choices(ax):
    sweep = ek.sweep("sga", "onemax", "pc", [1, 0, 0.5], runs=4, generations=3)
    ek.plot.sweep(sweep, ax=ax)
    expected = sweep.table().sort_values("value")[["value", "median"]].values
    assert ax.lines[0].get_xydata() == pytest.approx(expected)
    sweep = ek.sweep("sga", "shubert", "coding", ["gray", "binary"], runs=4, generations=3)
    ax = ek.plot.sweep(sweep, ax=Figure().subplots())
    assert [label.get_text() for label in ax.get_xticklabels()] == ["gray", "binary"]


@pytest.mark.parametrize("maximize", [False, True])
def test_landscape_has_x1_across_and_the_best_darkest(maximize, ax):
    slope = ek.Problem(
        lambda x: x[0] + 10 * x[1] + x[2], [(0, 1), (0, 2), (0, 6)], maximize=maximize
    )
    image = ek.plot.landscape(slope, ax=ax).images[0]
    values = image.get_array()
    assert [values[0, 0], values[0, -1], values[-1, 0]] == pytest.approx([3, 4, 23])
    light = image.to_rgba(values)[..., :3].sum(axis=-1)
    assert (light[-1, -1] < light[0, 0]) == maximize


@pytest.mark.parametrize(
    "problem",
    [
        ek.Problem(lambda x: np.nan, [(0, 1)] * 2),
        ek.Problem(lambda x: 7, [(0, 1), (3, 3)]),
        ek.Problem(lambda x: np.log(x[0]), [(-1, 1)]),
        ek.problem("g03", scaled=True),
        ek.problem("quartic"),
    ],
)
def test_landscape_of_an_odd_function_spans_its_box(problem, ax):
    render(ek.plot.landscape(problem, ax=ax))
    assert ax.get_xlim()[0] <= problem.bounds[0, 0] and ax.get_xlim()[1] >= problem.bounds[0, 1]


def test_tour_is_closed_and_names_stay_text(ax):
    corners = np.array([[0, 0], [3, 0], [3, 4], [0, 4], [0, 2]])
    render(ek.plot.tour(Tours(corners, labels=AWKWARD, name=AWKWARD[3]), range(5), ax=ax))
    assert (ax.lines[0].get_xydata() == corners[[0, 1, 2, 3, 4, 0]]).all()
    assert ax.get_title().endswith("length 14")
    assert [t.get_text().replace("\\$", "$").lstrip("\u200b") for t in ax.texts] == AWKWARD


def test_labels_stay_text_and_the_style_is_left_alone(ax):
    before = dict.copy(matplotlib.rcParams)
    result = ek.run("random", bowl(name=AWKWARD[3]), generations=1)
    render(ek.plot.convergence(dict.fromkeys(AWKWARD, result), ax=ax))
    assert len(legend(ax)) == len(AWKWARD)
    assert dict.copy(matplotlib.rcParams) == before


def test_source_shows_the_loop_and_escapes_it():
    shown = ek.plot.source(ek.algorithm("scaga"))
    assert repr(shown).startswith("def evolve(")
    assert "-&gt;" in shown._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda r: ek.plot.convergence([]), "result of ek.run"),
        (lambda r: ek.plot.convergence(r.best_f), "result of ek.run"),
        (lambda r: ek.plot.convergence(r, r), "one Matplotlib Axes"),
        (lambda r: ek.plot.convergence(r, x="generation"), "Did you mean 'generations'"),
        (lambda r: ek.plot.convergence(r, log=True), "optimum=VALUE"),
        (lambda r: ek.plot.ecdf(r), "target=VALUE"),
        (lambda r: ek.plot.diversity(r), "populations=True"),
        (lambda r: ek.plot.forest(r), "ek.ablate"),
        (lambda r: ek.plot.sweep(r), "ek.sweep"),
        (lambda r: ek.plot.landscape("oliver30"), "ek.plot.tour"),
        (lambda r: ek.plot.tour("shubert"), "no cities"),
        (lambda r: ek.plot.tour("oliver30", [0] * 30), "once"),
        (lambda r: ek.plot.tour("oliver30", [range(30)]), "one tour"),
        (lambda r: ek.plot.source(3), "no Python source"),
    ],
)
def test_mistakes_name_their_fix(call, message):
    with pytest.raises(ValueError, match=message):
        call(ek.run("random", bowl(), generations=1))


def test_red_and_green_differ_little_to_some_readers():
    assert difference("#D62728", "#2CA02C") < 0.05  # the red and green of Matplotlib's own cycle
    assert difference("#0072B2", "#D55E00") > 0.2


def test_the_curves_of_one_picture_can_be_told_apart():
    names = [*ek.algorithm_names(), "mine"]
    rng = np.random.default_rng(0)
    pictures = [list(pair) for pair in itertools.product(names, repeat=2)]
    pictures += [list(rng.choice(names, size)) for size in range(3, 9) for _ in range(30)]
    for picture in pictures:
        for first, second in itertools.combinations(pens(picture), 2):
            gap = difference(first["color"], second["color"])
            assert gap >= 0.12 or first["linestyle"] != second["linestyle"], picture
            assert gap >= 0.05 or len(picture) > 5, picture


def test_a_variant_gets_a_colour_far_from_that_of_its_algorithm():
    for name in ek.algorithm_names():
        own, variant = pens([name, name])
        assert own == {"color": color(name), "linestyle": "-"}
        assert difference(own["color"], variant["color"]) > 0.15, name


def test_the_rivals_of_glsasapr_differ_in_colour():
    for pair in itertools.combinations(["glsasapr", "htga", "ogaq", "fep", "alep"], 2):
        assert difference(*map(color, pair)) >= 0.05, pair


@pytest.mark.parametrize("dim", [2, 30])
def test_the_colour_bar_reaches_the_optimum(dim, ax):
    assert ek.plot.landscape(ek.problem("rastrigin", dim=dim), ax).images[0].norm.vmin == 0
    peak = ek.Problem(lambda x: 7 - abs(x).sum(), [(-1, 1)] * 2, maximize=True, optimum=7)
    assert ek.plot.landscape(peak, ax).images[-1].norm.vmax == 7
