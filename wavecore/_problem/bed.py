"""The bed, as an elevation z above a datum."""

from __future__ import annotations  # `help` then shows types by their short names

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from operator import length_hint
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import (
    PlainSerializer,
    PlainValidator,
    field_serializer,
    field_validator,
    model_validator,
)

from wavecore._base.arrays import Array
from wavecore._base.introspection import Converted, default, takes_y
from wavecore._base.spec import ONE_OR_MORE, Place, Positive, Real, Spec
from wavecore._digits import in_full, place
from wavecore._io.packed_lists import LONG, as_array
from wavecore._io.surveys import read_survey
from wavecore._io.tables import FromFile, read_profile
from wavecore._problem.domain import Domain
from wavecore._problem.projection import ProjectedGrid, projected
from wavecore._problem.survey import Grid, Scatter, survey_of
from wavecore.errors import InputError
from wavecore.models._manning import Manning

_SAMPLES = 2**14 + 1  # in which the extremes of a curved bed are sought
_PLANE_SAMPLES = 385  # the same along each axis of a plane
_COVER_SAMPLES = 97
_Survey = Grid | ProjectedGrid | Scatter
_Grid = Annotated[Grid, PlainValidator(Grid.checked), PlainSerializer(Grid.as_table)]


class Bump(Spec):
    """Adds `height` exp(−((x − `position`)/`width`)²) to a bed. A negative height digs a pond.

    With a pair (x, y) as its position it is round.
    """

    height: Real
    position: Converted[float | Sequence[float], Place] = default(...)
    width: Positive

    def _elevation(self, x: Array, y: Array | None) -> Array:
        if isinstance(self.position, tuple):
            distance = np.hypot(x - self.position[0], y - self.position[1])
        else:
            distance = x - self.position
        return self.height * np.exp(-((distance / self.width) ** 2))


class Recorded:
    """Stands in for a function of which a result keeps the name and some values."""

    def __init__(self, name: str, x: Array, z: Array, y: Array | None = None) -> None:
        self.__name__, self._x, self._y, self._z = name, x, y, z

    def __call__(self, *place: Array) -> Array:
        if self._y is None:
            return np.interp(place[0], self._x, self._z)
        x, y = (np.append(axis, axis[-1] + 1) for axis in (self._x, self._y))  # one cell may be all
        return Grid(x, y, np.pad(self._z, (0, 1), "edge"))(*place)

    @property
    def nin(self) -> int:
        """The number of its arguments, as a ufunc gives it."""
        return self._z.ndim


