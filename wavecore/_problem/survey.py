"""A bed that is known at points of the plane: on a grid, or scattered."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from wavecore._base.arrays import Array, floats
from wavecore._digits import place
from wavecore.errors import InputError

_BRIDGED = 2.5  # steps of a grid, from its nearest point
_GRID = 'give a table of "x", "y" and "z", with a row of z for each y'


class Grid:
    """z at the crossings of rising `x` and `y`, joined bilinearly. It is NaN where unknown."""

    def __init__(self, x: Array, y: Array, z: Array) -> None:
        columns, rows = x.argsort(), y.argsort()
        self.x, self.y, self.z = x[columns], y[rows], z[np.ix_(rows, columns)]
        for values in (self.x, self.y, self.z):
            values.flags.writeable = False

    @classmethod
    def checked(cls, keys: Any) -> "Grid":
        if isinstance(keys, Grid):
            return keys
        if not isinstance(keys, Mapping) or set(keys) != {"x", "y", "z"}:
            raise InputError(_GRID)
        try:
            x, y, z = (floats(keys[name]) for name in "xyz")
        except (TypeError, ValueError):
            raise InputError(f"{_GRID}, all of them numbers") from None
        for name, axis in (("x", x), ("y", y)):
            if axis.ndim != 1 or not 2 <= len(np.unique(axis[np.isfinite(axis)])) == len(axis):
                raise InputError("should be a list of two or more different positions", name)
        if z.shape not in ((len(y), len(x)), (len(y) * len(x),)):
            wanted = f"a row of {len(x)} values for each of the {len(y)} y"
            raise InputError(f"should have {wanted}; its shape is {z.shape}", "z")
        if np.isinf(z).any():
            raise InputError("should be finite, or NaN where it is unknown", "z")
        return cls(x, y, z.reshape(len(y), len(x)))

    def as_table(self) -> dict[str, list[float | None]]:
        """With z in one list, which a result can pack."""
        z = self.z.ravel()
        listed = np.where(np.isnan(z), np.array(None), z) if np.isnan(z).any() else z
        return {"x": self.x.tolist(), "y": self.y.tolist(), "z": listed.tolist()}

    def __call__(self, x: Array, y: Array) -> Array:
        """Beyond its edges it keeps their values."""
        (i, across), (j, up) = bracket(self.x, x), bracket(self.y, y)
        lower, upper = (_blend(self.z[row, i], self.z[row, i + 1], across) for row in (j, j + 1))
        return _blend(lower, upper, up)

    def covers(self, x: Array, y: Array) -> Array:
        """A grid of cells reaches half of one beyond their centres."""
        inside = np.True_
        for nodes, at in ((self.x, x), (self.y, y)):
            first, last = nodes[[0, -1]] + 0.501 * (nodes[[0, -1]] - nodes[[1, -2]])
            inside = inside & (first <= at) & (at <= last)
        return np.asarray(inside)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grid) and all(
            np.array_equal(getattr(self, name), getattr(other, name), True) for name in "xyz"
        )

    def __hash__(self) -> int:
        return hash(self.z.shape)

    def __repr__(self) -> str:
        return f"<Grid: {len(self.x)} by {len(self.y)} points>"


class Scatter:
    """z at any points, joined by the planes of their Delaunay triangles.

    A place that is farther than `widest_gap` from any point is not covered.
    """

    def __init__(self, x: Array, y: Array, z: Array, widest_gap: float) -> None:
        self.x, self.y, self.z, self.widest_gap = x, y, z, widest_gap
        self._centre = np.array([x.mean(), y.mean()])  # a survey's large offsets would cost digits

    def __call__(self, x: Array, y: Array) -> Array:
        """Outside the points' hull it has the value of the nearest."""
        places = self._offsets(x, y)
        z = np.array(self._planes(places)).reshape(places.shape[:-1])
        if (outside := np.isnan(z)).any():
            z[outside] = self.z[self._tree.query(places[outside])[1]]
        return z

    def covers(self, x: Array, y: Array) -> Array:
        """Whether each place is among the points, or no farther out than they are apart."""
        places = self._offsets(x, y)
        spacing = np.sqrt(np.ptp(self.x) * np.ptp(self.y) / len(self.z))
        distance, among = self._tree.query(places)[0], ~np.isnan(self._planes(places))
        return np.asarray(np.where(among, distance <= self.widest_gap, distance <= 2 * spacing))

    @property
    def triangles(self) -> Array:
        """Rows of three indices of points."""
        return np.asarray(self._planes.tri.simplices)

    def _offsets(self, x: Array, y: Array) -> Array:
        return np.stack(np.broadcast_arrays(x, y), axis=-1) - self._centre

    @cached_property
    def _planes(self) -> Any:
        from scipy.interpolate import LinearNDInterpolator

        return LinearNDInterpolator(self._offsets(self.x, self.y), self.z)

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self._offsets(self.x, self.y))


def survey_of(points: Array) -> Grid | Scatter:
    """Rows (x, y, z) in any order. They are a grid if they fill one."""
    x, y, z = points[np.lexsort(points.T[[2, 0, 1]])].T
    again = (np.diff(x) == 0) & (np.diff(y) == 0)
    for n in np.flatnonzero(again & (abs(np.diff(z)) > 0))[:1]:
        raise InputError(f"{place(x[n], y[n])} has two values of z, {z[n]:g} and {z[n + 1]:g}")
    x, y, z = (values[np.append(True, ~again)] for values in (x, y, z))
    extents = np.linalg.svd([x - x.mean(), y - y.mean()], compute_uv=False)
    if len(z) < 3 or extents[1] <= 1e-6 * extents[0]:
        raise InputError("the points lie on one line, and so cover no area")
    columns, rows = np.unique(x), np.unique(y)
    if len(columns) * len(rows) == len(z):
        return Grid(columns, rows, z.reshape(len(rows), len(columns)))
    for n in np.flatnonzero(np.isnan(z))[:1]:
        raise InputError(f"{place(x[n], y[n])} has no z; remove the row, or complete the grid")
    # A grid that lacks a patch has probably left out land, which must not be bridged.
    on_lattice = len(columns) * len(rows) <= 4 * len(z)
    step = max(np.diff(columns).max(), np.diff(rows).max())
    return Scatter(x, y, z, _BRIDGED * step if on_lattice else np.inf)


def bracket(nodes: Array, x: Array) -> tuple[Array, Array]:
    """The node before each x, and the share of the way to the next, from 0 to 1."""
    before = (np.searchsorted(nodes, x, "right") - 1).clip(0, len(nodes) - 2)
    return before, ((x - nodes[before]) / (nodes[before + 1] - nodes[before])).clip(0, 1)


def _blend(first: Array, second: Array, share: Array) -> Array:
    """An unknown value that has no weight does not count."""
    between = np.where(share < 1e-9, first, first + share * (second - first))
    return np.where(share > 1 - 1e-9, second, between)
