"""Tries the options that might cure a refused file, so that only those that do are offered."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from nx_signed._core.arguments import InputError
from nx_signed._core.network import is_frame
from nx_signed.io._base.journal import counted, reading_of
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, Refusal, blanks_in
from nx_signed.io._cells.values import own_words
from nx_signed.io._loading.timing import is_timed
from nx_signed.io._recognising.proposals import Roles

_MOST_SUGGESTIONS, _MOST_TRIALS = 3, 12
# No suggestion leaves out more than this share of the rows, unless they are only a few slips.
_MAX_SHARE_LOST, _FEW_ROWS = 0.2, 2


class Adviser:
    """`read` reads the whole file with some options, and `plan` only completes them."""

    def __init__(
        self, read: Callable[[Options], Listing], plan: Callable[[Options], Options]
    ) -> None:
        self._read, self._plan = read, plan
        self._trials, self._outcomes = 0, set[str]()
        self._questions: list[Roles] = []

    def refusal(self, problem: BadFile, options: Options, call: str) -> Refusal:
        """`call` begins a call of the function that the user called."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            every = self._cures(options, problem.mends, options.given(), {})
            found = list(islice(every, _MOST_SUGGESTIONS))
            # Readings that differ in their column of signs have the same nodes, so each names it.
            differ = len({repr(added["sign"]) for added, _ in found if "sign" in added}) > 1
            kept = {"form", "sign"} if differ else {"form"}
            cures = [(self._shortest(options, added, kept), nodes) for added, nodes in found]
            question = next(
                (self._shortest(options, own, {"sign", "signs"}) for own in self._questions), None
            )

        def command(added: Roles) -> str:
            given = _merged(options.given(), added).items()
            words = (f"{key}={'nodes' if is_frame(value) else repr(value)}" for key, value in given)
            return f"{call}, {', '.join(words)})"

        refusal = Refusal(str(problem), cures, question)
        refusal.suggestions = [_merged(options.given(), added) for added, _ in cures]
        refusal.args = ("\n".join(refusal.with_commands(command)),)
        return refusal

    def _cures(
        self, options: Options, mends: Iterable[Roles], given: Roles, so_far: Roles
    ) -> Iterator[tuple[Roles, str]]:
        """The options to add, each with what its nodes would be.

        Where a mend only leads to another error, the first cure for that is added to it. What the
        user has `given` stands.
        """
        for mend in islice(mends, _MOST_TRIALS):
            added = {
                key: value for key, value in mend.items() if key not in given or key == "signs"
            }
            if blanks_in(added):
                self._questions.append(_merged(so_far, added))
                continue
            if not added or self._trials >= _MOST_TRIALS:
                continue
            self._trials += 1
            with suppress(InputError):
                asked = _with(options, added)
                try:
                    nodes = self._try(asked)
                except BadFile as problem:
                    further = self._cures(asked, problem.mends, given, _merged(so_far, added))
                    for more, nodes in islice(further, 1):
                        yield _merged(added, more), nodes
                else:
                    yield from [(added, nodes)] * bool(nodes)

    def _try(self, options: Options) -> str:
        """What the reading gives and loses. It is nothing if that is empty, was offered before,
        loses much, or lacks the times that were asked for.
        """
        with reading_of("", own_words(options.signs)) as journal:
            listing = self._read(options)
        outcome = repr((listing.plan or options.given(), listing.form, options.day_first))
        if (
            outcome in self._outcomes
            or not listing.ties
            or (options.time and not is_timed(listing))
        ):
            return ""
        self._outcomes.add(outcome)
        if any(own.rows > max(_FEW_ROWS, _MAX_SHARE_LOST * own.of) for own in journal.losses):
            return ""
        lost = "".join(f"; it leaves out {own.said}" for own in journal.losses)
        if not listing.of_votes:
            names, hostile = (
                [name for name, _ in listing.nodes],
                sum(t["sign"] < 0 for t in listing.ties),
            )
            said = _some(names, "variable" if listing.may_be_friendly else "node", [])
            share = f"{hostile:,} hostile" if hostile else "all friendly"
            return f"{said}, with {counted(len(listing.ties), 'tie')}, {share}{lost}"
        sides = [[name for name, own in listing.nodes if own["bipartite"] == m] for m in (0, 1)]
        said = ", who vote on ".join(map(_some, sides, ("actor", "item"), listing.keys_by_mode))
        chosen = [word for word, side in (options.signs or {}).items() if side]
        if len(chosen) == 2:
            lost += f"; {chosen[0]!r} as yes or as no is a guess, which changes no agreement"
        return said + lost if min(map(len, sides)) > 1 else ""

    def _shortest(self, options: Options, added: Roles, kept: set[str]) -> Roles:
        """Leave out each other option without which the recogniser comes to the same plan."""

        def plan(roles: Roles) -> Roles | None:
            roles = (
                _merged(roles, {"signs": dict.fromkeys(blanks_in(roles), -1)})
                if blanks_in(roles)
                else roles
            )
            with suppress(InputError), reading_of("", own_words(_with(options, roles).signs)):
                return replace(self._plan(_with(options, roles)), nodes=None).given()
            return None

        whole = plan(added)
        for key in [key for key in reversed(added) if key not in kept]:
            fewer = {own: value for own, value in added.items() if own != key}
            added = fewer if fewer and plan(fewer) == whole else added
        return added


def _merged(one: Roles, other: Roles) -> Roles:
    both = one.get("signs") and other.get("signs")
    if one.get("form") != other.get("form") == "observations":  # whose rows need no names
        one = {key: value for key, value in one.items() if key not in ("source", "target")}
    return one | other | ({"signs": {**one["signs"], **other["signs"]}} if both else {})


def _with(options: Options, added: Roles) -> Options:
    return replace(options, **_merged({"signs": options.signs}, added))


def _some(names: list[Any], thing: str, titles: list[str]) -> str:
    source = f" from {' and '.join(map(repr, titles))}" * bool(titles)
    examples = " and ".join(repr(str(name)[:40]) for name in names[:2])
    return f"{counted(len(names), thing)}{source}, such as {examples}"
