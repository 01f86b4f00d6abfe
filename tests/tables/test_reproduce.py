import os
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import evokit as ek
from evokit import operators as op
from evokit.cli import main
from evokit.problems.suites import bbob
from evokit.tables import record
from evokit.tables.catalog import table
from evokit.tables.cells import VERDICTS, ZERO, rounding
from evokit.tables.judge import extra_runs, live
from evokit.tables.judge.readings import Design
from evokit.tables.render import scoreboard

every = pytest.mark.parametrize("name", ek.table_names())
PARTLY_QUOTED = ("jade-4", "woa-6", "nsga2-2", "nsga2-3")


@every
def test_the_record_is_of_todays_protocol_and_all_has_a_verdict(name):
    rows, recorded = [row for row in table(name).rows if row.algorithm], record.read(name)[0]
    assert {r.label: (r.protocol, r.runs) for r in rows} == {
        label: (runs.protocol, len(runs)) for label, runs in recorded.items()
    }
    cells, claims = ek.reproduce(name).table(), ek.reproduce(name).claims()
    assert set(cells["verdict"]) <= set(VERDICTS)
    assert len(claims) and set(claims["verdict"]) <= {"supported", "contradicted", "undecided"}
    assert (cells.loc[cells["verdict"] == "misprint", "note"] != "").all()
    quoted = cells[cells["verdict"] == "quoted"]
    if name in PARTLY_QUOTED:
        assert "quoted" in table(name).protocol
    else:
        assert set(quoted.get("algorithm", [])) <= {"LEA", "M-L", "CGA-TS", "H-CAGA"}
    judged = cells[cells["verdict"].isin(["matches", "better", "worse"])]
    assert judged[["printed", "measured"]].notna().all(axis=None)


@every
def test_the_readings_and_controls_are_on_record(name):
    made, audit = table(name), ek.reproduce(name)
    forms = {row.label: row.protocol for row in Design(made).to_run()}
    assert forms == {k: runs.protocol for k, runs in record.read(name, "readings")[0].items()}
    assert len(audit.readings()) == len(Design(made).combinations)
    assert bool(made.subjects) == bool(record.read(name, "controls")[0])


@every
def test_the_extra_runs_that_the_rules_ask_for_are_on_record(name):
    made, own = table(name), record.read(name)[0]
    wanted = extra_runs.to_run(made, own) + Design(made).extra_to_run(own)
    recorded = {label: runs.protocol for label, runs in record.read(name, "extra")[0].items()}
    assert recorded == {row.label: row.protocol for row in wanted}, "Run: make record"


@every
def test_the_default_reading_agrees_with_the_verdict_beside_it(name):
    made, own = table(name), record.read(name)[0]
    varied_rows = {row.label: own[row.label] for row in Design(made).rows}
    for claim, finding in zip(made.claims, ek.reproduce(name)._found.claims, strict=True):
        tried = finding.varied
        if tried and tried.parts == tried.all_parts:
            assert tried.default_verdict == finding.verdict and not tried.on
        elif tried:  # the readings were tried on some parts: these are named, and agree in full
            assert tried.on and tried.default_verdict == claim.judged_on(varied_rows).verdict


@every
def test_no_match_is_off_by_an_order_of_magnitude(name):
    made, recorded = table(name), record.read(name)[0]
    cells = [(row, cell) for row in made.rows for cell in row.cells]
    for (row, cell), line in zip(cells, ek.reproduce(name).table().itertuples(), strict=True):
        if line.verdict == "matches":
            origin = recorded[row.label].optimum or 0 if cell.sign is None else 0
            ours, theirs = abs(line.measured - origin), abs(line.printed - origin)
            slack = 1 if cell.is_count else rounding(cell.printed)
            slack = max(slack, ZERO) if cell.sign is None else slack  # below it, both solved it
            assert ours <= 10 * (theirs + slack) and theirs <= 10 * (ours + slack) + slack


