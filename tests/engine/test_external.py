"""`ek.external`: other people's code is counted, stopped, seeded, and works in every experiment."""

import copy
import functools
import pickle
import random
import sys
from contextlib import suppress
from multiprocessing.pool import ThreadPool

import joblib
import numpy as np
import pytest
import scipy.optimize

import evokit as ek

BOX = [(-5, 5)] * 2


def bowl(x):
    return ((x - 1) ** 2).sum(axis=-1)


def watched(function=bowl, **more):
    """A problem, and the list of the points that its objective has seen."""
    seen = []

    def objective(x):
        seen.extend(np.atleast_2d(x).tolist())
        return function(x)

    return ek.Problem(objective, BOX, **more), seen


def singles(f, bounds, evaluations, seed):
    rng = np.random.default_rng(seed)
    while True:
        f(rng.uniform(*bounds.T))


def batches(f, bounds, evaluations, seed, population=30, reach=1.0):
    rng = np.random.default_rng(seed)
    while True:
        f(reach * rng.uniform(*bounds.T, (population, len(bounds))))[:] = -1  # edits its answer


def answers(problem, *calls, **more):
    """What f returns for each of these arguments, and the run's result."""
    returned = []
    method = ek.external(lambda f, *_: returned.extend(f(x) for x in calls))
    return returned, ek.run(method, problem, **more)


@pytest.mark.parametrize("optimize", [singles, batches])
@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("budget", [1, 100, 257])
def test_every_evaluation_is_counted_and_remembered(optimize, vectorized, budget):
    problem, seen = watched(vectorized=vectorized)
    result = ek.run(ek.external(optimize), problem, 2, evaluations=budget, populations=True)
    assert len(seen) == 2 * budget and result.evaluations.tolist() == [budget] * 2
    values = bowl(np.array(seen)).reshape(2, budget)
    so_far = np.minimum.accumulate(values, axis=1)
    assert np.array_equal(result.best_at(np.arange(1, budget + 1)), so_far)
    assert np.array_equal(bowl(result.best_x), so_far[:, -1]) and not result.stopped.any()


@pytest.mark.parametrize(
    "problem",
    [
        ek.problem("rastrigin", dim=3).shifted().rotated(),
        ek.problem("sphere", dim=101),
        ek.problem("g08"),
        ek.Problem(lambda x, rng, a: a * bowl(x) + rng.random(), BOX, noisy=True, args=2),
        ek.Problem(bowl, BOX, maximize=True, vectorized=True).shifted(),
        ek.Problem(bowl, BOX, integrality=[True, False], memoize=True),
    ],
)
def test_points_one_at_a_time_give_what_a_batch_gives(problem):
    points = np.random.default_rng(0).uniform(*(1.2 * problem.bounds.T), (400, problem.dim))
    one_by_one, first = answers(problem, *points)
    (at_once,), second = answers(problem, points)
    assert one_by_one == pytest.approx(at_once, rel=1e-12)
    assert np.array_equal(first.best_x, second.best_x)


def catches_exceptions(f, bounds, evaluations, seed):
    while True:
        with suppress(Exception):
            f([0, 0])


def catches_everything(f, bounds, evaluations, seed):
    while True:
        try:  # noqa: SIM105
            f([0, 0])
        except:  # noqa: E722
            pass


def catches_three_times(f, bounds, evaluations, seed):
    def safe(x):
        try:
            return f(x)
        except:  # noqa: E722
            return np.inf

    while True:
        with suppress(BaseException):
            try:
                while True:
                    safe([0, 0])
            except:  # noqa: E722
                continue


def raises_its_own_error(f, bounds, evaluations, seed):
    try:
        singles(f, bounds, evaluations, seed)
    except BaseException as error:
        raise OSError("the objective failed") from error


def uses_threads(f, bounds, evaluations, seed):
    with ThreadPool(3) as pool:
        while True:
            pool.map(f, np.zeros((16, 2)))


