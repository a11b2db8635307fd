"""Which reading a table gets. Rows that follow each other differ in one mark of evidence."""

import pytest

import nx_signed as nxs
from tests.io.small_tables import counting, lines, of_columns, outcome

pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
NO_HEADER = {"header": False}


@pytest.fixture
def reading(saved):
    """The outcome for a table, given on one line or as the cells of its columns."""

    def read(table, **options):
        text = table if isinstance(table, str) else of_columns(**table)
        return outcome(saved(lines(text)), **options)

    return read


RING = {"g": "Al Bo Cy Di Ed", "h": "Bo Cy Di Ed Al"}
UNSIGNED = {"sign": None, "header": True}
NUMBERS = {"g": "11 12 13 14 15", "h": "12 13 14 15 11"}
APART = {"g": "Al Bo Cy Di Ed", "h": "Ur Vi Wu Xi Yu"}
SIGNS, SIZES = "1 -1 1 1 -1", "2 -3 5 1 7"
SIX = {"g": "11 12 13 14 15 16", "h": "12 13 14 15 16 11", "z": SIGNS + " 1"}
CROSSED = {"g": "Al Al Al Bo Bo Bo Cy Cy Cy", "h": "Ur Vi Wu " * 3}


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        ({"z": SIGNS, "to": RING["g"], "from": APART["h"]}, {}, "edges from>to"),
        ({"to": RING["g"], "from": RING["h"]}, {"source": "to"}, "refused, with edges to>from"),
        (RING | {"from": "1/1/20 " * 5, "to": "2/1/20 " * 5}, {}, "refused, with edges g>h"),
        (
            RING | {"from": "1 " * 5, "to": "2 " * 5},
            {"source": "g", "target": "h"} | UNSIGNED,
            "edges g>h",
        ),
        (RING, {"target": "g"}, "refused, with edges h>g"),
        (RING, {"columns": ["g"]}, "refused"),
        ({"z": APART["h"]} | RING, UNSIGNED, "edges g>h"),
        ({"g": "Al Bo Cy Di Ed", "h": "Al Bo Cy Ed Di"}, {"header": True}, "refused"),
        ({"g": "Al Bo _ _ Ed", "h": RING["h"]}, {}, "refused"),
        (RING | {"label": RING["g"]}, UNSIGNED | {"form": "edges"}, "edges g>h"),
        (RING | {"r": "13 14 15 11 12"}, {"weight": "r"}, "edges g>h"),
        (RING | {"z": "Cy Xi Yu Ur Vi"}, UNSIGNED, "edges g>h"),
        (RING | {"z": "Cy Di Ed Al Bo"}, UNSIGNED, "edges g>h"),
        ({"g": "Al Bo " * 5, "h": "Bo Al " * 5}, UNSIGNED, "edges g>h"),
        ({"g": "Al Bo " * 5, "h": "Bo Cy " * 5}, {}, "refused"),
        (NUMBERS, {}, "refused"),
        (NUMBERS, {"form": "edges"}, "refused, with edges g>h"),
        (NUMBERS, {"sign": None}, "edges g>h"),
        (NUMBERS | {"z": SIGNS}, {}, "edges g>h"),
        (NUMBERS | {"z": SIZES}, {}, "edges g>h"),
        (NUMBERS | {"z": "0.5 2 1 1 3"}, {}, "refused, with variables g h z"),
        (NUMBERS | {"z": "0.5 2 1 1 3"}, {"midpoint": 1}, "edges g>h"),
        (NUMBERS | {"z": SIZES, "y": SIZES}, {}, "refused, with variables g h z y"),
        (NUMBERS | {"weight": SIZES, "y": SIZES}, {}, "edges g>h"),
        (NUMBERS | {"weight": SIZES, "y": SIZES, "x": SIZES}, {}, "refused, with actors g"),
        (NUMBERS | {"sign": "0.5 2 1 1 3", "y": "a b c d e"}, {}, "edges g>h"),
        (NUMBERS | dict.fromkeys("xyz", SIGNS), {}, "refused, with actors g"),
        (
            {"n1": NUMBERS["g"], "n2": NUMBERS["h"]} | dict.fromkeys("xyz", SIGNS),
            {},
            "refused, with actors n1",
        ),
        ({"n2": NUMBERS["g"], "n1": NUMBERS["h"], "z": SIGNS}, {}, "edges n1>n2"),
        (
            {"k": "1 2 3 4 5 6", "y": "2001 2001 2002 2002 2003 2003"} | SIX,
            {},
            "edges g>h",
        ),
        ({"k": "7 " * 6, "y": "0 1 0 1 1 0"} | SIX, {}, "edges g>h"),
        ({"g": "1 2 3 4 5", "h": "2 3 4 5 6", "z": SIGNS}, {}, "edges g>h"),
        ({"_": "1 2 3 4 5", "g": "9 9 9 9 9", "h": NUMBERS["h"], "z": SIGNS}, {}, "edges g>h"),
        (
            {"g": "1 1 1 2 2 2 3 3 3", "h": "1 2 3 " * 3, "z": "1 -1 1 " * 3},
            {},
            "refused, with edges g>h",
        ),
        ({"n1": "1 1 1 2 2 2 3 3 3", "n2": "1 2 3 " * 3, "z": "1 -1 1 " * 3}, {}, "edges n1>n2"),
        ({"g": "1 2 3 4 5", "h": "1 2 7 8 9", "z": SIGNS}, {}, "refused, with edges g>h"),
        (APART, {}, "refused"),
        (APART | {"z": SIGNS}, {}, "edges g>h"),
        (APART | {"z": SIZES}, {}, "edges g>h"),
        ({"g": APART["g"], "h": NUMBERS["h"], "z": SIZES}, {}, "refused, with edges g>h"),
        ({"n1": APART["g"], "n2": APART["h"], "z": SIGNS}, {}, "edges n1>n2"),
        ({"g": APART["g"], "party": APART["h"], "z": SIGNS}, {}, "refused, with edges g>party"),
        (CROSSED | {"z": "1 -1 1 " * 3}, {}, "refused, with edges g>h"),
        (CROSSED | {"z": "friend enemy friend " * 3}, {}, "edges g>h"),
        (CROSSED | {"weight": "1 -1 1 " * 3}, {}, "edges g>h"),
        (
            {"g": "Al Bo " * 5, "h": "Ur Vi " * 5, "z": SIGNS + " " + SIGNS},
            {},
            "refused, with edges g>h",
        ),
    ],
)
def test_the_evidence_for_an_edge_list(reading, cells, options, wanted):
    assert reading(cells, **options) == wanted


