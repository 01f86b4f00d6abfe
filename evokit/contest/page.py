"""The standings as one HTML page for the class. It has no script, and asks for no other file."""

import base64
import io
import warnings
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from evokit.contest.rules import Rules
from evokit.engine.result import ZERO
from evokit.experiments.compare import Comparison
from evokit.tables.render.html_parts import escape_html, paragraph, whole_page
from evokit.views import plot

_MOST_ON_PODIUM = 6  # ties can put more than three entries in the first three places
_STYLE = """
:root { color-scheme: light dark }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 66em; margin: 2.5em auto; padding: 0 1em }
h1 { font-size: 2.3em; margin: 0 }
h2 { margin: 1.8em 0 .3em }
p { max-width: 48em; margin: .4em 0 1em }
.podium { display: flex; flex-wrap: wrap; gap: 1em; margin-top: 1.5em }
.podium div { flex: 1 1 12em; padding: .8em 1.1em; border-radius: .5em; background: #8881 }
.podium b { display: block; font-size: 1.35em; line-height: 1.25; overflow-wrap: anywhere }
.place-1 { border-top: 6px solid #E0A800 }
.place-2 { border-top: 6px solid #A0A7AD }
.place-3 { border-top: 6px solid #B5702F }
.scroll { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-size: 14px }
th, td { padding: .4em .55em; border-bottom: 1px solid #8883; text-align: center }
td small { display: block; white-space: nowrap }
.text { text-align: left; min-width: 9em; overflow-wrap: anywhere }
.baseline { font-style: italic }
.baseline .text { font-weight: normal }
img { max-width: 100%; background: white; border-radius: .5em }
"""


def page(
    title: str, table: pd.DataFrame, comparison: Comparison, failures: dict[str, str], rules: Rules
) -> str:
    """The whole page. `table` has the place and the mean rank of each entry, the best first."""
    entries = table["place"].count() + len(failures)
    summary = (
        f"{entries} {'entry' if entries == 1 else 'entries'}, {len(comparison.problems)} shifted "
        f"and rotated problems in {rules.dim} variables, and {rules.evaluations:,} evaluations "
        "for each run."
    )
    sections = {
        "Standings": _standings(table, comparison),
        "Which gaps are more than luck?": _diagram(comparison),
        "Not ranked": _failures(failures),
        "Rules": _rules(rules),
    }
    return whole_page(title, _STYLE, sections, lead=[paragraph(summary), _podium(table)])


def _podium(table: pd.DataFrame) -> str:
    """A card for each entry in the first three places, unless ties make them too many."""
    placed = table.dropna(subset="place")
    for last_place in (3, 2, 1):
        winners = placed[placed["place"] <= last_place]
        if len(winners) <= _MOST_ON_PODIUM:
            cards = "".join(_card(row) for row in winners.itertuples())
            return f'<div class="podium">{cards}</div>'
    return ""


def _card(row: Any) -> str:
    """One winner's card, from its row of the table."""
    ordinal = {1: "1st", 2: "2nd", 3: "3rd"}[row.place]
    return (
        f'<div class="place-{row.place}">{ordinal} place<b>{escape_html(row.entry)}</b>'
        f"mean rank {row.mean_rank:.2f}</div>"
    )


def _standings(table: pd.DataFrame, comparison: Comparison) -> str:
    """The main table: a row for each entry, with its rank and its error on each problem."""
    ranks = comparison._ranking().ranks  # (problems, entries)
    rows = []
    for row in table.itertuples():
        is_baseline = pd.isna(row.place)
        boxes = [
            f"<td>{'' if is_baseline else row.place}</td>",
            f'<th class="text" scope="row">{escape_html(row.entry)}</th>',
            f"<td><b>{row.mean_rank:.2f}</b></td>",
        ]
        own_ranks = ranks[:, comparison.entries.index(row.entry)]
        for problem, rank in zip(comparison.problems, own_ranks):
            error = float(np.median(comparison.results[problem, row.entry].error))
            boxes.append(_rank_box(rank, len(table), error))
        opening = '<tr class="baseline">' if is_baseline else "<tr>"
        rows.append(f"{opening}{''.join(boxes)}</tr>")

    problems = "".join(f"<th>{escape_html(name)}</th>" for name in comparison.problems)
    head = f'<th>place</th><th class="text">entry</th><th>mean rank</th>{problems}'
    key = paragraph(
        "Each box has the rank on one problem, and under it the median error. A stronger blue is "
        "a better rank. The baselines are standard methods: they are ranked, but take no place."
    )
    return key + _table(head, rows)


def _rank_box(rank: float, count: int, error: float) -> str:
    """One entry's box for one problem. It has this `rank` among `count` entries."""
    strength = 0.55 * (count - rank) / (count - 1)
    if error <= ZERO:
        shown = "solved"
    elif error == np.inf:
        shown = "no result"
    elif 100 <= error < 1e6:
        shown = f"{error:,.0f}"
    else:
        shown = f"{error:.3g}"
    tint = f"background: rgba(40, 150, 220, {strength:.2f})"
    return f'<td style="{tint}"><b>{rank:g}</b><small>{shown}</small></td>'


def _diagram(comparison: Comparison) -> str:
    """The critical-difference diagram, as a picture inside the page, and how to read it."""
    ranking = comparison._ranking()
    height = 1.8 + 0.33 * len(comparison.entries) + 0.1 * len(ranking.groups())  # in inches
    figure = Figure(figsize=(9, height), layout="constrained")
    plot.ranks(comparison, figure.subplots())
    picture = io.BytesIO()
    # The names stay text in the picture, so the browser can show letters that Matplotlib lacks.
    settings: Any = {"svg.fonttype": "none", "svg.hashsalt": "contest"}
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(picture, format="svg", metadata={"Date": None})
    source = "data:image/svg+xml;base64," + base64.b64encode(picture.getvalue()).decode()
    explanation = paragraph(
        f"{ranking.describe()} Two entries under one black bar are too close to tell apart: on "
        "other problems, they might well change places."
    )
    return f'{explanation}<img src="{source}" alt="The mean ranks of the table, on one axis">'


def _failures(failures: dict[str, str]) -> str:
    """The entries that did not finish, each with what went wrong."""
    rows = []
    for name, reason in failures.items():
        rows.append(
            f'<tr><th class="text" scope="row">{escape_html(name)}</th>'
            f'<td class="text">{escape_html(reason)}</td></tr>'
        )
    if not rows:
        return ""
    return _table('<th class="text">entry</th><th class="text">what went wrong</th>', rows)


def _rules(rules: Rules) -> str:
    """How the ranks were made."""
    return paragraph(
        f"Each entry ran {rules.runs} times on each problem, and had {rules.time_limit:g} seconds "
        "in all. A secret seed decided the shifts and rotations. A run's error is the lowest value "
        "that it found, since every optimum is 0. On each problem the entries are ranked by their "
        "median errors, and errors below 1e-8 tie. The lowest mean of those ranks wins."
    )


def _table(head: str, rows: list[str]) -> str:
    """A table that scrolls sideways on a narrow screen. `head` and `rows` are HTML."""
    body = "\n".join(rows)
    return (
        f'<div class="scroll" tabindex="0"><table><thead><tr>{head}</tr></thead>\n'
        f"<tbody>\n{body}\n</tbody></table></div>"
    )
