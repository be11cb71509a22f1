"""Takes back the MPLBACKEND that tekwrap set, in a Python that cannot use it."""

import os
import sys


def _can_use(module):
    in_multiplexer = "TMUX" in os.environ or "STY" in os.environ
    in_notebook = "JPY_PARENT_PID" in os.environ
    is_installed = any(os.path.isdir(os.path.join(folder, module)) for folder in sys.path)
    return is_installed and os.isatty(1) and not in_multiplexer and not in_notebook


def _guard():
    backend = os.environ.get("MPLBACKEND", "")
    is_tekwraps = "MPLBACKEND=%s;" % backend in os.environ.get("TEKWRAP_SET", "")
    if is_tekwraps and not _can_use(backend.replace("module://", "")):
        del os.environ["MPLBACKEND"]


def _run_the_one_that_this_hides():
    here = os.path.dirname(__file__)
    sys.path[:] = [folder for folder in sys.path if folder != here]
    this = sys.modules.pop(__name__)
    try:
        __import__(__name__)
    except ImportError:
        sys.modules[__name__] = this


_guard()
_run_the_one_that_this_hides()
