import numpy as np


def widest_gap(result):
    return np.median([np.diff(front[:, 0]).max() for front in result.fronts])


def test_without_crowding(reader):
    view = reader.sees("clumps, with holes between them", crowding=False)
    assert view.outcome == "worse" and widest_gap(view.result) > 2 * widest_gap(view.full)
    assert 0.005 < view.full_median - view.median < 0.02


def test_without_elitism(reader):
    view = reader.sees("only about half of the population", elitism=False)
    assert view.outcome == "worse" and 0.02 < view.full_median - view.median < 0.05
    assert 35 < np.median([len(front) for front in view.result.fronts]) < 60


def test_without_the_swap(reader):
    view = reader.sees("does more harm than losing crowding or losing elitism", swap_genes=False)
    assert view.outcome == "worse" and 0.08 < view.full_median - view.median < 0.2
