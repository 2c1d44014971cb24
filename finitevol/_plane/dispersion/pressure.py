"""The elliptic problem of `columns`, as one symmetric, positive equation for α Π.

Π and P lie in the cells, and A on the faces. With r = e/(βh) and κ = f − e²/β, the bed's pressure
is P = r Π + B, and

    Π/(βμh³) = r γ₀ + γ/h,    B = κ μ h γ₀,    A = −(∇Π + P ∇z)/(μh).

A cell feels the mean force of its faces, whose depth is a harmonic mean. So momentum is conserved
on a flat bed, and no wave can be given a negative inertia. Where the terms fade, both pressures are
scaled by a weight. Here is the problem over a level bed, and `slopes` adds the terms in ∇z.
"""

from finitevol._grid.plane import Rows, Way, Ways, around, row_starts
from finitevol._plane.dispersion.columns import Medium, Profile, Sources, spreading
from finitevol._plane.dispersion.multigrid import diagonal_of, spill
from finitevol._plane.hyperbolic.base import Rate, Vector
from wavecore._base.arrays import Array
from wavecore._jit.kernel import (
    formula,
    larger,
    smaller,
    span,
    stencil_kernel,
    summing_stencil_kernel,
)

_LEAST_WEIGHT = 1e-30
Forces = tuple[float, float, float, float]  # at a cell's two faces, and at those beyond them


@summing_stencil_kernel
def assemble(
    medium: Medium,
    a: Vector,
    sources: Sources,
    weight: Array,
    summed: Array,
    per_diagonal: Array,
    residual: Array,
    scale: Array,
    profile: Profile,
    rows: Rows,
    ways: Ways,
) -> None:
    """The `residual` is that of `summed`, and the `scale` sums the right side²/diagonal."""
    (alpha, beta, e, _), total = profile, 0.0
    for first in row_starts(rows):
        for i in span(first, first + rows.columns):
            per_depth = medium.per_depth[i]
            divergence = spreading(a.x, weight, i, ways.x) + spreading(a.y, weight, i, ways.y)
            right = e / beta * per_depth * sources.at_bed[i] + sources.stretch[i] - divergence
            screening = per_depth**2 / larger(alpha * beta * weight[i], _LEAST_WEIGHT)
            diagonal = diagonal_of(medium.lightness, screening, i, ways)
            residual[i] = right + spill(medium.lightness, summed, i, ways) - diagonal * summed[i]
            per_diagonal[i] = 1 / diagonal
            total += right**2 * per_diagonal[i]
    scale[0] = total


@formula
def at_centre(forces: Forces, weight: Array, i: int, s: int) -> float:
    """The force on a cell, by the transpose of `at_face`."""
    before, behind, ahead, beyond = forces
    onward = smaller(weight[i], weight[i + s]) * (beyond - behind)
    backward = smaller(weight[i - s], weight[i]) * (ahead - before)
    return (behind + ahead) / 2 - (onward - backward) / 16


@formula
def accelerate(rate: Rate, medium: Medium, i: int, across: float, up: float, alpha: float) -> None:
    """Add h A to the rate of hu, from α times the forces."""
    scale = medium.lightness[i] / (alpha * medium.per_depth[i])
    rate.qx[i], rate.qy[i] = rate.qx[i] - scale * across, rate.qy[i] - scale * up


@formula
def _gradient(summed: Array, weight: Array, i: int, way: Way) -> float:
    a, b, c, d, e = around(summed, i, way.stride)
    return at_centre((b - a, c - b, d - c, e - d), weight, i, way.stride) * way.per_dx


@stencil_kernel
def push(
    medium: Medium, summed: Array, weight: Array, rate: Rate, alpha: float, rows: Rows, ways: Ways
) -> None:
    for i in span(rows.first, rows.stop):
        across, up = _gradient(summed, weight, i, ways.x), _gradient(summed, weight, i, ways.y)
        accelerate(rate, medium, i, across, up, alpha)
