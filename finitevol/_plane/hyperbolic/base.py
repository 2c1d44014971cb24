"""The unknowns on a plane, and their rates."""

from typing import NamedTuple

from finitevol._grid.line import LINE
from finitevol._grid.plane import ALONG, GHOSTS, SCALAR, Band, Plane, Rows
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, formula, larger, span, stencil_kernel


class State(NamedTuple):
    h: Array
    qx: Array
    qy: Array


class Water(NamedTuple):
    """A state with its bed, and what follows from them. On dry land η is the bed."""

    h: Array
    qx: Array
    qy: Array
    eta: Array
    u: Array
    v: Array
    z: Array


class Rate(NamedTuple):
    flux_x: Array  # of mass at the faces, over Δx
    flux_y: Array
    qx: Array
    qy: Array


class Vector(NamedTuple):
    x: Array
    y: Array


class Line(NamedTuple):
    """The water as one direction sees it."""

    h: Array
    eta: Array
    z: Array
    q: Array
    u: Array
    v: Array  # across the direction


class Fluxes(NamedTuple):
    """The push on a cell is all else that changes its momentum, from its centre to the face."""

    mass: Array
    carried: Array  # the momentum along the direction that goes with that mass
    carried_across: Array
    push_behind: Array
    push_ahead: Array


AtFace = tuple[float, float, float, float, float]  # the `Fluxes` at one


class Groups(NamedTuple):
    """A list of groups of cells in a band's window, in order, each given by its first cell."""

    starts: Array  # and after the last, `NO_GROUP`
    size: int = LINE  # Given as a constant, a group's loop would be unrolled and not vectorised.


NO_GROUP = 2**31 - 1


@formula
def cells_of(groups: Groups, n: int) -> tuple[int, int]:
    first = int(groups.starts[n])
    return first, first + min(groups.size, LINE)


@formula
def lines_of(water: Water) -> tuple[Line, Line]:
    h, qx, qy, eta, u, v, z = water
    return Line(h, eta, z, qx, u, v), Line(h, eta, z, qy, v, u)


@formula
def store(fluxes: Fluxes, i: int, values: AtFace) -> None:
    fluxes.mass[i], fluxes.carried[i], fluxes.carried_across[i] = values[0], values[1], values[2]
    fluxes.push_behind[i], fluxes.push_ahead[i] = values[3], values[4]


@formula
def slope_push(eta: float, at_face: float, z: float, gravity: float) -> float:
    """Pressure and bed slope from a centre to a face, as ∫ g h dη, which is zero at rest."""
    rise = at_face - eta
    return gravity * rise * (eta - z + rise / 2)


def fill_ghosts(grid: Plane, band: Band, water: Water) -> Calls:
    parities = 2 * (SCALAR, *ALONG)
    return [grid.fill_ghosts(band, *each, GHOSTS) for each in zip(water, parities, strict=False)]


@formula
def set_water(water: Water, i: int, h: float, qx: float, qy: float) -> None:
    per_depth = 1 / larger(h, 1e-150)
    water.h[i], water.qx[i], water.qy[i] = h, qx, qy
    water.eta[i], water.u[i], water.v[i] = h + water.z[i], qx * per_depth, qy * per_depth


@stencil_kernel
def keep(water: Water, state: State, rows: Rows) -> None:
    for i in span(rows.first, rows.stop):
        state.h[i], state.qx[i], state.qy[i] = water.h[i], water.qx[i], water.qy[i]


@stencil_kernel
def go_back(water: Water, state: State, rows: Rows) -> None:
    for i in span(rows.first, rows.stop):
        set_water(water, i, state.h[i], state.qx[i], state.qy[i])


@stencil_kernel
def clear(total: Rate, rows: Rows) -> None:
    """A rejected step may have left NaN, which the next would carry on."""
    for i in span(rows.first, rows.stop):
        total.flux_x[i] = total.flux_y[i] = total.qx[i] = total.qy[i] = 0.0
