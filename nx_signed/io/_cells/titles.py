"""What the title of a column says about its role, and the known words for titles and answers."""

import configparser
import os
import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from nx_signed._core.arguments import InputError

# The first of these acts on the second, so a table that is headed by them holds arcs.
_ARC_ENDS = [
    ("tf", "target"), ("regulator", "target"), ("regulator", "regulated"), ("regulator", "gene"),
    ("tf", "gene"), ("cause", "effect"), ("pre", "post"), ("sender", "receiver"),
    ("sender", "recipient"), ("sender", "target"), ("rater", "ratee"), ("rater", "rated"),
    ("voter", "candidate"), ("nominator", "nominee"), ("trustor", "trustee"),
    ("truster", "trustee"), ("giver", "receiver"), ("attacker", "defender"), ("attacker", "target"),
    ("initiator", "target"),
]  # fmt: skip
_ENDS = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "tgt"), ("src", "dest"),
    ("source", "destination"), ("ego", "alter"), ("u", "v"), ("i", "j"), ("a", "b"), ("1", "2"),
    ("tail", "head"), ("row", "column"), ("row", "col"), ("origin", "destination"),
    ("source", "sink"), ("subject", "object"), *(ends for ends in _ARC_ENDS if "gene" not in ends),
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
_TIE_DETAILS = re.compile(
    r"id|no|nr|index|row(names?)?|unnamed0|dyad(id)?|date|time(stamp|set)?|year|wave|round|period"
    r"|label|type.?|kind|notes?|comments?|confidence|p|p(val(ue)?|adj)|fdr|n|count|pmids?"
    r"|references?|direction|relation(ship)?|interaction"
)
_ID = re.compile(
    r"(.*[\W_])?id|[a-z]+I[dD]|respondent|participant|subject|case|row(names?)?|index|date|timestamp"
    r"|unnamed: \d+|__index_level_\d+__"
)
_OF_CONFLICT = {
    "war", "battle", "conflict", "dispute", "attack", "attacker", "defender", "aggressor", "victim",
    "belligerent", "enemy", "rival", "death", "fatalitie", "casualtie", "killed", "hostility",
}  # fmt: skip
_LONGEST_TITLE = 3  # words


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


def are_twins(one: str, other: str) -> bool:
    """Whether two titles are alike but for the end that they name, as state1 and state2 are."""
    first, second = ([word.lower() for word in _WORD.findall(title)] for title in (one, other))
    unlike = [pair for pair in zip(first, second) if pair[0] != pair[1]]
    if len(first) == len(second) and len(unlike) == 1 and unlike[0] in _TWINS:
        return True
    one, other = one.lower(), other.lower()
    return one[:-1] == other[:-1] and (one[-1:], other[-1:]) in _TWINS


def are_arc_ends(source: str, target: str) -> bool:
    """Whether the titles say that one acts on the other, as "TF name" and "target gene" do."""
    first, second = ({bare(title), *_tokens(title)} for title in (source, target))
    return any(one in first and other in second for one, other in _ARC_ENDS)


def speaks_of_conflict(title: str) -> bool:
    return not _OF_CONFLICT.isdisjoint(word.removesuffix("s") for word in _tokens(title))


def names_a_value(titles: Sequence[str]) -> bool:
    usual = {title for group in ROLE_TITLES.values() for title in group if len(title) > 1}
    return any(bare(title) in usual for title in titles)


def describes_a_tie(title: str) -> bool:
    """Whether a column of this title describes a tie, and so holds no names of nodes."""
    return bool(_TIE_DETAILS.fullmatch(re.sub(r"[\W_]", "", title.lower()))) or names_a_value(
        [title]
    )


def role_of(title: str) -> str | None:
    """What a title says that its column holds, as ``words.ini`` lists it: "actor" for "MP_name".

    The last word decides, since "member party" holds parties, and "vote id" holds items.
    """
    known = words()
    tokens = _tokens(title)
    telling = [token for token in tokens if token not in known.fillers] or tokens[-1:]
    if _role_of_word("".join(telling)):  # such as "roll call"
        telling = ["".join(telling)]
    roles = [_role_of_word(token) for token in telling]
    if (
        not roles
        or "vote" in roles[-1:]
        and not known.fillers.isdisjoint(tokens)
        and "cast" not in telling
    ):
        return "item" if roles else None
    if len(tokens) > _LONGEST_TITLE:  # a sentence, such as "What is your age?"
        return "trait" if roles[-1] == "trait" and title.endswith("?") else None
    if roles[0] == "tally" and telling[-1].isalpha():
        return "tally"
    return roles[-1] or ("time" if "time" in roles else None)


def roles_in(title: str) -> set[str | None]:
    """The role of each word of a title, whether or not it decides."""
    return set(map(_role_of_word, _tokens(title)))


