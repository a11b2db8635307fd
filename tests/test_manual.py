"""The manual keeps up with the package."""

import inspect
import re
from pathlib import Path

import nx_signed

ROOT = Path(__file__).parent.parent


def test_the_reference_lists_every_public_name_with_its_parameters():
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    listed = dict(re.findall(r"^\| `(\w+)\(([^`]*)\)` \|", text, re.MULTILINE))
    public = {name for name in dir(nx_signed) if not name.startswith("_")}
    assert set(listed) == {
        name for name in public if not inspect.ismodule(getattr(nx_signed, name))
    }
    assert set(listed) == set(nx_signed.__all__)
    for name in ("SignedGraphWarning", "Walk", "CommunitySummary", "Report", "Timeline"):
        del listed[name]  # users name these classes, but do not call them
    for name, parameters in listed.items():
        real = inspect.signature(getattr(nx_signed, name)).parameters.keys()
        named = set(re.findall(r"(?:^|, )\**(\w+)", parameters))
        assert real - {"sign", "weight"} <= named <= real, name


def test_every_link_leads_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page, path)
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles]
