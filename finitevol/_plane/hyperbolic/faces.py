"""The water at each cell's two faces in one direction, along which u and q point.

A cell's bed is its mean. In deep water η and hu are reconstructed, which stay smooth over a rough
bed, and the bed at a face is the mean of two cells. Thin water has straight, limited profiles, with
a step in the bed at each face: Audusse et al. (2004).
"""

from functools import cache
from math import sqrt
from typing import NamedTuple

from finitevol._grid.plane import around
from finitevol._line.hyperbolic.base import Smoothness, jump_in_either
from finitevol._line.hyperbolic.wet_dry import is_swash
from finitevol._line.scales import Scales
from finitevol._plane.hyperbolic.base import NO_GROUP, Groups, Line, cells_of
from finitevol._schemes.limiters import minmod, monotonized_central
from finitevol._schemes.reconstruction import Faces, Reconstruction, Stencil, blended
from finitevol._thresholds import DEEPEST_FACE, SHORE_SHARE, SLOWEST_WEDGE, THIN_DEPTH, TRACE_SHARE
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Kernel, choose, formula, larger, smaller, span, stencil_kernel


class AtFaces(NamedTuple):
    """Left is the face behind the cell."""

    h_left: Array
    h_right: Array
    eta_left: Array
    eta_right: Array
    u_left: Array
    u_right: Array
    v_left: Array
    v_right: Array
    felt: Array  # the share of its faces' push that a thin cell takes, or −1 in a deep one


class Profile(NamedTuple):
    h: Faces
    eta: Faces
    u: Faces
    v: Faces


@formula
def _either(condition: bool, a: Faces, b: Faces) -> Faces:
    return choose(condition, a[0], b[0]), choose(condition, a[1], b[1])


@formula
def _store(out: AtFaces, i: int, profile: Profile, felt: float) -> None:
    out.h_left[i], out.h_right[i] = profile.h
    out.eta_left[i], out.eta_right[i] = profile.eta
    out.u_left[i], out.u_right[i] = profile.u
    out.v_left[i], out.v_right[i] = profile.v
    out.felt[i] = felt


@formula
def _deep_profile(h: float, z: Stencil, eta: Faces, q: Faces, v: Faces) -> Profile:
    depths = _either(h > 0, (eta[0] - (z[1] + z[2]) / 2, eta[1] - (z[2] + z[3]) / 2), (0.0, 0.0))
    per_both = 1 / larger(depths[0] * depths[1], 1e-150)
    u = q[0] * depths[1] * per_both, q[1] * depths[0] * per_both
    return Profile(depths, _either(h > 0, eta, (z[2], z[2])), u, v)


@formula
def clearance(h: Stencil, z: Stencil) -> float:
    """The least depth in the stencil, beyond that which the steps in its bed make thin."""
    least = h[2]
    for k in range(4):
        least = smaller(least, smaller(h[k], h[k + 1]) - THIN_DEPTH * abs(z[k + 1] - z[k]))
    return least


@formula
def _is_thin(h: Stencil, z: Stencil, u: float, deep: Profile, scales: Scales) -> bool:
    swash = is_swash(h[2], u, deep.h, (z[3] - z[1]) / 2, scales)
    return swash | (clearance(h, z) < scales.dry)


@formula
def _velocities(u: Stencil, h: Stencil) -> Faces:
    """Beside dry land, whose velocity means nothing, the slope comes from the wet side alone."""
    behind, ahead, trace = u[2] - u[1], u[3] - u[2], TRACE_SHARE * h[2]
    change = monotonized_central(behind, ahead)
    change = choose(h[1] < trace, minmod(ahead, u[4] - u[3]), change)
    change = choose(h[3] < trace, minmod(behind, u[1] - u[0]), change)
    change = choose(larger(h[1], h[3]) < trace, 0.0, change)
    return u[2] - change / 2, u[2] + change / 2


@formula
def _tilt(h: Stencil, eta: Stencil, rise: float) -> float:
    """Limit the depth, so that a film follows the bed, and then the level, so that a lake rests.

    The level of the land ahead means nothing to a shoreline, which takes its tilt from the sea.
    """
    behind, ahead = eta[2] - eta[1], eta[3] - eta[2]
    change = monotonized_central(h[2] - h[1], h[3] - h[2])
    tilt = minmod(change + rise, 2 * minmod(behind, ahead))
    ends_ahead = (rise > 0) & (h[3] < SHORE_SHARE * h[2]) & (smaller(h[0], h[1]) > h[2])
    ends_behind = (rise < 0) & (h[1] < SHORE_SHARE * h[2]) & (smaller(h[3], h[4]) > h[2])
    tilt = choose(ends_ahead, minmod(behind, eta[1] - eta[0]), tilt)
    return choose(ends_behind, minmod(ahead, eta[4] - eta[3]), tilt)


