"""Compiling LLVM's language for this processor, with llvmlite."""

import ctypes
import threading
from collections.abc import Callable
from functools import cache, lru_cache
from importlib.util import find_spec
from typing import Any

_lock = threading.Lock()


@cache
def is_installed() -> bool:
    """Found without loading it."""
    return find_spec("llvmlite") is not None


@cache
def compiler() -> Any:
    """llvmlite, or None if it is missing, too old, or not allowed to make code here."""
    try:
        import llvmlite
        from llvmlite import binding

        if tuple(map(int, llvmlite.__version__.split(".")[:2])) < (0, 45):
            return None
        binding.initialize_native_target()
        binding.initialize_native_asmprinter()
        binding.check_jit_execution()
    except (ImportError, OSError, RuntimeError, ValueError):
        return None
    return binding


def _this_processor(llvm: Any) -> Any:
    try:
        name, features = llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        name = features = ""
    return llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(name, features, opt=1, jit=True)


def _simplify(llvm: Any, module: Any, processor: Any) -> None:
    """LLVM's usual passes take five times as long as these few, and make these loops no faster."""
    passes = llvm.create_new_module_pass_manager()
    passes.add_sroa_pass()
    passes.add_simplify_cfg_pass()
    passes.add_instruction_combine_pass()
    passes.add_simplify_cfg_pass()
    passes.run(module, llvm.create_pass_builder(processor, llvm.create_pipeline_tuning_options()))


@lru_cache(maxsize=64)
def compiled(assembly: str) -> Callable[[int], None]:
    """The function `loop`. Other threads go on while it runs."""
    llvm = compiler()
    with _lock:
        processor, module = _this_processor(llvm), llvm.parse_assembly(assembly)
        module.triple, module.data_layout = processor.triple, str(processor.target_data)
        module.verify()
        _simplify(llvm, module, processor)
        engine = llvm.create_mcjit_compiler(module, processor)
        engine.finalize_object()
        loop: Any = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(engine.get_function_address("loop"))
    loop.engine = engine  # The code lives as long as this does.
    return loop
