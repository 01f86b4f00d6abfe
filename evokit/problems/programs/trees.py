"""Trees as arrays, so that NumPy can work on a whole population of programs at once.

A tree is written in *prefix order*: first a function, and then each of its arguments. So
x * x + sin(x) is written `+ * x x sin x`. This needs no brackets, and every subtree is one
unbroken stretch of the row. Each node is a whole number, its *code*. Zeros fill the rest of the
row, so that all programs have the same length:

    +  *  x    x    sin  x
    1  3  100  100  5    100  0  0  0 ...
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from evokit.problems.programs.functions import FUNCTIONS
from evokit.problems.spaces import Space

EMPTY = 0  # the code that fills a row after its tree has ended
FIRST_VARIABLE = 100  # variable i has the code 100 + i
FIRST_CONSTANT = 10_000  # constant i has the code 10,000 + i
CONSTANTS = 2001  # so many evenly spaced constants: from -1 to 1, they are 0.001 apart
_DEEPEST_START = 6  # levels of the deepest tree in a first population

_ARITY = np.zeros(FIRST_CONSTANT + CONSTANTS, np.int8)  # by code
_ARITY[list(FUNCTIONS)] = [function.arity for function in FUNCTIONS.values()]


def arities(programs: np.ndarray) -> np.ndarray:
    """The number of arguments of each node. It is 0 for a leaf: (..., nodes) -> (..., nodes)."""
    return _ARITY.take(programs)


def sizes(programs: np.ndarray) -> np.ndarray:
    """The number of nodes in each tree: (..., nodes) -> (...)."""
    is_empty = programs == EMPTY
    first_empty = is_empty.argmax(axis=-1)
    has_room = is_empty[..., -1]  # otherwise the tree fills its whole row
    return np.where(has_room, first_empty, programs.shape[-1])


def subtree_ends(programs: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """For (n, nodes) programs, the (n,) places just after the subtrees that begin at `starts`.

    Read from the start, and count the arguments that are still missing. At first one is missing:
    the subtree itself. Each node fills one gap, and opens as many as it has arguments. The
    subtree ends where none is missing. For `* x sin x` the count goes 2, 1, 1, 0.

    >>> subtree_ends(np.array([[1, 3, 100, 100, 5, 100, 0]]), np.array([1])).tolist()
    [4]
    """
    places = np.arange(programs.shape[1], dtype=np.int16)  # small integers are faster
    from_start = places >= starts.astype(np.int16)[:, None]
    change = (arities(programs) - 1) * from_start  # 0 before the start
    missing = 1 + change.cumsum(axis=1, dtype=np.int16)
    return (missing == 0).argmax(axis=1) + 1


def second_arguments(codes: np.ndarray, size: np.ndarray) -> np.ndarray:
    """For each node that has two arguments, the number of the node where the second begins.

    `codes` are trees laid end to end, and `size` says how many nodes each has. Count the arguments
    that are missing before each node. A function of two raises the count by one, and its first
    argument brings it back. So the second argument is the next node with the same count:

        +  *  x  x  sin  x
        1  2  3  2  1    1
    """
    change = arities(codes) - 1
    trees_before = np.arange(len(size)).repeat(size)  # each of them has lowered the sum by one
    missing = 1 + change.cumsum() - change + trees_before
    # A stable sort puts each node just before the next one that has the same count.
    by_count = missing.astype(np.int16).argsort(kind="stable")
    next_with_same_count = np.zeros(len(codes), np.intp)
    next_with_same_count[by_count[:-1]] = by_count[1:]
    return next_with_same_count


def depths(programs: np.ndarray) -> np.ndarray:
    """The number of levels of each tree. A single leaf has one: (..., nodes) -> (...)."""
    size = sizes(programs).ravel()
    codes = programs[programs != EMPTY]
    arity = arities(codes)
    second_argument = second_arguments(codes, size)
    tree_of_node = np.arange(len(size)).repeat(size)

    depth = np.zeros(len(size), int)
    levels = 0
    level = size.cumsum() - size  # the roots
    while len(level):
        levels += 1
        depth[tree_of_node[level]] = levels
        first = level[arity[level] > 0] + 1
        second = second_argument[level[arity[level] == 2]]
        level = np.concatenate([first, second])
    return depth.reshape(programs.shape[:-1])


@dataclass(frozen=True)
class Programs(Space):
    """Trees of at most `dim` nodes.

    `functions` are the codes of the inner nodes. A leaf is one of `variables` variables, or a
    constant from the range `constants`, unless that is None.
    """

    kind = "program"
    noun = "programs"
    unit = "nodes"
    rule = "a whole tree of this problem's nodes, in prefix order and followed by zeros"
    block = 1_000_000  # a node takes two bytes, and most of a row is empty
    dim: int
    functions: tuple[int, ...]
    variables: int
    constants: tuple[float, float] | None

    @property
    def constant_values(self) -> np.ndarray:
        """The value of each constant, in the order of their codes. It is empty without any."""
        if self.constants is None:
            return np.empty(0)
        low, high = self.constants
        steps = np.arange(CONSTANTS)
        # Dividing last gives the float that is nearest to a short decimal, such as 0.007.
        return (low * steps[::-1] + high * steps) / (CONSTANTS - 1)

    def sample(self, shape: tuple[int, ...], rng: Generator) -> np.ndarray:
        """Draw trees as Koza's first populations do, by `ramped`: (*shape, dim)."""
        count = int(np.prod(shape))
        return self.ramped(count, self.dim, rng).reshape(*shape, self.dim)

    def ramped(self, count: int, limit: int, rng: Generator) -> np.ndarray:
        """Ramped half-and-half: (count, dim) trees of 2 to 6 levels, half full and half grown.

        If a tree of 6 levels could have more than `limit` nodes, there are fewer levels.
        """
        deepest = _DEEPEST_START
        while 2**deepest - 1 > min(limit, self.dim):
            deepest -= 1
        levels = rng.integers(2, deepest + 1, count)
        full = rng.random(count) < 0.5
        return self.random_trees(levels, full, rng)

    def random_trees(self, levels: np.ndarray, full: np.ndarray, rng: Generator) -> np.ndarray:
        """Draw (n, dim) trees, each with at most so many of the (n,) `levels`.

        Where the (n,) mask `full` is True, only the last level has leaves. Other trees are
        *grown*: each node is drawn from the functions and the leaves alike, so a branch may end
        early. All constants together count as one kind of leaf.
        """
        count = len(levels)
        kinds_of_leaf = self.variables
        if self.constants is not None:
            kinds_of_leaf += 1
        leaf_chance = np.where(full, 0, kinds_of_leaf / (kinds_of_leaf + len(self.functions)))

        def subtrees(level: int, wanted: np.ndarray) -> np.ndarray:
            """(n, k) subtrees whose roots are on this level. They are empty where not `wanted`."""
            is_leaf = (level == levels) | (rng.random(count) < leaf_chance)
            functions = np.take(self.functions, rng.integers(len(self.functions), size=count))
            roots = np.where(is_leaf, self._random_leaves(count, rng), functions)
            roots = np.where(wanted, roots, EMPTY).astype(np.int16)
            parts = [roots[:, None]]
            for argument in (1, 2):
                has_argument = arities(roots) >= argument
                if has_argument.any():
                    parts.append(subtrees(level + 1, has_argument))
            return np.hstack(parts)

        with_gaps = subtrees(1, np.ones(count, bool))
        is_node = with_gaps != EMPTY
        trees = np.zeros((count, self.dim), np.int16)
        in_tree = np.arange(self.dim) < is_node.sum(axis=1)[:, None]
        trees[in_tree] = with_gaps[is_node]  # this closes the gaps in each row
        return trees

    def _random_leaves(self, count: int, rng: Generator) -> np.ndarray:
        """The (count,) codes of random leaves."""
        if self.constants is None:
            return FIRST_VARIABLE + rng.integers(self.variables, size=count)
        kind = rng.integers(self.variables + 1, size=count)
        constants = FIRST_CONSTANT + rng.integers(CONSTANTS, size=count)
        return np.where(kind < self.variables, FIRST_VARIABLE + kind, constants)

    def holds(self, points: np.ndarray) -> bool:
        """Whether each of the (..., dim) rows is one whole tree of known nodes, and then zeros."""
        if points.dtype.kind not in "iu":  # signed or unsigned integers
            return False
        variables = FIRST_VARIABLE + np.arange(self.variables)
        constants = FIRST_CONSTANT + np.arange(len(self.constant_values))
        known = np.concatenate([[EMPTY], self.functions, variables, constants])
        if not np.isin(points, known).all():
            return False
        missing = 1 + (arities(points) - 1).cumsum(axis=-1)  # as in `subtree_ends`
        is_whole = missing == 0
        last_node = is_whole.argmax(axis=-1)[..., None]
        in_tree = np.arange(self.dim) <= last_node
        every_tree_ends = is_whole.any(axis=-1).all()
        only_the_rest_is_empty = ((points != EMPTY) == in_tree).all()
        return bool(every_tree_ends and only_the_rest_is_empty)
