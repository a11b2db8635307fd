"""Which constants of the search for groups matter: python -m tests.benchmarks.thresholds --data DIR

Each is halved and doubled in turn, and the scores that then move by 0.01 or more are listed. This
needs a system that can fork.
"""

import ast
import multiprocessing
import signal
import sys
import warnings
from pathlib import Path

import numpy as np

import nx_signed as nxs
from tests.benchmarks.factions import FIRST
from tests.benchmarks.measure import row, run
from tests.graphs import class_survey, parties_in_camps
from tests.known_groups import parliament, ten_networks
from tests.other_kinds import OTHER_KINDS
from tests.scoring import three_scores

FOLDER = Path(nxs.__file__).parent / "community"
SEARCH = "_models/*.py", "_search/*.py", "_study.py", "_verdict.py", "_joining.py", "_gaps.py"
MOST_SECONDS = 200
NETWORKS = {}  # by the name of their set


def constants():
    """The module and the name of each number that the search is given."""
    for path in sorted(path for pattern in SEARCH for path in FOLDER.glob(pattern)):
        parts = path.relative_to(FOLDER).with_suffix("").parts
        module = sys.modules.get(".".join(["nx_signed.community", *parts]))
        for line in ast.parse(path.read_text()).body if module else ():
            for target in ast.walk(line.targets[0]) if isinstance(line, ast.Assign) else ():
                name = getattr(target, "id", "")
                if name.startswith("_") and type(getattr(module, name)) in (int, float):
                    yield module.__name__, name


def scores():
    return {name: np.mean([three_scores(G) for G in own], axis=0) for name, own in NETWORKS.items()}


def give_up(*_):
    raise TimeoutError


def scores_with(change):
    module, name, factor = change
    value = getattr(sys.modules[module], name)
    setattr(sys.modules[module], name, type(value)(value * factor))
    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(MOST_SECONDS)
    try:
        return scores()
    except Exception:  # as with a share above 1, or a search that no longer ends
        return None


def halved_and_doubled(data):
    NETWORKS.update({name: [G] for name, G in ten_networks(data).items() if "share" not in name})
    for make in *OTHER_KINDS, class_survey, parliament, parties_in_camps:
        NETWORKS[make.__name__] = [make(FIRST + 500 + seed) for seed in range(2)]
    usual, changes = scores(), [(*own, factor) for own in constants() for factor in (0.5, 2)]
    row("constant", "times", "the largest change in each set's three scores")
    with multiprocessing.get_context("fork").Pool(maxtasksperchild=1) as pool:
        for (module, name, factor), found in zip(changes, pool.imap(scores_with, changes)):
            moves = {own: max(found[own] - usual[own], key=abs) for own in found or ()}
            listed = ", ".join(f"{own} {by:+.2f}" for own, by in moves.items() if abs(by) >= 0.01)
            row(f"{module.rpartition('.')[2]}.{name}", factor, listed if found else "fails")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    run(halved_and_doubled)
