"""Each table is read as it was saved or refused, and the user can always decide."""

import gzip
import warnings
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

from nx_signed import SignedGraphWarning, read_graph
from tests.graphs import ties_of
from tests.io.published import CASES, EXPECTED, options_of
from tests.io.saved_tables import same_ties, saved_table

pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.parametrize("packed", [False, True])
def test_files_shaped_like_published_ones(saved, name, packed):
    wanted, data = EXPECTED[name], (CASES / name).read_bytes()
    path = saved(gzip.compress(data), f"{Path(name).name}.gz") if packed else CASES / name
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            G = read_graph(path, **options_of(name))
        except ValueError as error:
            assert "refuse" in wanted["expect"] and wanted.get("says", "") in str(error)
            if not name.startswith("exports/"):
                return
            G = read_graph(path, **error.suggestions[0])
    assert "read" in wanted["expect"] or ("warn" in wanted["expect"] and caught)
    assert set(G) == set(wanted.get("nodes", G))
    assert G.is_directed() == wanted.get("directed", G.is_directed())
    if "ties" in wanted:
        ends = tuple if G.is_directed() else sorted
        ties = sorted((*ends((str(u), str(v))), w) for u, v, w in wanted["ties"])
        assert ties_of(G) == [(u, v, pytest.approx(w)) for u, v, w in ties]
    if "modes" in wanted:
        modes = [mode for _, mode in G.nodes("bipartite")]
        assert [modes.count(0), modes.count(1)] == wanted["modes"]
    if "attribute" in wanted:
        has = [wanted["attribute"] in own for own in G.nodes.values() if not own["bipartite"]]
        assert has.count(False) == (3 if "polis" in name else 0)  # who are in no group
    if "counts" in wanted:
        assert [len(G), len(G.edges), sum(w < 0 for *_, w in ties_of(G))] == wanted["counts"]


def test_random_tables_read_back_or_are_refused(saved):
    read = 0
    for seed in range(600):
        table = saved_table(seed)
        try:
            G = read_graph(saved(table.data))
        except ValueError:
            continue
        assert same_ties(G, table), seed
        read += 1
    assert read >= 0.95 * 600


@pytest.mark.parametrize("names", [None, "abcd"])
def test_a_first_row_of_whole_numbers_is_no_header(saved, names):
    rows = ["NA,1,3,2", "1,NA,1,2", "3,1,NA,-2", "2,2,-2,NA"]
    G = read_graph(saved("\n".join(map(",".join, zip(names, rows)) if names else rows)))
    a, b, c, d = names or "0123"
    assert ties_of(G) == [(a, b, 1), (a, c, 3), (a, d, 2), (b, c, 1), (b, d, 2), (c, d, -2)]


def test_the_reading_is_one_line_that_says_it_all(saved):
    text = "Survey\nwave,to,from,mood\n1,b,a,ally\n2,b,a,rival\n2,c,b,\n2,a,c,ally\n"
    G = read_graph(saved(text), where={"wave": 2}, missing="skip")
    assert ties_of(G) == [("a", "b", -1), ("a", "c", 1)]
    assert G.graph["reading"] == (
        "an edge list with source 'from', target 'to', sign 'mood'; undirected, because no pair is "
        "listed in both orders; 3 nodes, 1 friendly and 1 hostile tie; skipped 1 title row, "
        "1 row outside where={'wave': 2}, 1 row without a sign"
    )


def test_a_table_with_two_good_readings_is_refused_with_both(saved):
    path = saved("buyer,sign,broker,cost,seller\nx,1,y,0.5,z\ny,-1,w,2,x\nz,1,x,1,v\n")
    with pytest.raises(ValueError, match="more than one way") as refusal:
        read_graph(path)
    assert "target='broker'" in str(refusal.value) and "target='seller'" in str(refusal.value)
    assert ties_of(read_graph(path, source="buyer", target="seller"))[1] == ("x", "y", -1)


@pytest.mark.parametrize(
    "text",
    [
        "calm,sleep,worry\n0.1,0.5,-0.4\n0.5,0.3,-0.3\n-0.4,-0.3,0.2\n0.2,0.1,-0.6\n",
        "1 -1 0 1 1\n-1 1 1 0 -1\n0 1 -1 -1 1\n",
    ],
)
def test_a_table_of_measurements_is_no_network(saved, text):
    with pytest.raises(ValueError, match="not names|observations"):
        read_graph(saved(text))


@pytest.mark.parametrize("ends", ["{},1", "1,{}"])
def test_the_hub_of_a_star_is_no_wave(saved, ends):
    rows = [f"{ends.format(n)},{rating},14074704{n}" for n, rating in [(71, 9), (43, -1), (31, 9)]]
    assert read_graph(saved("\n".join(rows))).degree("1") == 3


