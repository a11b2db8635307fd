"""Writes a file whole or not at all."""

import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_DESCRIPTORS = re.compile(r"/dev/fd|/proc/\d+(/task/\d+)?/fd")
DRAFTS: set[Path] = set()  # unfinished files, for a process that must end at once to remove


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yield a new file, which takes the place of `path` only if the block succeeds."""
    if _is_stream(path):
        with open(path, "ab") as stream:  # a pipe or a device has nothing to lose
            yield stream
        return
    target = Path(os.path.realpath(path))
    with _draft_beside(target, path) as draft:
        with open(draft, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise now the error that `replacing` would raise after the work is done."""
    if not _is_stream(path):
        with _draft_beside(Path(os.path.realpath(path)), path) as draft:
            draft.touch(exist_ok=False)


def _is_stream(path: str | os.PathLike[str]) -> bool:
    """Whether this is a pipe, a device, or a name such as /dev/stdout for a file that is open.

    Such a name leads to an ordinary file when the shell redirects output. Replacing that file
    would cut it off from the program that has it open.
    """
    if not os.path.exists(path):
        return False
    step = os.path.abspath(path)
    while not _DESCRIPTORS.fullmatch(folder := os.path.realpath(os.path.dirname(step))):
        if not os.path.islink(step):
            return not os.path.isfile(step)
        step = os.path.join(folder, os.readlink(step))
    return True


@contextmanager
def _draft_beside(target: Path, named: str | os.PathLike[str]) -> Iterator[Path]:
    # Not from `tempfile`, whose files only their owner can read, and so would the result be.
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    DRAFTS.add(draft)
    try:
        with suppress(FileNotFoundError):
            open(target, "r+b").close()  # a rename would ignore that the file is read-only
        yield draft
    except OSError as error:
        if error.errno is None:
            raise
        raise type(error)(error.errno, error.strerror, os.fspath(named)) from None
    finally:
        with suppress(OSError):
            draft.unlink()
        DRAFTS.discard(draft)
