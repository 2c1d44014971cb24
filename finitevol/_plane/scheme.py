"""Put the parts of a scheme on a plane together, from settings whose defaults are filled in."""

from functools import partial

import numpy as np

from finitevol._grid.plane import Band, Plan
from finitevol._plane.boundaries.layers import Layers
from finitevol._plane.dispersion import COLUMNS
from finitevol._plane.dispersion.terms import DispersiveTerms
from finitevol._plane.friction import Friction
from finitevol._plane.hyperbolic.base import Rate, State, Vector, clear, fill_ghosts, go_back, keep
from finitevol._plane.hyperbolic.positivity import Increment, advance, limit
from finitevol._plane.hyperbolic.rates import ShallowWater
from finitevol._plane.initial_state import DiscreteProblem
from finitevol._plane.moving_bed import MovingBed
from finitevol._plane.settings import usual_cfl
from finitevol._plane.step_size import Paces
from finitevol._settings import Settings
from finitevol._thresholds import BLOW_UP_SPEED, CURRENT_TRAVEL, RETRIES
from finitevol._time.runge_kutta import STEPPERS, Stage, two_registers
from finitevol._time.step_size import accept_or_reject, choose_step, new_clock
from wavecore import Problem
from wavecore._base.arrays import Array
from wavecore._jit.kernel import Calls, kernel
from wavecore._jit.program import only_if


class Scheme:
    """A step works on the `water`, and goes back to its `_start` if it is rejected."""

    def __init__(self, problem: Problem, settings: Settings, end: float) -> None:
        self.settings, self.clock = settings, new_clock()
        self.discrete = discrete = DiscreteProblem(problem, settings, end)
        self.grid, self.water = grid, _ = discrete.grid, discrete.water
        self.layers = Layers(discrete, self.clock)
        self.bed = MovingBed(discrete, self.clock) if discrete.displacement else None
        self._shallow = ShallowWater(discrete, settings._flux, settings._reconstruction)
        self.dispersion = None
        if columns := COLUMNS.get(problem.model.name):
            moving = self.bed.rates if self.bed else None
            self.dispersion = DispersiveTerms(
                columns(discrete), self._shallow, moving, self.clock, settings.cfl or 0.0
            )
        self._friction = Friction(discrete, self.clock)
        self._paces = Paces(discrete, settings, self._shallow.rough)
        self._start = State(*(grid.zeros() for _ in State._fields))
        self._share = grid.zeros()
        self._verdict = np.zeros(2, np.int64)  # whether the step was accepted, and whether not

    @property
    def memory(self) -> list[Array]:
        """All that one step leaves for the next."""
        kept = (
            array
            for part in (self.layers, self.bed, self.dispersion)
            if part
            for array in part.memory
        )
        return [self.clock, *self.water, *self._shallow.rough.found, *kept]

    def prepare(self, recording: Plan) -> Plan:
        """Before each step: settle how long it may be, and where it is dispersive."""
        measure, gather = (self._paces.measure,), self._paces.gather(self.clock)
        if self.dispersion:  # whose roller needs the pace
            return [measure, gather, *self.dispersion.prepare(), *recording]
        return [measure, *recording, gather]

    def step(self, recording: Plan) -> Calls:
        """`recording` follows each step that is accepted."""
        settings, clock, grid, bed = self.settings, self.clock, self.grid, self.bed
        cfl, stages = settings.cfl or 0.0, two_registers(STEPPERS[str(settings.stepper)])
        friction = [(self._friction.half_step,)] if self._friction.acts else []
        plan: Plan = [choose_step.bind(clock, cfl, 0.0, min(cfl, CURRENT_TRAVEL)), *friction]
        if bed:
            plan += [bed.begin, (partial(bed.place, share=0.0),)]
        plan += [(self._shallow.rough.widen,)]
        for number, stage in enumerate(stages):
            plan += self._stage(stage, number)
        top_speed = BLOW_UP_SPEED * self.discrete.scales.top_speed
        plan += [*friction, (self._paces.watch,), self._paces.report(clock)]
        plan += self.dispersion.spoil_if_unsolved() if self.dispersion else []
        after = self.layers.relax(self._increment(stages[-1])) + self.prepare(recording)
        return [
            *grid.pipelined(plan),
            accept_or_reject.bind(clock, top_speed, 0.0, RETRIES * (cfl <= usual_cfl(settings))),
            _tell.bind(clock, self._verdict),
            only_if(self._verdict, grid.pipelined(after)),
            only_if(self._verdict[1:], [grid.sweep(self._go_back)]),
        ]

    def _stage(self, stage: Stage, number: int) -> Plan:
        grid, water, shallow = self.grid, self.water, self._shallow
        increment, scales = self._increment(stage), self.discrete.scales
        latest = increment._replace(rate=Rate(*increment.rate[:2], *shallow.rate[2:]))

        def update(band: Band) -> Calls:
            known = map(band.of, (self._start, latest, Vector(*shallow.total[2:])))
            return [
                *(self.bed.place(band, stage.reaches) if self.bed else []),
                advance.bind(*known, stage, band.of(water), self.clock, band.rows, scales),
                grid.fill_ghosts(band, self._share),
            ]

        def mend(band: Band) -> Calls:
            fields = map(band.of, (self._start, increment, water))
            return [limit.bind(*fields, self.clock, band.rows, scales)]

        begin = (self._keep, shallow.rough.list_groups) if number == 0 else ()
        rates = *begin, shallow.general, partial(shallow.rates, stage)
        plan: Plan = [rates]
        if self.dispersion:
            onward = self.settings.stepper == "rk4" and number % 2 == 1
            plan = self.dispersion.rates(rates, number == 0, onward)
        return [*plan, (update,), (mend, self._fill_ghosts)]

    def _keep(self, band: Band) -> Calls:
        rows = self.grid.with_ghost_rows(band)
        return [keep.bind(band.of(self.water), band.of(self._start), rows)]

    def _fill_ghosts(self, band: Band) -> Calls:
        return fill_ghosts(self.grid, band, self.water)

    def _increment(self, stage: Stage) -> Increment:
        if stage.by_latest:
            return Increment(self._shallow.rate, stage.reaches, self._share)
        return Increment(self._shallow.total, 1.0, self._share)

    def _go_back(self, band: Band) -> Calls:
        placed = self.bed.place(band, 0.0) if self.bed else []
        restored = go_back.bind(band.of(self.water), band.of(self._start), band.rows)
        cleared = clear.bind(band.of(self._shallow.total), self.grid.with_ghost_rows(band))
        return [*placed, restored, cleared, *self._fill_ghosts(band)]


@kernel
def _tell(clock: Array, verdict: Array) -> None:
    verdict[0], verdict[1] = clock[0].accepted, 1 - clock[0].accepted
