"""Say what went wrong with a run on a plane that broke down, and what to doubt in any other."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from finitevol._line.boundaries.sponge_width import incoming_warnings
from finitevol._plane.boundaries.wavemaker import slowness
from finitevol._plane.diagnostics.records import brinks
from finitevol._plane.diagnostics.runup import Peak, doubts
from finitevol._plane.layout import spacings, usual_width
from finitevol._plane.scheme import Scheme
from finitevol._plane.settings import usual_cfl
from finitevol._thresholds import CLIFF_SLOPE, LOPPED_CREST
from wavecore import RunError
from wavecore._base.arrays import Array
from wavecore._base.variables import Data
from wavecore._digits import place, rounded
from wavecore._problem.ridges import ridge_places

_CHANGE = 0.1  # of the wave energy
_NOISE = 1e-8  # of the depth: lower waves are not worth a warning
_EARLY = 0.2  # of a record's height, that may have come before the run starts
_STIRRED = 0.1  # of the waves' current
_CLIFF = 1.5 * CLIFF_SLOPE  # on which half of the dispersive terms are left
_SWASH = 5.0  # wave heights. In shallower water the dispersive terms always fade.


def blow_up(scheme: Scheme) -> RunError:
    now, grid, usual = scheme.clock[0], scheme.grid, usual_cfl(scheme.settings)
    if not now["failed"]:
        symptom = "the wave energy grew without a source"
    elif scheme.dispersion and scheme.dispersion.stalled:
        symptom = "the residual of the pressure's equation did not fall"
    elif now["trial_speed"] < np.inf:
        symptom = "the time step collapsed"
    else:
        symptom = "the solution is no longer finite"
    cause = "the wave is too steep for this model or grid; try more cells or a smaller cfl"
    if (cfl := scheme.settings.cfl or 0.0) > usual:
        cause = f"cfl = {cfl:g} is too large; try {usual}"
    x, y = _where(scheme, np.hypot(grid.inner(scheme.water.qx), grid.inner(scheme.water.qy)))
    cause += f" (near y = {rounded(y)})"
    return RunError(f"{symptom}, most likely because {cause}", float(now["time"]), x)


def run_warnings(scheme: Scheme, variables: Data, peak: Peak | None) -> list[str]:
    return [
        *_of_the_sides(scheme),
        *_of_the_energy(scheme, variables),
        *_of_the_equations(scheme, variables),
        *_of_the_bed(scheme, variables),
        *_of_the_runup(scheme, variables, peak),
    ]


def _where(scheme: Scheme, values: Array) -> tuple[float, float]:
    """The greatest of these, on the domain's cells."""
    (j, i), (x, y) = np.unravel_index(values.argmax(), values.shape), scheme.grid.axes
    return float(x.centres[x.inner][i]), float(y.centres[y.inner][j])


