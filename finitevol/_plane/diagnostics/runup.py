"""The greatest runup of a run on a plane, and the reasons to doubt it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from finitevol._plane.diagnostics.records import brinks
from finitevol._plane.scheme import Scheme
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
from finitevol._thresholds import CLIFF_SLOPE, CREST_OVERRUN
from wavecore._base.arrays import Array
from wavecore._base.variables import Data
from wavecore._digits import place

_GENTLE = 0.2  # a slope. On a steeper one a wave surges, and leaves no long film.
_BESIDE = 3.0  # cells from the last wet one, within which lies the land that stopped the water


class Peak(NamedTuple):
    """Where the shoreline was highest."""

    time: float
    place: str
    steepness: float
    climbed: float  # cells, from where it started
    length: float  # the `swash_length`, in cells
    capped: bool  # whether the water went on over this place, and met no higher land


def peak_of(scheme: Scheme, variables: Data) -> Peak | None:
    """None if the shoreline has hardly risen."""
    discrete, grid, z = scheme.discrete, scheme.grid, scheme.water.z
    steps = np.flatnonzero(np.isfinite(variables.get("runup", [])))
    if not len(steps):
        return None
    times, levels = variables["step_time"][steps], variables["runup"][steps]
    if (climb := levels.max() - levels[0]) < max(
        UNREACHED * discrete.wave_height, discrete.scales.dry
    ):
        return None
    x, y = (variables[f"runup_{axis}"][steps[levels.argmax()]] for axis in "xy")
    cell = abs(variables["y"] - y).argmin(), abs(variables["x"] - x).argmin()
    rises = [abs(grid.inner(z, s)[cell] - grid.inner(z, -s)[cell]) / 2 for s, _ in grid.ways]
    steepness = np.hypot(*(r * way.per_dx for r, way in zip(rises, grid.ways, strict=True)))

    away, bed = _cells_from(scheme, cell), grid.inner(z)
    land, stayed_dry = np.isnan(variables["eta"][0]), np.isnan(variables["eta_envelope"])
    inland = away[~land].min(initial=away.max())
    beside = away <= max(_BESIDE, CREST_OVERRUN * inland)
    stops = stayed_dry & (bed > bed[cell]) | brinks(discrete)
    capped = (land & ~stayed_dry)[beside].any() and not stops[beside].any()

    climbed, dx = (
        max(inland - 1, climb / (max(rises) or np.inf)),
        grid.axes[np.argmax(rises)].spacing,
    )
    length = swash_length(times, levels, climbed * dx, discrete.scales.gravity) / dx
    return Peak(times[levels.argmax()], place(x, y), steepness, climbed, length, bool(capped))


def doubts(scheme: Scheme, peak: Peak, end: float) -> Iterator[str]:
    discrete = scheme.discrete
    if rising := peak.time > LATE * end:
        yield STILL_RISING
    if discrete.scales.dry > THICK * discrete.wave_height:
        yield THICK_FILM
    if peak.capped:
        yield (
            f"the sea overtopped the land near {peak.place}, whose height has capped max_runup; "
            "read eta_envelope there"
        )
    elif is_coarse(peak.climbed, peak.length) and peak.steepness < CLIFF_SLOPE and not rising:
        span = f"only {peak.climbed:.1f} cells" if peak.climbed >= 1 else "less than a cell"
        yield f"the runup spans {span}, so max_runup may be far off; use more cells"
    onset = scheme.dispersion.breaking.onset[0] if scheme.dispersion else np.nan
    if not discrete.problem._manning and onset < peak.time and peak.steepness < _GENTLE:
        yield NO_FRICTION


def _cells_from(scheme: Scheme, cell: tuple[np.intp, np.intp]) -> Array:
    """The distance of each of the domain's cells, by the shortest way."""
    parts = []
    for axis, own in zip(scheme.grid.axes, cell[::-1], strict=True):
        cells = abs(np.arange(axis.cells) - own)
        parts.append(np.minimum(cells, axis.cells - cells) if axis.periodic else cells)
    return np.asarray(np.hypot(parts[0], parts[1][:, None]))
