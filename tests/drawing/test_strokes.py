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
from nx_signed._core.palette import FRIENDLY, HOSTILE
from nx_signed.drawing import _heat_maps, _layout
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


def drawn(ax, G, points=CORNERS, groups=None, **style):
    ax.clear()
    pos = dict(zip(G, points))
    return nxs.draw_signed_network(G, groups or [set(G)], pos=pos, ax=ax, **style)


def triangle():
    return signed([(0, 1, 1), (1, 2, -1), (0, 2, -1)])


def caption(ax):
    return ax.get_legend().get_title().get_text()


def test_dots_share_a_fixed_area_and_only_large_ones_have_an_outline(ax):
    for size, area in ((1, 220), (100, 60), (5000, 1.5)):
        (found,) = dots(drawn(ax, nx.empty_graph(size), np.zeros((size, 2))))
        assert found.get_sizes() == [area]
    assert arrows(drawn(ax, triangle(), node_size=100))[0].shrinkA == 6
    for area, outline in ((20, 0), (40, 0.7)):
        assert dots(drawn(ax, triangle(), node_size=area))[0].get_linewidths()[0] == outline


def test_the_user_s_colours_and_limits_replace_ours(ax):
    def limits(**style):
        ax.clear()
        return dots(nxs.draw_node_similarity(triangle(), 0, ax=ax, **style))[0].get_clim()

    similarity = nxs.weak_walk_similarity(triangle(), source=0)
    most = max(abs(similarity[1]), abs(similarity[2]))
    assert limits(width=1) == approx((-most, most))
    assert limits(vmin=0) == approx((0, max(similarity.values())))
    (blue,) = dots(drawn(ax, triangle(), node_color=(0, 0, 1)))
    assert blue.get_array() is None and to_hex(blue.get_facecolor()[0]) == "#0000ff"
    (mixed,) = dots(drawn(ax, triangle(), node_color=("red", "red", "blue")))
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
def test_one_colour_serves_both_signs_and_two_serve_one_each(ax, given, wanted):
    drawn(ax, signed([(0, 1, 1), (1, 2, -1)]), edge_color=given)
    assert [to_hex(own.get_edgecolor()) for own in arrows(ax)] == list(map(to_hex, wanted))


@pytest.mark.parametrize("directed, bends", [(True, [0.15, 0.3]), (False, [0.075, 0.225])])
def test_parallel_ties_bend_apart_and_a_loop_is_a_circle_on_its_node(ax, directed, bends):
    kind = nx.MultiDiGraph if directed else nx.MultiGraph
    drawn(ax, signed([(0, 1, 1, 1), (0, 1, -1, 4), (2, 2, 1, 1)], kind), width=3)
    assert [own.get_connectionstyle().rad for own in arrows(ax)] == approx(bends)
    assert [own.get_linewidth() for own in arrows(ax)] == approx(3 * np.sqrt([1 / 2, 4 / 2]))
    assert {own.get_arrowstyle().arrow for own in arrows(ax)} == {"-|>" if directed else "-"}
    (loop,) = (own for own in ax.patches if isinstance(own, Circle))
    assert loop.radius == approx(2 * (0.04 + bends[0] / 15))
    assert list(loop.center) == approx([0, 2 + loop.radius])


def test_many_lines_are_thinner_and_fainter(ax):
    G = signed((0, v, 1) for v in range(1, 1201))
    lines, _ = drawn(ax, G, np.zeros((len(G), 2)), alpha=0.5).collections
    thinning = (400 / 1200) ** 0.4
    assert lines.get_linewidths()[0] == approx(0.6 * 1.2 * thinning) and not lines.get_rasterized()
    assert lines.get_alpha() == approx(0.7 * 0.5 * thinning)


