"""What is settled beside the form of a table: its header, its signs, doubts and advice."""

import re
import warnings

import numpy as np
import pytest

import nx_signed as nxs
from nx_signed.io._base.problems import BadFile
from nx_signed.io._recognising import codes
from nx_signed.io._recognising.nodes import node_table, seed_labels
from tests.io.small_tables import (
    grid,
    lines,
)

pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
NO_HEADER = {"header": False}
TWELVE = "abcdefghijkl"


@pytest.mark.parametrize(
    "text, options, sources, header",
    [
        ("a,b,1|c,d,-1", {}, "a c", False),
        ("who,whom,trust|a,b,1|c,d,-1", {}, "a c", "guessed"),
        ("who,whom,trust|a,b,1|c,d,-1", {"sign": "Trust"}, "a c", True),
        ("who,whom,2019|a,b,1|c,d,-1", {"header": True}, "a c", True),
        ("who,whom,2019|a,b,1|c,d,-1", {}, "a c", False),
        ("Ties|from,to,sign|a,b,1|c,d,-1", {}, "a c", True),
        ("Wave,of,3000|from,to,sign|a,b,1|c,d,-1", {}, "a c", True),
        ("Ties,,|a,b,1|c,d,-1", {}, "a c", False),
        ("who,whom,trust|a,b,1|c,d,-1", NO_HEADER, "a c", False),
        ("Ties|a,b,1|c,d,-1", {"header": True}, "c", True),
        ("a,b,+|c,d,1|e,f,-1", {}, "a c e", False),
        ("a,b,|a,d,1|e,f,-1", {"missing": "skip"}, "a e", False),
        ("from,to,0|a,b,1|c,d,-1", {}, "a c", True),
        ("from,to,1|a,b,1|c,d,-1", {}, "from a c", False),
        ("state,other,0|a,b,1|c,d,-1", {"signs": {0: -1}}, "state a c", False),
        ("level_0,level_1,0|a,b,1|c,d,-1", {}, "a c", True),
        ("# from,to,sign|a,b,1|c,d,-1", {}, "a c", True),
        ("# made,in,Rome|a,b,1|c,d,-1", {}, "a c", False),
        ("# from,to,sign|a,b,1|c,d,-1", NO_HEADER, "a c", False),
        ("# from,to,sign|u,v,sign|a,b,1|c,d,-1", {}, "a c", True),
        ("from,to,w|1,2,2|2,3,1|Total,3,3", {}, "1 2 Total", True),
        ("from,to,weight,x|1,2,2,1|2,3,1,1|Total,,3,2", {}, "1 2", True),
        # A first line may give the numbers of rows, of columns and of ties.
        ("4,4,3|1,2,1|2,3,1|3,4,-1", {}, "1 2 3", False),
        ("4,4,6|1,2,1|2,3,1|3,4,-1", {}, "1 2 3", False),
        ("4,4,2|1,2,1|2,1,1|3,4,-1|4,3,-1", {}, "1 2 3 4", False),
        ("3,4,6|1,2,1|2,3,1|3,4,-1", {}, "3 3 1 2", False),
        ("3,3,3|1,2,1|2,3,1|3,4,-1", {}, "3 3 1 2", False),
        ("3,3,2|1,2,1|2,3,1", {"source": 1, "target": 2}, "3 1 2", False),
        ("3,4,3|1,2,1|2,3,1|3,4,-1", {"form": "edges"}, "3 3 1 2", False),
        # A name may begin like a comment.
        ("a,b,1|#me,c,1|d,e,1", {}, "a #me d", False),
        ("a,b,1|# me,c,1|d,e,1", {}, "a d", False),
        ("a,b,pal|#me,c,foe|d,e,foe", {"signs": {"pal": 1}}, "a #me d", False),
        ("#me,c,y,z|a,b,foe|d,e,foe", {}, "a d", False),
        ("a,b,1|#remark|d,e,1", {}, "a d", False),
        ("a b 1|#me c y|f b 1|# me c 1|d e 1", {}, "a f d", False),
        ("# from,to|a,b,1", {}, "a", False),
    ],
)
def test_the_header_of_a_list_and_the_rows_that_are_no_ties(saved, text, options, sources, header):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        G = nxs.read_graph(saved(lines(text)), directed=True, **options)
    guessed = any("was taken as the header" in str(own.message) for own in caught)
    assert " ".join(source for source, _ in G.edges()) == sources
    assert ("guessed" if guessed else "source in column" not in G.graph["reading"]) == header


