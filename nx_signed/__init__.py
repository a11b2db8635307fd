"""Signed networks for NetworkX: weak and strong random walks, and what they reveal."""

# The public names load on first use, so that `nx-signed --help` need not wait for SciPy.
import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from nx_signed._public import *  # noqa: F403

__version__ = "0.2.0"


def _load() -> None:
    public = _importlib.import_module("nx_signed._public")
    globals().update({name: getattr(public, name) for name in [*public.__all__, "__all__"]})


def __dir__() -> list[str]:
    _load()
    return sorted(globals())


if not _typing.TYPE_CHECKING:  # a type checker would take any misspelt name for valid

    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            _load()
        if name not in globals():
            raise AttributeError(f"module 'nx_signed' has no attribute {name!r}")
        return globals()[name]
