"""A report numbers groups of one size in the graph's order, which the search does not."""

import networkx as nx
import pytest

import nx_signed
from nx_signed._cli.main import main
from nx_signed.community._verdict import Verdict
from tests.graphs import parties_in_camps


@pytest.fixture
def both_orders():
    G = parties_in_camps(0, size=25)
    backwards = nx.Graph()
    backwards.add_nodes_from(reversed(list(G)))
    backwards.add_edges_from(reversed(list(G.edges(data=True))))
    return G, backwards


def test_the_page_offers_every_level_whatever_the_order_of_the_nodes(both_orders):
    for G in both_orders:
        assert len(nx_signed.community_levels(G, seed=0)) == 2
        assert nx_signed.write_report(G, seed=0).html.count('"groupNames"') == 2


def test_the_command_judges_its_groups_once(both_orders, tmp_path, monkeypatch):
    judged, start = [], Verdict.__init__
    monkeypatch.setattr(Verdict, "__init__", lambda *given: judged.append(start(*given)))
    for G in both_orders:
        nx.write_gml(G, path := tmp_path / "ties.gml")
        judged.clear()
        assert not main(["report", str(path), "-k", "2", "-o", str(tmp_path / "page.html")])
        assert len(judged) == 1
