"""What cells, titles and whole columns show, at the edge of each rule."""

from collections import Counter

import numpy as np
import pytest

import nx_signed as nxs
from nx_signed.io._cells import columns as kinds
from nx_signed.io._cells.grid import is_hidden_row
from nx_signed.io._cells.titles import are_twins, matched_labels, named_ends, role_of
from nx_signed.io._recognising import codes
from nx_signed.io._recognising.edges import loops_of
from nx_signed.io._recognising.sides import KeySearch, actor_evidence, whole_name
from tests.io.small_tables import column, columns, counting, lines, of_columns, table, titles


@pytest.mark.parametrize(
    "text, kind, value",
    [
        ("absent through illness", kinds.ABSENCE, 0),
        ("absent yes", 0, None),
        ("Absenta Smith", 0, None),
        ("5 - very much", kinds.ANSWER, 5),
        ("very much (5)", kinds.ANSWER, 5),
        ("2020-01-02", kinds.DATE, None),
        ("nay", kinds.VOTE, -1),
        ("enemy", kinds.SIGN, -1),
        ("strongly agree", kinds.ANSWER | kinds.SIGN, 1),
    ],
)
def test_the_kind_and_value_of_a_cell(text, kind, value):
    found = kinds.Meanings({})[text]
    assert found[0] == kind and (np.isnan(found[1]) if value is None else found[1] == value)


def test_the_user_s_words_are_codes_and_so_are_numbers_in_a_column_of_them():
    signs = {"pal": 1, "away": None, 2: -1, 1: 1}
    assert column("pal away", signs=signs).meant[0].tolist() == [
        kinds.SIGN | kinds.ANSWER,
        kinds.SIGN | kinds.ABSENCE | kinds.NO_ANSWER,
    ]
    assert column("1 2 2 3 _ _ _", signs=signs).values().tolist() == [1, -1, 3]
    assert column("1 2 3 4", signs=signs).values().tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize(
    "quality, has, lacks",
    [
        (
            "counts_rows",
            ["2 1 3", "0 1 2"],
            ["1 2", "2 3 4", "1 2 4", "1 1 3", "1 2 3 _", "1 2.5 3"],
        ),
        ("is_measured", ["1 -1", "1 2.5", "+1 +2", "friend enemy"], ["1 2", "1.5 x"]),
        ("has_negatives", ["-1 x", "enemy 2"], ["-1 x y", "0 1"]),
        ("is_years", ["1800 2100"], ["1799 2000", "2000 2101", "2000.5 2001"]),
        (
            "is_time",
            ["1500000000 1600000000", "1/2/2020 3/4/2020 x"],
            ["5 1600000000", "2001 2002"],
        ),
    ],
)
def test_what_a_column_s_cells_show(quality, has, lacks):
    assert [cells for cells in has + lacks if getattr(column(cells), quality)] == has


def test_a_title_can_make_numbers_times_or_not():
    assert column("2001 2002", "year").is_time and not column("1 2", "year").is_time
    assert not column("1500000000 1600000000", "member").is_time
    assert column("a _ b _ c").gaps == 0.4


def test_loops_are_counted_beside_those_of_chance():
    assert loops_of(*columns(of_columns(p="a a b c", q="a b b _"))) == (2, 1.0)


def test_a_comment_of_words_alone_is_no_hidden_tie():
    assert not is_hidden_row(["# a", "b", "c"], ["a", "b", "c"])


def test_pairs_are_counted_however_many_are_possible():
    for size in (3, 40):
        one, other = columns(of_columns(a=f"{counting(1, size)} 1 1", b=f"{counting(1, size)} 1 2"))
        assert kinds.count_pairs(one, other) == size + 1
    assert [own.tolist() for own in kinds.first_seen(np.array([90, 5, 90]))] == [[90, 5], [0, 1, 0]]


@pytest.mark.parametrize(
    "title, role",
    [
        ("MP_name", "actor"),
        ("member party", "group"),
        ("vote", "vote"),
        ("votes", "vote"),
        ("vote id", "item"),
        ("votenumber", "item"),
        ("vote cast", "vote"),
        ("castcode", "vote"),
        ("roll call", "item"),
        ("What is your age?", "trait"),
        ("What is your party?", None),
        ("the effect of age", None),
        ("total members", "tally"),
        ("total 2", None),
        ("date signed", "time"),
        ("colour", None),
    ],
)
def test_the_role_that_a_title_gives(title, role):
    assert role_of(title) == role


