"""Reconstructions: from five cell averages to the values at the middle cell's two faces.

Differences much smaller than √`smooth` never count as a jump.
"""

from collections.abc import Callable
from functools import cache
from math import sqrt
from typing import NamedTuple

from finitevol._schemes.limiters import LIMITERS, minmod, ramp
from finitevol._thresholds import JUMP_SIZE
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Kernel, formula, kernel, larger, smaller, span

Stencil = tuple[float, float, float, float, float]
Faces = tuple[float, float]
Formula = Callable[[Stencil, float], Faces]


class Reconstruction(NamedTuple):
    """A formula, and for one that cannot carry a jump, the one that takes over there."""

    faces: Formula
    at_jumps: Formula | None = None
    order: int = 2


@formula
def stencil(v: Array, i: int) -> Stencil:
    return v[i - 2], v[i - 1], v[i], v[i + 1], v[i + 2]


@formula
def constant(v: Stencil, smooth: float) -> Faces:
    return v[2], v[2]


def tvd2(limiter: Callable[[float, float], float]) -> Formula:
    """Runup 2011, (3.10)."""

    @formula
    def limited(v: Stencil, smooth: float) -> Faces:
        slope = limiter(v[2] - v[1], v[3] - v[2])
        return v[2] - slope / 2, v[2] + slope / 2

    return limited


@formula
def uno2(v: Stencil, smooth: float) -> Faces:
    """Runup 2011, (3.11)."""
    behind, ahead = v[2] - v[1], v[3] - v[2]
    curvature = ahead - behind
    slope = minmod(
        behind + minmod(behind - (v[1] - v[0]), curvature) / 2,
        ahead - minmod(curvature, (v[4] - v[3]) - ahead) / 2,
    )
    return v[2] - slope / 2, v[2] + slope / 2


@formula
def _weno3_rise(behind: float, ahead: float, smooth: float) -> float:
    upwind, centred = smooth + ahead**2, 2 * (smooth + behind**2)
    return (upwind * behind + centred * ahead) / (2 * (upwind + centred))


@formula
def weno3(v: Stencil, smooth: float) -> Faces:
    """Runup 2011, (3.12)."""
    behind, ahead = v[2] - v[1], v[3] - v[2]
    return v[2] - _weno3_rise(ahead, behind, smooth), v[2] + _weno3_rise(behind, ahead, smooth)


@formula
def _weno5_rise(a: float, b: float, c: float, d: float, smooth: float) -> float:
    """From the four differences, with the face ahead."""
    upwind = (smooth + 13 / 12 * (b - a) ** 2 + (3 * b - a) ** 2 / 4) ** 2
    centred = (smooth + 13 / 12 * (c - b) ** 2 + (c + b) ** 2 / 4) ** 2
    downwind = (smooth + 13 / 12 * (d - c) ** 2 + (3 * c - d) ** 2 / 4) ** 2
    w = centred * downwind, 6 * upwind * downwind, 3 * upwind * centred
    rise = w[0] * (5 * b - 2 * a) + w[1] * (b + 2 * c) + w[2] * (4 * c - d)
    return rise / (6 * (w[0] + w[1] + w[2]))


@formula
def weno5(v: Stencil, smooth: float) -> Faces:
    """With the weights of Jiang and Shu (1996)."""
    a, b, c, d = v[1] - v[0], v[2] - v[1], v[3] - v[2], v[4] - v[3]
    return v[2] - _weno5_rise(d, c, b, a, smooth), v[2] + _weno5_rise(a, b, c, d, smooth)


@formula
def upwind5(v: Stencil, smooth: float) -> Faces:
    """WENO5 with its ideal weights: the parabolas' mean is the quartic through all five cells."""
    a, b, c, d = v[1] - v[0], v[2] - v[1], v[3] - v[2], v[4] - v[3]
    half_rise = (b + c) * (35 / 120) - (a + d) * (5 / 120)
    bulge = (c - b) * (13 / 120) - (d - a) * (1 / 120)
    return v[2] + (bulge - half_rise), v[2] + (bulge + half_rise)


@formula
def _monotone_rise(
    rise: float, behind: float, ahead: float, bend_behind: float, bend_ahead: float
) -> float:
    """Bound the rise to the face ahead as MC would, but leave room for a smooth crest."""
    mean, continued = (ahead - bend_ahead) / 2, behind / 2 + bend_behind * (4 / 3)
    least = smaller(larger(smaller(ahead, mean), smaller(behind, continued)), 0.0)
    most = larger(smaller(larger(ahead, mean), larger(behind, continued)), 0.0)
    return smaller(larger(rise, least), most)


@formula
def _bend(first: float, second: float) -> float:
    """At a face, from the second differences beside it. Zero unless they are alike."""
    low, high = smaller(first, second), larger(first, second)
    return larger(smaller(4 * low - high, low), smaller(larger(4 * high - low, high), 0.0))


@formula
def mp5(v: Stencil, smooth: float) -> Faces:
    """The monotonicity-preserving bounds of Suresh and Huynh (1997), with their α = 1."""
    a, b, c, d = v[1] - v[0], v[2] - v[1], v[3] - v[2], v[4] - v[3]
    (left, right), before, after = upwind5(v, smooth), _bend(b - a, c - b), _bend(c - b, d - c)
    return (
        v[2] + _monotone_rise(left - v[2], -c, -b, after, before),
        v[2] + _monotone_rise(right - v[2], b, c, before, after),
    )


@formula
def jump_share(v: Stencil, smooth: float) -> float:
    """Under 0 where the values are smooth and over 1 at a jump, from their fourth difference."""
    fourth = ((v[4] - v[3]) - (v[1] - v[0])) - 3 * ((v[3] - v[2]) - (v[2] - v[1]))
    return abs(fourth) * (1 / (JUMP_SIZE * sqrt(smooth))) - 1


@formula
def blended(smooth: Faces, at_jump: Faces, share: float) -> Faces:
    """A sudden change of formula would magnify round-off."""
    share = ramp(share)
    left, right = smooth
    return left + share * (at_jump[0] - left), right + share * (at_jump[1] - right)


# By name, then by limiter
RECONSTRUCTIONS: dict[str, dict[str | None, Reconstruction]] = {
    "constant": {None: Reconstruction(constant, order=1)},
    "tvd2": {name: Reconstruction(tvd2(limiter)) for name, limiter in LIMITERS.items()},
    "uno2": {None: Reconstruction(uno2), "minmod": Reconstruction(uno2)},
    "weno3": {None: Reconstruction(weno3, order=3)},
    "weno5": {None: Reconstruction(weno5, order=5)},
    "hybrid5": {None: Reconstruction(upwind5, at_jumps=mp5, order=5)},
}


@cache
def reconstructing(reconstruction: Reconstruction) -> Kernel:
    usual, at_jumps = reconstruction.faces, reconstruction.at_jumps or reconstruction.faces
    hybrid = usual is not at_jumps

    @kernel
    def reconstruct(values: Array, left: Array, right: Array, smooth: float) -> None:
        for i in span(4, len(values) - 4):
            v = stencil(values, i)
            faces = usual(v, smooth)
            if hybrid:
                faces = blended(faces, at_jumps(v, smooth), jump_share(v, smooth))
            left[i], right[i] = faces

    return reconstruct
