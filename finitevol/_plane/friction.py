"""Manning friction, integrated exactly at fixed depth, and so stable in the thinnest film."""

from math import sqrt

import numpy as np

from finitevol._grid.plane import Band, Rows
from finitevol._line.sources.friction import inverse_cube_root
from finitevol._plane.hyperbolic.base import Water, fill_ghosts, set_water
from finitevol._plane.initial_state import DiscreteProblem
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, larger, span, stencil_kernel
from wavecore.models._manning import mean_squares


class Friction:
    def __init__(self, discrete: DiscreteProblem, clock: Array) -> None:
        self._discrete, self._clock, problem, grid = (
            discrete,
            clock,
            discrete.problem,
            discrete.grid,
        )
        self.acts = bool(problem._manning)
        if self.acts:
            squares = np.pad(
                mean_squares(problem._manning, grid.x.inner_edges), grid.x.margins, "edge"
            )
            self._strength = grid.field(problem.model.gravity * squares / 2)

    def half_step(self, band: Band) -> Calls:
        if not self.acts:
            return []
        grid, water = self._discrete.grid, self._discrete.water
        slowed = _slow.bind(band.of(water), band.of(self._strength), self._clock, band.rows)
        return [slowed, *fill_ghosts(grid, band, water)]


@stencil_kernel
def _slow(water: Water, strength: Array, clock: Array, rows: Rows) -> None:
    step = clock[0].step
    for i in span(rows.first, rows.stop):
        h, qx, qy = water.h[i], water.qx[i], water.qy[i]
        drag = strength[i] * sqrt(qx * qx + qy * qy) * inverse_cube_root(larger(h, 1e-30)) ** 7
        left = 1 / (1 + step * drag)
        set_water(water, i, h, left * qx, left * qy)
