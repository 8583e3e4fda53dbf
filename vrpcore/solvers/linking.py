"""Having LLVM optimise a kernel and all that it calls once, as one module.

Numba optimises every function together with all below it, and makes machine code of each. For a
deep tree of subroutines that is more than half of the time that compiling takes. This relies on
Numba's internals, so a version that it was not tried with compiles in the usual way.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numba
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_TRIED_WITH = ("0.68.",)


class _SubroutineLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Holds a subroutine as it was written, and remembers what it calls."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True


class _KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    def finalize(self) -> None:
        waiting, seen = list(self._linking_libraries), set()
        self._linking_libraries: list[Any] = []
        private = []
        while waiting:
            library = waiting.pop()
            if library in seen:
                continue
            seen.add(library)
            if isinstance(library, _SubroutineLibrary):
                module = library._final_module
                private += [f.name for f in module.functions if not f.is_declaration]
                self._final_module.link_in(module, preserve=True)
                waiting += library._linking_libraries
            else:
                self._linking_libraries.append(library)
        for name in private:
            self._final_module.get_function(name).linkage = "internal"
        super().finalize()


class _SubroutineCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        state = self.state
        state.library = _SubroutineLibrary(state.targetctx.codegen(), function.__qualname__)
        state.flags.no_compile = state.flags.no_rewrites = True
        result = super().compile_extra(function)
        # It has no machine code, by whose address Numba would know it.
        state.targetctx.insert_user_function(result.fndesc, result.fndesc, [result.library])
        return result._replace(entry_point=result.fndesc)


class _KernelCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        state = self.state
        state.library = _KernelLibrary(state.targetctx.codegen(), function.__qualname__)
        state.library.enable_object_caching()
        with _without_idle_work():
            return super().compile_extra(function)


@contextmanager
def _without_idle_work() -> Iterator[None]:
    """Numba's lock on compiling is held meanwhile."""
    collecting, describe = gc.isenabled(), types.Record.__repr__
    # Compiling makes millions of objects that live to its end, so collecting is in vain.
    gc.disable()
    # Numba words an error for each overload that does not fit, with every field of the state.
    types.Record.__repr__ = lambda record: f"Record(of {len(record.fields)} fields)"
    try:
        yield
    finally:
        types.Record.__repr__ = describe
        if collecting:
            gc.enable()


def optimises_once() -> bool:
    return bool(numba.__version__.startswith(_TRIED_WITH) and not numba.config.DISABLE_JIT)


def kernel_options() -> dict[str, Any]:
    return {"pipeline_class": _KernelCompiler} if optimises_once() else {}


def compile_subroutine(function: Any, **options: Any) -> Any:
    """`numba.njit`, for a function that only kernels call."""
    if not optimises_once():
        return numba.njit(**options)(function)
    dispatcher = numba.njit(pipeline_class=_SubroutineCompiler, **options)(function)
    dispatcher.add_overload = lambda done: dispatcher.overloads.update({done.signature.args: done})
    return dispatcher
