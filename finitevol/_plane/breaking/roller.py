"""Breaking by a roller, on a plane. The equations are in `finitevol/_schemes/roller.py`.

The viscous stress is a known part of the summed pressure. It is solved for with the rest, and so is
not stiff. It fades with the dispersive terms at a shoreline or a cliff.
"""

from math import hypot, sqrt
from typing import NamedTuple

import numpy as np

from finitevol._grid.index_range import EMPTY, ends, widened
from finitevol._grid.plane import GHOSTS, Band, Rows, Way, Ways, row_starts, slope
from finitevol._line.scales import Scales
from finitevol._plane.breaking.closure import BEGUN, MET, Closure
from finitevol._plane.dispersion.columns import Columns, Profile, Sources
from finitevol._plane.dispersion.weight import least_beside
from finitevol._plane.hyperbolic.base import Rate, Vector, Water
from finitevol._schemes import roller
from finitevol._thresholds import BREAKER_DEPTH, BREAKING_SLOPE, FORMED_ROLLER, SPILLING_ROLLER
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, choose, formula, larger, smaller, span, stencil_kernel

_REACH = 4  # cells: a roller spreads over three in a step, and its pressure acts on one more
_LEAST_UNBROKEN = 0.2  # With less of the dispersive terms, the stress fades too and leaves a bore.
_LEVELLED = 0.05  # of a front's greatest slope
_LEAST_KAPPA = 0.01  # It is 1/4 or near it, but for some values of β over a flat bed.


class Surf(NamedTuple):
    r: Array
    k: Array


class Mixing(NamedTuple):
    """What bounds the viscosity."""

    per_depth: Array  # of the depth that the dispersive terms are written with
    profile: Profile
    cfl: float
    fade: float  # of those terms under a roller


class Extent(NamedTuple):
    """Of an axis, in cells."""

    size: int
    periodic: int
    first: int  # the domain's, without the layers
    stop: int


class Bounds(NamedTuple):
    x: Extent
    y: Extent


class Roller(Closure):
    def __init__(self, columns: Columns, clock: Array, cfl: float, spare: Surf) -> None:
        """The `spare` fields hold nothing between two steps."""
        super().__init__(columns, clock)
        grid = self._discrete.grid
        self._surf, self._next = Surf(grid.zeros(), grid.zeros()), spare
        self._mixing = Mixing(columns.medium.per_depth, columns.profile, cfl, columns.roller_fade)
        self.broken_below = roller.unbroken_fraction(FORMED_ROLLER, columns.roller_fade)
        # For each band, the columns beyond which r and k are zero
        self._columns = np.zeros((len(grid.bands), 8), np.int64)
        self._followed = self.acts or self._discrete.problem.model._may_overturn
        self.memory += [*self._surf, self._columns]

    def follow(self, weight: Array) -> Calls:
        discrete, grid, clock = self._discrete, self._discrete.grid, self._clock
        bounds = Bounds(
            *(Extent(a.size, a.periodic, a.inner.start, a.inner.stop) for a in grid.axes)
        )

        def advance(band: Band) -> Calls:
            (first, stop, *rest), origin = band.rows, band.window.start
            columns, found = self._columns[band.number], self._found[band.number]
            water, surf, rows = (
                discrete.water,
                self._surf,
                Rows(first + origin, stop + origin, *rest),
            )
            known, where = (water, surf, self._mixing, weight, clock), (rows, grid.ways, bounds)
            return [
                _find_columns.bind(water, surf, columns, rows, grid.ways, discrete.scales.dry),
                _advance.bind(*known, self._next, columns, found, *where, discrete.scales),
            ]

        return [grid.sweep(advance), self._noted()] if self._followed else []

    def keep(self, band: Band) -> Calls:
        fields = map(band.of, (self._next, self._surf, self.unbroken))
        kept = _keep.bind(
            *fields, self.acts * self._mixing.fade, self._columns[band.number], band.rows
        )
        ghosts = [self._discrete.grid.fill_ghosts(band, each, rings=GHOSTS) for each in self._surf]
        return [kept, *ghosts] if self._followed else []

    def press(self, band: Band, rate: Rate, force: Vector) -> Calls:
        fields = band.of(self._discrete.water.h), band.of(self._surf.k), rate, force
        where = self._columns[band.number], band.rows, self._discrete.grid.ways
        return [_press.bind(*fields, *where)] if self.acts else []

    def diffuse(self, band: Band, sources: Sources, weight: Array) -> Calls:
        fields = map(band.of, (self._discrete.water, self._surf.r, self._mixing))
        where = self._columns[band.number], band.rows, self._discrete.grid.ways
        return [_diffuse.bind(*fields, weight, self._clock, sources, *where)] if self.acts else []


