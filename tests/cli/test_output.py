"""What each command says, word for word, on networks small enough to check by eye."""

import io
from contextlib import suppress

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import nx_signed as nxs
from nx_signed._cli import arguments, commands, grouping, inputs, output
from nx_signed._cli.main import main
from tests.cli.test_cli import run, table  # noqa: F401
from tests.graphs import parties_in_camps

# ruff: noqa: F811


def rows_of(out):
    return [line.split() for line in out.splitlines()]


@pytest.fixture
def ballots(saved):
    lines = ["member,first name,surname,bill,vote"]
    people = [("Ann", "Ash", "yyyyyn"), ("Bo", "Ash", "yyynyn"), ("Cy", "Elm", "nnnyyn")]
    people += [("Di", "Oak", "nnyyn-"), ("Ed", "Fir", "nnnyny")]
    for number, (first, last, votes) in enumerate(people, 101):
        words = enumerate({"y": "yes", "n": "no", "-": "absent"}[vote] for vote in votes)
        lines += [f"{number},{first},{last},b{bill},{word}" for bill, word in words]
    return saved("\n".join(lines), "ballots.csv").name


def help_of(command, capsys):
    with suppress(SystemExit):
        main([command, "--help"])
    return " ".join(capsys.readouterr().out.split())


def test_explain_among_votes_lists_the_most_contested_first(run, ballots):
    _, out, err = run(f"explain {ballots} 101 104")
    assert "They voted alike in 2 of the 5 votes that both cast.\nThey part on these 3." in out
    assert rows_of(out)[4] == ["vote", "101", "104", "all", "yes", "all", "no"]
    assert rows_of(out)[6:9] == [
        [b, "yes", "no", *n] for b, n in zip(["b0", "b1", "b4"], ["23", "23", "32"])
    ]
    assert "a missed vote was taken to say nothing" in err and "the actors were tied by" in err
    _, out, err = run(f"explain {ballots} 101 104 -o why.csv --absences neutral --two-mode share")
    assert "likeliest routes" in out and "voted alike in 2" in out and "They part" not in out
    assert "missed vote" not in err and "were tied by" not in err


def test_explain_gives_the_verdict_the_hostile_ties_and_the_routes(run, saved):
    saved("source,target,sign,weight\ns,a,1,3\ns,b,1,1\na,t,-1,1\nb,t,-1,1\nx,y,1,1", "arcs.csv")
    _, out, _ = run("explain arcs.csv s t --directed")
    lines = out.splitlines()
    assert lines[0].startswith("To s, t is an enemy: the walk from s spends 0 of its time there")
    assert lines[0].endswith("and 0.333 as an enemy, a similarity of -0.333.")
    assert lines[1] == "The hostility runs through the hostile ties a – t (75%), b – t (25%)."
    assert lines[3] == "  s → a → t: as an enemy, 0.75"
    assert rows_of(out)[-2:] == [["a", "t", "0.25", "0.75"], ["b", "t", "0.08333", "0.25"]]
    _, out, _ = run("explain arcs.csv s a --directed")
    assert "a is an ally" in out and "as a friend, 0.75" in out and "hostil" not in out
    assert "no ally and no enemy" in run("explain arcs.csv s x --directed")[1]
    assert run("explain arcs.csv s t --directed -o -")[1].startswith("hostile tie from,")


def test_hostility_is_said_to_be_spread_if_no_tie_carries_much(run, saved):
    def why(count):
        rows = [f"s,m{n},1\nm{n},t,-1" for n in range(count)]
        saved("\n".join(["source,target,sign", *rows]), "arcs.csv")
        return run("explain arcs.csv s t --directed")[1].splitlines()[1]

    assert why(1).endswith("hostile tie m0 – t (100%).")
    assert why(10).endswith("m2 – t (10%), and 7 more.")
    assert why(13).startswith("The hostility is spread over 13")
    saved("source,target,sign\ns,a,1\ns,b,1\na,t,1\nb,t,-1", "even.csv")
    assert "neither ally nor enemy" in run("explain even.csv s t --directed")[1]


def test_a_page_names_numbered_members_and_other_commands_do_not(run, ballots, tmp_path):
    _, _, err = run(f"report {ballots} -o page.html")
    assert "Ann Ash" in (tmp_path / "page.html").read_text("utf-8") and "named by" in err
    assert "101" in run(f"info {ballots}")[1]
    _, out, err = run(f"info {ballots} --names surname")
    assert "Ash (101)" in out and "Elm" in out and "Elm (" not in out and "named by" not in err
    assert "is no attribute of the nodes" in run(f"info {ballots} --names age")[2]


