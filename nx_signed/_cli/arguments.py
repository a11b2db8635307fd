"""The commands, their flags and their help."""

import argparse
import os
import shlex
import subprocess
from typing import Any, NoReturn

import nx_signed
from nx_signed._core.options import (
    ABSENCE_RULES,
    AGREEMENTS,
    CLASSIFICATION_METHODS,
    COMMUNITY_METHODS,
    CORRELATIONS,
    FORMS,
    LAYOUTS,
    MISSING_RULES,
    MODELS,
    MODULARITIES,
    TRAP_RULES,
    WALK_NAMES,
)

_EXAMPLES = {
    "report": ["tribes -o tribes.html", "ties.csv -o ties.html"],
    "similarity": ["tribes", "ties.csv --source Ann", "ties.csv --top-k 10 -o allies.csv"],
    "explain": ["tribes Alika Kohik"],
    "propagate": [
        "tribes Gavev Kotun Gahuk=-1",
        "ties.csv changes.csv --walk strong --direction in -o ranked.csv",
    ],
    "communities": [
        "monastery",
        "tribes --method polarized",
        "tribes --method frustration -k 3",
        "tribes --method blockmodel --blocks relaxed -k 3",
        "ties.xlsx -k 3 -o factions.csv",
    ],
    "classify": ["tribes --seeds Gavev=north Ove=west Nagam=east", "ties.csv --seeds known.csv"],
    "annotate": ["ties.csv -o ties.gexf", "tribes --source Gavev -o tribes.gexf -o tribes.png"],
    "balance": ["tribes", "ties.csv --time-limit 60"],
    "info": ["ties.csv", "ratings.csv --midpoint 0"],
    "nodes": ["tribes", "ratings.csv -o nodes.xlsx"],
    "timeline": ["votes.csv -o votes.html", "dated.csv --by date --every year -o ties.gexf"],
    "predict": ["tribes --pair Ove Asaro", "ratings.csv --pairs new.csv -o chances.csv"],
}


_WRITES = {"annotate": ".gexf, .graphml, .csv, .png, .svg or .pdf", "report": ".html"}
_TABLES = ".csv, .tsv or .xlsx; - prints CSV"
_MODEL = "what a group is; by default, the model that suits the network"
_ANY = f".gexf, a picture (.png, .svg or .pdf), or a table ({_TABLES})"
_MAY_WRITE = {"timeline": f".html, {_ANY}", "propagate": _ANY}
_FLAGS = {"source": "--source-column", "target": "--target-column", "k": "-k", "p": "-p"}


class UsageError(Exception):
    """A command line that cannot be parsed."""


def as_flag(name: str, value: Any) -> str:
    """The flag that stands for one of the library's arguments; `...` is no value."""
    return " ".join(map(_quoted, _words(name, value)))


def _words(name: str, value: Any) -> list[str]:
    flag = _FLAGS.get(name, f"--{name.replace('_', '-')}")
    if name == "directed" and value is False:
        return ["--undirected"]
    if value is False:
        return [f"--no-{name.replace('_', '-')}"]
    if value is ... or value is True:
        return [flag]
    if name == "resolution" and isinstance(value, tuple):
        value = ",".join(f"{number:g}" for number in value)
    if isinstance(value, dict):
        lists = {key: v if isinstance(v, list) else [v] for key, v in value.items()}
        value = tuple(f"{key}={'none' if v is None else v}" for key in lists for v in lists[key])
    if name == "skip_lines" and isinstance(value, list):
        value = ",".join(map(str, value)) or None
    values = (value or [None]) if isinstance(value, tuple | list) else [value]
    texts = ["none" if each is None else str(each) for each in values]
    # After a space, a value that begins with a dash would be taken for a flag.
    return [word for t in texts for word in ([f"{flag}={t}"] if t[:1] == "-" else [flag, t])]


def _quoted(word: str) -> str:
    """For the user's shell. Titles and signs match whatever their spaces, so all are plain."""
    word = " ".join(word.split()) or word
    return subprocess.list2cmdline([word]) if os.name == "nt" else shlex.quote(word)


