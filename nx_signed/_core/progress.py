"""Progress bars, and the words beside them that say what is being done."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from nx_signed._core.extras import import_extra

Advance = Callable[[int], object]

_REFRESH_SECONDS = 0.5
_open = threading.local()  # `bar` is the innermost bar that this thread shows


def silent(done: int) -> None:
    """Report progress to nobody."""


@contextmanager
def progress_bar(
    show: bool, total: int | None, title: str, unit: str, **style: Any
) -> Iterator[Advance]:
    """Yield a function to call with each amount of work done. The bar's clock runs meanwhile."""
    if not show:
        yield silent
        return
    tqdm = import_extra("tqdm.auto", "progress", "progress=True").tqdm
    outer, closed = getattr(_open, "bar", None), threading.Event()

    def keep_time() -> None:
        while not closed.wait(_REFRESH_SECONDS):
            bar.update(0)

    with tqdm(total=total, desc=title, unit=unit, leave=False, miniters=0, **style) as bar:
        _open.bar, clock = bar, threading.Thread(target=keep_time, daemon=True)
        clock.start()
        try:
            yield bar.update
        finally:
            _open.bar = outer
            closed.set()
            clock.join()


@contextmanager
def doing(what: str, parts: int = 0) -> Iterator[Advance]:
    """Name a step beside the bar, if there is one, and count its parts. It is a decorator too."""
    if (bar := getattr(_open, "bar", None)) is None:
        yield silent
        return
    before, finished = bar.postfix, 0

    def advance(done: int) -> None:
        nonlocal finished
        finished += done
        bar.postfix = f"{what} {finished}/{parts}" if parts else what

    advance(0)
    try:
        yield advance
    finally:
        bar.postfix = before


def bars_lifted() -> Any:
    """A context in which a line can be written without running into a bar."""
    bar = getattr(_open, "bar", None)
    return nullcontext() if bar is None else bar.external_write_mode()
