"""One small file for each branch of a reader: what it becomes, or why it is refused."""

import json
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nx_signed as nxs
from nx_signed.io._formats.gexf import writable_viz
from tests.io.small_tables import lines


def described(G):
    """Such as "a>b:-2": the ends, an arrow for an arc, and the sign times the strength."""
    link = ">" if G.is_directed() else "-"
    ties = (
        f"{u}{link}{v}:{tie['sign'] * abs(tie.get('weight', 1)):g}"
        for u, v, tie in G.edges(data=True)
    )
    return " ".join(sorted(ties))


def check(read, wanted):
    """`wanted` is the ties, then after an exclamation mark the warning or the refusal."""
    ties, _, message = wanted.partition("!")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found, said = described(read()), " ".join(str(own.message) for own in caught)
        except ValueError as error:
            found, said = "", str(error)
    assert found == ties.strip(), said
    assert message in said if message else not said


THREE = '*Vertices 3|1 "a"|2 "b"|3 "c"|'
PAJEK = [
    (THREE + "*Arcs|1 2|2 3 -2", {}, "a>b:1 b>c:-2"),
    (THREE + "*Edges|1 2 c Red|2 3 -2 [1-2]|1 3 % remark", {}, "a-b:1 a-c:1 b-c:-2"),
    (THREE + "*Edges|1 2 [1-2]|2 3 -1", {}, "a-b:1 b-c:-1"),
    (THREE + "*Edges|1 2 Big Red", {}, "!the value 'Big' is not a number"),
    (THREE + "*Edges|1 2 x1 Red", {}, "!the value 'x1' is not a number"),
    (THREE + "*Edges|1", {}, "!a tie needs two vertices"),
    (THREE + "*Edges|1 4", {}, "!not the number of a vertex, from 1 to 3"),
    (THREE + "*Edges|0 1", {}, "!not the number of a vertex"),
    (THREE + "*Edges|1 x", {}, "!not the number of a vertex"),
    (THREE + "*Arcslist|1 2 -3|3", {}, "a>b:1 a>c:-1"),
    (THREE + "*Arcs|1 2 -1|*Edges|2 3", {}, "a>b:-1 b>c:1 c>b:1"),
    (THREE + "*Matrix|0 1 0|1 0 -2|0 -2 0", {}, "a-b:1 b-c:-2"),
    (THREE + "*Matrix|0 1 0|1 0 -2", {}, "!a 3 × 3 *Matrix needs 9 values, but has 6"),
    ("*Vertices 3 1|*Matrix|1 -1", {}, "1-2:1 1-3:-1"),
    ("*Vertices 3 0|*Edges|1 2 -1", {}, "1-2:-1"),
    ("*Vertices 3 4|*Edges|1 2", {}, "!the first mode has 4 of only 3"),
    (THREE + '*Arcs :1 "like"|1 2|*Arcs :2 "dislike"|2 3|*Arcs :2|3 1', {}, "a>b:1 b>c:-1 c>a:-1"),
    (THREE + '*Arcs :1 "like"|*Arcs :2 "dislike"|*Arcs|2: 1 2|1: 2 3', {}, "a>b:-1 b>c:1"),
    (THREE + "*Edges|1 2 2 sign -1", {}, "a-b:-2"),
    (THREE + "*Edges|1 2 -2 sign 1", {}, "!does not fit this tie"),
    (THREE + "*Edges|1 2 2 sign 3", {}, "!does not fit this tie"),
    (THREE + "*Edges|1 2 -1|*Cluster x|*Vertices 1|1", {}, "a-b:-1 !holds no ties"),
    (THREE + "*Edges|1 2 -1|*Vector x|*Vertices 2|1|2", {}, "a-b:-1 !fits no network"),
    (THREE + "*Edges|1 2 -1|*Vector x|*Vertices 3|1|2", {}, "!has 2 values, not 3"),
    (THREE + "*Vector x|*Vertices 3|1|2|3|*Edges|1 2", {}, "!comes before the *Vertices"),
    (THREE + "*Loops", {}, "!unknown section"),
    (THREE + '1 "d"', {}, "!vertex 1 is listed twice"),
    ('*Vertices 2|1 "a|2 b', {}, "!a quote is never closed"),
    ("*Vertices 2|1 'a b'|2 c'|*Edges|1 2 -1", {}, "a b-c':-1"),
    ("# made by hand|% too|*Network x|*Vertices 2|*Edges|1 2 -1", {}, "1-2:-1"),
    ("*Network x|*Edges|1 2", {}, "!comes before the *Vertices"),
    ("*Network x|1 2", {}, "!expected *Vertices, found"),
    ("*Vertices|*Edges|1 2", {}, "!expected *Vertices and their number"),
    ("*Vertices 2|*Edges|1 2 -1|*Vertices 2|*Edges|1 2 -3 [1]", {"time": True}, "1-2:-3"),
    ("*Vertices 2|*Edges|1 2 -1|*Vertices 2|*Edges|1 2 -3 [1]", {}, "!networks"),
]
LABELS = "labels:|a,b,c|data:|"
UCINET = [
    (f"dl n=3 {LABELS}0 1 0|0 0 -2|0 0 0", {}, "a>b:1 b>c:-2"),
    (f"dl n=3 diagonal=absent {LABELS}1 0|0 -2|0 0", {}, "a>b:1 b>c:-2"),
    (f"dl n=3 format=lh {LABELS}0|1 0|0 -2 0", {}, "a-b:1 b-c:-2"),
    (f"dl n=3 format=uh diagonal=no {LABELS}1 0|-2", {}, "a-b:1 b-c:-2"),
    (f"dl n=3 {LABELS}0 1 0|0 0 -2", {}, "!need 9 cells of data, but there are 6"),
    (f"dl n=4 {LABELS}0 1 0", {}, "!there are 3 labels for 4 nodes"),
    (f"dl n=2 format=el1 labels embedded {LABELS}a b", {}, "!there are 3 labels for 2 nodes"),
    (f"dl n=4 format=el1 labels embedded {LABELS}A d -1", {}, "a>d:-1"),
    ("dl n=2 format=el1 labels embedded data:|a b|b c", {}, "!'c' is one more than the 2"),
    ("dl n=2 labels embedded data:|a b|b -1 0|a 0 2", {}, "a>b:2 b>a:-1"),
    ("dl n=2 labels embedded data:|a b|a 0 1|a 1 0", {}, "!an embedded label repeats"),
    ("dl n=2 labels embedded data:|a a|a 0 1|b 1 0", {}, "!an embedded label repeats"),
    ("dl n=2 labels:|Al Ash|Bo Elm|data:|0 -1|-1 0", {}, "Al Ash-Bo Elm:-1"),
    ("dl n=2 col labels:|a b|data:|0 -1|-1 0", {}, "a-b:-1"),
    ("dl n=2 row labels:|a b|col labels:|a c|data:|0 -1|-1 0", {}, "!row and column labels differ"),
    ("dl nr=2 nc=2 row labels:|a b|col labels:|A B|data:|0 -1|-1 0", {}, "a-b:-1"),
    ("dl nr=2 nc=2 row labels:|a b|col labels:|x y|data:|0 -1|1 0", {}, "a-y:-1 b-x:1"),
    ("dl nr=1 nc=2 diagonal=absent row labels:|a|col labels:|x y|data:|1 -1", {}, "a-x:1 a-y:-1"),
    ("dl nr=2 nc=2 format=el2 labels embedded data:|a x -1|b y", {}, "a-x:-1 b-y:1"),
    ("dl nr=2 data:|1 1", {}, "!neither N, nor NR and NC"),
    ("dl n=3 format=el1 data:|1 4", {}, "!not the number of a node, 1 to 3"),
    ("dl n=3 format=el1 data:|0 1", {}, "!not the number of a node"),
    ("dl n=3 format=el1 data:|1 2 3 4", {}, "!line 2: a tie has two nodes"),
    ("dl n=3||format=odd data:", {}, "!line 3: FORMAT=odd is not supported"),
    ("dl n=3 format=el1 data:|1 2 -1|!", {}, "1>2:-1"),
    ("dl n=3 nm=2 format=el1 data:|1 2 -1|!", {"network": 1}, "1>2:-1"),
    ("dl n=3 format=el1 data:|1 2 -1|!|2 3", {}, "!NM declares 1 matrices, but the data hold 2"),
    ("dl n=3 nm=2 format=el1 data:|1 2 -1", {}, "!NM declares 2 matrices, but the data hold 1"),
    (
        "dl n=3 nm=2 format=nl1 level labels:|like dislike|data:|1 2 3|!|2 3",
        {},
        "1>2:1 1>3:1 2>3:-1",
    ),
    ("dl n=2 nm=2 level labels:|like dislike|data:|0 1 0 0|0 0 2 0", {"network": 2}, "2>1:-2"),
    ("dl n=2 nm=2 data:|0 1 0 0|0 0 2 0", {"network": ("matrix 2", 1)}, "1>2:-1 2>1:2"),
    ("dl n=2 level labels:|dislike|data:|0 1|-2 0", {}, "1>2:1 2>1:-2"),
]
MARKET = "%%MatrixMarket matrix "
MATRIX_MARKET = [
    (MARKET + "array real general|2 2|0|1|-2|0", {}, "0>1:-2 1>0:1"),
    (MARKET + "array real symmetric|2 2|0|-1d0|0", {}, "0-1:-1"),
    (MARKET + "array real skew-symmetric|2 2|3", {}, "0>1:-3 1>0:3"),
    (MARKET + "array real general|2 2|0 1|-2 0", {}, "0>1:-2 1>0:1"),
    (MARKET + "array real symmetric|2 3|0", {}, "!are not the sizes"),
    (MARKET + "coordinate real general|2 2", {}, "!are not the sizes"),
    (MARKET + "coordinate complex general|2 2 0", {}, "!real numbers"),
    (MARKET + "coordinate real odd|2 2 0", {}, "!real numbers"),
    (MARKET + "coordinate real symmetric|2 2 2|2 1 -1|1 1 2", {}, "0-0:2 0-1:-1"),
    (MARKET + "coordinate real general|2 2 1|1 3 1", {}, "!outside the 2 × 2 matrix"),
    (MARKET + "coordinate real general|2 2 1|0 1 1", {}, "!outside the 2 × 2 matrix"),
    (MARKET + "coordinate real general|2 2 1|1.5 1 1", {}, "!outside the 2 × 2 matrix"),
    (MARKET + "coordinate real general|2 2 2|1 2 1|1 2", {}, "!line 4: '1 2' is not an entry"),
    (MARKET + "coordinate real general|2 2 3|1 2 1|2 1 1", {}, "!declares 3 entries, but has 2"),
]
VOTES = "member,bill,vote|"
TABLES = [
    ("from,to,sign,type|a,b,1,Directed|b,c,-1,Undirected", {}, "a>b:1 b>c:-1 c>b:-1"),
    ("from,to,sign,directed|a,b,1,true|b,c,-1,true", {}, "a>b:1 b>c:-1"),
    ("# Directed graph|a b 1|b c -1", {}, "a>b:1 b>c:-1"),
    ("# Undirected graph|a b 1|b c -1", {}, "a-b:1 b-c:-1"),
    ("% sym signed|1 2 1|2 3 -1", {}, "1-2:1 2-3:-1"),
    ("cause,effect,sign|a,b,1|b,c,-1", {}, "a>b:1 b>c:-1"),
    ("from,to,sign|a,b,activates|b,c,inhibits", {}, "a>b:1 b>c:-1"),
    ("from,to,sign|a,b,1|b,a,-1", {}, "a>b:1 b>a:-1"),
    (
        "from,to,sign|a,b,1|b,a,1|a,c,1|a,d,1|a,e,-1",
        {},
        "a>b:1 a>c:1 a>d:1 a>e:-1 b>a:1 !if that is a slip",
    ),
    ("from,to,sign|a,b,1|b,a,1|a,c,1|a,e,-1", {}, "a>b:1 a>c:1 a>e:-1 b>a:1"),
    ("from,to,sign|a,b,-1|b,a,-1|a,a,1", {"directed": False}, "a-a:1 a-b:-1"),
    ("from,to,sign|a,b,-1|b,a,1", {"directed": False}, "a-b:-1 a-b:1"),
    ("from,to,sign|a,b,-1|b,a,-1|a,c,1", {"directed": False}, "a-b:-1 a-b:-1 a-c:1"),
    ("from,to,weight|a,a,1|a,b,-0.5|b,a,-0.5|b,b,1", {}, "a-b:-0.5"),
    ("from,to,weight|a,a,1|a,b,-1.5|b,a,-1.5|b,b,1", {}, "a>a:1 a>b:-1.5 b>a:-1.5 b>b:1"),
    ("from,to,weight|a,a,1|a,b,-0.5|b,a,-0.4|b,b,1", {}, "a>a:1 a>b:-0.5 b>a:-0.4 b>b:1"),
    ("from,to,weight|a,a,1|a,b,-1|b,a,-1|b,b,1", {}, "a>a:1 a>b:-1 b>a:-1 b>b:1"),
    ("from,to,sign,weight|a,b,1,|b,c,-1,2", {}, "a-b:1 b-c:-2 !first on line 2, had no weight"),
    ("from,to,sign,sign|a,b,1,1|b,c,-1,1", {}, "!two columns named"),
    ("from,to,sign|a,,1|b,c,-1", {"missing": "skip"}, "b-c:-1"),
    ("from,to,sign|a,b,0|b,c,-1", {}, "!has the sign 0"),
    ("from,to,sign|a,b,3|b,c,-1", {}, "a-b:3 b-c:-1"),
    ("from,to,sign,weight|a,b,1,3|b,c,-1,1", {"midpoint": 2}, "!there are signs too"),
    ("from,to,activation,inhibition|a,b,1,1|b,c,0,1", {}, "!has both of the flags"),
    ("from,to,activation,inhibition|a,b,0,0|b,c,0,1", {"missing": "skip"}, "b>c:-1"),
    ("from,to,positive,negative|a,b,2,3|b,c,0,-4|a,c,0,0", {}, "a-b:-3 a-b:2 b-c:-4"),
    ("from,to,positive,negative|a,b,-2,3", {}, "!'-2' in column 'positive' is no strength"),
    ("from,to,sign,year|a,b,1,|b,c,-1,2001", {"time": "year"}, "!time"),
    ("from,to,sign,year|a,b,1,|b,c,-1,2001", {"time": "year", "missing": "skip"}, "b-c:-1"),
    (",a,b,c|a,1,0.5,0|b,0,1,-0.5|c,0,0,1", {}, "a-b:0.5 b-c:-0.5"),
    (",a,b,c|a,1,0,0|b,0.5,1,0|c,0,-0.5,1", {}, "a-b:0.5 b-c:-0.5"),
    ("Ties|0,1,-1|1,0,1|-1,1,0", {}, "0-1:1 0-2:-1 1-2:1"),
    (",a,b|a,1,-1|b,-1,1", {}, "a-a:1 a-b:-1 b-b:1"),
    (",a,b|a,1,-1.5|b,-1.5,1", {}, "a-a:1 a-b:-1.5 b-b:1"),
    (",a,b,c|a,1,-0.5,0|b,-0.5,0,0.5|c,0,0.5,0", {}, "a-a:1 a-b:-0.5 b-c:0.5"),
    (",a,b|a,0,-0.5000001|b,-0.5,0", {}, "a-b:-0.5"),
    (",a,b|a,0,-0.501|b,-0.5,0", {}, "a>b:-0.501 b>a:-0.5"),
    (",a,b|a,0,0|b,0,0", {"midpoint": 1}, "a-b:-1 !the zeros of the matrix count as values"),
    (VOTES + "Al,x,yes|Al,y,no|Bo,x,no|Bo,y,absent", {}, "Al-x:1 Al-y:-1 Bo-x:-1"),
    (
        VOTES + "Al,x,yes|Al,y,no|Bo,x,no|Bo,y,|Al,z,no|Bo,z,|,x,no",
        {"missing": "skip", "source": 1, "target": 2},
        "Al-x:1 Al-y:-1 Al-z:-1 Bo-x:-1",
    ),
    (VOTES + "Al,x,+|Al,y,-|Bo,x,-|Bo,y,0", {}, "Al-x:1 Al-y:-1 Bo-x:-1"),
    (VOTES + "Al,x,yes|Al,y,no|Bo,x,-|Bo,y,-1", {}, "Al-x:1 Al-y:-1 Bo-y:-1"),
    (VOTES + "Al,x,yes|Al,y,no|Bo,x,2|Bo,y,no", {}, "!'2' is no known vote"),
    (VOTES + "Al,x,yes|Al,y,2|Bo,x,-1|Bo,y,yes", {}, "!'2' is no known vote"),
    (VOTES + "Al,x,1|Al,y,2|Bo,x,2|Bo,y,1", {}, "!no vote is against"),
    (VOTES + "Al,x,1|Al,y,3|Bo,x,0|Bo,y,4", {"midpoint": 2}, "Al-x:-1 Al-y:1 Bo-x:-2 Bo-y:2"),
    (VOTES + "Al,x,1|Al,y,2|Bo,x,3|Bo,y,1", {"signs": {1: 1, 2: -1}}, "!'3' is no known vote"),
    (VOTES + "Al,x,2|Al,y,-1|Bo,x,9|Bo,y,1", {"signs": {9: None}}, "Al-x:2 Al-y:-1 Bo-y:1"),
    (VOTES + "Al,x,yes|Al,y,no|Bo,x,no|Bo,y,no|Al,x,yes", {}, "Al-x:1 Al-y:-1 Bo-x:-1 Bo-y:-1"),
    (VOTES + "Al,x,yes|Al,y,no|Bo,x,no|Bo,y,no|Al,x,no", {}, "!no time tells which came later"),
    (
        VOTES + "Al,x,yes|Al,y,no|Bo,x,no|Bo,y,yes|Al,x,no",
        {"ordered_by": "row"},
        "Al-x:-1 Al-y:-1 Bo-x:-1 Bo-y:1",
    ),
]


