"""Lets walks and results that an earlier release pickled find their classes.

A pickle names the module that defined its class. These names of modules lead to the public classes.
"""

import sys
from types import ModuleType

_MODULES = (
    "_balance.frustration",
    "_balance.proof",
    "_blockmodels.fitting",
    "_measures.reputation",
    "_nulls.significance",
    "_report.writing",
    "_runtime.messages",
    "_walks.models",
)


class _Moved(ModuleType):
    def __getattr__(self, name: str) -> object:
        if not name[0].isupper():
            raise AttributeError(name)
        return getattr(sys.modules["nx_signed"], name)


def register() -> None:
    for module in _MODULES:
        for name in (f"nx_signed.{module.partition('.')[0]}", f"nx_signed.{module}"):
            sys.modules.setdefault(name, _Moved(name))
