"""The places at which a ridge of a plane's bed may stand, however narrow it is."""

from collections.abc import Iterator

import numpy as np

from wavecore._base.arrays import Array
from wavecore._problem.bed import Bed
from wavecore._problem.survey import Scatter

_BLOCK = 2**16  # places, which bounds the memory
_MOST_ON_EDGE = 200  # places along a side of a triangle


def ridge_places(bed: Bed, x: Array, y: Array) -> Iterator[Array]:
    """Blocks of rows (x, y), for cells with these edges. Some may lie outside them.

    A ridge crosses the lines through the cells' centres. A function of the user's gives no places.
    """
    centres, survey = [(edges[1:] + edges[:-1]) / 2 for edges in (x, y)], bed._survey
    for bump in bed.bumps:
        at = np.atleast_1d(bump.position)
        yield from _crossings(at[:1], at[1:] if len(at) > 1 else centres[1])
    if isinstance(survey, Scatter):
        yield from _along_sides(survey, max(x[1] - x[0], y[1] - y[0]), x, y)
    elif survey:
        yield from _crossings(survey.x[_within(survey.x, x)], centres[1])
        yield from _crossings(centres[0], survey.y[_within(survey.y, y)])
    elif bed.points:
        corners, z = bed._corners
        falling = corners[np.argsort(-z)]
        highest = falling[np.unique(np.searchsorted(x, falling), return_index=True)[1]]
        yield from _crossings(highest, centres[1])


def _within(values: Array, edges: Array) -> Array:
    return np.asarray((edges[0] < values) & (values < edges[-1]))


def _crossings(x: Array, y: Array) -> Iterator[Array]:
    rows = max(_BLOCK // max(len(x), 1), 1)
    for first in range(0, len(y), rows):
        yield np.stack(np.meshgrid(x, y[first : first + rows]), axis=-1).reshape(-1, 2)


def _along_sides(survey: Scatter, spacing: float, x: Array, y: Array) -> Iterator[Array]:
    """The corners of the triangles that come near the cells, and places along their sides."""
    points, triangles = np.column_stack([survey.x, survey.y]), survey.triangles
    for first in range(0, len(triangles), block := _BLOCK // 32):
        corners = points[triangles[first : first + block]]
        near = (corners.max(axis=1) > (x[0], y[0])) & (corners.min(axis=1) < (x[-1], y[-1]))
        corners = corners[near.all(axis=1)]
        start, side = corners.reshape(-1, 2), (np.roll(corners, 1, 1) - corners).reshape(-1, 2)
        counts = 1 + (np.hypot(*side.T) / spacing).clip(max=_MOST_ON_EDGE).astype(int)
        which = np.repeat(np.arange(len(counts)), counts)
        share = (np.arange(len(which)) - (counts.cumsum() - counts)[which]) / counts[which]
        yield start[which] + share[:, None] * side[which]