@pytest.mark.parametrize("text, options, wanted", PAJEK + UCINET + MATRIX_MARKET + TABLES)
def test_a_small_file(saved, text, options, wanted):
    check(lambda: nxs.read_graph(saved(lines(text), "network.txt"), **options), wanted)


def link(source, target, **more):
    return {"source": source, "target": target, "sign": -1} | more


@pytest.mark.parametrize(
    "root, wanted",
    [
        ({"nodes": [{"id": "a"}, {"id": "b"}], "links": [link(0, 1)]}, "a-b:-1"),
        ({"nodes": [{"id": 1}, {"id": 0}], "links": [link(0, 1)], "directed": True}, "0>1:-1"),
        ({"nodes": [{"name": "a"}, {"name": "b"}], "edges": [link(0, 1)]}, "a-b:-1"),
        ({"nodes": [{"name": "a"}, {"name": ""}], "edges": [link(0, 1)]}, "0-1:-1"),
        ({"nodes": [{"name": "a"}, {"name": "a"}], "edges": [link(0, 1)]}, "0-1:-1"),
        ({"nodes": [{"id": "a"}], "links": [link("a", "b")]}, "!'b', which is not among its nodes"),
        ({"nodes": [{"id": "a"}, {"id": "a"}], "links": []}, "!the same id"),
        ({"links": [{"from": "a", "to": "b", "sign": -1}]}, "a-b:-1"),
        ({"links": [{"source": "a"}]}, "!has no target"),
        ({"links": [1]}, "!must be a list of objects"),
        ({"elements": {"edges": {"data": 1}}}, "!must be a list of objects"),
        ([{"id": "a"}, {"id": "b"}, link("a", "b")], "a-b:-1"),
        ([{"data": {"id": "a"}}, {"data": link("a", "a")}], "a-a:-1"),
        ([link("a", "b"), link("b", "c")], "a-b:-1 b-c:-1"),
        ({"columns": ["from", "to", "sign"], "data": [["a", "b", -1]]}, "a-b:-1"),
        ({"schema": {}, "data": [link("a", "b")]}, "a-b:-1"),
        ({"a": {"a": 0, "b": -1}, "b": {"a": -1, "b": 0}}, "a-b:-1"),
        ({"a": 1}, "!has no 'links'"),
    ],
)
def test_a_small_json_file(saved, root, wanted):
    check(lambda: nxs.read_graph(saved(json.dumps(root), "network.json")), wanted)