@stencil_kernel
def _find_columns(
    water: Water, surf: Surf, columns: Array, rows: Rows, ways: Ways, dry: float
) -> None:
    found = EMPTY
    for first in row_starts(rows):
        for i in span(first, first + rows.columns):
            tilt = slope(water.eta, i, ways.x) ** 2 + slope(water.eta, i, ways.y) ** 2
            found = widened(
                found, i - first + GHOSTS, (tilt > BREAKING_SLOPE**2) & (water.h[i] > dry)
            )
    for first in range(
        rows.first - _REACH * rows.width, rows.stop + _REACH * rows.width, rows.width
    ):
        for i in span(first, first + rows.columns + 2 * GHOSTS):
            found = widened(found, i - first, surf.r[i] + surf.k[i] > 0)
    start, stop = ends(found)
    columns[0] = min(max(start - GHOSTS - _REACH, 0), rows.columns)
    columns[1] = max(min(stop - GHOSTS + _REACH, rows.columns), 0)


@formula
def _divergence(u: Array, v: Array, i: int, ways: Ways) -> float:
    return slope(u, i, ways.x) + slope(v, i, ways.y)


@formula
def _viscosity(
    water: Water, r: Array, mixing: Mixing, weight: Array, clock: Array, i: int, ways: Ways
) -> float:
    h, beta = water.h[i], mixing.profile.beta
    area = beta * weight[i] * smaller(1 / mixing.per_depth[i], h) ** 2
    dx = 1 / sqrt(ways.x.per_dx**2 + ways.y.per_dx**2)
    most = roller.stable_viscosity(area, dx, clock[0].speed / mixing.cfl)
    return smaller(roller.mixing_area(r[i], h) * abs(_divergence(water.u, water.v, i, ways)), most)


@formula
def _moved(axis: Extent, cell: int, share: float, h: float, way: Way) -> int:
    """By this share of half a depth, but at least of a cell."""
    cell += round(share * (1 + int(smaller(h * way.per_dx, axis.size) / 2)))
    return GHOSTS + (cell % axis.size if axis.periodic else min(max(cell, 0), axis.size - 1))


@formula
def _steepness(water: Water, r: float, i: int, ways: Ways, bounds: Bounds, scales: Scales) -> float:
    """A layer's fronts are of its own making, so no roller grows there."""
    (x, y), h = ways, larger(water.h[i], 1e-150)
    eta_x, eta_y = slope(water.eta, i, x), slope(water.eta, i, y)
    tilt = sqrt(eta_x**2 + eta_y**2) + 1e-150
    across = hypot(eta_x / x.per_dx, eta_y / y.per_dx) / tilt  # a cell's width along that slope
    convergence = -_divergence(water.u, water.v, i, ways)
    s = roller.steepness(tilt, convergence, sqrt(scales.gravity / h), r * across / h)
    s = choose(least_beside(water.h, i, y.stride) > scales.dry, s, 0.0)
    s = larger(
        s,
        roller.sheerness(
            tilt, (slope(water.h, i, x) * eta_x + slope(water.h, i, y) * eta_y) / tilt
        ),
    )
    if s <= BREAKING_SLOPE:
        return s
    column, row = i % y.stride - GHOSTS, i // y.stride - GHOSTS
    up = _moved(bounds.x, column, eta_x / tilt, h, x) + y.stride * _moved(
        bounds.y, row, eta_y / tilt, h, y
    )
    down = _moved(bounds.x, column, -eta_x / tilt, h, x) + y.stride * _moved(
        bounds.y, row, -eta_y / tilt, h, y
    )
    inside = _is_inside(i, y.stride, bounds)
    fall, least = abs(water.eta[up] - water.eta[down]), smaller(water.h[up], water.h[down])
    return roller.bounded_by_height(s if inside else BREAKING_SLOPE, fall, least)


@formula
def _spread(r: Array, u: float, speed: float, i: int, way: Way, step: float) -> tuple[float, float]:
    """The gain in r along one direction, and the most that any could give."""
    s, pace = way.stride, step * way.per_dx
    from_behind = roller.greatest_within(r, i, -s, (speed + u) * pace)
    from_ahead = roller.greatest_within(r, i, s, (speed - u) * pace)
    most = larger(roller.greatest_within(r, i, -s, 3.0), roller.greatest_within(r, i, s, 3.0))
    return larger(from_behind, from_ahead) - r[i], most


@formula
def _carried(k: Array, u: float, i: int, way: Way, step: float) -> float:
    upwind = choose(u > 0, k[i - way.stride], k[i + way.stride])
    return smaller(abs(u) * step * way.per_dx, 1.0) * (upwind - k[i])


@formula
def _is_inside(i: int, width: int, bounds: Bounds) -> bool:
    column, row = i % width - GHOSTS, i // width - GHOSTS
    return bounds.x.first <= column < bounds.x.stop and bounds.y.first <= row < bounds.y.stop


