"""Lets walks and results that an earlier release pickled find their classes.

A pickle names the module that defined its class. Each module that has gone leads to the one that
offers its classes now.
"""

import sys
from importlib import import_module
from types import ModuleType

_MOVED = {
    "_balance.frustration": "balance",
    "_balance.proof": "balance",
    "_blockmodels.fitting": "community",
    "_core.ties": "_core.network",
    "_measures.reputation": "measures",
    "_nulls.significance": "measures",
    "_report.writing": "drawing",
    "_runtime.messages": "_core.messages",
    "_walks.models": "walks",
}


class _Moved(ModuleType):
    def __getattr__(self, name: str) -> object:
        if not name[0].isupper():
            raise AttributeError(name)
        successor = _MOVED[self.__name__.removeprefix("nx_signed.")]
        return getattr(import_module(f"nx_signed.{successor}"), name)


def register() -> None:
    for module in _MOVED:
        sys.modules[f"nx_signed.{module}"] = _Moved(f"nx_signed.{module}")
