"""Reasons to doubt the runup."""

from collections.abc import Iterator
from math import inf

import numpy as np

from finitevol._line.breaking.dispersion_weight import Faded
from finitevol._line.diagnostics.runup import (
    Shore,
    capping_crests,
    overtoppings,
    tracks,
    unfollowed_rise,
)
from finitevol._line.initial_state import DiscreteProblem
from finitevol._line.scheme import Scheme
from finitevol._runup_doubts import (
    LATE,
    NO_FRICTION,
    STILL_RISING,
    THICK,
    THICK_FILM,
    UNREACHED,
    is_coarse,
    swash_length,
)
from finitevol._thresholds import CLIFF_SLOPE
from wavecore._base.arrays import Array
from wavecore._base.variables import Data
from wavecore._digits import rounded

_SHEER = 10.0  # a slope on which no grid gives the runup more cells


def of_the_runup(scheme: Scheme, variables: Data, shores: dict[str, Shore]) -> Iterator[str]:
    discrete, domain, times = (
        scheme.discrete,
        scheme.discrete.problem.domain,
        variables["step_time"],
    )
    first, last = (
        domain.x[0] + discrete.grid.end_width(0) / 4,
        domain.x[1] - discrete.grid.end_width(1) / 4,
    )
    beach, metered = _ends_on_a_beach(discrete), "cumulative_overtopping" in variables
    if metered:  # the domain may well end behind the crest
        beach &= variables["bed"][[0, -1]] == variables["bed"].max()
    for name in (name for name in variables if name.startswith("shoreline")):
        at_end = (variables[name] < first) & beach[0] | (variables[name] > last) & beach[-1]
        if at_end.any() and not domain.periodic:
            yield (
                f"the water reached the end of the domain at "
                f"t = {rounded(times[at_end.argmax()], 4)}, so the runup is not that of an open "
                "beach; extend the domain up the beach"
            )
    if (joins := overtoppings(variables, shores)) and not metered:
        time, place = min(joins)
        yield (
            f"at t = {rounded(time, 4)} the sea overtopped the land near x = {rounded(place, 4)} "
            "and joined the water behind it, so there is no max_inundation, and that land's height "
            "may have capped max_runup; read eta_envelope there"
        )
    elif not metered and (crests := capping_crests(variables, shores)):
        yield (
            f"the sea overtopped the crest near x = {rounded(crests[0], 4)}, whose height has "
            "capped max_runup; set output.overtopping_at to measure the water that came over"
        )
    still = max(shore.level for shore in shores.values())  # `runup` is that of the highest shore
    runup = np.nan_to_num(variables["runup"] - still, nan=-np.inf)
    crest = (variables["crest_height"].max() - max(scheme.seas.levels)) * scheme.seas.stirred
    if _is_rising(discrete, times, runup):
        yield STILL_RISING
    elif np.isfinite(runup[0]) and _is_unreached(discrete, runup, crest):
        yield (
            "the shoreline has hardly risen, so the wave may not have reached it; check the end "
            "time and the wave's direction before you use max_runup"
        )
    if discrete.dry_depth > THICK * discrete.wave_height > 0:
        yield THICK_FILM
    if isinstance(scheme.dispersion, Faded) and _peaks_on_a_cliff(discrete, variables, shores):
        yield (
            "the runup is on a cliff, where the dispersive terms are off, and may be far too low; "
            "check max_elevation, or end the domain there with a wall"
        )
    elif (cells := _cells_climbed(discrete, variables, shores)) < inf:
        cure = "use more cells" + ', or grid = "stretched"' * (scheme.settings.grid == "uniform")
        yield f"the runup spans only {cells:.2g} cells, so max_runup may be far off; {cure}"
    rise = unfollowed_rise(discrete, scheme.seas.body, shores, variables["eta_envelope"])
    if rise.max() > max(runup.max(), 0.0) + discrete.dry_depth:
        yield (
            f"the water rose above max_runup at another shore, near x = "
            f"{rounded(variables['x'][rise.argmax()], 4)}; read eta_envelope there"
        )
    if not discrete.problem._manning and scheme.breaking.onset[0] < times[runup.argmax()]:
        yield NO_FRICTION


def _ends_on_a_beach(discrete: DiscreteProblem) -> Array:
    """For each end. Water that crosses a polder to the end has passed its highest already."""
    fed = np.isin([0, 1], list(discrete.forecasts))  # where a river comes down the land
    return (discrete.basin[discrete.grid.inner][[0, -1]] >= 0) & ~fed


def _is_rising(discrete: DiscreteProblem, times: Array, runup: Array) -> bool:
    """A tide or a river may also settle to its last level from below."""
    earlier = runup[0] + discrete.dry_depth
    if discrete.forecasts:
        earlier = runup[np.searchsorted(times, LATE * times[-1])] + UNREACHED * discrete.wave_height
    return bool(runup.argmax() == len(runup) - 1 and runup[-1] > earlier)


def _is_unreached(discrete: DiscreteProblem, runup: Array, crest: float) -> bool:
    if discrete.forecasts:  # an ebb, or a river, need not raise the shoreline
        return False
    height = max(crest, discrete.wave_height * bool(discrete.problem.incoming))
    return bool(height > discrete.dry_depth and runup.max() < UNREACHED * height)


def _cells_climbed(discrete: DiscreteProblem, variables: Data, shores: dict[str, Shore]) -> float:
    """By the shoreline that rose highest. Infinite if it stayed, or needs no more cells."""
    grid, highest, cells = discrete.grid, -inf, inf
    for side, distances, levels in tracks(variables, shores):
        found = np.isfinite(levels)
        distances, levels = distances[found], levels[found] - shores[side].level
        times = variables["step_time"][found]
        if found.any() and levels.max() > max(highest, levels[0] + discrete.dry_depth):
            highest, shore = levels.max(), shores[side]
            top = shore.origin + shore.way * distances[levels.argmax()]
            dx = float(grid.width_at(top))
            x, step = np.linspace(top - dx, top + dx, 65, retstep=True)
            bed = discrete.problem.bed.elevation(np.clip(x, *discrete.grid.domain.x))
            sheer = abs(np.diff(bed)).max() > _SHEER * step
            climbed = (distances.max() - distances[0]) / dx
            run = distances[levels.argmax()] - distances[0]
            length = swash_length(times, levels, run, discrete.gravity) / dx
            cells = climbed if is_coarse(climbed, length) and not sheer else inf
    return inf if highest < UNREACHED * discrete.wave_height else cells


def _peaks_on_a_cliff(discrete: DiscreteProblem, variables: Data, shores: dict[str, Shore]) -> bool:
    """Whether a shoreline rose, and was highest beside a bed too steep for dispersion."""
    grid = discrete.grid
    steep = abs(np.diff(discrete.bed_at_faces)) > 1.1 * CLIFF_SLOPE * grid.widths[:-1]
    cliffs, widths = grid.x[:-1][steep], grid.widths[:-1][steep]
    for side, shore in shores.items():
        name = f"shoreline_{side}" if len(shores) > 1 else "shoreline"
        levels = np.nan_to_num(variables[name.replace("shoreline", "runup")], nan=-np.inf)
        beside = abs(cliffs - variables[name][levels.argmax()]) < 1.5 * widths
        if levels.max() > shore.level + discrete.dry_depth and beside.any():
            return True
    return False
