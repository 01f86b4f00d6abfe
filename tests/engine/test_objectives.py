"""A user's problem with several objectives, through every tool of the kit."""

import subprocess
import sys

import numpy as np
import pytest

import evokit as ek
from evokit.problems.objectives import hypervolume

SMALL = ek.algorithm("nsga2", population=12)
BOX = [(-2, 3)] * 2


def wells(x):
    return (x**2).sum(axis=-1), ((x - 1) ** 2).sum(axis=-1)


def make(function=wells, **settings):
    return ek.Problem(function, BOX, **{"objectives": 2, **settings})


def same_fronts(a, b):
    pairs = zip(a.fronts + a.front_x, b.fronts + b.front_x, strict=True)
    return all(np.array_equal(*pair) for pair in pairs) and np.array_equal(a.best_f, b.best_f)


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("elitism", [False, True])
@pytest.mark.parametrize("evaluations", [5, 61])
def test_fronts_are_counted_feasible_whole_and_undominated(vectorized, elitism, evaluations):
    seen = []

    def counted(x):
        seen.extend(np.atleast_2d(x))
        return wells(x)

    problem = make(
        counted,
        vectorized=vectorized,
        integrality=[True, False],
        constraints=lambda x: x[..., 1] - 2,
        reference=[50, 50],
    )
    result = ek.run(SMALL.replace(elitism=elitism), problem, 3, evaluations=evaluations, x0=[0, 0])
    assert len(seen) == result.evaluations.sum() == 3 * evaluations
    for front, x, score, first in zip(result.fronts, result.front_x, result.best_f, result.best_x):
        assert np.array_equal(problem(x), front) and np.array_equal(x[0], first)
        assert (x[:, 0] % 1 == 0).all() and (x[:, 1] <= 2).all()
        assert (np.diff(front[:, 0]) > 0).all() and (np.diff(front[:, 1]) < 0).all()
        assert score == pytest.approx(hypervolume(front, [50, 50]))
        assert not elitism or front[0].tolist() == [0, 2]  # the guess is an end of the true front


@pytest.mark.parametrize("reference", [None, np.array([9, 9])])
def test_maximizing_is_the_mirror_image(reference):
    low = ek.run(SMALL, make(reference=reference), generations=5)
    mirrored = None if reference is None else -reference
    problem = make(lambda x: -np.array(wells(x)), maximize=True, reference=mirrored)
    high = ek.run(SMALL, problem, generations=5)
    assert np.array_equal(high.fronts[0], -low.fronts[0]) and high.best_f == low.best_f > 0


@pytest.mark.parametrize("objectives", [3, 7])
def test_more_objectives(objectives):
    problem = ek.Problem(lambda x: x, [(0, 1)] * objectives, objectives=objectives)
    result = ek.run(SMALL, problem.with_reference([1] * objectives), generations=3)
    assert result.fronts[0].shape[1] == objectives and 0 < result.best_f[0] < 1
    assert hypervolume([[0.5] * objectives], [1] * objectives) == pytest.approx(
        0.5**objectives, rel=0.05
    )


@pytest.mark.parametrize("space", [{"bits": 6}, {"permutation": 6}])
def test_bits_and_orders(space):
    problem = ek.Problem(lambda x: (x[:3].sum(), x[0] - x[:4].sum()), objectives=2, **space)
    result = ek.run(SMALL, problem, generations=4)
    assert np.array_equal(problem(result.front_x[0]), result.fronts[0])
    assert not ek.explore(SMALL, problem, generations=1, runs=15, problems=[]).error


def test_without_a_reference_an_experiment_chooses_one_for_all_and_says_so():
    comparison = ek.compare([SMALL, SMALL.without("crowding")], make(), runs=3, generations=3)
    points = np.vstack([front for result in comparison.on().values() for front in result.fronts])
    reference = points.max(axis=0) + 0.1 * np.ptp(points, axis=0)
    for result in comparison.on().values():
        assert result.best_f == pytest.approx([hypervolume(f, reference) for f in result.fronts])
    assert "chosen from these fronts" in repr(comparison)