STUBBORN = [
    catches_exceptions, catches_everything, catches_three_times, raises_its_own_error, uses_threads
]  # fmt: skip


@pytest.mark.parametrize("optimize", STUBBORN)
def test_it_is_stopped_whatever_it_catches(optimize):
    problem, seen = watched()
    debugger = sys.gettrace()
    result = ek.run(ek.external(optimize), problem, 2, evaluations=150)
    assert result.evaluations.tolist() == [150, 150] and len(seen) == 300
    assert sys.gettrace() is debugger


@pytest.mark.parametrize("optimize", [batches, *STUBBORN])
@pytest.mark.parametrize("error, raised", [(OSError, ValueError), (KeyboardInterrupt,) * 2])
def test_an_error_in_the_objective_cannot_be_swallowed(optimize, error, raised):
    def fails(x):
        if len(seen) == 8:
            raise error
        return bowl(x)

    problem, seen = watched(fails)
    with pytest.raises(raised, match="after 7 evaluations"):
        ek.run(ek.external(optimize), problem, evaluations=150)
    assert len(seen) == 8 and ek.recover().best_f[0] == bowl(np.array(seen[:7])).min()


@pytest.mark.parametrize("error, raised", [(KeyError, KeyError), (SystemExit, RuntimeError)])
def test_an_error_in_the_optimizer_keeps_the_result_so_far(error, raised):
    def fails(f, bounds, evaluations, seed):
        f([1, 3])
        raise error

    with pytest.raises(raised):
        ek.run(ek.external(fails), ek.Problem(bowl, BOX))
    assert ek.recover().best_f[0] == 4


@pytest.mark.parametrize("spent", [3, 100])
def test_stopping_early_is_recorded(spent):
    _, result = answers(ek.Problem(bowl, BOX), *[[1, 3]] * spent, evaluations=500)
    assert (result.evaluations[0], result.stopped[0], result.best_f[0]) == (spent, True, 4)


def test_a_point_outside_the_box_is_moved_to_its_wall():
    problem, seen = watched()
    returned, result = answers(problem, [9, 1], [[-np.inf, 1]], np.empty((0, 2)))
    assert seen == [[5, 1], [-5, 1]] and returned[0] == 16 and returned[1].tolist() == [36]
    assert result.best_x.tolist() == [[5, 1]] and result.evaluations[0] == 2


def test_nan_is_counted_and_ranks_last():
    problem, seen = watched(lambda x: np.nan if x[0] == 2 else bowl(x))
    with pytest.warns(RuntimeWarning, match="3 of 4 evaluations gave NaN"):
        returned, result = answers(problem, [np.nan, 0], [2, 2], [[0, np.nan], [1, 3]])
    assert np.hstack(returned).tolist() == [1e303, 1e303, 1e303, 4]
    assert seen == [[2, 2], [1, 3]] and result.best_f[0] == 4


def test_a_maximized_problem_with_a_constraint():
    problem = ek.Problem(bowl, BOX, maximize=True, constraints=lambda x: x[0] - 3)
    returned, result = answers(problem, [2, 1], [3, 1], [4, 1], [5, 1])
    assert returned == pytest.approx([-1, -4, 1e300 * (1 + np.log(2)), 1e300 * (1 + np.log(3))])
    assert result.best_f[0] == 4


def test_the_other_limits_and_first_guesses():
    method, problem = ek.external(batches, population=10), ek.Problem(bowl, BOX)
    result = ek.run(method, problem, generations=4)
    assert result.history.evaluations.tolist() == [[10, 20, 30, 40, 50]] and not result.stopped[0]
    assert [step.evaluations[0] for step in ek.steps(method, problem, generations=2)] == [
        10,
        20,
        30,
    ]

    result = ek.run(method, problem, evaluations=10**6, target=0.1)
    assert 0 <= result.evaluations[0] - result.time_to(0.1)[0] < 10

    result = ek.run(method, problem, evaluations=10**6, x0=[1, 1], patience=3)
    assert (result.best_f[0], result.evaluations[0], result.stopped[0]) == (0, 41, True)
    assert ek.run(method, problem, evaluations=1, x0=[1, 3]).best_f[0] == 4


