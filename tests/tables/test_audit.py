"""`ek.audit` as a user meets it. The shapes of pasted tables are in test_pasted.py."""

import collections
import cProfile
import html
import pstats
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import evokit as ek
from evokit.cli import main

BOWL = ek.problem("sphere", dim=3)
PARTS = ["table", "claims", "readings", "center_bias", "yardstick", "runs"]


@dataclass(frozen=True)
class Mine(ek.Algorithm):
    population: int = 10
    pull: float = 1.0
    survivors: str = ek.reading("best", "Who survives", choices=["best", "children"])
    spare_draws: int = ek.reading(0, "Changes only the luck", choices=[0, 1])

    def evolve(self, search):
        population = search.evaluate(search.sample(self.population))
        while True:
            yield population
            search.rng.random(self.spare_draws)
            noise = search.rng.normal(0, 5, population.genes.shape)
            children = search.evaluate(self.pull * (population.genes + noise))
            both = (population + children).best(self.population)
            population = both if self.survivors == "best" else children


def quick(table, algorithms=None, problems=None, **more):
    plain = dict(runs=10, generations=5, readings=[], yardsticks=[])
    return ek.audit(table, algorithms, {"F1": BOWL} | (problems or {}), **plain | more)


@pytest.fixture(scope="module")
def audit():
    return ek.audit(
        "Function  NEW  Random\nF1  1.2E−03 (4e-4)  −1.0 ± 0.1†\n",
        {"NEW": Mine()},
        {"F1": BOWL},
        runs=20,
        evaluations=400,
        claims=[ek.beats("NEW", "Random")],
    )


def test_verdicts_claims_and_readings(audit):
    cells, (claim,) = audit.table(), audit.claims().itertuples()
    assert " ".join(cells) == "algorithm problem quantity printed measured low high verdict note"
    assert list(cells.verdict) == ["worse", "shown", "misprint", "shown"]
    assert (claim.verdict, claim.holds_under, claim.depends_on) == (
        "supported",
        "2 of 4",
        "survivors",
    )
    readings = audit.readings()
    assert list(readings.survivors == "best") == list(readings[claim.claim] == "supported")
    assert list(audit.yardstick().yardstick) == ["de", "cmaes"]
    assert set(audit.yardstick().evaluations) == {400}


