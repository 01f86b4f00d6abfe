"""Ranks across problems, the LaTeX table and the critical-difference diagram."""

import re
from dataclasses import dataclass

import numpy as np
import pytest
import scipy.stats
from matplotlib.figure import Figure

import evokit as ek
from evokit.experiments import latex
from evokit.experiments.ranking import Ranking, rank


@dataclass(frozen=True)
class At(ek.Algorithm):
    place: float = 0.0

    def evolve(self, search):
        yield search.evaluate(search.rng.normal(self.place, 0.1, (search.runs, 1, 1)))


def line(maximize=False):
    return ek.Problem(lambda x: x[:, 0], [(-100, 100)], vectorized=True, maximize=maximize)


def three_on_five(names=("mid", "low", "high")):
    """Four problems on which `low` is best, and one, maximized, on which `high` is."""
    problems = [line()] * 4 + [line(maximize=True)]
    return ek.compare(dict(zip(names, [At(20), At(10), At(30)])), problems, runs=10)


@pytest.mark.parametrize("seed", range(10))
def test_friedmans_test_is_scipys_with_ties_too(seed):
    rng = np.random.default_rng(seed)
    scores = rng.integers(0, 5, (rng.integers(3, 15), rng.integers(3, 8)))
    ranking = rank(scores)
    expected = scipy.stats.friedmanchisquare(*scores.T)
    assert (ranking.statistic, ranking.p) == pytest.approx((expected.statistic, expected.pvalue))


def test_the_critical_difference_is_demsars():
    """Demšar (2006) compares 4 classifiers on 14 data sets, and gets 2.569 * 0.488 = 1.25."""
    assert Ranking(np.ones((14, 4))).critical_difference == pytest.approx(1.25, abs=0.005)
    assert Ranking(np.ones((9, 2))).critical_difference == pytest.approx(1.96 / 3, abs=1e-4)


def test_groups_are_the_longest_stretches_within_the_critical_difference():
    always = np.arange(5.0)
    assert rank(np.tile(always, (8, 1))).groups() == [(1, 3), (2, 4), (3, 5)]  # it is 2.16
    assert rank(np.tile(always, (50, 1))).groups() == []
    assert rank(np.array([always, -always])).groups() == [(3, 3)]
    assert rank(np.zeros((3, 3))).p == 1


def test_ranks_of_a_comparison():
    comparison = three_on_five()
    ranks = comparison.ranks()
    assert list(ranks) == ["algorithm", "mean_rank", "wins", "ties", "losses", "p"]
    assert ranks.iloc[:, :5].values.tolist() == [
        ["low", 1.4, 4, 0, 1],
        ["mid", 2.0, 0, 5, 0],
        ["high", 2.6, 1, 0, 4],
    ]
    z = 0.6 / np.sqrt(3 * 4 / (6 * 5))
    assert ranks.p[0] == pytest.approx(2 * 2 * scipy.stats.norm.sf(z)) and np.isnan(ranks.p[1])
    assert ranks.attrs["friedman_p"] == pytest.approx(np.exp(-3.6 / 2))
    assert "p = 0.17" in repr(ranks) and "p = 0.17" in ranks._repr_html_()
    assert comparison.ranks(baseline="high").wins.tolist() == [4, 4, 0]


def test_a_sweep_has_ranks_and_one_problem_has_none():
    sweep = ek.sweep(At(), [line(), line()], "place", [1, 2], runs=10)
    assert sweep.ranks(baseline=2).wins.tolist() == [2, 0]
    alone = ek.compare([At(1), At(2)], line())
    with pytest.raises(ValueError, match="two problems"):
        alone.ranks()
    assert "Mean rank" not in alone.to_latex()


def test_ties_that_come_from_too_few_runs_are_called_that():
    few = ek.compare([At(1), At(9)], [line(), line()], runs=3)
    assert "too few runs" in repr(few.ranks()) and "too few runs" in few.to_latex()
    assert "too few runs" not in repr(three_on_five().ranks())


def test_the_latex_table(tmp_path):
    text = three_on_five().to_latex(tmp_path / "table.tex")
    assert (tmp_path / "table.tex").read_text() == text
    header, first, *_, tally, mean_ranks = re.findall(r"(.*) \\\\\n", text)
    assert header == "Problem & mid & low & high"
    _, mid, low, high = first.split(" & ")
    assert mid.startswith("2.00E+01 (") and high.endswith(") $-$")
    assert low.startswith(r"\textbf{") and low.endswith(") $+$")
    assert tally.endswith("&  & 4/0/1 & 1/0/4") and mean_ranks == "Mean rank & 2.00 & 1.40 & 2.60"


def test_labels_stay_text_in_latex():
    names = [r"\input{secret} 5% & $x_1$", "[2pt]^^5c\n\n#~", "*"]
    text = three_on_five(names).to_latex()
    assert r"\input" not in text and "^" not in text and "\n\n" not in text
    assert r"\textbackslash{}input\{secret\} 5\% \& \$x\_1\$" in text
    assert {row.count(" & ") for row in re.findall(r"(.*) \\\\\n", text)} == {3}
    assert latex.escape("[a]") == "{[}a]" and latex.number(np.nan) == "--"


def test_the_diagram_shows_every_name_inside_the_figure():
    comparison = three_on_five(["$\\bad$", "_low", "a_very_long_name" * 20])
    figure = Figure(layout="constrained")
    ax = ek.plot.ranks(comparison, figure.subplots())
    figure.draw_without_rendering()
    labels = ax.get_yticklabels()
    assert "_low" in labels[0].get_text() and "bad" in labels[1].get_text()
    assert all(label.get_window_extent().x0 >= 0 for label in labels)
    assert [text.get_text() for text in ax.texts[:3]] == ["1.40", "2.00", "2.60"]
    with pytest.raises(ValueError, match="not its table"):
        ek.plot.ranks(comparison.ranks())


def test_the_caption_of_the_ranks_fits_any_selection_of_columns():
    shown = repr(three_on_five().ranks()[["algorithm", "wins"]])
    assert shown.endswith("may be chance. The others are compared with mid.")
