"""How a table is shown: its picture, its sentences and its folded grid."""

import itertools
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import evokit as ek
from evokit.tables.judge.finding_types import ClaimFinding
from evokit.tables.render.panels import SIGNS, panels_of, sign_name, worth_drawing
from evokit.tables.render.scales import scale_for
from evokit.tables.render.wording import claim_text


def marks(ax):
    """How many marks of each verdict a picture has."""
    shapes = [line.get_marker() for line in ax.lines]
    return {verdict: shapes.count(sign.shape) for verdict, sign in SIGNS.items()}


@pytest.mark.parametrize("name", ek.table_names())
def test_a_mark_lies_on_the_bar_exactly_if_its_verdict_says_so(name):
    table = ek.reproduce(name)
    cells = worth_drawing(table._found.cells)
    lines = [line for panel in panels_of(cells, table.names) for line in panel.lines]
    assert len(lines) == len(cells) > 0
    for line in lines:
        if line.verdict in ("better", "worse"):
            assert not min(line.low, line.high) < line.printed < max(line.low, line.high)
        if line.verdict in ("matches", "unclear") and not math.isnan(line.low):
            assert min(line.low, line.high) <= line.printed <= max(line.low, line.high)


def test_every_judged_value_has_a_mark_of_its_own_shape():
    table = ek.reproduce("scaga-1")
    drawn = marks(ek.plot.printed(table, Figure().subplots()))
    drawn["matches"] += drawn.pop("solved")
    assert drawn == {verdict: table.counts()[verdict] for verdict in drawn}
    assert len({sign.shape for sign in SIGNS.values()}) == len(SIGNS)


def test_a_part_of_a_table_can_be_shown():
    table = ek.reproduce("scaga-1")
    part = dict(algorithm="SCAGA", quantity="mean", problem=["f1", "f2"])
    assert sum(marks(ek.plot.printed(table, Figure().subplots(), **part)).values()) == 2
    with pytest.raises(ValueError, match="Choose from: SGA, AGA, PSO, SCAGA"):
        ek.plot.printed(table, algorithm="SCAG")
    with pytest.raises(ValueError, match="only one problem"):
        ek.plot.printed(ek.reproduce("gsa-1"), problem="f1")
    with pytest.raises(ValueError, match="pass that itself"):
        ek.plot.printed(table.table())


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.floats(allow_nan=False), min_size=1), st.sampled_from([None, 0, -418.9, 1]))
def test_any_values_fit_on_an_axis(values, optimum):
    scale = scale_for(values, optimum)
    assert all(0 <= scale.place(value) <= 1 for value in values)
    assert 1 <= len(scale.ticks) <= 6 and all(0 <= place <= 1 for place in scale.ticks)


def test_a_notebook_shows_a_sentence_and_folds_every_row():
    table = ek.reproduce("scaga-2")
    page = table._repr_html_()
    in_view, _, folded = page.partition("<details>")
    assert "We checked 24 printed values" in in_view and "<table" not in in_view
    assert folded.count("<tr>") == 1 + 12
    assert not re.search("overflow|max-height|display:|<style|<script", page)


def test_a_claim_is_told_in_sentences():
    tally = "of 6: ahead in 1, behind in 4, unclear in 1"
    finding = ClaimFinding("A beats B", "contradicted", tally, "Rank tests", "paper", "", "6 of 8")
    text = claim_text(finding)
    assert text.readings == "We tried 8 ways to read the paper. The claim holds in 6 of them."
    assert text.evidence == (
        "Of 6 comparisons, it is ahead in 1, behind in 4 and not clearly different in 1."
    )


def test_a_match_that_rests_on_both_solving_the_problem_says_so():
    table = ek.reproduce("jade-4")
    part = dict(algorithm="JADE w/o archive", quantity="mean", problem="F10")
    ax = ek.plot.printed(table, Figure().subplots(), **part)
    assert marks(ax)["solved"] == 2  # the paper prints an error below 1e-8 at both budgets
    key = [text.get_text() for text in ax.get_legend().get_texts()]
    assert "printed, a match: both solved it, to 1e-8" in key
    assert "printed, inside our interval" not in key
    assert all(c.verdict == "matches" for c in table._found.cells if sign_name(c) == "solved")


@pytest.mark.parametrize("name, algorithm", [("jade-4", "JADE w/o archive"), ("woa-6", "WOA")])
def test_the_numbers_on_an_axis_do_not_touch(name, algorithm):
    ax = ek.plot.printed(ek.reproduce(name), algorithm=algorithm, quantity="mean")
    FigureCanvasAgg(ax.figure).draw()
    boxes = [text.get_window_extent() for text in ax.texts if text.get_ha() == "center"]
    assert len(boxes) > 20
    for left, right in itertools.pairwise(boxes):
        if abs(left.y0 - right.y0) < 5:
            assert right.x0 - left.x1 > 6  # pixels: about one letter
