"""Pajek, UCINET, GraphML and other programs' GEXF."""

import contextlib

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_signed import read_graph
from tests.graphs import ties_of

VERTICES = "*vertices 3\n1 \"a\"\n2 b\n3 'c'\n"
DL = "dl n=3 format={}\nlabels:\na,b,c\ndata:\n"
GEPHI = """<?xml version='1.0' encoding='UTF-8'?>
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
<graph defaultedgetype="undirected">
<attributes class="edge"><attribute id="s" title="Sign" type="integer"><default>1</default>
</attribute></attributes>
<nodes><node id="0" label="a"><viz:color hex="#ff0000"/><viz:position x="1" y="2"/></node>
<node id="1" label="b"/><node id="2" label="c"/></nodes>
<edges><edge source="0" target="1" weight="2.0"/>
<edge source="1" target="2"><attvalues><attvalue for="s" value="-1"/></attvalues></edge></edges>
</graph></gexf>"""
GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>
<edge source="a" target="b"><data key="w">2</data></edge>
<edge source="b" target="c"><data key="w">-1</data></edge></graph></graphml>"""
SAME = {
    "edges": VERTICES + '*Arcs\n*Edges\n% remark\n1 2 2 c Red l "a tie"\n2 3 -1 [1-3, 5]\n',
    "edge list": VERTICES + "*Edges\n1 2 2\n*Edgeslist\n2 -3\n",
    "matrix": VERTICES + "*Matrix\n0 2 0\n2 0 -1 0\n-1 0\n",
    "relations": VERTICES + '*Edges :1 "likes"\n1 2 2\n*Edges :2 "dislikes"\n2 3\n',
    "full": DL.format("fullmatrix") + "0 2 0 2 0 -1 0 -1 0",
    "lower": DL.format("lowerhalf diagonal=absent") + "2\n0 -1",
    "upper": DL.format("upperhalf") + "0 2 0\n0 -1\n0",
    "embedded": "DL N = 3\nLABELS EMBEDDED\nDATA:\nc a b\na 0 0 2\nb -1 2 0\nc 0 0 -1",
    "two": "DL N=3 NM=2 FORMAT=LOWERHALF DIAGONAL ABSENT\nROW LABELS:\na\nb\nc\n"
    "LEVEL LABELS:\nXNEG\nXPOS\nDATA:\n0 0 1\n2 0 0",
    "Gephi": GEPHI,
    "GraphML": GRAPHML,
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_graph(saved, form):
    G = read_graph(saved(SAME[form].replace("\n", "\r\n")))
    assert (type(G), ties_of(G)) == (nx.Graph, [("a", "b", 2), ("b", "c", -1)])


@pytest.mark.parametrize(
    "name, side",
    [("negotiates", 1), ("arrivals", 1), ("non-hostile", 1), ("Dislikes", -1), ("SAMPNEG", -1)],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_relations_are_hostile_by_whole_words(saved, name, side):
    path = saved(f'{VERTICES}*Edges :1 "{name}"\n1 2\n')
    assert ties_of(read_graph(path)) == [("a", "b", side)]
    assert ties_of(read_graph(path, signs={name: -side})) == [("a", "b", -side)]


def test_graphml_keys_and_nested_graphs(saved):
    text = GRAPHML.replace("<graph ", '<key id="w" for="node" attr.name="age"/><graph ')
    inner = '<graph edgedefault="directed"><node id="d"/><edge source="d" target="a"/></graph>'
    G = read_graph(saved(text.replace('"c"/>', f'"c"><data key="w">old</data>{inner}</node>', 1)))
    assert G.nodes["c"] == {"age": "old"} and G["b"]["c"]["weight"] == -1
    assert G.has_edge("d", "a") and not G.has_edge("a", "d") and G.has_edge("b", "a")


def test_sif_has_several_targets_and_lone_nodes(saved):
    G = read_graph(saved("a activates b c\nb inhibits c\nd\n", "genes.sif"))
    assert (ties_of(G), list(G)) == ([("a", "b", 1), ("a", "c", 1), ("b", "c", -1)], list("abcd"))


def test_pajek_keeps_arcs_namesakes_options_and_partitions(saved):
    text = '*Network n\n*Vertices 3\n1 "x" 0.5 0.25 box ic Red\n2 "x"\n*Arcs\n1 2 -1 c Blue\n'
    G = read_graph(saved(text + "*Edges\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n"))
    assert ties_of(G) == [("3", "x (2)", 1), ("x", "x (2)", -1), ("x (2)", "3", 1)]
    assert G.nodes["x"] == {"x": 0.5, "y": 0.25, "shape": "box", "ic": "Red", "p": 1}
    assert (G.nodes["x (2)"]["label"], G["x"]["x (2)"]["c"]) == ("x", "Blue")


@pytest.mark.parametrize(
    "text", ["*Vertices 3 1\n*Matrix\n1 -2", "dl nr=1, nc=2 col labels:\n2 3\ndata:\n1 -2"]
)
def test_two_modes(saved, text):
    G = read_graph(saved(text))
    assert ties_of(G) == [("1", "2", 1), ("1", "3", -2)]
    assert dict(G.nodes("bipartite")) == {"1": 0, "2": 1, "3": 1}


def test_ucinet_lists_and_the_choice_of_matrices(saved):
    path = saved("dl n=3 nm=2 format=edgelist1\nlabels embedded:\ndata:\na b 2\n!\nb c\n")
    with pytest.raises(ValueError, match="2 matrices"):
        read_graph(path)
    assert ties_of(read_graph(path, network=(1, 2))) == [("a", "b", 2), ("b", "c", -1)]
    assert len(ties_of(read_graph(saved(DL.format("nodelist1") + "1 2 3\n2 3")))) == 3


@pytest.mark.parametrize("write", [nx.write_gexf, nx.write_graphml])
def test_files_that_networkx_writes(tmp_path, monastery, write):
    write(monastery, tmp_path / "file")
    G = read_graph(tmp_path / "file")
    assert (ties_of(G), dict(G.nodes("faction"))) == (
        ties_of(monastery),
        dict(monastery.nodes("faction")),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (VERTICES + "*Arcs\n1 4 1", "line 6.*'4'"),
        (VERTICES + "*Arcs\n1 2 much", "line 6.*'much'"),
        (VERTICES + "*Arcs\n1", "line 6.*two vertices"),
        (VERTICES + "*Matrix\n0 1", "line 5.*9 values"),
        (VERTICES + "*Sides\n", "line 5.*unknown section"),
        (VERTICES + "1 again", "line 5.*twice"),
        (f"*Network A\n{VERTICES}*Network B\n{VERTICES}", "1 'A', 2 'B'.*network="),
        ("*Vertices 2000000000", "line 1.*past the limit"),
        ("dl n=2000000000 data: 1", "line 1.*past the limit"),
        ("dl n=900000 data: 1", "810,000,000,000 cells"),
        (DL.format("fullmatrix") + "0 1 1\n1 0 x\n1 1 0", "line 6.*'x'"),
        (DL.format("edgelist1") + "1 2\n1 9", "line 6.*'9'"),
        (GEPHI[:-9], "line 10.*XML is broken"),
        (GEPHI.replace('target="2"', 'target="5"'), "line 9.*'5' is not a node"),
        (GEPHI.replace('value="-1"', 'value="no"'), "line 9.*'no'"),
        ('<!DOCTYPE g [<!ENTITY a "aaaa">]>\n' + GRAPHML, "line 1.*entity"),
        (GRAPHML.replace("<node", "<hyperedge/><node", 1), "line 3.*hyperedge"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(saved, text, message):
    with pytest.raises(nx.NetworkXError, match=f"ties.csv.*{message}"):
        read_graph(saved(text))


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(st.sampled_from([*SAME.values(), "from,to,sign\na,b,1\n", ",a,b\na,0,1\nb,1,0"]), st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(saved, text, data):
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.text('01-9,;"*:=<> \n#a[', max_size=3))
    with contextlib.suppress(nx.NetworkXError):
        G = read_graph(saved(text[:start] + patch + text[start + data.draw(st.integers(0, 6)) :]))
        assert {sign for *_, sign in G.edges(data="sign")} <= {1, -1}


@pytest.mark.parametrize(
    ("name", "network", "counts"),
    [
        ("bitcoin_alpha.csv", None, (3783, 24186)),
        ("bitcoin_otc.csv", None, (5881, 35592)),
        ("Sampson.paj", "Sampson", (25, 322)),
        ("Sampson.paj", 2, (18, 33)),
        ("SAM_AFF4.NET", None, (18, 103, 47)),
        ("GAMA.NET", None, (16, 116, 58)),
        ("GAMA.DAT", None, (16, 58, 29)),
        ("Stranke94.net", None, (10, 45, 27)),
        ("sc2001signed.net", None, (35, 232, 85)),
    ],
)
def test_files_from_the_field(real_data, name, network, counts):
    G = read_graph(real_data / name, network=network)
    hostile = sum(sign < 0 for *_, sign in G.edges(data="sign"))
    assert (len(G), G.number_of_edges(), hostile)[: len(counts)] == counts
