"""Numbers as people type them, scales of answers, nominations, workbooks and arrays."""

import io
import warnings

import numpy as np
import openpyxl
import pytest
from scipy import sparse

import nx_signed as nxs
from nx_signed.io._base.problems import BadFile
from nx_signed.io._cells import spreadsheet, values
from nx_signed.io._readers.votes import answer_values
from nx_signed.io._records.votes import Votes
from tests.io.small_tables import columns, lines, of_columns
from tests.io.test_small_files import check


@pytest.mark.parametrize(
    "cells, decimal, usual, wanted",
    [
        ("1.500|2", None, ".", [1.5, 2]),
        ("1.500|2", ",", ".", [1500, 2]),
        ("1.500|2", ".", ",", [1.5, 2]),
        ("1.500|2", None, ",", "could be thousands"),
        ("1,500|2", None, ".", "could be thousands"),
        ("1.500|2,5", None, ",", [1500, 2.5]),
        ("1,500|2.5", None, ".", [1500, 2.5]),
        ("1.500|2,5", None, "", [1.5, 2.5]),
        ("(3)|4-|0.5**|1 000|x*|a-|(b|", None, ".", [-3, -4, 0.5, 1000, "x*", "a-", "(b", None]),
    ],
)
def test_numbers_as_they_are_typed(cells, decimal, usual, wanted):
    try:
        assert values.numbers(cells.split("|"), range(9), decimal, usual) == wanted
    except BadFile as error:
        assert wanted in str(error)


@pytest.mark.parametrize(
    "cells, decimal, wanted",
    [
        ("1|", ".", [1, None]),
        ("1,5|2", ",", [1.5, 2]),
        ("1,5|2", ".", ["1,5", "2"]),
        ("007|1.5", ".", ["007", "1.5"]),
    ],
)
def test_an_attribute_is_a_number_only_if_it_plainly_is(cells, decimal, wanted):
    assert values.typed(cells.split("|"), decimal) == wanted
    assert [values.without_point(name) for name in ("14.0", "v1.0", "140")] == ["14", "v1.0", "140"]


@pytest.mark.parametrize(
    "cells, centred, wanted",
    [
        ("strongly_disagree disagree agree", False, [1, 2, 3]),
        ("disagree neutral strongly_agree", False, [2, 3, 5]),
        ("strongly_disagree neutral agree", True, [-2, 0, 1]),
        ("never often always", False, [1, 2, 3]),
        ("never often always", True, []),
        ("agree 4 disagree", False, []),
    ],
)
def test_an_answer_is_its_rank_among_the_steps_that_were_offered(cells, centred, wanted):
    (column,) = columns(of_columns(z=cells, pad="p p p"))[:1]
    found = answer_values([column], centred)[column]
    if "neutral" in cells:
        fuller = columns(of_columns(y="strongly_disagree disagree neutral agree", pad="p " * 4))[0]
        found = answer_values([column, fuller], centred)[column]
    assert list(found.values()) == wanted


