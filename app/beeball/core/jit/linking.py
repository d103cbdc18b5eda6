"""Compiles the functions that kernels call only as far as LLVM's intermediate code, which each kernel then links in.

Numba by itself optimises every function and makes machine code of it, and does both again in each of its callers.
Only the outermost copy ever runs, so the work on the others only lengthens a first start.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from llvmlite import binding
from numba import jit, types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.core.target_extension import CPU, jit_registry
from numba.core.typed_passes import NativeLowering

from beeball.core.jit.lowering import LeanLowering

_PYTHON_WRAPPER = "_ZN7cpython"  # how the name of the function that Python calls begins


class _KernelLibrary(JITCodeLibrary):
    """Numba's container of a kernel's code. It runs a light pass and one full one, where Numba runs three full ones."""

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if function.name.startswith(_PYTHON_WRAPPER):  # it is long, and only unpacks the arguments
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(module)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager(opt=1)
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _LinkOnlyLibrary(_KernelLibrary):
    def _optimize_final_module(self) -> None:
        """The kernel that links it in will optimise it."""

    def _finalize_final_module(self) -> None:
        # Numba stores the address of a function's Python globals in a variable, so that much must exist.
        variables = (each.name for each in self._final_module.global_variables if each.name.startswith("_ZN08NumbaEnv"))
        module = binding.parse_assembly("".join(f'@"{name}" = common global ptr null\n' for name in variables))
        self._codegen._add_module(module)
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _LinkOnlyCompiler(Compiler):
    """Numba's compiler, with our library in place of its own."""

    library_class: type[_KernelLibrary] = _LinkOnlyLibrary

    def compile_extra(self, function: Any) -> Any:
        self.state.library = self.library_class(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _LeanCompiler(_LinkOnlyCompiler):
    """It also has our lowering, which is safe for what our own functions do with arrays."""

    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [(LeanLowering if step is NativeLowering else step, name) for step, name in pipeline.passes]
        pipeline.finalize()
        return [pipeline]


class KernelCompiler(_LeanCompiler):
    library_class = _KernelLibrary


class LinkedFunction(CPUDispatcher):
    """A function that only compiled code can call."""

    def __init__(self, function: Any, **options: Any) -> None:
        options |= {"nopython": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
        super().__init__(function, targetoptions=options, pipeline_class=_LeanCompiler)

    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """Compile once for all constant arguments of a type, and not once for each value."""
        keywords = {name: types.unliteral(kind) for name, kind in dict(keywords).items()}
        return super().get_call_template([types.unliteral(kind) for kind in arguments], keywords)


@contextmanager
def linking_overloads() -> Iterator[None]:
    """Inside the block, Numba's own versions of functions such as `min` and `np.empty` are only linked in too."""
    with global_compiler_lock:
        previous = jit_registry.pop(CPU)  # the registry takes no key that it has
        jit_registry[CPU] = partial(jit, pipeline_class=_LinkOnlyCompiler, no_cfunc_wrapper=True)
        try:
            yield
        finally:
            del jit_registry[CPU]
            jit_registry[CPU] = previous
