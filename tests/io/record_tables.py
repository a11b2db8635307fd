"""Random tables of votes, answers, nominations and ties, dressed as people's files are.

Each has decoy columns, and may have unknown titles, unknown words and numbered names.
"""

import csv
import io
import random
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

WORDS = [
    ("Yea", "Nay", "Not Voting"),
    ("yes", "no", ""),
    ("JA", "NEIN", "Enthaltung"),
    ("Pour", "Contre", "Absent"),
    ("Sim", "Não", "Obstrução"),
    ("1", "-1", "0"),
    ("yes", "no", "on a mission"),
    ("igen", "nem", "távol"),
    ("1", "0", ""),
    ("1", "6", "9"),
]
ACTORS = ["member", "MP name", "Abgeordneter", "deputado", "voter_id", "képviselő"]
ITEMS = ["bill", "roll call", "Abstimmung", "scrutin", "poll_no", "szavazás"]
SCALES = [
    ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"],
    ["Never", "Rarely", "Sometimes", "Often", "Always"],
    ["trifft gar nicht zu", "trifft eher nicht zu", "trifft eher zu", "trifft voll zu"],
    ["1", "2", "3", "4", "5"],
    ["1 - poor", "2", "3", "4", "5 - superb"],
    ["soha", "ritkán", "néha", "gyakran", "mindig"],
]


class Made(NamedTuple):
    kind: str
    header: list
    rows: list
    ties: dict  # {(one, other): value}; votes are from the actor to the item
    plain: bool  # whether its titles and words are all known, so that it must be read unasked

    def text(self, order=None):
        rows = list(self.rows)
        if order is not None:
            random.Random(order).shuffle(rows)
        text = io.StringIO()
        csv.writer(text).writerows([self.header, *rows])
        return text.getvalue()


def made_table(seed):
    rng = random.Random(seed)
    maker = rng.choice([_vote_list, _vote_list, _vote_sheet, _vote_sheet, _answers, _ties, _likes])
    columns, ties, plain = maker(rng)
    titles = list(columns)
    if rng.random() < 0.5:
        rng.shuffle(titles)
    rows = [list(map(str, row)) for row in zip(*map(columns.get, titles))]
    return Made(maker.__name__[1:], titles, rows, ties, plain)


def _names(rng, count, numbered=False):
    if numbered:
        return [str(n) for n in range(1, count + 1)]
    found = {}
    while len(found) < count:
        word = "".join(rng.choice("bdklmrstv") + rng.choice("aeiou") for _ in range(3))
        found[word.title()] = None
    return list(found)


def _some(rng, decoys):
    return dict(rng.sample(list(decoys.items()), rng.randint(0, len(decoys))))


def _votes(rng, actors, items):
    """Two blocs that part on most items. Each actor and item has a vote."""
    blocs = [1, -1] * actors
    lines = [(rng.choice([1, -1]), rng.random() < 0.8 or item < 2) for item in range(items)]
    votes = np.array(
        [[s * (blocs[a] if split else 1) for s, split in lines] for a in range(actors)]
    )
    noise = np.random.default_rng(rng.randrange(10**6)).random(votes.shape)
    noise[:2], noise[:, :2] = 1, 1
    return np.where(noise < 0.08, 0, np.where(noise < 0.12, -votes, votes)), blocs[:actors]


def _vote_list(rng):
    actors = _names(rng, rng.randint(8, 30), rng.random() < 0.3)
    form = rng.choice(["{}", "{}", "HR {}", "the {}th question"])
    items = [form.format(n) for n in range(1, rng.randint(6, 25))]
    (votes, blocs), words = _votes(rng, len(actors), len(items)), rng.choice(WORDS)
    actor, item = rng.choice(ACTORS), rng.choice(ITEMS)
    cells = [(a, i) for i in range(len(items)) for a in range(len(actors))]
    cells = [cell for cell in cells if votes[cell] or words[2]]
    columns = {
        actor: [actors[a] for a, _ in cells],
        item: [items[i] for _, i in cells],
        rng.choice(["vote", "Stimme", "position"]): [words[[2, 0, 1][votes[c]]] for c in cells],
    }
    decoys = {
        "party": ["Elm" if blocs[a] > 0 else "Oak" for a, _ in cells],
        "date": [f"2031-03-{1 + i // 2:02}" for _, i in cells],
        "id": range(len(cells)),
        "chamber": ["Lower"] * len(cells),
        "yes_count": [(votes[:, i] > 0).sum() for _, i in cells],
        "incumbent": ["yes" if a % 3 else "no" for a, _ in cells],
        "prob": [round(rng.random() * 100, 1) for _ in cells],
        "remark": [rng.choice(["", "", "", f"see page {n}"]) for n in range(len(cells))],
    }
    ties = {(actors[a], items[i]): votes[a, i] for a, i in cells if votes[a, i]}
    plain = words in WORDS[:6] and actor != ACTORS[-1] and item != ITEMS[-1]
    return columns | _some(rng, decoys), ties, plain