def test_a_full_name_needs_no_first_name_and_words_need_no_name_at_all(run, saved):
    def note(members, titles, *described):
        rows = [
            f"{member},{about},b{bill},{'yes' if (place + bill) % 3 else 'no'}"
            for place, (member, about) in enumerate(zip(members.split(), described))
            for bill in range(6)
        ]
        saved("\n".join([f"member,{titles},bill,vote", *rows]), "named.csv")
        status, _, err = run("report named.csv -o page.html --source-column member")
        assert status == 0
        return "".join(line for line in err.splitlines() if "named by" in line)

    said = note("101 102 103", "first name,full name", "Al,Al Ash", "Bo,Bo Elm", "Cy,Cy Oak")
    assert "full name" in said and "first name" not in said
    assert not note("101 102 103", "surname", "Ash", "Ash", "Ash")
    assert not note("Al Bo Cy", "surname", "Ash", "Elm", "Oak")


@pytest.mark.parametrize(
    "flags, wanted",
    [
        ("--side items", "the items are tied by"),
        ("--threshold 0.5", "from a strength of 0.5"),
        ("--two-mode keep", "11 nodes"),
    ],
)
def test_the_flags_for_two_modes(run, ballots, flags, wanted):
    assert wanted in run(f"info {ballots} {flags}")[1]


def test_a_long_projection_is_refused_unless_it_is_asked_for(run, ballots, monkeypatch):
    monkeypatch.setattr(inputs, "_MAX_PAIRS", 1)
    assert "--side items to compare those" in run(f"nodes {ballots}")[2]
    assert run(f"info {ballots} --two-mode share")[0] == 0
    monkeypatch.setattr(inputs, "MAX_ACTORS_FOR_ALL_PAIRS", 2)
    assert "other commands would tie the 5 actors" in run(f"info {ballots}")[2]


@pytest.mark.parametrize(
    "line, wanted",
    [
        ("timeline votes.csv --threshold 0.1", "so leave out --two-mode"),
        ("timeline dated.csv --side items", "so leave out --two-mode"),
        ("info ties.csv --side items", "which has no two modes"),
        ("info ties.csv --absences neutral", "which has no two modes"),
        ("info ties.csv --reverse --no-reverse", "only one of --reverse and --no-reverse"),
        ("communities tribes -k 2 --level 1", "only one of -k and --level"),
        ("communities tribes --level 1 --method louvain", "only one of --level and --method"),
        ("communities tribes --level 0", "there is no --level 0: 1 has 3 groups"),
        ("communities tribes --level 2", "there is no --level 2"),
        ("communities tribes --method polarized --confidence", "cover every node"),
        ("communities tribes --method blockmodel --blocks +-/-+ --confidence", "cover every node"),
        ("communities tribes --method blockmodel --blocks +-/-", "rows of signs"),
        ("communities tribes --method blockmodel --blocks +x/-+", "rows of signs"),
        ("communities tribes --method polarized -p 0.5", "has no use for -p"),
        ("similarity tribes --all --relative", "not for --all"),
        ("similarity tribes --all --top-k 2", "only one of --source"),
        ("similarity tribes --source Masil --top-k 2", "only one of --source"),
        ("similarity tribes -o x-", "the output must be one of"),
        ("similarity tribes -o nowhere/x.csv", "its folder does not exist"),
        ("classify tribes --seeds Masil=a Masil=b", "two labels"),
        ("predict tribes", "name the ties to predict"),
    ],
)
def test_flags_that_do_not_go_together(run, line, wanted):
    status, _, err = run(line)
    assert status and wanted in err


