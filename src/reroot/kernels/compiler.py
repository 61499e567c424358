"""Run a kernel as plain Python while its work is small, and compile it when that pays.

A kernel has one source. Python runs a test on a few hundred values in hundredths of a second,
whereas compiling takes seconds. Compiled sums are reordered, so the two agree to about 14 digits.
"""

import gc
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, update_wrapper
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numpy as np

from reroot.kernels import machine_code

Function = TypeVar("Function", bound=Callable[..., Any])

NOTICE = "reroot is compiling its numerics for this larger job. That takes some seconds, once."
_MANY_VALUES = 30_000  # in the arguments of one call; Python is not even tried on more
_MANY_CALLS = 200  # are taken as a loop that will go on
# A kernel may run in Python for about a third of the time that compiling it would take. That
# grows with its bytecode and that of its callees. Loading stored code takes the least time.
_SECONDS_PER_BYTE = 2e-4
_LEAST_SECONDS = 0.5


@dataclass
class _Process:
    always_compiles: bool = False
    has_announced: bool = False


_PROCESS = _Process()
_THREAD = threading.local()
_COMPILING = threading.RLock()


def always_compile() -> None:
    """Compile every kernel of this process, so that no digit depends on what ran before."""
    _PROCESS.always_compiles = True


def kernel(function: Function) -> Function:
    """Make `function` a kernel. It may call other kernels, and change its arrays in place."""
    return cast(Function, Kernel(function, inline=False))


def inlined(function: Function) -> Function:
    """Make a kernel that is compiled as a part of its caller, which saves compiling time."""
    return cast(Function, Kernel(function, inline=True))


class Kernel:
    """A function, with the timings that decide whether its next call is compiled."""

    def __init__(self, function: Callable[..., Any], inline: bool) -> None:
        update_wrapper(self, function)
        self.function, self.inline = function, inline
        self.compiled: Callable[..., Any] | None = None
        self.calls, self.seconds = 0, 0.0  # of its runs in Python

    def __call__(self, *arguments: Any) -> Any:
        if self.compiled is not None:
            return self.compiled(*arguments)
        arrays = list(_arrays_in(arguments))
        is_small = self.calls < _MANY_CALLS and sum(each.size for each in arrays) <= _MANY_VALUES
        if is_small and not _PROCESS.always_compiles:
            before = [(array, array.copy()) for array in arrays if array.flags.writeable]
            try:
                return self._run_in_python(arguments)
            except (TimeoutError, ArithmeticError, ValueError):  # machine code gives ∞ or NaN
                for array, copy in before:
                    array[...] = copy
        return self._compile_and_run(arguments)

    def _run_in_python(self, arguments: tuple[Any, ...]) -> Any:
        started = time.thread_time()
        _THREAD.deadline = started + self._seconds_allowed - self.seconds
        with np.errstate(all="ignore"):
            result = self._in_python(*arguments)
        self.calls, self.seconds = self.calls + 1, self.seconds + time.thread_time() - started
        return _with_python_numbers(result)

    def _compile_and_run(self, arguments: tuple[Any, ...]) -> Any:
        with _COMPILING, _without_garbage_collection():
            if not (_PROCESS.always_compiles or _PROCESS.has_announced or self._is_stored):
                _PROCESS.has_announced = True
                print(NOTICE, file=sys.stderr, flush=True)
            function = _calling(self.function, lambda callee: callee._as_callee)
            self.compiled = self.compiled or machine_code.for_python(function)
            return self.compiled(*arguments)

    @cached_property
    def _seconds_allowed(self) -> float:
        code = sum(len(each.function.__code__.co_code) for each in self._with_callees)
        return max(_LEAST_SECONDS, 0 if self._is_stored else code * _SECONDS_PER_BYTE)

    @cached_property
    def _with_callees(self) -> set["Kernel"]:
        found = {self}
        _calling(self.function, lambda callee: found.update(callee._with_callees))
        return found

    @cached_property
    def _is_stored(self) -> bool:
        return machine_code.is_stored(self.function)

    @cached_property
    def _in_python(self) -> Callable[..., Any]:
        """The function as plain Python. It gives up if it is called after the deadline."""
        function = _calling(self.function, lambda callee: callee._in_python)

        def in_time(*arguments: Any, **keywords: Any) -> Any:
            if time.thread_time() > _THREAD.deadline:
                raise TimeoutError
            return function(*arguments, **keywords)

        return in_time

    @cached_property
    def _as_callee(self) -> Callable[..., Any]:
        function = _calling(self.function, lambda callee: callee._as_callee)
        return machine_code.for_kernels(function, self.inline)


def _calling(function: Callable[..., Any], version: Callable[[Kernel], Any]) -> FunctionType:
    """Return a copy of `function` that calls this `version` of each kernel that it names."""
    names = function.__code__.co_names

    def replaced(scope: dict[str, Any]) -> dict[str, Any]:
        used = {name: scope[name] for name in ("__name__", *names) if name in scope}
        for name, value in used.items():
            if isinstance(value, Kernel):
                used[name] = version(value)
            elif isinstance(value, ModuleType) and value.__name__.startswith("reroot."):
                used[name] = ModuleType(value.__name__)
                vars(used[name]).update(replaced(vars(value)))
        return used

    scope = replaced(function.__globals__)
    return FunctionType(function.__code__, scope, argdefs=function.__defaults__)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Pause Python's collector, which would sweep the compiler's many objects again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _arrays_in(arguments: tuple[Any, ...]) -> Iterator[np.ndarray]:
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            yield argument
        elif isinstance(argument, tuple):
            yield from _arrays_in(argument)


def _with_python_numbers(result: Any) -> Any:
    """Replace NumPy's scalars by Python's, as machine code returns them."""
    if isinstance(result, tuple):
        return getattr(result, "_make", tuple)(map(_with_python_numbers, result))
    return result.item() if isinstance(result, np.generic) else result


def plain(values: Any) -> np.ndarray:
    """Return the one array type that kernels are compiled for; any other would compile again."""
    return np.require(values, np.float64, ["C", "W"])


def per_draw(value: int | np.ndarray, draws: int) -> np.ndarray:
    """Spread a whole number, or one for each draw, over the draws."""
    return np.full(draws, value, dtype=np.int64)