def test_titles_of_two_ends():
    for pair in ("state1 state2", "countrya countryb", "fromCity toCity"):
        assert are_twins(*pair.split())
    for pair in ("state1 nation2", "state1 state3", "fromCity toTown", "fromCity toCityCode"):
        assert not are_twins(*pair.split())
    assert named_ends(["u", "v"]) is None and named_ends(["w", "to", "from"]) == (
        2,
        1,
    )
    assert matched_labels(["X1.a", "b"], ["b", "1 a"]) == [1, 0]
    assert matched_labels(["a", "b"], ["a", "a"]) is None


@pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
@pytest.mark.parametrize(
    "text, first_tie",
    [
        ("a,b;c,1|d,e;f,2", ("a", "b;c")),
        ("a;b,c;1|d;e,f;2", ("a", "b,c")),
        ("a b 1|c d -1", ("a", "b")),
        ("a\t\tb 1|c\td -1", ("a", "b")),
        ("Ann Lee 2,Bo|Cy Ray 3,Di", ("Ann Lee 2", "Bo")),
        ("Ann May Lee,Bo|Cy Jo Ray,Di", ("Ann May Lee", "Bo")),
        ("a, b, 1|c, d, 1", ("a", "b")),
        ("A; title; here|a,b,1|c,d,1|e,f,1", ("a", "b")),
    ],
)
def test_the_delimiter(saved, text, first_tie):
    G = nxs.read_graph(saved(lines(text)), form="edges", sign=None)
    assert next(iter(G.edges)) == first_tie


@pytest.mark.parametrize(
    "text, named",
    [
        ("a,b|r1,x,y|r2,x,y", True),
        ("a,b|r1,x,y|r1,x,y", False),
        ("a,b|r1,x,y|r2,x", False),
        ("a,b|r1,x,|r2,x,", False),
        ("a,b,w|p,q,0,5|r,s,0,25", False),
        ("a;b|r1;4;5|r2;4;6", True),
        ("a,b|a,0,1|b,1,0", True),
    ],
)
def test_rows_may_have_names_without_a_title(text, named):
    assert (table(text).given_titles[0] == "") == named


@pytest.mark.parametrize(
    "cell, wanted",
    [
        ("2020-03-01 12:30:15 am", "2020-03-01 00:30:15"),
        ("2020-03-01 1:30 pm +02", "2020-03-01 13:30:00"),
        ("2020-03-01T01:00-0330", "2020-03-01 01:00:00"),
        ("1 March 2020 3:00 PST", "2020-03-01 03:00:00"),
        ("Sun Mar 01 2020 00:30:00 GMT+0200 (Eastern European Time)", "2020-03-01 00:30:00"),
        ("13/2/99", "1999-02-13"),
        ("Mar 2020", "2020-03-01"),
        (20200301, "2020-03-01"),
        (1583020800000, "2020-03-01"),
    ],
)
def test_a_time_as_people_write_it(saved, cell, wanted):
    G = nxs.read_graph(saved(f"from,to,sign,when\na,b,-1,{cell}"), time="when")
    assert [str(time) for *_, time in G.edges(data="time")] == [wanted]


@pytest.mark.parametrize(
    "scale, others, wanted",
    [
        (range(1, 6), {99: 1}, [99]),
        (range(1, 6), {99: 1, 9: 1}, [99, 9]),
        (range(1, 6), {8: 1}, [8]),
        (range(1, 6), {7: 1}, []),
        (range(1, 6), {-1: 1}, [-1]),
        (range(2, 7), {9: 1}, []),
        ([1, 2, 4, 5], {8: 1}, []),
        ([1, 2], {9: 9}, [9]),
        ([1, 2], {9: 11}, []),
        ([1], {9: 1}, []),
        ([1, 2.5], {9: 1}, []),
        ([-1, 0, 1], {-9: 1, 9: 1}, []),
    ],
)
def test_codes_that_lie_apart_from_a_scale(scale, others, wanted):
    assert codes.stray_codes(Counter(dict.fromkeys(scale, 10) | others)) == wanted


