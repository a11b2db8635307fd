"""The lines, dots, names and keys of the pictures, read back from Matplotlib."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch
from pytest import approx

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed._core.palette import FRIENDLY, HOSTILE
from nx_signed.drawing import _canvas, _explanations, _heat_maps, _layout, _names, _networks
from tests.graphs import random_signed, signed

CORNERS = np.array([[0.0, 0], [2, 0], [0, 2]])


@pytest.fixture
def ax():
    return FigureCanvasAgg(Figure((6, 4), dpi=144)).figure.subplots()


def arrows(ax):
    return [own for own in ax.get_children() if isinstance(own, FancyArrowPatch)]


def dots(ax):
    return [own for own in ax.collections if isinstance(own, PathCollection)]


def key(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def ties(G):
    return read_network(G, "sign", "weight").ties


def test_dots_share_a_fixed_area_and_only_large_ones_have_an_outline(ax):
    assert [_canvas.node_area(n) for n in (1, 100, 10**6)] == [220, 60, 1.5]
    assert _canvas.node_radius(3, {"node_size": 100}) == 6
    drawn = [_canvas.draw_nodes(ax, CORNERS, "red", {"node_size": size}) for size in (20, 40)]
    assert [own.get_linewidths()[0] for own in drawn] == [0, 0.7]


def test_the_user_s_colours_and_limits_replace_ours(ax):
    ours = {"cmap": "gray", "vmin": -9, "vmax": 9}
    assert _canvas.draw_nodes(ax, CORNERS, [1, 2, 3], {"width": 1}, **ours).get_clim() == (-9, 9)
    assert _canvas.draw_nodes(ax, CORNERS, [1, 2, 3], {"vmin": 0}, **ours).get_clim() == (0, 3)
    blue = _canvas.draw_nodes(ax, CORNERS, "red", {"node_color": (0, 0, 1)})
    assert blue.get_array() is None and to_hex(blue.get_facecolor()[0]) == "#0000ff"
    mixed = _canvas.draw_nodes(ax, CORNERS, ("red", "red", "blue"), {})
    assert len(mixed.get_facecolor()) == 3


@pytest.mark.parametrize(
    "given, wanted",
    [
        ("red", ["red", "red"]),
        (("red", "blue"), ["red", "blue"]),
        (["red", "blue"], ["red", "blue"]),
        ((1, 0, 0), [(1, 0, 0)] * 2),
    ],
)
def test_one_colour_serves_both_signs_and_two_serve_one_each(given, wanted):
    strokes = _canvas.strokes_of({"edge_color": given})
    assert [strokes[kind][0] for kind in ("positive", "negative")] == wanted


@pytest.mark.parametrize("directed, bends", [(True, [0.15, 0.3]), (False, [0.075, 0.225])])
def test_parallel_ties_bend_apart_and_a_loop_is_a_circle_on_its_node(ax, directed, bends):
    ends, kinds = (np.array([0, 0, 2]), np.array([1, 1, 2])), ["positive", "negative", "positive"]
    _canvas.draw_ties(ax, CORNERS, ends, kinds, np.array([1.2, 2.4, 1]), directed, 1, {"width": 3})
    assert [own.get_connectionstyle().rad for own in arrows(ax)] == approx(bends)
    assert [own.get_linewidth() for own in arrows(ax)] == approx([3, 6])
    assert {own.get_arrowstyle().arrow for own in arrows(ax)} == {"-|>" if directed else "-"}
    (loop,) = (own for own in ax.patches if isinstance(own, Circle))
    assert loop.radius == approx(2 * (0.04 + bends[0] / 15))
    assert list(loop.center) == approx([0, 2 + loop.radius])


def test_many_lines_are_thinner_and_fainter(ax):
    count = 400 * 32
    ends = np.zeros(count, int), np.ones(count, int)
    _canvas.draw_ties(ax, CORNERS, ends, ["positive"] * count, np.full(count, 2.0), False, 0.5, {})
    (lines,) = ax.collections
    assert lines.get_linewidths()[0] == approx(0.6 * 2 / 4) and not lines.get_rasterized()
    assert lines.get_alpha() == approx(0.7 * 0.5 / 4)


def test_a_line_is_as_wide_as_the_root_of_its_strength(ax):
    G = signed([(0, 1, 1, 1), (1, 2, -1, 4), (0, 2, -1, 7)])
    assert _networks.draw_some_ties(ax, ties(G), CORNERS, 1, {}) == ""
    found = sorted((own.get_linewidth(), to_hex(own.get_edgecolor())) for own in arrows(ax))
    assert [width for width, _ in found] == approx(1.2 * np.sqrt([1 / 4, 1, 7 / 4]))
    assert [colour.upper() for _, colour in found] == [FRIENDLY, HOSTILE, HOSTILE]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("own, wanted", [(None, {(2, 1), (0, 1)}), (2, {(2, 1)})])
def test_of_too_many_ties_the_strongest_are_drawn(ax, monkeypatch, kind, own, wanted):
    monkeypatch.setattr(_networks, "MOST_TIES", 2)
    monkeypatch.setattr(_networks, "_MOST_OWN_TIES", 1)
    G = signed([(0, 1, 1, 4), (2, 1, -1, 9), (2, 0, 1, 1)], kind)
    caption = _networks.draw_some_ties(ax, ties(G), CORNERS, 1, {}, own)
    whose = "of the source" if own else "of all 3"
    assert caption == f"The lines are the {len(wanted)} strongest ties {whose}."
    row = {tuple(point): node for node, point in enumerate(CORNERS)}
    found = {
        tuple(row[tuple(end)] for end in arrow._posA_posB): arrow.get_linestyle()
        for arrow in arrows(ax)
    }
    turned = (lambda pair: pair) if G.is_directed() else (lambda pair: tuple(sorted(pair)))
    assert found == {turned(pair): "--" if 2 in pair else "-" for pair in wanted}


def test_a_band_joins_the_middles_of_two_groups_and_is_as_wide_as_their_ties(ax):
    G = signed([(0, 1, 1, 50), (2, 3, 1, 50), (0, 2, -1, 10), (1, 3, 1, 4), (3, 4, -1, 0.1)])
    points = np.array([[0.0, 0], [2, 0], [5, 4], [5, 6], [9, 9]])
    _networks.draw_bands(ax, ties(G), np.array([0, 0, 1, 1, 2]), points, {"width": 2})
    friendly, hostile = arrows(ax)
    assert np.allclose([friendly._posA_posB, hostile._posA_posB], [[1, 0], [5, 5]])
    assert [own.get_linewidth() for own in arrows(ax)] == approx([8, 20])
    assert [own.get_alpha() for own in arrows(ax)] == approx([0.41, 0.65])
    assert friendly.get_connectionstyle().rad > 0 > hostile.get_connectionstyle().rad
    assert friendly.get_linestyle() == "-"
    assert hostile._unscaled_dash_pattern[1] == approx((1.2, 0.4))


def test_colour_scales_are_centred_on_zero():
    assert _canvas.scale(np.array([0, 0, -3.0, 3]))["vmax"] == 3
    norm = _canvas.logarithmic_scale(np.array([0, 0.002, -0.002, 0.002, -2]))["norm"]
    assert (norm.vmin, norm.linthresh, norm.vmax) == approx((-2, 0.002, 2))
    assert norm._scale._transform.linscale == approx(0.25 + 1)


def test_a_key_takes_the_columns_that_fit_and_the_picture_makes_room(ax):
    before, whole = ax.get_position(), ax.figure.bbox
    entries = [(f"a group with a long name, {n}", "red") for n in range(4)]
    _canvas.draw_legend(ax, {"negative": "hostile"}, entries, "word " * 30, style={})
    legend, after = ax.get_legend(), ax.get_position()
    box = legend.get_window_extent()
    assert legend._ncols == 2 and box.width < before.width * whole.width
    assert [len(line) for line in legend.get_title().get_text().split("\n")] == [64, 64, 19]
    assert after.y1 == approx(before.y1)
    assert after.y0 - before.y0 == approx(1.1 * box.height / whole.height + 0.01)


def test_a_long_key_leaves_a_fifth_of_the_picture(ax):
    before = ax.get_position().height
    _canvas.draw_legend(ax, {}, [("x" * 80, "red")] * 30, style={})
    assert ax.get_position().height == approx(before / 5)


def test_long_names_are_wrapped_or_cut():
    assert _names.shortened("x" * 32, lines=1) == "x" * 32
    assert _names.shortened("x" * 33, lines=1) == "x" * 31 + "…"
    assert _names.shortened("abcdefghij " * 2) == "abcdefghij\nabcdefghij"
    assert _names.shortened("abcdefghij " * 4) == "abcdefghij\n" * 2 + "abcdefghij…"


def test_names_go_below_their_nodes_and_a_crowded_one_has_a_line(ax):
    ax.set(xlim=(-1, 1), ylim=(-1, 1))
    points = np.array([[0.8, 0.8]] + [[0.0, 0.0]] * 9)
    _names.draw_names(ax, points, ["Alone", *"ABCDEFGHI"], {"node_size": 100})
    ax.figure.canvas.draw()
    boxes = [type(ax.title).get_window_extent(text) for text in ax.texts]
    assert ax.texts[0].xyann == approx((0, -(6 + boxes[0].height / 4 + 0.5)))
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    lines = [text.arrow_patch.get_alpha() for text in ax.texts]
    assert lines[:5] == [0] * 5 and lines[-1] == 1
    assert np.hypot(*ax.texts[-1].xyann) < 6 + 9 + 12


def test_fonts_are_added_only_for_letters_that_the_usual_one_lacks():
    assert _names.fonts_for(["Zoë\n"]) == ["sans-serif"]
    assert len(_names.fonts_for(["ⓐ"])) == 2  # which Matplotlib's own STIX fonts have


def test_an_explanation_runs_from_left_to_right_with_each_hostile_tie_s_share(ax):
    G = signed([("s", "a", 1, 3), ("s", "b", 1), ("a", "t", -1), ("b", "t", -1)], nx.DiGraph)
    nxs.draw_explanation(G, "s", "t", ax=ax, node_size={"s": 10, "a": 20, "b": 30, "t": 40})
    where = {t.get_text(): getattr(t, "xy", None) for t in ax.texts}
    shares = {t.get_text(): t.get_position() for t in ax.texts if "%" in t.get_text()}
    assert np.allclose([where[v] for v in "sabt"], [(0, 0), (1, 0.2), (1, -0.8), (2, 0)])
    assert shares["75%"] == approx((1.4, 0.12)) and shares["25%"] == approx((1.4, -0.48))
    assert sorted(own.get_linewidth() for own in arrows(ax)) == approx([1.2, 1.2, 2.7, 5.7])
    assert dots(ax)[0].get_sizes().tolist() == [10, 20, 30, 40]
    assert _explanations._places({(0, 1): 0, (1, 2): 0, (2, 3): 0}, 0, 3)[2] == approx([2, 0.3])


def test_a_heat_map_has_its_cells_borders_and_names_in_line(ax):
    G = nxs.signed_sbm([50, 30, 1], 1.0, seed=0)
    nxs.draw_signed_matrix(G, {v: "ABC"[block] for v, block in G.nodes(data="block")}, ax=ax)
    assert list(ax.images[0].get_extent()) == [-0.5, 80.5, 80.5, -0.5]
    assert [line.get_ydata()[0] for line in ax.lines[::2]] == [49.5, 79.5]
    named = [(text.get_position()[1], text.get_text()) for text in ax.get_yticklabels()]
    assert named == [(25, "A"), (65, "B")]
    nxs.draw_signed_matrix(G, "block", with_labels=True, ax=ax)
    assert ax.get_yticklabels()[0].get_fontsize() == approx(330 / 81)


def test_a_large_matrix_is_averaged_and_a_sparse_one_more_so(ax):
    table = np.arange(16.0).reshape(4, 4)
    assert _heat_maps._pooled(table, np.array([1, 0, 1, 0]), 2).tolist() == [[10, 9], [6, 5]]
    for degree, side in ((4, 150), (20, 200)):
        G = random_signed(200, degree)
        nxs.draw_signed_matrix(G, dict.fromkeys(G, 0), ax=ax)
        assert len(ax.images[-1].get_array()) == side


def test_the_two_kinds_of_walker_stand_on_two_even_rings(ax):
    nxs.draw_transition_graph(signed([(0, 1, 1), (1, 2, -1), (2, 3, 1)]), ax=ax)
    upper, lower = np.split(np.array(dots(ax)[0].get_offsets()), 2)
    assert np.allclose(upper - lower, (0, 1.2))
    ring = upper[:, 0] + 1j * (upper[:, 1] - 0.6) / 0.33
    assert ring == approx(np.exp(2.8j) * 1j ** np.arange(4))


@pytest.mark.parametrize(
    "values, wanted",
    [
        ([None] * 10 + ["x"] * 6, ["no label", "x"]),
        ([1] * 10 + [2] * 6, ["own 1", "own 2"]),
        (range(16), []),
    ],
)
def test_an_attribute_gets_a_key_or_a_colour_bar(ax, tribes, values, wanted):
    nx.set_node_attributes(tribes, dict(zip(tribes, values)), "own")
    nxs.draw_signed_network(tribes, "faction", color_by="own", ax=ax)
    assert key(ax)[2:] == wanted and len(ax.figure.axes) == 1 + (not wanted)


def test_the_source_is_a_star_larger_than_the_other_dots(ax, tribes):
    nxs.draw_node_similarity(tribes, "Masil", "faction", ax=ax)
    others, star = dots(ax)
    assert star.get_sizes() == 2.5 * others.get_sizes()


def test_points_keep_their_squares_unless_those_are_taken():
    apart = np.array([[0.2, 0.7], [3.9, 0.1], [-2.5, 1.5], [0.1, -3.4]])
    assert _layout._seated(apart).tolist() == [[0.5, 0.5], [3.5, 0.5], [-2, 1.5], [0.5, -3.5]]
    seats = _layout._seated(np.random.default_rng(0).random((100, 2)))
    assert len(np.unique(seats, axis=0)) == 100 and abs(seats - 0.5).max() <= 6.5


def test_spreading_moves_only_crowded_points_and_only_as_far_as_a_dot_is_wide():
    ring = np.exp(2j * np.pi * np.arange(8) / 8)
    points = np.c_[ring.real, ring.imag]
    assert _layout.spread(points) == approx(points)
    for size, gap in ((0, 0.13), (71, 0.1)):
        rim = np.exp(2j * np.pi * np.arange(size or 8) / (size or 8))
        rim[1::2] *= 0.7
        after = _layout.spread(np.r_[[[0, 0]] * 2, np.c_[rim.real, rim.imag], points[:size] / 3])
        assert np.linalg.norm(after[0] - after[1]) == approx(gap, rel=0.01)


def test_points_on_one_spot_first_spiral_out_like_a_sunflower_s_seeds(monkeypatch):
    seen, tree = [], _layout.KDTree
    monkeypatch.setattr(
        _layout, "KDTree", lambda points: seen.append(points.copy()) or tree(points)
    )
    _layout.spread(np.zeros((5, 2)))
    wanted = 0.55 * 0.13 * np.arange(5) ** 0.5 * np.exp(1j * np.radians(137.50776) * np.arange(5))
    assert seen[0] @ [1, 1j] == approx(wanted, abs=1e-6)


def test_an_explanation_follows_the_walker_after_the_hostile_tie_too(ax):
    G = signed([("s", "a", -1), ("a", "b", 1), ("b", "t", 1)], nx.DiGraph)
    nxs.draw_explanation(G, "s", "t", ax=ax)
    assert [text.get_text() for text in ax.texts] == ["100%", *"sabt"]


def test_a_name_that_finds_no_room_beside_its_node_goes_further_out(ax):
    ax.set(xlim=(-1, 1), ylim=(-1, 1))
    ring = 0.07 * np.exp(2j * np.pi * np.arange(12) / 12)
    points, names = np.r_[[[0, 0]], np.c_[ring.real, 1.5 * ring.imag]], {0: "A"}
    _names.draw_names(ax, points, range(13), {"node_size": 100, "labels": names})
    ax.figure.canvas.draw()
    assert np.hypot(*ax.texts[0].xyann) > 18 and ax.texts[0].xyann[1] < 0


def test_positions_of_one_s_own_are_kept(ax):
    G = signed([(0, 1, 1), (1, 2, -1)])
    nxs.draw_signed_network(G, [{0, 1}, {2}], pos=dict(enumerate(CORNERS)), ax=ax)
    assert (dots(ax)[0].get_offsets() == CORNERS).all()