@pytest.mark.parametrize("default, wanted", [("directed", "a>b:-1"), ("undirected", "a-b:-1")])
def test_graphml_says_its_direction(saved, default, wanted):
    text = (
        '<graphml><key id="s" for="edge" attr.name="sign" attr.type="int"/>'
        f'<graph edgedefault="{default}"><node id="a"/><node id="b"/>'
        '<edge source="a" target="b"><data key="s">-1</data></edge></graph></graphml>'
    )
    check(lambda: nxs.read_graph(saved(text, "network.graphml")), wanted)


def test_an_array_has_no_columns_to_name():
    for array in (np.array([[0, -1], [-1, 0]]), sparse.csr_array([[0, -1], [-1, 0]])):
        check(lambda: nxs.as_signed_graph(array), "0-1:-1")  # noqa: B023
        for options in ({"source": 1}, {"target": 1}, {"where": {"a": 1}}):
            with pytest.raises(ValueError):
                nxs.as_signed_graph(array, **options)


def test_pajek_s_attributes_reach_the_nodes(saved):
    text = '*Vertices 3 2|1 "a" 0.5 0,25 box ic Red|2 [1-2]|*Edges|1 3 -1 weight 7'
    text += "|*Partition x|*Vertices 3|1|2|2|*Vector y|*Vertices 3|1|2|2"
    G = nxs.read_graph(saved(lines(text), "network.paj"))
    own = {"x": 0.5, "y": 0.25, "shape": "box", "ic": "Red", "bipartite": 0}
    assert G.nodes["a"] == own | {"x (line 6)": 1, "y (line 11)": 1.0}
    assert [type(G.nodes["3"][key]) for key in G.nodes["3"]] == [int, int, float]
    assert G.nodes["2"]["time"] == "[1-2]" and G.edges["a", "3"]["original_weight"] == 7


