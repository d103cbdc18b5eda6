"""The two decorators that compile a function to machine code: `@kernel` and `@inline`."""

import gc
import logging
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cached_property
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.registry import CPUDispatcher

from beeball.core.jit.cache import KernelCacheLocator
from beeball.core.jit.linking import KernelCompiler, LinkedFunction, linking_overloads
from beeball.core.jit.sharing import turn_to_compile

Function = TypeVar("Function", bound=Callable[..., Any])

# Neither decorator allows fastmath. With sums reordered, freshly compiled code and the same code from the cache
# round differently, and a scene's first run differs from its later ones.


class _InlineFunction(LinkedFunction):
    """What `@inline` makes. Python cannot call linked code, so a call from Python compiles a separate copy."""

    @cached_property
    def _python_callable(self) -> Any:
        return numba.njit(error_model="numpy")(self.py_func)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._python_callable(*arguments, **keywords)


class Kernel(CPUDispatcher):
    """What `@kernel` makes. When another kernel calls it, Numba is given a `LinkedFunction` of the same source."""

    @cached_property
    def _linked(self) -> LinkedFunction:
        return LinkedFunction(self.py_func)

    @property
    def _numba_type_(self) -> Any:
        return self._linked._numba_type_

    def is_cached(self, signature: Any) -> bool:
        key = self._cache._index_key(signature, self.targetctx.codegen())
        with suppress(PermissionError):  # on Windows, while another process replaces the index
            return key in self._cache._cache_file._load_index()
        return False

    def compile(self, signature: Any) -> Any:
        """Numba calls it for each new signature. It loads the kernel from the cache if it can."""
        with nullcontext() if self.is_cached(signature) else turn_to_compile(self):
            return self.compile_here(signature)

    def compile_here(self, signature: Any) -> Any:
        """Like `compile`, without regard to other processes."""
        was_collecting = gc.isenabled()
        gc.disable()  # compiling makes millions of objects, and collecting among them would add a tenth to the wait
        try:
            with linking_overloads():
                return super().compile(signature)
        finally:
            if was_collecting:
                gc.enable()


def inline(function: Function) -> Function:
    """Compile a small function that is inlined into the kernels that call it."""
    return cast(Function, _InlineFunction(function, forceinline=True))


def kernel(function: Function) -> Function:
    """Compile a hot loop that Python calls, or a function too large to inline. It is cached, and releases the GIL."""
    options = {"nopython": True, "nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    compiled = Kernel(function, targetoptions=options, pipeline_class=KernelCompiler)
    previous = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{KernelCacheLocator.__module__}.{KernelCacheLocator.__name__}"
    try:
        compiled.enable_caching()
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = previous
    return cast(Function, compiled)


class _CompileNotice(event.Listener):
    """Logs one message when the first kernel starts to compile, to explain the pause."""

    logged = False

    def on_start(self, started: Any) -> None:
        if not self.logged and started.data["dispatcher"].py_func.__module__.startswith("beeball."):
            self.logged = True
            logging.getLogger("beeball").info("Compiling the simulation for this machine; later starts are quick.")

    def on_end(self, ended: Any) -> None:
        """Numba requires it; there is nothing to say."""


event.register("numba:compile", _CompileNotice())
