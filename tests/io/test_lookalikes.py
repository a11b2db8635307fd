"""Tables in which some columns look like what they are not, in layouts that councils publish."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed

pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
MEMBERS = [f"{first} {last}" for first in ("Ada", "Ben", "Cal") for last in ("Elm", "Fir", "Oak")]


def votes_of(actors, items):
    """Two blocs, of which each member strays one time in ten."""
    rng = np.random.default_rng(0)
    votes = np.outer(rng.choice([1, -1], items), np.resize([1, -1], actors))
    return np.where(rng.random(votes.shape) < 0.1, -votes, votes)


def saved(tmp_path, columns):
    pd.DataFrame(columns).to_csv(path := tmp_path / "table.csv", index=False)
    return path


def refusal_of(path):
    with pytest.raises(nx.NetworkXException) as caught:
        nx_signed.read_graph(path)
    return caught.value


def actors_of(B):
    return [node for node, mode in B.nodes(data="bipartite") if mode == 0]


def test_a_list_of_numbered_pairs_asks_for_its_column_of_votes(tmp_path):
    votes, rng = votes_of(20, 12), np.random.default_rng(1)
    item, actor = np.indices(votes.shape).reshape(2, -1)
    columns = {"voting_id": 500 + item, "congressman_id": 7 * actor + 2}
    columns |= {"vote_type": 1 * (votes.ravel() < 0), "online": rng.integers(2, size=votes.size)}
    error = refusal_of(path := saved(tmp_path, columns))
    assert "which column holds the votes: 'vote_type', 'online'" in str(error)
    assert [own["sign"] for own in error.suggestions[:2]] == ["vote_type", "online"]
    B = nx_signed.read_graph(path, **error.suggestions[0])
    read = [B[str(7 * a + 2)][str(500 + i)]["sign"] for i, a in zip(item, actor)]
    assert len(actors_of(B)) == 20 and abs(read @ votes.ravel()) == votes.size


@pytest.mark.parametrize("kind", ["measured", "years", "by chance"])
def test_other_tables_of_numbers_are_not_offered_as_pairs(tmp_path, kind):
    rng = np.random.default_rng(0)
    one, other = np.indices((12, 20)).reshape(2, -1)
    if kind == "by chance":
        one, other = np.divmod(rng.choice(2500, 60, replace=False), 50)
    columns = {"g": one + 100, "h": other + (1990 if kind == "years" else 300)}
    columns |= {title: rng.integers(1, 4, len(one)) for title in ("p", "q")}
    columns["z"] = rng.random(len(one)) if kind == "measured" else rng.integers(1, 4, len(one))
    assert refusal_of(saved(tmp_path, columns)).suggestions[0]["form"] == "observations"


def test_row_numbers_do_not_hide_a_list_of_votes(tmp_path):
    votes = votes_of(9, 12)
    item, actor = np.indices(votes.shape).reshape(2, -1)
    columns = {"item": [f"Q{i}" for i in item], "who": np.array(MEMBERS)[actor]}
    columns["said"] = np.where(votes.ravel() > 0, "Y", "N")
    plain = nx_signed.read_graph(saved(tmp_path, columns))
    numbered = nx_signed.read_graph(saved(tmp_path, {"": 1 + np.arange(votes.size)} | columns))
    assert actors_of(numbered) == MEMBERS and nx.utils.edges_equal(numbered.edges, plain.edges)


@pytest.mark.parametrize("title", ["obs", "rownames"])
def test_row_numbers_are_no_end_of_a_tie(tmp_path, title):
    rng = np.random.default_rng(0)
    columns = {title: range(1, 41), "duration": rng.integers(1, 30, 40), "gdp": rng.normal(size=40)}
    refusal_of(saved(tmp_path, columns))
    columns = {title: range(1, 41), "poll": ["approve", "disapprove"] * 20}
    refusal_of(saved(tmp_path, columns | {"of": rng.choice(["Mayor", "Council"], 40)}))


def test_a_tree_whose_children_count_the_rows_is_still_read(tmp_path):
    columns = {"child": range(1, 41), "parent": np.arange(40) // 2, "sign": [1, -1] * 20}
    assert nx.is_tree(nx_signed.read_graph(saved(tmp_path, columns)))


def test_a_column_apart_from_a_numbered_run_is_no_voter(tmp_path):
    votes = votes_of(9, 30)
    columns = {"id": [f"1946-{case:03}" for case in range(30)]}
    columns |= {f"justice_{j}": 1 * (own > 0) for j, own in enumerate(votes.T)}
    columns |= {"term": 1946 + np.arange(30) // 9, "decision": 1 * (votes.sum(axis=1) > 0)}
    B = nx_signed.read_graph(saved(tmp_path, columns), form="two-mode", signs={1: 1, 0: -1})
    assert actors_of(B) == [f"justice_{j}" for j in range(9)]


def motions(absence):
    votes, rng = votes_of(9, 30), np.random.default_rng(2)
    cells = np.where(votes > 0, "Supported", "Opposed")
    cells = np.where(rng.random(votes.shape) < 0.2, absence, cells)
    titles = [f"Plan for street {n}" for n in range(30)]
    return {"Motion": titles}, dict(zip(MEMBERS, cells.T))


def test_pass_and_fail_are_no_voter_and_summaries_are_no_nominations(tmp_path):
    about, voters = motions("Absent")
    about |= {"Desired": ["Pass", "Pass", "Fail"] * 10}
    about |= {title: [f"{title} {n}" for n in range(30)] for title in ("Summary", "Details")}
    assert actors_of(nx_signed.read_graph(saved(tmp_path, about | voters))) == MEMBERS


@pytest.mark.parametrize("absence", ["Not in office", "Supported"])
def test_absences_show_votes_among_many_other_columns(tmp_path, absence):
    about, voters = motions(absence)
    about |= {title: [f"{title}{n % 7}" for n in range(30)] for title in "abcdefghijkl"}
    path = saved(tmp_path, about | voters)
    if absence == "Supported":
        assert "nothing shows that it holds" in str(refusal_of(path))
    else:
        assert actors_of(nx_signed.read_graph(path)) == MEMBERS


def test_the_first_values_of_a_symmetric_matrix_are_not_its_labels(tmp_path):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 9)), columns=MEMBERS).corr()
    header, *rows = table.round(3).astype(object).where(np.eye(9) == 0, "").to_csv().splitlines()
    (path := tmp_path / "units.csv").write_text("\n".join([header, ",-" * 9, *rows]))
    G = nx_signed.read_graph(path)
    assert list(G) == MEMBERS and G.number_of_edges() == 36


def test_a_first_row_of_minus_signs_is_kept(tmp_path):
    (path := tmp_path / "signs.csv").write_text("Al,Bo,Cy\n,-,-\n-,,+\n-,+,\n")
    G = nx_signed.read_graph(path, **refusal_of(path).suggestions[0])
    assert [G["Al"]["Bo"]["sign"], G["Al"]["Cy"]["sign"], G["Bo"]["Cy"]["sign"]] == [-1, -1, 1]


def test_counts_are_not_offered_as_the_two_sides_of_a_vote(tmp_path):
    counts = np.array([[43, 16, 3], [6, 11, 10], [9, 18, 16]]).T
    path = saved(tmp_path, {"member": MEMBERS[:3]} | dict(zip(["a", "b", "c"], counts)))
    assert not any(-1 in own.get("signs", {}).values() for own in refusal_of(path).suggestions)
