"""The process that the nx-signed command starts. It takes over Ctrl-C before it loads anything."""

import os
import signal
import sys


def program() -> int:
    signal.signal(signal.SIGINT, _stop)
    from nx_signed._cli.main import main

    return main()


def _stop(*_: object) -> None:
    """End at once. An exception would print a traceback if it struck an import or a finaliser."""
    try:
        for draft in list(getattr(sys.modules.get("nx_signed._core.atomic"), "DRAFTS", ())):
            draft.unlink(missing_ok=True)
        for worker in getattr(sys.modules.get("multiprocessing"), "active_children", list)():
            worker.kill()
    finally:
        os._exit(130)
