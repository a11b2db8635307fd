"""write_gexf, read back by three programs."""

import datetime
import json
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from tests.graphs import awkward_graphs, signed

TESTS = Path(__file__).parent.parent
TEXT = 'a <b> & "c"\n\td\r'


def awkward():
    G = nx.MultiGraph(name="<odd>", year=1954)
    G.add_node(1, size=np.float32(2.5), mixed=1, seen=np.bool_(True), label=5)
    G.add_node("1", mixed="one", empty=None, tags=["a", (1, None)], far=math.inf, big=2**70)
    G.add_node((1, "x"), text=TEXT, bell="\x07\ud800", when=datetime.date(1968, 1, 2))
    G.add_node("", viz={"size": 3.0}, counts=np.arange(2))
    G.nodes[""].update({7: "seven", "node_for_adding": 1})
    G.add_edge(1, "1", sign=-1, weight=-2.5, id="mine", color="red", kind="kin")
    G.add_edge(1, "1", key="second", sign=1, label="again")
    G.add_edge((1, "x"), "", sign=-1, weight=0)
    G.edges[1, "1", 0]["key"] = 3
    return G


def contents(G):
    keyed = {"keys": True} if G.is_multigraph() else {}
    ends = tuple if G.is_directed() else frozenset
    edges = {(ends(edge[:2]), *edge[2:-1]): edge[-1] for edge in G.edges(data=True, **keyed)}
    about = {key: value for key, value in G.graph.items() if key != "reading"}
    return type(G), about, list(G.nodes(data=True)), edges


def expected_awkward():
    G = awkward()
    G.nodes[""]["counts"] = [0, 1]
    return G


@pytest.fixture(params=["plain", "annotated", "similarity", "transition"])
def graph(request, tribes):
    make = {
        "plain": lambda G: G,
        "annotated": lambda G: nxs.annotate(G, sources=["Ove"], seed=0),
        "similarity": nxs.weak_walk_similarity,
        "transition": lambda G: nxs.transition_graph(G, source="Ove"),
    }
    return make[request.param](tribes)


def test_read_graph_gives_everything_back(tmp_path, graph):
    nxs.write_gexf(graph, tmp_path / "g.gexf.gz")
    for *_, tie in graph.edges(data=True):
        tie.setdefault("sign", 1)
    assert contents(nxs.read_graph(tmp_path / "g.gexf.gz")) == contents(graph)


def test_awkward_values_come_back_exactly(tmp_path):
    nxs.write_gexf(awkward(), tmp_path / "g.gexf")
    assert contents(nxs.read_graph(tmp_path / "g.gexf")) == contents(expected_awkward())


@pytest.mark.parametrize("version, mark", [(1, b'format="'), (2, b'"format":')])
def test_a_stored_file_of_each_format_still_opens(tmp_path, version, mark):
    stored = TESTS / "reference" / f"format_{version}.gexf"
    assert contents(nxs.read_graph(stored)) == contents(expected_awkward())
    (tmp_path / "g").write_bytes(stored.read_bytes().replace(mark, mark + b"9"))
    with pytest.raises(ValueError, match="later release"):
        nxs.read_graph(tmp_path / "g")


titles = st.sampled_from(["a", "label", "viz", "id", "color", "x", "pid", "", "\0", 3, "start"])
values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(titles, inner, max_size=2),
    max_leaves=3,
)


@given(awkward_graphs(most=8), st.data())
def test_any_graph_comes_back(tmp_path, G, data):
    for *_, attributes in [*G.nodes(data=True), *G.edges(data=True)]:
        attributes.update(data.draw(st.dictionaries(titles, values, max_size=2)))
    nxs.write_gexf(G, tmp_path / "g.gexf")
    assert contents(nxs.read_graph(tmp_path / "g.gexf")) == contents(G)
    if G.is_multigraph() and "1.3" not in nx.readwrite.gexf.GEXF.versions:
        return
    H = nx.read_gexf(tmp_path / "g.gexf")
    assert (len(H), H.number_of_edges()) == (len(G), G.number_of_edges())
    assert all(weight > 0 for *_, weight in H.edges(data="weight"))


def check_found(graph, nodes, edges):
    """Every value is in what another program read; `edges` is keyed by the ends' texts."""
    assert (len(nodes), len(edges)) == (len(graph), graph.number_of_edges())
    for node, attributes in graph.nodes(data=True):
        assert all(nodes[str(node)][k] == v for k, v in attributes.items() if k != "viz")
    for u, v, tie in graph.edges(data=True):
        found = edges.get((str(u), str(v))) or edges[str(v), str(u)]
        assert found["sign"] == tie.get("sign", 1)
        assert found.get("weight", 1) == abs(tie.get("weight", 1))
        assert all(found[k] == value for k, value in tie.items() if k not in ("viz", "weight"))


def test_networkx_reads_it(tmp_path, graph):
    nxs.write_gexf(graph, tmp_path / "g.gexf")
    H = nx.read_gexf(tmp_path / "g.gexf")
    check_found(graph, H.nodes, {(u, v): tie for u, v, tie in H.edges(data=True)})


def by_graphology(G, path):
    if not shutil.which("node") or not (TESTS / "graphology" / "node_modules").exists():
        pytest.skip("needs Node.js, and `npm install --prefix tests/graphology`")
    nxs.write_gexf(G, path)
    command = ["node", TESTS / "graphology" / "parse.js", path]
    found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return {node["key"]: node["attributes"] for node in found["nodes"]}, found["edges"]