@pytest.mark.parametrize(
    "cell, wanted",
    [
        ("Lee, Ann; Bo", ["Lee, Ann", "Bo"]),
        ("Bo, Cy and Di", ["Bo", "Cy", "Di"]),
        ("7.0", ["7"]),
        ("7 8", ["7", "8"]),
        ("Bo 8", ["Bo 8"]),
        ("nobody", []),
        ("NA", []),
    ],
)
def test_the_names_in_a_nomination(saved, cell, wanted):
    rows = ["who,like,dislike", f'Al,"{cell}",', '"Lee, Ann",Bo,7', "Bo,7,Al", "7,Bo,Al"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", nxs.SignedGraphWarning)
        G = nxs.read_graph(saved("\n".join(rows)), source="who", friendly="like", hostile="dislike")
    assert list(G["Al"]) == wanted


NOMINATIONS = "who,like,dislike|"


@pytest.mark.parametrize(
    "text, wanted",
    [
        (NOMINATIONS + "Ann,Bo;Bo,Cy|Bo,,Ann", "Ann>Bo:1 Ann>Cy:-1 Bo>Ann:-1"),
        (NOMINATIONS + "Ann,Bo,|Bo,,Anne", "Ann>Bo:1 Bo>Anne:-1 !'Anne' (is it 'Ann'?)"),
        (NOMINATIONS + "Ann,Bo,|Bo,,nnA", "Ann>Bo:1 Bo>nnA:-1 !'nnA' (is it 'Ann'?)"),
        (
            NOMINATIONS + "Ann Leeway,Bo,|Bo,,Ann",
            "Ann Leeway>Bo:1 Bo>Ann:-1 !(is it 'Ann Leeway'?)",
        ),
        (NOMINATIONS + "Ann,Bo,|Bo,,Ann|Ann,,Bo", "!'Ann' also answers on line 2"),
        ("a b {'sign': -1}|#a b {'sign': 1}", "!a tie that is commented out"),
        ("a #a {'sign': -1}|#a b {'sign': 1}", "#a-b:1 a-#a:-1"),
        ("a b {'sign': -1}|#z b {'sign': 1}|# a b {}|ba b {'sign': 1}", "a-b:-1 b-#z:1 b-ba:1"),
        ("a b {'sign': -1}|a b c {'sign': 1}", "!is not two names and a dict"),
        ("a,b,{'sign': -1}| ,b,{'sign': 1}", "!is not two names and a dict"),
        ("a b {'x': -2}|b c {'x': 3}|c d {'x': 1, 'y': -1}", "a-b:-2 b-c:3 c-d:1"),
        ("a b {'sign': -1, 'Weight': 2}|b c {'sign': 1}|c d {'sign': 1}", "a-b:-2 b-c:1 c-d:1"),
        ("a,b,1|b,c,-1|c,d,1,x", "!this row has 4 cells where the table has 3"),
        ("a b 1|b c -1|c d 1 x", "!this row has 4 cells"),
    ],
)
def test_a_small_list(saved, text, wanted):
    check(lambda: nxs.read_graph(saved(lines(text), "network.txt")), wanted)


def test_the_user_s_words_apply_to_the_attribute_that_holds_the_signs(saved):
    path = saved("a b {'sign': 2, 'weight': 2}\nb c {'sign': 1, 'weight': 3}\n", "network.txt")
    check(lambda: nxs.read_graph(path, signs={2: -1}), "a-b:-2 b-c:3")
    check(lambda: nxs.read_graph(path, signs={2: -1}, sign=None), "a-b:-1 b-c:3")
    assert (
        "with sign 'sign', weight 'weight'" in nxs.read_graph(path, signs={2: -1}).graph["reading"]
    )


def test_a_line_past_the_limit_is_named(saved):
    text = "from,to,sign\na,b,-1\n" + "c" * (5_000_000 - 4)
    with pytest.raises(ValueError, match="line 3: this line is past the limit of 5,000,000"):
        nxs.read_graph(saved(text + "c,b,1\n"))
    with pytest.raises(ValueError) as longest_allowed:
        nxs.read_graph(saved(text + ",b,x\n"))
    assert "this line is past the limit" not in str(longest_allowed.value)


def workbook(*sheets, merged=()):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for place, rows in enumerate(sheets):
        sheet = book.create_sheet() if place else book.active
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(data)
    return data.getvalue()


def test_the_sheet_with_a_table_is_read_and_not_a_longer_note(saved):
    ties = [["from", "to", "weight", None, "note"], [3.0, True, -0.5, None, "# x"]]
    G = nxs.read_graph(saved(workbook([["note"]] * 5, ties), "ties.xlsx"))
    assert list(G.edges(data="weight")) == [("3", "True", -0.5)] and "# x" in str(G.edges.data())


def test_merged_cells_stand_for_all_that_they_cover_within_a_limit():
    rows = [["title"], ["a", "b", None, "z"], ["c", None, None, "z"], [], ["d", "e", "f", "z"]]
    data = workbook(rows, merged=["A1:D1", "B2:C3"])
    found = spreadsheet.sheet_grid(data, None)
    assert ["".join(row) for row in found.rows(9)] == ["title", "abbz", "cbbz", "defz"]
    sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True).active
    sheet.reset_dimensions()
    used = sum(len(row) or 0.5 for row in sheet.iter_rows())
    spreadsheet._rows(sheet, None, used + 4)
    for room, cause in ((used + 3.9, "merged cells"), (used - 0.1, "so far apart")):
        with pytest.raises(BadFile, match=cause):
            spreadsheet._rows(sheet, None, room)


ARCS, VOTES = np.array([[0, 2], [-1, 0]]), np.array([[1, -1, 0], [0, 1, -1]])
ROWS = np.array([[1, 2, 1], [2, 3, -1], [3, 4, 1]])


