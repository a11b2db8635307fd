"""Saves what this version promises, for `test_releases`: python -m tests.record_release"""

import argparse
import inspect
import json
import pickle
from pathlib import Path

import nx_signed as nxs
from nx_signed._cli.arguments import parser


def arguments_of(found):
    """As words. A star marks a keyword, and a class that users do not call has none."""
    if inspect.isclass(found) and (found is nxs.Walk or not issubclass(found, nxs.Walk)):
        return ""
    return " ".join(
        "*" * (own.kind is not own.POSITIONAL_OR_KEYWORD)
        + own.name
        + ("" if own.default is own.empty else f"={own.default!r}".replace(" ", ""))
        for own in inspect.signature(found).parameters.values()
    )


def flags_of(command):
    return " ".join(
        flag + ("=" + "|".join(action.choices) if action.choices else "")
        for flag, action in command._option_string_actions.items()
    )


def results():
    G = nxs.highland_tribes_graph()
    return [
        nxs.WeakWalk(0.9),
        nxs.SRWR(beta=0.25),
        nxs.balance_proof(G),
        nxs.frustration_index(G, "strong", time_limit=60),
        nxs.signed_blockmodel(G, 3, seed=0),
        nxs.fairness_goodness(G),
        nxs.frustration_partition(G, "weak", seed=0),
        nxs.community_levels(G, seed=0),
        nxs.explain_similarity(G, "Kohik", "Alika"),
        nxs.Switch("Ove", 2, 0, 1, 0.9),
        nxs.Event("split", 2, (0,), (0, 1)),
        nxs.track_communities([G, G, G], seed=0),
    ]


if __name__ == "__main__":
    commands = next(a for a in parser()._actions if isinstance(a, argparse._SubParsersAction))
    promised = {
        "names": {name: arguments_of(getattr(nxs, name)) for name in nxs.__all__},
        "flags": {name: flags_of(command) for name, command in commands.choices.items()},
    }
    stem = Path(__file__).parent / "reference" / f"release_{nxs.__version__}"
    Path(f"{stem}.json").write_text(json.dumps(promised, indent=1) + "\n", encoding="utf-8")
    Path(f"{stem}.pickle").write_bytes(pickle.dumps(results(), protocol=4))