@pytest.mark.parametrize(
    "cells, wanted",
    [
        ({"id": "1 1 1", "z": "1 2 1"}, True),
        ({"a": "1 2 3 4", "z": "1 2 1 1"}, True),
        ({"a": "1 2 3", "z": "1 2 1"}, False),
        ({"member": "7 3 5", "z": "1 2 1"}, True),
        ({"a": "7 3 5 9", "z": "1 2 1 1"}, False),
        ({"_": "3 5 7 9", "z": "1 2 1 1"}, True),
        ({"a": "3 5 7 9", "z": "1 2 1 1"}, False),
        ({"a": counting(90, 12, -2), "z": "1 2 " * 6}, True),
        ({"a": counting(90, 12, -2), "z": counting(5, 12)}, False),
        ({"a": counting(90, 12, 2), "z": counting(5, 12)}, True),
        ({"a": counting(-4, 12, 2), "z": counting(5, 12)}, False),
    ],
)
def test_a_column_of_numbers_that_names_the_rows(cells, wanted):
    found = columns(of_columns(**cells))
    assert codes.holds_ids(found[0], found) == wanted


SCALE = {"a": "1 2 3 2 1", "b": "2 3 1 1 3", "c": "3 1 2 3 3"}
SERIES = {f"q{n}": cells for n, cells in enumerate(SCALE.values())}


@pytest.mark.parametrize(
    "cells, chosen, doubtful",
    [
        (SCALE | {"z": "40 51 33 28 40"}, "a b c", ""),
        ({"a": SCALE["a"], "z": "40 51 33 28 40"} | SCALE, "a b c", "z"),
        ({"z": "40 51 33 28 40"} | SCALE, "a b c", ""),
        (SCALE | {"party": "1 2 2 1 1"}, "a b c", ""),
        (SCALE | {"z": "1 2 9 1 1"}, "a b c z", ""),
        (SCALE | {"z": "1 8 9 1 1"}, "a b c", ""),
        ({"y": "_ _ _ _ _"} | SCALE | {"z": "_ _ _ _ _"}, "a b c z", ""),
        (SERIES | {"z": "1 2 1 1 1"}, "q0 q1 q2 z", ""),
        (SERIES | {"z": "2 2 3 3 3"}, "q0 q1 q2", "z"),
        (SERIES | {"z": "1 2.5 1 1 1"}, "q0 q1 q2", "z"),
        (SERIES | {"q3": "7 8 9 7 8"}, "q0 q1 q2 q3", ""),
    ],
)
def test_the_columns_that_keep_to_one_range(cells, chosen, doubtful):
    assert tuple(map(titles, codes.block_of_numbers(columns(of_columns(**cells))))) == (
        chosen,
        doubtful,
    )


WORDS = {"a": "tak nie tak", "b": "nie tak tak", "c": "tak tak nie"}
NUMBERED = {f"q{n}": cells for n, cells in enumerate(WORDS.values())}


@pytest.mark.parametrize(
    "cells, chosen, doubtful",
    [
        ({"who": "Al Bo Cy"} | WORDS, "a b c", ""),
        (WORDS | {"party": "tak nie tak", "z": "tak Lodz Kiel"}, "a b c", ""),
        (WORDS | {"z": "yea nay yea"}, "a b c", "z"),
        (WORDS | {"d": "tak tak tak"} | dict.fromkeys("xyz", "yea nay yea"), "a b c d x y z", ""),
        ({"y": "absent " * 3} | WORDS | {"z": "absent " * 3}, "a b c z", ""),
        (NUMBERED | {"q3": "yea nay yea", "q4": "tak up down"}, "q0 q1 q2 q3 q4", ""),
        (NUMBERED | {"q3": "foo bar baz", "z": "yea nay yea"}, "q0 q1 q2", "q3 z"),
    ],
)
def test_the_columns_that_share_their_words(cells, chosen, doubtful):
    assert tuple(map(titles, codes.block_of_words(columns(of_columns(**cells))))) == (
        chosen,
        doubtful,
    )