class Bed(FromFile):
    """A flat bed, a plane beach, a survey or a function: the elevation z above a datum.

    The still water stands at z = 0, unless the problem has a `Water`. In two dimensions, a bed in x
    alone is the same at every y.

    Args:
        depth: How far a flat bed, or the sea before a beach, lies under z = 0.
        slope: The rise of a plane beach over its run. It passes z = 0 at x = 0, with the sea
            at x > 0.
        points: A transect: pairs (x, z), joined by straight lines. Or rows (x, y, z), in any
            order. A `file` is read at once into them, or into `grid`.
        grid: A dictionary of the positions "x" and "y", and "z" with a row for each y.
        origin: The longitude and latitude of x = y = 0, for a file, a grid or points that are in
            degrees. x and y are then metres east and north of it.
        function: Gives z for an array of x, or for arrays of x and y. A result keeps only its name.
        bumps: A `Bump`, or a list of them, added to any of these. They have no periodic images.
        manning: The bed's friction, in place of the model's `manning` and in the same form. A
            `file` gives it if `columns` names one for "manning".

    Example:
        >>> Bed(depth=1.0, slope=0.05).elevation([-10, 10, 50]).tolist()
        [0.5, -0.5, -1.0]
    """

    depth: Positive | None = None
    slope: Positive | None = None
    points: Converted[ArrayLike | None, tuple[tuple[Real, ...], ...] | None] = default(None)
    grid: Converted[Mapping[str, ArrayLike] | None, _Grid | None] = default(None)
    origin: Converted[Sequence[float] | None, tuple[Real, Real] | None] = default(None)
    function: Callable[..., Any] | None = None
    bumps: Converted[
        Bump | Sequence[Bump | Mapping[str, Any]], Annotated[tuple[Bump, ...], ONE_OR_MORE]
    ] = default((), alias="bump")
    manning: Converted[ArrayLike, Manning] = default(0.0)

    @field_validator("function", mode="before")
    @classmethod
    def _not_a_name(cls, function: Any) -> Any:
        if isinstance(function, str):
            raise InputError(_only_the_name(function))
        return function

    @field_validator("points", mode="wrap")
    @classmethod
    def _many_at_once(cls, points: Any, check_each: Callable[[Any], Any]) -> Any:
        """Checking millions of points one by one would take longer than the run."""
        if isinstance(points, list | tuple | np.ndarray) and length_hint(points) >= LONG:
            pairs = points if isinstance(points, np.ndarray) else as_array(points)
            if pairs is not None and pairs.dtype == float and pairs.shape[1:] in ((2,), (3,)):
                check_each([pairs.min(axis=0).tolist(), pairs.max(axis=0).tolist()])
                return tuple(zip(*pairs.T.tolist(), strict=True))
        return check_each(points)

    @field_serializer("function", when_used="json-unless-none")
    def _name(self, function: Any) -> str:
        return str(getattr(function, "__name__", "function"))

    @model_validator(mode="before")
    @classmethod
    def _read_file(cls, keys: Any) -> Any:
        if not cls._has_file(keys):
            return keys
        if any(keys.get(name) is not None for name in ("points", "depth", "grid")):
            raise InputError("give only one of depth, points and file")
        if surveyed := read_survey(keys):
            return cls._spent(keys, **_survey_keys(keys["file"], *surveyed))
        columns = keys.get("columns")
        listed = isinstance(columns, list | tuple) and len(columns) == 3
        rough = listed or (isinstance(columns, Mapping) and "manning" in columns)
        if rough and "manning" in keys:
            raise InputError("give it here or as a column, not both", "manning")
        read = read_profile(keys, ("x", "z", "manning")[: 2 + rough])
        values = {"points": np.array([read["x"], read["z"]]).T}
        if rough:
            changes = np.diff(read["manning"], prepend=np.inf) != 0
            values["manning"] = np.array([read["x"], read["manning"]]).T[changes]
        return cls._spent(keys, **values)

    @model_validator(mode="after")
    def _check(self) -> Self:
        bases = self.depth, self.points, self.grid, self.function
        if sum(base is not None for base in bases) != 1:
            raise InputError("give one of depth, points and file, or in Python a function")
        if self.slope is not None and self.depth is None:
            raise InputError("a slope goes with a depth", "slope")
        if self.points is not None and len(self.points) < 2:
            raise InputError("give at least two points", "points")
        if self.points is not None and set(map(len, self.points)) not in ({2}, {3}):
            raise InputError("give pairs [x, z], or in two dimensions rows [x, y, z]", "points")
        if self.origin and not self._survey:
            raise InputError("goes with a survey in longitude and latitude", "origin")
        if self.points and not self._survey and (np.diff(self._corners[0]) < 0).any():
            raise InputError("x must run one way, up or down", "points")
        return self

    def elevation(self, x: ArrayLike, y: ArrayLike | None = None) -> Array:
        """z at any positions `x`, and in two dimensions `y`."""
        x = np.asarray(x, float)
        if y is None:
            if self._key_in_y:
                raise InputError("this bed varies in y, so give that too")
            return self._base(x) + self._bumps(x) if self.bumps else self._base(x)
        y = np.asarray(y, float)
        z = self._base(x, y) + np.zeros(np.broadcast(x, y).shape)
        return z + self._bumps(x, y) if self.bumps else z

    def _base(self, x: Array, y: Array | None = None) -> Array:
        if y is not None and self._survey:
            return self._survey(x, y)
        if y is not None and self.function and takes_y(self.function):
            return _called(self.function, *np.broadcast_arrays(x, y))
        if self.function is not None:
            return _called(self.function, x)
        if self.depth is None:
            return np.interp(x, *self._corners)
        if self.slope is None:
            return np.full_like(x, -self.depth)
        return np.maximum(-self.slope * x, -self.depth)

    def _bumps(self, x: Array, y: Array | None = None) -> Array:
        return sum((bump._elevation(x, y) for bump in self.bumps), np.zeros_like(x))

    @cached_property
    def _survey(self) -> _Survey | None:
        survey: Grid | Scatter | None = self.grid
        if self.points and len(self.points[0]) == 3:
            try:
                survey = survey_of(np.array(self.points))
            except InputError as error:
                raise InputError(error.reason, "points") from None
        return projected(survey, self.origin) if survey and self.origin else survey

    @property
    def _key_in_y(self) -> str | None:
        """The first that only two dimensions can hold."""
        if self._survey:
            return "points" if self.points else "grid"
        round_ones = (n for n, bump in enumerate(self.bumps) if isinstance(bump.position, tuple))
        return next((f"bump.{n}.position" for n in round_ones), None)

    @property
    def _varies_in_y(self) -> bool:
        return bool(self._key_in_y or (self.function and takes_y(self.function)))

    def _sample(self, domain: Domain) -> tuple[Array, Array, Array]:
        """x, y, and z on (y, x): finely over a plane, and wherever z may have an extreme."""
        marks: list[list[Any]] = [[np.linspace(*ends, _PLANE_SAMPLES)] for ends in domain._axes]
        for bump in self.bumps:
            for axis, at in zip(marks, np.atleast_1d(bump.position), strict=False):
                axis.append([at])
        if (survey := self._survey) and not isinstance(survey, Scatter):
            marks[0].append(survey.x)
            marks[1].append(survey.y)
        elif self.points and not survey:
            marks[0].append(self._profile_of_base(domain.x)[0])
        x, y = (
            np.unique(np.concatenate(axis).clip(*ends))
            for axis, ends in zip(marks, domain._axes, strict=True)
        )
        if survey:
            _require_cover(survey, domain)
        z = self.elevation(x[None, :], y[:, None])
        for j, i in np.argwhere(np.isnan(z))[:1]:
            raise _no_data(x[i], y[j])
        return x, y, z

    def _require_original(self) -> None:
        if isinstance(self.function, Recorded):
            raise InputError(_only_the_name(self.function.__name__), "bed.function")

    @cached_property
    def _corners(self) -> tuple[Array, Array]:
        x, z = np.fromiter(chain.from_iterable(self.points or ()), float).reshape(-1, 2).T.copy()
        return (x, z) if x[0] <= x[-1] else (x[::-1], z[::-1])

    @property
    def _landmarks(self) -> Array:
        """The x at which a crest may stand, however narrow it is."""
        corners = self._corners[0] if self.points else np.empty(0)
        return np.append(corners, [bump.position for bump in self.bumps])

    def _profile(self, ends: tuple[float, float], places: ArrayLike = ()) -> tuple[Array, Array]:
        """x and z in order between `ends`: at `places`, and wherever z may have an extreme."""
        x, z = self._profile_of_base(ends) if self.points else np.empty((2, 0))
        z, more = z + self._bumps(x), np.append(ends, places)
        if self.bumps or self.function:
            near = [b.position + b.width * np.arange(-400, 401) / 100 for b in self.bumps]
            more = np.concatenate([more, np.linspace(*ends, _SAMPLES), *near]).clip(*ends)
        x, z = np.append(x, more), np.append(z, self.elevation(more))
        order = x.argsort(kind="stable")
        return x[order], z[order]

    def _profile_of_base(self, ends: tuple[float, float]) -> tuple[Array, Array]:
        """The corners of a transect that lie between `ends`."""
        x, z = self._corners
        if ends[0] < x[0] or ends[1] > x[-1]:
            covers = f"the transect covers [{in_full(x[0])}, {in_full(x[-1])}]"
            raise InputError(f"{covers}, short of the domain {list(ends)}", "bed")
        inside = (ends[0] < x) & (x < ends[1])
        return x[inside], z[inside]

    def _extremes(self, domain: Domain) -> tuple[float, float]:
        """The lowest and the highest z."""
        z = (
            self._sample(domain)[2]
            if domain.y and self._varies_in_y
            else self._profile(domain.x)[1]
        )
        if domain.y and isinstance(survey := self._survey, Scatter):  # a rock may be one point
            inside = (survey.x == survey.x.clip(*domain.x)) & (survey.y == survey.y.clip(*domain.y))
            z = np.append(z, (survey.z + self._bumps(survey.x, survey.y))[inside])
        return float(z.min()), float(z.max())


