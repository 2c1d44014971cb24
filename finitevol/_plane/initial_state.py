"""A problem laid on a plane: its bed, its initial state, and the scales of its thresholds."""

from math import sqrt

import numpy as np

from finitevol._grid.plane import ALONG, Plane
from finitevol._line.hyperbolic.base import Smoothness
from finitevol._line.scales import Scales
from finitevol._plane.displacement import Displacement
from finitevol._plane.hyperbolic.base import Water
from finitevol._plane.layout import axes_of
from finitevol._settings import Settings
from finitevol._thresholds import DRY_DEPTH, DRY_DEPTH_OF_WAVE, TOP_SPEED
from wavecore import InputError, Problem
from wavecore._base.arrays import Array, plane_averages
from wavecore._jit.team import Team


class DiscreteProblem:
    """Levels are measured from the sea's. `still` is each cell's own, and in a polder its bed.

    `water` holds the initial state, and then the run's.
    """

    def __init__(self, problem: Problem, settings: Settings, end: float) -> None:
        self.problem, self.end, gravity, depth = problem, end, problem.model.gravity, problem.depth
        x, y = axes_of(problem, settings.cells)
        self.grid = grid = Plane(x, y, Team(settings.threads or 1))
        bed = self._continued(plane_averages(problem._bed_above_sea, x.inner_edges, y.inner_edges))
        self.displacement = Displacement(problem, grid, bed, end) if problem.motion else None
        if self.displacement:
            bed = self.displacement.bed_at(0.0)
        centres = x.centres[x.inner], y.centres[y.inner]
        still = problem._plane.still_water(*centres, bed[y.inner, x.inner])
        level, self.body = (
            self._continued(still.level),
            self._continued(still.body.astype(np.int16)),
        )
        self.still = grid.field(level) if level.any() else grid.zeros()  # which take no memory

        eta, u, v, of_u, of_v = plane_averages(self._waves, x.edges, y.edges)
        h = np.where(self.body < 0, 0.0, np.maximum(eta + (level - bed), 0.0))
        if not (wet := h > 0).any():
            raise InputError("no cell holds water at the start")
        deep = h > 2 * abs(eta)  # where the mean of ηu tells more than the product of the means
        qx = (h * u + deep * (of_u - eta * u)) * x.openness()
        qy = (h * v + deep * (of_v - eta * v)) * y.openness()[:, None]
        self.water = Water._make([*(grid.zeros() for _ in range(6)), grid.field(bed)])
        self.fill(h, qx, qy)

        current = float(np.hypot(u, v)[wet].max())
        height = max(float(abs(eta[wet]).max()), current * sqrt(depth / gravity))
        if self.displacement:
            height = max(height, self.displacement.height)
            current += self.displacement.speed
        height += sum(max(map(abs, wave._range)) for wave in problem._incoming_waves.values())
        self.wave_height = height
        dry = settings.dry_depth or min(DRY_DEPTH * depth, DRY_DEPTH_OF_WAVE * height or depth)
        top_speed = TOP_SPEED * sqrt(gravity * (depth + 2 * height)) + current
        self.scales = Scales(gravity, depth, dry, top_speed)
        of_eta = (max(height, 1e-12 * depth) * min(grid.finest / depth, 0.1)) ** 2
        self.smoothness = Smoothness(of_eta, of_eta * gravity / depth, of_eta * gravity * depth)

    def fill(self, h: Array, qx: Array, qy: Array) -> None:
        """Set the water from values on (y, x), layers included."""
        grid, water = self.grid, self.water
        water.h[:] = grid.field(h)
        water.qx[:], water.qy[:] = grid.field(qx, ALONG[0]), grid.field(qy, ALONG[1])
        per_depth = 1 / np.maximum(water.h, 1e-150)
        water.eta[:] = water.h + water.z
        water.u[:], water.v[:] = water.qx * per_depth, water.qy * per_depth

    def _continued(self, values: Array) -> Array:
        """The bed and its water run on unchanged beyond an open side."""
        return np.pad(values, (self.grid.y.margins, self.grid.x.margins), "edge")

    def _waves(self, x: Array, y: Array) -> tuple[Array, ...]:
        eta, u, v = self.problem.initial(x, y)
        return eta, u, v, eta * u, eta * v
