"""Schäffer–Madsen: (1 − D) Q_t = R + B g d² ∇∇·(d∇η),  D w = (B + 1/2) d² ∇∇·w − d³ ∇∇·(w/d)/6.

R is the shallow-water rate of Q. With a = R/d, and times μ = d^m for m = −B/(B + 1/3), this has the
symmetric form of `columns`, with e = B + 1/2, β = B + 1/3 and f = 1 + 2B + m e.
"""

from math import sqrt
from typing import Any, NamedTuple

from finitevol._grid.plane import ALONG, Band, Rows, Ways
from finitevol._plane.dispersion.columns import Columns, Medium, Profile, Sources, spreading
from finitevol._plane.hyperbolic.base import Rate, Vector
from finitevol._plane.initial_state import DiscreteProblem
from finitevol._plane.moving_bed import BedRates
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, larger, span, stencil_kernel


class Terms(NamedTuple):
    depth: Array  # d
    slope: Vector  # −g d ∇η
    b: float
    m: float


class SchafferMadsen(Columns):
    needs_still_depth = True

    def __init__(self, discrete: DiscreteProblem) -> None:
        super().__init__(discrete)
        model: Any = discrete.problem.model
        grid, b, m = discrete.grid, model.B, -model.B / (model.B + 1 / 3)
        self.profile = Profile(1.0, b + 1 / 3, b + 1 / 2, 1 + 2 * b + m * (b + 1 / 2))
        self._terms = Terms(grid.zeros(), Vector(grid.zeros(), grid.zeros()), b, m)
        self.medium = self.medium._replace(lightness=grid.zeros())
        grid.sweep(self._weigh)()

    def short_wave_speed(self) -> float | None:
        # With B > 0 the growth is bounded, so a run without breaking can keep the equations whole.
        whole = self._terms.b > 0 and self.discrete.problem._breaking.criterion == "none"
        return None if whole else sqrt(self._terms.b / self.profile.beta)

    def describe(self, band: Band, force: Vector, rate: Rate) -> Calls:
        """g∇η comes from the fluxes, since short waves would grow on its gap to a difference."""
        discrete, terms, slope = self.discrete, band.of(self._terms), self._terms.slope
        return [
            *(self._weigh(band) if discrete.displacement else []),
            *self._divided(band, Vector(rate.qx, rate.qy), self._terms.depth),
            _slopes.bind(force, band.of(discrete.water.h), terms, band.rows, discrete.scales.dry),
            *(discrete.grid.fill_ghosts(band, *each, 2) for each in zip(slope, ALONG, strict=True)),
        ]

    def sources(self, band: Band, out: Sources, weight: Array, bed: BedRates) -> Calls:
        where = band.rows, self.discrete.grid.ways
        return [_sources.bind(band.of(self._terms), weight, bed, out, self.profile, *where)]

    def _weigh(self, band: Band) -> Calls:
        discrete, medium, terms = self.discrete, band.of(self.medium), band.of(self._terms)
        still, dry = band.of(discrete.still), discrete.scales.dry
        return [
            _still_columns.bind(still, medium, terms, band.rows, dry),
            discrete.grid.fill_ghosts(band, self.medium.lightness, rings=2),
        ]


@stencil_kernel
def _still_columns(still: Array, medium: Medium, terms: Terms, rows: Rows, dry: float) -> None:
    for i in span(rows.first, rows.stop):
        terms.depth[i] = d = larger(still[i] - medium.z[i], dry)
        medium.lightness[i] = d ** (-1 - terms.m)


@stencil_kernel
def _slopes(force: Vector, h: Array, terms: Terms, rows: Rows, dry: float) -> None:
    for i in span(rows.first, rows.stop):
        ratio = terms.depth[i] / larger(h[i], dry)
        terms.slope.x[i], terms.slope.y[i] = ratio * force.x[i], ratio * force.y[i]


@stencil_kernel
def _sources(
    terms: Terms,
    weight: Array,
    bed: BedRates,
    out: Sources,
    profile: Profile,
    rows: Rows,
    ways: Ways,
) -> None:
    """The term in B g and Wu's add `summed` to Π/(μd²), and 2 + m times as much to P/(μd)."""
    (depth, slope, b, m), (_, beta, e, f) = terms, profile
    for i in span(rows.first, rows.stop):
        bend = b * (spreading(slope.x, weight, i, ways.x) + spreading(slope.y, weight, i, ways.y))
        summed = bend + bed.z_tt[i] / 2
        out.at_bed[i] = at_bed = (2 + m - e / beta) * summed / (f - e * e / beta)
        out.stretch[i] = (summed - e * at_bed) / (beta * depth[i])