@pytest.mark.parametrize(
    "text, options, actors, items",
    [
        ("member,1,3,4|a,1,1,0|b,0,1,1", {}, "a b", "1 3 4"),
        (",1,3,4|a,1,1,0|b,0,1,1", {}, "a b", "1 3 4"),
        ("z,1,3,2|a,1,1,0|b,0,1,1", {}, "z a b", "0 1 2"),
        ("z,1,2,3,4,5|a,1,1,0,0,1|b,0,1,1,0,1", {}, "a b", "1 2 3 4 5"),
        ("z,1,2,3,4,6|a,1,1,0,0,1|b,0,1,1,0,1", {}, "z a b", "0 1 2 3 4"),
        (
            "z,1,2,3,4,6" + "".join(f"|{x},1,1,0,0,1" for x in TWELVE),
            {},
            " ".join(TWELVE),
            "1 2 3 4 6",
        ),
        (
            "z,1,2,3,4,6" + "".join(f"|{x},1,2,3,4,6" for x in TWELVE),
            {},
            " ".join("z" + TWELVE),
            "0 1 2 3 4",
        ),
        (
            "Votes,,,,|z,v,w,x,y|,tax,war,tea,oil|a,1,1,0,0|b,0,1,1,0|c,0,1,1,0",
            {},
            "a b c",
            "v w x y",
        ),
        ("Rome,by,night|member,bill,z|a,1,1|c,1,-1|e,-1,1", {}, "a c e", "bill z"),
        ("z,k,w|a,1,2|z,k,w|b,2,1|Total,3,3", {}, "a b", "k w"),
        ("z,v,w|a,1,2|b,2,1|Total,3,3", {"skip_lines": []}, "a b Total", "v w"),
        ("z,v,w|a,1,2|b,2,1|Total,1,0", {}, "a b Total", "v w"),
        ("z,v,w|a,1,2|b,2,1|Total,3,absent", {}, "a b Total", "v w"),
        ("z,v,w,x,y|a,1,2,1,1|b,2,1,1,1|c,2,1,1,1|Source: us", {}, "a b c", "v w x y"),
        ("z,v,w,x,y|a,1,2,1,1|b,2,1,1,1|c,2,1,1,1|Di", {}, "a b c Di", "v w x y"),
        ("z,v,w,x,y|a,1,2,1,1|b,2,1,1,1|Re: tax,1,,,", {}, "a b Re: tax", "v w x y"),
    ],
)
def test_the_header_of_a_sheet_and_the_rows_that_are_no_actors(saved, text, options, actors, items):
    width = text.split("|")[1].count(",") + 1
    told = {"form": "two-mode", "columns": f"2-{width}", "midpoint": 0.5}
    G = nxs.read_graph(saved(lines(text)), **told, **options)
    sides = [[node for node, mode in G.nodes(data="bipartite") if mode == own] for own in (0, 1)]
    assert [" ".join(side) for side in sides] == [actors, items]


def test_a_row_of_topics_without_a_name_leaves_the_actors_theirs(saved):
    text = "member,v1,v2,v3|,tax,war,tea|Ann,yes,yes,no|Bob,no,yes,yes|Cy,no,yes,no"
    G = nxs.read_graph(saved(lines(text)))
    assert G["Ann"]["v3"]["sign"] == -1 and G.nodes["v3"]["line_2"] == "tea"


def test_a_line_of_sizes_may_show_two_modes_but_is_a_row_of_a_matrix(saved):
    G = nxs.read_graph(saved(lines("3,4,3|1,2,1|2,3,1|3,4,-1")))
    assert list(G.edges) == [("1", "item 2"), ("2", "item 3"), ("3", "item 4")]
    with pytest.raises(ValueError, match="not a square matrix"):
        nxs.read_graph(saved(lines("4,4,3|1,2,1|2,3,1|3,4,-1")), form="matrix")


@pytest.mark.parametrize(
    "text, cause",
    [
        ("g,h,z|Al,Bo,pal|Al,Cy,pal|Bo,Cy,foul|Cy,Al,foul", "line 2 has 'pal'"),
        ("Al,Cy,pal|Al,Bo,pal|Bo,Cy,foul|Cy,Al,foul", "line 1 has 'pal'"),
        ("p,q,r|a,b,c|d,e,f|g,h,i", "line 1 has 'r'"),
    ],
)
def test_among_words_a_header_is_a_row_of_new_ones(saved, text, cause):
    with pytest.raises(ValueError, match=cause):
        nxs.read_graph(saved(lines(text)))


