"""Warnings about the step, the initial waves and the bed, as the grid sees them."""

from collections.abc import Iterator

import numpy as np

from finitevol._defaults import usual_cfl
from finitevol._line.initial_state import DiscreteProblem
from finitevol._line.scheme import Scheme
from finitevol._thresholds import LOPPED_CREST
from wavecore._base.arrays import cell_averages
from wavecore._base.variables import Data
from wavecore._digits import rounded

_SMOOTH = {"solitary", "cnoidal", "gaussian", "n-wave"}
_SHARP = 0.25  # a second difference, over the height
_CUT = 0.1  # the initial current at a wall, over the greatest


def of_the_scheme(scheme: Scheme) -> Iterator[str]:
    discrete, problem = scheme.discrete, scheme.discrete.problem
    if scheme.cfl > max(usual := usual_cfl(problem, scheme.settings), 1):
        yield f"cfl = {scheme.cfl:g} may be unstable without blowing up; check against {usual}"
    if problem.waves and {wave.kind for wave in problem.waves} <= _SMOOTH:
        eta = cell_averages(problem.initial, discrete.grid.edges)[0]
        if abs(np.diff(eta, 2)).max() > _SHARP * abs(eta).max():
            yield "the initial wave is under five cells wide; use more cells"
        walls = [end for end in (0, 1) if problem.domain.boundary[end] == "wall"]
        current = abs(discrete.u[discrete.grid.inner])
        if any(current[-end] > _CUT * current.max() for end in walls):
            yield "a wall cuts off part of the initial wave; start it farther from the wall"
    if not scheme.form.momentum and discrete.h[discrete.grid.inner].min() <= discrete.dry_depth:
        yield "the initial wave bares the bed, and this model or form has no shoreline"


def of_the_bed(discrete: DiscreteProblem, variables: Data) -> Iterator[str]:
    """The grid knows the bed only at its faces, and a thin wall can stand between two."""
    bed, grid = discrete.problem._bed_above_sea, discrete.grid
    (first, last), x = grid.domain.x, discrete.problem.bed._landmarks
    x = x[(first < x) & (x < last)]
    cell = (grid.locate(x, faces=True).astype(int) - grid.inner.start).clip(0, grid.cells - 1)
    seen = bed(variables["x_bounds"][cell]).max(axis=1)
    lost, level = bed(x) - seen, variables["eta_envelope"][cell]
    depth = np.maximum(level - seen, discrete.wave_height or np.inf)  # NaN where it stayed dry
    if (missed := lost > LOPPED_CREST * depth).any():
        worst = np.where(missed, lost, 0).argmax()
        yield (
            f"the crest of the bed at x = {rounded(x[worst])} is too narrow for the grid, which "
            f"lowers it by {lost[worst]:.3g}; use more cells, or widen it"
        )
