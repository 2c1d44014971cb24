"""Mark the cells that need the general scheme."""

import numpy as np

from finitevol._grid.line import LINE
from finitevol._grid.plane import GHOSTS, Band, Plane, Rows, around
from finitevol._line.hyperbolic.base import Smoothness, jump_in_either
from finitevol._line.scales import Scales
from finitevol._plane.hyperbolic.base import NO_GROUP, Groups, Line, Vector
from finitevol._plane.hyperbolic.faces import clearance
from finitevol._thresholds import HIGH_FRONT
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, formula, span, stencil_kernel

# A cell is marked this far short of needing the general scheme, since the marks last for a step.
_CLEARANCE, _FROUDE_SQUARED = 0.25, 0.5


class RoughCells:
    """For each direction, the cells within two of one that is `found` to be rough."""

    def __init__(self, grid: Plane, everywhere: bool) -> None:
        self._grid, self._everywhere = grid, everywhere
        self.found = Vector(*np.zeros((2, grid.size), np.int8))
        self._near = Vector(*np.full((2, grid.size), everywhere, np.int8))
        self._groups = [[no_groups(band) for _ in grid.ways] for band in grid.bands]

    def marks(self, band: Band, direction: int) -> tuple[Array, Groups]:
        """The window of the marks, and the groups that have any."""
        return band.of(self._near[direction]), self._groups[band.number][direction]

    def list_groups(self, band: Band) -> Calls:
        """Once they are widened. Along y a row on either side counts too."""
        calls: Calls = []
        for n, halo in enumerate((0, band.rows.width)):
            (cells, groups), (first, stop, *_) = self.marks(band, n), band.rows
            calls.append(_list.bind(cells.view(np.int64), groups.starts, first - halo, stop + halo))
        return calls

    def fill_ghosts(self, band: Band) -> Calls:
        return [self._grid.fill_ghosts(band, found, rings=2) for found in self.found]

    def widen(self, band: Band) -> Calls:
        calls: Calls = []
        for found, near in zip(self.found, self._near, strict=True):
            calls.append(_widen.bind(band.of(found), band.of(near), band.rows))
            calls.append(self._grid.fill_ghosts(band, near, rings=GHOSTS))
        return [] if self._everywhere else calls


def no_groups(band: Band) -> Groups:
    """With room for all."""
    return Groups(np.full((band.window.stop - band.window.start) // LINE, NO_GROUP, np.int32))


@formula
def is_rough(line: Line, i: int, s: int, smooth: Smoothness, scales: Scales) -> bool:
    """At a jump, in thin water or in a fast current."""
    h, eta = around(line.h, i, s), around(line.eta, i, s)
    rough = clearance(h, around(line.z, i, s)) < _CLEARANCE * h[2] + scales.dry
    rough |= jump_in_either(eta, around(line.q, i, s), smooth) > 0
    rough |= abs(eta[3] - eta[1]) > HIGH_FRONT * h[2]
    rough |= line.u[i] ** 2 > _FROUDE_SQUARED * scales.gravity * h[2]
    return rough & (h[1] + h[2] + h[3] > 0)


@formula
def _in_row(found: Array, i: int) -> int:
    return int(found[i - 2] | found[i - 1] | found[i] | found[i + 1] | found[i + 2])


@stencil_kernel
def _widen(found: Array, near: Array, rows: Rows) -> None:
    s = rows.width
    for i in span(rows.first, rows.stop):
        below = _in_row(found, i - 2 * s) | _in_row(found, i - s)
        near[i] = below | _in_row(found, i) | _in_row(found, i + s) | _in_row(found, i + 2 * s)


@stencil_kernel
def _list(words: Array, starts: Array, first: int, stop: int) -> None:
    """A word holds the marks of a group."""
    count = 0
    for k in span(first // LINE, stop // LINE):
        starts[count] = k * LINE
        count += words[k] != 0
    starts[count] = NO_GROUP