def _of_the_sides(scheme: Scheme) -> Iterator[str]:
    problem, settings = scheme.discrete.problem, scheme.settings
    domain, widths = problem.domain, spacings(problem, settings.cells)
    usual = max((usual_width(problem, side, widths[side]) for side in domain._open_ends), default=0)
    if domain.sponge and domain.sponge < usual / 2:
        yield f"the sponge is far narrower than its default of {usual:.3g}, and may reflect"
    yield from incoming_warnings(problem, widths, settings._fifth_order, scheme.discrete.end)
    for number, wave in problem._incoming_waves.items():
        lead = abs(slowness(problem, wave)) * np.ptp(domain._axes[1 - wave._end(domain) // 2]) / 2
        early = abs(wave.elevation(np.linspace(0, lead, 1000))).max()
        if lead and not wave._variance and early > _EARLY * max(map(abs, wave._range)):
            yield (
                f"incoming wave {number} reaches one end of its side {lead:.3g} before the middle, "
                "and has begun there when the run starts; let it come that much later"
            )


def _of_the_energy(scheme: Scheme, variables: Data) -> Iterator[str]:
    problem, energy = scheme.discrete.problem, variables["energy"]
    forced = problem.motion or problem.domain._open_ends
    if forced or scheme.discrete.wave_height < _NOISE * problem.depth or energy[0] <= 0:
        return
    if (gain := energy.max() / energy[0] - 1) > _CHANGE:
        yield f"the wave energy grew by {gain:.0%}; check against a finer grid"
    if scheme.dispersion and not (problem._manning or "runup" in variables):
        unbroken = ~(variables["time"] >= scheme.dispersion.breaking.onset[0])
        loss = 1 - energy[unbroken].min(initial=energy[0]) / energy[0]
        if loss > _CHANGE and not problem._breaking.cutoff:
            cause = "with no friction or bore to explain it"
            yield f"the wave energy fell by {loss:.0%}, {cause}; check against a finer grid"


def _of_the_equations(scheme: Scheme, variables: Data) -> Iterator[str]:
    if not (terms := scheme.dispersion):
        return
    discrete, grid, breaking = scheme.discrete, scheme.grid, terms.breaking
    if discrete.problem.model._may_overturn and not breaking.acts and np.isfinite(breaking.met[0]):
        time, x, y = breaking.met
        yield (
            f"at t = {rounded(time, 4)} a wave near {place(x, y)} was steep enough to break but "
            "did not, so its crests may be too high; set model.breaking = true"
        )
    z, height = scheme.water.z, discrete.wave_height
    changed = np.zeros((grid.y.cells, grid.x.cells), bool)
    for stride, per_dx in () if terms.whole else grid.ways:
        changed |= abs(grid.inner(z, stride) - grid.inner(z)) > _CLIFF / per_dx
    current = height * np.sqrt(discrete.scales.gravity / discrete.scales.depth)
    changed &= variables["speed_envelope"] > (_STIRRED * current or np.inf)
    changed &= grid.inner(discrete.still) - grid.inner(z) > _SWASH * height
    if changed.any():
        where = place(*_where(scheme, changed))
        yield (
            f"the equations were changed: the dispersive terms were faded near {where}, where the "
            "bed is too steep for them"
        )


def _of_the_bed(scheme: Scheme, variables: Data) -> Iterator[str]:
    """A cell's bed is a mean of four places, and a thin dike can stand between them."""
    problem, height = scheme.discrete.problem, scheme.discrete.wave_height or np.inf
    edges = [axis.inner_edges for axis in scheme.grid.axes]
    continued = np.pad(variables["bed"], 1, "reflect", reflect_type="odd")
    highest, worst = sliding_window_view(continued, (3, 3)).max(axis=(2, 3)), (0.0, 0.0, 0.0)
    for places in ridge_places(problem.bed, *edges):
        inside = (places > [e[0] for e in edges]) & (places < [e[-1] for e in edges])
        x, y = places[inside.all(axis=1)].T
        if not len(x):
            continue
        cells = np.searchsorted(edges[1], y) - 1, np.searchsorted(edges[0], x) - 1
        lost = problem._bed_above_sea(x, y) - highest[cells]
        depth = np.maximum(variables["eta_envelope"][cells] - highest[cells], height)  # NaN if dry
        lost = np.where(lost > LOPPED_CREST * depth, lost, 0.0)
        worst = max(worst, (lost.max(), x[lost.argmax()], y[lost.argmax()]))
    if worst[0]:
        yield (
            f"the crest of the bed near {place(*worst[1:])} is too narrow for the grid, which "
            f"lowers it by {worst[0]:.3g}; use more cells, or smooth the survey if that is noise"
        )


def _of_the_runup(scheme: Scheme, variables: Data, peak: Peak | None) -> Iterator[str]:
    if "runup" not in variables or np.isnan(variables["runup"]).all():
        return
    reached = brinks(scheme.discrete) & (variables["eta_envelope"] >= np.nanmax(variables["runup"]))
    if reached.any():
        yield (
            f"the water ran up to the side of the domain near {place(*_where(scheme, reached))}, "
            "so the runup is not that of the beach; take in more of the land"
        )
    if peak:
        yield from doubts(scheme, peak, variables["step_time"][-1])
