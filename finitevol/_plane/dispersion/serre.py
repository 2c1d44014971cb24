"""Serre–Green–Naghdi over any bed."""

from typing import Any

from finitevol._grid.plane import Band, Rows, Ways, row_starts, slope
from finitevol._plane.dispersion.columns import Columns, Profile, Sources
from finitevol._plane.hyperbolic.base import Rate, Vector, Water
from finitevol._plane.initial_state import DiscreteProblem
from finitevol._plane.moving_bed import BedRates
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, span, stencil_kernel


class Serre(Columns):
    def __init__(self, discrete: DiscreteProblem) -> None:
        super().__init__(discrete)
        model: Any = discrete.problem.model
        self.profile = Profile(model.alpha, model.beta)

    def describe(self, band: Band, force: Vector, rate: Rate) -> Calls:
        """−g∇η comes from the fluxes, since short waves would grow on its gap to a difference."""
        return self._divided(band, force, self.discrete.water.h)

    def sources(self, band: Band, out: Sources, weight: Array, bed: BedRates) -> Calls:
        water, ways = band.of(self.discrete.water), self.discrete.grid.ways
        return [_sources.bind(water, out, band.rows, ways)]

    def bed_sources(self, band: Band, out: Sources, bed: BedRates, sloping: Rows) -> Calls:
        water, ways = band.of(self.discrete.water), self.discrete.grid.ways
        return [_bed_sources.bind(water, bed, out, sloping, ways)]


@stencil_kernel
def _sources(water: Water, out: Sources, rows: Rows, ways: Ways) -> None:
    for i in span(rows.first, rows.stop):
        u_x, u_y = slope(water.u, i, ways.x), slope(water.u, i, ways.y)
        v_x, v_y = slope(water.v, i, ways.x), slope(water.v, i, ways.y)
        out.at_bed[i], out.stretch[i] = 0.0, 2 * (u_x * u_x + v_y * v_y + u_x * v_y + u_y * v_x)


@stencil_kernel
def _bed_sources(water: Water, bed: BedRates, out: Sources, rows: Rows, ways: Ways) -> None:
    (x, y), s, z = ways, ways.y.stride, water.z
    for first in row_starts(rows):
        for i in span(first, first + rows.columns):
            u, v = water.u[i], water.v[i]
            z_xx = (z[i - 1] - 2 * z[i] + z[i + 1]) * x.per_dx**2
            z_yy = (z[i - s] - 2 * z[i] + z[i + s]) * y.per_dx**2
            z_xy = (slope(z, i + s, x) - slope(z, i - s, x)) * (y.per_dx / 2)
            moving = bed.z_tt[i] + 2 * (u * slope(bed.z_t, i, x) + v * slope(bed.z_t, i, y))
            out.at_bed[i] = u * u * z_xx + 2 * u * v * z_xy + v * v * z_yy + moving
