"""annotate, and the pictures."""

import colorsys
import copy
import io
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from matplotlib.figure import Figure
from matplotlib.text import Text
from scipy.spatial.distance import cdist, pdist

import nx_signed as nxs
from nx_signed._core.palette import FACTIONS, FRIENDLY, HOSTILE
from tests.effort import examples
from tests.graphs import awkward_graphs, heavy_tailed, signed

# Machado, Oliveira and Fernandes (2009): protanopia, deuteranopia and tritanopia in linear RGB.
BLINDNESS = [
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
]


@examples(25)
@given(awkward_graphs())
def test_annotations_agree_with_the_functions_they_come_from(G):
    walk = nxs.WeakWalk(traps="restart")
    before, source = copy.deepcopy(G), next(iter(G))
    H = nxs.annotate(G, sources=[source], seed=0)
    assert nx.utils.graphs_equal(G, before)
    community = dict(H.nodes("community"))
    assert nxs.adjusted_rand_index(community, nxs.signed_communities(G, walk=walk, seed=0)) == 1
    assert dict(H.nodes("walk_length")) == pytest.approx(nxs.expected_walk_length(G, walk))
    row = nxs.weak_walk_similarity(G, source, traps="restart")
    assert dict(H.nodes(f"similarity_to_{source}")) == pytest.approx(row)
    kernel = nxs.weak_walk_similarity(G, traps="restart")
    for u, v, tie in H.edges(data=True):
        own = kernel.nodes[u]["self_similarity"]
        wanted = own if u == v else kernel[u].get(v, {"weight": 0})["weight"]
        assert tie["similarity"] == pytest.approx(wanted, abs=1e-9)
        against = (community[u] == community[v]) == (tie["sign"] < 0)
        assert tie["frustrated"] == (against and tie["weight"] > 0)


def test_signed_degrees():
    H = nxs.annotate(signed([("a", "b", 1, 2), ("a", "c", -1, 3), ("c", "a", -1)], nx.DiGraph))
    names = [f"{side}{way}_degree" for side in ("positive", "negative") for way in ("", "_in")]
    assert [H.nodes["a"][name] for name in names] == [2, 0, 3, 1]


def test_factions_lie_apart_and_nodes_do_not_overlap():
    G = nxs.signed_sbm([90, 40, 12, *[3] * 14, 1, 1], 0.2, seed=0)
    H = nxs.annotate(G, communities=dict(G.nodes("block")))
    points = np.array([[viz["position"][axis] for axis in "xy"] for _, viz in H.nodes("viz")])
    block = np.array([block for _, block in G.nodes("block")])
    apart = cdist(points, points)[block[:, None] != block].min()
    assert apart > pdist(points).min() > np.median([viz["size"] for _, viz in H.nodes("viz")])


def test_own_attributes_are_moved_with_a_warning(tribes):
    nx.set_node_attributes(tribes, "mine", "community")
    with pytest.warns(UserWarning, match="'community' as 'original_community'"):
        H = nxs.annotate(tribes)
    with pytest.warns(UserWarning):
        again = nxs.annotate(H)
    assert (
        H.nodes["Ove"]["original_community"] == again.nodes["Ove"]["original_community"] == "mine"
    )


@pytest.mark.parametrize("colours", [FACTIONS[:8], [FRIENDLY, HOSTILE]])
def test_colours_stay_distinct_for_colour_blind_readers(colours):
    linear = (np.array([list(bytes.fromhex(colour[1:])) for colour in colours]) / 255) ** 2.2
    for matrix in BLINDNESS:
        assert pdist(np.clip(linear @ np.transpose(matrix), 0, 1) ** (1 / 2.2)).min() > 0.15


@pytest.mark.slow
@examples(6)
@given(awkward_graphs())
def test_every_picture_renders_with_every_name(G):
    G.add_node(r"$\broken{$")
    figure = Figure()
    first, second, third, fourth = figure.subplots(4)
    assert nxs.draw_signed_network(G, ax=first, pos="walk") is first
    nxs.draw_node_similarity(G, next(iter(G)), ax=second)
    nxs.draw_similarity_matrix(G, ax=third)
    nxs.draw_transition_graph(G, "srwr", source=next(iter(G)), ax=fourth)
    figure.savefig(io.BytesIO(), dpi=20)
    for texts in (first.texts, second.texts, third.get_yticklabels()):
        assert sorted(text.get_text() for text in texts) == sorted(map(str, G))


def test_pictures_show_the_right_numbers(tribes):
    ax = nxs.draw_similarity_matrix(tribes, ax=Figure().gca())
    names = [text.get_text() for text in ax.get_yticklabels()]
    kernel = nx.to_numpy_array(nxs.weak_walk_similarity(tribes), names)
    assert np.allclose(ax.images[0].get_array(), kernel)
    assert np.count_nonzero(np.diff([tribes.nodes[name]["faction"] for name in names])) == 2
    dots = nxs.draw_node_similarity(tribes, "Ove", ax=Figure().gca()).collections[0]
    assert np.allclose(dots.get_array(), list(nxs.weak_walk_similarity(tribes, "Ove").values()))


