"""Signed networks for NetworkX: weak and strong random walks, and what they reveal.

Each public folder is a task, such as `nx_signed.community`, and lists its names in its `__init__`.
All those names are here too. They load on first use, so that ``nx-signed --help`` need not wait
for SciPy.
"""

import importlib as _importlib
import typing as _typing

from nx_signed._core import old_pickles as _old_pickles
from nx_signed._core.messages import SignedGraphWarning as SignedGraphWarning

__version__ = "0.5.0"

# A name is sought in this order, so the walks need not wait for the readers to load.
_FOLDERS = "walks", "generators", "io", "community", "balance", "measures", "timeline", "drawing"
_old_pickles.register()

if _typing.TYPE_CHECKING:
    from nx_signed import balance as balance
    from nx_signed import community as community
    from nx_signed import drawing as drawing
    from nx_signed import generators as generators
    from nx_signed import io as io
    from nx_signed import measures as measures
    from nx_signed import timeline as timeline
    from nx_signed import walks as walks
    from nx_signed.balance import *  # noqa: F403
    from nx_signed.community import *  # noqa: F403
    from nx_signed.drawing import *  # noqa: F403
    from nx_signed.generators import *  # noqa: F403
    from nx_signed.io import *  # noqa: F403
    from nx_signed.measures import *  # noqa: F403
    from nx_signed.timeline import *  # noqa: F403
    from nx_signed.walks import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name in _FOLDERS:
            return _importlib.import_module(f"nx_signed.{name}")
        folders = map(__getattr__, _FOLDERS)
        if name == "__all__":
            return sorted(
                ["SignedGraphWarning", *(n for folder in folders for n in folder.__all__)]
            )
        for folder in () if name.startswith("_") else folders:
            if name in folder.__all__:
                return getattr(folder, name)
        raise AttributeError(f"module 'nx_signed' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_FOLDERS, *__getattr__("__all__")})