def roll_calls(saved, title, cells, **options):
    rows = [f"m{m},b{b},{('yes', 'no')[(m + b) % 2]}" for m in range(6) for b in (3, 1, 2)]
    text = "\n".join([f"member,bill,vote,{title}", *map(",".join, zip(rows, cells.split(",")))])
    return nxs.read_graph(saved(text), **options)


@pytest.mark.parametrize(
    "title, cells, on_nodes, on_ties",
    [
        ("z", "L,L,L," * 3 + "R,R,R," * 3, {"m0": "L", "m5": "R"}, False),
        ("z", "p,q,q," * 6, {"b3": "p", "b1": "q"}, False),
        ("z", "R,L,L," + "L,L,L," * 2 + "R,R,R," * 3, {"m0": "R", "m1": "L"}, True),
        ("z", "l,L,L," * 3 + "R,R,R," * 3, {"m0": "L"}, True),
        ("z", "q,q,q," + "p,q,q," * 5, {"b3": "p", "b1": "q"}, True),
        ("z", "R,L,L," * 3 + "L,R,R," * 3, {}, True),
        ("party", "R,L,L," * 3 + "L,R,R," * 3, {"m0": "R", "m5": "L"}, True),
        ("z", "ill,,," + ",,," * 5, {"b3": None, "m0": None}, True),
    ],
)
def test_a_column_describes_the_side_that_mostly_keeps_its_value(
    saved, title, cells, on_nodes, on_ties
):
    G = roll_calls(saved, title, cells)
    assert {node: G.nodes[node].get(title) for node in on_nodes} == on_nodes
    assert (title in G.edges["m0", "b3"]) == on_ties
    assert any(on_nodes.values()) == bool(nx.get_node_attributes(G, title))


