"""Shares the compiling of a first start between processes, because Numba compiles on one core.

At the first kernel that is not cached, helper processes start on those that the scene will call, the largest first.
The main process compiles each as it is called, unless a helper has it. A file lock keeps any from being compiled twice.
"""

import atexit
import gc
import json
import pkgutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from subprocess import Popen
from typing import Any

from beeball.core.jit.kernel_list import Call, Signature, calls_for, signature_of
from beeball.core.jit.threads import thread_count
from beeball.core.processes import start_module

_MAX_HELPERS = 5  # each takes a quarter of a gigabyte, and repeats the work on functions that kernels share
_KERNELS_WORTH_A_HELPER = 3
_PATIENCE = 30  # seconds of waiting for a lock. Its holder may have been suspended
_POLL_SECONDS = 0.02

_features: frozenset[str] = frozenset()


def expect(features: Iterable[str]) -> None:
    """Say what kind of scene is about to run."""
    global _features
    _features = frozenset(features)


@contextmanager
def turn_to_compile(kernel: Any) -> Iterator[None]:
    """Enter the block once no other process is compiling `kernel`. Until then, compile others that are expected."""
    _start_helpers(_features)
    others = _uncompiled(_features)
    deadline = time.monotonic() + _PATIENCE
    while True:
        with _lock(kernel) as is_ours:
            if is_ours or time.monotonic() > deadline:
                yield
                return
        if other := next(others, None):
            _compile_unless_taken(other)
        else:
            time.sleep(_POLL_SECONDS)


@cache
def _start_helpers(features: frozenset[str]) -> None:
    calls = list(_uncompiled(features))
    for _ in range(min(thread_count() - 1, _MAX_HELPERS, len(calls) // _KERNELS_WORTH_A_HELPER)):
        with suppress(OSError):  # this process can do it all
            atexit.register(_stop, start_module(__name__, json.dumps(calls[::-1])))


def _stop(helper: Popen[bytes]) -> None:
    helper.kill()
    helper.wait()


def _uncompiled(features: frozenset[str]) -> Iterator[Call]:
    """A module that is not imported is left out, so that a run without pictures compiles no drawing."""
    imported = (call for call in calls_for(features) if call.kernel.partition(":")[0] in sys.modules)
    return (call for call in imported if (found := _look_up(call)) and not found[0].is_cached(found[1]))


def _look_up(call: Call) -> tuple[Any, Signature] | None:
    """None if the code has changed since the list was written."""
    with suppress(ImportError, AttributeError):
        kernel = pkgutil.resolve_name(call.kernel)
        if kernel.py_func.__code__.co_argcount == len(call.arguments) and hasattr(kernel, "is_cached"):
            return kernel, signature_of(call)
    return None


def _compile_unless_taken(call: Call) -> None:
    if found := _look_up(call):
        kernel, signature = found
        # The listed types may no longer fit the kernel. A real fault is reported when the kernel is called.
        with _lock(kernel) as is_ours, suppress(Exception):
            if is_ours and not kernel.is_cached(signature):
                kernel.compile_here(signature)


@contextmanager
def _lock(kernel: Any) -> Iterator[bool]:
    """Yields False at once if another process has the kernel's lock."""
    import filelock  # here, so that later starts do not wait for it

    lock = filelock.FileLock(Path(kernel.stats.cache_path) / f"{kernel.__name__}.lock", timeout=0)
    is_ours = True
    try:
        lock.acquire()
    except (OSError, NotImplementedError) as error:  # on a disk without locks, a kernel may be compiled twice
        is_ours = not isinstance(error, filelock.Timeout)
    try:
        yield is_ours
    finally:
        lock.release()


if __name__ == "__main__":
    gc.disable()  # it ends soon, and need not spend time on its garbage
    for name, arguments in json.loads(sys.argv[1]):
        _compile_unless_taken(Call(name, arguments))