@pytest.mark.parametrize(
    "cells, wanted",
    [
        (NUMBERS, "refused, with edges 1>2"),
        (APART, "refused"),
        (APART | {"z": "0.5 2 1 1 3"}, "edges 1>2"),
        (APART | {"z": "0.5 2 1 1 3", "y": "0.5 2 1 1 3"}, "refused"),
        (APART | {"z": SIZES, "y": SIZES}, "edges 1>2"),
        (NUMBERS | dict.fromkeys("vwxyz", "0.5 2 1 1 3"), "refused, with actors column_1"),
    ],
)
def test_the_evidence_for_an_edge_list_without_a_header(reading, cells, wanted):
    assert reading(of_columns(**cells).partition("|")[2]) == wanted


@pytest.mark.parametrize(
    "targets, wanted",
    [("1 2 3 1 2 3 1 2 3", "refused, with edges g>h"), ("2 3 2 1 3 3 1 2 3", "edges g>h")],
)
def test_ends_that_meet_themselves_as_often_as_by_chance_may_be_two_sets(reading, targets, wanted):
    assert reading({"g": "1 1 1 2 2 2 3 3 3", "h": targets, "z": "1 -1 1 " * 3}) == wanted


YES = {"a": "yes no yes no", "b": "no no yes yes", "c": "yes yes no no"}
PEOPLE = "Al Bo Cy Di"
BY_NAME = dict(zip(PEOPLE.split(), YES.values()))