def test_a_line_is_as_wide_as_the_root_of_its_strength(ax):
    assert caption(drawn(ax, signed([(0, 1, 1, 1), (1, 2, -1, 4), (0, 2, -1, 7)]))) == ""
    found = sorted((own.get_linewidth(), to_hex(own.get_edgecolor())) for own in arrows(ax))
    assert [width for width, _ in found] == approx(1.2 * np.sqrt([1 / 4, 1, 7 / 4]))
    assert [colour.upper() for _, colour in found] == [FRIENDLY, HOSTILE, HOSTILE]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_of_too_many_ties_the_strongest_are_drawn(ax, kind):
    pairs = list(combinations(range(69, -1, -1), 2))  # each is stronger than those before it
    G = signed([(u, v, (-1) ** v, rank) for rank, (u, v) in enumerate(pairs, 1)], kind)
    pos = {node: (node, 0) for node in G}

    def ends(points):
        pair = [int(x) for x, _ in points]
        return tuple(pair if G.is_directed() else sorted(pair, reverse=True))

    nxs.draw_signed_network(G, [set(G)], pos=pos, ax=ax)
    assert " ".join(caption(ax).split()) == "The lines are the 1,500 strongest ties of all 2,415."
    assert set(map(ends, ax.collections[0].get_segments())) == set(pairs[-1500:])
    ax.clear()
    nxs.draw_node_similarity(G, 69, pos=pos, ax=ax)
    assert " ".join(caption(ax).split()) == "The lines are the 60 strongest ties of the source."
    found = {ends(arrow._posA_posB): arrow.get_linestyle() for arrow in arrows(ax)}
    assert found == {(69, v): "--" if v % 2 else "-" for v in range(60)}


def test_a_band_joins_the_middles_of_two_groups_and_is_as_wide_as_their_ties(ax):
    groups = [range(45), range(45, 85), [85]]
    G = signed((u, v, 1) for group in groups for u, v in combinations(group, 2))
    G.update(signed([(0, 45, -1, 10), (1, 46, 1, 4), (47, 85, -1, 0.1)]))
    nxs.draw_signed_network(G, list(map(set, groups)), ax=ax, width=2)
    points = np.array(dots(ax)[0].get_offsets())
    middles = [points[:45].mean(axis=0), points[45:85].mean(axis=0)]
    friendly, hostile = arrows(ax)
    assert np.allclose([friendly._posA_posB, hostile._posA_posB], middles)
    assert [own.get_linewidth() for own in arrows(ax)] == approx([8, 20])
    assert [own.get_alpha() for own in arrows(ax)] == approx([0.41, 0.65])
    assert friendly.get_connectionstyle().rad > 0 > hostile.get_connectionstyle().rad
    assert friendly.get_linestyle() == "-"
    assert hostile._unscaled_dash_pattern[1] == approx((1.2, 0.4))


def test_colour_scales_are_centred_on_zero(ax):
    G = signed([(0, 1, 1, 3), (2, 3, -1, 3)])
    assert nxs.draw_signed_matrix(G, [set(G)], ax=ax).images[0].get_clim() == (-3, 3)
    star = signed([(0, 1, 1, 1), (0, 2, -1, 1), (0, 3, 1, 1), (0, 4, -1, 1000)], nx.DiGraph)
    star.add_node(5)
    most = -nxs.weak_walk_similarity(star, source=0)[4]
    norm = dots(nxs.draw_node_similarity(star, 0, ax=ax))[0].norm
    assert (norm.vmin, norm.linthresh, norm.vmax) == approx((-most, most / 1000, most))
    assert norm._scale._transform.linscale == approx(0.25 + 1)


def test_a_key_takes_the_columns_that_fit_and_the_picture_makes_room(ax):
    before, whole = ax.get_position(), ax.figure.bbox
    G = nxs.signed_sbm([15] * 4, 1.0, seed=0)
    nxs.draw_signed_network(G, {v: f"a group with a long name, {v // 15}" for v in G}, ax=ax)
    legend, after = ax.get_legend(), ax.get_position(original=True)
    box = legend.get_window_extent()
    assert legend._ncols == 2 and box.width < before.width * whole.width
    assert [len(line) for line in caption(ax).split("\n")] == [67, 13]
    assert after.y1 == approx(before.y1)
    assert after.y0 - before.y0 == approx(1.1 * box.height / whole.height + 0.01)


