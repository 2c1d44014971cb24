"""The terms in ∇z of the equation in `pressure`. They are worked out only where the bed slopes.

B's own part in γ₀ is taken from its cell alone. Then B follows from Π, which brings in the term in
z_x z_y.
"""

from typing import Any, NamedTuple

import numpy as np

from finitevol._grid.line import LINE
from finitevol._grid.plane import CHUNK, GHOSTS, Band, Rows, Way, Ways, around, row_starts
from finitevol._plane.dispersion.columns import Columns, Medium, Profile, Sources, at_face
from finitevol._plane.dispersion.pressure import accelerate, at_centre
from finitevol._plane.hyperbolic.base import Rate, Vector
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, Kernel, formula, larger, span, stencil_kernel

_ROUND_OFF = 1e-12  # of the depth. A smaller step in the bed is what interpolation left of a level.
_REACH = 3  # cells from a sloping face, beyond which no term feels it


class BedPressure(NamedTuple):
    gain: Array  # B over the γ₀ that there would be without it
    at_bed: Array  # γ₀ at A = 0
    rest: Array  # B


class Slopes:
    def __init__(self, columns: Columns, weight: Array) -> None:
        self._columns, self._weight, self._grid = columns, weight, columns.discrete.grid
        self.pressure = BedPressure(*(self._grid.zeros() for _ in BedPressure._fields))
        self.where = [_sloping(columns, band) for band in self._grid.bands]

    def assemble(self, band: Band, sources: Sources) -> Calls:
        """Add a·∇z to the window of the sources."""
        fields = self._columns.acceleration, self._weight, self.pressure
        return self._bound(_assemble, band, *map(band.of, fields), sources)

    def rest(self, summed: Array, whole: bool, band: Band) -> Calls:
        """B. For a correction to Π, which is not `whole`, there are no sources."""
        fields = band.of(summed), band.of(self.pressure)
        found = self._bound(_rest, band, *fields, float(whole))
        return found and [*found, self._grid.fill_ghosts(band, self.pressure.rest, rings=2)]

    def apply(self, summed: Array, out: Array, sign: float, band: Band) -> Calls:
        """Once there is B, add this `sign` times the terms of the left side."""
        fields = map(band.of, (summed, self.pressure.rest, out))
        return self._bound(_apply, band, *fields, sign)

    def push(self, summed: Array, rate: Rate, band: Band) -> Calls:
        """Once there is B."""
        fields = map(band.of, (summed, self.pressure.rest, self._weight, rate))
        return self._bound(_push, band, *fields)

    def _bound(self, kernel: Kernel, band: Band, *arguments: Any) -> Calls:
        if not (rows := self.where[band.number]):
            return []
        medium, profile = band.of(self._columns.medium), self._columns.profile
        return [kernel.bind(medium, *arguments, profile, rows, self._grid.ways)]


