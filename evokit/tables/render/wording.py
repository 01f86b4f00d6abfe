"""Findings in the words and digits that a reader sees."""

import math
import re
from typing import NamedTuple

from evokit.tables.judge.finding_types import CellFinding, ClaimFinding
from evokit.tables.render.sentences import counted, listed

UNEQUAL = "Unequal budgets: "  # in a claim's evidence, before the ratio of evaluations

_ANSWERS = {"supported": "yes", "contradicted": "no"}  # to a question of ours
_MOST_DIGITS = 12  # a record keeps no more
_TALLY = re.compile(r"of (\d+): (\w+) in (\d+), (\w+) in (\d+), unclear in (\d+)")
_HOLDS_UNDER = re.compile(
    r"(?P<holds>\d+) of (?P<ways>\d+)"
    r"(, on (?P<parts>\d+) of its (?P<all_parts>\d+) parts)?(, with only (?P<runs>\d+) runs)?"
)


class ClaimText(NamedTuple):
    """A claim's finding, as a reader is told it."""

    claim: str  # this and the last three are whole sentences
    verdict: str
    evidence: str
    test: str
    readings: str  # how it fares under other readings; may be empty


class MeasuredText(NamedTuple):
    """Our value of an entry, and its interval. Either may be empty."""

    value: str
    interval: str


def claim_text(finding: ClaimFinding) -> ClaimText:
    """Put a claim's finding into words.

    A question of ours is answered yes or no: it cannot contradict a paper that never raised it.
    """
    claim = _sentence(finding.claim)
    verdict = finding.verdict
    rank_verdict, _, rank_evidence = finding.by_ranks.partition(", ")  # "supported, of 3: ..."
    if finding.whose == "ours":
        claim = f"Our question: {claim}"
        verdict = _ANSWERS.get(verdict, verdict)
        rank_verdict = _ANSWERS.get(rank_verdict, rank_verdict)

    # What limits the verdict belongs beside the claim, and not in the folded part.
    tally, unequal, ratio = finding.evidence.partition(f". {UNEQUAL}")
    if unequal:
        claim += f" {UNEQUAL}{ratio}"
    if finding.on_printed:
        claim += " This was tested on the printed figures, and not on runs of ours."

    evidence = _evidence_text(tally)
    if rank_evidence == tally:
        evidence += " Rank tests say the same."
    elif finding.by_ranks:
        evidence += f" Rank tests give “{rank_verdict}”. {_evidence_text(rank_evidence)}"
    if finding.depends_on:
        evidence += f" The verdict changes with {listed(finding.depends_on.split(', '))}."
    test = f"The test: {_sentence(finding.test)}"
    return ClaimText(claim, verdict, evidence, test, _readings_text(finding))


def _evidence_text(evidence: str) -> str:
    """A tally as a sentence. Any other evidence stays as it is.

    >>> _evidence_text("of 6: ahead in 1, behind in 5, unclear in 0")
    'Of 6 comparisons, it is ahead in 1 and behind in 5.'
    """
    tally = _TALLY.match(evidence)
    if tally is None:
        return f"We found: {_sentence(evidence)}"
    total, good, yes, bad, no, unclear = tally.groups()
    if good == "ahead":
        start = f"Of {counted(int(total), 'comparison')}, it is"
        undecided = "not clearly different"
    else:
        start = f"Of {counted(int(total), 'case')}, it"
        undecided = "is undecided"
    parts = [(good, yes), (bad, no), (undecided, unclear)]
    said = [f"{words} in {count}" for words, count in parts if count != "0"]
    return _sentence(f"{start} {listed(said)}{evidence[tally.end() :]}")


def _readings_text(finding: ClaimFinding) -> str:
    """How a claim fares when the paper is read in other ways. It is empty if none was tried."""
    tried = _HOLDS_UNDER.match(finding.holds_under)
    if tried is None:
        return "Other ways to read the paper are not recorded." if finding.holds_under else ""
    text = f"We tried {tried['ways']} ways to read the paper"
    if tried["parts"]:
        text += f", on {tried['parts']} of the claim's {tried['all_parts']} parts"
    if finding.varied and 0 < len(finding.varied.on) <= 2:
        text += f" ({'; '.join(finding.varied.on)})"
    if tried["runs"]:
        text += f", with {tried['runs']} runs each"
    count = {"0": "none", tried["ways"]: "all"}.get(tried["holds"], tried["holds"])
    outcome = "The answer is yes" if finding.whose == "ours" else "The claim holds"
    return f"{text}. {outcome} in {count} of them."


def _sentence(text: str) -> str:
    """The text with a full stop at its end, unless it has one, or a question mark."""
    return text if text.endswith((".", "?")) else f"{text}."


def measured_text(cell: CellFinding) -> MeasuredText:
    """Our value of an entry and its interval, with at least as many digits as the paper prints."""
    digits = min(max(cell.digits, _significant_digits(cell.printed)), _MOST_DIGITS)
    value = _number(cell.measured, digits)
    if not value and cell.verdict not in ("quoted", "misprint"):
        value = "no value"
    low = _number(cell.low, digits)
    high = _number(cell.high, digits)
    return MeasuredText(value, f"{low} to {high}" if low != high else "")


def _significant_digits(printed: str) -> int:
    """How many significant digits a printed number has: 3 for "-0.0120" and for "1.20e-3"."""
    before_exponent = printed.lower().partition("e")[0]
    only_digits = re.sub(r"\D", "", before_exponent)
    return len(only_digits.lstrip("0"))


def _number(value: float, digits: int) -> str:
    """A number with so many significant digits. NaN is "", and an infinite time is "never"."""
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return "never"
    if 10**digits <= abs(value) + 0.5 < 1e8:  # 16907 is easier to read than 1.691e+04
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"  # adding 0.0 turns -0.0 into 0.0