@formula
def _crest(water: Water, i: int, width: int, bounds: Bounds, dry: float) -> int:
    """The top of the front that holds cell i. The climb ends where it is no longer steep."""
    eta, steepest = water.eta, 0.0
    while True:
        top = i
        for k in (i - 1, i + 1, i - width, i + width):
            if eta[k] > eta[top] and water.h[k] > dry and _is_inside(k, width, bounds):
                top = k
        steepest = larger(steepest, eta[top] - eta[i])
        if eta[top] - eta[i] <= _LEVELLED * steepest:
            return i
        i = top


@stencil_kernel
def _advance(
    water: Water,
    surf: Surf,
    mixing: Mixing,
    weight: Array,
    clock: Array,
    out: Surf,
    columns: Array,
    found: Array,
    rows: Rows,
    ways: Ways,
    bounds: Bounds,
    scales: Scales,
) -> None:
    """Both equations are upwinded, to first order."""
    (r, k), (x, y), step, strongest, at = surf, ways, clock[0].step, 0.0, 0
    for first in row_starts(rows):
        for i in span(first + columns[0], first + columns[1]):
            h, u, v = larger(water.h[i], 1e-150), water.u[i], water.v[i]
            speed, time = roller.spreading_speed(h, scales.gravity), step * sqrt(scales.gravity / h)
            across, up = _spread(r, u, speed, i, x, step), _spread(r, v, speed, i, y, step)
            reached = smaller(r[i] + sqrt(across[0] ** 2 + up[0] ** 2), larger(across[1], up[1]))
            out.r[i] = roller.grown(reached, _steepness(water, r[i], i, ways, bounds, scales), time)
            work = _divergence(water.u, water.v, i, ways) ** 2
            work *= _viscosity(water, r, mixing, weight, clock, i, ways)
            carried = k[i] + (_carried(k, u, i, x, step) + _carried(k, v, i, y, step))
            out.k[i] = roller.decayed(carried + step * work, time, scales.gravity * h)
            if out.r[i] > strongest and h > BREAKER_DEPTH * scales.dry:
                strongest, at = out.r[i], i
    crest = _crest(water, at, y.stride, bounds, scales.dry) if strongest > SPILLING_ROLLER else 0
    found[MET], found[BEGUN] = crest, crest * (strongest > FORMED_ROLLER)


@stencil_kernel
def _keep(new: Surf, surf: Surf, unbroken: Array, fade: float, columns: Array, rows: Rows) -> None:
    for first in row_starts(rows):
        for i in span(first + columns[0], first + columns[1]):
            surf.r[i], surf.k[i] = new.r[i], new.k[i]
            unbroken[i] = roller.unbroken_fraction(new.r[i], fade)


@formula
def _pressure(h: Array, k: Array, i: int, s: int) -> float:
    """Summed over the depth at a face, whose harmonic mean spares a film."""
    depth = 2 * h[i - s] * h[i] / larger(h[i - s] + h[i], 1e-150)
    return depth * roller.turbulent_pressure((k[i - s] + k[i]) / 2)


@stencil_kernel
def _press(
    h: Array, k: Array, rate: Rate, force: Vector, columns: Array, rows: Rows, ways: Ways
) -> None:
    (_, per_dx), (s, per_dy) = ways
    for first in row_starts(rows):
        for i in span(first + columns[0], first + columns[1]):
            across = (_pressure(h, k, i, 1) - _pressure(h, k, i + 1, 1)) * per_dx
            up = (_pressure(h, k, i, s) - _pressure(h, k, i + s, s)) * per_dy
            rate.qx[i], force.x[i] = rate.qx[i] + across, force.x[i] + across
            rate.qy[i], force.y[i] = rate.qy[i] + up, force.y[i] + up


@stencil_kernel
def _diffuse(
    water: Water,
    r: Array,
    mixing: Mixing,
    weight: Array,
    clock: Array,
    sources: Sources,
    columns: Array,
    rows: Rows,
    ways: Ways,
) -> None:
    """Add to γ₀ and γ so that Π gains the stress, and P nothing."""
    _, beta, e, f = mixing.profile
    kappa = larger(f - e * e / beta, _LEAST_KAPPA)
    for first in row_starts(rows):
        for i in span(first + columns[0], first + columns[1]):
            stress = -water.h[i] * _divergence(water.u, water.v, i, ways)
            stress *= _viscosity(water, r, mixing, weight, clock, i, ways)
            unbroken = larger(roller.unbroken_fraction(r[i], mixing.fade), _LEAST_UNBROKEN)
            per_depth = mixing.per_depth[i]
            summed = stress * (per_depth / unbroken) ** 2
            at_bed = -e / (beta * kappa) * summed
            sources.at_bed[i] += at_bed
            sources.stretch[i] += (summed - e * at_bed) * per_depth / beta
