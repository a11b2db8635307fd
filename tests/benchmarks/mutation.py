"""How many faults do the quick tests notice?

    python -m tests.benchmarks.mutation trace            # which tests run which line
    python -m tests.benchmarks.mutation sample --seed 1  # try random faults in each folder

A mutant is the package with one comparison or operator flipped. Cosmic Ray makes the mutants,
and each is tried by the quick tests that run its line. It is caught if a test fails or hangs.
This needs the dependency group ``mutation``, and a system that can fork.
"""

import argparse
import ast
import gc
import importlib
import json
import os
import random
import re
import resource
import signal
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from types import CodeType, FunctionType

import coverage
import pytest
from _pytest.runner import runtestprotocol
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator

ROOT = Path(__file__).parents[2]
TRACE = ROOT / "build" / "tests_by_line.json"
COMPARISONS = "Eq_NotEq NotEq_Eq Lt_GtE GtE_Lt Gt_LtE LtE_Gt Is_IsNot IsNot_Is"
ARITHMETIC = "Add_Sub Sub_Add Mul_Div Div_Mul FloorDiv_Mul BitAnd_BitOr BitOr_BitAnd"
FLIPS = [
    *(f"ReplaceComparisonOperator_{flip}" for flip in COMPARISONS.split()),
    *(f"ReplaceBinaryOperator_{flip}" for flip in ARITHMETIC.split()),
    "ReplaceAndWithOr",
    "ReplaceOrWithAnd",
]
LOADED_ONCE = "scipy.stats", "pandas", "numba", "matplotlib.backends.backend_agg"


