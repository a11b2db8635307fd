"""What the title of a column says about its role."""

import re
from collections.abc import Sequence
from itertools import permutations
from typing import Any

from nx_signed._core.messages import argument
from nx_signed.io._options import Choice
from nx_signed.io._problems import BadFile

# The first of these acts on the second, so a table that is headed by them holds arcs.
_CAUSAL_ENDS = [("tf", "target"), ("regulator", "target"), ("cause", "effect"), ("pre", "post")]
_ENDS = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "tgt"), ("src", "dest"),
    ("source", "destination"), ("sender", "receiver"), ("ego", "alter"), ("rater", "ratee"),
    ("u", "v"), ("i", "j"), ("a", "b"), ("1", "2"), ("tail", "head"), ("row", "column"),
    ("row", "col"), ("sender", "recipient"), ("voter", "candidate"), ("nominator", "nominee"),
    ("trustor", "trustee"), ("truster", "trustee"), ("origin", "destination"), ("source", "sink"),
    ("subject", "object"), ("giver", "receiver"), *_CAUSAL_ENDS,
]  # fmt: skip
_TWINS = {*_ENDS, ("0", "1"), ("x", "y"), ("first", "second"), ("left", "right"), ("one", "two")}
_FILLER = re.compile(r"[\W_]|node|vertex|actor|person|name|user|id(?=[\W_]*\d?$)|link|edge|tie")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+")
ROLE_TITLES = {
    "sign": ("sign", "signs", "polarity", "valence"),
    "weight": ("weight", "weights", "signedweight", "rating", "value", "strength", "score"),
    # These stand for the weight only in a table that has none of the above.
    "measure": (
        "cor", "corr", "correlation", "pcor", "rho", "r", "pearson", "spearman", "estimate",
        "coef", "coefficient", "mor", "similarity",
    ),
}  # fmt: skip
_ASIDES = re.compile(
    r"id|no|nr|index|row|unnamed0|dyad(id)?|date|time(stamp|set)?|year|wave|round|period|label"
    r"|type.?|kind|notes?|comments?|confidence|p|p(val(ue)?|adj)|fdr|n|count|pmids?|references?"
    r"|direction|relation(ship)?|interaction"
)


def bare(title: object) -> str:
    """A title without the words and marks that add nothing: "From_Node_ID" is "from"."""
    return _FILLER.sub("", str(title).lower())


def named_ends(titles: Sequence[str]) -> tuple[int, int] | None:
    """The columns of the source and the target, if the header has usual titles for them."""
    plain = [bare(title) for title in titles]
    for source, target in _ENDS:
        # Titles as short as these are also names of nodes, unless a sign or weight is named too.
        if source in plain and target in plain and (len(source) > 1 or names_a_value(titles)):
            return plain.index(source), plain.index(target)
    return None


def twin_titles(titles: Sequence[str]) -> set[tuple[int, int]]:
    """Pairs of columns titled alike but for their end, as state1 and state2 are."""
    words = [[word.lower() for word in _WORD.findall(title)] for title in titles]
    found = set()
    for first, second in permutations(range(len(titles)), 2):
        one, other = titles[first].lower(), titles[second].lower()
        unlike = [pair for pair in zip(words[first], words[second]) if pair[0] != pair[1]]
        by_word = len(words[first]) == len(words[second]) and len(unlike) == 1
        by_letter = one[:-1] == other[:-1] and (one[-1:], other[-1:]) in _TWINS
        if by_letter or (by_word and unlike[0] in _TWINS):
            found.add((first, second))
    return found


def are_causal(source: str, target: str) -> bool:
    return (bare(source), bare(target)) in _CAUSAL_ENDS


def names_a_value(titles: Sequence[str]) -> bool:
    usual = {title for group in ROLE_TITLES.values() for title in group if len(title) > 1}
    return any(bare(title) in usual for title in titles)


def is_an_aside(title: str) -> bool:
    """Whether a column of this title describes a tie, and so holds no names of nodes."""
    return bool(_ASIDES.fullmatch(re.sub(r"[\W_]", "", title.lower()))) or names_a_value([title])


def column_of(titles: Sequence[Any], wanted: Choice, role: str) -> int:
    """The place of the column that the user names, or numbers from 1."""
    readings: list[tuple[list[Any], Any]] = [
        (list(titles), wanted),
        ([str(title).lower() for title in titles], str(wanted).strip().lower()),
        ([str(number + 1) for number in range(len(titles))], str(wanted)),
    ]
    for spellings, spelt in readings:
        if spelt in spellings:
            return spellings.index(spelt)
    raise BadFile(f"{argument(role, wanted)} is none of its columns: {listed(titles)}")


def listed(titles: Any) -> str:
    return ", ".join(map(repr, list(titles)[:30])) or "nothing else"