@pytest.mark.parametrize(
    "line, said, unsaid",
    [
        ("info dated.csv", "the file has times", "wrote"),
        ("timeline dated.csv", "one group", "the file has times"),
        ("info ties.csv -o first.csv", "wrote first.csv", "To read it"),
        ("info ties.csv -o -", "ties.csv: an edge list", "wrote"),
        ("info ties.csv", "--form edges", "ties.csv:"),
        ("communities tribes", "--confidence lists each", "of 16 nodes is sure"),
        ("communities tribes --confidence", "in doubt", "--confidence lists each"),
        ("communities ties.csv", "no factions", "--confidence lists each"),
        (
            "communities tribes --method frustration",
            "2 ties, of total strength 2; no partition breaks less.",
            "than 2",
        ),
        ("communities tribes --method blockmodel -k 3", "The criterion is 1,", "The blocks"),
        (
            "communities tribes --method blockmodel -k 3 --alpha 1",
            "The criterion is 0,",
            "The blocks",
        ),
        ("communities tribes --method blockmodel --blocks +-/-+", "are +-/-+.", "modularity"),
        ("communities tribes --method polarized", "have 7, 4 nodes, and 5 nodes are", "modularity"),
        ("predict ties.csv --pair Ann 007", "67% of the known ties are friendly", "warning"),
        ("similarity tribes", "Each pair adds up", "divided"),
        ("similarity tribes --directed --relative", "Each is divided", "Each pair adds up"),
        ("similarity tribes --source Masil", "A similarity is", "Each pair adds up"),
    ],
)
def test_a_remark_is_made_only_where_it_applies(run, line, said, unsaid):
    status, out, err = run(line)
    assert status == 0 and said in out + err and unsaid not in out + err


def test_levels_are_numbered_from_one(run):
    nxs.write_gexf(parties_in_camps(0), "parties.gexf")
    for level, groups in ((1, 2), (2, 6)):
        run(f"communities parties.gexf --level {level} -o found.csv")
        assert len({row[1] for row in table("found.csv")}) == groups


def test_allies_and_enemies_have_their_own_columns(run, saved):
    saved("source,target,sign,weight\na,b,1,1\na,c,-1,1\na,d,1,0.0001", "few.csv")
    _, out, _ = run("similarity few.csv --top-k 2 --directed")
    assert rows_of(out)[2] == ["a", "b", "+0.250,", "d", "+2.5e-05", "c", "-0.250"]
    run("similarity few.csv --source a -o plain.csv")
    run("similarity few.csv --source a --relative -o relative.csv")
    plain, relative = ({v: float(w) for _, v, w in table(f)} for f in ("plain.csv", "relative.csv"))
    assert relative["a"] == pytest.approx(plain["a"] / 2.0001)


def test_balance_names_an_offending_cycle_and_the_share_that_must_go(run, saved):
    saved("source,target,sign,weight\na,b,1,1\nb,c,1,3\na,c,-1,4", "three.csv")
    run("balance three.csv -o balance.csv")
    found = dict(table("balance.csv"))
    assert found["weak frustration, as a share of all ties"] == "12.5%"
    steps = found["weak balance is broken by"]
    assert ("a (-) c" in steps or "c (-) a" in steps) and steps.count("(+)") == 2
    assert "--samples" in run("balance three.csv --samples 1")[2]


def test_balance_gives_bounds_when_the_time_runs_out(run, monkeypatch):
    monkeypatch.setattr(commands.nx_signed, "frustration_index", lambda *_, **__: (2.9, 5.8, False))
    shuffles, shuffle = [], nxs.shuffle_signs
    monkeypatch.setattr(
        nxs, "shuffle_signs", lambda G, seed: shuffles.append(1) or shuffle(G, seed=seed)
    )
    monkeypatch.setattr(commands, "_SHUFFLED_NODES", 48)
    _, out, _ = run("balance tribes --samples 2")
    assert "from 5.0% to 10.0%" in out and "to 1%" not in out and len(shuffles) == 3


