"""Made-up files that are shaped like published ones, and what the reader must make of each."""

import json
from pathlib import Path

CASES = Path(__file__).parent / "cases"
EXPECTED = {
    f"{folder}{name}": wanted
    for folder in ("", "exports/")
    for name, wanted in json.loads((CASES / folder / "expected.json").read_text("utf-8")).items()
}


def options_of(name):
    options = dict(EXPECTED[name].get("options", {}))
    if "nodes" in options:
        options["nodes"] = (CASES / name).with_name(options["nodes"])
    return options
