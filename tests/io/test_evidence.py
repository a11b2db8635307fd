"""How much evidence each reading gets. Rows that follow each other differ in one mark."""

import pytest

from nx_signed.io._base.options import Options
from nx_signed.io._recognising.edges import edge_lists, loops_of, sign_columns
from nx_signed.io._recognising.matrices import matrices
from nx_signed.io._recognising.observations import observations, questions
from nx_signed.io._recognising.votes import vote_lists, vote_sheets
from tests.io.small_tables import (
    columns,
    counting,
    grid,
    of_columns,
    proposed,
    table,
    titles,
)

pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
NO_HEADER = {"header": False}


RING = {"g": "Al Bo Cy Di Ed", "h": "Bo Cy Di Ed Al"}
NUMBERS = {"g": "11 12 13 14 15", "h": "12 13 14 15 11"}
APART = {"g": "Al Bo Cy Di Ed", "h": "Ur Vi Wu Xi Yu"}
SIGNS, SIZES = "1 -1 1 1 -1", "2 -3 5 1 7"
CROSSED = {"g": "Al Al Al Bo Bo Bo Cy Cy Cy", "h": "Ur Vi Wu " * 3}


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        ({"z": SIGNS, "to": RING["g"], "from": APART["h"]}, {}, "TITLES from>to"),
        ({"to": RING["g"], "from": RING["h"]}, {"source": "to"}, "TITLES to>from"),
        (RING | {"from": "1/1/20 " * 5, "to": "2/1/20 " * 5}, {}, "SHARED_NAMES g>h"),
        (
            RING | {"from": "1 " * 5, "to": "2 " * 5},
            {"source": "g", "target": "h"},
            "SHARED_NAMES g>h",
        ),
        (RING, {"target": "g"}, "SHARED_NAMES h>g"),
        (RING, {"columns": ["g"]}, ""),
        ({"z": APART["h"]} | RING, {}, "SHARED_NAMES g>h"),
        ({"g": "Al Bo Cy Di Ed", "h": "Al Bo Cy Ed Di"}, {}, ""),
        ({"g": "Al Bo _ _ Ed", "h": RING["h"]}, {}, ""),
        (RING | {"label": RING["g"]}, {}, "SHARED_NAMES g>h"),
        (RING | {"r": "Cy Di Ed Al Bo"}, {"weight": "r"}, "SHARED_NAMES g>h"),
        (RING | {"r": "Cy Xi Yu Ur Vi"}, {}, "SHARED_NAMES g>h"),
        (RING | {"r": "Cy Di Ed Al Bo"}, {}, "SHARED_NAMES g>h"),
        ({"g": "Al Bo " * 5, "h": "Bo Al " * 5}, {}, "SHARED_NAMES g>h"),
        ({"g": "Al Bo " * 5, "h": "Bo Cy " * 5}, {}, ""),
        (NUMBERS, {}, ""),
        (NUMBERS, {"form": "edges"}, "POSSIBLE g>h"),
        (NUMBERS, {"sign": None}, "SHAPE g>h"),
        (NUMBERS | {"z": SIGNS}, {}, "SHAPE g>h"),
        (NUMBERS | {"z": SIZES}, {}, "SHAPE g>h"),
        (NUMBERS | {"z": "0.5 2 1 1 3"}, {}, "POSSIBLE g>h"),
        (NUMBERS | {"z": "0.5 2 1 1 3"}, {"midpoint": 1}, "SHAPE g>h"),
        (NUMBERS | {"z": SIZES, "y": SIZES}, {}, ""),
        (NUMBERS | {"weight": SIZES, "y": SIZES}, {}, "SHAPE g>h"),
        (NUMBERS | {"weight": SIZES, "y": SIZES, "x": SIZES}, {}, "POSSIBLE g>h"),
        (NUMBERS | {"sign": "0.5 2 1 1 3", "y": "a b c d e"}, {}, "SHAPE g>h"),
        (NUMBERS | dict.fromkeys("xyz", SIGNS), {}, ""),
        ({"n1": NUMBERS["g"], "n2": NUMBERS["h"]} | dict.fromkeys("xyz", SIGNS), {}, "SHAPE n1>n2"),
        ({"n2": NUMBERS["g"], "n1": NUMBERS["h"], "z": SIGNS}, {}, "SHAPE n1>n2"),
        (
            {"k": "1 2 3 4 5", "y": "2001 2001 2002 2002 2003"} | NUMBERS | {"z": SIGNS},
            {},
            "SHAPE g>h",
        ),
        ({"k": "7 7 7 7 7", "y": "0 1 0 1 1"} | NUMBERS | {"z": SIGNS}, {}, "SHAPE g>h"),
        ({"g": "1 2 3 4 5", "h": "2 3 4 5 6", "z": SIGNS}, {}, "SHAPE g>h"),
        ({"_": "1 2 3 4 5", "g": "9 9 9 9 9", "h": NUMBERS["h"], "z": SIGNS}, {}, "SHAPE g>h"),
        ({"g": "1 1 1 2 2 2 3 3 3", "h": "1 2 3 " * 3, "z": "1 -1 1 " * 3}, {}, "POSSIBLE g>h"),
        ({"n1": "1 1 1 2 2 2 3 3 3", "n2": "1 2 3 " * 3, "z": "1 -1 1 " * 3}, {}, "SHAPE n1>n2"),
        ({"g": "1 2 3 4 5", "h": "1 2 7 8 9", "z": SIGNS}, {}, "POSSIBLE g>h"),
        (APART, {}, ""),
        (APART | {"z": SIGNS}, {}, "SHAPE g>h"),
        (APART | {"z": SIZES}, {}, "SHAPE g>h"),
        ({"g": APART["g"], "h": NUMBERS["h"], "z": SIZES}, {}, "POSSIBLE g>h"),
        ({"n1": APART["g"], "n2": APART["h"], "z": SIGNS}, {}, "SHARED_NAMES n1>n2"),
        ({"g": APART["g"], "party": APART["h"], "z": SIGNS}, {}, "POSSIBLE g>party"),
        (CROSSED | {"z": "1 -1 1 " * 3}, {}, "POSSIBLE g>h"),
        (CROSSED | {"z": "friend enemy friend " * 3}, {}, "SHAPE g>h"),
        (CROSSED | {"weight": "1 -1 1 " * 3}, {}, "SHAPE g>h"),
        ({"g": "Al Bo " * 5, "h": "Ur Vi " * 5, "z": SIGNS + " " + SIGNS}, {}, "POSSIBLE g>h"),
    ],
)
def test_the_evidence_for_an_edge_list(cells, options, wanted):
    assert proposed(edge_lists, of_columns(**cells), **options) == wanted