def coded(yes, no, count=3):
    cells = [own.replace("yes", yes).replace("no", no) for own in YES.values()]
    return {title: cells[place % 3] for place, title in enumerate("abcdefgh"[:count])}


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        ({"z": PEOPLE} | YES, {}, "actors z"),
        ({"z": PEOPLE} | YES, {"target": "z"}, "items z"),
        ({"z": PEOPLE, "y": PEOPLE} | YES, {"source": "z", "target": "y"}, "refused"),
        ({"bill": PEOPLE} | YES, {}, "items bill"),
        ({"z": PEOPLE} | coded("yes", "no", 2), {}, "refused"),
        ({"who": PEOPLE, "tax": YES["a"], "war": YES["b"]}, {"form": "two-mode"}, "actors who"),
        ({"z": PEOPLE} | coded("igen", "nem"), {}, "refused, with actors z"),
        (coded("igen", "nem"), {}, "refused, with actors"),
        (YES, {}, "refused"),
        (YES, {"columns": ["a", "b"]}, "actors"),
        (coded("yes", "no", 8), {}, "actors"),
        (
            {"z": PEOPLE} | YES | {f"t{x}": f"{x}a {x}a {x}b {x}c" for x in "xyz"},
            {},
            "refused, with actors z",
        ),
        ({"z": PEOPLE} | coded("true", "false"), {}, "refused, with actors z"),
        ({"z": PEOPLE} | coded("strongly_agree", "disagree"), {}, "variables a b c"),
        ({"z": PEOPLE} | coded("1", "-1"), {}, "actors z"),
        ({"z": PEOPLE} | coded("1", "2"), {}, "refused, with actors z"),
        ({"z": PEOPLE} | coded("1", "2"), {"midpoint": 1.5}, "actors z"),
        ({"z": PEOPLE} | coded("1", "2"), {"signs": {1: 1, 2: -1}}, "actors z"),
        ({"z": PEOPLE} | coded("1", "2"), {"signs": {1: 1, 2: 2}}, "refused, with actors z"),
        ({"respondent": PEOPLE} | coded("1", "2"), {}, "refused, with variables a b c"),
        (
            {"respondent": PEOPLE, "party": "L L R R"} | coded("1", "2"),
            {},
            "refused, with actors respondent",
        ),
        (
            {"z": PEOPLE, "a": "1 2 3 4", "b": "4 3 2 2", "c": "1 1 4 3"},
            {},
            "refused, with variables a b c",
        ),
        (
            {"z": PEOPLE, "a": "1 2 3 5", "b": "5 3 2 2", "c": "1 1 5 3"},
            {},
            "refused, with actors z",
        ),
        ({"id": "7 3 9 8", "z": PEOPLE} | YES, {}, "actors z"),
        ({"id": "7 3 9 8", "z": "Al Bo _ Di"} | YES, {}, "refused, with actors id"),
        ({"z": "Al Al Bo Bo"} | YES, {}, "refused, with actors"),
        ({"member": "Al Al Bo Bo"} | YES, {}, "actors member"),
        ({"z": PEOPLE, "member": "Ur Vi Wu Xi"} | YES, {}, "actors member"),
        ({"z": "x1 x2 x3 x4", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]}, {}, "items z"),
        ({"z": "7 3 9 8", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]}, {}, "items z"),
        (
            {"id": "7 3 9 8", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]},
            {},
            "refused, with actors id",
        ),
        ({"z": "7 3 9 8"} | YES, {}, "refused, with actors z"),
        ({"z": "tax war tea oil", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]}, {}, "actors z"),
        (
            {"z": "a_tax a_war on_tea on_oil", "Al": YES["a"], "Bo": YES["b"], "Cy": YES["c"]},
            {},
            "refused, with items z",
        ),
    ],
)
def test_the_evidence_for_a_sheet_of_votes(reading, cells, options, wanted):
    assert reading(cells, **options) == wanted