@pytest.mark.parametrize(
    "text, wanted",
    [
        ("member,age|m0,30|m9,40", {"m0": (0, 30), "m9": (0, 40)}),
        ("bill,age|b1,30|b9,40", {"b1": (1, 30), "b9": (1, 40)}),
        ("motion,age|b1,30|b9,40", {"b1": (1, 30), "b9": (1, 40)}),
        ("z,age|b1,30|b9,40", {"b1": (1, 30), "b9": (1, 40)}),
        ("z,age|m0,30|m9,40", {"m0": (0, 30), "m9": (0, 40)}),
        ("member,age|m0,30|m0,40", {"m0": (0, 40)}),
        ("member,bill,age|m0,b1,30|m0,b2,40", {"b1": (1, 30), "b2": (1, 40)}),
        ("member,term,age|m0,7,30|m0,6,20|m9,6,40|m1,6,50", {"m0": (0, 30), "m1": (0, 50)}),
    ],
)
@pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
def test_a_table_of_nodes_joins_the_side_that_it_names(saved, text, wanted):
    G = roll_calls(saved, "term", "7," * 18, nodes=saved(lines(text), "nodes.csv"))
    assert {
        v: (own["bipartite"], own["age"]) for v, own in G.nodes.items() if "age" in own
    } == wanted


