"""numba's compiler, without the work that is wasted on kernels.

numba optimises each function three times, for the sake of reference counts that kernels do not
have, and makes machine code even for one that will only be copied into its callers. These parts
are private to numba, so any release but the one that was tried compiles in its own way.
"""

from types import SimpleNamespace
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

IS_KNOWN = numba.__version__.startswith("0.68.")
# Kernels have no closures and no array expressions, and leave inlining to LLVM.
NEEDLESS = {"inline_closure_likes", "inline_inlinables", "inline_overloads", "nopython_rewrites"}


class _KernelCode(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _HelperCode(_KernelCode):
    codegen = SimpleNamespace(set_env=lambda *_: None)  # That would write into machine code.

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class KernelCompiler(Compiler):
    code = _KernelCode

    def define_pipelines(self) -> Any:
        pipelines = super().define_pipelines()
        if IS_KNOWN:
            state, (pipeline,) = self.state, pipelines
            state.library = self.code(state.targetctx.codegen(), state.func_id.func_qualname)
            state.library.enable_object_caching()
            pipeline.passes = [step for step in pipeline.passes if step[0].name() not in NEEDLESS]
            pipeline.finalize()
        return pipelines


class HelperCompiler(KernelCompiler):
    code = _HelperCode