def test_a_missing_extra_says_what_to_install(tribes, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        nxs.draw_signed_network(tribes)


def test_no_faction_has_the_colour_of_a_sign():
    def hue_and_saturation(colour):
        return colorsys.rgb_to_hsv(*bytes.fromhex(colour[1:]))[:2]

    for hue, saturation in map(hue_and_saturation, FACTIONS):
        gaps = [abs(hue - hue_and_saturation(sign)[0]) for sign in (FRIENDLY, HOSTILE)]
        assert saturation < 0.1 or min(gaps) > 0.07


def test_the_walk_layout_parts_nodes_that_have_the_same_ties():
    G = signed([("hub", "foe", -1), *(("hub", leaf, 1) for leaf in range(40))])
    dots = nxs.draw_signed_network(G, pos="walk", ax=Figure().gca()).collections[0]
    assert pdist(dots.get_offsets()).min() > 0.04


def test_long_names_do_not_overlap(tribes):
    G, figure = nx.relabel_nodes(tribes, "The people of {} valley".format), Figure((8, 7))
    ax = nxs.draw_signed_network(G, seed=0, ax=figure.gca())
    figure.savefig(io.BytesIO())
    boxes = [Text.get_window_extent(text) for text in ax.texts]
    assert len(boxes) == 16 and all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_letters_that_no_font_has_get_advice():
    with pytest.warns(nxs.SignedGraphWarning, match="Noto Sans CJK"):
        nxs.draw_signed_network(signed([("\U00018b00", "b", -1)]), ax=Figure().gca())


@pytest.mark.parametrize("p, caption", [(0.15, ""), (1, "A band is")])
def test_many_ties_are_drawn_as_the_legend_says(p, caption):
    ax = nxs.draw_signed_network(nxs.signed_sbm([40] * 3, p, seed=0), "block", ax=Figure().gca())
    assert ax.get_legend().get_title().get_text()[:9] == caption
    styles = [p.get_linestyle() for p in ax.patches] or [
        d for _, d in ax.collections[0].get_linestyle()
    ]
    assert any(style not in ("-", None) for style in styles)


def test_the_signed_matrix_is_in_the_order_of_the_groups():
    G = signed([(0, 1, -1, 2), (1, 2, 1, 3)], nx.DiGraph)
    ax = nxs.draw_signed_matrix(G, [{2}, {0, 1}], ax=Figure().gca())
    assert ax.images[0].get_array().tolist() == [[0, 0, 0], [0, 0, -2], [3, 0, 0]]


def test_the_keywords_of_networkx_reach_the_picture(tribes):
    sizes = {node: 10 * place for place, node in enumerate(tribes, 1)}
    look = {
        "node_size": sizes,
        "node_color": "red",
        "edge_color": ("green", "black"),
        "font_size": 13,
    }
    ax = nxs.draw_signed_network(tribes, ax=Figure().gca(), labels={"Ove": "Here"}, seed=0, **look)
    assert ax.collections[-1].get_sizes().tolist() == list(sizes.values())
    assert ax.collections[-1].get_facecolor().tolist() == [[1, 0, 0, 1]]
    assert [(text.get_text(), text.get_fontsize()) for text in ax.texts] == [("Here", 13)]
    assert {line.get_color() for line in ax.get_legend().get_lines()} == {"green", "black"}
    with pytest.raises(TypeError, match="unknown keyword 'node_colour'"):
        nxs.draw_signed_network(tribes, ax=Figure().gca(), node_colour="red")


@pytest.mark.parametrize("size", [(4, 3), (6.4, 4.8), (3, 6)])
def test_a_legend_of_an_attribute_stays_inside_the_figure(tribes, size):
    nx.set_node_attributes(tribes, {v: f"the valley of {v[0]}" for v in tribes}, "home")
    figure = Figure(size)
    legend = nxs.draw_signed_network(tribes, color_by="home", ax=figure.gca(), seed=0).get_legend()
    figure.draw_without_rendering()
    assert "the valley of G" in [text.get_text() for text in legend.get_texts()]
    assert all(figure.bbox.contains(*corner) for corner in legend.get_window_extent().corners())


def test_the_colours_of_a_walk_tell_most_nodes_apart():
    G = heavy_tailed(600, 3000)
    dots = nxs.draw_node_similarity(G, 0, "block", ax=Figure().gca()).collections[-2]
    assert np.mean(abs(dots.norm(dots.get_array()) - 0.5) > 0.08) > 0.7


def test_an_explanation_shows_its_shares(tribes):
    ax = nxs.draw_explanation(tribes, "Alika", "Kohik", routes=2, ax=Figure().gca())
    assert {"50.3%", "12%", "Geham", "Gahuk", "Notoh"} <= {text.get_text() for text in ax.texts}
