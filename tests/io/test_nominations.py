"""Tables with columns for friendly ties, and columns for hostile ones."""

import pandas as pd
import pytest

import nx_signed as nxs
from tests.graphs import ties_of

WANTED = [("Ann", "Bob", 1), ("Ann", "Cy", -1), ("Bob", "Ann", 1), ("Cy", "Bob", -1)]


@pytest.mark.parametrize(
    "titles", ["friend,enemy", "Like 1,Dislike 1", "positive,negative", "liked_most,liked_least"]
)
def test_plain_titles_are_found(saved, titles):
    G = nxs.read_graph(
        saved(f"class,name,{titles}\n4a,Ann,Bob,Cy\n4a,Bob,Ann,-\n4b,Cy,nobody,Bob\n")
    )
    assert ties_of(G) == WANTED and G.is_directed() and G.nodes["Cy"] == {"class": "4b"}


def test_pupils_may_be_numbers():
    frame = pd.DataFrame({"pupil": [1, 2, 3], "like": [2, 1, None], "dislike": [3, None, 2]})
    assert ties_of(nxs.as_signed_graph(frame)) == [(1, 2, 1), (1, 3, -1), (2, 1, 1), (3, 2, -1)]


def test_a_cell_may_list_names_that_hold_commas(saved):
    text = 'who,yes,no\n"Lee, A","Bob; Cy",\nBob,"Lee, A",Cy\nCy,,"Lee, A; Bob"\n'
    G = nxs.read_graph(saved(text), friendly="yes", hostile=["no"])
    assert list(G) == ["Lee, A", "Bob", "Cy"] and G.size() == 6


@pytest.mark.parametrize("slip", ["Anne", "ann", "Bbo"])
def test_a_name_that_nearly_matches_is_pointed_out(saved, slip):
    with pytest.warns(nxs.SignedGraphWarning, match=rf"'{slip}' \(is it"):
        G = nxs.read_graph(saved(f"name,like,dislike\nAnn,Bob,Cy\nBob,Ann,\nCy,{slip},Zachary\n"))
    assert "2 nominees who did not answer" in G.graph["reading"]


def test_a_pair_with_both_strengths_has_two_ties(saved):
    G = nxs.read_graph(
        saved("from,to,help,harm,year\na,b,2,3,1990\nb,c,0,1,1991\nc,d,0,0,1992\n"),
        friendly="help",
        hostile="harm",
    )
    assert ties_of(G) == [("a", "b", -3), ("a", "b", 2), ("b", "c", -1)]
    assert "d" in G and G["b"]["c"][0]["year"] == 1991


@pytest.mark.parametrize(
    "text, options, cause",
    [
        ("name,like,dislike\nAnn,Bob,\nBob,,Ann\nAnn,,Bob", {}, "line 4: 'Ann' also .* line 2"),
        ("from,to,x\na,b,1\nb,c,-2", {"friendly": "x"}, "line 3: '-2' .* no strength"),
        ("from,to,x\na,b,1", {"hostile": "y"}, "hostile='y' is none of its columns"),
        ("from,to,x\na,b,1", {"hostile": "x", "friendly": 3}, "both friendly and hostile"),
        ("*Vertices 2\n*Edges\n1 2 1", {"hostile": "x"}, "for tables"),
    ],
)
def test_bad_columns(saved, text, options, cause):
    with pytest.raises(ValueError, match=cause):
        nxs.read_graph(saved(text), **options)
