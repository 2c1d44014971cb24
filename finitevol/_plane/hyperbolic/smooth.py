"""The default scheme where the water is deep, smooth and slow.

There the two sides of a face differ at fifth order. So the flux is that of their mean, less
|A| times half their difference, at a fifth of the cost of the general one.
"""

from math import sqrt

from finitevol._line.scales import Scales
from finitevol._plane.hyperbolic.base import AtFace, Line, slope_push
from wavecore._base.arrays import Array
from wavecore._jit.kernel import choose, formula, larger, smaller


@formula
def _across_face(v: Array, i: int, s: int) -> tuple[float, float]:
    """The mean of the two sides that `upwind5` gives, and half the rise from one to the other."""
    a, b, c, d, e, f = v[i - 3 * s], v[i - 2 * s], v[i - s], v[i], v[i + s], v[i + 2 * s]
    inner = c + d
    mean = inner / 2 + (inner - (b + e)) * (8 / 60) - (inner - (a + f)) * (1 / 60)
    return mean, (d - c) * (10 / 60) - (e - b) * (5 / 60) + (f - a) * (1 / 60)


@formula
def smooth_flux(line: Line, i: int, s: int, scales: Scales) -> AtFace:
    """Nothing passes a face that has dry land beside it."""
    gravity, z = scales.gravity, line.z
    (eta, d_eta), (q, d_q) = _across_face(line.eta, i, s), _across_face(line.q, i, s)
    v, d_v = _across_face(line.v, i, s)
    behind, ahead = line.eta[i - s], line.eta[i]
    wet = smaller(behind - z[i - s], ahead - z[i]) > scales.dry
    h, q = larger(eta - (z[i - s] + z[i]) / 2, scales.dry), choose(wet, q, 0.0)
    per_depth, c = 1 / h, choose(wet, sqrt(gravity * h), 0.0)
    u = q * per_depth
    d_u = (d_q - u * d_eta) * per_depth
    mass = q - c * (d_eta + u * (1 / gravity) * d_u)
    shear, damping = abs(mass) * d_u, c * d_q
    # Each cell feels the damping over its own depth. Otherwise a rough bed would feed the waves.
    push, uneven = shear - damping, damping * ((z[i] - z[i - s]) / 2 * per_depth)
    return (
        mass,
        mass * u - shear,
        mass * v - abs(mass) * d_v,
        choose(wet, slope_push(behind, eta, z[i - s], gravity) + (push - uneven), 0.0),
        choose(wet, slope_push(ahead, eta, z[i], gravity) + (push + uneven), 0.0),
    )