@pytest.mark.parametrize(
    "cells, wanted",
    [
        (NUMBERS, "SHAPE 1>2"),
        (APART, ""),
        (APART | {"z": "0.5 2 1 1 3"}, "SHAPE 1>2"),
        (APART | {"z": "0.5 2 1 1 3", "y": "0.5 2 1 1 3"}, ""),
        (APART | {"z": SIZES, "y": SIZES}, "SHAPE 1>2"),
        (NUMBERS | dict.fromkeys("vwxyz", "0.5 2 1 1 3"), ""),
    ],
)
def test_the_evidence_for_an_edge_list_without_a_header(cells, wanted):
    assert proposed(edge_lists, of_columns(**cells).partition("|")[2], False) == wanted


def test_loops_are_counted_beside_those_of_chance():
    assert loops_of(*columns(of_columns(p="a a b c", q="a b b _"))) == (2, 1.0)


YES = {"a": "yes no yes no", "b": "no no yes yes", "c": "yes yes no no"}
PEOPLE = "Al Bo Cy Di"


def coded(yes, no, count=3):
    cells = [own.replace("yes", yes).replace("no", no) for own in YES.values()]
    return {title: cells[place % 3] for place, title in enumerate("abcdefgh"[:count])}


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        ({"z": PEOPLE} | YES, {}, "CODES z>"),
        ({"z": PEOPLE} | YES, {"target": "z"}, "CODES >z"),
        ({"z": PEOPLE, "y": PEOPLE} | YES, {"source": "z", "target": "y"}, ""),
        ({"bill": PEOPLE} | YES, {}, "CODES >bill"),
        ({"z": PEOPLE} | coded("yes", "no", 2), {}, ""),
        ({"z": PEOPLE} | coded("yes", "no", 2), {"form": "two-mode"}, "CODES z>"),
        ({"z": PEOPLE} | coded("tak", "nie"), {}, "CODES z>"),
        (coded("tak", "nie"), {}, "CODES >"),
        (YES, {}, "POSSIBLE >"),
        (YES, {"columns": ["a", "b"]}, "CODES >"),
        (coded("yes", "no", 8), {}, "CODES >"),
        ({"z": PEOPLE} | YES | {f"t{x}": f"{x}a {x}a {x}b {x}c" for x in "xyz"}, {}, "POSSIBLE z>"),
        ({"z": PEOPLE} | coded("true", "false"), {}, "LIKELY z>"),
        ({"z": PEOPLE} | coded("strongly_agree", "disagree"), {}, "POSSIBLE z>"),
        ({"z": PEOPLE} | coded("1", "-1"), {}, "CODES z>"),
        ({"z": PEOPLE} | coded("1", "2"), {}, "LIKELY z>"),
        ({"z": PEOPLE} | coded("1", "2"), {"midpoint": 1.5}, "CODES z>"),
        ({"z": PEOPLE} | coded("1", "2"), {"signs": {1: 1, 2: -1}}, "CODES z>"),
        ({"z": PEOPLE} | coded("1", "2"), {"signs": {1: 1, 2: 2}}, "LIKELY z>"),
        ({"respondent": PEOPLE} | coded("1", "2"), {}, "POSSIBLE respondent>"),
        ({"respondent": PEOPLE, "party": "L L R R"} | coded("1", "2"), {}, "LIKELY respondent>"),
        ({"z": PEOPLE, "a": "1 2 3 4", "b": "4 3 2 2", "c": "1 1 4 3"}, {}, "POSSIBLE z>"),
        ({"z": PEOPLE, "a": "1 2 3 5", "b": "5 3 2 2", "c": "1 1 5 3"}, {}, "LIKELY z>"),
        ({"id": "7 3 9 8", "z": PEOPLE} | YES, {}, "CODES z>"),
        ({"id": "7 3 9 8", "z": "Al Bo _ Di"} | YES, {}, "CODES id>; CODES >id"),
        ({"z": "Al Al Bo Bo"} | YES, {}, "POSSIBLE >"),
        ({"member": "Al Al Bo Bo"} | YES, {}, "CODES member>"),
        ({"z": PEOPLE, "member": "Ur Vi Wu Xi"} | YES, {}, "CODES member>"),
        ({"z": "x1 x2 x3 x4", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]}, {}, "CODES >z"),
        ({"z": "7 3 9 8", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]}, {}, "CODES >z"),
        (
            {"id": "7 3 9 8", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]},
            {},
            "CODES id>; CODES >id",
        ),
        ({"z": "7 3 9 8"} | YES, {}, "CODES z>; CODES >z"),
        ({"z": "tax war tea oil", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]}, {}, "CODES z>"),
        (
            {"z": "a_tax a_war on_tea on_oil", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]},
            {},
            "CODES >z; CODES z>",
        ),
    ],
)
def test_the_evidence_for_a_sheet_of_votes(cells, options, wanted):
    assert proposed(vote_sheets, of_columns(**cells), **options) == wanted