@pytest.mark.parametrize(
    "text, options, wanted",
    [
        ("x,y|1,2|-1,3", {}, "x None"),
        ("x,weight|1,2|-1,3", {}, "x weight"),
        ("x,weight|1,2|-1,-3", {}, "None weight"),
        ("x,y|4,2|-1,3", {}, "None x"),
        ("x,y|4,2|-1,3", {"weight": None}, "x None"),
        ("x,rho|4,2|-1,-3", {}, "None rho"),
        ("x,y|4,2|-1,-3", {}, "unclear whether"),
        ("x,y|4,2|1,3", {}, "no sign and no signed weight"),
        ("x,y|friend,2|friend,3", {}, "x None"),
        ("x,y|pal,1|foul,-1", {"signs": {"pal": 1, "foul": -1}}, "x None"),
        ("x,y|4,a|1,b", {"sign": None}, "None None"),
        ("x,y|4,|1,", {"sign": None}, "None x"),
        ("x,y|4,|1,", {"sign": None, "weight": None}, "None None"),
        ("x,rho|4,2|1,3", {"midpoint": 2}, "None rho"),
        ("x,y|4,2|1,3", {"midpoint": 2}, "plainly that of the values"),
        ("sign,y|4,2|1,3", {"midpoint": 2}, "None sign"),
        ("activation,inhibition,weight|1,0,2|0,1,3", {}, "activation+inhibition weight"),
        ("activation,inhibition,sign|1,0,1|0,1,-1", {}, "sign None"),
        ("1,2|-1,3", NO_HEADER, "1 2"),
        ("2,1|3,-1", NO_HEADER, "2 1"),
        ("2,1|-3,-1", NO_HEADER, "None 1"),
        ("1,1600|-1,1700", NO_HEADER, "1 None"),
        ("1600,2|1700,-3", NO_HEADER, "None 2"),
        ("1600.5,1|1700,-1", NO_HEADER, "2 1"),
        ("1,2|-1,3", NO_HEADER | {"sign": None}, "None 1"),
        ("1,2|-1,3", NO_HEADER | {"weight": None}, "1 None"),
        ("1,2|-1,3|1,x", NO_HEADER, "1 None"),
    ],
)
def test_the_columns_of_signs_and_weights(saved, text, options, wanted):
    """Each text is the columns after the two ends. Those without titles are counted from 1."""
    ends = ["from,to", "a,b", "b,c", "c,a"][options.get("header") is False :]
    path = saved("\n".join(map(",".join, zip(ends, text.split("|")))))
    try:
        said = nxs.read_graph(path, **options).graph["reading"].split(";")[0]
    except ValueError as error:
        assert wanted in str(error)
        return
    said = re.sub(r"in column (\d)", lambda place: f"'{int(place[1]) - 2}'", said)
    roles = (
        "+".join(re.findall(rf"{role} '(\w+)'", said)) or "None" for role in ("sign", "weight")
    )
    assert " ".join(roles) == wanted


@pytest.mark.parametrize(
    "text, wanted",
    [
        ("who,whom,trust|a,b,1|b,c,-1", "was taken as the header"),
        ("state1,state2,trust|a,b,1|b,c,-1", None),
        ("a,c,huh|a,b,1|b,c,-1", "looks like a tie"),
        ("x,y,5|from,to,sign|a,b,1|b,c,-1", "looks like a tie"),
        ("x,y,2020|from,to,sign|a,b,1|b,c,-1", None),
        ("x,y,5,z|from,to,sign|a,b,1|b,c,-1", None),
        ("a,b,1|#b,c,1|b,c,-1", "a tie that is commented out"),
        ("a,#b,1|#b,c,1|b,c,-1", None),
        ("a,b,1|#z,c,1|b,c,-1", None),
        ("a,b,1|# b,c,1|b,c,-1", None),
        ("a,b,1|# z,c,1|b,c,-1", "was taken as a comment"),
        ("from,to,sign|a,b,1|# z,c,1|b,c,-1", "could start a comment"),
        ("# z,c,1|from,to,sign|a,b,1|b,c,-1", None),
        ("5,1,2,1|3,2,3,-1|4,3,1,1|9,1,4,1", "others could be"),
        ("7,a,b,1|3,b,c,-1|4,c,a,1", "may or may not be the weight"),
        ("3,a,b,1|4,b,c,-1|7,c,a,1", None),
        ("a,b,1,x|b,c,-1,y|c,a,1,z", None),
        ("from,to,weight,z|a,b,1,x|b,c,2,y", "no weight is negative"),
        ("z,y|Al,1/2/2020|Bo,2/2/2020", "column 'y' holds times"),
        (",a,b,c|a,0,1,1|b,1,0,1|k,1,1,0", "labels only a row or a column"),
    ],
)
def test_a_doubt_is_voiced_only_where_there_is_one(saved, text, wanted):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            nxs.read_graph(saved(lines(text)))
            said = " ".join(str(own.message) for own in caught)
        except ValueError as error:
            said = str(error)
    assert wanted in said if wanted else not said