def uses_global_generators(f, bounds, evaluations, seed):
    while True:
        f([np.random.rand(), random.random()])  # noqa: NPY002


def test_each_run_has_its_own_seed_and_the_global_generators_are_put_back():
    def states():
        return pickle.dumps((np.random.get_state(), random.getstate()))  # noqa: NPY002

    run = functools.partial(ek.run, ek.external(uses_global_generators), "camel", evaluations=300)
    before = states()
    first = run(runs=4).best_x
    assert states() == before and len(np.unique(first)) == 8
    assert np.array_equal(run(runs=2).best_x, first[:2])
    assert not np.array_equal(run(runs=4, seed=1).best_x, first)
    with joblib.parallel_config("threading"):
        assert np.array_equal(run(runs=4, jobs=2).best_x, first)


def test_keywords_are_options():
    method = ek.external(batches, population=50)
    assert method.options == {"population": 50, "reach": 1.0}
    assert method.replace(reach=0.5).label == "batches(population=50, reach=0.5)"
    assert ek.external(functools.partial(batches, reach=2)).options["reach"] == 2
    assert ek.external(lambda *_, sizes=[1], **more: 0, k=2).label == "external(k=2)"

    method = ek.external(batches, reach=ek.reading(1.0, choices=[0.5], high=2)).replace(reach=0.5)
    again = pickle.loads(pickle.dumps(method))
    assert (again.label, again.readings) == ("batches(reach=0.5)", {"reach": (1.0, 0.5)})
    with pytest.raises(ValueError, match="reach"):
        method.replace(reach=3)


@pytest.mark.parametrize(
    "optimize, options, message",
    [
        ("de", {}, "takes a function"),
        (lambda f, bounds: 0, {}, r"optimize\(f, bounds, evaluations, seed"),
        (batches, {"populaton": 5}, "population"),
        (batches, {"seed": 5}, "multiple values for argument 'seed'"),
        (lambda f, bounds, seed, evaluations: 0, {}, "'seed' stands in the place of 'evaluations'"),
        (lambda bounds, f, evaluations, seed: 0, {}, "'bounds' stands in the place of 'f'"),
        (lambda f, bounds, evaluations, population=30: 0, {}, "'population' .* place of 'seed'"),
        (lambda f, bounds, population=30, seed=0: 0, {}, "'population' .* of 'evaluations'"),
        (scipy.optimize.differential_evolution, {}, "write a function of this form"),
        (scipy.optimize.minimize, {}, "write a function of this form"),
        (batches, {"reach": ek.reading([1], choices=[[1], [2]])}, "as tuples"),
        (lambda *_, size: 0, {}, "missing .*'size'"),
        (lambda *_, name=1: 0, {}, "cannot be called 'name'"),
        (lambda *_: 0, {}, "without calling f"),
        (lambda f, *_: f(np.zeros((2, 5))), {}, r"f\(x.T\)"),
        (lambda f, *_: pickle.dumps(copy.deepcopy(f)), {}, "another process"),
    ],
)
def test_a_mistake_is_named(optimize, options, message):
    with pytest.raises(ValueError, match=message):
        ek.run(ek.external(optimize, **options), "camel")


def test_the_four_arguments_may_have_other_names_and_defaults():
    def theirs(func, box, max_evals=1000, random_state=None, f=0.5):
        func([max_evals, f])

    assert ek.run(ek.external(theirs), "camel", evaluations=7).best_x.tolist() == [[7, 0.5]]