def test_graphology_reads_it(tmp_path, graph):
    nodes, edges = by_graphology(graph, tmp_path / "g.gexf")
    check_found(graph, nodes, {(e["source"], e["target"]): e["attributes"] for e in edges})
    colours = {(e["attributes"]["sign"], e["attributes"]["color"].split(",")[1]) for e in edges}
    assert colours <= {(1, "114"), (-1, "94")}
    for node, viz in nx.get_node_attributes(graph, "viz").items():
        assert (nodes[node]["x"], nodes[node]["size"]) == (viz["position"]["x"], viz["size"])


def test_graphology_reads_awkward_values(tmp_path):
    nodes, edges = by_graphology(awkward(), tmp_path / "g.gexf")
    assert (len(nodes), len(edges)) == (4, 3)
    assert (nodes["(1, 'x')"]["text"], nodes["1"]["big"]) == (TEXT, str(2**70))
    assert (edges[0]["attributes"]["color_"], edges[2]["attributes"]["true_weight"]) == ("red", 0)


def test_it_uses_only_what_the_schema_has(tmp_path, graph):
    """The names are those of the GEXF schemas, at github.com/gephi/gexf; only 1.3 has "kind"."""
    allowed = {
        "gexf": {"version"},
        "graph": {"defaultedgetype", "mode"},
        "attribute": {"id", "title", "type"},
        "node": {"id", "label"},
        "edge": {"id", "source", "target", "weight", "label"},
    }
    for G, version in ((graph, "1.2"), (awkward(), "1.3")):
        nxs.write_gexf(G, tmp_path / "g.gexf")
        root = ElementTree.parse(tmp_path / "g.gexf").getroot()
        assert root.get("version") == version
        for tag, names in allowed.items():
            for element in [root] if tag == "gexf" else root.iterfind(f".//{{*}}{tag}"):
                assert set(element.attrib) <= names | ({"kind"} if version == "1.3" else set())
        columns = root.findall(".//{*}attribute")
        assert all(column.get("id") == column.get("title") for column in columns)
    assert [edge.get("kind") for edge in root.iterfind(".//{*}edge")][:2] == ["hostile", "friendly"]


@pytest.mark.skipif(not os.path.exists("/dev/stdout"), reason="needs /dev/stdout")
def test_writing_to_standard_output_keeps_the_file_behind_it(tmp_path):
    code = "import nx_signed as s; s.write_gexf(s.highland_tribes_graph(), '/dev/stdout')"
    (tmp_path / "log").write_text("before\n")
    with open(tmp_path / "log", "a") as log:
        subprocess.run([sys.executable, "-c", code], stdout=log, check=True)
        log.write("after")
    text = (tmp_path / "log").read_text()
    assert text.startswith("before\n<?xml") and text.endswith("</gexf>\nafter")


def test_a_failed_write_leaves_the_old_file(tmp_path, tribes, monkeypatch):
    path = tmp_path / "g.gexf"
    path.write_text("old")
    with pytest.raises(ValueError, match="sign 0"):
        nxs.write_gexf(signed([(1, 2, 0)]), path)
    with pytest.raises(ValueError, match="'mood'"):
        nxs.write_gexf(nx.Graph([(1, 2, {"mood": -1})]), path)

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="g.gexf"):
        nxs.write_gexf(tribes, path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_friendly_ties_are_blue_and_hostile_ties_orange(tmp_path):
    nxs.write_gexf(signed([(0, 1, 1), (1, 2, -1)]), tmp_path / "g.gexf")
    colours = ElementTree.parse(tmp_path / "g.gexf").iterfind(".//{*}edge/{*}color")
    found = [tuple(int(colour.get(channel)) for channel in "rgb") for colour in colours]
    assert found == [(0, 114, 178), (213, 94, 0)]


def test_parallel_ties_keep_their_keys(tmp_path):
    G = nx.MultiGraph([("a", "b", "trade", {"sign": 1}), ("a", "b", "war", {"sign": -1})])
    nxs.write_gexf(G, tmp_path / "g.gexf")
    read = nxs.read_graph(tmp_path / "g.gexf")
    assert {key: tie["sign"] for key, tie in read["a"]["b"].items()} == {"trade": 1, "war": -1}


def test_broken_xml_is_placed_on_its_line_of_the_file(tmp_path):
    (tmp_path / "g.gexf").write_text("\n\n\n<gexf>\n<graph>\n</gexf>\n")
    with pytest.raises(nx.NetworkXError, match=r"line 6\b"):
        nxs.read_graph(tmp_path / "g.gexf")


def test_no_colour_has_an_opacity_for_which_gephi_lite_would_drop_it(tmp_path, tribes):
    nodes, edges = by_graphology(H := nxs.annotate(tribes, seed=0), path := tmp_path / "g.gexf")
    colours = [own["color"] for own in (*nodes.values(), *(edge["attributes"] for edge in edges))]
    assert all(own.startswith("rgb(") for own in colours) and len(set(colours)) == 3 + 2
    assert dict(nxs.read_graph(path).nodes("viz")) == dict(H.nodes("viz"))


def test_a_period_of_one_day_has_a_length(tmp_path, tribes):
    days = dict.fromkeys(["2020-03-04", "2020-03-05"], tribes)
    nxs.write_gexf(nxs.track_communities(days, seed=0), path := tmp_path / "g.gexf")
    assert nx.read_gexf(path).nodes["Ove"]["spells"] == [("2020-03-04", "2020-03-05T23:59:59")]
    assert list(nxs.snapshots(nxs.read_graph(path))) == list(days)
