"""Genetic programming: its operators against plain lists, and its place in the kit."""

import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import evokit as ek
from evokit.papers.gp import operators, pictures
from evokit.papers.gp.tables import FreshPoints
from evokit.problems.programs import arities, depths, sizes

X = np.linspace(-1, 1, 20)
DATA = ek.Regression(X, X**4 + X**3 + X**2 + X, constants=None)
SPACE = DATA.space
SMALL = ek.algorithm("gp", population=40)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_the_first_trees_are_ramped_and_distinct(rng):
    full = SPACE.random_trees(np.arange(1, 7), np.ones(6, bool), rng)
    assert depths(full).tolist() == [1, 2, 3, 4, 5, 6]
    trees = operators.distinct_trees(SPACE, 500, 64, rng)
    assert SPACE.holds(trees) and len({tree.tobytes() for tree in trees}) == 500
    assert set(depths(trees)) == {1, 2, 3, 4, 5, 6}


def test_the_smallest_problem_runs():
    data = ek.Regression([1, 2], [2, 4], functions="+", constants=None, nodes=3)
    assert data.formula(ek.run(SMALL, data, generations=3).best_x[0]) == "x + x"


def test_a_graft_is_a_splice_of_lists(rng):
    old = operators.random_subtrees(SPACE.sample((300,), rng), rng)
    new = operators.random_subtrees(SPACE.sample((300,), rng), rng)
    children = operators.graft(old, new, limit=20)
    assert SPACE.holds(children)
    for i, child in enumerate(children):
        parent = np.trim_zeros(old.trees[i]).tolist()
        piece = new.trees[i, new.start[i] : new.end[i]].tolist()
        spliced = parent[: old.start[i]] + piece + parent[old.end[i] :]
        assert np.trim_zeros(child).tolist() == (spliced if len(spliced) <= 20 else parent)


def test_nine_cuts_in_ten_are_at_a_function(rng):
    trees = np.tile(DATA.program("+ * x x sin x"), (20_000, 1))
    shares = np.bincount(operators.random_subtrees(trees, rng).start) / len(trees)
    assert shares == pytest.approx(np.where(arities(trees[0, :6]), 0.9 / 3, 0.1 / 3), abs=0.01)


def test_crossover_keeps_a_pairs_nodes(rng):
    mothers, fathers = SPACE.sample((2, 200), rng)
    children = operators.subtree_crossover(mothers, fathers, rng, limit=256)
    assert (np.sort(np.hstack(children)) == np.sort(np.hstack([mothers, fathers]))).all()


def test_mutation_changes_its_share_of_trees(rng):
    genes = SPACE.sample((2, 1000), rng)
    mutants = operators.subtree_mutation(genes, 0.3, rng, SPACE, 256)
    assert SPACE.holds(mutants)
    assert (mutants != genes).any(axis=-1).mean() == pytest.approx(0.3, abs=0.04)


def test_the_limits_hold_and_trees_bloat_without_them():
    limited = SMALL.replace(max_size=20, max_depth=7)
    result = ek.run(limited, DATA, 4, generations=25, populations=True)
    assert sizes(result.populations).max() == 20 and depths(result.populations).max() == 7
    assert (result.history.notes["mean_size"] == sizes(result.populations).mean(axis=-1)).all()
    free = ek.run(limited.without("size_limit"), DATA, 4, generations=25)
    assert free.history.notes["mean_size"][:, -1].mean() > 20


def test_it_beats_random_search_and_the_comparison_is_saved(tmp_path):
    comparison = ek.compare([SMALL.replace(population=100), "random"], DATA, 10, 2000)
    comparison.save(tmp_path / "race.npz")
    evolved, blind = ek.load(tmp_path / "race.npz").results.values()
    assert np.median(evolved.best_f) < np.median(blind.best_f)
    assert (DATA(evolved.best_x) == evolved.best_f).all()


def test_an_ablation_has_every_switch():
    table = str(ek.ablate(SMALL, DATA, runs=5, evaluations=200).table().to_csv())
    assert all(switch in table for switch in SMALL.switches)


def test_workers_and_the_cache_change_nothing(tmp_path):
    wide = ek.Regression(X, X**3, nodes=4096)  # so that seven runs make two blocks
    plain = ek.run(SMALL, wide, 7, generations=3)
    for more in ({"jobs": 2}, {"cache": tmp_path}, {"cache": tmp_path}):
        assert (ek.run(SMALL, wide, 7, generations=3, **more).best_x == plain.best_x).all()
    other = ek.Regression(X, X**2, nodes=4096)
    assert (ek.run(SMALL, other, 7, generations=3, cache=tmp_path).best_f != plain.best_f).any()


def test_a_guess_is_kept():
    guess = DATA.program("+ x * x + x * x + x * x x")
    assert ek.run(SMALL, DATA, generations=2, x0=guess).best_f < 1e-12


def test_what_cannot_work_is_refused():
    with pytest.raises(ValueError, match="sga does not work on programs.*These do: random, gp"):
        ek.run("sga", DATA)
    with pytest.raises(ValueError, match="gp does not work on boxes"):
        ek.run("gp", "sphere")
    with pytest.raises(ValueError, match="population.*100,000"):
        ek.algorithm("gp", population=10**6)
    with pytest.raises(ValueError, match="not defined for programs"):
        ek.plot.diversity(ek.run(SMALL, DATA, generations=1, populations=True))


def test_each_run_of_the_table_has_points_of_its_own(rng):
    problem = FreshPoints("quartic")
    before = problem.data_of(rng).x
    rng.random()
    assert (problem.data_of(rng).x == before).all()
    guessed = ek.run(SMALL, problem, 3, evaluations=1, x0=problem.data_of(rng).program("x"))
    assert len(set(guessed.best_f)) == 3


def test_the_explorer_takes_several_variables(rng):
    x = rng.random((30, 2))
    explorer = ek.explore(SMALL, ek.Regression(x, x.prod(axis=1)), generations=2, runs=15)
    assert explorer.error is None and "perfect fit" in explorer.player.film


def test_the_pictures_show_the_nodes():
    ax = pictures.tree(DATA, DATA.program("+ x sin x"), Figure().subplots())
    places = [(text.get_text().strip(), *text.get_position()) for text in ax.texts]
    assert places == [("+", 0.5, 0), ("x", 0, -1), ("sin", 1, -1), ("x", 1, -2)]
    widget = pictures.crossover()
    assert "daughter has 7" in widget.caption.value and "son has 5" in widget.caption.value


def test_the_overfitting_widget_starts_at_the_best_run_and_shows_any_other():
    line = ek.Regression([1.0, 2.0], [2.0, 4.0])
    champions = np.array([[line.program("x"), line.program("+ x x")]] * 2)
    widget = pictures.overfitting(line, line, champions)
    assert "3 nodes. Its error is 0.00" in widget.caption.value
    widget.choose(run=0)
    assert "Its error is 3.00" in widget.caption.value


def test_a_plain_run_loads_neither_programs_nor_the_controller():
    code = (
        "import sys, evokit as ek; ek.run('random', 'sphere'); ek.problem_names();"
        "print([m for m in sys.modules if '.programs' in m or '.controller' in m])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