@pytest.mark.parametrize(
    "text, wanted",
    [
        ("Al,x|Bo,y", "Al=x Bo=y"),
        ("who,what|Al,x|Bo,y", "Al=x Bo=y"),
        ("Zed,x|Al,x|Bo,y", "Zed=x Al=x Bo=y"),
        ("Alf,z|Al,x|Bo,y", "Alf=z Al=x Bo=y"),
        ("Sides|node,x|Al,x|Bo,y", "Al=x Bo=y"),
        ("Sides|Al,x|Bo,y", "Al=x Bo=y"),
        ("party|who,party,age|Al,x,3|Bo,y,4", "Al=x Bo=y"),
        (",what|Al,x|Bo,y", "Al=x Bo=y"),
        ("who,what,age|Al,x,3|Bo,y,4", "Al=x Bo=y"),
        ("boss,name,team|Bo,Al,x|Cy,Zed,y", "Al=x Zed=y"),
        ("who,what,why|Al,x,p|Bo,y,q", "could hold the labels"),
        ("who,party,team,z|Al,1,2,p|Bo,2,1,q", "could hold the labels"),
        ("Ur,x|Vi,y", "no column names a node"),
    ],
)
def test_a_table_of_labels(text, wanted):
    try:
        found = seed_labels(node_table(grid(text), {"Al", "Bo", "Cy"}), None)
        assert " ".join(map("=".join, found)) == wanted
    except BadFile as error:
        assert wanted in str(error)


def advice(votes, known=(), by_rows=True):
    cells = {code: np.nonzero(votes == code) for code in np.unique(votes).tolist()}
    sides = {side: cells.pop(code) for code, side in dict(known).items()}
    return list(codes.meanings(cells, sides, by_rows))


def test_advice_on_unknown_codes_finds_the_two_sides():
    rng = np.random.default_rng(0)
    line = np.outer(np.repeat([1, -1], 10), rng.choice([1, -1], 30))
    away = rng.random(line.shape) < 0.45
    words = np.where(away, "pryc", np.where(line > 0, "ano", "ne"))
    assert advice(words)[0]["signs"].get("pryc", 1) is None
    assert advice(words, {"ano": 1})[0] == {"signs": {"ne": -1, "pryc": None}}
    assert advice(words, {"ano": 1, "ne": -1}) == [{"signs": {"pryc": None}}]
    assert not advice(np.where(away, "much for", words), {"ano": 1, "ne": -1})
    assert advice(np.where(away, 9, np.where(line > 0, 1, 6))) == [
        {"signs": {1: 1, 6: -1, 9: None}}
    ]


def test_advice_on_unknown_codes_finds_a_scale_and_its_order():
    rng = np.random.default_rng(0)
    steps = np.digitize(rng.normal(size=(200, 1)) + rng.normal(size=(200, 6)) / 2, [-0.8, 0, 0.8])
    assert advice(steps + 1) == [{"midpoint": 2.5}]
    assert advice(np.where(rng.random(steps.shape) < 0.02, 99, steps + 1)) == [
        {"midpoint": 2.5, "signs": {99: None}}
    ]
    words = np.array(list("cadb"))[steps]
    (found,) = advice(words)
    assert "".join(sorted(found["signs"], key=found["signs"].get)) in ("cadb", "bdac")
    assert all("form" not in own for own in advice(words, by_rows=False))
    assert not advice(np.array(list("cadbefgh"))[steps + 4 * (np.arange(6) < 3)])
    lopsided = advice(np.where(rng.random(steps.shape) < 0.8, 1 + 3 * (steps > 1), steps + 1))
    assert lopsided[0]["signs"] == {1: 1, 4: -1, 2: None, 3: None} and "midpoint" in lopsided[-1]
