"""A kernel with its arguments fixed, and how arguments and errors cross into compiled code."""

import ctypes
import pickle
import struct
import time
from array import array
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from wavecore._base.arrays import Array

Calls = list[Callable[[], None]]
# It takes the packed arguments, and gives null or the address of a `_PickledError`.
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)


class Liberties(NamedTuple):
    """What the compiler may assume of a kernel."""

    reorder: bool = False  # the order of a sum does not matter
    stencils: bool = False  # no arrays overlap, and no index is negative


class Call:
    """A function of no arguments that lists the `arguments` it works on, and keeps them alive."""

    def __init__(self, function: Callable[[], None], arguments: Iterable[Any]) -> None:
        self._function, self.arguments = function, tuple(_leaves(arguments))

    def __call__(self) -> None:
        self._function()


class CompiledCall(Call):
    """A call that compiled code can make too, with `call_at` and a pointer to its `words`."""

    def __init__(self, address: int, arguments: Iterable[Any]) -> None:
        self.arguments = tuple(_leaves(arguments))
        self.address, self.words = address, array("q", _words(self.arguments))
        self._entry = _ENTRY(address)

    def __call__(self) -> None:
        if error := self._entry(self.words.buffer_info()[0]):
            raise _PickledError.from_address(error).exception()


def call_at(address: int, pointer: int) -> None:
    """Make a `CompiledCall` from within a kernel, and pass on what it raises."""
    if error := _ENTRY(int(address))(int(pointer)):
        raise _PickledError.from_address(error).exception()


def publish(words: Array, index: int, value: int) -> None:
    """Store a word for another thread, which then also sees all that was written before it."""
    words[index] = value


def observe(words: Array, index: int) -> int:
    """Load a word that another thread may `publish`."""
    return int(words[index])


def prefetch(address: int) -> None:
    """Have the line of the cache at this address fetched, without waiting for it."""


def give_way() -> None:
    """Let another thread or process have this core."""
    time.sleep(0)


class _PickledError(ctypes.Structure):
    """The start of the constant in which Numba describes a `raise`."""

    _fields_ = ("data", ctypes.c_void_p), ("size", ctypes.c_int32)

    def exception(self) -> BaseException:
        kind, arguments, place = pickle.loads(ctypes.string_at(self.data, self.size))
        error: BaseException = kind(*arguments or ())
        if place:
            error.add_note("Raised in {}, {}:{}".format(*place))
        return error


def arguments_of(call: Callable[[], None]) -> tuple[Any, ...]:
    """What a `Call` or a `partial` works on. Any other function shows nothing."""
    if isinstance(call, Call):
        return call.arguments
    return tuple(_leaves(call.args)) if isinstance(call, partial) else ()


def _leaves(arguments: Iterable[Any]) -> Iterator[Any]:
    """The arguments, with each tuple replaced by its members."""
    for argument in arguments:
        yield from _leaves(argument) if isinstance(argument, tuple) else (argument,)


def kind_of(argument: Any) -> tuple[Any, ...]:
    """A dtype and its dimensions, or a named tuple's class, its fields and their kinds."""
    if hasattr(argument, "_fields"):
        return type(argument), argument._fields, tuple(map(kind_of, argument))
    if isinstance(argument, np.ndarray):
        if argument.ndim and argument.flags.c_contiguous:
            return argument.dtype, argument.ndim
    elif isinstance(argument, float):
        return np.dtype(float), 0
    elif isinstance(argument, int | np.integer | np.bool_):
        return np.dtype(np.int64), 0
    raise TypeError("a kernel takes floats, integers, contiguous arrays and named tuples only")


def _words(arguments: tuple[Any, ...]) -> list[int]:
    """An array is its address and its shape."""
    words: list[int] = []
    for a in arguments:
        if isinstance(a, np.ndarray):
            words += (_start(a), *a.shape)
        elif isinstance(a, float):
            words += struct.unpack("q", struct.pack("d", a))
        else:
            words.append(int(a))
    return words


def _start(values: Array) -> int:
    """The address of the data. The first way is three times as quick, where it is open."""
    if values.size and values.flags.writeable:
        return ctypes.addressof(ctypes.c_char.from_buffer(values.data))
    return values.ctypes.data
