"""Replay a list of calls in compiled code, with no Python between them.

Compiled code never calls Python, which could not hand it an exception or a Ctrl-C without the risk
of losing it. Where a Python function stands among the calls, Python runs the loop.
"""

from collections.abc import Callable, Iterable
from itertools import accumulate, groupby
from typing import cast

import numpy as np

from wavecore._base.arrays import Array
from wavecore._jit.call import Call, Calls, CompiledCall, arguments_of, call_at, prefetch
from wavecore._jit.kernel import Kernel, formula, kernel

_LINE, _AHEAD = 64, 640  # bytes


class Program:
    """Calls replayed in order. A plain Python function may stand among them."""

    def __init__(self, calls: Iterable[Callable[[], None]]) -> None:
        self._calls = list(calls)

    def __call__(self) -> None:
        for call in self._calls:
            call()

    def repeated(self, running: Array) -> Callable[[], None]:
        """Return a function that replays the calls for as long as `running[0]` is not zero."""
        if all(map(_is_compiled, self._calls)):
            return joined(_play_while, running, self._calls)
        once = Program(merged(self._calls))

        def repeat() -> None:
            while running[0]:
                once()

        return repeat


def merged(calls: Calls) -> Calls:
    """The same work, with one call from Python for each run of compiled ones."""
    parts: Calls = []
    for compiled, group in groupby(calls, _is_compiled):
        run = list(group)
        parts += [in_turn(run)] if compiled and len(run) > 1 else run
    return parts


def only_if(flag: Array, calls: Calls) -> Call:
    """One call that makes these, unless `flag[0]` is zero."""
    if all(map(_is_compiled, calls)):
        return joined(_play_if, flag, calls)
    once = Program(calls)
    return Call(lambda: once() if flag[0] else None, (flag, *map(arguments_of, calls)))


def in_turn(calls: Calls) -> Call:
    """One call that makes these."""
    return only_if(np.ones(1, np.int64), calls)


def _is_compiled(call: Callable[[], None]) -> bool:
    return isinstance(call, CompiledCall)


def joined(player: Kernel, flag: Array, calls: Calls) -> Call:
    """Bind a `player`, which takes a table of these compiled calls and the `flag`.

    A row is a kernel's address and that of its arguments. These are copied end to end, since a long
    program's leave the cache between two plays, and are slow to fetch from all over the heap.
    """
    compiled = cast(list[CompiledCall], calls)
    words = np.frombuffer(b"".join(call.words for call in compiled), np.int64)
    starts = accumulate((8 * len(call.words) for call in compiled), initial=words.ctypes.data)
    rows = [(call.address, start) for call, start in zip(compiled, starts, strict=False)]
    table = np.array(rows, np.int64).reshape(-1, 2)
    table.flags.writeable = False  # which keeps its addresses out of a checkpoint
    whole = player.bind(table, flag)
    whole.arguments += (words, *(part for call in calls for part in (call, *arguments_of(call))))
    return whole


@formula
def _play(table: Array) -> None:
    for row in range(len(table)):
        for ahead in range(_LINE, _AHEAD, _LINE):
            prefetch(table[row, 1] + ahead)
        call_at(table[row, 0], table[row, 1])


@kernel
def _play_if(table: Array, flag: Array) -> None:
    if flag[0]:
        _play(table)


@kernel
def _play_while(table: Array, running: Array) -> None:
    while running[0]:
        _play(table)
