"""The one line that says how a file was read, and the warnings about what came of it."""

import re

from nx_signed._core.messages import argument
from nx_signed.io._base.journal import assume, counted, journal
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options

_OURS = re.compile(r"; (un)?directed, .*; [\d,]+ nodes?, [\d,]+ friendly")


def ties_counted(nodes: int, signs: list[int]) -> str:
    """A sign of 0 stands for an edge of weight 0."""
    friendly, hostile, void = map(signs.count, (1, -1, 0))
    said = f"{counted(nodes, 'node')}, {friendly:,} friendly and {counted(hostile, 'hostile tie')}"
    return said + f", besides {counted(void, 'edge')} of weight 0" * bool(void)


def reading_line(form: str, directed: bool, why: str, nodes: int, signs: list[int]) -> str:
    parts = [
        form,
        f"{'directed' if directed else 'undirected'}, {why}",
        ties_counted(nodes, signs),
    ]
    parts += journal().remarks
    if journal().skipped:
        parts.append(f"skipped {', '.join(journal().skipped)}")
    return " ".join("; ".join(parts).splitlines())


def remarks_in(reading: str) -> str:
    """The end of such a line, which says what was skipped or changed."""
    return re.split(r"hostile ties?(?:, besides [^;]*)?", reading)[-1]


def describe(listing: Listing, options: Options) -> None:
    """Add ``reading`` to the graph's attributes."""
    about, signs = (
        listing.graph,
        [tie["sign"] if tie.get("weight", 1) else 0 for tie in listing.ties],
    )
    if "reading" in about and not _OURS.search(str(about["reading"])):
        about["original_reading"] = about["reading"]
    directed, size = bool(listing.directed), len(listing.nodes)
    about["reading"] = reading_line(listing.form, directed, listing.why, size, signs)
    if not signs:
        assume("it has no ties")
    elif (
        -1 not in signs
        and options.sign is not None
        and not (listing.may_be_friendly or options.has_sign_columns or options.threshold)
    ):
        assume(
            "no tie is hostile. If the values are a scale, such as 1 to 5, give its neutral "
            f"point with {argument('midpoint')}; if the signs are in another column, name it with "
            f"{argument('sign')}; and if all ties are friendly, say so with "
            f"{argument('sign', None)}"
        )
