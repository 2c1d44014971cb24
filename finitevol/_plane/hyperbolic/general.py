"""The fluxes of any scheme, and of the default one at jumps and in thin water."""

from functools import cache
from math import sqrt

from finitevol._plane.hyperbolic.base import (
    NO_GROUP,
    AtFace,
    Fluxes,
    Groups,
    Line,
    cells_of,
    slope_push,
    store,
)
from finitevol._plane.hyperbolic.faces import AtFaces
from finitevol._schemes.fluxes import Flux, Mean, Side, upwind_weights
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Kernel, choose, formula, larger, smaller, span, stencil_kernel


@cache
def general_fluxes(flux: Flux) -> Kernel:
    speeds = flux.speeds

    @formula
    def at_face(line: Line, faces: AtFaces, k: int, i: int, gravity: float) -> AtFace:
        """State a is of cell k, and b of cell i. A step is that of Chen and Noelle (2017)."""
        eta_a, eta_b, ua, ub = (
            faces.eta_right[k],
            faces.eta_left[i],
            faces.u_right[k],
            faces.u_left[i],
        )
        z, z_a, z_b = line.z, eta_a - faces.h_right[k], eta_b - faces.h_left[i]
        sill = smaller(larger(z_a, z_b), smaller(eta_a, eta_b))
        ha, hb = smaller(eta_a - sill, faces.h_right[k]), smaller(eta_b - sill, faces.h_left[i])
        qa, qb, per_depth = ha * ua, hb * ub, 2 / larger(ha + hb, 1e-150)
        mean = Mean((qa + qb) / 2 * per_depth, sqrt(gravity / 2 * (ha + hb)))
        fan = speeds(Side(ua, ha * per_depth), Side(ub, hb * per_depth), mean)
        of_state, of_flux = upwind_weights(fan)
        rise = gravity / 2 * (hb - ha) * (hb + ha)
        mass = qa + of_state * (hb - ha) - of_flux * (qb - qa)
        momentum = qa * ua + of_state * (qb - qa) - of_flux * (qb * ub - qa * ua + rise)
        # A cell feels the step in pressure at its face over its own depth, and not the face's.
        # Otherwise a rough bed would feed the waves.
        tilt = (z[i] - z[k]) / 2 * per_depth
        behind = (momentum - qa * ua) * choose(faces.felt[k] < 0, tilt, 0.0)
        ahead = (momentum - rise - qb * ub) * choose(faces.felt[i] < 0, tilt, 0.0)
        # Water that falls over a step is pushed down it.
        behind -= gravity * ha * larger(z_a - sill, 0.0)
        ahead += gravity * hb * larger(z_b - sill, 0.0)
        carried = mass * choose(mass > 0, ua, ub)
        behind = (momentum - carried + behind) * abs(faces.felt[k])
        ahead = (momentum - carried - rise - ahead) * abs(faces.felt[i])
        return (
            mass,
            carried,
            mass * choose(mass > 0, faces.v_right[k], faces.v_left[i]),
            behind + slope_push(line.eta[k], eta_a, z[k], gravity),
            ahead + slope_push(line.eta[i], eta_b, z[i], gravity),
        )

    @stencil_kernel
    def fluxes(
        line: Line,
        faces: AtFaces,
        marks: Array,
        groups: Groups,
        out: Fluxes,
        used: Array,
        s: int,
        gravity: float,
    ) -> None:
        """They are `used` only between two marked cells."""
        n = 0
        while groups.starts[n] < NO_GROUP:
            for i in span(*cells_of(groups, n)):
                store(out, i, at_face(line, faces, i - s, i, gravity))
                used[i] = marks[i - s] & marks[i]
            n += 1

    return fluxes
