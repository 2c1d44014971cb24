"""Open sides. Beyond each lies a perfectly matched layer, in the split form of Bérenger (1994).

The layer damps the velocity across the side, and the part of the depth that the flow across the
side has brought. So it takes in waves from any angle, and does not touch one that runs along it.
As on a transect, √h and that velocity relax at one rate. Such a layer is unstable in a current that
crosses it, so there the whole depth and velocity relax, as in a plain sponge.
"""

from math import exp, sqrt
from typing import NamedTuple

import numpy as np

from finitevol._grid.plane import Band, Plan, Rows, row_starts
from finitevol._line.boundaries.sponge import SHORT_WAVES, STRENGTH
from finitevol._line.hyperbolic.base import flushed
from finitevol._plane.boundaries.wavemaker import SideWaves, Target, is_crossed, side_waves
from finitevol._plane.hyperbolic.base import Water, fill_ghosts, set_water
from finitevol._plane.hyperbolic.positivity import Increment, inflow
from finitevol._plane.initial_state import DiscreteProblem
from wavecore._base.arrays import Array
from wavecore._base.variables import Data
from wavecore._context import SIDE_CELLS
from wavecore._jit.kernel import Calls, formula, kernel, larger, span, summing_stencil_kernel


class Layer(NamedTuple):
    """The two layers across one direction."""

    brought: Array  # the depth that has come through the faces of this direction
    target: Target
    plain: float  # 1 if the other direction's faces count too, and else 0


class Shares(NamedTuple):
    """Of the way to the target that each column and each row of a band goes in this step."""

    x: Array
    y: Array
    left: int  # the domain's columns
    right: int


