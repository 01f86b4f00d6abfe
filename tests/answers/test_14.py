import numpy as np

PERFECT = 1e-8


def solved(result):
    return np.mean(result.best_f < PERFECT)


def test_gp_misses_crossover_more_than_mutation(reader):
    uncrossed = reader.sees("Without crossover, most runs do not find", use_crossover=False)
    assert solved(uncrossed.result) < 0.5
    assert uncrossed.result.evaluations.max() < uncrossed.full.evaluations.min() / 2
    assert (
        reader.sees("the explorer finds no clear difference", use_crossover=False).outcome
        == "unclear"
    )
    unmutated = reader.sees("Without mutation, most runs still find it", use_mutation=False)
    assert solved(unmutated.result) > 0.5


def test_selection_alone_makes_nothing_new(reader):
    view = reader.sees("Selection only makes copies", use_crossover=False, use_mutation=False)
    assert np.array_equal(view.result.best_f, view.result.history.best[:, 0])
    assert solved(view.result) == 0


def test_new_trees_without_selection_are_not_enough(reader):
    view = reader.sees("Hardly any run finds the formula", use_selection=False)
    assert view.outcome == "worse" and solved(view.result) <= 0.1