WHO, WHAT, CAST = "Al Al Al Bo Bo Bo Cy Cy Cy", "x1 x2 x3 " * 3, "yes no yes no no yes yes yes no"
ONES, CODES = (
    CAST.replace("yes", "1").replace("no", "-1"),
    CAST.replace("yes", "1").replace("no", "2"),
)
FEW = {"p": "Al Al Bo Bo Cy Cy Di Di", "q": "x1 x2 x2 x3 x3 x4 x4 x1"}


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        ({"member": WHO, "bill": WHAT, "vote": CAST}, {}, "list member>bill"),
        ({"bill": WHO, "member": WHAT, "z": CODES}, {}, "refused, with list member>bill"),
        ({"q": WHAT, "p": WHO, "z": CAST}, {}, "list p>q"),
        ({"q": WHAT, "p": WHO, "z": CAST}, {"source": "q"}, "list q>p"),
        ({"q": WHAT, "p": WHO, "z": CAST}, {"columns": ["z"]}, "refused"),
        ({"from": WHO, "to": WHAT, "z": CAST}, {}, "refused"),
        ({"from": WHO, "to": WHAT, "z": CAST}, {"form": "two-mode"}, "list from>to"),
        ({"p": WHO, "q": WHAT}, {}, "refused"),
        (
            {"p": WHO, "q": WHAT},
            {"form": "two-mode", "sign": None, "source": "p", "target": "q"},
            "list p>q",
        ),
        ({"p": WHO, "q": "Ur Vi Wu " * 3, "z": CAST}, {}, "refused, with list p>q"),
        ({"p": WHO, "q": "Al Bo Cy " * 3, "z": CAST}, {}, "refused"),
        ({"member": WHO, "bill": "Al Bo Cy " * 3, "z": CAST}, {}, "refused"),
        ({"p": WHO, "q": WHAT, "z": ONES}, {}, "refused, with list p>q"),
        ({"member": WHO, "q": WHAT, "z": ONES}, {}, "list member>q"),
        ({"member": WHO, "q": WHAT, "z": CODES}, {}, "refused, with list member>q"),
        ({"p": WHO, "q": WHAT, "vote": CODES}, {}, "refused, with list p>q"),
        ({"p": WHO, "q": WHAT, "z": CODES}, {"sign": "z"}, "refused, with list p>q"),
        ({"p": WHO, "q": "2001 2002 2003 " * 3, "vote": CODES}, {}, "refused, with list p>q"),
        ({"p": WHO, "q": WHAT, "z": CAST, "y": "1.5 1.5 3 4 5 6 7 9 2"}, {}, "refused"),
        ({"p": WHO, "q": WHAT, "z": CAST, "y": ONES}, {}, "list p>q"),
        ({"p": WHO, "q": WHAT, "z": CAST, "y": "1.5 1.5 _ _ _ _ _ 9 2"}, {}, "list p>q"),
        ({"p": WHO, "q": WHAT, "vote": CAST, "y": "1.5 1.5 3 4 5 6 7 9 2"}, {}, "list p>q"),
        ({"member": WHO, "bill": WHAT} | dict.fromkeys("xyz", CAST), {}, "refused, with actors"),
        (
            {"member": WHO, "bill": WHAT} | dict.fromkeys(["vote", "y", "z"], CAST),
            {},
            "list member>bill",
        ),
        (FEW | {"z": "1 -1 -1 1 1 1 -1 1"}, {}, "refused, with list p>q"),
        (FEW | {"z": "yes no no yes yes yes no yes"}, {}, "list p>q"),
        (
            FEW | {"z": "yes no no yes yes yes no yes", "party": "L L L L R R R R"},
            {},
            "refused, with list p>q",
        ),
        ({"p": "1 1 2 2 3 3", "q": "2 3 1 3 1 2", "z": "yes no no yes yes yes"}, {}, "refused"),
        (
            {"n": "1 1 1 2 2 2 3 3 3", "p": WHO, "q": "tax war tea " * 3, "m": WHAT, "z": CAST},
            {},
            "refused, with list p>m",
        ),
        (
            {"member": WHO, "bill": WHAT, "yes": "1 0 1 0 0 1 1 1 0", "no": "0 1 0 1 1 0 0 0 1"},
            {},
            "list member>bill",
        ),
    ],
)
def test_the_evidence_for_a_list_of_votes(reading, cells, options, wanted):
    assert reading(cells, **options) == wanted


