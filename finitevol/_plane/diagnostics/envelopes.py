"""The greatest height and speed in each cell over all steps, and when the wave arrived there."""

from math import sqrt

import numpy as np

from finitevol._grid.plane import Band
from finitevol._line.diagnostics.envelopes import Arrival, Extremes, widen
from finitevol._plane.hyperbolic.base import Vector
from finitevol._plane.scheme import Scheme
from finitevol._thresholds import ARRIVAL_HEIGHT
from wavecore._base.arrays import Array
from wavecore._base.variables import Data
from wavecore._jit.kernel import Calls, kernel


class Envelopes:
    def __init__(self, scheme: Scheme, level: Array, threshold: float | None) -> None:
        self._scheme, discrete, grid, water = scheme, scheme.discrete, scheme.grid, scheme.water
        height = max(discrete.wave_height, 1e-9 * discrete.problem.depth)
        self._extremes = Extremes(*map(grid.field, (-np.inf, 0.0, np.inf)))
        # Any flooding of dry land counts as an arrival.
        first = np.where(level > water.z, level, -np.inf)
        self._arrival = Arrival(first, threshold or ARRIVAL_HEIGHT * height, grid.zeros())
        self._level, self._speeds = level, grid.scratch(Vector)
        self.memory = [*self._extremes, self._arrival.last_change]

    def calls(self, band: Band) -> Calls:
        own, water, (first, threshold, last) = band.own, self._scheme.water, self._arrival
        speed = self._speeds[band.thread].x[: own.stop - own.start]
        extremes = Extremes(*(each[own] for each in self._extremes))
        arrival, clock = Arrival(first[own], threshold, last[own]), self._scheme.clock
        return [
            _speed.bind(water.u[own], water.v[own], speed),
            widen.bind(speed, self._level[own], water.z[own], extremes, arrival, clock, 0.0),
        ]

    def variables(self) -> Data:
        named = zip(Extremes._fields, map(self._scheme.grid.inner, self._extremes), strict=True)
        return {name: np.where(np.isfinite(values), values, np.nan) for name, values in named}


@kernel
def _speed(u: Array, v: Array, speed: Array) -> None:
    for i in range(len(speed)):
        speed[i] = sqrt(u[i] * u[i] + v[i] * v[i])
