"""A Cartesian grid with its ghosts, cut into bands of rows.

A field is one vector, row after row. So a kernel serves both directions, given the `stride` to the
next cell, and the face with a cell's index is the one behind it. A kernel runs through whole rows.
What it leaves in their ghosts means nothing, until they are filled from the cells that they mirror.
"""

from collections.abc import Callable
from functools import cache, cached_property
from itertools import count, groupby, pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from finitevol._grid.line import CLOSING, EVEN, LINE, ODD
from finitevol._grid.wavefront import rounds
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Call, Calls, formula, span, stencil_kernel
from wavecore._jit.team import Team
from wavecore.incoming._base import smooth_step

GHOSTS = 4
CHUNK = 32  # cells that a fast loop hands to a slow one together. Like the next, only for speed.
_POOL = 2**21
_BAND_CELLS, _FEWEST_ROWS = 3584, 8

_T = TypeVar("_T")
Parity = tuple[float, float]  # how a field reflects in a wall across x, and in one across y
SCALAR, ALONG = (EVEN, EVEN), ((ODD, EVEN), (EVEN, ODD))


class Axis:
    """`cells` and `inner` are the domain's. `size`, `edges` and `centres` take in the layers."""

    def __init__(
        self, ends: tuple[float, float], cells: int, margins: tuple[int, int], periodic: bool
    ) -> None:
        self.ends, self.cells, self.margins, self.periodic = ends, cells, margins, periodic
        self.size, self.spacing = cells + sum(margins), (ends[1] - ends[0]) / cells
        self.inner = slice(margins[0], margins[0] + cells)
        self.edges = ends[0] + self.spacing * (np.arange(self.size + 1) - margins[0])
        self.inner_edges = self.edges[margins[0] :][: cells + 1]
        self.centres = (self.edges[:-1] + self.edges[1:]) / 2

    def bounds(self) -> Array:
        return np.column_stack([self.inner_edges[:-1], self.inner_edges[1:]])

    def source(self, cells: Array) -> tuple[Array, Array]:
        """The cells whose values any others have, and whether they have them mirrored."""
        if self.periodic:
            return cells % self.size, np.zeros(cells.shape, bool)
        folded = cells % (2 * self.size)
        return np.minimum(folded, 2 * self.size - 1 - folded), folded >= self.size

    def layer(self, end: int) -> slice:
        return slice(self.inner.stop, None) if end else slice(self.inner.start)

    def openness(self) -> Array:
        """It falls from 1 to 0 at the back of a layer, where a wall stands."""
        return smooth_step((1 - self.reach()) / CLOSING)

    def reach(self) -> Array:
        """For each cell, how far it lies within a layer, from 0 to 1."""
        cells, (before, after) = np.arange(self.size) + 0.5, self.margins
        beyond = (before - cells) / max(before, 1), (cells - self.inner.stop) / max(after, 1)
        return np.max([*beyond, 0 * cells], axis=0)


class Way(NamedTuple):
    """One of the two directions."""

    stride: int
    per_dx: float


class Ways(NamedTuple):
    x: Way
    y: Way


class Rows(NamedTuple):
    """Where a band's own rows lie in its window."""

    first: int
    stop: int
    width: int  # with the ghosts
    columns: int  # without


class Ghosts(NamedTuple):
    """Tables of a ghost, the cell that it mirrors, and the sign. A row is given by its start."""

    columns: Array
    rows: Array


class Band(NamedTuple):
    """Rows that fit the cache, with `GHOSTS` more on either side that a kernel may read."""

    number: int
    thread: int
    span: range  # of its rows, among those of the axis
    window: slice
    rows: Rows

    @property
    def own(self) -> slice:
        return slice(self.window.start + self.rows.first, self.window.start + self.rows.stop)

    def of(self, fields: _T) -> _T:
        """The window of a field, or of each in a named tuple."""
        if isinstance(fields, tuple):
            return type(fields)(*map(self.of, fields))
        return fields[self.window] if isinstance(fields, np.ndarray) else fields  # type: ignore[return-value]