@pytest.mark.parametrize(
    "size, p, sources, panels", [(20, 1, 0, 1), (40, 0.1, 1, 2), (40, 0.3, 1, 3)]
)
def test_a_picture_has_a_panel_for_each_source_and_for_a_dense_matrix(
    run, monkeypatch, size, p, sources, panels
):
    nxs.write_gexf(nxs.signed_sbm([size // 2] * 2, p, seed=0), "net.gexf")
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure))
    run("annotate net.gexf --communities block -o net.png" + " --source 0" * sources)
    assert figures[0].get_figwidth() == 8 * panels
    assert any(ax.images for ax in figures[0].axes) == (panels == 3)


def test_a_table_lines_up_whatever_the_width_of_its_letters(monkeypatch):
    monkeypatch.setattr("sys.stdout", shown := io.StringIO())
    output.show(output.Table(("who", "n"), [("東京", 12345.6), ("e\u0301", 0.123456), ("a", 1e20)]))
    assert shown.getvalue().splitlines() == [
        "who   n",
        "----  ------",
        "東京  12346",
        "e\u0301     0.1235",
        "a     1e+20",
    ]


def test_flags_are_spelt_so_that_they_can_be_pasted():
    plan = {"form": "edges", "sign": ["a b", "-x"], "names": [], "skip_lines": [], "source": []}
    assert arguments.as_flags(plan) == (
        "--form edges --sign 'a b' --sign=-x --skip-lines none --source-column none"
    )
    assert inputs._columns(["a", "None"]) == [] and inputs._columns(["a", "b"]) == ["a", "b"]
    assert inputs.node(nx.path_graph(3), "2") == 2 and np.isscalar(inputs._columns(["a"]))


@pytest.mark.parametrize(
    "name, value, wanted",
    [
        ("directed", False, "--undirected"),
        ("directed", True, "--directed"),
        ("header", False, "--no-header"),
        ("resolution", (1.0, 0.5), "--resolution 1,0.5"),
        ("resolution", 2, "--resolution 2"),
        ("network", ("a", "b"), "--network a --network b"),
    ],
)
def test_an_argument_as_a_flag(name, value, wanted):
    assert arguments.as_flag(name, value) == wanted


def test_the_flags_that_repeat_a_reading_give_a_direction_only_to_ties(run):
    assert (
        "--undirected" in run("info ties.csv")[1]
        and "directed" not in run("info votes.csv")[1].split("To read")[1]
    )


def test_a_threshold_is_for_the_ties_that_are_studied(run, ballots):
    assert "5 nodes" in run(f"info {ballots} --threshold 1.5 --two-mode projection")[1]
    assert run("timeline dated.csv --threshold 0.5")[0] == 0


def test_a_page_is_named_after_its_file_and_each_command_lists_its_own_outputs(
    run, tmp_path, capsys
):
    run("report ties.csv -o page.html")
    assert "<title>ties.csv" in (tmp_path / "page.html").read_text("utf-8")
    assert "wrote out.edges.csv" in run("annotate ties.csv -o out.csv")[2]
    outputs = {c: help_of(c, capsys).split("reading the file")[0] for c in ("timeline", "nodes")}
    assert "gexf" in outputs["timeline"].lower() and "gexf" not in outputs["nodes"].lower()
    assert "write to .csv" in outputs["nodes"]


def test_an_output_may_replace_an_older_one_but_no_input(run):
    assert [run(f"similarity ties.csv -o {name}")[0] for name in ("new.csv", "ties.csv")] == [0, 2]
    assert run("similarity ties.csv -o new.csv")[0] == 0
    assert (
        list(map(len, table("new.csv")))[0] == 3 and "target" in run("similarity ties.csv --all")[1]
    )


def test_only_ranks_speak_of_traps(run, saved):
    saved("source,target,sign\na,b,-1\nb,c,1\nc,b,1\na,d,1", "trap.csv")
    said = [run(f"classify trap.csv --seeds a=x b=y --method {way}")[2] for way in ("rank", "auto")]
    assert ["can reach a trap" in own for own in said] == [True, False]


@pytest.mark.parametrize("flags, walked", [("", False), ("--walk weak", True), ("-p 0.9", True)])
def test_a_large_network_is_clustered_without_its_kernel_unless_asked(
    run, monkeypatch, flags, walked
):
    walks, find_grouping = [], grouping.find_grouping
    monkeypatch.setattr(grouping, "kernel_walk", lambda *_: False)
    monkeypatch.setattr(
        grouping, "find_grouping", lambda *given: walks.append(given[3]) or find_grouping(*given)
    )
    run(f"communities ties.csv --method louvain {flags}")
    assert (walks[0] is not None) == walked


def test_votes_with_titles_show_them_and_a_file_without_times_speaks_of_none(run, saved):
    rows = (
        f"{who},b{n},On tax {n},{'yes' if (n + m) % 3 else 'no'}"
        for m, who in enumerate(["Al", "Bo", "Cy"])
        for n in range(6)
    )
    saved("\n".join(["member,bill,text,vote", *rows]), "titled.csv")
    _, out, err = run("explain titled.csv Al Bo")
    assert "title" in out and "On tax" in out and "has times" not in err


@pytest.mark.parametrize("flags, doubt", [("", False), ("--confidence", True)])
def test_on_a_large_network_the_confidence_waits_to_be_asked_for(run, monkeypatch, flags, doubt):
    monkeypatch.setattr("nx_signed.community._models.base._MANY_TIES", 1)
    assert ("in doubt" in run(f"communities tribes {flags}")[2]) == doubt


def test_a_question_spells_its_answers_as_the_flag_takes_them(run, saved):
    saved("from,to,mood\na,b,grim\nb,c,ally\nc,a,enemy", "moods.csv")
    assert "or none to leave those rows out" in run("info moods.csv")[2]