def test_a_long_key_leaves_a_fifth_of_the_picture(ax):
    before, G = ax.get_position().height, nx.empty_graph(14)
    nxs.draw_signed_network(G, {v: f"{v} " + "x" * 30 for v in G}, ax=ax, font_size=20)
    assert ax.get_position(original=True).height == approx(before / 5)


def test_long_names_are_wrapped_or_cut(ax):
    two, four = "abcdefghij " * 2, "abcdefghij " * 4
    drawn(ax, signed([(two, four, -1)]), groups={two: "x" * 32, four: "y" * 33})
    assert sorted(key(ax)[2:]) == ["x" * 32, "y" * 31 + "…"]
    assert [text.get_text() for text in ax.texts] == [
        "abcdefghij\nabcdefghij",
        "abcdefghij\n" * 2 + "abcdefghij…",
    ]


def test_names_go_below_their_nodes_and_a_crowded_one_has_a_line(ax):
    points = np.array([[0.8, 0.8]] + [[0.0, 0.0]] * 9)
    drawn(ax, nx.empty_graph(["Alone", *"ABCDEFGHI"]), points, node_size=100)
    ax.set(xlim=(-1, 1), ylim=(-1, 1))
    ax.figure.canvas.draw()
    boxes = [type(ax.title).get_window_extent(text) for text in ax.texts]
    assert ax.texts[0].xyann == approx((0, -(6 + boxes[0].height / 4 + 0.5)))
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    lines = [text.arrow_patch.get_alpha() for text in ax.texts]
    assert lines[:5] == [0] * 5 and lines[-1] == 1
    assert np.hypot(*ax.texts[-1].xyann) < 6 + 9 + 12


def test_fonts_are_added_only_for_letters_that_the_usual_one_lacks(ax):
    def fonts(name):
        return drawn(ax, nx.empty_graph([name])).texts[0].get_fontfamily()

    assert fonts("Zoë\n") == ["sans-serif"]
    assert len(fonts("ⓐ")) == 2  # which Matplotlib's own STIX fonts have


def test_an_explanation_runs_from_left_to_right_with_each_hostile_tie_s_share(ax):
    G = signed([("s", "a", 1, 3), ("s", "b", 1), ("a", "t", -1), ("b", "t", -1)], nx.DiGraph)
    nxs.draw_explanation(G, "s", "t", ax=ax, node_size={"s": 10, "a": 20, "b": 30, "t": 40})
    where = {t.get_text(): getattr(t, "xy", None) for t in ax.texts}
    shares = {t.get_text(): t.get_position() for t in ax.texts if "%" in t.get_text()}
    assert np.allclose([where[v] for v in "sabt"], [(0, 0), (1, 0.2), (1, -0.8), (2, 0)])
    assert shares["75%"] == approx((1.4, 0.12)) and shares["25%"] == approx((1.4, -0.48))
    assert sorted(own.get_linewidth() for own in arrows(ax)) == approx([1.2, 1.2, 2.7, 5.7])
    assert dots(ax)[0].get_sizes().tolist() == [10, 20, 30, 40]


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
    assert ax.texts[3].xy == approx([2, 0.3])


def test_a_name_that_finds_no_room_beside_its_node_goes_further_out(ax):
    ring = 0.07 * np.exp(2j * np.pi * np.arange(12) / 12)
    points = np.r_[[[0, 0]], np.c_[ring.real, 1.5 * ring.imag]]
    drawn(ax, nx.empty_graph(13), points, node_size=100, labels={0: "A"})
    ax.set(xlim=(-1, 1), ylim=(-1, 1), aspect="auto")
    ax.figure.canvas.draw()
    assert np.hypot(*ax.texts[0].xyann) > 18 and ax.texts[0].xyann[1] < 0


def test_positions_of_one_s_own_are_kept(ax):
    G = signed([(0, 1, 1), (1, 2, -1)])
    nxs.draw_signed_network(G, [{0, 1}, {2}], pos=dict(enumerate(CORNERS)), ax=ax)
    assert (dots(ax)[0].get_offsets() == CORNERS).all()
