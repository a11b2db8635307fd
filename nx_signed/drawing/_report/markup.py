"""Sentences and tables as HTML. All text is escaped here, and a name becomes a button."""

import html
import re
from collections.abc import Iterable, Sequence

from nx_signed.drawing._report.findings import Comparison, Finding, Sentence

_RIGHT_TO_LEFT = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]+"
_RUN = re.compile(f"{_RIGHT_TO_LEFT}(?: {_RIGHT_TO_LEFT})*")


def escape(text: str) -> str:
    """A name in Arabic or Hebrew is isolated, or it would turn the words around it backwards."""
    return _RUN.sub(lambda run: f"<bdi>{run[0]}</bdi>", html.escape(text))


def paragraphs(sentences: Iterable[str]) -> str:
    return "\n".join(f"<p>{escape(sentence)}</p>" for sentence in sentences)


def _with_buttons(sentence: Sentence, names: Sequence[str]) -> str:
    def part(item: str | int) -> str:
        if isinstance(item, str):
            return escape(item)
        button = f'<button type="button" class="plain node" data-node="{item}">'
        return f"{button}{escape(names[item])}</button>"

    return "".join(map(part, sentence))


def with_names(sentences: Iterable[Sentence], names: Sequence[str]) -> str:
    return "\n".join(f"<p>{_with_buttons(sentence, names)}</p>" for sentence in sentences)


def roles(findings: Iterable[Finding], names: Sequence[str]) -> str:
    rows = (
        f'<tr><th scope="row">{escape(role)}</th><td>{_with_buttons(who, names)}</td></tr>'
        for role, who in findings
    )
    return f'<table class="roles">{"".join(rows)}</table>'


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f'<th scope="col">{escape(text)}</th>' for text in header)
    body = "".join(
        f'<tr><th scope="row">{escape(name)}</th>'
        + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        + "</tr>"
        for name, *cells in rows
    )
    region = f'tabindex="0" role="region" aria-label="{html.escape(title)}"'
    return (
        f'<div class="scroller" {region}><table class="counts"><tr>{head}</tr>{body}</table></div>'
    )


def compared(comparison: Comparison, names: Sequence[str]) -> str:
    counts = table(f"The groups against {comparison.title}", comparison.header, comparison.rows)
    return counts + with_names(comparison.sentences, names)


def by_level(parts: Sequence[str], shown: int) -> str:
    """One part for each level, of which the page shows one at a time."""
    return "\n".join(
        f'<div data-level="{place}"{"" if place == shown else " hidden"}>{part}</div>'
        for place, part in enumerate(parts)
    )