@every
def test_every_algorithm_is_checked_live_even_without_files(name):
    rows = [row for row in table(name).rows if row.algorithm]
    sample = [row for row, runs in live.sample(rows, record.read(name)[0], 0) if runs >= 5]
    free = {row.algorithm.name for row in sample if not row.source.from_tsplib}
    assert free == {row.algorithm.name for row in rows}


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize(
    "name",
    ek.table_names()
    if os.getenv("EVOKIT_ALL_SEEDS")
    else ["scaga-1", "scaga-2", "scaga-3", "scaga-4"],
)
def test_the_check_passes_on_other_seeds(name, seed, capsys):
    ek.reproduce(name, seed=seed).check()
    assert capsys.readouterr().out == f"{name}: the live runs agree with the record.\n"


@pytest.mark.parametrize(
    "operator, broken",
    [
        ("roulette", lambda cost, count, rng, scaling: op.at_random(cost, count, rng)),
        ("tournament", lambda cost, count, rng, size=2: op.at_random(cost, count, rng)),
        ("one_point", lambda mothers, fathers, rng: (mothers, fathers)),
        ("flip", lambda genes, pm, rng: genes),
    ],
)
def test_a_broken_operator_fails_the_check(operator, broken, monkeypatch):
    monkeypatch.setattr(op, operator, broken)
    with pytest.raises(AssertionError, match="stray from the record"):
        ek.reproduce("gsa-1").check()


def test_the_check_fails_when_nothing_ran(monkeypatch):
    monkeypatch.setattr(live, "sample", lambda *_: [])
    with pytest.raises(AssertionError, match="nothing was checked"):
        ek.reproduce("gsa-1").check()


def test_without_its_extra_a_table_is_shown_and_passed_over(monkeypatch, capsys):
    bbob._ioh_problem.cache_clear()
    monkeypatch.setitem(sys.modules, "ioh", None)
    ek.reproduce("bbob").check()
    assert "bbob: not checked" in capsys.readouterr().out
    monkeypatch.setitem(vars(ek), "table_names", lambda: ["bbob"])
    assert main(["reproduce", "--full"]) == 0 and main(["reproduce", "bbob", "--full"]) == 1
    assert capsys.readouterr().err.count("pip install ioh") == 2


def test_a_full_run_is_recorded_and_read_back(tmp_path, monkeypatch):
    monkeypatch.setattr(record, "folder_of", lambda _: tmp_path)
    full = ek.reproduce("gsa-1", full=True, seed=5)
    full.record("table", "extra")
    again = ek.reproduce("gsa-1")
    assert again.table().equals(full.table()) and len(again.runs()) == 4 * 50
    with pytest.raises(ValueError, match="full=True"):
        again.record()


def test_a_table_is_a_dataframe_that_shows_in_the_papers_shape():
    cells = ek.reproduce("scaga-1").table()
    assert list(cells.columns[:8]) == [
        "function",
        "algorithm",
        "quantity",
        "printed",
        "measured",
        "low",
        "high",
        "verdict",
    ]
    assert cells._repr_html_().count("<tr>") == 1 + 7 and "misprint [" in cells._repr_html_()
    assert np.isclose(cells["printed"], -0.1012).sum() == 1
    cells["mine"] = 1
    assert "mine" in cells._repr_html_() and "mine" in cells.head()._repr_html_()


def test_the_scoreboard_is_current():
    page = Path(__file__).parents[2] / "docs" / "scoreboard.md"
    assert page.read_text(encoding="utf-8") == scoreboard.page(), "Run: make record"


def test_the_readme_counts_the_five_papers_cells():
    five = ("gsa", "casaga", "descent", "scaga", "glsasapr")
    papers = [name for name in ek.table_names() if name.startswith(five)]
    n = sum((Counter(ek.reproduce(name).counts()) for name in papers), Counter())
    text = " ".join((Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8").split())
    assert f"{sum(n[verdict] for verdict in VERDICTS[:4])} printed values" in text
    assert f"{n['matches']} match ours and {n['unclear']} are unclear" in text
    assert f"better than {n['better']} and worse than {n['worse']};" in text
    assert f"recovers {n['recovered']} of the misses" in text