def _survey_keys(file: Any, x: Array, y: Array, z: Array) -> dict[str, Any]:
    try:
        if z.ndim == 2:
            return {"grid": Grid.checked({"x": x, "y": y, "z": z})}
        survey = survey_of(np.column_stack([x, y, z]))
    except InputError as error:
        raise InputError(f"{file}: {error}", "file") from None
    if isinstance(survey, Grid):
        return {"grid": survey}
    return {"points": np.column_stack([survey.x, survey.y, survey.z])}


def _require_cover(survey: _Survey, domain: Domain) -> None:
    x, y = np.meshgrid(*(np.linspace(*ends, _COVER_SAMPLES) for ends in domain._axes))
    for gap in np.flatnonzero(~survey.covers(x, y))[:1]:
        spans = (f"[{in_full(a.min())}, {in_full(a.max())}]" for a in (survey.x, survey.y))
        raise _no_data(x.flat[gap], y.flat[gap], ", and lies in x = {}, y = {}".format(*spans))


def _no_data(x: float, y: float, more: str = "") -> InputError:
    reason = f"the survey has no data at {place(x, y)}{more}"
    return InputError(f"{reason}; fill the gap, or keep the domain clear of it", "bed")


def _only_the_name(name: str) -> str:
    return f"only the name {name!r} is known; pass the function from Python, or give points"


def _called(function: Callable[..., Any], *at: Array) -> Array:
    x = at[0]
    try:
        z = function(*(values.flatten() for values in at))
        z = np.array(np.broadcast_to(z, x.size), float).reshape(x.shape)
    except (TypeError, ValueError) as error:
        taken = "arrays of x and y" if at[1:] else "an array of x"
        reason = f"should take {taken} and return one z for each ({error})"
        raise InputError(reason, "bed.function") from error
    if not (finite := np.isfinite(z)).all():
        where = place(*(values[~finite].flat[0] for values in at))
        raise InputError(f"is not finite at {where}", "bed.function")
    return z
