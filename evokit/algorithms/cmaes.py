"""CMA-ES, with the equation numbers of Hansen's tutorial (2016), arXiv:1604.00772.

Start reading at `evolve`. Each run has its own normal distribution, with the mean m, the step size
sigma and the covariance matrix C. It lives in a frame, usually the unit cube, which `cmaes_box.py`
stretches over the problem's box. The names are the tutorial's: n counts the free variables, and λ
the samples in a generation.

Vectors are rows of shape (runs, 1, n), and numbers are (runs, 1, 1), so that the formulas work on
all runs at once. `.mT` transposes the matrix of each run.

Two things are not the tutorial's. C is split as A Aᵀ by Cholesky's method, which is many times
faster than finding its eigenvectors, and z then stands for C^(-1/2) y (Krause, Arbonès and Igel
2016). And a restart doubles the population (Auger and Hansen 2005).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from evokit.algorithms.cmaes_box import frame_for, free_variables
from evokit.engine.algorithm import Algorithm, option, switch
from evokit.engine.search import Search
from evokit.operators._arrays import take
from evokit.operators.population import Population
from evokit.problems.problem import Problem

MAX_VARIABLES = 1000  # C has n² entries, and splitting it takes n³ steps
_LARGE_POPULATION = 500  # a population of this size is not doubled again
_TINY = 1e-12  # a smaller relative gain counts as none


@dataclass(frozen=True, kw_only=True)
class CMAES(Algorithm):
    """Samples a normal distribution, and moves, scales and turns it towards the better samples."""

    population: int | None = option(
        None, "Samples in a generation. With n variables, the default is 4 + 3 ln(n)", low=2
    )
    step_size: bool = switch(
        "Eq. 43-44: the step size grows if steps point the same way, and shrinks if they cancel",
        off="it stays as it began",
    )
    rank_one: bool = switch(
        "Eq. 45, 47: the cloud of samples stretches along the recent path of its centre",
        off="the path does not shape it",
    )
    rank_mu: bool = switch(
        "Eq. 46-47: the cloud stretches towards the better samples, and away from the worse",
        off="they do not shape it",
    )
    restarts: bool = switch("A stuck run starts again with twice the samples", off="it stays stuck")
    sigma: float = option(
        0.2, "The first step size, as a share of the box", low=1e-9, high=1, slider=(0.01, 0.5)
    )

    def evolve(self, search: Search) -> Iterator[Population]:
        """Sample, rank, and update the mean, the shape C and the scale sigma; and repeat."""
        rng = search.rng
        runs = search.runs
        first_size = self.population_on(search.problem)
        frame = frame_for(search.problem, runs, first_size)  # turns samples into points of the box
        n = frame.n
        k = _Constants(np.full((runs, 1, 1), first_size), n, self)  # weights and learning rates
        watch = _RestartWatch(runs, frame.smallest_step)

        # The first distribution is round. Its centre is the best guess, or the best random point.
        samples = search.evaluate(search.sample(first_size))
        start = search.guesses or samples
        m = frame.mean_at(start.best().genes, exactly=start is search.guesses)
        sigma = np.full((runs, 1, 1), self.sigma)
        C = np.tile(np.eye(n), (runs, 1, 1))
        p_sigma = np.zeros((runs, 1, n))  # the two evolution paths: fading sums of the mean's steps
        p_c = np.zeros((runs, 1, n))
        while True:
            # Restarts make more samples, but the population that we report must keep its size.
            yield samples if samples.size == first_size else samples.best(first_size)

            # Sample, evaluate, and sort the samples from best to worst.
            frame.keep_spread(C, sigma)  # so that whole numbers can still change
            z = rng.standard_normal((runs, k.size.max(), n))  # eq. 38
            y = z @ _cholesky(C).mT  # eq. 39
            x = m + sigma * y  # eq. 40
            samples = search.evaluate(frame.points(x), where=k.used)
            best_first = samples.cost.argsort(axis=1, kind="stable")
            z = take(z, best_first)
            y = take(y, best_first)

            # Move the mean towards the better half.
            y_w = k.w_best @ y  # eq. 41
            m = frame.follow(m + sigma * y_w)  # eq. 42

            # Add that step to both paths. p_c pauses (h = 0) while sigma is still growing fast.
            p_sigma = (1 - k.c_sigma) * p_sigma + k.gain_sigma * (k.w_best @ z)  # eq. 43
            path_length = np.sqrt(p_sigma @ p_sigma.mT) / k.chi  # about 1 if ranks are random
            usual_length = np.sqrt(1 - (1 - k.c_sigma) ** (2 * watch.age + 2))  # less at the start
            h = path_length < (1.4 + 2 / (n + 1)) * usual_length
            if not self.step_size:
                h[:] = True
            p_c = (1 - k.c_c) * p_c + h * k.gain_c * y_w  # eq. 45

            # Update the shape, from the path (rank one) and from the ranked samples (rank mu).
            z_squared = np.einsum("rin,rin->ri", z, z)[:, None]  # each z's squared length
            w = k.w * np.where(k.w < 0, n / z_squared, 1)  # eq. 46
            pause_correction = np.where(h, 0, k.c_1 * k.c_c * (2 - k.c_c))
            kept = 1 + pause_correction - k.c_1 - k.c_mu * k.w_sum
            rank_one = (k.c_1 * p_c).mT * p_c
            rank_mu = (k.c_mu * w * y.mT) @ y
            C = kept * C + rank_one + rank_mu  # eq. 47

            # Update the scale: it grows if the path is longer than chance would make it.
            largest_variance = C.diagonal(axis1=1, axis2=2).max(axis=1)
            widest = np.sqrt(largest_variance)[:, None, None]
            if self.step_size:
                sigma = sigma * np.exp(k.c_sigma / k.d_sigma * (path_length - 1))  # eq. 44
                sigma = np.minimum(sigma, 1 / widest)  # no wider than the box
            step = sigma * widest
            search.note(step=step, population=k.size)

            # Start the runs that are stuck again, somewhere else and with twice the samples.
            stuck = watch.stuck(take(samples.cost, best_first), step, k.size, n)
            restart = stuck & search.active
            if self.restarts and restart.any():
                frame.reset(restart)
                m[restart] = rng.random((restart.sum(), 1, n))
                sigma[restart] = self.sigma
                C[restart] = np.eye(n)
                p_sigma[restart] = 0
                p_c[restart] = 0
                doubles = restart[:, None, None] & (k.size < _LARGE_POPULATION)
                k = _Constants(np.where(doubles, 2 * k.size, k.size), n, self)
                watch.reset(restart)

    def population_on(self, problem: Problem) -> int:
        """λ, the number of samples in a generation before any restart."""
        n = len(free_variables(problem))
        return self.population or 4 + int(3 * math.log(n))  # eq. 48

    def check_problem(self, problem: Problem) -> None:
        """Refuse a problem with so many variables that C would be too large."""
        n = len(free_variables(problem))
        if n > MAX_VARIABLES:
            raise ValueError(
                f"cmaes keeps a covariance for every pair of variables, and takes at most "
                f"{MAX_VARIABLES:,}; {problem.name} has {n:,}. Use de or rga."
            )


class _Constants:
    """The weights and learning rates of the tutorial's Table 1.

    They depend on λ, which differs between runs after a restart. So `size`, (runs, 1, 1), holds
    each run's λ. The rates are (runs, 1, 1) too, and the weights are (runs, 1, largest λ).
    """

    def __init__(self, size: np.ndarray, n: int, switches: CMAES) -> None:
        rank = np.arange(1, size.max() + 1)
        self.size = size
        self.used = (rank <= size)[:, 0]  # (runs, largest λ): the places that a run fills

        # The better half of the samples gets positive weights, and the worse half negative ones.
        raw = np.log((size + 1) / 2 / rank) * (rank <= size)  # eq. 49
        good = np.maximum(raw, 0)
        good = good / good.sum(axis=2, keepdims=True)
        bad = np.minimum(raw, 0)
        bad = bad / abs(bad.sum(axis=2, keepdims=True))
        mu_eff = 1 / (good @ good.mT)  # how many equal weights would average as well as these
        mu_eff_bad = 1 / (bad @ bad.mT)

        # How fast the two paths forget, and the damping of sigma.
        self.c_sigma = (mu_eff + 2) / (n + mu_eff + 5)  # eq. 55
        self.d_sigma = 1 + 2 * (np.sqrt(abs(mu_eff - 1) / (n + 1)) - 1).clip(0) + self.c_sigma
        self.c_c = (4 + mu_eff / n) / (n + 4 + 2 * mu_eff / n)  # eq. 56
        self.gain_sigma = np.sqrt(self.c_sigma * (2 - self.c_sigma) * mu_eff)  # in eq. 43
        self.gain_c = np.sqrt(self.c_c * (2 - self.c_c) * mu_eff)  # in eq. 45
        self.chi = math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n**2))  # the mean length of a z

        # How fast C learns from the path, and from the samples.
        c_1 = 2 / ((n + 1.3) ** 2 + mu_eff)  # eq. 57
        c_mu = 2 * (1 / 4 + mu_eff + 1 / mu_eff - 2) / ((n + 2) ** 2 + mu_eff)
        c_mu = np.minimum(1 - c_1, c_mu)  # eq. 58, with pycma's 1/4, which keeps it above 0
        self.c_1 = c_1 if switches.rank_one else np.zeros_like(c_1)
        self.c_mu = c_mu if switches.rank_mu else np.zeros_like(c_mu)

        # Three limits on the negative weights. The last keeps C positive definite.
        alpha_mu = 1 + self.c_1 / c_mu  # eq. 50
        alpha_mu_eff = 1 + 2 * mu_eff_bad / (mu_eff + 2)  # eq. 51
        alpha_pos_def = (1 - c_1 - c_mu) / (n * c_mu)  # eq. 52
        self.w = good + np.min([alpha_mu, alpha_mu_eff, alpha_pos_def], axis=0) * bad  # eq. 53
        self.w_best = good
        self.w_sum = self.w.sum(axis=2, keepdims=True)


class _RestartWatch:
    """Tells when a run is stuck, by simpler forms of the tutorial's TolX, TolFun and Stagnation."""

    def __init__(self, runs: int, smallest_step: float) -> None:
        self.smallest_step = smallest_step
        self.age = np.zeros((runs, 1, 1))  # generations since the last restart
        self.best = np.full(runs, np.inf)  # the lowest cost since then
        self.idle = np.zeros(runs)  # generations since that cost last fell

    def stuck(self, cost: np.ndarray, step: np.ndarray, size: np.ndarray, n: int) -> np.ndarray:
        """Take in one generation, and return a (runs,) mask of the runs that are stuck.

        `cost` is (runs, largest λ), sorted best first. `step` and `size` (λ) are (runs, 1, 1).
        A run is stuck if its steps are tiny, or if it has gained nothing for a long time.
        """
        size = size.ravel()
        best = cost[:, 0]
        best_with_margin = best + _TINY * abs(best)
        improved = best_with_margin < self.best
        self.age += 1
        self.idle = np.where(improved, 0, self.idle + 1)
        self.best = np.minimum(self.best, best)

        # Give up sooner on flat ground, where the median sample is as good as the best one.
        median = cost[np.arange(len(cost)), size // 2]
        flat = median <= best_with_margin
        patience = np.where(flat, 10, 120) + 30 * n / size  # generations, as in the tutorial
        return (step.ravel() < self.smallest_step) | (self.idle > patience)

    def reset(self, runs: np.ndarray) -> None:
        """Forget the past of the runs in this (runs,) mask, which start again."""
        self.age[runs] = 0
        self.best[runs] = np.inf
        self.idle[runs] = 0


def _cholesky(C: np.ndarray) -> np.ndarray:
    """For each run's covariance matrix, a matrix A with A Aᵀ = C. Both are (runs, n, n).

    First the diagonal of C is raised very slightly, in place. Otherwise rounding errors could
    leave a matrix for which there is no such A.
    """
    diagonal = np.einsum("rii->ri", C)  # a view: changing it changes C
    diagonal += 1e-14 * diagonal + 1e-200
    return np.linalg.cholesky(C)
