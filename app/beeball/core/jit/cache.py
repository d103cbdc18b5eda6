"""The disk cache of compiled kernels, with a folder for each hash of all the source that a kernel can inline.

Numba by itself notices a change only in a kernel's own file, and would run stale code after any other.
"""

import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numba.core import caching
from numba.core.dispatcher import Dispatcher

from beeball.core import paths

_COMPILER = {f"beeball.core.jit.{name}" for name in ("decorators", "linking", "lowering")}
_CONSTANT_TYPES = (int, float, complex, str, type(None), np.generic, np.ndarray)


class KernelCacheLocator(caching.UserProvidedCacheLocator):
    """Gives Numba a kernel's cache folder. It ignores where the source lies, so installs of the same code share it."""

    def __init__(self, function: Any, file: str) -> None:
        super().__init__(function, file)
        self._cache_path = str(paths.cache_folder() / "kernels" / fingerprint(function.__module__))

    @classmethod
    def from_function(cls, function: Any, file: str) -> "KernelCacheLocator":
        return cls(function, file)


@cache
def fingerprint(module: str) -> str:
    """A hash of the source and the constants of a module, and of every module whose compiled code it can call."""
    digest = hashlib.sha1(usedforsecurity=False)
    for name in sorted(_dependencies(module, set())):
        digest.update(name.encode() + Path(str(sys.modules[name].__file__)).read_bytes())
    digest.update(repr(sorted(_constants(module))).encode())
    return digest.hexdigest()[:12]


def _dependencies(module: str, found: set[str]) -> set[str]:
    """Add to `found` the module and, recursively, those of its own package whose compiled code it imports."""
    found.add(module)
    for value in list(vars(sys.modules[module]).values()):
        dependency = _defining_module(value)
        if dependency.partition(".")[0] == module.partition(".")[0] and dependency not in found:
            _dependencies(dependency, found)
    return found


def _defining_module(value: Any) -> str:
    """The module that defines `value`, or "" if compiled code neither calls it, reads it nor is compiled by it."""
    if isinstance(value, ModuleType):
        return "" if hasattr(value, "__path__") else value.__name__
    is_compiled = isinstance(value, Dispatcher) or type(value).__module__.startswith("numba.")
    is_record = isinstance(value, type) and issubclass(value, tuple)
    module = str(getattr(value, "__module__", ""))
    return module if is_compiled or is_record or module in _COMPILER else ""


def _constants(module: str) -> Iterator[str]:
    """Each global constant as text. Numba freezes their values into the code, wherever they were imported from."""
    for dependency in _dependencies(module, set()):
        for name, value in vars(sys.modules[dependency]).items():
            if isinstance(value, np.ndarray):
                yield f"{dependency}.{name}={value.tolist()}"
            elif _is_constant(value) and not name.startswith("__"):
                yield f"{dependency}.{name}={value!r}"


def _is_constant(value: Any) -> bool:
    """Whether compiled code could use it. It cannot use a tuple with a path in it, which differs between installs."""
    return all(map(_is_constant, value)) if isinstance(value, tuple) else isinstance(value, _CONSTANT_TYPES)
