"""Sheets and lists of votes, and the agreement between their actors."""

import csv

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import sparse

import nx_signed as nxs
from nx_signed._cli.main import main
from tests.effort import examples
from tests.known_groups import agreement, vote_sheets

NAMES = ["Ann Lee", "Bob", "Cy, Jr", "Di", "Ed", "Fay", "Gus"]
WORDS = [
    ("Yea", "Nay", "Not Voting"),
    ("yes", "no", ""),
    ("Aye", "No", "absent"),
    ("for", "against", "abstain"),
    ("Y", "N", "NA"),
    ("1", "-1", "0"),
]


def random_votes(seed, items=9):
    votes = np.random.default_rng(seed).choice([1, -1, 0], (len(NAMES), items), p=[0.5, 0.4, 0.1])
    votes[:, 0], votes[:, 1] = 1, -1
    return votes


def sheet_of(votes, words):
    cells = np.array([words[2], words[0], words[1]])[votes]
    frame = pd.DataFrame(cells, columns=[f"bill {n}" for n in range(1, votes.shape[1] + 1)])
    return pd.concat([pd.DataFrame({"member": NAMES, "party": list("RDRDRDI")}), frame], axis=1)


def table_of(B):
    actors, items = ([v for v, side in B.nodes("bipartite") if side == mode] for mode in (0, 1))
    return actors, nx.bipartite.biadjacency_matrix(B, actors, items, weight="sign").toarray()


@examples(80)
@given(
    st.integers(0, 999),
    st.integers(3, 12),
    st.sampled_from(WORDS),
    st.sampled_from(",;\t"),
    st.sampled_from(["sheet", "turned", "list"]),
)
def test_votes_read_back_however_they_are_laid_out(
    tmp_path_factory, seed, items, words, mark, layout
):
    votes, path = random_votes(seed, items), tmp_path_factory.mktemp("votes") / "votes.csv"
    table = sheet_of(votes, words)
    if layout == "turned":
        table = table.set_index("member").T.rename_axis("motion").reset_index()
    elif layout == "list":
        table = table.melt(["member", "party"], var_name="bill", value_name="vote")
    table.to_csv(path, sep=mark, index=False)
    for B in (nxs.read_graph(path), nxs.as_signed_graph(table)):
        actors, found = table_of(B)
        assert actors == NAMES and (found == votes).all()
        assert "".join(B.nodes[name]["party"] for name in NAMES) == "RDRDRDI"


def test_own_codes_and_ratings(saved):
    codes = "name,a,b,c\nAnn,1,6,9\nBob,6,6,1\n"
    B = nxs.read_graph(saved(codes), signs={1: 1, 6: -1, 9: None})
    assert table_of(B)[1].tolist() == [[1, -1, 0], [-1, -1, 1]]
    with pytest.raises(ValueError, match="line 2: '9' is no known vote"):
        nxs.read_graph(saved(codes), form="two-mode", signs={1: 1, 6: -1})
    with pytest.raises(ValueError, match="no vote is against"):
        nxs.read_graph(saved(codes), form="two-mode")
    B = nxs.read_graph(saved("user,movie,rating\n1,1,5\n1,2,1\n2,1,3\n2,2,4\n"), midpoint=3)
    assert list(B.edges(data="weight")) == [
        ("1", "item 1", 2),
        ("1", "item 2", -2),
        ("2", "item 2", 1),
    ]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("name,v1,v2,v3\nAnn,yes,no,yes\nBob,no,no,yse\nCy,no,yes,no", "line 3: 'yse'"),
        ("member,bill,vote\nAnn,1,yes\nBob,1,no\nAnn,1,no", "line 4.*line 2 too"),
    ],
)
def test_bad_votes_are_refused(saved, text, cause):
    with pytest.raises(ValueError, match=cause):
        nxs.read_graph(saved(text))


def test_the_user_says_which_way_round_a_sheet_is(saved):
    path = saved("x,tax,war,rail\nAnn,yes,no,yes\nBob,no,no,yes\n")
    assert table_of(nxs.read_graph(path))[0] == ["Ann", "Bob"]
    assert table_of(nxs.read_graph(path, form="two-mode", target="x"))[0] == ["tax", "war", "rail"]


@pytest.mark.parametrize("method", ["correlation", "share"])
@given(
    st.integers(0, 999),
    st.sampled_from([np.array, sparse.csr_array, lambda v: sheet_of(v, WORDS[0])]),
)
def test_agreement_follows_its_definition(method, seed, container):
    votes = random_votes(seed)
    G = nxs.agreement_graph(container(votes), method=method)
    assert_allclose(nx.to_numpy_array(G) + np.eye(len(G)), agreement(votes, method), atol=1e-12)
    assert all(tie["sign"] * tie["weight"] > 0 for *_, tie in G.edges(data=True))


def test_an_actor_who_never_varies_is_named():
    with pytest.warns(nxs.SignedGraphWarning, match="1 of 3 actors, such as 2"):
        G = nxs.agreement_graph(np.array([[1, -1, 1], [1, -1, 0], [1, 1, 1]]))
    assert list(G.edges) == [(0, 1)]


def test_the_actors_are_found_by_their_mode(tribes):
    B = nxs.as_signed_graph(sheet_of(random_votes(0), WORDS[0]))
    assert list(nxs.signed_projection(B)) == list(nxs.agreement_graph(B)) == NAMES
    with pytest.raises(ValueError, match="no node has the attribute bipartite"):
        nxs.agreement_graph(tribes)


@pytest.mark.parametrize(
    "flags, size, said",
    [
        ([], 7, "tied by the correlation of their votes; --two-mode"),
        (["--two-mode", "share", "--threshold", "0.5"], 7, "from a strength of 0.5"),
        (["--side", "items", "--two-mode", "projection"], 9, "the items are tied by"),
        (["--two-mode", "keep"], 16, "7 actors and 9 items"),
    ],
)
def test_commands_tie_the_actors_and_say_how(flags, size, said, tmp_path, capsys):
    path, out = tmp_path / "votes.csv", tmp_path / "nodes.csv"
    sheet_of(random_votes(0), WORDS[0]).to_csv(path, index=False)
    assert main(["communities", str(path), "-o", str(out), *flags]) == 0
    assert said in capsys.readouterr().err
    assert len(list(csv.reader(out.read_text().splitlines()))) == 1 + size


def test_the_real_sheets_against_pandas(real_data):
    files = ["senate109", "bundestag19", "ep1", "un"]
    for stem, (votes, _) in zip(files, vote_sheets(real_data).values()):
        found = table_of(nxs.read_graph(real_data / f"{stem}_votes.csv"))[1]
        assert found.shape == votes.shape
        assert sorted((found @ found.T).ravel()) == sorted((votes @ votes.T).ravel())


def test_a_file_that_a_release_read_as_two_modes_keeps_both(saved, capsys):
    path = saved('*Vertices 3 1\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2 1\n1 3 -1\n', "two.net")
    assert main(["info", str(path)]) == 0
    assert "3 nodes, 1 friendly and 1 hostile" in capsys.readouterr().out