@formula
def _thin_profile(
    h: Stencil, eta: Stencil, z: Stencil, u: Stencil, v: Stencil, scales: Scales
) -> Profile:
    """A wedge is deeper at one face than twice its mean, if no stage will empty it there."""
    # With a bolder slope the beds could cross at a face, and a drop be held there as it speeds up.
    rise = minmod(z[2] - z[1], z[3] - z[2])
    tilt, per_speed = _tilt(h, eta, rise), 1 / sqrt(scales.gravity * scales.depth)
    speed = (abs(u[2]) + sqrt(scales.gravity / 2 * abs(tilt - rise))) * per_speed
    most = larger(DEEPEST_FACE / (speed + SLOWEST_WEDGE) - 1, 1.0) * h[2]
    half = smaller(larger((tilt - rise) / 2, -most), most)
    depths = larger(h[2] - half, 0.0), larger(h[2] + half, 0.0)
    levels = eta[2] - tilt / 2, eta[2] + tilt / 2
    return Profile(depths, levels, _velocities(u, h), _velocities(v, h))


@cache
def reconstructing(reconstruction: Reconstruction) -> Kernel:
    usual, at_jumps = reconstruction.faces, reconstruction.at_jumps or reconstruction.faces
    hybrid = usual is not at_jumps

    @formula
    def limited(values: Stencil, smooth: float, share: float) -> Faces:
        faces = usual(values, smooth)
        return blended(faces, at_jumps(values, smooth), share) if hybrid else faces

    @formula
    def deep(line: Line, out: AtFaces, i: int, s: int, smooth: Smoothness, scales: Scales) -> bool:
        """Return whether the water is too thin for this profile."""
        h, z = around(line.h, i, s), around(line.z, i, s)
        eta, q, v = around(line.eta, i, s), around(line.q, i, s), around(line.v, i, s)
        share = jump_in_either(eta, q, smooth)
        levels, flows = limited(eta, smooth.eta, share), limited(q, smooth.q, share)
        profile = _deep_profile(h[2], z, levels, flows, limited(v, smooth.u, share))
        thin = _is_thin(h, z, line.u[i], profile, scales)
        _store(out, i, profile, choose(thin, 1.0, -1.0))
        return thin

    @stencil_kernel
    def reconstruct(
        line: Line,
        groups: Groups,
        thin: Array,
        out: AtFaces,
        s: int,
        smooth: Smoothness,
        scales: Scales,
    ) -> None:
        """As if the water were deep. A group with a cell where it is not is listed as `thin`."""
        n, count = 0, 0
        while groups.starts[n] < NO_GROUP:
            found = False
            for i in span(*cells_of(groups, n)):
                found |= deep(line, out, i, s, smooth, scales)
            thin[count] = groups.starts[n]
            n, count = n + 1, count + found
        thin[count] = NO_GROUP

    return reconstruct


@stencil_kernel
def reconstruct_thin(line: Line, groups: Groups, out: AtFaces, s: int, scales: Scales) -> None:
    n = 0
    while groups.starts[n] < NO_GROUP:
        for i in span(*cells_of(groups, n)):
            h, eta, z = around(line.h, i, s), around(line.eta, i, s), around(line.z, i, s)
            new = _thin_profile(h, eta, z, around(line.u, i, s), around(line.v, i, s), scales)
            # The whole push on a wedge's deep face would throw so little water far.
            felt, low = (
                smaller((2 * h[2] + 1e-150) / (larger(*new.h) + 1e-150), 1.0),
                out.felt[i] > 0,
            )
            profile = Profile(
                _either(low, new.h, (out.h_left[i], out.h_right[i])),
                _either(low, new.eta, (out.eta_left[i], out.eta_right[i])),
                _either(low, new.u, (out.u_left[i], out.u_right[i])),
                _either(low, new.v, (out.v_left[i], out.v_right[i])),
            )
            _store(out, i, profile, choose(low, felt, -1.0))
        n += 1
