"""The longest stable step on a plane.

A cell's pace is the Courant number over the step. That of its waves is c √(1/Δx² + 1/Δy²), and the
current adds |u|/Δx + |v|/Δy. The damping of the two directions adds up, each at (|u| + c)/Δx times
a factor, and sets the pace where the faces may be of first order.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np

from finitevol._grid.plane import Band, Rows, Way, Ways, around, row_starts
from finitevol._line.hyperbolic.base import Smoothness
from finitevol._line.scales import Scales
from finitevol._plane.hyperbolic.base import Line, Vector, Water, lines_of
from finitevol._plane.hyperbolic.faces import clearance
from finitevol._plane.hyperbolic.rough import RoughCells, is_rough
from finitevol._plane.initial_state import DiscreteProblem
from finitevol._schemes.reconstruction import jump_share
from finitevol._settings import Settings
from finitevol._thresholds import FALLBACK_CFL, PLANE_CFL, SMOOTH_DAMPING_CFL
from wavecore._base.arrays import Array
from wavecore._jit.kernel import (
    Call,
    Calls,
    choose,
    formula,
    from_bits,
    kernel,
    larger,
    magnitude_bits,
    smaller,
    span,
    stencil_kernel,
)


class Fallback(NamedTuple):
    smooth_factor: float  # on a direction's damping, where the water is smooth along it
    factor: float  # and where it is not


class Paces:
    """The same pass over the cells finds those that are `rough`, which asks much the same."""

    def __init__(self, discrete: DiscreteProblem, settings: Settings, rough: RoughCells) -> None:
        self._discrete, self._rough = discrete, rough
        self._found = np.zeros((len(discrete.grid.bands), 8), np.int64)
        long = settings.stepper == "rk4" and settings._fifth_order
        cfl = min(settings.cfl or 0.0, PLANE_CFL)
        factors = (cfl / SMOOTH_DAMPING_CFL, cfl / FALLBACK_CFL) if long else (1.0, 1.0)
        self._fallback = Fallback(*factors)

    def watch(self, band: Band) -> Calls:
        """Whether a step's result is sound."""
        water, found = band.of(self._discrete.water), self._found[band.number]
        return [_watch.bind(water, found, band.rows, self._discrete.scales.gravity)]

    def report(self, clock: Array) -> Call:
        return _report.bind(self._found, clock)

    def measure(self, band: Band) -> Calls:
        """Before a step."""
        discrete, found = self._discrete, self._found[band.number]
        water, rough = band.of(discrete.water), band.of(self._rough.found)
        known = discrete.grid.ways, self._fallback, discrete.smoothness, discrete.scales
        return [
            _measure.bind(water, rough, found, band.rows, *known),
            *self._rough.fill_ghosts(band),
        ]

    def gather(self, clock: Array) -> Call:
        return _gather.bind(self._found, clock)


@formula
def _damping(
    line: Line, u: float, i: int, way: Way, fallback: Fallback, smooth: Smoothness, gravity: float
) -> float:
    """At a jump √(gh) counts up to twice, as it is about to in the front of a dam break."""
    h, eta, z, s = line.h, line.eta, line.z, way.stride
    thin = clearance(around(h, i, s), around(z, i, s)) <= 0
    rough = thin | (jump_share(around(eta, i, s), smooth.eta) > 0)
    jump = smaller(smaller(abs(h[i + s] - h[i - s]), abs(eta[i + s] - eta[i - s])), h[i])
    speed = u + sqrt(gravity * (h[i] + 3 * jump))
    return choose(rough, fallback.factor, fallback.smooth_factor) * speed * way.per_dx


@stencil_kernel
def _measure(
    water: Water,
    rough: Vector,
    found: Array,
    rows: Rows,
    ways: Ways,
    fallback: Fallback,
    smooth: Smoothness,
    scales: Scales,
) -> None:
    """A mere trace of water does not shorten the step. Its outflow is limited in any case."""
    (across, up), (x, y), gravity = lines_of(water), ways, scales.gravity
    diagonal, pace, swiftest = sqrt(x.per_dx**2 + y.per_dx**2), 0, 0
    for first in row_starts(rows):
        for i in span(first, first + rows.columns):
            wet, c = water.h[i] > scales.dry, sqrt(gravity * water.h[i])
            u, v = choose(wet, abs(water.u[i]), 0.0), choose(wet, abs(water.v[i]), 0.0)
            current = u * x.per_dx + v * y.per_dx
            damped = _damping(across, u, i, x, fallback, smooth, gravity)
            along_x = is_rough(across, i, 1, smooth, scales)
            damped += _damping(up, v, i, y, fallback, smooth, gravity)
            rough.x[i], rough.y[i] = along_x, is_rough(up, i, y.stride, smooth, scales)
            pace = max(pace, magnitude_bits(larger(damped, current + c * diagonal)))
            swiftest = max(swiftest, magnitude_bits(current))
    found[1], found[2] = pace, swiftest


@stencil_kernel
def _watch(water: Water, found: Array, rows: Rows, gravity: float) -> None:
    """The ghosts must have been filled."""
    fastest = 0
    for i in span(rows.first, rows.stop):
        speed = abs(water.u[i]) + abs(water.v[i]) + sqrt(gravity * water.h[i])
        fastest = max(fastest, magnitude_bits(speed))
    found[0] = fastest


@formula
def _greatest(found: Array, column: int) -> float:
    """It is NaN if any is."""
    greatest = 0
    for n in range(len(found)):
        greatest = max(greatest, found[n, column])
    return float(from_bits(greatest))


@kernel
def _report(found: Array, clock: Array) -> None:
    clock[0].trial_speed = _greatest(found, 0)


@kernel
def _gather(found: Array, clock: Array) -> None:
    clock[0].speed, clock[0].current = _greatest(found, 1), _greatest(found, 2)
