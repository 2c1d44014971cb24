"""Solve for the pressure by conjugate gradients, from its last value, to a small residual."""

from functools import partial
from math import sqrt
from typing import NamedTuple

import numpy as np

from finitevol._grid.plane import Band, Plan, Rows, Ways, row_starts
from finitevol._line.hyperbolic.base import flushed, summed
from finitevol._plane.dispersion.multigrid import Helmholtz, Level, spill
from finitevol._plane.dispersion.slopes import Slopes
from finitevol._thresholds import MOST_ITERATIONS
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, kernel, span, stencil_kernel, summing_stencil_kernel
from wavecore._jit.program import Program

# `residual` and `scale` are squares, over the diagonal, of the residual and of the right side.
_PROGRESS = np.dtype(
    [(name, float) for name in ("residual", "scale", "overlap", "kept", "length")]
    + [(name, int) for name in ("iterations", "total", "unsolved", "stalled")]
)


class Goal(NamedTuple):
    share: float  # of the right side, that the residual may have
    floor: float  # a `residual` that is round-off


class PressureSolver:
    """`summed` is α Π. Its residual is the right side of the `finest` level."""

    def __init__(self, finest: Level, slopes: Slopes, goal: Goal) -> None:
        self.finest, self._slopes, grid = finest, slopes, finest.grid
        self.summed, self._direction = grid.zeros(), grid.zeros()
        self.progress, self._going = np.zeros(1, _PROGRESS), np.zeros(1, np.int64)
        self._sums = np.zeros((len(grid.bands), 8))
        self._check = _check.bind(self._sums, self.progress, self._going, finest.gain, goal)
        self._iterate = Program(grid.pipelined(self._iteration())).repeated(self._going)

    def scale(self, band: Band) -> Array:
        """Where a band leaves its part of the `scale`."""
        return self._sums[band.number, 1:]

    def whole_rest(self, band: Band) -> Calls:
        return self._slopes.rest(self.summed, True, band)

    def solve(self, renew: bool) -> Plan:
        """After a sweep that gave the residual over a level bed, and the `whole_rest`.

        The coarse levels are kept unless they are to be renewed.
        """
        coarse = self.finest.coarsen() if renew else []
        return [(self._start,), *coarse, self._check, self._iterate, (self.whole_rest,)]

    def _start(self, band: Band) -> Calls:
        fields = self.finest.fields
        measured = _measure.bind(band.of(fields), self._sums[band.number], band.rows)
        return [*self._slopes.apply(self.summed, fields.right, -1.0, band), measured]

    def _iteration(self) -> Plan:
        """The left side for the direction goes where the preconditioner's solution was."""
        grid, progress, sums = self.finest.grid, self.progress, self._sums
        fields, direction, slopes = self.finest.fields, self._direction, self._slopes

        def dot(first: Array, band: Band) -> Calls:
            vectors = band.of(first), band.of(fields.solution)
            return [_dot.bind(*vectors, sums[band.number], band.rows)]

        def turn(band: Band) -> Calls:
            turned = _turn.bind(band.of(direction), band.of(fields.solution), progress, band.rows)
            return [turned, grid.fill_ghosts(band, direction)]

        def apply(band: Band) -> Calls:
            level = _apply.bind(band.of(fields), band.of(direction), band.rows, grid.ways)
            return [level, *slopes.apply(direction, fields.solution, 1.0, band)]

        def move(band: Band) -> Calls:
            vectors = band.of(self.summed), band.of(direction), band.of(fields)
            return [
                _move.bind(*vectors, progress, sums[band.number], band.rows),
                grid.fill_ghosts(band, self.summed, rings=2),
            ]

        return [
            *self.finest.cycle(),
            (partial(dot, fields.right),),
            _conjugate.bind(sums, progress),
            (turn,),
            (partial(slopes.rest, direction, False),),
            (apply, partial(dot, direction)),
            _step_length.bind(sums, progress),
            (move,),
            self._check,
        ]


@summing_stencil_kernel
def _dot(first: Array, second: Array, sums: Array, rows: Rows) -> None:
    total = 0.0
    for start in row_starts(rows):
        for i in span(start, start + rows.columns):
            total += first[i] * second[i]
    sums[0] = total


@summing_stencil_kernel
def _measure(fields: Helmholtz, sums: Array, rows: Rows) -> None:
    total = 0.0
    for start in row_starts(rows):
        for i in span(start, start + rows.columns):
            total += fields.right[i] ** 2 * fields.per_diagonal[i]
    sums[0] = total


@stencil_kernel
def _apply(fields: Helmholtz, x: Array, rows: Rows, ways: Ways) -> None:
    for i in span(rows.first, rows.stop):
        fields.solution[i] = x[i] / fields.per_diagonal[i] - spill(fields.lightness, x, i, ways)


@stencil_kernel
def _turn(direction: Array, preconditioned: Array, progress: Array, rows: Rows) -> None:
    kept = progress[0].kept
    for i in span(rows.first, rows.stop):
        direction[i] = summed(direction[i], preconditioned[i], kept, 1.0)


@summing_stencil_kernel
def _move(
    values: Array, direction: Array, fields: Helmholtz, progress: Array, sums: Array, rows: Rows
) -> None:
    length, total = progress[0].length, 0.0
    for start in row_starts(rows):
        for i in span(start, start + rows.columns):
            values[i] = flushed(values[i] + length * direction[i])
            fields.right[i] -= length * fields.solution[i]
            total += fields.right[i] ** 2 * fields.per_diagonal[i]
    sums[0] = total


@kernel
def _conjugate(sums: Array, progress: Array) -> None:
    now, overlap = progress[0], sums[:, 0].sum()
    now.kept, now.overlap = overlap / now.overlap if now.iterations else 0.0, overlap


@kernel
def _step_length(sums: Array, progress: Array) -> None:
    now = progress[0]
    now.length, now.iterations = now.overlap / sums[:, 0].sum(), now.iterations + 1


@kernel
def _check(sums: Array, progress: Array, going: Array, gain: Array, goal: Goal) -> None:
    now = progress[0]
    now.residual, now.scale = sums[:, 0].sum(), sums[:, 1].sum()
    allowed = goal.share**2 * now.scale + goal.floor
    going[0] = now.residual > allowed and now.iterations < MOST_ITERATIONS and not now.unsolved
    if not now.iterations:
        gain[0] = sqrt(now.residual / allowed)
    if not going[0]:
        now.unsolved |= not now.residual <= allowed
        now.stalled |= now.iterations == MOST_ITERATIONS
        now.total, now.iterations = now.total + now.iterations, 0