def trace(paths):
    """Record how long each test takes, and its lines. Given `paths`, bring those up to date."""
    TRACE.parent.mkdir(exist_ok=True)
    known = json.loads(TRACE.read_text()) if paths else {}
    known = {test: v for test, v in known.items() if not test.startswith(tuple(paths))}
    data = coverage.CoverageData(str(TRACE.with_name("coverage.db")))
    flags = "-q --cov=nx_signed --cov-context=test --cov-report= --durations=0 --durations-min=0"
    run = subprocess.run(
        [sys.executable, "-m", "pytest", *flags.split(), *paths],
        env={**os.environ, "COVERAGE_FILE": data.data_filename()},
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    failed = re.findall(r"^(?:FAILED|ERROR) (.*?)(?: - .*)?$", run.stdout, re.M)
    tests = defaultdict(lambda: {"seconds": 0, "lines": defaultdict(list)})
    for seconds, test in re.findall(r"^([\d.]+)s (?:setup|call) +(.*)$", run.stdout, re.M):
        tests[test]["seconds"] += float(seconds)
    data.read()
    for file in data.measured_files():
        name = str(Path(file).relative_to(ROOT))
        for line, contexts in data.contexts_by_lineno(file).items():
            for test in {context.rpartition("|")[0] for context in contexts} - {""}:
                tests[test]["lines"][name].append(line)
    TRACE.write_text(json.dumps(known | {t: v for t, v in tests.items() if t not in failed}))
    print(*(f"left out, since it fails: {test}" for test in failed), sep="\n")
    print(run.stdout.splitlines()[-1])


def mutants_of(file):
    """Every flip in a file, except in its types and in joins of text, which crash at once."""
    source = (ROOT / file).read_text()
    skipped, operations, untraced, first_line = [], [], set(), {}
    for node in ast.walk(ast.parse(source)):
        skipped += filter(None, (getattr(node, part, None) for part in ("annotation", "returns")))
        if isinstance(node, ast.BinOp) and any(
            isinstance(getattr(side, "value", None), str) or isinstance(side, ast.JoinedStr)
            for side in (node.left, node.right)
        ):
            skipped.append(node)
        if isinstance(node, ast.BinOp):
            operations.append(
                (
                    (node.left.end_lineno, node.left.end_col_offset),
                    (node.right.lineno, node.right.col_offset),
                )
            )
        if isinstance(node, ast.stmt):
            lines = range(node.lineno, node.end_lineno + 1)
            first_line |= dict.fromkeys(lines, node.lineno)
            marks = " ".join(map(ast.unparse, getattr(node, "decorator_list", ())))
            if "jit" in marks or (isinstance(node, ast.Assign) and not node.col_offset):
                untraced |= set(lines)
    spans = [((n.lineno, n.col_offset), (n.end_lineno, n.end_col_offset)) for n in skipped]
    nodes = list(ast_nodes(get_ast(source)))
    for flip in FLIPS:
        operator = get_operator(f"core/{flip}")()
        places = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for number, (row, column) in enumerate(places):
            place = row, len(source.splitlines()[row - 1][:column].encode())
            if "Binary" in flip and not any(start <= place < end for start, end in operations):
                continue  # such as the star before keyword arguments
            if not any(start <= place < end for start, end in spans):
                line = None if row in untraced else first_line[row]
                yield {"file": file, "flip": flip, "number": number, "row": row, "line": line}


def tests_for(mutant, traced, budget):
    """The tests that run a mutant's line and fit in `budget` seconds, the most promising first.

    Constants and compiled functions leave no trace, so any test of their folder may tell.
    """
    file, line = mutant["file"], mutant["line"]
    folder = file.split("/")[1].strip("_")
    beside = str(Path(file).parent)
    cost, cases = {}, Counter()
    for test, run in sorted(traced.items(), key=lambda item: item[1]["seconds"]):
        lines = run["lines"]
        if line in lines.get(file, ()) if line else any(f.startswith(beside) for f in lines):
            function = test.partition("[")[0]
            cases[function] += 1
            remote = 1 if f"/{folder}/" in test and file in lines else 10
            cost[test] = (run["seconds"] + 0.05) * cases[function] * remote
    chosen = {}
    for test in sorted(cost, key=cost.get):
        if (budget := budget - traced[test]["seconds"]) < 0 and chosen:
            break
        chosen[test] = traced[test]["seconds"]
    return chosen


def mutated(mutant):
    source = (ROOT / mutant["file"]).read_text()
    return mutate_code(source, get_operator(f"core/{mutant['flip']}")(), mutant["number"])


def functions_in(code):
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield (inner.co_name, inner.co_firstlineno), inner
            yield from functions_in(inner)


def put_in_place(mutant, cache, functions):
    """Make this process run the mutant. No file changes, so a test's own subprocess misses it."""
    path = str(ROOT / mutant["file"])
    code = compile(source := mutated(mutant), path, "exec")
    before = dict(functions_in(compile(Path(path).read_text(), path, "exec")))
    changed = {key: own for key, own in functions_in(code) if own != before[key]}
    name = mutant["file"].removesuffix(".py").replace("/", ".")
    module = importlib.import_module(name)
    if re.search("_compiled|_loop|lanes", name):
        sys.modules["numba"].config.CACHE_DIR = cache  # or it would load the original
    if name.endswith("_compiled"):
        exec(code, vars(module))
    for node in ast.parse(source).body:
        if isinstance(node, ast.Assign) and node.lineno <= mutant["row"] <= node.end_lineno:
            exec(ast.unparse(node), vars(module))
    for own in vars(module).values():  # whose answers may date from before the mutant
        if hasattr(own, "cache_clear") and not isinstance(own, type):
            own.cache_clear()
    for own in functions:
        if own.__code__.co_filename == path:
            key = own.__code__.co_name, own.__code__.co_firstlineno
            own.__code__ = changed.get(key, own.__code__)


class Trials:
    """A plugin for pytest. It collects the tests once, and forks a process for each mutant."""

    def __init__(self, jobs, confirm):
        self.jobs, self.confirm, self.caught = jobs, confirm, defaultdict(list)

    def pytest_runtestloop(self, session):
        self.items, running = {item.nodeid: item for item in session.items}, {}
        ours = (own for own in gc.get_objects() if type(own) is FunctionType)
        self.functions = [own for own in ours if "nx_signed" in own.__code__.co_filename]
        gc.freeze()  # so that a child need not copy what it never changes
        with tempfile.TemporaryDirectory() as self.scratch:
            while self.jobs or running:
                if self.jobs and len(running) < os.cpu_count():
                    job = self.jobs.pop()
                    running[self.start(*job)] = job[0]
                else:
                    child, failed = os.wait()
                    self.record(running.pop(child), bool(failed), child)
        return True

    def start(self, mutant, tests):
        if child := os.fork():
            return child
        try:
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            resource.setrlimit(resource.RLIMIT_AS, (6 << 30, 6 << 30))
            own = Path(self.scratch, str(os.getpid()))
            own.mkdir()
            next(iter(self.items.values())).config._tmp_path_factory._basetemp = own
            if mutant:
                put_in_place(mutant, str(own), self.functions)
            grace = 10 if mutant and not re.search("_compiled|_loop", mutant["file"]) else 90
            items = [self.items[test] for test in tests if test in self.items]
            for item, following in zip(items, [*items[1:], None]):
                (own / "last").write_text(item.nodeid)
                signal.alarm(int(3 * tests[item.nodeid] + grace))
                if any(report.failed for report in runtestprotocol(item, False, following)):
                    os._exit(1)
            os._exit(0)
        finally:
            os._exit(1)

    def record(self, mutant, caught, child):
        last = Path(self.scratch, str(child), "last")
        if caught and self.confirm and last.exists():
            caught = not os.waitpid(self.start(None, {last.read_text(): 0}), 0)[1]
            print(end="" if caught else f"fails without the mutant too: {last.read_text()}\n")
        self.caught[mutant["file"].split("/")[1]].append(caught)
        if not caught:
            text = mutated(mutant).splitlines()[mutant["row"] - 1].strip()
            flip = mutant["flip"].removeprefix("Replace").split("Operator_")[-1]
            print(f"survived: {mutant['file']}:{mutant['row']} {text} [{flip}]", flush=True)


def sample(options):
    by_folder = defaultdict(list)
    for path in sorted(ROOT.glob("nx_signed/*/**/*.py")):
        file = path.relative_to(ROOT)
        if re.search(options.only, str(file)):
            by_folder[file.parts[1]] += mutants_of(str(file))
    traced, rng = json.loads(TRACE.read_text()), random.Random(options.seed)
    jobs = [
        (mutant, tests_for(mutant, traced, options.budget))
        for mutants in by_folder.values()
        for mutant in rng.sample(mutants, min(options.size, len(mutants)))
    ]
    os.environ |= {"OPENBLAS_NUM_THREADS": "1", "NX_SIGNED_NO_SHRINKING": "1"}
    for module in LOADED_ONCE:
        importlib.import_module(module)
    trials = Trials(jobs, options.confirm)
    pytest.main(["-q", "-n0", "--capture=sys", "--tb=no", "-p", "no:faulthandler"], [trials])
    for folder, caught in trials.caught.items():
        print(f"{folder}: {sum(caught)} of {len(caught)} caught, from {len(by_folder[folder])}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("task", choices=["trace", "sample"])
    parser.add_argument("paths", nargs="*", help="to trace only these tests again")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--size", type=int, default=20, help="mutants in each folder")
    parser.add_argument("--budget", type=float, default=60, help="seconds of tests per mutant")
    parser.add_argument("--only", default="", help="a pattern for the files to mutate")
    parser.add_argument("--confirm", action="store_true", help="rerun each failed test unmutated")
    options = parser.parse_args()
    trace(options.paths) if options.task == "trace" else sample(options)