def test_an_ablation_takes_a_larger_hypervolume_as_better():
    problem = make(vectorized=True, reference=[2, 2])
    table = ek.ablate(SMALL, problem, runs=15, generations=25).table()
    assert (table.outcome == "helps").all() and (table.median_on > table.median_off).all()


def test_jobs_memoize_and_files_change_nothing(tmp_path):
    plain = ek.run(SMALL, make(), 3, generations=3)
    assert same_fronts(plain, ek.run(SMALL, make(), 3, generations=3, jobs=2))
    assert same_fronts(plain, ek.run(SMALL, make(memoize=True), 3, generations=3))
    plain.save(tmp_path / "fronts.npz")
    assert same_fronts(plain, ek.load(tmp_path / "fronts.npz"))


def test_a_broken_run_goes_on_from_the_cache(tmp_path):
    log = tmp_path / "calls"
    log.write_text("")

    def fragile(x):
        with open(log, "a") as file:
            file.write(".")
        return (1, 2, 3) if log.stat().st_size == 30 else wells(x)

    def rule(x):
        return x[0] - 2

    arguments = {"generations": 3, "cache": tmp_path / "cache"}
    with pytest.raises(ValueError, match="returned 3 values"):
        ek.run(SMALL, make(fragile, constraints=rule), **arguments)
    assert same_fronts(ek.recover(), ek.run(SMALL, make(constraints=rule), generations=1))
    for _ in range(2):
        result = ek.run(SMALL, make(fragile, constraints=rule), **arguments)
        assert same_fronts(result, ek.run(SMALL, make(constraints=rule), generations=3))
        assert log.stat().st_size == 48 + 1


def test_a_run_that_reaches_its_target_keeps_that_front():
    problem = make(vectorized=True, reference=[2, 2])
    result = ek.run(SMALL, problem, 6, generations=50, target=2.7)
    assert len(set(result.generations)) > 1 and (result.best_f >= 2.7).all()
    assert result.best_f == pytest.approx([hypervolume(front, [2, 2]) for front in result.fronts])


def test_undefined_and_infeasible_points_never_join_a_front():
    with pytest.warns(RuntimeWarning, match="gave NaN or an infinite value"):
        result = ek.run(SMALL, make(lambda x: wells(x) if x[0] > 0 else (-np.inf, np.nan)), 1)
    assert np.isfinite(result.fronts[0]).all()
    with pytest.warns(RuntimeWarning, match="fronts are empty"):
        result = ek.run(SMALL, make(constraints=lambda x: 1), generations=2)
    assert result.fronts[0].shape == (0, 2) and "no feasible point" in repr(result)


def test_a_lone_nan_gives_up_on_the_whole_point():
    with pytest.warns(RuntimeWarning, match="gave NaN"):
        lone = ek.run(SMALL, make(lambda x: wells(x) if x[0] > 0 else np.nan), generations=2)
        pair = ek.run(SMALL, make(lambda x: wells(x) if x[0] > 0 else [np.nan] * 2), generations=2)
    assert same_fronts(lone, pair)


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_a_hypervolume_that_no_float_holds_is_explained(unit):
    with pytest.warns(RuntimeWarning, match="change the units"):
        ek.run(SMALL, make(lambda x: unit * np.array(wells(x))), generations=1)


@pytest.mark.parametrize("vectorized", [False, True])
def test_steps_hold_the_objectives_even_after_a_run_has_ended(vectorized):
    problem = make(vectorized=vectorized, reference=[2, 2])
    steps = list(ek.steps(SMALL, problem, 6, generations=50, target=2.7))
    assert any(0 < step.active.sum() < 6 for step in steps)
    for step in steps:
        assert np.array_equal(step.population.objectives, problem(step.population.genes))
        assert (step.population.ranks()[:, 0] == 0).all()