Part = Callable[[Band], Calls]
Sweep = tuple[Part, ...]  # Each band takes these in turn. None may read what another band writes.
Plan = list[Sweep | Callable[[], None]]


class Plane:
    """The bands do not depend on the size of the team, and so neither does any sum."""

    def __init__(self, x: Axis, y: Axis, team: Team) -> None:
        self.x, self.y, self.axes, self.team = x, y, (x, y), team
        self.width = -(-(x.size + 2 * GHOSTS) // LINE) * LINE
        self.shape = y.size + 2 * GHOSTS, self.width
        self.size = self.shape[0] * self.width + CHUNK  # of a field
        self.area, self.finest = x.spacing * y.spacing, min(x.spacing, y.spacing)
        self.ways = Ways(Way(1, 1 / x.spacing), Way(self.width, 1 / y.spacing))
        self._spare, self._fills = np.zeros(0), dict[tuple[int, int, int, Parity], Call]()
        self._allocations, self._mirrors = count(), dict[tuple[int, int, float], Array]()

    @cached_property
    def bands(self) -> list[Band]:
        size, width, bands = self.y.size, self.width, []
        many = -(-size // max(_BAND_CELLS // width, _FEWEST_ROWS))
        for n, (start, stop) in enumerate(pairwise(size * k // many for k in range(many + 1))):
            window = slice(start * width, (stop + 2 * GHOSTS) * width + CHUNK)
            rows = Rows(GHOSTS * width, (GHOSTS + stop - start) * width, width, self.x.size)
            bands.append(Band(n, n * self.team.size // many, range(start, stop), window, rows))
        return bands

    def zeros(self) -> Array:
        return self._staggered(self.size)

    def scratch(self, kind: Callable[..., _T], size: int | None = None) -> list[_T]:
        """For each thread, a named tuple of fields that the next band writes over.

        They are as long as a window, unless a `size` is given.
        """
        if size is None:
            size = max(band.window.stop - band.window.start for band in self.bands)
        names, threads = vars(kind)["_fields"], range(self.team.size)
        return [kind(*(self._staggered(size) for _ in names)) for _ in threads]

    def field(self, values: ArrayLike, parity: Parity = SCALAR) -> Array:
        """From values on (y, x), layers included."""
        field = self.zeros()
        self.active(field)[:] = values
        whole = Rows(GHOSTS * self.width, (GHOSTS + self.y.size) * self.width, self.width, 0)
        _fill.bind(field, self._ghosts(whole, GHOSTS, parity), whole)()
        return field

    def active(self, field: Array, shift: int = 0) -> Array:
        """A view on (y, x), layers included, or of the cells that lie `shift` further on."""
        rows = field[GHOSTS * (self.width + 1) + shift :][: self.y.size * self.width]
        return rows.reshape(-1, self.width)[:, : self.x.size]

    def inner(self, field: Array, shift: int = 0) -> Array:
        """The same for the domain's cells."""
        return self.active(field, shift)[self.y.inner, self.x.inner]

    def layer(self, side: int) -> tuple[slice, slice]:
        """Its part of an `active` view, with the corners."""
        cells, whole = self.axes[side // 2].layer(side % 2), slice(None)
        return (cells, whole) if side // 2 else (whole, cells)

    def with_ghost_rows(self, band: Band) -> Rows:
        """The first band and the last take in the row beyond them."""
        below, above = (self.width * (band is self.bands[end]) for end in (0, -1))
        return band.rows._replace(first=band.rows.first - below, stop=band.rows.stop + above)

    def place(self, index: int) -> tuple[float, float]:
        """The x and y of a cell."""
        row, column = divmod(index, self.width)
        return self.x.centres[column - GHOSTS], self.y.centres[row - GHOSTS]

    def sweep(self, *parts: Part) -> Callable[[], None]:
        """One sweep on its own, which may read any row that it does not write."""
        return self.pipelined([parts])[0]

    def pipelined(self, plan: Plan) -> Calls:
        """Sweeps in a row overlap, so what one writes, the others may read only in a window."""
        bound = cache(lambda part, n: part(self.bands[n]))
        calls, threads = Calls(), [band.thread for band in self.bands]
        for overlap, items in groupby(plan, lambda item: isinstance(item, tuple)):
            group: list[Any] = list(items)
            if not overlap:
                calls += group
                continue
            for tasks in rounds(threads, len(group), self.y.periodic):
                jobs: list[Calls] = [[] for _ in range(self.team.size)]
                for k, n in tasks:
                    jobs[threads[n]] += [call for part in group[k] for call in bound(part, n)]
                calls.append(self.team.together(jobs))
        return calls

    def fill_ghosts(
        self, band: Band, field: Array, parity: Parity = SCALAR, rings: int = 1
    ) -> Call:
        """Those that mirror this band's cells."""
        if (key := (id(field), band.number, rings, parity)) not in self._fills:
            rows = band.rows._replace(first=band.own.start, stop=band.own.stop)
            self._fills[key] = _fill.bind(field, self._ghosts(rows, rings, parity), rows)
        return self._fills[key]

    def _staggered(self, size: int) -> Array:
        """Fields that start at the same place in a page would evict each other from the cache."""
        page = 512
        memory = self._pool(size + page)
        start = (7 * LINE * next(self._allocations) - memory.ctypes.data // 8) % page
        return memory[start : start + size]

    def _pool(self, size: int) -> Array:
        """NumPy asks for huge pages for 4 MB and more, so smaller fields share a block."""
        if not _POOL // 1024 < size < _POOL // 4:
            return np.zeros(size)
        if len(self._spare) < size:
            self._spare = np.zeros(_POOL)
        taken, self._spare = self._spare[:size], self._spare[size:]
        # Through a buffer the piece is its own owner, which is what a checkpoint goes by.
        return np.frombuffer(taken.data)

    def _ghosts(self, own: Rows, rings: int, parity: Parity) -> Ghosts:
        rows = self._mirror(1, rings, parity[1])
        mine = (own.first <= rows[:, 1]) & (rows[:, 1] < own.stop)
        return Ghosts(self._mirror(0, rings, parity[0]), rows[mine])

    def _mirror(self, n: int, rings: int, sign: float) -> Array:
        if (n, rings, sign) not in self._mirrors:
            size, stride = self.axes[n].size, self.ways[n].stride
            stop = self.shape[1 - n] - GHOSTS if rings == GHOSTS else size + rings
            ghosts = np.r_[-rings:0, size:stop]
            cells, mirrored = self.axes[n].source(ghosts)
            table = (ghosts + GHOSTS) * stride, (cells + GHOSTS) * stride, int(sign) ** mirrored
            self._mirrors[n, rings, sign] = np.column_stack(table)
        return self._mirrors[n, rings, sign]


@formula
def row_starts(rows: Rows) -> range:
    """The first true cell of each row."""
    return range(rows.first + GHOSTS, rows.stop, rows.width)


@formula
def around(v: Array, i: int, stride: int) -> tuple[float, float, float, float, float]:
    return v[i - 2 * stride], v[i - stride], v[i], v[i + stride], v[i + 2 * stride]


@formula
def slope(v: Array, i: int, way: Way) -> float:
    return (v[i + way.stride] - v[i - way.stride]) * (way.per_dx / 2)


@stencil_kernel
def _fill(field: Array, ghosts: Ghosts, own: Rows) -> None:
    columns, rows = ghosts
    for k in range(len(columns)):
        ghost, cell, sign = columns[k, 0], columns[k, 1], columns[k, 2]
        first = own.first
        while first < own.stop:
            field[first + ghost] = sign * field[first + cell]
            first += own.width
    for k in range(len(rows)):
        ghost, cell, sign = rows[k, 0], rows[k, 1], rows[k, 2]
        for i in span(0, own.width):
            field[ghost + i] = sign * field[cell + i]
