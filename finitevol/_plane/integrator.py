"""A finite-volume run on a plane, in progress."""

from typing import Any

from finitevol._grid.plane import Plan
from finitevol._plane.diagnostics.envelopes import Envelopes
from finitevol._plane.diagnostics.fields import Fields
from finitevol._plane.diagnostics.records import StepRecords
from finitevol._plane.diagnostics.runup import peak_of
from finitevol._plane.diagnostics.statistics import CellStatistics
from finitevol._plane.diagnostics.surface import Surface
from finitevol._plane.diagnostics.warnings import blow_up, run_warnings
from finitevol._plane.scheme import Scheme
from finitevol._settings import Settings
from wavecore import Problem
from wavecore._base.variables import Data
from wavecore._driver import solver_state
from wavecore._io.recorder import Recorder
from wavecore._jit.kernel import Call, Calls
from wavecore._jit.program import Program
from wavecore._results.schedule import Schedule

_RUNAWAY = 3.0  # no model gains this factor in energy unless the scheme is unstable
_NOISE = 1e-8  # of the depth. The energy of lower waves is lost in that of the shorelines.


class Integrator:
    def __init__(self, problem: Problem, settings: Settings, schedule: Schedule) -> None:
        self._scheme = scheme = Scheme(problem, settings, schedule.end)
        self._now, grid = scheme.clock[0], scheme.grid
        surface = Surface(scheme)
        self._fields = Fields(scheme, surface.level)
        self._records = records = StepRecords(scheme, surface.level, schedule.gauges)
        self._envelopes = Envelopes(scheme, surface.level, schedule.arrival_threshold)
        self._statistics = CellStatistics(scheme, schedule)
        parts = surface.find, self._envelopes.calls, self._statistics.calls
        recording: Plan = [parts, (records.search,), *records.calls()]
        Program(grid.pipelined([*scheme.prepare(recording), records.append]))()
        calls: Calls = [
            *scheme.step(recording),
            records.append,
            *scheme.layers.pauses(records.running),
        ]
        self._steps = Program(calls).repeated(records.running)
        memory = scheme.memory + self._envelopes.memory + self._statistics.memory
        memory += [surface.level, records.count]
        self._memory = [Call(lambda: None, memory)]
        noise = problem.model.gravity * (_NOISE * problem.depth) ** 2 * problem.domain._measure
        closed = not (problem.domain._open_ends or problem.motion)
        self._most_energy = closed and _RUNAWAY * (self._fields.invariants()["energy"] + noise)

    @property
    def time(self) -> float:
        return float(self._now["time"])

    def advance(self, until: float) -> None:
        self._now["until"], self._records.running[0] = until, True
        self._scheme.layers.refill()
        with self._scheme.grid.team.at_work():
            self._steps()
        if self._now["failed"] or (self.time == until and self._runs_away()):
            raise blow_up(self._scheme)

    def state(self) -> Data:
        return solver_state.saved(self._memory) | self._fields.grid()

    def restore(self, state: Data) -> None:
        solver_state.restore(self._memory, state)

    def take_series(self) -> Data:
        return self._records.take()

    def snapshot(self) -> Data:
        return self._fields.shown() | self._fields.invariants() | self._scheme.layers.inflow()

    def conclude(self, variables: Data, recorder: Recorder) -> dict[str, Any]:
        scheme = self._scheme
        variables |= self._fields.grid() | self._envelopes.variables()
        variables |= self._statistics.variables()
        variables["dispersive_energy"] = variables["energy"] - variables["hydrostatic_energy"]
        figures = scheme.dispersion.breaking.figures() if scheme.dispersion else {}
        peak = peak_of(scheme, variables)
        if "runup" in variables:
            figures["runup_capped"] = int(bool(peak and peak.capped))
        warnings = run_warnings(scheme, variables, peak)
        return figures | {"still_level": self._records.still_level, "warnings": warnings}

    def _runs_away(self) -> bool:
        return bool(self._most_energy and self._fields.hydrostatic_energy() > self._most_energy)
