"""Sentences and tables as HTML. All text is escaped here, and a name becomes a button."""

from collections.abc import Iterable, Sequence
from html import escape

from nx_signed.drawing._report.comparison import Comparison
from nx_signed.drawing._report.findings import Sentence


def paragraphs(sentences: Iterable[str]) -> str:
    return "\n".join(f"<p>{escape(sentence)}</p>" for sentence in sentences)


def with_names(sentences: Iterable[Sentence], names: Sequence[str]) -> str:
    def part(item: str | int) -> str:
        if isinstance(item, str):
            return escape(item)
        button = f'<button type="button" class="plain node" data-node="{item}">'
        return f"{button}{escape(names[item])}</button>"

    return "\n".join(f"<p>{''.join(map(part, sentence))}</p>" for sentence in sentences)


def compared(comparison: Comparison, names: Sequence[str]) -> str:
    head = "".join(f'<th scope="col">{escape(title)}</th>' for title in comparison.header)
    body = "".join(
        f'<tr><th scope="row">{escape(name)}</th><td>{"</td><td>".join(cells)}</td></tr>'
        for name, *cells in comparison.rows
    )
    region = (
        f'tabindex="0" role="region" aria-label="The groups against {escape(comparison.title)}"'
    )
    table = (
        f'<div class="scroller" {region}><table class="counts"><tr>{head}</tr>{body}</table></div>'
    )
    return table + with_names(comparison.sentences, names)


def by_level(parts: Sequence[str], shown: int) -> str:
    """One part for each level, of which the page shows one at a time."""
    return "\n".join(
        f'<div data-level="{place}"{" hidden" * (place != shown)}>{part}</div>'
        for place, part in enumerate(parts)
    )
