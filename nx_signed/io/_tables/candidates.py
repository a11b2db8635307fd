"""The contest between the possible readings of a table.

Each reading earns points for what it explains. The best wins if it is clearly ahead. A reading
that leaves the table's own shape unexplained carries a `problem`, and never wins: if it is
still the best, its problem is the error that the user sees.
"""

from collections.abc import Callable
from typing import NamedTuple

from nx_signed.io._listing import Listing
from nx_signed.io._problems import BadFile

# A wrong form garbles every tie, so it takes a wider lead than a choice of columns does.
_CLEAR_LEAD, _CLEAR_LEAD_IN_FORM = 1.5, 3.0
_MOST_SHOWN = 4
IMPOSSIBLE = -100.0  # the score of a reading that nothing speaks for


class Candidate(NamedTuple):
    form: str
    score: float
    description: str
    picked_by: str  # the arguments that ask for it
    build: Callable[[], Listing]
    problem: BadFile | None = None


def failed(form: str, score: float, problem: BadFile) -> Candidate:
    def refuse() -> Listing:
        raise problem

    return Candidate(form, score, "", "", refuse, problem)


def winner(candidates: list[Candidate]) -> Candidate:
    best, *others = sorted(candidates, key=lambda candidate: -candidate.score)
    if best.problem:
        raise best.problem

    def is_close(rival: Candidate) -> bool:
        lead = _CLEAR_LEAD if rival.form == best.form else _CLEAR_LEAD_IN_FORM
        return not rival.problem and best.score - rival.score < lead

    if rivals := list(filter(is_close, others)):
        shown = [best, *rivals][:_MOST_SHOWN]
        ways = "; or ".join(f"as {c.description} (pass {c.picked_by})" for c in shown)
        raise BadFile(f"it can be read in more than one way: {ways}")
    return best
