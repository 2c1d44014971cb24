"""What each model tells the elliptic problem about its columns of water.

The dispersive terms add h A to the rate of hu, where

    μ h A + ∇Π + P ∇z = 0,    Π = μ h² (e γ₀ + β γ),    P = μ h (f γ₀ + e γ),
    γ₀ = (a + α A)·∇z + …,    γ/h = −∇·(a + α A) + ….

In Serre's equations a = −g∇η, μ = f = 1 and e = 1/2. Then Π is the non-hydrostatic pressure summed
over the depth, P is that at the bed, γ₀ the vertical acceleration there, and γ₀ + γ that at the
surface. The other models have the same form.
"""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

from finitevol._grid.plane import ALONG, Band, Rows, Way
from finitevol._plane.hyperbolic.base import Rate, Vector
from finitevol._plane.initial_state import DiscreteProblem
from finitevol._plane.moving_bed import BedRates
from finitevol._thresholds import ROLLER_FADE
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, formula, larger, smaller, span, stencil_kernel


class Profile(NamedTuple):
    """The constants of the vertical profile."""

    alpha: float = 1.0
    beta: float = 1 / 3
    e: float = 1 / 2
    f: float = 1.0


class Medium(NamedTuple):
    z: Array
    per_depth: Array  # 1/h
    lightness: Array  # 1/(μh), which is the same array where μ = 1


class Sources(NamedTuple):
    """The rest of γ₀ and of γ/h."""

    at_bed: Array
    stretch: Array


class Columns(ABC):
    # Terms written with the still depth need it to change slowly, and the water to be near it.
    needs_still_depth: ClassVar[bool] = False
    roller_fade: ClassVar[float] = ROLLER_FADE
    profile = Profile()

    def __init__(self, discrete: DiscreteProblem) -> None:
        self.discrete, grid = discrete, discrete.grid
        per_depth = grid.zeros()
        self.medium = Medium(discrete.water.z, per_depth, per_depth)
        self.acceleration = Vector(grid.zeros(), grid.zeros())  # a

    def short_wave_speed(self) -> float | None:
        """For a model whose short waves grow in a fast current: their speed over √(gd)."""
        return None

    @abstractmethod
    def describe(self, band: Band, force: Vector, rate: Rate) -> Calls:
        """Fill the medium and a, with two rings of ghosts, from the windows of a band's rates."""

    @abstractmethod
    def sources(self, band: Band, out: Sources, weight: Array, bed: BedRates) -> Calls:
        """Once all bands are described. The arguments are windows."""

    def bed_sources(self, band: Band, out: Sources, bed: BedRates, sloping: Rows) -> Calls:
        """Then any that vanish on a level and fixed bed."""
        return []

    def _divided(self, band: Band, force: Vector, depth: Array) -> Calls:
        """For columns of this `depth`, on which this `force` acts."""
        grid, per_depth, a = self.discrete.grid, self.medium.per_depth, self.acceleration
        out, dry = (band.of(per_depth), band.of(a)), self.discrete.scales.dry
        return [
            _divide.bind(force, band.of(depth), *out, band.rows, dry),
            grid.fill_ghosts(band, per_depth, rings=2),
            *(grid.fill_ghosts(band, *each, rings=2) for each in zip(a, ALONG, strict=True)),
        ]


@formula
def at_face(a: Array, weight: Array, i: int, s: int) -> float:
    """Of fourth order where the terms are whole. A mean alone would speed short waves up."""
    ahead = smaller(weight[i], weight[i + s]) * (a[i + s] - a[i])
    behind = smaller(weight[i - 2 * s], weight[i - s]) * (a[i - s] - a[i - 2 * s])
    return (a[i - s] + a[i]) / 2 - (ahead - behind) / 16


@formula
def spreading(a: Array, weight: Array, i: int, way: Way) -> float:
    """One direction's part of a divergence."""
    s = way.stride
    return (at_face(a, weight, i + s, s) - at_face(a, weight, i, s)) * way.per_dx


@stencil_kernel
def _divide(
    force: Vector, depth: Array, per_depth: Array, a: Vector, rows: Rows, dry: float
) -> None:
    for i in span(rows.first, rows.stop):
        per_depth[i] = 1 / larger(depth[i], dry)
        a.x[i], a.y[i] = force.x[i] * per_depth[i], force.y[i] * per_depth[i]