@pytest.mark.parametrize("default", [[1, 2], {"a": 1}, np.ones(2)])
def test_a_list_or_an_array_is_in_the_label_only_if_it_was_changed(default):
    def theirs(f, bounds, evaluations, seed, weights=default):
        f([0, 0])

    method = ek.external(theirs)
    assert method.label == copy.deepcopy(method).label == "theirs"
    assert copy.deepcopy(method.replace(weights=[3])).label == "theirs(weights=[3])"


@pytest.mark.parametrize(
    "problem, advice",
    [
        (ek.problem("onemax"), "integrality=True"),
        (ek.problem("oliver30"), "argsort"),
        (ek.Problem(sum, permutation=4), "argsort"),
        (ek.Regression([0, 1, 2], [0, 1, 4]), "searches boxes, and regression has programs"),
    ],
)
def test_a_problem_without_a_box_is_refused_with_advice(problem, advice):
    with pytest.raises(ValueError, match=advice):
        ek.run(ek.external(singles), problem)


def test_other_refusals():
    with pytest.raises(ValueError, match=r"wrap it: ek\.external"):
        ek.run(singles, "camel")
    with pytest.raises(ValueError, match="searches boxes, and onemax has bit strings"):
        ek.run(ek.external(singles), "onemax")
    problem = ek.problem("camel")
    with pytest.raises(ValueError, match="called the problem itself"):
        ek.run(ek.external(lambda f, *_: f([problem([0, 0]), 0])), problem)


def test_workers_and_files_give_the_same_runs(tmp_path):
    methods = [ek.external(batches, reach=0.5), ek.external(uses_global_generators), "de"]
    problem = ek.Problem(bowl, BOX, optimum=0)
    here = ek.compare(methods, problem, runs=3, evaluations=200)
    there = ek.compare(methods, problem, runs=3, evaluations=200, jobs=2)
    there.save(tmp_path / "runs.npz")
    for other in (there, ek.load(tmp_path / "runs.npz")):
        assert other.table()["median"].tolist() == here.table()["median"].tolist()
    alone = [ek.run(methods[1], problem, evaluations=200, jobs=jobs).best_x for jobs in (1, 2)]
    assert np.array_equal(*alone)


def test_the_cache_resumes_a_run_and_notices_other_code(tmp_path):
    def objective(x):
        with open(tmp_path / "calls", "a") as file:
            file.write(".")
        if calls() == 60:
            raise KeyboardInterrupt
        return bowl(x)

    def calls():
        return (tmp_path / "calls").stat().st_size

    def run(method):
        problem = ek.Problem(objective, BOX)
        return ek.run(method, problem, evaluations=100, cache=tmp_path / "cache").best_f

    with pytest.raises(KeyboardInterrupt):
        run(ek.external(singles))
    expected = ek.run(ek.external(singles), ek.Problem(bowl, BOX), evaluations=100).best_f
    assert run(ek.external(singles)) == run(ek.external(singles)) == expected and calls() == 101
    assert run(ek.external(lambda f, *_: f([1, 2]))) == 1
    assert run(ek.external(lambda f, *_: f([1, 3]))) == 4


def test_a_sweep_and_an_audit_vary_its_keywords(tmp_path):
    problem = ek.Problem(bowl, BOX, optimum=0)
    swept = ek.sweep(ek.external(batches), problem, "reach", [0, 1], runs=3, evaluations=90).table()
    assert swept["median"][0] == 2 and swept["median"][1] < 2  # with no reach, x is (0, 0)

    method = ek.external(batches, reach=ek.reading(1.0, choices=[0.0]))
    audit = ek.audit(
        "F NEW\nbowl 2.0", algorithms={"NEW": method}, problems={"bowl": problem},
        runs=5, evaluations=90, yardsticks=[],
    )  # fmt: skip
    assert audit.table()["verdict"].tolist() == ["better"]
    assert sorted(audit.readings()["reach"]) == [0, 1]
    audit.save(tmp_path / "audit.npz")
    assert ek.load(tmp_path / "audit.npz").table()["verdict"].tolist() == ["better"]
