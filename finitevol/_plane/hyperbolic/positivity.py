"""Advance h and hu so that no cell gives more than it holds, whatever the Runge–Kutta method.

The weighted sum of the mass fluxes is limited before it is differenced.
"""

from typing import NamedTuple

from finitevol._grid.plane import CHUNK, Rows
from finitevol._line.hyperbolic.base import flushed
from finitevol._line.hyperbolic.positivity import settled
from finitevol._line.scales import Scales
from finitevol._plane.hyperbolic.base import Rate, State, Vector, Water, set_water
from finitevol._thresholds import DRAINED
from finitevol._time.runge_kutta import Stage
from wavecore._base.arrays import Array
from wavecore._jit.kernel import (
    choose,
    formula,
    larger,
    magnitude_bits,
    smaller,
    span,
    stencil_kernel,
)

_AMPLE = 1 / DRAINED


class Increment(NamedTuple):
    """A state is to advance by `rate` for this `fraction` of the step."""

    rate: Rate
    fraction: float
    share: Array  # of its outflow that each cell can afford, up to `_AMPLE`


@formula
def _outflow(behind: float, ahead: float) -> float:
    return larger(ahead, 0.0) - smaller(behind, 0.0)


@formula
def _passed(flux: Array, share: Array, i: int, stride: int) -> float:
    return flux[i] * smaller(choose(flux[i] > 0, share[i - stride], share[i]), 1.0)


@formula
def inflow(flux: Array, share: Array, i: int, stride: int) -> float:
    """The rate at which a cell's depth grows through its faces in one direction."""
    return _passed(flux, share, i, stride) - _passed(flux, share, i + stride, stride)


@formula
def _withheld(old: State, q: Array, flux: Array, share: Array, i: int, stride: int) -> float:
    """The flux of momentum that stays behind with the water that does not pass."""
    k = i - stride
    h, momentum = choose(flux[i] > 0, old.h[k], old.h[i]), choose(flux[i] > 0, q[k], q[i])
    return (flux[i] - _passed(flux, share, i, stride)) * momentum / larger(h, 1e-150)


@formula
def _returned(old: State, q: Array, increment: Increment, i: int, s: int) -> float:
    (flux_x, flux_y, _, _), _, share = increment
    across = _withheld(old, q, flux_x, share, i + 1, 1) - _withheld(old, q, flux_x, share, i, 1)
    up = _withheld(old, q, flux_y, share, i + s, s) - _withheld(old, q, flux_y, share, i, s)
    return across + up


@formula
def _settle(new: Water, i: int, h: float, qx: float, qy: float, scales: Scales) -> None:
    set_water(new, i, flushed(h), settled(h, qx, scales)[1], settled(h, qy, scales)[1])


@stencil_kernel
def advance(
    old: State,
    increment: Increment,
    total: Vector,
    stage: Stage,
    new: Water,
    clock: Array,
    rows: Rows,
    scales: Scales,
) -> None:
    """As if every cell could afford its outflow. The margin is for round-off.

    The increment's rates of momentum are the latest, and are added to their `total` here.
    """
    (rate, fraction, share), s = increment, rows.width
    step = fraction * clock[0].step
    of_latest = step * stage.by_latest
    for i in span(rows.first, rows.stop):
        left, right = rate.flux_x[i], rate.flux_x[i + 1]
        below, above = rate.flux_y[i], rate.flux_y[i + s]
        h = old.h[i] + step * ((left - right) + (below - above))
        total.x[i] = stage.kept * total.x[i] + stage.weight * rate.qx[i]
        total.y[i] = stage.kept * total.y[i] + stage.weight * rate.qy[i]
        qx = old.qx[i] + (of_latest * rate.qx[i] + (step - of_latest) * total.x[i])
        qy = old.qy[i] + (of_latest * rate.qy[i] + (step - of_latest) * total.y[i])
        _settle(new, i, h, qx, qy, scales)
        outflow = step * (1 + 1e-14) * (_outflow(left, right) + _outflow(below, above))
        share[i] = choose(_AMPLE * outflow > old.h[i], old.h[i] / larger(outflow, 1e-300), _AMPLE)


@formula
def _is_short(share: Array, first: int, stop: int) -> bool:
    least = magnitude_bits(_AMPLE)
    for i in span(first, stop):
        least = min(least, magnitude_bits(share[i]))
    return least < magnitude_bits(_AMPLE)


@formula
def _is_limited(share: Array, first: int, stop: int, s: int) -> bool:
    """Whether one of these cells is short, or one beside them."""
    first, stop = first - 1, stop + 1
    below, above = _is_short(share, first - s, stop - s), _is_short(share, first + s, stop + s)
    return below | _is_short(share, first, stop) | above


@stencil_kernel
def limit(
    old: State,
    increment: Increment,
    new: Water,
    clock: Array,
    rows: Rows,
    scales: Scales,
) -> None:
    """Advance again the cells beside one that gives much of its water, or has too little."""
    (rate, fraction, share), s = increment, rows.width
    step = fraction * clock[0].step
    for first in range(
        rows.first, rows.stop * _is_short(share, rows.first - s, rows.stop + s), CHUNK
    ):
        stop = min(first + CHUNK, rows.stop)
        for i in span(first, stop * _is_limited(share, first, stop, s)):
            gain = inflow(rate.flux_x, share, i, 1) + inflow(rate.flux_y, share, i, s)
            qx = old.qx[i] + step * (rate.qx[i] + _returned(old, old.qx, increment, i, s))
            qy = old.qy[i] + step * (rate.qy[i] + _returned(old, old.qy, increment, i, s))
            h = old.h[i] + step * gain
            # The velocity of a remainder is a ratio of differences, so it leans on the old one.
            left = smaller((h + 1e-150) / (DRAINED * old.h[i] + 1e-150), 1.0)
            lacking = DRAINED * (1 - left)
            qx, qy = left * (qx + lacking * old.qx[i]), left * (qy + lacking * old.qy[i])
            _settle(new, i, h, qx, qy, scales)
