"""Check a run on a plane, and make it."""

from finitevol._line.boundaries.sponge_width import check_incoming
from finitevol._plane.boundaries.wavemaker import slowness
from finitevol._plane.dispersion import COLUMNS
from finitevol._plane.integrator import Integrator
from finitevol._plane.layout import axes_of, spacings
from finitevol._plane.settings import completed
from finitevol._settings import Settings
from wavecore import InputError, Problem, Solution
from wavecore._analysis.statistics import POINT_BYTES
from wavecore._driver.checkpoint import Checkpoint
from wavecore._driver.memory_check import require_grid, require_snapshots
from wavecore._driver.run import Progress, run_to_end
from wavecore._results.schedule import Schedule

# The peak, as `benchmarks/plane_scale.py` measures it
_CELL_BYTES, _DISPERSIVE_BYTES, _MOVING_BED_BYTES = 380, 180, 100


def check(problem: Problem, settings: Settings, schedule: Schedule) -> None:
    completed(problem, settings)
    if problem.motion:
        problem._plane.displacement(schedule.end)
    cells = settings.cells[0] * settings.cells[1]
    require_grid(cells, cells * _CELL_BYTES)  # before the axes are made
    require_grid(cells, _grid_bytes(problem, settings, schedule))
    check_incoming(problem, spacings(problem, settings.cells), schedule.end)
    for number, wave in problem._incoming_waves.items():
        try:
            slowness(problem, wave)
        except InputError as error:
            raise InputError(error.reason, f"incoming.{number}.{error.key}") from None


def run(
    problem: Problem,
    settings: Settings,
    schedule: Schedule,
    progress: Progress | None,
    checkpoint: Checkpoint | None,
) -> Solution:
    settings = completed(problem, settings)
    snapshot = 8 * settings.cells[0] * settings.cells[1] * (5 if problem.motion else 4)
    require_snapshots(schedule, snapshot, _grid_bytes(problem, settings, schedule), checkpoint)
    integrator = Integrator(problem, settings, schedule)
    # The threads change no figure, so they are no part of the case.
    settings = settings.replace(threads=None)
    return run_to_end(integrator, problem, settings, schedule, progress, checkpoint)


def _grid_bytes(problem: Problem, settings: Settings, schedule: Schedule) -> int:
    x, y = axes_of(problem, settings.cells)
    each = _CELL_BYTES + _DISPERSIVE_BYTES * (problem.model.name in COLUMNS)
    each += _MOVING_BED_BYTES * bool(problem.motion)
    return x.size * y.size * (each + POINT_BYTES * (schedule.statistics_from is not None))
