"""Turn the shallow-water rates into those of a dispersive model."""

import numpy as np

from finitevol._grid.plane import Band, Plan, Rows, Sweep
from finitevol._plane.breaking.roller import Roller, Surf
from finitevol._plane.breaking.switching import Switching
from finitevol._plane.dispersion.columns import Columns, Sources
from finitevol._plane.dispersion.conjugate_gradient import Goal, PressureSolver
from finitevol._plane.dispersion.multigrid import Level
from finitevol._plane.dispersion.pressure import assemble, push
from finitevol._plane.dispersion.slopes import Slopes
from finitevol._plane.dispersion.weight import Pressures, fading_of, set_weight
from finitevol._plane.hyperbolic.rates import ShallowWater
from finitevol._plane.moving_bed import BedRates
from finitevol._thresholds import LEAST_RESIDUAL, MOST_RESIDUAL, RESIDUAL
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, choose, kernel, span, stencil_kernel

_ROUND_OFF = 1e-13  # of g, in an acceleration


class DispersiveTerms:
    def __init__(
        self,
        columns: Columns,
        shallow: ShallowWater,
        bed: BedRates | None,
        clock: Array,
        cfl: float,
    ) -> None:
        self._columns, self._shallow, self._bed, self._clock = columns, shallow, bed, clock
        discrete, profile = columns.discrete, columns.profile
        self._grid, (gravity, depth, *_) = grid, _ = discrete.grid, discrete.scales
        screening = 1 / (profile.alpha * profile.beta * (depth + discrete.wave_height) ** 2)
        floor = grid.x.size * grid.y.size * (_ROUND_OFF * gravity) ** 2 * depth
        share = RESIDUAL * (grid.finest / depth) ** 2
        goal = Goal(min(max(share, LEAST_RESIDUAL), MOST_RESIDUAL), floor)
        self.weight = grid.zeros()
        self._slopes = slopes = Slopes(columns, self.weight)
        level = Level(grid, columns.medium.lightness, screening, columns.acceleration)
        self._solver = solver = PressureSolver(level, slopes, goal)
        self._pressures = Pressures(solver.summed, grid.zeros())
        spare = Surf(slopes.pressure.at_bed, slopes.pressure.gain)
        rolls = discrete.problem._breaking.criterion in ("roller", "none")
        self.breaking = Roller(columns, clock, cfl, spare) if rolls else Switching(columns, clock)
        self._fading, self._sources = fading_of(columns), grid.scratch(Sources)
        self._at_rest = grid.scratch(BedRates)[0]
        self.memory = [*self._pressures, self.weight, solver.progress, *self.breaking.memory]

    @property
    def whole(self) -> bool:
        """Whether the terms fade only if the bed runs dry."""
        return not self._fading.per_cliff

    @property
    def stalled(self) -> bool:
        return bool(self._solver.progress[0]["stalled"])

    def prepare(self) -> Plan:
        """Once a step, settle where the next is dispersive."""
        discrete, grid = self._columns.discrete, self._grid

        def weigh(band: Band) -> Calls:
            known = map(band.of, (discrete.water, discrete.still, self.breaking.unbroken))
            out = band.of(self.weight), band.of(self._pressures)
            return [
                set_weight.bind(*known, *out, self._fading, band.rows, grid.ways),
                grid.fill_ghosts(band, self.weight, rings=2),
            ]

        return [*self.breaking.follow(self.weight), (self.breaking.keep, weigh)]

    def rates(self, shallow: Sweep, renew: bool, onward: bool) -> Plan:
        """The `shallow` sweep makes the rates that these add to.

        The first stage must `renew` the preconditioner. A stage is `onward` if it lies half a step
        past the last.
        """
        solver = self._solver

        def guess(band: Band) -> Calls:
            guessed = _guess.bind(band.of(self._pressures), onward, band.rows)
            return [guessed, self._grid.fill_ghosts(band, solver.summed, rings=2)]

        return [
            (*shallow, self._describe, *(guess,) * (onward or renew)),
            (self._assemble, solver.whole_rest),
            *solver.solve(renew),
            (self._push,),
        ]

    def spoil_if_unsolved(self) -> Calls:
        """Once a step's speeds are measured."""
        return [_spoil.bind(self._solver.progress, self._clock)]

    def _describe(self, band: Band) -> Calls:
        rate, force = band.of(self._shallow.rate), self._shallow.force(band)
        return self.breaking.press(band, rate, force) + self._columns.describe(band, force, rate)

    def _assemble(self, band: Band) -> Calls:
        columns, solver, sloping = self._columns, self._solver, self._slopes.where[band.number]
        bed = band.of(self._bed) if self._bed else self._at_rest
        sources, weight = self._sources[band.thread], band.of(self.weight)
        known = band.of(columns.medium), band.of(columns.acceleration), sources, weight
        fields = map(band.of, (solver.summed, *solver.finest.fields[1:3]))
        where = band.rows, self._grid.ways
        return [
            *columns.sources(band, sources, weight, bed),
            *(columns.bed_sources(band, sources, bed, sloping) if sloping else []),
            *self.breaking.diffuse(band, sources, weight),
            *self._slopes.assemble(band, sources),
            assemble.bind(*known, *fields, solver.scale(band), columns.profile, *where),
        ]

    def _push(self, band: Band) -> Calls:
        columns, summed, rate = self._columns, self._solver.summed, self._shallow.rate
        fields = map(band.of, (columns.medium, summed, self.weight, rate))
        level = push.bind(*fields, columns.profile.alpha, band.rows, self._grid.ways)
        return [level, *self._slopes.push(summed, rate, band)]


@stencil_kernel
def _guess(pressures: Pressures, onward: int, rows: Rows) -> None:
    """A rejected step may have left anything."""
    now, earlier = pressures
    for i in span(rows.first, rows.stop):
        last = choose(abs(now[i]) < np.inf, now[i], 0.0)
        before = choose(abs(earlier[i]) < np.inf, earlier[i], 0.0)
        now[i], earlier[i] = last + onward * (last - before), choose(onward > 0, last, before)


@kernel
def _spoil(progress: Array, clock: Array) -> None:
    if progress[0].unsolved:
        clock[0].trial_speed = np.nan
    progress[0].unsolved = False
