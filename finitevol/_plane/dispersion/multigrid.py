"""One V-cycle for m σ x − ∇·(σ∇x) = b, as a preconditioner. m is the screening.

Each coarser grid has half the cells, rounded up, over the same length. So any size serves, and the
cycle keeps every symmetry of the problem. The coarsest has a few cells to a depth, and may well be
the finest. There Chebyshev's iteration gains as much as a cycle would, for less.
"""

from functools import partial
from math import acosh, cosh
from typing import Any, NamedTuple

import numpy as np

from finitevol._grid.plane import GHOSTS, Axis, Band, Plan, Plane, Rows, Way, Ways, row_starts
from finitevol._line.hyperbolic.base import summed
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Call, Calls, formula, larger, smaller, span, stencil_kernel

_OVERSHOOT = 1.25  # on the neighbours' part of the diagonal: Jacobi's sweep, damped by 4/5
_COARSEST = 20.0  # 1/(mΔx²), about (h/Δx)²/3, up to which sweeps alone cost less than a cycle
_GAIN, _MOST_GAIN = 10.0, 50.0  # by which those lessen the error within a cycle, and on their own
_MOST_SWEEPS = 41  # which only a single row of very narrow cells would pass
_ALIKE = 1.5  # Only a direction whose cells are within this of the finest is coarsened.
_TAPS = 3  # that a loop takes at once
_WALL = 4.0  # mΔx². More holds x at zero no better, but would spread over the coarser cells.


class Helmholtz(NamedTuple):
    lightness: Array  # σ
    per_diagonal: Array
    right: Array  # b
    rough: Array  # an earlier x
    solution: Array


class Factors(NamedTuple):
    """The next x is a sum of Jacobi's, of the last, and of the one before."""

    jacobi: float
    last: float
    before: float
    gained: float = 0.0  # the factor by which earlier sweeps have lessened the error


class Stencils(NamedTuple):
    """Along one axis, the cells of another grid that make each cell of this one, as (tap, cell)."""

    cells: Array
    weights: Array


class Transfer(NamedTuple):
    x: Stencils
    y: Stencils
    width: int  # of the source's rows


class Level:
    def __init__(
        self, grid: Plane, lightness: Array, least_screening: float, spare: tuple[Array, Array]
    ) -> None:
        """The `spare` fields hold nothing from one solve to the next."""
        self.grid, self.coarser = grid, None
        self.gain = np.full(1, _GAIN)  # that is asked of the sweeps
        self._factors = _chebyshev(least_screening, grid.ways)
        self.fields = Helmholtz(lightness, grid.zeros(), grid.zeros(), *spare)
        spacings = [axis.spacing for axis in grid.axes if axis.size > 1]
        if spacings and least_screening * min(spacings) ** 2 < 1 / _COARSEST:
            axes = [_halved(axis, _ALIKE * min(spacings)) for axis in grid.axes]
            coarse = Plane(axes[0], axes[1], grid.team)
            self.coarser = Level(
                coarse, coarse.zeros(), least_screening, (coarse.zeros(), coarse.zeros())
            )
            self._screening = coarse.zeros()
            matrices = list(map(_interpolation, grid.axes, axes))
            means = [m.T * (m.shape[1] / m.shape[0]) for m in matrices]
            self._down = Transfer(_stencils(means[0]), _stencils(means[1]), grid.width)
            self._up = Transfer(_stencils(matrices[0]), _stencils(matrices[1]), coarse.width)
            self._lines = [np.zeros(grid.width) for _ in range(grid.team.size)]

    def coarsen(self) -> Calls:
        """Give the coarser levels the means of 1/σ and m."""
        if not (coarser := self.coarser):
            return []
        grid, coarse, fields = self.grid, coarser.grid, self.fields
        most = _WALL * sum(way.per_dx**2 for way in grid.ways)

        def prepare(band: Band) -> Calls:
            return [_to_average.bind(band.of(fields), most, band.rows, grid.ways)]

        def average(band: Band) -> Calls:
            lightness = coarser.fields.lightness
            return [
                self._moved(self._down, fields.rough, band, self._screening, 0.0),
                self._moved(self._down, fields.solution, band, lightness, 0.0),
                _invert.bind(band.of(lightness), band.rows),
                coarse.fill_ghosts(band, lightness),
            ]

        def diagonal(band: Band) -> Calls:
            known = band.of(coarser.fields), band.of(self._screening)
            return [_set_diagonal.bind(*known, band.rows, coarse.ways)]

        sweeps = grid.sweep(prepare), coarse.sweep(average), coarse.sweep(diagonal)
        return [*sweeps, *coarser.coarsen()]

    def cycle(self) -> Plan:
        """From the right side to the solution."""
        grid, fields, coarser = self.grid, self.fields, self.coarser
        if not coarser:
            (start, *_), *later = self._factors
            # The two iterates take turns, and the sweeps come in pairs.
            x = fields.solution, fields.rough
            sweeps = [
                partial(self._sweep, x[k % 2], x[1 - k % 2], each) for k, each in enumerate(later)
            ]
            return [(partial(self._start, x[0], start),), *((each,) for each in sweeps)]

        def residual(band: Band) -> Calls:
            return [_residual.bind(band.of(fields), band.rows, grid.ways)]

        def restrict(band: Band) -> Calls:
            return [self._moved(self._down, fields.solution, band, coarser.fields.right, 0.0)]

        def correct(band: Band) -> Calls:
            moved = self._moved(self._up, coarser.fields.solution, band, fields.rough, 1.0)
            return [moved, grid.fill_ghosts(band, fields.rough)]

        return [
            (partial(self._start, fields.rough, 1.0),),
            (residual,),
            *coarser.grid.pipelined([(restrict,), *coarser.cycle()]),
            (correct,),
            (partial(self._sweep, fields.rough, fields.solution, Factors(1.0, 0.0, 0.0)),),
        ]

    def _start(self, out: Array, factor: float, band: Band) -> Calls:
        known = map(band.of, (self.fields.per_diagonal, self.fields.right, out))
        return [_first_sweep.bind(*known, factor, band.rows), self.grid.fill_ghosts(band, out)]

    def _sweep(self, last: Array, out: Array, factors: Factors, band: Band) -> Calls:
        known = map(band.of, (*self.fields[:3], last, out))
        return [
            _sweep.bind(*known, factors, self.gain, band.rows, self.grid.ways),
            self.grid.fill_ghosts(band, out),
        ]

    def _moved(self, how: Transfer, source: Array, band: Band, out: Array, kept: float) -> Call:
        where = band.rows, band.span.start
        return _transfer.bind(how, source, self._lines[band.thread], band.of(out), kept, *where)


