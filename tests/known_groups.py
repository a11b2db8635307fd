"""Networks whose groups are known: real votes and answers, and simulated ones."""

import numpy as np
import pandas as pd
from scipy import sparse

from tests.graphs import from_table

_VOTES = {"Yea": 1, "Nay": -1, "yes": 1, "no": -1, 1: 1, -1: -1}
_SHEETS = {"Senate": "senate109", "Bundestag": "bundestag19", "European Parliament": "ep1"}


def agreement(votes, method):
    """The table of agreement between the rows of an array of +1, -1 and 0."""
    if method == "correlation":
        return np.corrcoef(votes)
    return votes @ votes.T / np.maximum(abs(votes) @ abs(votes).T, 1)


def vote_sheets(folder):
    """For each assembly, its votes as +1, -1 and 0, and each member's party."""
    sheets = {
        name: pd.read_csv(folder / f"{stem}_votes.csv", index_col=[0, 1])
        for name, stem in _SHEETS.items()
    }
    listed = pd.read_csv(folder / "un_votes.csv")
    sheets["United Nations"] = listed.pivot(
        index=["country", "bloc"], columns="resolution", values="vote"
    )
    return {
        name: (sheet.map(lambda vote: _VOTES.get(vote, 0)).to_numpy(float), _second_level(sheet))
        for name, sheet in sheets.items()
    }


def _second_level(sheet):
    return sheet.index.get_level_values(1).tolist()


def ten_networks(folder):
    """Four assemblies by two measures of agreement, and a questionnaire in two forms."""
    networks = {
        f"{name}, {method}": from_table(agreement(votes, method), parties)
        for name, (votes, parties) in vote_sheets(folder).items()
        for method in ("correlation", "share")
    }
    items = pd.read_csv(folder / "bfi_items.csv", index_col="item")
    table = pd.read_csv(folder / "bfi_answers.csv")[items.index].corr().to_numpy()
    turn = np.where(items["reversed"], -1, 1)
    networks["Questionnaire, as asked"] = from_table(table, items["trait"])
    networks["Questionnaire, turned"] = from_table(table * np.outer(turn, turn), items["trait"])
    return networks


def stock_years(folder):
    sectors = np.load(folder / "fin_ynet_labels.npy")
    return {
        f"Stocks, {path.stem[8:12]}": from_table(sparse.load_npz(path).toarray(), sectors)
        for path in sorted(folder.glob("fin_ynet*_adj.npz"))
    }


def parliament(seed, method="correlation", members=240, bills=300):
    """Four to seven parties, each with a place on two issues, vote on bills that cut the plane."""
    rng = np.random.default_rng(seed)
    count = rng.integers(4, 8)
    party = np.repeat(range(count), 8 + rng.multinomial(members, rng.dirichlet(np.full(count, 3))))
    places = rng.normal(size=(count, 2)) * [1, 0.5]
    line = places @ rng.normal(size=(2, bills)) + 0.5 * rng.normal(size=(count, bills))
    leaning = (
        line[party] + 0.5 * rng.normal(size=bills) + 0.4 * rng.normal(size=(len(party), bills))
    )
    present = rng.random(leaning.shape) < rng.uniform(0.7, 1, (len(party), 1))
    return from_table(agreement(np.sign(leaning) * present, method), party)


def independent_factors(seed):
    """Correlations of two to six blocks, each of which follows a series of its own."""
    rng = np.random.default_rng(seed)
    block, days = np.repeat(range(2 + seed % 5), rng.integers(4, 30)), rng.choice([60, 150, 500])
    own = rng.uniform(0.6, 1.5, (len(block), 1)) * rng.normal(size=(block.max() + 1, days))[block]
    return from_table(np.corrcoef(own + rng.normal(size=own.shape)), block)
