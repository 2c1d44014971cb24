"""The shallow-water rates. They are made row by row, so that the fluxes stay in the cache."""

from typing import NamedTuple

from finitevol._grid.plane import Band, Rows, Ways
from finitevol._line.scales import Scales
from finitevol._plane.hyperbolic.base import (
    Fluxes,
    Groups,
    Line,
    Rate,
    Vector,
    Water,
    cells_of,
    lines_of,
    store,
)
from finitevol._plane.hyperbolic.faces import AtFaces, reconstruct_thin, reconstructing
from finitevol._plane.hyperbolic.general import general_fluxes
from finitevol._plane.hyperbolic.rough import RoughCells, no_groups
from finitevol._plane.hyperbolic.smooth import smooth_flux
from finitevol._plane.initial_state import DiscreteProblem
from finitevol._schemes.fluxes import FLUXES, Flux
from finitevol._schemes.reconstruction import RECONSTRUCTIONS, Reconstruction
from finitevol._time.runge_kutta import Stage
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, choose, formula, span, stencil_kernel


class Direction(NamedTuple):
    groups: Groups
    general: Fluxes  # in a band's window
    used: Array  # 1 at a face that takes those
    row: Fluxes  # with room for the faces both below a row and above it


class Gains(NamedTuple):
    rate: Rate
    passed: Vector  # the stages' weighted sum of the fluxes of mass
    force: Vector  # −g h ∇η, with its share of the damping


class ShallowWater:
    def __init__(
        self, discrete: DiscreteProblem, flux: Flux, reconstruction: Reconstruction
    ) -> None:
        self._discrete, grid = discrete, discrete.grid
        self._reconstruct, self._fluxes = reconstructing(reconstruction), general_fluxes(flux)
        usual = FLUXES["characteristic"], RECONSTRUCTIONS["hybrid5"][None]
        self.rough = RoughCells(grid, everywhere=(flux, reconstruction) != usual)
        self.rate = Rate(*(grid.zeros() for _ in Rate._fields))
        self.total = Rate(*(grid.zeros() for _ in Rate._fields))
        self._force, self._faces = grid.scratch(Vector), grid.scratch(AtFaces)
        self._general, self._used = [grid.scratch(Fluxes) for _ in grid.ways], grid.scratch(Vector)
        self._row = [grid.scratch(Fluxes, 2 * grid.width) for _ in grid.ways]
        self._thin = [no_groups(band) for band in grid.bands]

    def force(self, band: Band) -> Vector:
        """In the window of the band whose rates were made last."""
        return self._force[band.thread]

    def general(self, band: Band) -> Calls:
        """The fluxes between marked cells, which `rates` must take up before another band's."""
        discrete, faces, calls = self._discrete, self._faces[band.thread], Calls()
        smooth, scales, thin = discrete.smoothness, discrete.scales, self._thin[band.number]
        for n, line in enumerate(lines_of(band.of(discrete.water))):
            (groups, out, used, _), s = self._direction(band, n), discrete.grid.ways[n].stride
            marks = self.rough.marks(band, n)[0]
            calls += [
                self._reconstruct.bind(line, groups, thin.starts, faces, s, smooth, scales),
                reconstruct_thin.bind(line, thin, faces, s, scales),
                self._fluxes.bind(line, faces, marks, groups, out, used, s, scales.gravity),
            ]
        return calls

    def rates(self, stage: Stage, band: Band) -> Calls:
        """The fluxes of mass also join the `total`."""
        discrete, grid = self._discrete, self._discrete.grid
        gains = Gains(band.of(self.rate), Vector(*band.of(self.total)[:2]), self.force(band))
        known = band.of(discrete.water), self._direction(band, 0), self._direction(band, 1)
        where = band.rows, band is grid.bands[-1], grid.ways
        return [_rates.bind(*known, gains, stage, *where, discrete.scales)]

    def _direction(self, band: Band, n: int) -> Direction:
        groups, k = self.rough.marks(band, n)[1], band.thread
        return Direction(groups, self._general[n][k], self._used[k][n], self._row[n][k])


@formula
def _row_of_faces(
    line: Line,
    direction: Direction,
    n: int,
    first: int,
    width: int,
    to: int,
    s: int,
    scales: Scales,
) -> int:
    """The fluxes behind the row that starts at `first`, from place `to` on in the direction's.

    The list of groups is read from its entry `n`. Return the first entry of a later row.
    """
    (groups, general, used, out), shift = direction, to - first
    for i in span(first, first + width):
        store(out, i + shift, smooth_flux(line, i, s, scales))
    while groups.starts[n] < first:
        n += 1
    while groups.starts[n] < first + width:
        for i in span(*cells_of(groups, n)):
            own, k = used[i] > 0, i + shift
            out.mass[k] = choose(own, general.mass[i], out.mass[k])
            out.carried[k] = choose(own, general.carried[i], out.carried[k])
            out.carried_across[k] = choose(own, general.carried_across[i], out.carried_across[k])
            out.push_behind[k] = choose(own, general.push_behind[i], out.push_behind[k])
            out.push_ahead[k] = choose(own, general.push_ahead[i], out.push_ahead[k])
        n += 1
    return n


@formula
def _difference(f: Fluxes, behind: int, ahead: int, per_dx: float) -> tuple[float, float, float]:
    """A direction's force, and the rates of the momentum along it and across it."""
    force = (f.push_ahead[behind] - f.push_behind[ahead]) * per_dx
    along = force + (f.carried[behind] - f.carried[ahead]) * per_dx
    return force, along, (f.carried_across[behind] - f.carried_across[ahead]) * per_dx


@formula
def _keep(flux: Array, passed: Array, i: int, value: float, stage: Stage) -> None:
    flux[i], passed[i] = value, stage.kept * passed[i] + stage.weight * value


@stencil_kernel
def _rates(
    water: Water,
    x: Direction,
    y: Direction,
    gains: Gains,
    stage: Stage,
    rows: Rows,
    last: int,
    ways: Ways,
    scales: Scales,
) -> None:
    """The `last` band also keeps the faces above it."""
    (along_x, along_y), (rate, passed, force) = lines_of(water), gains
    width, below, above, m, n = rows.width, 0, rows.width, 0, 0
    for first in range(rows.first - width, rows.stop, width):
        below, above = above, below
        n = _row_of_faces(along_y, y, n, first + width, width, above, width, scales)
        if first < rows.first:
            continue
        m = _row_of_faces(along_x, x, m, first, width, 0, 1, scales)
        for k in span(0, width):
            i, of_x = first + k, _difference(x.row, k, k + 1, ways.x.per_dx)
            of_y = _difference(y.row, below + k, above + k, ways.y.per_dx)
            rate.qx[i], rate.qy[i] = of_x[1] + of_y[2], of_y[1] + of_x[2]
            force.x[i], force.y[i] = of_x[0], of_y[0]
            _keep(rate.flux_x, passed.x, i, x.row.mass[k] * ways.x.per_dx, stage)
            _keep(rate.flux_y, passed.y, i, y.row.mass[below + k] * ways.y.per_dx, stage)
    for k in span(0, width * last):
        _keep(rate.flux_y, passed.y, rows.stop + k, y.row.mass[above + k] * ways.y.per_dx, stage)
