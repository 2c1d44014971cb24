"""The modified Peregrine system: Q_t − h² ∇∇·Q_t/2 + h³ ∇∇·(Q_t/h)/6 = R.

R is the shallow-water rate of Q. This is Serre's operator on Q_t/h, over a bed at z = −h.
"""

from finitevol._grid.plane import Band, Rows
from finitevol._plane.dispersion.columns import Columns, Sources
from finitevol._plane.hyperbolic.base import Rate, Vector
from finitevol._plane.initial_state import DiscreteProblem
from finitevol._plane.moving_bed import BedRates
from finitevol._thresholds import WHOLE_FADE
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, span, stencil_kernel


class ModifiedPeregrine(Columns):
    roller_fade = WHOLE_FADE

    def __init__(self, discrete: DiscreteProblem) -> None:
        super().__init__(discrete)
        self.medium = self.medium._replace(z=discrete.grid.zeros())

    def short_wave_speed(self) -> float:
        return 0.0

    def describe(self, band: Band, force: Vector, rate: Rate) -> Calls:
        h, z = self.discrete.water.h, self.medium.z
        return [
            _negate.bind(band.of(h), band.of(z), band.rows),
            self.discrete.grid.fill_ghosts(band, z, rings=2),
            *self._divided(band, Vector(rate.qx, rate.qy), h),
        ]

    def sources(self, band: Band, out: Sources, weight: Array, bed: BedRates) -> Calls:
        return [_sources.bind(bed, out, band.rows)]


@stencil_kernel
def _negate(h: Array, z: Array, rows: Rows) -> None:
    for i in span(rows.first, rows.stop):
        z[i] = -h[i]


@stencil_kernel
def _sources(bed: BedRates, out: Sources, rows: Rows) -> None:
    """This gives Wu's term, −h² ∇z_tt/2."""
    for i in span(rows.first, rows.stop):
        out.at_bed[i], out.stretch[i] = bed.z_tt[i], 0.0
