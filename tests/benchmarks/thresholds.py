"""Which constants of the search for groups matter: python -m tests.benchmarks.thresholds --data DIR

Each is halved and doubled in turn, and the scores that then move by 0.01 or more are listed. This
needs a system that can fork.
"""

import ast
import importlib
import inspect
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
SEARCH = "_models/*.py", "_search/*.py", "_study.py", "_verdict.py", "_joining.py"
MOST_SECONDS = 200
NETWORKS = {}  # by the name of their set


def constants():
    """The module and the name of each positive number that the search is given.

    Compiled loops are left out, since Numba's cache would ignore a change, or else keep it.
    """
    for path in sorted(path for pattern in SEARCH for path in FOLDER.glob(pattern)):
        if path.stem.endswith(("_compiled", "_loop", "_loops")):
            continue
        parts = path.relative_to(FOLDER).with_suffix("").parts
        module = importlib.import_module(".".join(["nx_signed.community", *parts]))
        for line in ast.parse(path.read_text()).body:
            for target in ast.walk(line.targets[0]) if isinstance(line, ast.Assign) else ():
                value = vars(module).get(name := getattr(target, "id", ""))
                if type(value) in (int, float) and value > 0:
                    yield module.__name__, name


def scores():
    return {name: np.mean([three_scores(G) for G in own], axis=0) for name, own in NETWORKS.items()}


def give_up(*_):
    raise TimeoutError


def scale(module, name, factor):
    """Change a constant, and its copies in other modules and in its module's default arguments."""
    module = sys.modules[module]
    old = getattr(module, name)
    new = type(old)(old * factor)
    users = [own for title, own in sys.modules.items() if title.startswith("nx_signed.")]
    for user in [module] if name.startswith("_") else users:
        if vars(user).get(name) is old:
            setattr(user, name, new)
    for holder in module, *filter(inspect.isclass, vars(module).values()):
        for own in filter(inspect.isfunction, vars(holder).values()):
            if own.__module__ == module.__name__ and own.__defaults__:
                own.__defaults__ = tuple(new if v is old else v for v in own.__defaults__)


def scores_with(change):
    scale(*change)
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
