"""Our sketches of four of Ali's rivals: what they do, and that they judge nothing."""

import numpy as np
import pytest

import evokit as ek
from evokit.papers.glsasapr.ml_lea import latin_places, mean_level
from evokit.tables import record
from evokit.tables.catalog import table

SKETCHES = {"M-L": "ml", "LEA": "lea", "CGA-TS": "cga_ts", "H-CAGA": "hcaga"}
FIVE_PAPERS = ("gsa", "casaga", "descent", "scaga", "glsasapr")


def points_tried(algorithm, function, bounds, generations):
    """The (evaluations, dim) points of one run, in their order."""
    seen = []

    def watched(x):
        seen.append(x.copy())
        return function(x)

    ek.run(algorithm, ek.Problem(watched, bounds), generations=generations)
    return np.array(seen)


@pytest.mark.parametrize("name", [n for n in ek.table_names() if n.startswith(FIVE_PAPERS)])
def test_every_row_of_the_five_papers_has_a_run(name):
    recorded = record.read(name)[0]
    for row in table(name).rows:
        assert row.algorithm and len(recorded[row.label]) > 0


@pytest.mark.parametrize("name", ["glsasapr-3", "glsasapr-4"])
def test_a_sketch_is_shown_and_never_judged(name):
    found = ek.reproduce(name)
    entries = found.table()
    sketched = entries[entries["algorithm"].isin(SKETCHES)]
    assert set(sketched["verdict"]) == {"quoted", "misprint"}
    assert sketched["measured"].notna().all()
    assert (
        sketched.query("quantity == 'mean' and verdict == 'quoted'")["note"]
        .str.contains("sketch")
        .all()
    )
    assert not set(found.summary()["algorithm"]) & set(SKETCHES)
    compared = {row.split(" | ")[1] for claim in table(name).claims for row in claim.rows}
    assert compared == {"GLSASAPR", "FEP", "ALEP", "OGA/Q", "HTGA"}


def test_the_sketches_come_last_and_say_what_they_are():
    assert ek.algorithm_names()[-4:] == list(SKETCHES.values())
    for name in SKETCHES.values():
        assert "not the authors' method" in ek.algorithm(name).__doc__


def test_an_audit_does_not_take_a_label_for_a_sketch():
    text = "algorithm,problem,mean\nLEA,sphere,0.5\nrandom,sphere,9000"
    with pytest.warns(RuntimeWarning, match="'LEA' is neither given nor known"):
        found = ek.audit(
            text,
            algorithms={"random": "random"},
            problems={"sphere": "sphere"},
            runs=5,
            evaluations=50,
        )
    assert set(found.table().query("algorithm == 'LEA'")["verdict"]) == {"quoted"}


@pytest.mark.parametrize("name, is_sketch", [("lea", True), ("de", False)])
def test_a_report_says_when_the_user_chose_a_sketch(name, is_sketch, tmp_path):
    found = ek.audit(
        "algorithm,problem,mean\nLEA,sphere,0.5",
        algorithms={"LEA": name},
        problems={"sphere": "sphere"},
        runs=5,
        evaluations=50,
        yardsticks=[],
        readings=[],
    )
    found.to_html(tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert ("our sketch of the idea" in report) == is_sketch


@pytest.mark.parametrize("name", SKETCHES.values())
def test_whatever_shows_the_runs_of_a_sketch_says_so(name, tmp_path):
    remark = f"{name} is our sketch of the idea"
    problem = ek.problem("sphere", dim=2)
    budget = {"runs": 2, "evaluations": 200}
    result = ek.run(name, problem, **budget)
    result.save(tmp_path / "result.npz")
    assert remark in repr(result)
    assert remark in repr(ek.load(tmp_path / "result.npz"))
    assert remark in ek.compare([name, "de"], problem, **budget)._repr_html_()
    assert repr(ek.ablate(name, problem, **budget)).count(remark) == 1


def test_the_explorer_says_that_it_shows_a_sketch():
    explorer = ek.explore("lea", ek.problem("sphere", dim=2), evaluations=200)
    assert "lea is our sketch of the idea" in explorer.caption.value


def test_a_users_algorithm_of_the_same_name_is_no_sketch():
    class LEA(type(ek.algorithm("de"))):
        pass

    result = ek.run(LEA(), "sphere", evaluations=200)
    assert result.label == "lea"
    assert "sketch" not in repr(result)


def test_a_level_set_is_never_empty():
    assert mean_level(np.array([[1.0, 2, 6]])) == pytest.approx(3)
    for size in range(2, 40):
        assert mean_level(np.full((1, size), 0.1)) >= 0.1


def test_a_latin_square_has_each_place_once_in_each_row_and_column():
    places = latin_places(np.arange(5), 5)
    middles = [0.1, 0.3, 0.5, 0.7, 0.9]
    assert np.allclose(np.sort(places, axis=1), middles)
    assert np.allclose(np.sort(places, axis=0).T, middles)


def test_ml_draws_from_the_widened_box_of_its_population():
    ml = ek.algorithm("ml", population=5)
    points = points_tried(ml, np.sum, [(0, 1)] * 200, generations=1)
    first, drawn = points[:5], points[5:]
    places = (drawn - first.min(axis=0)) / np.ptp(first, axis=0)
    assert -0.25 <= places.min() < -0.2 and 1.2 < places.max() <= 1.25


def test_tabu_search_walks_uphill_and_does_not_flip_a_bit_back():
    """With one bit a variable, the cost counts the ones. The walk starts at the optimum."""
    walk = ek.algorithm("cga_ts", bits=1, moves=4, neighbors=200, population=200)
    points = points_tried(walk, np.sum, [(0, 1)] * 4, generations=1)
    ones = points[-400:].sum(axis=1)  # the moves try about 200, 150, 100 and 50 allowed flips
    assert set(ones) == {1, 2, 3, 4} and (np.diff(ones) >= 0).all()


def test_zooming_gets_finer_than_the_first_grid():
    bowl = ek.Problem(lambda x: (x**2).sum(axis=-1), [(-1, 1)] * 2, vectorized=True)
    coarse = ek.algorithm("hcaga", bits=3, population=4, moves=2, neighbors=6)
    fixed = ek.run(coarse.without("zooming"), bowl, 10, generations=60)
    zoomed = ek.run(coarse, bowl, 10, generations=60)
    assert np.median(fixed.best_f) == pytest.approx(2 / 7**2)  # the grid's nearest point is 1/7
    assert np.median(zoomed.best_f) < 1e-4