@lru_cache(4096)
def _tokens(title: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", spelling(re.sub(r"(?<=[a-zà-ÿ])(?=[A-Z])", " ", title)))


def _role_of_word(word: str) -> str | None:
    """Words may be plural, or run together with a filler, as in "rollnumber"."""
    known = words()
    for end in ("", "s", *(filler for filler in known.fillers if word.endswith(filler))):
        if role := known.titles.get(word.removesuffix(end)):
            return "item" if role == "vote" and len(end) > 1 and word != "castcode" else role
    return None


def matched_labels(titles: list[str], names: list[str]) -> list[int] | None:
    """The place of each name among the titles, as it is spelt or as a program would respell it."""
    for spelt in (str, spelling, _as_in_r) if len(titles) >= len(names) else ():
        wanted, given = list(map(spelt, names)), list(map(spelt, titles))
        if wanted == given[: len(wanted)]:
            return list(range(len(names)))
        place = {label: column for column, label in enumerate(given)}
        if len(set(wanted)) == len(wanted) and all(name in place for name in wanted):
            return [place[name] for name in wanted]
    return None


def _as_in_r(name: str) -> str:
    """R puts a dot for each odd character of a column's name, and an X before a leading digit."""
    return re.sub(r"[\W_]", "", re.sub(r"^X(?=[\d\W_])", "", name)).casefold()


def is_an_id(title: object) -> bool:
    return bool(_ID.fullmatch(str(title)) or _ID.fullmatch(str(title).lower()))


def stem(title: str) -> str:
    """What the titles of a series, such as "bill 1" and "bill 2", have in common."""
    return re.sub(r"[\d\W_]+", " ", title).strip()


def are_serial(labels: Collection[str]) -> bool:
    """Whether these differ mainly in their numbers, as the names of bills do, but not of people."""
    return 2 * len(set(map(stem, labels))) <= len(labels)


# The words for votes, answers and titles, which are kept in ``words.ini``.


_SIDES = {"for": 1, "against": -1, "neither": 0}
_AS_SPACE = re.compile(r"(?<=\w)[-_](?=\w)|(?<=\w),|(?<=[a-z]{2})(?=[A-Z][a-z])")
_ACCENTS = dict.fromkeys(range(0x300, 0x370)) | {ord("’"): "'"}


class Scale(NamedTuple):
    steps: dict[str, int]  # of each word; an opposed scale has its middle at 0
    opposed: bool


class Words(NamedTuple):
    votes: dict[str, int]  # 1 for, -1 against and 0 neither
    no_answer: set[str]
    scales: list[Scale]
    answers: set[str]  # on any of the scales
    titles: dict[str, str]  # the role of each
    fillers: set[str]


def spelling(text: str) -> str:
    """A word as it is looked up: without its letter case, accents, hyphens and full stop."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text).translate(_ACCENTS)
    return " ".join(_AS_SPACE.sub(" ", text).casefold().split()).removesuffix(".")


def answer_spelling(text: str) -> str:
    """The same without a remark in brackets, as in "Unfamiliar (N/A)"."""
    return spelling(text.rpartition(" (")[0] or text if text.endswith(")") else text)


def words() -> Words:
    return _loaded(os.environ.get("NX_SIGNED_WORDS"))


@cache
def _loaded(own_file: str | None) -> Words:
    found = Words({}, set(), [], set(), {}, set())
    for path in filter(None, [Path(__file__).with_name("words.ini"), own_file]):
        parser = configparser.ConfigParser(interpolation=None)
        try:
            parser.read_string(Path(path).read_text("utf-8-sig"))
            for language in parser.sections():
                for key, text in parser[language].items():
                    _add(found, key, text)
        except (OSError, ValueError, configparser.Error) as error:
            raise InputError(f"the words in {path} cannot be read: {error}") from None
    return found


def _add(found: Words, key: str, text: str) -> None:
    kind, _, name = key.partition(" ")
    if key in _SIDES:
        found.votes.update(dict.fromkeys(_listed(text), _SIDES[key]))
    elif key == "no answer":
        found.no_answer.update(_listed(text))
    elif kind in ("scale", "opposed"):
        lines = text.strip().splitlines()
        first = -(len(lines) // 2) if kind == "opposed" else 0
        steps = {word: step for step, line in enumerate(lines, first) for word in _listed(line)}
        found.scales.append(Scale(steps, kind == "opposed"))
        found.answers.update(steps)
    elif key == "title filler":
        found.fillers.update(_listed(text))
    elif kind == "title":
        found.titles.update(dict.fromkeys(_listed(text), name))
    else:
        raise ValueError(f"{key!r} is no kind of word")


def _listed(text: str) -> list[str]:
    found = []
    for entry in re.findall(r"(?:\{[^}]*\}|[^,])+", text):
        choices = (part.split("|") for part in re.split(r"[{}]", entry))
        found += [spelling("".join(parts)) for parts in product(*choices)]
    return list(filter(None, found))
