"""What can be wrong with a file, and the limits on what it may ask for."""

import io
import zipfile
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from nx_signed._core.arguments import InputError
from nx_signed._core.messages import argument, by_caller

_FREE_NODES = 1_000_000
_FREE_BYTES = 64_000_000
_PACKING = 100
_MOST_BYTES = 2_000_000_000
# A century of a parliament's roll calls is about 50,000 columns, and a megabyte on each line.
LONGEST_LINE, MOST_COLUMNS = 5_000_000, 200_000


TO_FILL_IN = "?"


def question(words: Iterable[Any], **options: Any) -> dict[str, Any]:
    """The fix that asks what these words or codes mean."""
    return options | {"signs": dict.fromkeys(words, TO_FILL_IN)}


def blanks_in(fix: dict[str, Any]) -> list[Any]:
    return [word for word, meaning in (fix.get("signs") or {}).items() if meaning == TO_FILL_IN]


class BadFile(InputError):
    """A problem in a file. `read_graph` puts the file's name in front.

    `fixes` are options that might solve it, the likeliest first. Each is tried before it is
    offered. One whose ``signs`` has a blank is a question, since only the user can sign a tie.
    """

    def __init__(self, cause: str, line: Any = None, fixes: Iterable[dict[str, Any]] = ()) -> None:
        super().__init__(cause if line is None else f"line {line}: {cause}")
        self.fixes = fixes


class Refusal(InputError):
    """A problem, with the options that were found to solve it.

    `tested_fixes` are the options to add, each with what it would give. `question` has blanks.
    """

    def __init__(
        self,
        cause: str = "",
        tested_fixes: Sequence[tuple[dict[str, Any], str]] = (),
        question: dict[str, Any] | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause, self.tested_fixes, self.question = cause, tested_fixes, question

    def with_commands(self, command: Callable[[dict[str, Any]], str]) -> list[str]:
        """The lines of the message, given the way to write a command with added options."""
        lines = [self.cause]
        if self.tested_fixes:
            these = "These read it" if self.tested_fixes[1:] else "This reads it"
            lines = [f"{self.cause.removesuffix('.')}. {these}, if that is what the table means:"]
        for added, outcome in self.tested_fixes:
            lines += [f"  {command(added)}", f"    # {outcome}"]
        if self.question:
            lines += [
                f"In place of each {TO_FILL_IN}, put 1 for friendly, -1 for hostile, or "
                f"{by_caller('None', 'none')} to leave those rows out:",
                f"  {command(self.question)}",
            ]
        return lines


def listed(titles: Any) -> str:
    return ", ".join(map(repr, list(titles)[:30])) or "nothing else"


def _plain(title: object) -> str:
    return " ".join(str(title).lower().split())


def column_of(titles: Sequence[Any], wanted: object, role: str) -> int:
    """The place of the column that the user names, or numbers from 1."""
    readings: list[tuple[list[Any], Any]] = [
        (list(titles), wanted),
        ([_plain(title) for title in titles], _plain(wanted)),
        ([str(number + 1) for number in range(len(titles))], str(wanted)),
    ]
    for spellings, spelt in readings:
        if spelt in spellings:
            return spellings.index(spelt)
    raise BadFile(f"{argument(role, wanted)} is none of its columns: {listed(titles)}")


def shown(text: object) -> str:
    """A cell or a line, short enough to quote in a message."""
    quoted = repr(text)
    return quoted if len(quoted) <= 80 else quoted[:77] + "..."


def declared_count(text: str, characters: int, line: int | None) -> int:
    """A number of nodes or matrices that a file of this length announces."""
    if not (text.isascii() and text.isdigit()):
        raise BadFile(f"expected a count, found {shown(text)}", line)
    if len(text) > 15 or int(text) > _FREE_NODES + characters:
        raise BadFile(
            f"the declared size {shown(text)} is past the limit: {_FREE_NODES:,} more than "
            "the file has characters",
            line,
        )
    return int(text)


def check_lines(text: str) -> None:
    """Refuse a line that is past the limit, without looking at every line."""
    start = 0
    while len(text) - start > LONGEST_LINE:
        end = text.rfind("\n", start, start + LONGEST_LINE + 1)
        if end < 0:
            line = text.count("\n", 0, start) + 1
            raise BadFile(f"this line is past the limit of {LONGEST_LINE:,} characters", line)
        start = end + 1


def check_width(columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise BadFile(f"{columns:,} columns are past the limit of {MOST_COLUMNS:,}")


def unpacking_limit(packed: int) -> int:
    """The most bytes that a compressed file of this size may hold."""
    return min(max(_FREE_BYTES, _PACKING * packed), _MOST_BYTES)


def too_large_unpacked(packed: int) -> BadFile:
    return BadFile(
        f"unpacked, it is past the limit of {unpacking_limit(packed) / 1e6:,.0f} MB for a file of "
        "its size. If you trust it, unpack it or save it as CSV first"
    )


def check_archive(data: bytes, kind: str) -> int:
    """The unpacked size of a zip archive, which must be within the limit."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(part.file_size for part in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise BadFile(f"it is not {kind} ({error})") from None
    if size > unpacking_limit(len(data)):
        raise too_large_unpacked(len(data))
    return size


def pick(names: Sequence[str], wanted: object, what: str, more: str = "") -> int:
    """The place of the one among several that ``network=`` names, or numbers from 1."""
    if wanted is None and len(names) == 1:
        return 0
    listed = ", ".join(f"{number} {name!r}" for number, name in enumerate(names[:50], 1))
    if wanted is None:
        raise BadFile(
            f"it holds {len(names)} {what} ({listed}): pick one with {argument('network')}{more}"
        )
    found = [i for i, name in enumerate(names) if name == wanted]
    if not found and isinstance(wanted, str):
        found = [i for i, name in enumerate(names) if name.lower() == wanted.strip().lower()]
    found = found or [i for i in range(len(names)) if str(i + 1) == str(wanted)]
    if len(found) != 1:
        raise BadFile(
            f"{argument('network', wanted)} does not single out one of its {what}: {listed}"
        )
    return found[0]