def test_sides_and_scales_of_words():
    assert codes.sides_in([column("+ - +")]) == {1, -1} and codes.sides_in(
        [column("yes - yes")]
    ) == {1}
    graded, plain = column("agree strongly_agree disagree"), column("agree disagree agree")
    assert codes.is_graded(graded) and not codes.is_graded(plain)
    assert not codes.is_graded(column("agree strongly_agree", signs={"strongly agree": 1}))
    assert not codes.holds_answers(column("yes no")) and not codes.holds_answers(column("1 2"))
    assert not codes.holds_answers(column("strongly_agree Bo Cy"))
    some = table(of_columns(a="x x _ x", b="x y _ y", c="y z z z"))
    assert codes.repeating_rows(some, list(some.columns.values())) == 0.25
    assert codes.rows_repeat_codes(some, list(some.columns.values()))
    assert not codes.rows_repeat_codes(some, list(some.columns.values())[:2])


THREE, FOUR = "Al Al Al Al Bo Bo Bo Bo Cy Cy Cy Cy", "p q r s " * 3


@pytest.mark.parametrize(
    "cells, wanted",
    [
        ({"a": THREE, "z": "u v " * 6, "b": FOUR}, "a b"),
        ({"a": THREE, "b": "u v " * 6}, None),
        ({"member": THREE, "bill": "u v " * 6}, "member bill"),
        ({"member": THREE, "bill": "1 2 " * 6, "term": "x x y y " * 3}, "member bill and term"),
        ({"member": THREE, "bill": "1 2 " * 6, "z": FOUR}, "member z"),
        ({"a": THREE, "b": FOUR, "z": "p q r s p q r t p q u v"}, "a b"),
        ({"a": THREE, "b": FOUR, "z": "p q r r " * 3}, "a b"),
        ({"a": THREE, "b": FOUR, "z": "1/1/20 2/1/20 3/1/20 4/1/20 " * 3}, "a b"),
        ({"a": THREE, "b": FOUR, "z": counting(1, 12)}, "a b"),
        (
            {
                "member": "Al Al Al Al Bo Bo Cy Cy Di Di",
                "bill": "1 2 " * 5,
                "z": "x x y y x x x x y y",
            },
            "member and z bill",
        ),
    ],
)
def test_the_two_sides_that_tell_the_rows_apart(cells, wanted):
    found = columns(of_columns(**cells))
    pair = KeySearch(found, len(found[0].at)).best(None, None)
    assert (pair and titles(pair)) == wanted


@pytest.mark.parametrize(
    "title, labels, beside, wanted",
    [
        ("senator", "Ann_Lee Bo", {}, (1, 0, 0, 1)),
        ("bill", "tax war", {}, (-1, 0, 0, 0)),
        ("z", "bill_1 bill_2", {}, (0, -1, 0, -1)),
        ("z", "voter_1 voter_2", {"party": "a b"}, (0, 1, 1, -1)),
        ("z", "why? how?", {"z2": "1/1/20 2/1/20"}, (0, -1, -1, 0)),
        ("z", "why? Bo", {"birthday": "1/1/20 2/1/20"}, (0, 0, 0, 0)),
        ("z", "An_act_to_tax_all_tea A_bill_to_end_the_war", {}, (0, 0, 0, 0)),
    ],
)
def test_the_signs_of_an_actor(title, labels, beside, wanted):
    side, *about = columns(of_columns(**{title: labels}, **beside, pad="p p"))
    assert actor_evidence(side, side.names, about) == wanted


def test_a_whole_name_needs_two_parts():
    assert whole_name(columns("name,surname|Al,Ash")).texts == ["Al Ash"]
    assert whole_name(columns("name,z|Al,Ash")) is whole_name(columns("surname,z|Al,Ash")) is None


def test_a_side_that_is_given_stays():
    z, a, b = found = columns(of_columns(z="Al Al Al Al Bo Bo Bo Bo Cy Cy Cy Di", a=THREE, b=FOUR))
    assert KeySearch([a, b], 12).best(z, None) == (z, b)
    assert KeySearch(found[1:], 12).best(None, z) == (b, z)


def test_only_plain_numbers_are_pooled():
    assert codes.pooled([column("1 1 x 2"), column("2 9 9", signs={9: None})]) == {1: 2, 2: 2}
