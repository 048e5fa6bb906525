"""Loops that Numba compiles once, and that later processes run without importing it.

Importing Numba and waking its own cache takes longer than most layouts do. So the machine code is
kept, and loaded by llvmlite alone.
"""

import ctypes
import hashlib
import inspect
import os
import tempfile
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numpy as np

Loop = Callable[..., None]
#: Of each argument, its NumPy type and its number of dimensions; 0 for a plain number.
Signature = tuple[tuple[str, int], ...]

ENTRY = "entry"
#: Numba's code names this, but never calls it for arrays that it did not allocate.
_FREES_AN_ARRAY = "NRT_MemInfo_call_dtor"
_C_NUMBERS = {"int64": ctypes.c_int64, "float64": ctypes.c_double}
_loading = threading.Lock()


class Kernel:
    """A loop over numbers and C-ordered arrays, which runs without the GIL.

    It can neither allocate, raise nor return anything: it fills arrays that it is given. It may
    call `helpers`, which stand in the same file.
    """

    def __init__(
        self, loop: Loop, *, helpers: Sequence[Callable[..., Any]] = (), fastmath: bool = False
    ) -> None:
        self._loop, self._helpers, self._fastmath = loop, helpers, fastmath
        self._loaded: dict[Signature, Any] = {}

    def __call__(self, *arguments: Any) -> None:
        kinds, flat = [], []
        for argument in arguments:
            if isinstance(argument, np.ndarray):
                if not argument.flags.c_contiguous:
                    raise ValueError(f"{self._loop.__name__} needs arrays in C order")
                kinds.append((argument.dtype.str, argument.ndim))
                flat += [argument.ctypes.data, *argument.shape]
            else:
                kinds.append(("int64" if isinstance(argument, int | np.integer) else "float64", 0))
                flat.append(argument)
        if (signature := tuple(kinds)) not in self._loaded:
            with _loading:
                if signature not in self._loaded:
                    self._loaded[signature] = self._load(signature)
        self._loaded[signature](*flat)

    def _load(self, signature: Signature) -> Any:
        import llvmlite

        sources = [Path(file).read_bytes() for file in (__file__, inspect.getfile(self._loop))]
        identity = sources, self._loop.__name__, signature, llvmlite.__version__, _processor()
        file = _folder() / f"{hashlib.sha256(repr(identity).encode()).hexdigest()[:32]}.o"
        if (code := _read(file)) is None:
            function = self._compile(signature)
            if (code := _machine_code(function)) is None:
                return _as_function(function.address, signature, function)
            _write(file, code)
        engine = _engine(code)
        return _as_function(engine.get_function_address(ENTRY), signature, engine)

    def _compile(self, signature: Signature) -> Any:
        """A C function that takes each array as its address and its lengths."""
        import numba

        options: dict[str, Any] = {"fastmath": self._fastmath, "error_model": "numpy"}
        names = self._loop.__globals__.copy()
        for function in (*self._helpers, self._loop):
            copy = FunctionType(function.__code__, names)  # which sees its helpers compiled
            names[function.__name__] = numba.njit(forceinline=True, **options)(copy)
        parameters, passed = {}, []
        for number, (kind, dimensions) in enumerate(signature):
            name, item = f"a{number}", numba.from_dtype(np.dtype(kind))
            lengths = [f"{name}_{axis}" for axis in range(dimensions)]
            parameters[name] = numba.types.CPointer(item) if dimensions else item
            parameters |= dict.fromkeys(lengths, numba.int64)
            passed.append(f"carray({name}, ({', '.join(lengths)},))" if dimensions else name)
        source = f"lambda {', '.join(parameters)}: loop({', '.join(passed)})"
        entry = eval(source, {"loop": names[self._loop.__name__], "carray": numba.carray})
        return numba.cfunc(numba.void(*parameters.values()), forceinline=True, **options)(entry)


def _as_function(address: int, signature: Signature, owner: object) -> Any:
    types: list[Any] = []
    for kind, dimensions in signature:
        types += [ctypes.c_void_p if dimensions else _C_NUMBERS[kind]]
        types += [ctypes.c_int64] * dimensions
    function: Any = ctypes.CFUNCTYPE(None, *types)(address)
    function.owner = owner  # of the code's memory
    return function


def _machine_code(function: Any) -> bytes | None:
    """An object file, unless the function calls what only a process with Numba has."""
    from llvmlite import binding

    module = binding.parse_assembly(function.inspect_llvm())
    module.get_function(function.native_name).name = ENTRY
    process = ctypes.CDLL(None)
    for each in (*module.functions, *module.global_variables):
        if each.name == _FREES_AN_ARRAY:
            each.name = "abort"
        is_outside = each.is_declaration and not each.name.startswith("llvm.")
        is_numbas = each.name.lower().startswith(("numba", "nrt"))
        if is_outside and (is_numbas or not hasattr(process, each.name)):
            return None
    return _machine().emit_object(module)


def _engine(code: bytes) -> Any:
    from llvmlite import binding

    machine = _machine()
    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), machine)
    engine.add_object_file(binding.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine


def _machine() -> Any:
    from llvmlite import binding

    triple, name, features = _processor()
    return binding.Target.from_triple(triple).create_target_machine(name, features, 3, jit=True)


@cache
def _processor() -> tuple[str, str, str]:
    from llvmlite import binding

    with suppress(RuntimeError):  # llvmlite needs this call before 0.45, and refuses it since
        binding.initialize()
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    features = ""
    with suppress(RuntimeError):  # not every system tells them
        features = binding.get_host_cpu_features().flatten()
    return binding.get_process_triple(), binding.get_host_cpu_name(), features


def _folder() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()
    return Path(os.environ.get("NUMBA_CACHE_DIR") or Path(home, "graphsvc"), "kernels")


def _read(file: Path) -> bytes | None:
    """Damaged code would end the process, so it follows its checksum."""
    with suppress(OSError):
        stored = file.read_bytes()
        if stored[:32] == hashlib.sha256(stored[32:]).digest():
            return stored[32:]
    return None


def _write(file: Path, code: bytes) -> None:
    with suppress(OSError):  # without a cache, each process compiles
        file.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=file.parent, delete=False) as partial:
            partial.write(hashlib.sha256(code).digest() + code)
        Path(partial.name).replace(file)


def kernel(
    *, helpers: Sequence[Callable[..., Any]] = (), fastmath: bool = False
) -> Callable[[Loop], Kernel]:
    return lambda loop: Kernel(loop, helpers=helpers, fastmath=fastmath)
