"""Share calls among threads, from within compiled code.

A step is shared out hundreds of times, so the helpers wait by spinning on a word of memory.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Thread

import numpy as np

from wavecore._base.arrays import Array
from wavecore._jit.call import Call, Calls, CompiledCall, call_at, give_way, observe, publish
from wavecore._jit.kernel import formula, kernel
from wavecore._jit.program import in_turn, joined

# The words of a thread's row on the board. The last has a line of the cache to itself.
_TICKET, _ADDRESS, _POINTER, _PRESENT, _DONE, _ROW = 0, 1, 2, 3, 16, 32
_SPINS = 4000  # a few microseconds, after which a waiting thread offers its core to others
_GONE = 2**62


class Team:
    """The calling thread, and `size` − 1 helpers. They help only while the team is `at_work`."""

    def __init__(self, size: int) -> None:
        self.size, self._board = size, np.zeros(size * _ROW, np.int64)
        self._errors: list[BaseException] = []

    def together(self, jobs: Sequence[Calls]) -> Call:
        """One call that makes each thread's calls. No thread may write what another uses.

        It does not list their arguments, which are very many, so a checkpoint cannot see them.
        """
        busy = [job for job in jobs if job]
        if len(busy) < 2 or not all(isinstance(call, CompiledCall) for job in busy for call in job):
            return _opaque(in_turn([call for job in busy for call in job]))
        return _opaque(joined(_share, self._board, [_opaque(in_turn(job)) for job in jobs]))

    @contextmanager
    def at_work(self) -> Iterator[None]:
        rows = self._board.reshape(-1, _ROW)
        waits = [_serve.bind(row) for row in rows[1:]]
        rows[:] = 0
        helpers = [
            Thread(target=self._help, args=(wait, row), daemon=True)
            for wait, row in zip(waits, rows[1:], strict=True)
            if isinstance(wait, CompiledCall)
        ]
        try:
            for helper in helpers:
                helper.start()
            rows[0, _PRESENT] = len(helpers)
            yield
        finally:
            rows[0, _PRESENT], rows[:, _TICKET] = 0, _GONE
            for helper in filter(Thread.is_alive, helpers):
                helper.join()
        if self._errors:
            raise self._errors.pop()

    def _help(self, wait: Call, row: Array) -> None:
        try:
            wait()
        except Exception as error:
            self._errors.append(error)
            row[_DONE] = _GONE


def _opaque(call: Call) -> Call:
    """Keep alive only its table, its flag and its words, and the calls that it makes."""
    call.arguments = (*call.arguments[:3], *(a for a in call.arguments[3:] if isinstance(a, Call)))
    return call


@formula
def _wait_for(words: Array, index: int, least: int) -> int:
    spins = 0
    while observe(words, index) < least:
        spins += 1
        if spins > _SPINS:
            give_way()
    return observe(words, index)


@kernel
def _share(jobs: Array, board: Array) -> None:
    helpers, ticket = board[_PRESENT], board[_TICKET] + 1
    board[_TICKET] = ticket
    for n in range(1, helpers + 1):
        board[n * _ROW + _ADDRESS], board[n * _ROW + _POINTER] = jobs[n, 0], jobs[n, 1]
        publish(board, n * _ROW + _TICKET, ticket)
    for n in range(1 if helpers else len(jobs)):
        call_at(jobs[n, 0], jobs[n, 1])
    for n in range(1, helpers + 1):
        _wait_for(board, n * _ROW + _DONE, ticket)


@kernel
def _serve(row: Array) -> None:
    ticket = _wait_for(row, _TICKET, 1)
    while ticket < _GONE:
        call_at(row[_ADDRESS], row[_POINTER])
        publish(row, _DONE, ticket)
        ticket = _wait_for(row, _TICKET, ticket + 1)
