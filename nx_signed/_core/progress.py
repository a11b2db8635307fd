"""Progress bars."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from nx_signed._core.extras import import_extra

Advance = Callable[[int], object]


def silent(done: int) -> None:
    """Report progress to nobody."""


@contextmanager
def progress_bar(show: bool, total: int | None, title: str, unit: str) -> Iterator[Advance]:
    """Yield a function to call with each amount of work done."""
    if not show:
        yield silent
        return
    tqdm = import_extra("tqdm.auto", "progress", "progress=True").tqdm
    with tqdm(total=total, desc=title, unit=unit, leave=False) as bar:
        yield bar.update