def _sloping(columns: Columns, band: Band) -> Rows | None:
    """The band's rows, cut down to the columns in which there is a slope or may come to be."""
    discrete, (first, stop, width, _) = columns.discrete, band.rows
    z, least = (
        band.of(discrete.water.z)[:-CHUNK].reshape(-1, width),
        _ROUND_OFF * discrete.scales.depth,
    )
    steps = np.maximum(np.ptp(z, axis=0), abs(np.diff(z[GHOSTS], prepend=z[GHOSTS, 0])))
    moves = bool(discrete.displacement) or columns.medium.z is not discrete.water.z
    if not len(found := np.flatnonzero(moves | (steps > least))):
        return None
    left = max(int(found[0]) - _REACH, 0) // LINE * LINE
    right = min(-(-(int(found[-1]) + _REACH) // LINE) * LINE, width)
    return Rows(first + left - GHOSTS, stop, width, right - left)


@formula
def _face(medium: Medium, i: int, way: Way) -> tuple[float, float]:
    """The slope of the bed, and 1/(μh)."""
    z, lightness, k = medium.z, medium.lightness, i - way.stride
    return (z[i] - z[k]) * way.per_dx, (lightness[k] + lightness[i]) / 2


@formula
def _on_slope(
    medium: Medium, summed: Array, rests: float, i: int, way: Way, profile: Profile
) -> float:
    """P ∇z at a face. `rests` is the sum of B in its two cells."""
    k, per_depth = i - way.stride, medium.per_depth
    shared = profile.e / profile.beta * (per_depth[k] * summed[k] + per_depth[i] * summed[i])
    return (shared + rests) / 2 * _face(medium, i, way)[0]


@formula
def _response(
    medium: Medium, summed: Array, rests: float, i: int, way: Way, profile: Profile
) -> tuple[float, float]:
    """At a face, −A·∇z, and the part of −A that the slope causes."""
    slope, lightness = _face(medium, i, way)
    caused = lightness * _on_slope(medium, summed, rests, i, way, profile)
    return slope * (caused + lightness * (summed[i] - summed[i - way.stride]) * way.per_dx), caused


@formula
def _climb(medium: Medium, a: Array, weight: Array, i: int, way: Way) -> tuple[float, float]:
    """One direction's parts of a·∇z, and of the fall in γ₀ for a unit of B."""
    s = way.stride
    slope, lightness = _face(medium, i, way)
    next_slope, next_lightness = _face(medium, i + s, way)
    rising = slope * at_face(a, weight, i, s) + next_slope * at_face(a, weight, i + s, s)
    return rising / 2, (slope**2 * lightness + next_slope**2 * next_lightness) / 2


@stencil_kernel
def _assemble(
    medium: Medium,
    a: Vector,
    weight: Array,
    out: BedPressure,
    sources: Sources,
    profile: Profile,
    rows: Rows,
    ways: Ways,
) -> None:
    (alpha, beta, e, f), (x, y) = profile, ways
    for first in row_starts(rows):
        for i in span(first, first + rows.columns):
            across, up = _climb(medium, a.x, weight, i, x), _climb(medium, a.y, weight, i, y)
            out.at_bed[i] = sources.at_bed[i] = sources.at_bed[i] + (across[0] + up[0])
            mass = weight[i] * alpha * larger(f - e * e / beta, 0.0)
            out.gain[i] = mass / (medium.lightness[i] + mass * (across[1] + up[1]))


@formula
def _sinking(medium: Medium, summed: Array, i: int, way: Way, profile: Profile) -> float:
    """One direction's part of −A·∇z, without B."""
    behind = _response(medium, summed, 0.0, i, way, profile)[0]
    return (behind + _response(medium, summed, 0.0, i + way.stride, way, profile)[0]) / 2


@stencil_kernel
def _rest(
    medium: Medium,
    summed: Array,
    out: BedPressure,
    whole: float,
    profile: Profile,
    rows: Rows,
    ways: Ways,
) -> None:
    for first in row_starts(rows):
        for i in span(first, first + rows.columns):
            across = _sinking(medium, summed, i, ways.x, profile)
            up = _sinking(medium, summed, i, ways.y, profile)
            out.rest[i] = out.gain[i] * (whole * out.at_bed[i] - (across + up))


@formula
def _terms(medium: Medium, summed: Array, rest: Array, i: int, way: Way, profile: Profile) -> float:
    """One direction's part of α (∇·A − r A·∇z), less that over a level bed."""
    s, lever = way.stride, profile.e / profile.beta * medium.per_depth[i]
    behind = _response(medium, summed, rest[i - s] + rest[i], i, way, profile)
    ahead = _response(medium, summed, rest[i] + rest[i + s], i + s, way, profile)
    return (behind[1] - ahead[1]) * way.per_dx + lever * (behind[0] + ahead[0]) / 2


@stencil_kernel
def _apply(
    medium: Medium,
    summed: Array,
    rest: Array,
    out: Array,
    sign: float,
    profile: Profile,
    rows: Rows,
    ways: Ways,
) -> None:
    for first in row_starts(rows):
        for i in span(first, first + rows.columns):
            across = _terms(medium, summed, rest, i, ways.x, profile)
            out[i] += sign * (across + _terms(medium, summed, rest, i, ways.y, profile))


@formula
def _force(
    medium: Medium, summed: Array, rest: Array, weight: Array, i: int, way: Way, profile: Profile
) -> float:
    s, (a, b, c, d, e) = way.stride, around(rest, i, way.stride)
    forces = (
        _on_slope(medium, summed, a + b, i - s, way, profile),
        _on_slope(medium, summed, b + c, i, way, profile),
        _on_slope(medium, summed, c + d, i + s, way, profile),
        _on_slope(medium, summed, d + e, i + 2 * s, way, profile),
    )
    return at_centre(forces, weight, i, s)


@stencil_kernel
def _push(
    medium: Medium,
    summed: Array,
    rest: Array,
    weight: Array,
    rate: Rate,
    profile: Profile,
    rows: Rows,
    ways: Ways,
) -> None:
    for first in row_starts(rows):
        for i in span(first, first + rows.columns):
            across = _force(medium, summed, rest, weight, i, ways.x, profile)
            up = _force(medium, summed, rest, weight, i, ways.y, profile)
            accelerate(rate, medium, i, across, up, profile.alpha)
