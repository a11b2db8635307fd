"""The words for votes, answers and titles, which are kept in ``words.ini``."""

import configparser
import os
import re
import unicodedata
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from nx_signed._core.arguments import InputError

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
    for path in filter(None, [Path(__file__).with_suffix(".ini"), own_file]):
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