@pytest.mark.parametrize(
    "text, options, wanted",
    [
        (",a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {}, "matrix a b c"),
        (",a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {"target": "a"}, "refused"),
        (",a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {"where": {"a": 0}}, "refused"),
        ("Ties|of,2020|,a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {}, "matrix a b c"),
        ("Ties|,a,b,c|a,0,1,2|b,5,0,1|c,1,1,7", {"skip_lines": [1]}, "matrix a b c"),
        ("z,who,a,b,c|L,a,0,1,2|L,b,5,0,1|R,c,1,1,7", {}, "matrix a b c"),
        ("z,a,b,c,d|a,0,1,2,4|b,5,0,1,4|c,1,1,7,4", {}, "refused, with actors z"),
        ("z,a,b,c,d|a,0,1,2,x y|b,5,0,1,x y|c,1,1,7,x y", {}, "matrix a b c"),
        ("z,a,b|a,p,q|b,r,s", {}, "refused"),
        ("z,a,b|a,x,1|b,1,x", {}, "matrix a b"),
        ("member,1,2,3|1,1,1,-1|2,-1,-1,1|3,1,1,1", {"header": True}, "actors member"),
        ("member,1,2,3|1,0,1,-1|2,1,0,1|3,-1,1,0", {"header": True}, "matrix 1 2 3"),
        ("0,1,2,3,4|1,0,1,1,5|2,2,0,1,1|3,1,3,0,1|4,1,1,1,0", {"header": True}, "matrix 1 2 3 4"),
        ("0,1,2|1,0,1|2,2,0", {"header": True}, "matrix 1 2"),
        ("0,1,-1|1,0,1|-1,1,0", NO_HEADER, "matrix 0 1 2"),
        ("0,1,-1|1,0,1|1,1,0", NO_HEADER, "refused, with matrix 0 1 2"),
        ("5,1,-1|1,3,1|1,1,2", NO_HEADER, "edges 1>2"),
        ("5.5,1,-1|1.5,3,1|1.5,1,2", NO_HEADER, "matrix 0 1 2"),
        ("5.5,1,4|1.5,3,1|1.5,1,2", NO_HEADER, "edges 2>3"),
        ("1.0,0.5,4|0.2,1.0,1|0.5,1,1", NO_HEADER, "matrix 0 1 2"),
        ("1|0.5,1|0.2,0.3,1", NO_HEADER, "matrix 0 1 2"),
        ("a,0,1,-1|b,1,0,1|c,-1,1,0", NO_HEADER, "matrix a b c"),
        ("a|b,1|c,-1,1|d,1,1,-1", NO_HEADER, "refused, with matrix a b c d"),
        ("a,0,1,-1|a,1,0,1|c,-1,1,0", NO_HEADER, "refused, with edges 1>3"),
        ("a,0,1,-1|b,1,0,huh|c,-1,1,0", NO_HEADER, "refused, with actors column_1"),
        ("z,V1,V2,V3|a,0,1,-1|b,1,0,1|c,-1,1,0", {}, "matrix a b c"),
        ("z,V1,V2,V4|a,0,1,-1|b,1,0,1|c,-1,1,0", {}, "actors z"),
        ("member,V1,V2,V3|a,1,1,-1|b,-1,-1,1|c,-1,1,1", {}, "actors member"),
        ("z,V1,V2,V3|a,1,1,-1|b,-1,-1,1|c,-1,1,1", {}, "actors z"),
        ("a,b,c|0,1,-1|1,0,1|-1,1,0", {}, "matrix a b c"),
        ("Ties|a,b,c|0,1,-1|1,0,1|-1,1,0", {}, "matrix a b c"),
        (
            "a,b,c|7,8,9|0,1,-1|1,0,1|-1,1,0",
            NO_HEADER,
            "refused, with variables column_1 column_2 column_3",
        ),
        ("a,a,c|0,1,-1|1,0,1|-1,1,0", {}, "refused, with variables a a (2) c"),
        ("from,to,z|0,1,-1|1,0,1|-1,1,0", {}, "refused, with edges from>to"),
        ("p,q,weight|0,1,-1|1,0,1|-1,1,0", {}, "refused, with variables p q weight"),
    ],
)
def test_the_evidence_for_a_matrix(reading, text, options, wanted):
    assert reading(text, **options) == wanted


FIVE = {"a": "1 2 3 2 1", "b": "2 3 1 1 3", "c": "3 1 2 3 3"}
AGREE = dict.fromkeys("abc", "agree strongly_agree disagree agree neutral")


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        (FIVE, {}, "refused, with list b>c"),
        (FIVE, {"form": "observations"}, "variables a b c"),
        (FIVE, {"target": "a"}, "refused, with edges b>a"),
        ({"a": FIVE["a"], "b": FIVE["b"]}, {}, "refused"),
        (FIVE | {"z": "40 51 33 28 40"}, {}, "refused, with variables a b c"),
        (
            FIVE | {"z": "20200101 " * 5, "y": "1 2 3 x y"},
            {"form": "observations"},
            "variables a b c",
        ),
        (FIVE | {"y": "1 2 3 1 y"}, {"form": "observations"}, "refused, with variables a b c y"),
        (
            {t: counting(n + 0.5, 5, 0.3) for n, t in enumerate("abc")},
            {},
            "refused, with variables a b c",
        ),
        (AGREE | {"z": "1 2 3 2 1"}, {}, "variables a b c z"),
        (AGREE, {"columns": ["a", "b"]}, "variables a b"),
        (
            {"gene": "p q r s t"} | {f"s{n}": FIVE[t] for n, t in enumerate("abc")},
            {"form": "observations"},
            "refused, with variables p q r s t",
        ),
        ({"gene": "p q r s t"} | FIVE, {"form": "observations"}, "variables a b c"),
    ],
)
def test_the_evidence_for_observations(reading, cells, options, wanted):
    assert reading(cells, **options) == wanted


@pytest.mark.parametrize(
    "cells, wanted",
    [
        ({"z": "1 2 1 2 1", "y": "20 30 40 20 30", "age": "1 2 3 2 1"}, ""),
        ({"q1.1": "1 2 1 2 1", "q1.2": "1 2 2 2 1", "q1.3": "1 1 1 1 1"}, "q1.1 q1.2"),
        ({"x": "1 2 3 1 2", "y": "2 3 1 3 1", "z": "3 1 2 2 3"}, ""),
        ({"x": "1 2 3 1 2", "y": "2 3 1 3 1", "z": "3 1 2 2 2"}, "x y z"),
    ],
)
def test_the_numbers_that_are_questions_too(reading, cells, wanted):
    assert reading(AGREE | cells) == f"variables a b c {wanted}".strip()


NAMED = {"who": "Al Bo Cy", "like_1": "Bo Cy Al", "dislike_1": "Cy Al Bo"}
COUNTED = {"from": "Al Bo Cy", "to": "Bo Cy Al", "positive": "3 0 2", "negative": "0 4 1"}


@pytest.mark.parametrize(
    "cells, options, wanted",
    [
        ({"z": "p q r"} | NAMED, {}, "nominations who"),
        (NAMED, {"weight": None}, "refused"),
        (NAMED, {"sign": None}, "edges who>like 1"),
        (NAMED | {"rating": "1 2 2"}, {}, "refused"),
        (NAMED | {"rating": "1 -2 2"}, {}, "edges who>like 1"),
        (NAMED | dict.fromkeys("xyz", "yes no yes"), {}, "refused, with actors who"),
        (
            {"who": "Al Bo Cy", "like_most": "Bo Cy Al", "like_least": "Cy Al Bo"},
            {},
            "nominations who",
        ),
        ({"who": "Al Bo Cy", "x": "Bo Cy Al", "y": "Ur Vi Bo"}, {}, "refused"),
        ({"who": "1 2 3", "like": "2 3 0", "dislike": "3 1 2"}, {}, "nominations who"),
        (
            {"who": "1 2 3", "like": "20 30 0", "dislike": "30 10 2"},
            {},
            "refused, with variables who like dislike",
        ),
        (COUNTED, {}, "edges from>to"),
        (COUNTED | {"positive": "1 0 1", "negative": "0 1 0"}, {}, "edges from>to"),
        ({"g": "Al Bo Cy", "h": "Bo Cy Al", "x": "3 0 2"}, {"friendly": "x"}, "edges g>h"),
    ],
)
def test_the_evidence_for_friendly_and_hostile_columns(reading, cells, options, wanted):
    assert reading(cells, **options) == wanted


@pytest.mark.parametrize(
    "cells, cases",
    [
        ({"a": "1 2 3 6", "b": "2 2 1 5"}, 3),
        ({"a": "1 2 3 6", "b": "2 2 1 4"}, 4),
        ({"a": "1 2 3 6", "b": "0 0 0 0"}, 4),
        ({"a": "1 2 3", "b": "2 2 4"}, 3),
    ],
)
def test_a_row_of_sums_is_no_case(saved, cells, cases):
    G = nxs.read_graph(saved(lines(of_columns(**cells))), form="observations", columns=["a", "b"])
    assert f"over {cases} cases" in G.graph["reading"]


def test_a_stray_code_is_offered_as_no_answer(saved):
    cells = dict.fromkeys("ab", "1 2 3 " * 4) | {"c": "2 3 1 " * 3 + "1 2 99"}
    with pytest.raises(ValueError) as refusal:
        nxs.read_graph(saved(lines(of_columns(**cells))))
    offered = [own for own in refusal.value.suggestions if own["form"] == "observations"]
    assert [own.get("signs") for own in offered] == [{99: None}, None]


@pytest.mark.parametrize(
    "cells, first, second",
    [
        ({"id": "7 3 9 8", "z": "Al Bo _ Di"} | YES, "actors id", "items id"),
        ({"z": "7 3 9 8"} | YES, "actors z", "items z"),
        ({"id": "7 3 9 8"} | BY_NAME, "actors id", "items id"),
        ({"z": "a_tax a_war on_tea on_oil"} | BY_NAME, "items z", "actors z"),
        (
            {"n": "1 1 1 2 2 2 3 3 3", "p": WHO, "q": "tax war tea " * 3, "m": WHAT, "z": CAST},
            "list p>m",
            "list q>n",
        ),
        ({"p": WHO, "q": "Ur Vi Wu " * 3, "z": CAST}, "list p>q", "list q>p"),
        (FIVE | {"z": "40 51 33 28 40"}, "variables a b c", "variables a b c z"),
    ],
)
def test_two_readings_with_equal_evidence_are_both_offered(saved, cells, first, second):
    path = saved(lines(of_columns(**cells)))
    with pytest.raises(ValueError) as refusal:
        nxs.read_graph(path)
    assert [outcome(path, **own) for own in refusal.value.suggestions[:2]] == [first, second]
