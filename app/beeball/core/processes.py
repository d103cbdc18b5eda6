"""Runs a module of this copy of beeball in a process of its own."""

import os
import sys
from subprocess import DEVNULL, Popen
from typing import Any

from beeball.core import paths


def start_module(module: str, *arguments: str, errors: Any = DEVNULL, **variables: str) -> Popen[bytes]:
    """`variables` are added to its environment."""
    # Under main.py the package is not installed, so it goes on the path. The current folder is kept off it.
    search_path = os.pathsep.join(filter(None, [str(paths.PACKAGE.parent), os.environ.get("PYTHONPATH")]))
    environment = {**os.environ, "PYTHONPATH": search_path, "PYTHONSAFEPATH": "1", **variables}
    environment["BEEBALL_CACHE"] = str(paths.cache_folder())  # it may be a temporary one
    command = [sys.executable, "-m", module, *arguments]
    return Popen(command, stdin=DEVNULL, stdout=DEVNULL, stderr=errors, env=environment)