WHO, WHAT, CAST = "Al Al Al Bo Bo Bo Cy Cy Cy", "x1 x2 x3 " * 3, "yes no yes no no yes yes yes no"
ONES, CODES = (
    CAST.replace("yes", "1").replace("no", "-1"),
    CAST.replace("yes", "1").replace("no", "2"),
)
FEW = {"p": "Al Al Bo Bo Cy Cy Di Di", "q": "x1 x2 x2 x3 x3 x4 x4 x1"}


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        ({"member": WHO, "bill": WHAT, "vote": CAST}, {}, "TITLES member>bill"),
        ({"bill": WHO, "member": WHAT, "z": CODES}, {}, "TITLES member>bill"),
        ({"q": WHAT, "p": WHO, "z": CAST}, {}, "CODES p>q"),
        ({"q": WHAT, "p": WHO, "z": CAST}, {"source": "q"}, "CODES q>p"),
        ({"q": WHAT, "p": WHO, "z": CAST}, {"columns": ["z"]}, ""),
        ({"from": WHO, "to": WHAT, "z": CAST}, {}, ""),
        ({"from": WHO, "to": WHAT, "z": CAST}, {"form": "two-mode"}, "CODES from>to"),
        ({"p": WHO, "q": WHAT}, {}, ""),
        (
            {"p": WHO, "q": WHAT},
            {"form": "two-mode", "sign": None, "source": "p", "target": "q"},
            "TITLES p>q",
        ),
        ({"p": WHO, "q": "Ur Vi Wu " * 3, "z": CAST}, {}, "CODES p>q; CODES q>p"),
        ({"p": WHO, "q": "Al Bo Cy " * 3, "z": CAST}, {}, ""),
        ({"member": WHO, "bill": "Al Bo Cy " * 3, "z": CAST}, {}, "POSSIBLE member>bill"),
        ({"p": WHO, "q": WHAT, "z": ONES}, {}, "LIKELY p>q"),
        ({"member": WHO, "q": WHAT, "z": ONES}, {}, "CODES member>q"),
        ({"member": WHO, "q": WHAT, "z": CODES}, {}, "LIKELY member>q"),
        ({"p": WHO, "q": WHAT, "vote": CODES}, {}, "CODES p>q"),
        ({"p": WHO, "q": WHAT, "z": CODES}, {"sign": "z"}, "CODES p>q"),
        ({"p": WHO, "q": "2001 2002 2003 " * 3, "vote": CODES}, {}, "LIKELY p>q"),
        ({"p": WHO, "q": WHAT, "z": CAST, "y": "1.5 1.5 3 4 5 6 7 9 2"}, {}, ""),
        ({"p": WHO, "q": WHAT, "z": CAST, "y": ONES}, {}, "CODES p>q"),
        ({"p": WHO, "q": WHAT, "z": CAST, "y": "1.5 1.5 _ _ _ _ _ 9 2"}, {}, "CODES p>q"),
        ({"p": WHO, "q": WHAT, "vote": CAST, "y": "1.5 1.5 3 4 5 6 7 9 2"}, {}, "CODES p>q"),
        ({"member": WHO, "bill": WHAT} | dict.fromkeys("xyz", CAST), {}, ""),
        (
            {"member": WHO, "bill": WHAT} | dict.fromkeys(["vote", "y", "z"], CAST),
            {},
            "TITLES member>bill",
        ),
        (FEW | {"z": "1 -1 -1 1 1 1 -1 1"}, {}, "POSSIBLE p>q"),
        (FEW | {"z": "yes no no yes yes yes no yes"}, {}, "CODES p>q"),
        (
            FEW | {"z": "yes no no yes yes yes no yes", "party": "L L L L R R R R"},
            {},
            "POSSIBLE p>q",
        ),
        ({"p": "1 1 2 2 3 3", "q": "2 3 1 3 1 2", "z": "yes no no yes yes yes"}, {}, ""),
        (
            {"n": "1 1 1 2 2 2 3 3 3", "p": WHO, "q": "tax war tea " * 3, "m": WHAT, "z": CAST},
            {},
            "CODES p>m; CODES q>n",
        ),
        (
            {"member": WHO, "bill": WHAT, "yes": "1 0 1 0 0 1 1 1 0", "no": "0 1 0 1 1 0 0 0 1"},
            {},
            "TITLES member>bill",
        ),
    ],
)
def test_the_evidence_for_a_list_of_votes(cells, options, wanted):
    assert proposed(vote_lists, of_columns(**cells), **options) == wanted