def _vote_sheet(rng):
    actors = _names(rng, rng.randint(8, 30), rng.random() < 0.2)
    count, form = rng.randint(8, 20), rng.choice(["bill {}", "{}", "V{}", "2031-03-{:02}", None])
    items = [form.format(n) for n in range(1, count + 1)] if form else None
    items = items or [f"the {name.lower()} act" for name in _names(rng, count)]
    (votes, blocs), words = _votes(rng, len(actors), count), rng.choice(WORDS)
    cells = np.array([words[2], words[0], words[1]])[votes]
    ties = {(actors[a], items[i]): votes[a, i] for a, i in zip(*np.nonzero(votes))}
    if rng.random() < 0.25 and not actors[0].isdigit():
        title = rng.choice(ITEMS)
        decoys = {"date": [f"2031-03-{1 + i // 2:02}" for i in range(count)]}
        decoys["yes_count"] = (votes > 0).sum(axis=0)
        columns = {title: items} | _some(rng, decoys) | dict(zip(actors, cells))
    else:
        title = rng.choice(ACTORS)
        decoys = {
            "party": ["Elm" if bloc > 0 else "Oak" for bloc in blocs],
            "total_for": (votes > 0).sum(axis=1),
            "absences": (votes == 0).sum(axis=1),
            "age": [rng.randint(30, 60) for _ in actors],
            "town": [rng.choice(["Rill", "Fen", "Tor"]) for _ in actors],
        }
        columns = {title: actors} | _some(rng, decoys) | dict(zip(items, cells.T))
    return columns, ties, words in WORDS[:6] and title not in (ACTORS[-1], ITEMS[-1])


def _answers(rng):
    scale, cases, count = rng.choice(SCALES), rng.randint(40, 80), rng.randint(4, 10)
    draw = np.random.default_rng(rng.randrange(10**6))
    hidden = np.outer(draw.normal(size=cases), draw.choice([1, -1], count))
    ranks = (hidden + draw.normal(size=hidden.shape)).argsort(axis=0).argsort(axis=0)
    steps, asked = ranks * len(scale) // cases, draw.random(hidden.shape) > 0.05
    form = rng.choice(["Q{}", "item_{}", None])
    titles = [form.format(n + 1) for n in range(count)] if form else None
    titles = titles or [f"I like {name}" for name in _names(rng, count)]
    columns = dict(zip(titles, np.where(asked, np.array(scale)[steps], "").T))
    decoys = {
        "respondent": rng.sample(range(100, 999), cases),
        "age": [rng.randint(18, 80) for _ in range(cases)],
        "sent": [f"2031-03-{rng.randint(1, 28):02} 10:{rng.randint(10, 59)}" for _ in range(cases)],
        "team": [rng.choice(["Yard", "Office"]) for _ in range(cases)],
        "comments": [rng.choice(["", f"more of number {n}, please"]) for n in range(cases)],
    }
    table = pd.DataFrame(np.where(asked, steps, np.nan), columns=titles).corr()
    ties = {pair: table.loc[pair] for pair in combinations(titles, 2)}
    return _some(rng, decoys) | columns, ties, scale in SCALES[:3]


def _ties(rng):
    names = _names(rng, rng.randint(8, 20), rng.random() < 0.4)
    pairs = [rng.sample(pair, 2) for pair in rng.sample(list(combinations(names, 2)), 25)]
    values = [1, -1, *rng.choices([1, -1], k=len(pairs) - 2)]
    ends = rng.choice([("from", "to"), ("state1", "state2"), ("ki", "kit")])
    words = rng.choice([("1", "-1"), ("ally", "enemy"), ("barát", "ellenség")])
    columns = dict(zip(ends, zip(*pairs))) | {"sign": [words[value < 0] for value in values]}
    decoys = {
        "id": range(len(pairs)),
        "year": [rng.randint(1990, 2020) for _ in pairs],
        "coder": [rng.choice(["first", "second"]) for _ in pairs],
        "checked": [rng.choice(["yes", "no"]) for _ in pairs],
    }
    plain = words[0] != "barát" and ends[0] != "ki"
    return columns | _some(rng, decoys), dict(zip(map(tuple, pairs), values)), plain


def _likes(rng):
    names = _names(rng, rng.randint(8, 20), rng.random() < 0.3)
    picks = [rng.sample([other for other in names if other != name], 3) for name in names]
    columns = {"pupil": names} | dict(zip(["like 1", "like 2", "dislike 1"], zip(*picks)))
    decoys = {"class": [rng.choice(["4a", "4b"]) for _ in names], "age": [9] * len(names)}
    ties = {(u, v): side for u, own in zip(names, picks) for v, side in zip(own, (1, 1, -1))}
    return columns | _some(rng, decoys), ties, True


def is_right(G, made, either_way=False):
    """With `either_way`, for and against may be swapped, which changes no agreement."""
    found = {}
    for u, v, tie in G.edges(data=True):
        if made.kind.startswith("vote"):
            if {G.nodes[u].get("bipartite"), G.nodes[v].get("bipartite")} != {0, 1}:
                return False
            u, v = (v, u) if G.nodes[u]["bipartite"] else (u, v)
            v = v.removeprefix("item ")
        elif not G.is_directed() and (u, v) not in made.ties:
            u, v = v, u
        found[u, v] = tie["sign"] * abs(tie.get("weight", 1))
    wanted = {pair: value for pair, value in made.ties.items() if abs(value) > 1e-12}
    return found.keys() == wanted.keys() and any(
        all(abs(side * found[pair] - value) < 1e-9 for pair, value in wanted.items())
        for side in (1, -1)[: 1 + either_way]
    )