def test_form_decides(saved):
    path = saved("1 2 3\n2 3 -1\n3 1 2\n")
    assert ties_of(read_graph(path)) == [("1", "2", 3), ("1", "3", 2), ("2", "3", -1)]
    assert len(read_graph(path, form="matrix").edges) == 9
    with pytest.raises(ValueError, match="not a square matrix"):
        read_graph(saved("a,b,1\nb,c,-1\n"), form="matrix")


@pytest.mark.parametrize(
    "text, options",
    [
        ("a,b,bff\nb,c,meh\nc,a,ugh\n", {"signs": {"BFF": 2, "ugh": -1, "meh": None}}),
        ("from,to,code\na,b,1\nb,c,9\nc,a,0\n", {"signs": {1: 2, 0: -1, 9: None}}),
        ("from,to,rating\na,b,5\nb,c,3\nc,a,2\n", {"midpoint": 3}),
        ("a,b,3\nb,c,1\nc,a,0\n", {"midpoint": 1}),
        (",a,b,c\na,0,5,2\nb,5,0,3\nc,2,3,0\n", {"midpoint": 3}),
        (",a,b,c\na,,bff,ugh\nb,bff,,\nc,ugh,,\n", {"signs": {"bff": 2, "ugh": -1}}),
        ("a,b,2\nb,c,NA\nc,a,-1\n", {"missing": "skip"}),
        ("b,c,\na,b,2\nc,a,-1\n", {"missing": "skip"}),
        ("from,to,weight,wave\na,b,2,1.0\nb,c,,3\nc,a,-1,2\n", {"where": {"Wave": [1, 2]}}),
        ("*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2 5\n2 3 3\n1 3 2", {"midpoint": 3}),
        (",a,b,c\na,1,,\nb,2**,1,\nc,-1*,NA,1\n".replace(",1,", ",-,").replace(",1\n", ",-\n"), {}),
    ],
)
def test_the_user_s_options(saved, text, options):
    assert ties_of(read_graph(saved(text), **options)) == [("a", "b", 2), ("a", "c", -1)]


@pytest.mark.parametrize(
    "options, message",
    [
        ({"where": {"wave": 3}}, "no tie has where={'wave': 3}; the values are '1', '2'"),
        ({"where": {"year": 1}}, "none of its columns"),
        ({"midpoint": 3, "weight": "wave"}, "sign=None"),
        ({"signs": {"a": "much"}}, "must give each word a number"),
        ({"missing": "drop"}, "unknown missing"),
        ({"nodes": 7}, "nodes must be"),
    ],
)
def test_options_that_do_not_fit(saved, options, message):
    with pytest.raises(ValueError, match=message):
        read_graph(saved("from,to,sign,wave\na,b,1,1\nb,c,-1,2\n"), **options)


@pytest.mark.parametrize(
    "name, message",
    [
        ("one-repeated-row.csv", "'Ann' and 'Bob'.*directed=False"),
        ("likert-1-to-5.csv", "no tie is hostile.*midpoint="),
        ("header-only.csv", "no ties"),
    ],
)
def test_doubts_are_told(name, message):
    with pytest.warns(SignedGraphWarning, match=message):
        read_graph(CASES / name)


def test_a_table_of_nodes_adds_attributes_and_isolated_nodes(saved):
    people = saved(
        "Our class\n\nAge;Name;Party\n31;Ann;red\n45;Zed;\n28,5;Bob;blue\n", "people.csv"
    )
    G = read_graph(CASES / "ties.csv", nodes=people)
    assert (G.nodes["Ann"], G.nodes["Zed"]) == ({"Age": 31, "Party": "red"}, {"Age": 45})
    assert (G.degree("Zed"), G.nodes["Bob"]["Age"], len(G)) == (0, 28.5, 7)
    with pytest.raises(ValueError, match="no column names a node"):
        read_graph(CASES / "ties.csv", nodes=saved("name,age\nx,1\n", "others.csv"))


def test_a_stacked_correlation_matrix_is_undirected(saved):
    G = read_graph(saved("Var1,Var2,value\na,a,1\na,b,-0.5\nb,a,-0.5\nb,b,1\n"))
    assert (type(G), ties_of(G)) == (nx.Graph, [("a", "b", -0.5)])


@pytest.mark.parametrize("cell, message", [("=B9", "C3 holds a formula"), ("#N/A", "C3 .* #N/A")])
def test_a_cell_of_a_workbook_without_a_value_is_named(tmp_path, cell, message):
    book = openpyxl.Workbook()
    for row in [["from", "sign", "to"], ["a", 1, "b"], ["b", -1, cell]]:
        book.active.append(row)
    book.save(tmp_path / "ties.xlsx")
    with pytest.raises(ValueError, match=message):
        read_graph(tmp_path / "ties.xlsx")