def test_an_audit_of_hypervolumes_runs_no_baseline_for_one_objective():
    problems = {"P": make(reference=[9, 9])}
    audit = ek.audit(
        "problem,GA\nP,70\n", {"GA": SMALL}, problems, runs=5, generations=1, readings=[]
    )
    assert len(audit.table()) == 1 and audit.yardstick().empty


def test_the_explorer_chooses_a_reference_and_its_code_repeats_the_runs():
    problem = make(vectorized=True)
    explorer = ek.explore(SMALL, problem, generations=4, runs=15, problems=[])
    names = {"ek": ek, "problem": problem, "SMALL": SMALL}
    exec(explorer.code, names)
    assert same_fronts(names["this"], explorer.result) and "reference point" in explorer.verdict


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: ek.run("de", "zdt1"), "one objective.*Use nsga2"),
        (lambda: ek.run(ek.external(lambda f, bounds, evaluations, seed: 0), "sch"), "Use nsga2"),
        (lambda: ek.run("nsga2", "sphere"), "several objectives.*objectives=2"),
        (lambda: ek.run("de", ek.Problem(wells, BOX)), "objectives=2"),
        (lambda: ek.run(SMALL, make(np.sum)), "returned 1 value"),
        (lambda: ek.run(SMALL, make(np.transpose, vectorized=True)), r"shape \(12, 2\)"),
        (lambda: ek.algorithm("nsga2", population=10_001), "10,000"),
        (lambda: ek.run(SMALL.replace(population=1001), make(objectives=4)), "at most 1,000"),
        (lambda: ek.run(SMALL, make(), patience=5), "reference="),
        (lambda: ek.plot.convergence(ek.run(SMALL, make(), generations=1)), "reference="),
        (lambda: make(reference=[1, np.inf]), "2 finite numbers"),
        (lambda: make(objectives=1, reference=[1]), "objectives=2"),
        (lambda: ek.run(SMALL, make(), generations=1).time_to(1), "reference="),
        (lambda: ek.run(SMALL, make(), generations=1).best_at([12]), "reference="),
        (lambda: ek.compare(SMALL, make(), target=1), "reference="),
        (lambda: ek.sweep(SMALL, make(), "pc", [0, 1], target=1), "reference="),
        (
            lambda: ek.audit(
                "problem,GA\nP,70", {"GA": SMALL}, {"P": make()}, runs=5, generations=1
            ),
            "paper used",
        ),
        (lambda: ek.center_bias(SMALL, make()), "for one objective"),
        (lambda: ek.run("de", ek.Problem(wells, BOX, vectorized=True)), "objectives=2"),
        (lambda: ek.run(SMALL, ek.Regression([1], [2])), "such as gp"),
        (lambda: make(maximize=[True, False]), "minus sign"),
        (lambda: make(lambda x: {0: x[0], 1: x[1]})([1, 2]), "in order"),
        (lambda: make(lambda x: {x[0], x[1]})([1, 2]), "in order"),
        (lambda: make(lambda x: (1, None))([1, 2]), "Each value"),
        (lambda: make(optimum=0), "no single optimum"),
        (lambda: make(noisy=True), "one objective"),
        (lambda: ek.problem("zdt1").shifted(), "single objective"),
        (lambda: ek.plot.landscape("pol"), "ek.plot.front"),
    ],
)
def test_a_mistake_is_named_with_its_fix(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_one_objective_loads_none_of_this_and_a_missing_moocore_is_named():
    code = (
        "import sys; sys.modules['moocore'] = None; import evokit as ek; ek.run('sga', 'camel');"
        "print([m for m in sys.modules if 'fronts' in m or 'objectives' in m or 'nsga2' in m]);"
        "ek.run('nsga2', 'sch')"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.strip() == "[]" and "pip install moocore" in done.stderr
