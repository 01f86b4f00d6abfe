"""The operators of genetic programming, on trees that are rows of an array.

In prefix order a subtree is one stretch of its row: see `evokit/problems/programs/trees.py`. So
to replace a subtree is to cut a stretch out and put another in. `limit` is the most nodes that a
child may have. A child that would have more is a copy of its parent instead.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.random import Generator

from evokit.problems.programs import EMPTY, Programs, arities, sizes, subtree_ends

INNER_CHANCE = 0.9  # half of all nodes are leaves, and exchanging two leaves changes little
MUTATION_LEVELS = 4  # of a subtree that mutation grows
_MOST_ROUNDS = 10  # of drawing trees, in search of distinct ones


@dataclass(frozen=True)
class Subtrees:
    """One subtree in each of the (n, nodes) `trees`, from the (n,) `start` to just before `end`."""

    trees: np.ndarray
    start: np.ndarray
    end: np.ndarray

    @classmethod
    def at(cls, trees: np.ndarray, start: np.ndarray) -> Self:
        """The subtrees whose roots are at the (n,) places `start`."""
        return cls(trees, start, subtree_ends(trees, start))


def distinct_trees(space: Programs, count: int, limit: int, rng: Generator) -> np.ndarray:
    """A first population for one run: (count, nodes) random trees, of which no two are the same.

    With very few kinds of node there may not be so many trees. Then some repeat.
    """
    found: dict[bytes, np.ndarray] = {}
    for _ in range(_MOST_ROUNDS):
        for tree in space.ramped(2 * count, limit, rng):
            found.setdefault(tree.tobytes(), tree)
            if len(found) == count:
                return np.array(list(found.values()))
    return np.resize(list(found.values()), (count, space.dim))


def subtree_crossover(
    mothers: np.ndarray, fathers: np.ndarray, rng: Generator, limit: int
) -> tuple[np.ndarray, np.ndarray]:
    """Each pair exchanges two random subtrees. Parents and children are all (pairs, nodes).

    If `+ x [sin x]` and `* [* x x] x` exchange the marked subtrees, then their children are
    `+ x [* x x]` and `* [sin x] x`.
    """
    of_mother = random_subtrees(mothers, rng)
    of_father = random_subtrees(fathers, rng)
    daughters = graft(of_mother, of_father, limit)
    sons = graft(of_father, of_mother, limit)
    return daughters, sons


def subtree_mutation(
    genes: np.ndarray, pm: float, rng: Generator, space: Programs, limit: int
) -> np.ndarray:
    """With chance `pm`, a tree of the (runs, n, nodes) genes has one subtree grown anew."""
    mutates = rng.random(genes.shape[:-1]) < pm
    count = mutates.sum()
    if count == 0:
        return genes
    levels = min(MUTATION_LEVELS, int(np.log2(space.dim + 1)))  # more might not fit in a row
    grown = space.random_trees(np.full(count, levels), full=np.zeros(count, bool), rng=rng)
    new = Subtrees(grown, start=np.zeros(count, int), end=sizes(grown))
    old = random_subtrees(genes[mutates], rng)
    mutants = genes.copy()
    mutants[mutates] = graft(old, new, limit)
    return mutants


def random_subtrees(trees: np.ndarray, rng: Generator) -> Subtrees:
    """Pick a subtree in each of the (n, nodes) trees. Nine times in ten its root is a function."""
    nodes = trees[:, : sizes(trees).max(initial=1)]  # the later columns are all empty
    is_inner = arities(nodes) > 0
    is_leaf = (nodes != EMPTY) & ~is_inner
    has_inner = is_inner[:, 0]  # False for a tree that is a single leaf
    picks_inner = (rng.random(len(trees)) < INNER_CHANCE) & has_inner
    is_candidate = np.where(picks_inner[:, None], is_inner, is_leaf)

    candidates_so_far = is_candidate.cumsum(axis=1, dtype=np.int16)
    picked = rng.integers(candidates_so_far[:, -1], dtype=np.int16)  # 0 is the first candidate
    start = (candidates_so_far > picked[:, None]).argmax(axis=1)
    return Subtrees(trees, start, subtree_ends(nodes, start))


def graft(old: Subtrees, new: Subtrees, limit: int) -> np.ndarray:
    """The (n, nodes) trees of `old`, in which its subtrees are replaced by those of `new`.

    For a single tree, that is `old[:start] + new[new_start:new_end] + old[end:]`. The stretches
    differ in length from row to row, so here we list their places one by one.
    """
    parent_size = sizes(old.trees)
    graft_end = old.start + (new.end - new.start)
    child_size = graft_end + (parent_size - old.end)
    fits = child_size <= min(limit, old.trees.shape[1])

    def stretch(start: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The rows and columns of all places from `start` up to `end`, where the child fits."""
        length = np.where(fits, end - start, 0)
        rows = np.arange(len(length)).repeat(length)
        earlier = length.cumsum() - length  # the number of such places in the rows above
        columns = np.arange(len(rows)) + (start - earlier).repeat(length)
        return rows, columns

    children = old.trees.copy()  # what comes before the subtree stays where it is
    # Put the new subtree in, move the parent's rest behind it, and clear what is left over.
    children[stretch(old.start, graft_end)] = new.trees[stretch(new.start, new.end)]
    children[stretch(graft_end, child_size)] = old.trees[stretch(old.end, parent_size)]
    children[stretch(child_size, np.maximum(child_size, parent_size))] = EMPTY
    return children
