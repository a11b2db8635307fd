"""Shows numbered nodes by the names that one of their attributes holds."""

from argparse import Namespace
from collections import Counter

from nx_signed._core.arguments import InputError
from nx_signed._core.messages import argument, note
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.problems import listed
from nx_signed.io._cells.titles import role_of
from nx_signed.io._recognising.exports import export_named

_PERSONAL = ("full name", "actor", "surname")


def naming(listing: Listing, options: Namespace) -> list[str]:
    """The attributes of --names; else those of a known export, or for a page any that fit."""
    if options.names:
        return [] if options.names == ["none"] else options.names
    actors = [(name, own) for name, own in listing.nodes if own.get("bipartite") == 0]
    export = export_named(listing.export)
    if export and any(export.shown_as in own for _, own in actors):
        return [export.shown_as]
    numbered = actors and all(any(map(str.isdigit, str(name))) for name, _ in actors)
    if options.command != "report" or not (listing.of_votes and numbered):
        return []
    texts = {
        title: role_of(title) for title, value in actors[0][1].items() if isinstance(value, str)
    }
    for role in _PERSONAL:
        for title in (title for title in texts if texts[title] == role):
            if 2 * len({own.get(title) for _, own in actors}) > len(actors):
                return [t for t in texts if texts[t] == "first name" and role != "full name"][
                    :1
                ] + [title]
    return []


def name_nodes(listing: Listing, options: Namespace) -> None:
    """A node that has no such attribute keeps its name. Namesakes keep their numbers too."""
    if not (titles := naming(listing, options)):
        return
    found = {title for _, own in listing.nodes for title in own}
    for title in (title for title in titles if title not in found):
        raise InputError(
            f"{argument('names', title)} is no attribute of the nodes: "
            f"{listed(sorted(map(str, found)))}"
        )
    names = [
        " ".join(str(own[t]) for t in titles if t in own) or str(old) for old, own in listing.nodes
    ]
    uses, key = Counter(names), "".join(listing.keys_by_mode[0][:1]) or "id"
    for place, (name, (old, own)) in enumerate(zip(names, listing.nodes)):
        if name != str(old):
            listing.nodes[place] = name if uses[name] == 1 else f"{name} ({old})", {key: old} | own
    if not options.names:
        note(
            f"the nodes are named by {listed(titles)}; {argument('names', None)} keeps the numbers"
        )