@pytest.mark.parametrize(
    "array, options, wanted",
    [
        (ARCS, {}, "0>1:2 1>0:-1"),
        (ARCS, {"transpose": True}, "0>1:-1 1>0:2"),
        (ROWS, {"form": "edges"}, "1-2:1 2-3:-1 3-4:1"),
        (ROWS, {"skip_lines": [1]}, "2-3:-1 3-4:1"),
        (VOTES, {"form": "two-mode"}, "0-item 0:1 0-item 1:-1 1-item 1:1 1-item 2:-1"),
        (
            VOTES.T,
            {"form": "two-mode", "transpose": True},
            "0-item 0:1 0-item 1:-1 1-item 1:1 1-item 2:-1",
        ),
        (ROWS, {"form": "two-mode", "source": 1, "target": 2}, "1-item 2:1 2-item 3:-1 3-item 4:1"),
        (VOTES, {"form": "matrix"}, "!a matrix must be square"),
        (sparse.csr_array(VOTES), {}, "!a matrix must be square"),
        (sparse.csr_array(ARCS), {"form": "edges"}, "0>1:2 1>0:-1"),
        (np.stack([ARCS, -ARCS, ARCS]), {"network": 2}, "0>1:-2 1>0:1"),
        (np.stack([ARCS, -ARCS, ARCS], 2), {"network": 2}, "0>1:-2 1>0:1"),
        (np.stack([ARCS, -ARCS]), {"network": 2}, "0>1:-2 1>0:1"),
        (np.asfortranarray(np.stack([ARCS, -ARCS], 2)), {"network": 2}, "0>1:-2 1>0:1"),
        (np.ones(3), {}, "!two dimensions"),
    ],
)
def test_a_small_array(tmp_path, array, options, wanted):
    path = tmp_path / ("ties.npz" if sparse.issparse(array) else "ties.npy")
    (sparse.save_npz if sparse.issparse(array) else np.save)(path, array)
    check(lambda: nxs.read_graph(path, **options), wanted)


@pytest.mark.parametrize(
    "arrays, network, wanted",
    [
        ({"a": ARCS, "b": -ARCS}, "b", "0>1:-2 1>0:1"),
        ({"a": ARCS, "b": np.stack([ARCS, -ARCS, ARCS])}, "b:2", "0>1:-2 1>0:1"),
        ({"a": np.stack([ARCS, -ARCS, ARCS])}, 2, "0>1:-2 1>0:1"),
        ({"a": ARCS, "b": -ARCS}, None, "!arrays"),
    ],
)
def test_an_array_or_a_layer_is_picked_from_an_archive(tmp_path, arrays, network, wanted):
    np.savez(tmp_path / "ties.npz", **arrays)
    check(lambda: nxs.read_graph(tmp_path / "ties.npz", network=network), wanted)


@pytest.mark.parametrize("options", [{"alpha": 0.05}, {"method": "spearman"}])
def test_correlations_cannot_be_ranked_or_tested_without_their_cases(options):
    with pytest.raises(ValueError, match="holds correlations already"):
        nxs.correlation_graph(np.array([[1, -0.5], [-0.5, 1]]), **options)


def test_an_item_s_title_is_its_wordiest_text_after_its_question():
    about = [{"topic": "a b", "text": f"On bill {n}", "question": "Passage"} for n in range(8)]
    about[1:3] = {"question": "Adjourn"}, {"text": "On tea"}
    votes = Votes([], None, list(enumerate(about)))
    assert votes.titles[:3] == ["Passage: On bill 0", "Adjourn", "On tea"]
    assert votes.item_phrase(2) == "vote 2 (“On tea”)"


def test_the_reading_of_nominations_says_which_columns_are_friendly(saved):
    reading = nxs.read_graph(saved(lines(NOMINATIONS + "Ann,Bo,Cy|Bo,Cy,Ann|Cy,Ann,Bo")))
    assert "friendly 'like'" in reading.graph["reading"]
    assert "hostile 'dislike'" in reading.graph["reading"]


def test_a_graphml_default_is_only_for_the_kind_of_element_that_it_names(saved):
    text = """<graphml><key id="s" for="edge" attr.name="sign" attr.type="int">
    <default>-1</default></key><graph edgedefault="undirected">
    <node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>"""
    G = nxs.read_graph(saved(text, "ties.graphml"))
    assert G.edges["a", "b"]["sign"] == -1 and "sign" not in G.nodes["a"]
