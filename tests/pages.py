"""The text of a report, read from its HTML without a browser."""

import html
import re

import nx_signed as nxs


def page_of(G, **options):
    return nxs.write_report(G, seed=0, **options).html


def plain(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup))


def paragraphs(page, after):
    """Those that follow each other from the first one after some piece of the page."""
    run = re.search(r"(<p>.*?</p>\s*)+", page[page.index(after) :])[0]
    return [plain(own) for own in re.findall("<p>(.*?)</p>", run)]


def opening(G, **options):
    """The first sentences of the report, at the level that it shows."""
    page = page_of(G, **options)
    page = page[page.index('<div class="opening">') :]
    shown = re.search(r'<div data-level="\d+">|<p>', re.sub(r"(?s) hidden>.*?</div>", "", page))
    return paragraphs(page, shown[0])


def roles(page):
    """The table of who matters, as ``{role: nodes}``."""
    table = page.partition("Who matters?")[2].partition("</table>")[0]
    return {plain(a): plain(b) for a, b in re.findall("<th[^>]*>(.*?)</th><td>(.*?)</td>", table)}
