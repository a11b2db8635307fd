"""The apostrophe that keeps a spreadsheet from running a cell of text as a formula."""

import re

FORMULA_START = r"(?:[^\S\n]*[=+\-@＝＋－＠]|[\t\r])"
# Text that already looks guarded gets another apostrophe, so that taking one off is always right.
_NEEDS_GUARD = re.compile(rf"'*(?:\s*{FORMULA_START})")


def guarded(text: str) -> str:
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _NEEDS_GUARD.match(cell) else cell