def as_flags(options: dict[str, Any]) -> str:
    return " ".join(map(_quoted, flag_words(options)))


def flag_words(options: dict[str, Any]) -> list[str]:
    empty: list[Any] = [[], {}]
    wanted = {
        n: v
        for n, v in options.items()
        if n in ("source", "target", "skip_lines") or v not in empty
    }
    return [word for name, value in wanted.items() for word in _words(name, value)]


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        plain = argparse.RawDescriptionHelpFormatter
        super().__init__(formatter_class=plain, allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def parser() -> argparse.ArgumentParser:
    firsts = [f"{name} {examples[0]}" for name, examples in _EXAMPLES.items()]
    top = _Parser(
        prog="nx-signed",
        description="Allies, enemies and factions in a network of friendly and hostile ties.",
        epilog=_listed(firsts),
    )
    top.add_argument("--version", action="version", version=f"nx-signed {nx_signed.__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, purpose: str, walks: list[str]) -> Any:
        examples = _listed([f"{name} {example}" for example in _EXAMPLES[name]])
        found = commands.add_parser(name, help=purpose, description=purpose, epilog=examples)
        _add_common(found, _WRITES.get(name), _MAY_WRITE.get(name, _TABLES))
        if walks:
            _add_walk(found, walks, "0.85" if name == "propagate" else "weak 1, others 0.85")
        return found.add_argument

    walks, or_none = list(WALK_NAMES), [*WALK_NAMES, "none"]
    _add_groups(
        command("report", "one web page that explains the network and lets you explore it", [])
    )
    command("info", "how a file is read, and its first ties", [])

    add = command("similarity", "each node's allies and enemies, by a random walk", walks)
    row = "this node's similarity to every node; may be repeated"
    add("--source", action="append", metavar="NODE", help=row)
    add("--top-k", type=int, metavar="K", help="allies and enemies to list for each node (3)")
    add("--relative", action="store_true", help="divide by the other's degree, to allow for hubs")
    add("--all", action="store_true", help="list all pairs")
    _add_scale(add)
    add("--steps", type=int, help="stop after this many steps, not in the long run")
    add("--time", type=float, help="or at this time, when steps come at random at a rate of 1")

    add = command("propagate", "what else some known nodes implicate, and how sure that is", walks)
    known = "a file with a list of names or a table of names and values; or NODE, or NODE=VALUE"
    add("seeds", nargs="+", metavar="SEEDS", help=known)
    add("--value", metavar="COLUMN", help="the column of values, if that is not plain; or 'none'")
    ways = "along the arcs, to what the seeds cause (out), or against them, to what explains them"
    add("--direction", choices=["out", "in"], default="out", help=ways)
    add("--samples", type=int, default=1000, help="random placements (1000); 0 skips the test")
    add("--top", type=int, default=10, metavar="K", help="nodes to show at each end (10)")

    add = command("explain", "why one node is an ally or an enemy of another", walks)
    add("source", metavar="A", help="the node whose walk is followed")
    add("target", metavar="B", help="its ally or enemy")

    add = command("communities", "split the nodes into groups, and judge them", or_none)
    _add_groups(add)
    add(
        "--method",
        choices=[*COMMUNITY_METHODS, "frustration", "blockmodel", "polarized"],
        default="auto",
    )
    scales = "for spinglass and louvain: one number, or FRIENDLY,HOSTILE (1)"
    add("--resolution", type=_resolution, default=1.0, help=scales)
    add("--null", choices=MODULARITIES, default="symmetric", help="the form of modularity")
    add("--time-limit", type=float, metavar="SECONDS", help="for frustration (10)")
    add("--blocks", metavar="SIGNS", help="for blockmodel: 'relaxed', or rows such as +-/-+")
    add("--alpha", type=float, help="for blockmodel: the weight of misplaced hostile ties (0.5)")
    alike = "for polarized: no side is under half the size of the largest"
    add("--comparable-sizes", action="store_const", const=True, help=alike)
    add(
        "--confidence",
        action="store_true",
        help="add the chance that each node would stay in its group",
    )

    add = command("classify", "label every node from a few whose side is known", or_none)
    seeds = "known nodes, a table of nodes and labels, or a node attribute"
    add("--seeds", nargs="+", action="extend", required=True, metavar="NODE=LABEL", help=seeds)
    add("--label-column", metavar="COLUMN", help="which column of that table holds the labels")
    add("--method", choices=CLASSIFICATION_METHODS, default="auto")
    add("--model", choices=MODELS, help=_MODEL)

    add = command("annotate", "colour and lay out the network, for Gephi or as a picture", walks)
    add("--source", action="append", metavar="NODE", help="add the similarities of this node")
    _add_groups(add)
    _add_scale(add)
    add("--layout", choices=LAYOUTS, default="factions")

    add = command("balance", "how well the ties fit two factions, or any number", [])
    limit = "for each frustration index; after it you get bounds (10)"
    add("--time-limit", type=float, default=10.0, metavar="SECONDS", help=limit)
    samples = "networks with shuffled signs to compare with (200; fewer for a large network)"
    add("--samples", type=int, help=samples)

    _add_groups(command("nodes", "one table of every measure of the nodes", walks))

    add = command("predict", "the probability that a tie would be friendly", or_none)
    add("--pair", nargs=2, action="append", default=[], metavar=("U", "V"), help="may be repeated")
    add("--pairs", metavar="FILE", help="a table of pairs")

    add = command("timeline", "follow the groups through time, and say who changed sides", [])
    add("more_files", nargs="*", metavar="NETWORK", help="more files, if each is one period")
    add("--by", "--time", metavar="COLUMN", help="the column of times, if that is not plain")
    units = (
        "year, quarter, month, week, day, hour, such as '2 years', or a number for numbered times"
    )
    add("--every", type=_length, metavar="LENGTH", help=f"of a period: {units}")
    add("--window", type=int, default=1, metavar="N", help="pool each period with those before (1)")
    order = "whether 3/4/2020 is in April, where no date shows it"
    add("--day-first", action=argparse.BooleanOptionalAction, help=order)
    add("-k", type=int, help="the number of groups, if you know it")
    return top


def _length(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} has no =")
    return name, value


def _resolution(text: str) -> float | tuple[float, ...]:
    try:
        return tuple(map(float, text.split(","))) if "," in text else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number, or two with a comma") from None


def _lines(text: str) -> list[int]:
    return [] if text.lower() == "none" else list(map(_not_negative, text.split(",")))


def _not_negative(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 0")
    return int(text)


def _listed(examples: list[str]) -> str:
    return "examples:\n" + "\n".join(f"  nx-signed {example}" for example in examples)


def _add_common(command: argparse.ArgumentParser, kinds: str | None, optional: str) -> None:
    add = command.add_argument
    add("file", metavar="NETWORK", help="a network file, or the example 'tribes' or 'monastery'")
    outputs = {"action": "append", "required": bool(kinds), "metavar": "FILE"}
    add("-o", "--output", default=[], help=f"write to {kinds or optional}", **outputs)  # type: ignore[arg-type]
    add("--seed", type=_not_negative, default=0, help="of the random choices (0)")
    bar = "show progress bars (on a terminal)"
    add("--progress", action=argparse.BooleanOptionalAction, default=argparse.SUPPRESS, help=bar)

    add = command.add_argument_group("reading the file").add_argument
    add("--directed", action="store_const", const=True, help="read each tie as an arc")
    add("--undirected", action="store_const", const=False, dest="directed", help="or as an edge")
    several = "which network, matrix or sheet; twice for a positive and a negative matrix"
    add("--network", action="append", metavar="NAME", help=several)
    for role in ("source", "target"):
        named = "a title, or a number from 1; repeat it for a name in several columns"
        add(f"--{role}-column", action="append", metavar="COLUMN", help=named)
    add("--sign", action="append", metavar="COLUMN", help="'none' takes the signs from the weights")
    add("--weight", default="weight", metavar="COLUMN", help="'none' gives each tie strength 1")
    add("--form", choices=FORMS, help="what a table holds, if that is not plain")
    words = "your own word for a sign, such as rival=-1; WORD=none skips its rows"
    add("--signs", nargs="+", action="extend", type=_assignment, metavar="WORD=SIGN", help=words)
    add("--midpoint", type=float, metavar="VALUE", help="the neutral point of a scale")
    add("--missing", choices=MISSING_RULES, default="error", help="for a row without a sign")
    rows = "keep only such rows, as in wave=2; may be repeated"
    add("--where", action="append", type=_assignment, metavar="COLUMN=VALUE", help=rows)
    described = "a table of node attributes, which may add nodes; may be repeated"
    add("--nodes", action="append", metavar="FILE", help=described)
    add("--names", action="append", metavar="ATTRIBUTE", help="show the nodes by this attribute")
    items = "a sheet's items or variables; 3-9 or Q1:Q7 is a run of them"
    add("--columns", nargs="+", action="extend", metavar="COLUMN", help=items)
    add("--transpose", action="store_true", help="turn the table first")
    asides = "lines of titles, totals or remarks, such as 1,2,40; or 'none'"
    add("--skip-lines", action="append", type=_lines, metavar="LINES", help=asides)
    add("--ordered-by", metavar="COLUMN", help="the times by which a later vote counts, or 'row'")
    add("--header", action=argparse.BooleanOptionalAction, help="whether a table has one")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, '.' or ','")
    add("--encoding", help="such as cp1250")
    for side in ("friendly", "hostile"):
        own = f"a column of {side} nominations or strengths; may be repeated"
        add(f"--{side}", action="append", metavar="COLUMN", help=own)
    add("--threshold", type=float, metavar="STRENGTH", help="drop the ties that are weaker")

    add = command.add_argument_group("from votes to ties").add_argument
    ways = "how a table of votes becomes ties (correlation), or keep its actors and items"
    add("--two-mode", choices=[*AGREEMENTS, "projection", "keep"], help=ways)
    missed = "whether a missed vote says nothing (unknown), or lies between yes and no"
    add("--absences", choices=ABSENCE_RULES, help=missed)
    add("--side", choices=["actors", "items"], help="which of them to tie (actors)")

    add = command.add_argument_group("with --form observations").add_argument
    add("--correlation", choices=CORRELATIONS, default="pearson", help="(pearson)")
    add("--partial", action="store_true", help="hold the other variables fixed")
    add("--significant", type=float, metavar="ALPHA", help="keep the ties beyond chance; try 0.05")
    turned = "turn round the questions that were asked in reverse: those named, or else those found"
    add("--reverse", nargs="*", action="extend", metavar="COLUMN", help=turned)
    add("--no-reverse", action="store_true", help="turn none, even in a survey tool's export")


def _add_groups(add: Any) -> None:
    add("-k", type=int, help="the number of groups, if you know it")
    add("--level", type=int, metavar="N", help="or one of the network's levels; 1 is the coarsest")
    own = "or your own groups: a node attribute, or a table of nodes and labels"
    add("--communities", action="append", metavar="LABELS", help=own)
    add("--label-column", metavar="COLUMN", help="which column of that table holds the labels")
    add("--model", choices=MODELS, help=_MODEL)


def _add_scale(add: Any) -> None:
    add("--tol", type=float, help="approximate, for a large network; try 0.001")
    add("--workers", type=int, metavar="N", help="use N processes, not one thread for each core")
    add("--scheduler", metavar="ADDRESS", help="use the Dask cluster at this address")


def _add_walk(command: argparse.ArgumentParser, walks: list[str], usual_p: str) -> None:
    add = command.add_argument_group("the walk").add_argument
    which = (
        "weak (the default) is for people, among whom an enemy's enemy is no friend; strong is for "
        "causes and effects, as among genes, where a repressor's repressor activates"
    )
    add("--walk", choices=walks, help=which)
    stuck = "what a walker does in a set of nodes that it can never leave (restart)"
    add("--traps", choices=TRAP_RULES, help=stuck)
    add("-p", type=float, help=f"the chance that each step goes on ({usual_p})")
    add("--beta", type=float, help="for srwr (0.5)")
    add("--gamma", type=float, help="for srwr (0.5)")