def _chebyshev(screening: float, ways: Ways) -> list[Factors]:
    """For the eigenvalues, over the diagonal, of a problem with this m and a uniform σ."""
    coupling = 2 * sum(way.per_dx**2 for way in ways)
    centre = (screening + coupling) / (screening + _OVERSHOOT * coupling)
    ratio, length, weight = coupling / (screening + coupling), 1 / centre, 2.0
    factors = [Factors(length, 0.0, 0.0)]
    for k in range(1, _MOST_SWEEPS):
        if (gained := cosh((k - 1 + k % 2) * acosh(1 / ratio))) > _MOST_GAIN:
            break
        weight = 1 / (1 - ratio**2 * weight / 4)
        factors.append(
            Factors(weight * length, weight * (1 - length), (1 - weight) * (k > 1), gained)
        )
    return factors


def _halved(axis: Axis, widest: float) -> Axis:
    cells = -(-axis.size // 2) if axis.spacing < widest else axis.size
    return Axis((0.0, axis.size * axis.spacing), cells, (0, 0), axis.periodic)


def _interpolation(fine: Axis, coarse: Axis) -> Any:
    """By the cells' overlaps, and then smoothed, which for an even size is linear interpolation."""
    from scipy.sparse import coo_array, eye_array

    n, m = fine.size, coarse.size
    if n == m:
        return eye_array(n)
    cells = np.arange(n)
    first = cells * m // n
    share = np.minimum(((first + 1) * n - cells * m) / m, 1.0)
    places = np.tile(cells, 2), np.append(first, np.minimum(first + 1, m - 1))
    overlaps = coo_array((np.append(share, 1 - share), places), shape=(n, m))
    beside = np.tile(cells, 3), fine.source(np.concatenate([cells - 1, cells, cells + 1]))[0]
    return coo_array((np.repeat([0.25, 0.5, 0.25], n), beside), shape=(n, n)) @ overlaps


def _stencils(matrix: Any) -> Stencils:
    rows = matrix.tocsr()
    rows.eliminate_zeros()
    counts = np.diff(rows.indptr)
    taps = np.arange(-(-counts.max() // _TAPS) * _TAPS)[:, None]
    at = rows.indptr[:-1] + np.minimum(taps, counts - 1)
    return Stencils(rows.indices[at].astype(np.int32), np.where(taps < counts, rows.data[at], 0.0))


@formula
def diagonal_of(lightness: Array, screening: float, i: int, ways: Ways) -> float:
    (x, y), own = ways, lightness[i]
    of_x = (lightness[i - 1] + own) + (own + lightness[i + 1])
    of_y = (lightness[i - y.stride] + own) + (own + lightness[i + y.stride])
    return screening * own + _OVERSHOOT / 2 * (of_x * x.per_dx**2 + of_y * y.per_dx**2)


@formula
def _spill_along(lightness: Array, x: Array, i: int, way: Way) -> float:
    s, own = way.stride, (_OVERSHOOT - 1) * x[i]
    behind = (lightness[i - s] + lightness[i]) * (x[i - s] + own)
    return (behind + (lightness[i] + lightness[i + s]) * (x[i + s] + own)) * (way.per_dx**2 / 2)


@formula
def spill(lightness: Array, x: Array, i: int, ways: Ways) -> float:
    """The diagonal less the matrix, on x. A huge screening drops out of it."""
    return _spill_along(lightness, x, i, ways.x) + _spill_along(lightness, x, i, ways.y)


@stencil_kernel
def _first_sweep(per_diagonal: Array, right: Array, out: Array, factor: float, rows: Rows) -> None:
    for i in span(rows.first, rows.stop):
        out[i] = factor * per_diagonal[i] * right[i]


@stencil_kernel
def _residual(fields: Helmholtz, rows: Rows, ways: Ways) -> None:
    for i in span(rows.first, rows.stop):
        fields.solution[i] = spill(fields.lightness, fields.rough, i, ways)


@stencil_kernel
def _sweep(
    lightness: Array,
    per_diagonal: Array,
    right: Array,
    last: Array,
    out: Array,
    factors: Factors,
    gain: Array,
    rows: Rows,
    ways: Ways,
) -> None:
    """`out` holds the x before the last."""
    for i in span(rows.first, rows.stop * (factors.gained < gain[0])):
        jacobi = per_diagonal[i] * (right[i] + spill(lightness, last, i, ways))
        out[i] = factors.last * last[i] + summed(out[i], jacobi, factors.before, factors.jacobi)


@formula
def _taps(stencils: Stencils, tap: int, i: int) -> tuple[Any, Any]:
    cells, weights = stencils
    places = cells[tap, i], cells[tap + 1, i], cells[tap + 2, i]
    return places, (weights[tap, i], weights[tap + 1, i], weights[tap + 2, i])


@stencil_kernel
def _transfer(
    how: Transfer, source: Array, line: Array, out: Array, kept: float, rows: Rows, first_row: int
) -> None:
    """Each row is first made along y, into `line`."""
    (x, y, width), row = how, first_row
    for first in row_starts(rows):
        for tap in range(0, len(y.cells), _TAPS):
            (j, k, m), (a, b, c) = _taps(y, tap, row)
            for i in span(0, width):
                at = i + GHOSTS * (width + 1)
                part = a * source[j * width + at] + b * source[k * width + at]
                line[i] = summed(line[i], part + c * source[m * width + at], min(tap, 1), 1.0)
        for tap in range(0, len(x.cells), _TAPS):
            for i in span(0, rows.columns):
                (j, k, m), (a, b, c) = _taps(x, tap, i)
                part = a * line[j] + b * line[k] + c * line[m]
                out[first + i] = summed(out[first + i], part, 1.0 if tap else kept, 1.0)
        row += 1


@stencil_kernel
def _to_average(fields: Helmholtz, most: float, rows: Rows, ways: Ways) -> None:
    """Borrow `rough` for m, and `solution` for 1/σ."""
    for i in span(rows.first, rows.stop):
        fields.solution[i] = mass = 1 / fields.lightness[i]
        screened = 1 / fields.per_diagonal[i] - diagonal_of(fields.lightness, 0.0, i, ways)
        fields.rough[i] = smaller(larger(screened * mass, 0.0), most)


@stencil_kernel
def _invert(values: Array, rows: Rows) -> None:
    for first in row_starts(rows):
        for i in span(first, first + rows.columns):
            values[i] = 1 / values[i]


@stencil_kernel
def _set_diagonal(fields: Helmholtz, screening: Array, rows: Rows, ways: Ways) -> None:
    for i in span(rows.first, rows.stop):
        fields.per_diagonal[i] = 1 / diagonal_of(fields.lightness, screening[i], i, ways)