class Layers:
    """All the open sides of a run, which may be none. Their waves join the initial state."""

    def __init__(self, discrete: DiscreteProblem, clock: Array) -> None:
        self._discrete, self._clock, grid = discrete, clock, discrete.grid
        self._sides = discrete.problem.domain._open_ends
        self._makers: list[SideWaves] = []
        self.memory: list[Array] = []
        if not self._sides:
            return
        crossed = {side // 2 for side in self._sides if is_crossed(discrete.problem, side)}
        self._layers = [
            Layer(grid.zeros(), Target(grid.zeros(), grid.zeros()), float(n in crossed))
            for n in (0, 1)
        ]
        self._rates = [np.zeros(axis.size) for axis in grid.axes]
        self._shares = [np.zeros(axis.size) for axis in grid.axes]
        self._added = np.zeros((len(grid.bands), 8))
        for side in self._sides:
            self._lay(side)
        for side in self._sides:
            self._makers += side_waves(discrete, side, self._layers[side // 2].target, clock)
        for side in {maker.side for maker in self._makers if maker.short}:
            self._rates[side // 2][grid.axes[side // 2].layer(side % 2)] *= SHORT_WAVES
        for maker in self._makers:
            maker.launch(self._layers[maker.side // 2].brought)
        self._held_at_first = self._held()
        self.memory = [self._added, *(layer.brought for layer in self._layers)]
        self.memory += [array for maker in self._makers for array in maker.memory]

    def relax(self, increment: Increment) -> Plan:
        """Once a step is accepted. This `increment` made it."""
        if not self._sides:
            return []
        grid, water, clock = self._discrete.grid, self._discrete.water, self._clock

        def relax(band: Band) -> Calls:
            across, up = self._shares[0], self._shares[1][band.span.start : band.span.stop]
            shares = Shares(across, up, grid.x.inner.start, grid.x.inner.stop)
            layers, added = map(band.of, self._layers), self._added[band.number]
            where = clock, band.rows
            return [
                *(call for maker in self._makers for call in maker.aim(band)),
                _relax.bind(band.of(water), *layers, band.of(increment), shares, added, *where),
                *fill_ghosts(grid, band, water),
            ]

        decays = map(_decay.bind, self._rates, self._shares, [clock] * 2)
        return [*decays, (relax,)]

    def pauses(self, running: Array) -> Calls:
        """For when a table of waves is spent."""
        return [maker.pause(running) for maker in self._makers]

    def refill(self) -> None:
        for maker in self._makers:
            maker.refill(float(self._clock[0]["time"]))

    def inflow(self) -> Data:
        """The volume that has come in: what the layers added, less what they still hold."""
        if not self._sides:
            return {}
        gained = self._added[:, 0].sum() - (self._held() - self._held_at_first)
        return {"inflow": gained * self._discrete.grid.area}

    def _held(self) -> float:
        grid = self._discrete.grid
        h = grid.active(self._discrete.water.h).copy()
        h[grid.y.inner, grid.x.inner] = 0
        return float(h.sum())

    def _lay(self, side: int) -> None:
        """An initial wave in the layer counts as brought, so far as it varies across the side."""
        discrete, grid, n = self._discrete, self._discrete.grid, side // 2
        axis, layer, sea = grid.axes[n], self._layers[n], discrete.problem._sea(side)
        cells, part = axis.layer(side % 2), grid.layer(side)
        h, eta, still = (grid.active(f)[part] for f in (*discrete.water[:4:3], discrete.still))
        depth = float(h.max() or discrete.scales.depth) + discrete.wave_height
        speed, reach = sqrt(discrete.scales.gravity * depth) + abs(sea.current), axis.reach()[cells]
        width = axis.margins[side % 2] * axis.spacing
        self._rates[n][cells] = STRENGTH * speed / width * reach**2 / (1 - reach)
        current = (1 - 2 * (side % 2)) * sea.current * axis.openness()[cells]
        grid.active(layer.target.velocity)[part] = np.expand_dims(current, n)

        if layer.plain:
            along = grid.axes[1 - n].inner
            beside = (part[0], along) if n else (along, part[1])
            velocity = grid.active((discrete.water.v, discrete.water.u)[n])[beside]
            grid.active(self._layers[1 - n].target.velocity)[beside] = velocity

        wet = h > 0
        wave = np.where(wet, eta - still, 0.0)
        far = wave[SIDE_CELLS[side]][wet[SIDE_CELLS[side]]]
        wave -= wet * (np.median(far) if len(far) else 0.0)
        slopes = [
            ((np.diff(wave, axis=1 - k) / grid.axes[k].spacing) ** 2).sum() for k in (n, 1 - n)
        ]
        grid.active(layer.brought)[part] = wave * slopes[0] / (sum(slopes) or 1.0)


@kernel
def _decay(rate: Array, share: Array, clock: Array) -> None:
    for i in range(len(rate)):
        share[i] = 1 - exp(-rate[i] * clock[0].step) if rate[i] else 0.0


@formula
def _drawn(layer: Layer, h: float, i: int, own: float, other: float, share: float) -> float:
    """The rise of the water as a layer's part of it relaxes, after these two directions' gains."""
    brought, root = layer.brought[i] + own + layer.plain * other, sqrt(h)
    rise = share * (sqrt(larger(h + (layer.target.brought[i] - brought), 0.0)) - root)
    rise *= 2 * root + rise
    layer.brought[i] = flushed(brought + rise)
    return rise


@summing_stencil_kernel
def _relax(
    water: Water,
    across: Layer,
    up: Layer,
    increment: Increment,
    shares: Shares,
    added: Array,
    clock: Array,
    rows: Rows,
) -> None:
    (rate, _, passed), step, total = increment, clock[0].step, 0.0
    for row, first in enumerate(row_starts(rows)):
        of_y = shares.y[row]
        gap = shares.left if of_y > 0 else shares.right
        for start, stop in ((0, shares.left), (gap, rows.columns)):
            for i in span(first + start, first + stop):
                h, u, v, of_x = water.h[i], water.u[i], water.v[i], shares.x[i - first]
                gain_x = step * inflow(rate.flux_x, passed, i, 1)
                gain_y = step * inflow(rate.flux_y, passed, i, rows.width)
                rise_x = _drawn(across, h, i, gain_x, gain_y, of_x)
                rise_y = _drawn(up, h, i, gain_y, gain_x, of_y)
                across.brought[i] += across.plain * rise_y
                up.brought[i] += up.plain * rise_x
                depth = flushed(larger(h + (rise_x + rise_y), 0.0))
                u += larger(of_x, up.plain * of_y) * (across.target.velocity[i] - u)
                v += larger(of_y, across.plain * of_x) * (up.target.velocity[i] - v)
                set_water(water, i, depth, flushed(depth * u), flushed(depth * v))
                total += depth - h
    added[0] += total