@pytest.mark.parametrize(
    "nodes, wanted",
    [
        (pd.DataFrame({"age": [3, 4]}, index=["a", "z"]), {"a": 3, "z": 4}),
        (pd.DataFrame({"age": [3, 4], "who": ["b", "a"]}), {"a": 4, "b": 3}),
        ({"a": {"age": 3}}, {"a": 3}),
        (["z", "y"], {}),
        (pd.DataFrame({"age": [3, 4]}), "names a node of the network"),
        (pd.DataFrame({"who": ["a", "a"]}), "each node once"),
        (pd.DataFrame({"who": ["a", None]}), "each node once"),
        ({"a": 3}, "must be a file"),
        ([["a"]], "must be a file"),
    ],
)
def test_nodes_in_memory(saved, nodes, wanted):
    try:
        G = nxs.read_graph(saved("from,to,sign\na,b,-1\n"), nodes=nodes)
        assert nx.get_node_attributes(G, "age") == wanted
    except ValueError as error:
        assert wanted in str(error)


def test_only_what_the_schema_allows_of_a_look_is_written():
    colour = {"r": 300, "g": -1, "b": 2.6, "a": 1.5}
    given = {
        "size": 2,
        "thickness": 3,
        "shape": "disc",
        "position": {"x": 1, "y": 2},
        "color": colour,
    }
    both = {"color": {"r": 255, "g": 0, "b": 3, "a": 1}}
    assert writable_viz(given, "edge") == both | {"thickness": 3}
    assert writable_viz(given, "node") == both | {
        "size": 2,
        "shape": "disc",
        "position": {"x": 1, "y": 2, "z": 0.0},
    }
    broken = {"size": -1, "position": {"x": 1, "y": 1e39}, "color": {"r": 1, "g": 1}, "z": "disc"}
    assert writable_viz(broken, "node") == writable_viz({"size": "2"}, "node") == {}