def test_the_report_is_whole_and_needs_no_other_file(audit, tmp_path):
    audit.to_html(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert re.findall("<h2>(.*)</h2>", page) == [
        "Summary", "The table", "What was assumed", "Claims", "Protocol", "Readings",
        "Centre bias", "Baselines", "Seed and versions",
    ]  # fmt: skip
    assert "1.2e-03" in page and "Seed 0" in page and np.__version__ in page
    assert not re.search("src=|href=|<script|url\\(", page)


def test_it_saves_and_loads_without_the_algorithm(audit, tmp_path):
    audit.save(tmp_path / "audit.npz")
    loaded = ek.load(tmp_path / "audit.npz")
    assert all(getattr(loaded, part)().equals(getattr(audit, part)()) for part in PARTS)
    assert loaded.table(survivors="children").equals(audit.table(survivors="children"))


def test_an_audit_of_format_2_still_opens(tmp_path):
    """The file is the fixture above as it was first saved, and is never written again."""
    loaded = ek.load(Path(__file__).parents[1] / "experiments" / "format2" / "audit.npz")
    assert [len(getattr(loaded, part)()) for part in PARTS] == [4, 1, 4, 2, 2, 40]
    assert list(loaded.table().printed) == [1.2e-3, 4e-4, -1, 0.1]
    assert loaded.table().measured[0] == pytest.approx(loaded.runs().value[:20].mean())
    assert loaded.claims(survivors="children").verdict[0] != loaded.claims().verdict[0]
    loaded.to_html(tmp_path / "report.html")
    assert loaded.counts()["misprint"] == 1 and loaded.seed == 0


def test_a_kit_table_has_the_same_methods(tmp_path):
    kept = ek.reproduce("gsa-1")
    kept.save(tmp_path / "gsa.npz")
    ek.load(tmp_path / "gsa.npz").to_html(tmp_path / "gsa.html")
    assert ek.load(tmp_path / "gsa.npz").claims().equals(kept.claims())
    assert "Liang and Cui" in (tmp_path / "gsa.html").read_text(encoding="utf-8")


def test_the_plots(audit):
    ax = ek.plot.readings(audit, ax=Figure().subplots())
    labels = [label.get_text() for label in ax.get_yticklabels()]
    assert labels[:3] == ["NEW beats Random", "survivors = best", "survivors = children"]
    assert "".join(text.get_text() for text in ax.texts)[2:] == "=="  # the best come last
    ax = ek.plot.verdicts(audit, ek.reproduce("glsasapr-2"), ax=Figure().subplots())
    assert len(ax.patches) == 2 + 15 * 4
    with pytest.raises(ValueError, match="pass that itself"):
        ek.plot.verdicts(audit.table())


def printed_by(method, seed):
    """A table of `method`'s own runs on four functions, as a paper would print it."""
    lines = []
    for name in ("sphere", "rastrigin", "ackley", "griewank"):
        f = ek.run(method, ek.problem(name, dim=3), 30, generations=10, seed=seed).best_f
        numbers = dict(
            mean=f.mean(), std=f.std(ddof=1), median=np.median(f), best=f.min(), worst=f.max()
        )
        lines.append(
            {"algorithm": "A", "problem": name} | {k: f"{v:.2e}" for k, v in numbers.items()}
        )
    return lines


def test_our_own_runs_miss_one_time_in_twenty_and_another_algorithms_are_caught():
    def verdicts(method, seed):
        table = printed_by(method, 1000 + seed)
        cells = quick(table, {"A": ours}, runs=30, generations=10, dim=3, seed=seed).table()
        return cells.verdict[cells.quantity != "std"]

    ours = ek.algorithm("pso", population=20)
    own = collections.Counter(v for seed in range(25) for v in verdicts(ours, seed))
    assert 0.02 <= (own["better"] + own["worse"]) / own.total() <= 0.08
    assert not own["misprint"] and own["matches"] > 0.85 * own.total()
    other = verdicts(ek.algorithm("random", population=20), 0)
    assert (other == "better").mean() >= 0.6


@pytest.mark.parametrize("pull, outcome", [(1, "no bias found"), (0.1, "favours the centre")])
def test_a_pull_to_the_centre_is_found(pull, outcome):
    found = quick("problem,A\nF1,1\n", {"A": Mine(pull=pull)}, generations=30).center_bias()
    assert list(found.problem) == ["F1", "overall"] and set(found.outcome) == {outcome}


def test_a_race_to_a_target_is_controlled_by_its_times():
    race = [{"algorithm": "NEW", "problem": "F1", "evaluations_to_target": "900"}]
    protocol = dict(generations=None, evaluations=5000, target=1e-3)
    copy = ek.algorithm("de", population=15)
    fair = quick(race, {"NEW": copy}, yardsticks=[copy, "random"], **protocol)
    assert list(fair.yardstick().outcome) == ["no clear difference", "ahead of the yardstick"]
    assert set(fair.yardstick().evaluations) == {5000}
    assert list(fair.center_bias().outcome) == ["no bias found"]
    pulled = quick(race, {"NEW": Mine(pull=0.01)}, **protocol)
    assert list(pulled.center_bias().outcome) == ["misses the target when shifted"]


def test_a_rival_that_the_table_lacks_is_run_with_its_own_options():
    table = "algorithm,problem,population,mean\nNEW,F1,40,1.0\n"
    found = quick(table, {"NEW": Mine()}, claims=ek.beats("NEW", "Random", ours=True))
    assert list(found.table().verdict)[1:] == ["rebuilt"]
    assert found.runs().groupby("algorithm").evaluations.max().to_dict() == {
        "NEW": 6 * 40,
        "Random": 6 * 100,
    }
    assert found.claims().evidence[0].startswith("of 1")


def test_the_report_holds_the_notes_and_all_that_a_repeat_needs(audit, tmp_path):
    audit.to_html(tmp_path / "report.html", notes="One <b>\nline.\n\nTwo.")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<p>One &lt;b&gt;\nline.</p><p>Two.</p>" in page
    assert "population=10, pull=1.0" in page and "Who survives" in page and "-100 to 100" in page


def test_storn_and_prices_table_from_columns_and_a_function_of_them():
    def ellipsoid(dim, range):
        weights = np.arange(1, dim + 1) ** 2
        return ek.Problem(lambda x: x**2 @ weights, [(-range, range)] * dim, vectorized=True)

    table = """algorithm,function,dim,range,target,population,CR,evaluations_to_target
               DE,ellipsoid,30,1,1e-10,20,0.1,16907"""
    found = quick(table, None, {"ellipsoid": ellipsoid}, generations=None, evaluations=1e5)
    assert found.table().measured[0] == pytest.approx(16907, rel=0.04)


@pytest.mark.parametrize(
    "text, encoding",
    [
        ("algorithm,problem,mean,std\nPSO,F1,1.20e-3,4e-4\nRGA,F1,N/A,\n", "utf-8"),
        ("problem,PSO,RGA\nF1,1.20e-3 (4e-4),–\n", "cp1252"),
        ("PROBLEM\tpso\nf1\t1.20E−03* ± 4×10⁻⁴\n", "utf-16"),
        ("Algorithm;Problem;Mean;STD\r\nPSO;F1;1,20 × 10^-3†;4e-4\r\n", "utf-8-sig"),
    ],
)
def test_long_wide_and_pasted_tables_give_the_same_cells(text, encoding, tmp_path):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    cells = quick(tmp_path / "t.csv").table()
    assert list(zip(cells.quantity, cells.printed)) == [("mean", 0.0012), ("std", 0.0004)]
    assert "1.20e-" in repr(cells)


def test_columns_outrank_arguments_and_tell_rows_apart():
    table = pd.DataFrame(
        {"algorithm": "pso", "problem": "Sphere", "dim": [2, 3], "evaluations": [50, 70], "mean": 1}
    )
    runs = quick(table, evaluations=999).runs()
    assert runs.groupby("dim").evaluations.mean().to_dict() == {2: 50, 3: 70}
    two = "algorithm,problem,generations,mean,best\npso,F1,1,5,\npso,F1,2,,5\n"
    assert set(quick(two).runs().evaluations) == {199, 299}  # the leader stays where it is


def test_successes_are_counted_and_may_decide_a_claim():
    table = "algorithm,problem,successes\nPSO,F1,20\nrandom,F1,21\n"
    found = quick(table, runs=20, generations=60, target=0.01, claims=ek.beats("pso", "random"))
    assert list(found.table().verdict) == ["matches", "misprint"]
    assert found.claims().verdict[0] == "supported" and "successes" in found.claims().test[0]


def test_a_mean_of_the_successes_says_how_many_failed():
    found = quick(
        "algorithm,problem,evaluations_to_target\nPSO,F1,500\n", target=30, extra_runs=False
    )
    failed = (found.runs().value > 30).sum()
    note = f"Not confirmed on extra runs. {failed} of our 10 runs never get there."
    assert found.table().note[0] == note


def test_an_unknown_algorithm_is_quoted_with_a_warning():
    with pytest.warns(RuntimeWarning, match="'PS0' is neither given nor known.*'pso'") as caught:
        found = quick("problem,PS0,RGA\nF1,1,2\n", claims=[ek.beats("RGA", "PS0")])
    assert found.table().verdict[0] == "quoted" and found.claims().verdict[0] == "undecided"
    assert caught[0].filename == __file__


def test_a_column_that_changes_nothing_is_pointed_out():
    with pytest.warns(RuntimeWarning, match="takes the column popsize"):
        quick("algorithm,problem,popsize,mean\npso,F1,30,1\n")


def test_an_algorithm_that_is_given_and_never_run_is_pointed_out():
    with pytest.warns(RuntimeWarning, match="not run: .'DE_best'.. The table has PSO, DE"):
        quick("problem,PSO,DE_best\nF1,1,2\n", {"DE_best": ek.algorithm("de", base="best")})


@dataclass(frozen=True)
class Sized(Mine):
    population: int = ek.reading(10, "Not printed", choices=[10, 50])


@pytest.mark.parametrize(
    "method, readings, values",
    [
        (Sized(), None, ["as given", 10, 50]),  # the rival has 100
        (Sized(population=7), ["population"], ["as given", 7, 10, 50]),
        (ek.algorithm("de"), {"population": [20, 50]}, [100, 20, 50]),
        (ek.algorithm("de"), {"population": [20, 100]}, [100, 20]),
        (ek.algorithm("sga", scaling=np.ones_like), ["scaling"], None),
    ],
)
def test_the_default_combination_is_the_table_as_run(method, readings, values, tmp_path):
    table, claim = "problem,NEW,PSO\nF1,1,2\n", ek.beats("NEW", "PSO")
    found = quick(table, {"NEW": method}, claims=claim, readings=readings)
    found.save(tmp_path / "audit.npz")
    frame = found.readings()
    first = frame.iloc[0, : frame.columns.get_loc("matches")].to_dict()
    assert list(found.table(**first).measured) == list(found.table().measured)
    assert values is None or list(frame.population.unique()) == values


@pytest.mark.parametrize("readings", [None, ["scaling"]])
def test_a_choice_that_fits_only_some_problems_is_not_tried(readings):
    found = quick("problem,SGA\nonemax,1\nF1,1\n", readings=readings, generations=1)
    assert set(found.readings().scaling) == {"window", "sigma", "rank"}


def test_every_choice_is_run_on_rows_that_differ_in_it():
    found = quick("problem,SGA\noliver30,600\nF1,1\n", readings=["survival"])
    assert list(found.readings().survival) == ["as given", "best", "children"]
    own, best, children = (found.table(survival=s).measured for s in found.readings().survival)
    assert list(own == best) == [True, False] and list(own == children) == [False, True]


@pytest.mark.parametrize(
    "default, choices",
    [("wide", "ab"), ("auto", "ab"), ((1, 2), [(3,), [4, 5]]), (False, "ab"), (1, [0.5, None])],
)
def test_any_declared_choice_is_run_and_the_default_first(default, choices):
    seen = []

    @dataclass(frozen=True)
    class New(Mine):
        odd: object = ek.reading(default, choices=list(choices))

        def evolve(self, search):
            seen.append(self.odd)
            return super().evolve(search)

    found = quick("problem,NEW\nF1,1\n", {"NEW": New()}, readings=["odd"])
    assert seen[:3] == [default, *choices]
    assert len(found.table(odd=choices[1])) == 1
    ax = ek.plot.readings(found, Figure().subplots())
    assert f"odd = {choices[1]}" in [label.get_text() for label in ax.get_yticklabels()]


def test_a_maximum_below_zero_is_not_given_raw_scaling():
    hill = ek.Problem(lambda x: -x @ x, [(-1, 1)], maximize=True)
    found = quick("problem,SGA\nP,-0.1\n", None, {"P": hill}, readings=None, generations=1)
    assert "raw" not in set(found.readings().scaling)


def test_a_row_that_a_claim_cannot_pair_is_pointed_out():
    table = "algorithm,problem,dim,mean\npso,ackley,2,1\nrga,ackley,2,1\npso,ackley,4,1"
    with pytest.warns(RuntimeWarning, match=r"leaves out .'pso \| ackley \| 4'"):
        quick(table, claims=ek.beats("pso", "rga"))


def test_an_infeasible_problem_does_not_hide_a_pull_to_the_centre():
    table = "problem,NEW\nF1,1\nF2,1\n"
    closed = ek.Problem(np.sum, [(-1, 1)], constraints=lambda x: 1.0, optimum=0, solution=[0])
    with pytest.warns(RuntimeWarning, match="no feasible point"):
        found = quick(table, {"NEW": Mine(pull=0.001)}, {"F2": closed})
    assert list(found.center_bias().outcome)[1:] == ["no feasible point", "favours the centre"]


LONG = "algorithm,problem,mean\npso,F1,1\n"


@pytest.mark.parametrize(
    "table, more, message",
    [
        (LONG + "pso,spere,1", {}, "line 3: unknown problem 'spere'. Did you mean 'sphere'"),
        (LONG + "pso,F2,1", {}, "line 3: unknown problem 'F2'"),
        (LONG, {"generations": None}, "line 2: there is no budget"),
        (LONG + "rga,F1,1.2.3", {}, r"line 3.*1\.2\.3"),
        (LONG + "pso,F1,2", {}, "line 3: .* is already on line 2"),
        (LONG + "pso,onemax,2", {}, "line 3: pso does not work on bit strings"),
        (LONG.replace("mean", "successes"), {}, "line 2: a success needs a target"),
        (LONG, {"dim": 4}, "dim is 4, but the problem for F1 has 3"),
        (LONG, {"runs": 0}, "runs must be"),
        (LONG, {"runs": 2_000_000}, "the limit is 1,000,000"),
        (LONG + "pso,F1,1\n" * 10_000, {}, "10,000"),
        (LONG, {"claims": [ek.beats("pso", "GA")]}, "Unknown algorithm 'GA'"),
        (LONG + "rga,sphere,1", {"claims": [ek.beats("pso", "rga")]}, "no problem on which"),
        (LONG + "rga,F1,1", {"claims": [ek.beats("pso", "rga", by="successes")]}, "needs a target"),
        (
            LONG + "rga,F1,1\npso,camel,1",
            {"claims": [ek.beats("pso", "rga", on=["F1", "camel"])]},
            "no rows to compare on camel",
        ),
        (
            LONG + "rga,F1,1",
            {
                "readings": {
                    "mutation": [lambda genes, pm, rng: genes, lambda genes, pm, rng: -genes]
                }
            },
            "Two values of mutation are called <lambda>",
        ),
        (LONG, {"claims": ["pso wins"]}, "ek.beats"),
        (LONG, {"readings": ["at_bound"]}, "Did you mean 'at_bounds'"),
        (LONG, {"readings": {"population": [10, -1]}}, "population must be"),
        (LONG, {"readings": ["population"]}, "Give a list of the values"),
        (LONG, {"yardsticks": ["cma"]}, "Did you mean 'cmaes'"),
        (LONG, {"problems": {"F1": lambda x: x @ x}}, "wrap it: ek.Problem"),
        (LONG, {"algorithms": [Mine()]}, "must be a dict"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else "",
)
def test_a_fault_is_refused_before_anything_runs(table, more, message, monkeypatch):
    monkeypatch.setattr(ek.Search, "evaluate", lambda *_, **__: pytest.fail("the work started"))
    with pytest.raises(ValueError, match=message):
        quick(table, **more)


@pytest.mark.parametrize(
    "label", ["<b>x</b>", "=1+1", "</title><script>alert(1)</script>", "$a_b$"]
)
def test_a_label_stays_text(label, tmp_path):
    table = [{"algorithm": name, "problem": label, "mean": 1} for name in (label, "random")]
    more = dict(claims=[ek.beats(label, "random")], title=label, readings=None, yardsticks=["pso"])
    found = quick(table, {label: Mine()}, {label: BOWL}, **more)
    found.to_html(tmp_path / "a.html")
    found.to_csv(tmp_path / "a.csv")
    assert found.table().algorithm[0] == label
    for page in (tmp_path / "a.html").read_text(encoding="utf-8"), found._repr_html_():
        assert label in html.unescape(re.sub("<[^>]*>", "", page))
        assert "<" not in label or label not in page
    assert "$a_b$" not in found._repr_html_() + found.claims()._repr_html_()
    for text in (tmp_path / "a.csv").read_text(encoding="utf-8"), found.table().to_csv():
        assert label in text and not re.search("(^|,)=", text, re.MULTILINE)
    for plot in (ek.plot.verdicts, ek.plot.readings, ek.plot.printed):
        plot(found, ax=Figure().subplots()).figure.draw_without_rendering()


def test_ten_times_the_table_is_ten_times_the_work(tmp_path):
    """Counted in function calls, so that a slow machine cannot fail it."""

    def calls(n):
        table = [{"problem": f"P{i}", "A": "1 (1)", "random": "2"} for i in range(n)]
        problems, claims = {f"P{i}": BOWL for i in range(n)}, [ek.beats("A", "random")]
        with cProfile.Profile() as profile:
            more = dict(generations=1, claims=claims, readings=["survivors"])
            quick(table, {"A": Mine()}, problems, **more).to_html(tmp_path / "a.html")
        return pstats.Stats(profile).total_calls

    calls(1)  # the imports
    assert 5 < calls(50) / calls(5) <= 10.5


def test_jobs_and_cache_change_no_number(tmp_path, monkeypatch):
    first = quick(LONG, jobs=2, cache=tmp_path)
    assert first.runs().equals(quick(LONG).runs())
    assert not first.runs().equals(quick(LONG, seed=1).runs())
    monkeypatch.setattr(ek.Search, "evaluate", lambda *_, **__: pytest.fail("it ran again"))
    assert quick(LONG, cache=tmp_path).table().equals(first.table())


def test_from_the_shell(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("t.csv").write_text("problem;NEW;GA\nF1;1,5;2,5\n")
    Path("mine.py").write_text("import evokit as ek\nmine = ek.algorithm('random', population=7)")
    line = "audit t.csv --problem F1=sphere --algorithm GA=rga --dim 2 --runs 10 --generations 3"
    more = "--algorithm NEW=mine.py:mine --beats GA NEW --readings --html r.html --save a.npz"
    assert main(f"{line} {more}".split()) == 0
    assert "GA beats NEW" in capsys.readouterr().out and Path("r.html").exists()
    assert ek.load("a.npz").runs().evaluations[0] == 7 * 4
    for wrong in ("NEW=mine.py:mien", "NEW=absent.py:mine", "NEW=mine.py", "NEW"):
        assert main(f"{line} --algorithm {wrong}".split()) == 1
        assert capsys.readouterr().err.count("\n") == 1


@pytest.mark.parametrize("separator", [",", "  ", "\t"])
@pytest.mark.parametrize(
    "algorithms, problems",
    [
        (["Roulette", "Rank", "Tournament"], ["sphere", "ackley"]),
        (["GA", "GA_Rank"], ["sphere", "ackley"]),
        (["N", "Type", "Score"], ["sphere", "ackley"]),
        (["GA", "DE"], ["sphere", "Sum", "Overall"]),
    ],
)
def test_a_label_that_the_user_named_is_never_skipped(algorithms, problems, separator):
    lines = [["problem", *algorithms]] + [[name] + ["1.5"] * len(algorithms) for name in problems]
    found = ek.audit(
        "\n".join(separator.join(line) for line in lines),
        algorithms=dict.fromkeys(algorithms, "random"),
        problems=dict.fromkeys(problems, "sphere"),
        runs=5,
        evaluations=10,
        yardsticks=[],
        extra_runs=False,
    ).table()
    assert list(found["algorithm"].unique()) == algorithms
    assert list(found["problem"].unique()) == problems


def test_a_name_counts_only_in_the_audit_that_gave_it():
    text = "problem,GA,Rank\nsphere,1.5,2"
    given = {"GA": "random", "Rank": "random"}
    ek.audit(text, given, {"sphere": "sphere"}, runs=5, evaluations=10, yardsticks=[])
    assert list(ek.read_table(text)["algorithm"]) == ["GA"]
