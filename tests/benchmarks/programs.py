"""Hold `gp` against DEAP, watch its costs grow, count swung-up poles, and print Markdown.

    programs.py [quartic] [growth] [swing_up]      (all three by default)

It needs the package deap. It exits with 1 if a target is missed.
"""

from timing import head, row, run_parts, timed  # isort: split

import math
import operator
import random
import tracemalloc

import numpy as np
from deap import algorithms, base, creator, gp, tools
from scipy.stats import fisher_exact

import evokit as ek

POPULATION, GENERATIONS, MAX_SIZE = 500, 50, 64
TURNS, RUNS, PEER_RUNS = 15, 7, 7  # each turn has new points, on which both sides make runs
SWING_UP = ek.algorithm("cmaes", population=50, sigma=0.05)
SWING_UP_BUDGET = {"evaluations": 100_000, "target": 0.83}  # the best rewards are near 0.85
FRESH_SEEDS = range(2000, 2015)  # the settings and the budget were chosen on seeds 1 to 3


def quartic_data(points, seed=0):
    x = np.random.default_rng(seed).uniform(-1, 1, points)
    return ek.Regression(x, x**4 + x**3 + x**2 + x, constants=None)


def primitives():
    """Koza's functions on plain floats."""
    pset = gp.PrimitiveSet("quartic", 1)
    for function in (operator.add, operator.sub, operator.mul):
        pset.addPrimitive(function, 2)
    pset.addPrimitive(lambda a, b: a / b if b else 1.0, 2, name="div")
    for function in (math.sin, math.cos, math.exp):
        pset.addPrimitive(function, 1)
    pset.addPrimitive(lambda a: math.log(abs(a)) if a else 0.0, 1, name="log")
    return pset


def deap_start(pset):
    """Distinct trees by ramped half-and-half. DEAP counts a single leaf as height 0."""

    def full(height, depth):
        return depth == height

    def grow(height, depth):
        return depth == height or random.random() < pset.terminalRatio

    trees = {}
    while len(trees) < POPULATION:
        tree = creator.Tree(gp.generate(pset, 1, 5, random.choice([full, grow])))
        trees.setdefault(str(tree), tree)
    return list(trees.values())


def deap_run(data, seed):
    """The outputs of the best program that DEAP finds with the settings of `our_runs`."""
    random.seed(seed)
    pset = primitives()
    xs = data.x[:, 0].tolist()
    ys = data.y.tolist()

    def error(tree):
        function = gp.compile(tree, pset)
        try:
            total = sum(abs(function(x) - y) for x, y in zip(xs, ys))
        except (OverflowError, ValueError):
            total = math.inf
        return (math.inf if math.isnan(total) else total,)

    toolbox = base.Toolbox()
    toolbox.register("evaluate", error)
    toolbox.register("select", tools.selTournament, tournsize=7)
    toolbox.register("mate", gp.cxOnePointLeafBiased, termpb=0.1)
    toolbox.decorate("mate", gp.staticLimit(len, MAX_SIZE))
    best = tools.HallOfFame(1)
    algorithms.eaSimple(
        deap_start(pset), toolbox, 0.9, 0, GENERATIONS, halloffame=best, verbose=False
    )
    return list(map(gp.compile(best[0], pset), xs))


def our_runs(data, runs, seed=0, generations=GENERATIONS):
    """The (runs, points) outputs of each run's best program."""
    method = ek.algorithm("gp", population=POPULATION, max_size=MAX_SIZE, use_mutation=False)
    result = ek.run(method, data, runs, generations=generations, seed=seed, progress=False)
    return data.predict(result.best_x)


def solves(outputs, data):
    """Whether all 20 points are hit, which means to within 0.01."""
    return (np.abs(outputs - data.y) <= 0.01).all(axis=-1)


def quartic():
    """As often as DEAP, by Fisher's test at 5%, and at least 10 times faster."""
    creator.create("Error", base.Fitness, weights=(-1.0,))
    creator.create("Tree", gp.PrimitiveTree, fitness=creator.Error)
    ours, theirs = [], []
    seconds = np.zeros((TURNS, 3))  # of one run: ours among several, ours alone, and DEAP's
    for turn in range(TURNS):
        data = quartic_data(20, turn)
        spent, outputs = timed(our_runs, data, RUNS, turn)
        seconds[turn, 0] = spent / RUNS
        ours.extend(solves(outputs, data))
        seconds[turn, 1], _ = timed(our_runs, data, 1, TURNS + turn)
        for seed in range(turn * PEER_RUNS, (turn + 1) * PEER_RUNS):
            spent, outputs = timed(deap_run, data, seed)
            seconds[turn, 2] += spent / PEER_RUNS
            theirs.append(solves(outputs, data))
    together, alone, peer = seconds.mean(axis=0)
    counts = [[sum(side), len(side) - sum(side)] for side in (ours, theirs)]
    p = fisher_exact(counts).pvalue
    head("the quartic", "runs that hit all 20 points", "seconds a run", "faster")
    row("DEAP", f"{sum(theirs)} of {len(theirs)}", f"{peer:.2f}", "")
    solved = f"{sum(ours)} of {len(ours)} (p = {p:.2f})"
    row(f"`gp`, {RUNS} runs a call", solved, f"{together:.3f}", f"{peer / together:.0f}×")
    row("`gp`, one run a call", "", f"{alone:.3f}", f"{peer / alone:.0f}×")
    yield "gp's successes", p >= 0.05 or np.mean(ours) > np.mean(theirs)
    yield "gp's speed", peer / together >= 10


def growth():
    """Four times the work takes at most six times the time and the memory."""

    def cost(runs=7, generations=50, points=20):
        arguments = (quartic_data(points), runs, 0, generations)
        seconds, _ = timed(our_runs, *arguments)
        tracemalloc.start()
        our_runs(*arguments)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return np.array([seconds, peak / 1e6])

    head("`gp` with more", "from", "to", "seconds", "ratio", "peak MB", "ratio")
    for name, size, more in [
        ("runs", 7, {}),
        ("generations", 50, {}),
        ("points", 500, {"runs": 2, "generations": 20}),
    ]:
        small = cost(**{name: size}, **more)
        large = cost(**{name: 4 * size}, **more)
        ratios = large / small
        seconds = f"{small[0]:.2f} to {large[0]:.2f}"
        memory = f"{small[1]:.0f} to {large[1]:.0f}"
        row(name, size, f"{4 * size:,}", seconds, f"{ratios[0]:.1f}", memory, f"{ratios[1]:.1f}")
        yield f"gp's growth with {name}", ratios.max() <= 6


def swing_up():
    """`cmaes` swings the pole up in at least 12 of 15 runs."""
    problem = ek.problem("swing_up")
    swung_up = 0
    seconds = 0
    evaluations = []
    for seed in FRESH_SEEDS:
        result = ek.run(SWING_UP, problem, seed=seed, progress=False, **SWING_UP_BUDGET)
        swung_up += problem.swung_up(result.best_x[0]).item()
        seconds += result.seconds / len(FRESH_SEEDS)
        evaluations.append(result.evaluations[0])
    spent = f"{np.median(evaluations):,.0f} ({min(evaluations):,} to {max(evaluations):,})"
    head("`swing_up`", "swung up", "median evaluations", "seconds a run")
    row(f"`{SWING_UP.label}`", f"{swung_up} of {len(FRESH_SEEDS)}", spent, f"{seconds:.1f}")
    yield "the swing-up", swung_up >= 12


if __name__ == "__main__":
    run_parts(quartic, growth, swing_up)
