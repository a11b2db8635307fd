"""How much evidence each reading gets. Rows that follow each other differ in one mark."""

import warnings

import numpy as np
import pytest

import nx_signed as nxs
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile
from nx_signed.io._recognising import unknown_codes
from nx_signed.io._recognising.edges import edge_lists, loops_of
from nx_signed.io._recognising.layout import layout_of
from nx_signed.io._recognising.matrices import matrices
from nx_signed.io._recognising.nodes import node_table, seed_labels
from nx_signed.io._recognising.observations import observations, questions
from nx_signed.io._recognising.sign_columns import sign_columns
from nx_signed.io._recognising.signs import sign_roles
from nx_signed.io._recognising.vote_lists import vote_lists
from nx_signed.io._recognising.vote_sheets import vote_sheets
from tests.io.small_tables import (
    columns,
    counting,
    grid,
    lines,
    of_columns,
    proposed,
    table,
    titles,
)

pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
NO_HEADER = {"header": False}


@pytest.mark.parametrize(
    "text, options, header, skipped",
    [
        ("a,b,1|c,d,-1", {}, False, []),
        ("who,whom,trust|a,b,1|c,d,-1", {}, "guessed", []),
        ("who,whom,trust|a,b,1|c,d,-1", {"sign": "Trust"}, True, []),
        ("who,whom,2019|a,b,1|c,d,-1", {"header": True}, True, []),
        ("who,whom,2019|a,b,1|c,d,-1", {}, False, [1]),
        ("Ties|from,to,sign|a,b,1|c,d,-1", {}, True, [1]),
        ("Wave,of,3|from,to,sign|a,b,1|c,d,-1", {}, True, [1]),
        ("Ties,,|a,b,1|c,d,-1", {}, False, [1]),
        ("who,whom,trust|a,b,1|c,d,-1", NO_HEADER, False, [1]),
        ("Ties|a,b,1|c,d,-1", {"header": True}, True, [1]),
        ("a,b,+|c,d,1|e,f,-1", {}, False, []),
        ("a,b,|a,d,1|e,f,-1", {}, False, []),
        ("from,to,0|a,b,1|c,d,-1", {}, True, []),
        ("from,to,1|a,b,1|c,d,-1", {}, False, []),
        ("level_0,level_1,0|a,b,1|c,d,-1", {}, "guessed", []),
        ("# from,to,sign|a,b,1|c,d,-1", {}, True, []),
        ("# made,in,Rome|a,b,1|c,d,-1", {}, False, [1]),
        ("# from,to,sign|a,b,1|c,d,-1", NO_HEADER, False, [1]),
        ("# from,to,sign|u,v,sign|a,b,1|c,d,-1", {}, True, [1]),
        ("member,1,3,4|a,1,1,0|b,0,1,1", {}, True, []),
        (",1,3,4|a,1,1,0|b,0,1,1", {}, "guessed", []),
        ("z,1,3,4|a,1,1,0|b,0,1,1", {}, False, []),
        ("z,1,2,3,4,5|a,1,1,0,0,1|b,0,1,1,0,1", {}, "guessed", []),
        ("z,1,2,3,4,6|a,1,1,0,0,1|b,0,1,1,0,1", {}, False, []),
        ("z,1,2,3,4,6" + "|a,1,1,0,0,1" * 12, {}, "guessed", []),
        ("z,1,2,3,4,6" + "|a,1,2,3,4,6" * 12, {}, False, []),
        ("p,q,r|a,b,pal|a,c,pal|b,c,foul|c,a,foul", {}, "guessed", []),
        ("p,q,r|a,b,c|d,e,f|g,h,i", {}, False, []),
        ("a,c,pal|a,b,pal|b,c,foul|c,a,foul", {}, False, []),
        ("Votes,,,,|z,v,w,x,y|,tax,war,tea,oil|a,1,1,0,0|b,0,1,1,0|c,0,1,1,0", {}, "guessed", [1]),
        ("Rome,by,night|member,bill,z|a,b,1|c,d,-1|e,f,1", {}, True, [1]),
        ("z,k,w|a,1,2|z,k,w|b,2,1|Total,3,3", {}, "guessed", [3, 5]),
        ("z,v,w|a,1,2|b,2,1|Total,3,3", {"skip_lines": []}, "guessed", []),
        ("z,v,w|a,1,2|b,2,1|Total,1,0", {}, "guessed", []),
        ("z,v,w|a,1,2|b,2,1|Total,3,x", {}, "guessed", []),
        ("from,to,w|1,2,2|2,3,1|Total,3,3", {}, True, []),
        ("from,to,w,x|1,2,2,1|2,3,1,1|Total,,3,2", {}, True, [4]),
        ("z,v,w,x,y|a,1,2,1,1|b,2,1,1,1|c,2,1,1,1|Source: us", {}, "guessed", [5]),
        ("z,v,w,x,y|a,1,2,1,1|b,2,1,1,1|c,2,1,1,1|Di", {}, "guessed", []),
        ("z,v,w,x,y|a,1,2,1,1|b,2,1,1,1|Re: tax,1,,,", {}, "guessed", []),
        ("4,4,3|1,2,1|2,3,1|3,4,-1", {}, False, [1]),
        ("4,4,6|1,2,1|2,3,1|3,4,-1", {}, False, [1]),
        ("4,4,2|1,2,1|2,1,1|3,4,-1|4,3,-1", {}, False, [1]),
        ("3,4,3|1,2,1|2,3,1|3,4,-1", {}, False, [1]),
        ("3,4,6|1,2,1|2,3,1|3,4,-1", {}, False, []),
        ("3,3,3|1,2,1|2,3,1|3,4,-1", {}, False, []),
        ("3,3,2|1,2,1|2,3,1", {}, False, []),
        ("3,4,3|1,2,1|2,3,1|3,4,-1", {"form": "edges"}, False, []),
        ("4,4,3|1,2,1|2,3,1|3,4,-1", {"form": "matrix"}, False, []),
    ],
)
def test_the_header_and_the_rows_that_are_no_records(text, options, header, skipped):
    found = layout_of(grid(text), Options(**options))
    assert ("guessed" if found.guessed else found.header, found.skip_lines) == (header, skipped)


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
        ({"id": "7 3 9 8", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]}, {}, "CODES id>; CODES >id"),
        ({"z": "7 3 9 8"} | YES, {}, "CODES z>; CODES >z"),
        ({"z": "tax war tea oil", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]}, {}, "CODES z>"),
        ({"z": "a_tax a_war on_tea on_oil", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]}, {}, "CODES >z; CODES z>"),
    ],
)  # fmt: skip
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
        ({"p": WHO, "q": WHAT}, {"form": "two-mode", "sign": None, "source": "p", "target": "q"}, "TITLES p>q"),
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
        ({"member": WHO, "bill": WHAT} | dict.fromkeys(["vote", "y", "z"], CAST), {}, "TITLES member>bill"),
        (FEW | {"z": "1 -1 -1 1 1 1 -1 1"}, {}, "POSSIBLE p>q"),
        (FEW | {"z": "yes no no yes yes yes no yes"}, {}, "CODES p>q"),
        (FEW | {"z": "yes no no yes yes yes no yes", "party": "L L L L R R R R"}, {}, "POSSIBLE p>q"),
        ({"p": "1 1 2 2 3 3", "q": "2 3 1 3 1 2", "z": "yes no no yes yes yes"}, {}, ""),
        ({"n": "1 1 1 2 2 2 3 3 3", "p": WHO, "q": "tax war tea " * 3, "m": WHAT, "z": CAST}, {}, "CODES p>m; CODES q>n"),
        ({"member": WHO, "bill": WHAT, "yes": "1 0 1 0 0 1 1 1 0", "no": "0 1 0 1 1 0 0 0 1"}, {}, "TITLES member>bill"),
    ],
)  # fmt: skip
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
        ({"gene": "p q r s t"} | {f"s{n}": FIVE[t] for n, t in enumerate("abc")}, {"form": "observations"}, ["LIKELY ", "LIKELY 2-4"]),
        ({"gene": "p q r s t"} | FIVE, {"form": "observations"}, ["LIKELY 2-4"]),
    ],
)  # fmt: skip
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
        ("activation,inhibition,weight|1,0,2|0,1,3", {}, "['activation', 'inhibition'] weight"),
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
def test_the_columns_of_signs_and_weights(text, options, wanted):
    found = table(text, **options)
    try:
        roles = sign_roles(found, list(found.columns.values()), [], Options(**options))
        assert f"{roles['sign']} {roles['weight']}".replace("column_", "") == wanted
    except BadFile as error:
        assert wanted in str(error)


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
    return list(unknown_codes.meanings(cells, sides, by_rows))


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