@pytest.mark.parametrize(
    "text, options, wanted",
    [
        (",a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {}, "SIGNATURE"),
        (",a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {"target": "a"}, ""),
        (",a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {"where": {"a": 0}}, ""),
        ("Ties|of,2020|,a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {}, "SIGNATURE"),
        ("Ties|,a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {"skip_lines": [1]}, "SIGNATURE"),
        ("z,who,a,b,c|L,a,0,1,2|L,b,5,0,1|R,c,1,1,7", {}, "SIGNATURE"),
        ("z,a,b,c,d|a,0,1,2,4|b,5,0,1,4|c,1,1,7,4", {}, ""),
        ("z,a,b,c,d|a,0,1,2,x y|b,5,0,1,x y|c,1,1,7,x y", {}, "SIGNATURE"),
        ("z,a,b|a,p,q|b,r,s", {}, ""),
        ("z,a,b|a,x,1|b,1,x", {}, "SIGNATURE"),
        ("member,1,2,3|1,1,1,-1|2,-1,-1,1|3,1,1,1", {"header": True}, ""),
        ("member,1,2,3|1,0,1,-1|2,1,0,1|3,-1,1,0", {"header": True}, "SIGNATURE"),
        ("0,1,2,3,4|1,0,1,1,5|2,2,0,1,1|3,1,3,0,1|4,1,1,1,0", {"header": True}, "SIGNATURE"),
        ("0,1,2|1,0,1|2,2,0", {"header": True}, "SHAPE"),
        ("0,1,-1|1,0,1|-1,1,0", NO_HEADER, "TITLES"),
        ("0,1,-1|1,0,1|1,1,0", NO_HEADER, "SHAPE"),
        ("5,1,-1|1,3,1|1,1,2", NO_HEADER, "POSSIBLE"),
        ("5.5,1,-1|1.5,3,1|1.5,1,2", NO_HEADER, "SHAPE"),
        ("5.5,1,4|1.5,3,1|1.5,1,2", NO_HEADER, "POSSIBLE"),
        ("1.0,0.5,4|0.2,1.0,1|0.5,1,1", NO_HEADER, "TITLES"),
        ("1|0.5,1|0.2,0.3,1", NO_HEADER, "TITLES"),
        ("a,0,1,-1|b,1,0,1|c,-1,1,0", NO_HEADER, "TITLES"),
        ("a|b,1|c,-1,1|d,1,1,-1", NO_HEADER, "TITLES"),
        ("a,0,1,-1|a,1,0,1|c,-1,1,0", NO_HEADER, ""),
        ("a,0,1,-1|b,1,0,huh|c,-1,1,0", NO_HEADER, ""),
        ("z,V1,V2,V3|a,0,1,-1|b,1,0,1|c,-1,1,0", {}, "TITLES"),
        ("z,V1,V2,V4|a,0,1,-1|b,1,0,1|c,-1,1,0", {}, ""),
        ("member,V1,V2,V3|a,1,1,-1|b,-1,-1,1|c,-1,1,1", {}, "POSSIBLE"),
        ("z,V1,V2,V3|a,1,1,-1|b,-1,-1,1|c,-1,1,1", {}, "SHAPE"),
        ("a,b,c|0,1,-1|1,0,1|-1,1,0", {}, "TITLES"),
        ("Ties|a,b,c|0,1,-1|1,0,1|-1,1,0", {}, "TITLES"),
        ("a,b,c|7,8,9|0,1,-1|1,0,1|-1,1,0", NO_HEADER, ""),
        ("a,a,c|0,1,-1|1,0,1|-1,1,0", {}, ""),
        ("from,to,z|0,1,-1|1,0,1|-1,1,0", {}, ""),
        ("p,q,weight|0,1,-1|1,0,1|-1,1,0", {}, ""),
    ],
)
def test_the_evidence_for_a_matrix(text, options, wanted):
    found = [own.evidence for own in matrices(grid(text), Options(**options))]
    assert (max(found).name if found else "") == wanted


FIVE = {"a": "1 2 3 2 1", "b": "2 3 1 1 3", "c": "3 1 2 3 3"}
AGREE = dict.fromkeys("abc", "agree strongly_agree disagree agree neutral")


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        (FIVE, {}, ["LIKELY 1-3"] * 2),
        (FIVE, {"form": "observations"}, ["LIKELY 1-3"]),
        (FIVE, {"target": "a"}, []),
        ({"a": FIVE["a"], "b": FIVE["b"]}, {}, []),
        (FIVE | {"z": "40 51 33 28 40"}, {}, ["LIKELY 1-3", "LIKELY 1-4"]),
        (FIVE | {"z": "20200101 " * 5, "y": "1 2 3 x y"}, {"form": "observations"}, ["LIKELY 1-3"]),
        (FIVE | {"y": "1 2 3 1 y"}, {"form": "observations"}, ["LIKELY 1-4"]),
        ({t: counting(n + 0.5, 5, 0.3) for n, t in enumerate("abc")}, {}, ["LIKELY 1-3"]),
        (AGREE | {"z": "1 2 3 2 1"}, {}, ["CODES 1-4"]),
        (AGREE, {"columns": ["a", "b"]}, ["CODES "]),
        (
            {"gene": "p q r s t"} | {f"s{n}": FIVE[t] for n, t in enumerate("abc")},
            {"form": "observations"},
            ["LIKELY ", "LIKELY 2-4"],
        ),
        ({"gene": "p q r s t"} | FIVE, {"form": "observations"}, ["LIKELY 2-4"]),
    ],
)
def test_the_evidence_for_observations(cells, options, wanted):
    found = observations(table(of_columns(**cells)), Options(**options))
    assert [
        f"{own.evidence.name} {' '.join(own.roles.get('columns', ''))}" for own in found
    ] == wanted


@pytest.mark.parametrize(
    "cells, wanted",
    [
        ({"z": "1 2 1 2 1", "y": "20 30 40 20 30", "age": "1 2 3 2 1"}, ""),
        ({"q1.1": "1 2 1 2 1", "q1.2": "1 2 2 2 1", "q1.3": "1 1 1 1 1"}, "q1.1 q1.2"),
        ({"x": "1 2 3 1 2", "y": "2 3 1 3 1", "z": "3 1 2 2 3"}, ""),
        ({"x": "1 2 3 1 2", "y": "2 3 1 3 1", "z": "3 1 2 2 2"}, "x y z"),
    ],
)
def test_the_numbers_that_are_questions_too(cells, wanted):
    found = table(of_columns(**AGREE, **cells))
    assert titles(questions(found, list(found.columns.values()))[3:]) == wanted


NAMED = {"who": "Al Bo Cy", "like_1": "Bo Cy Al", "dislike_1": "Cy Al Bo"}
COUNTED = {"from": "Al Bo Cy", "to": "Bo Cy Al", "positive": "3 0 2", "negative": "0 4 1"}


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        ({"z": "p q r"} | NAMED, {}, "SIGNATURE who>"),
        (NAMED, {"weight": None}, "CODES >; CODES >"),
        (NAMED, {"sign": None}, ""),
        (NAMED | {"rating": "1 2 2"}, {}, "CODES >; CODES >"),
        (NAMED | {"rating": "1 -2 2"}, {}, ""),
        (NAMED | dict.fromkeys("xyz", "yes no yes"), {}, "CODES >; CODES >"),
        (
            {"who": "Al Bo Cy", "like_most": "Bo Cy Al", "like_least": "Cy Al Bo"},
            {},
            "SIGNATURE who>",
        ),
        ({"who": "Al Bo Cy", "x": "Bo Cy Al", "y": "Ur Vi Bo"}, {}, ""),
        ({"who": "1 2 3", "like": "2 3 0", "dislike": "3 1 2"}, {}, "SIGNATURE who>"),
        ({"who": "1 2 3", "like": "20 30 0", "dislike": "30 10 2"}, {}, ""),
        (COUNTED, {}, "SIGNATURE from>to"),
        (COUNTED | {"positive": "1 0 1", "negative": "0 1 0"}, {}, ""),
        ({"g": "Al Bo Cy", "h": "Bo Cy Al", "x": "3 0 2"}, {"friendly": "x"}, "SIGNATURE g>h"),
    ],
)
def test_the_evidence_for_friendly_and_hostile_columns(cells, options, wanted):
    assert proposed(sign_columns, of_columns(**cells), **options) == wanted


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        ({"a": "1 2 3 6", "b": "2 2 1 5"}, {}, [5]),
        ({"a": "1 2 3 6", "b": "2 2 1 4"}, {}, None),
        ({"a": "1 2 3 6", "b": "0 0 0 0"}, {}, None),
        ({"a": "1 2 3", "b": "2 2 4"}, {}, None),
    ],
)
def test_a_row_of_sums_is_no_case(cells, options, wanted):
    (found,) = observations(table(of_columns(**cells)), Options(columns=["a", "b"], **options))
    assert found.settle().get("skip_lines") == wanted


def test_a_stray_code_is_offered_as_no_answer():
    cells = dict.fromkeys("ab", "1 2 3 " * 4) | {"c": "2 3 1 " * 3 + "1 2 99"}
    short, plain = observations(table(of_columns(**cells)), Options())
    assert short.roles["signs"] == {99: None} and "signs" not in plain.roles
