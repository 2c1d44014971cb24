"""A run on a plane says when its runup is capped, or its grid has lost a dike."""

import warnings

import numpy as np
import pytest

import finitevol
from wavecore import Bed, Problem
from wavecore._problem.ridges import ridge_places

X, Y = np.linspace(0, 50, 2001), np.linspace(0, 10, 401)


def run(bed, cells=(150, 30), sides="wall", amplitude=0.15):
    problem = Problem(
        model={"name": "shallow-water", "gravity": 1.0, "manning": 0.01},
        domain={"x": (0, 50), "y": (0, 10), "boundary": {"bottom": sides, "top": sides}},
        bed=bed,
        wave=[{"kind": "solitary", "amplitude": amplitude, "position": 36.0, "direction": "left"}],
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return finitevol.solve(problem, 40.0, cells=cells, snapshots=2)


def says(solution, words):
    return [text for text in solution.warnings if words in text]


def cone(height, y0=5.0):
    return lambda x, y: np.maximum(height - np.hypot(x - 15, (y - y0 + 5) % 10 - 5) / 4, -1)


@pytest.mark.parametrize(
    ("bed", "sides", "capped"),
    [
        (
            lambda x, y: np.clip(0.1 - abs(x - 20) / 5, np.where(x > 20, -1, 0.02), 1) + 0 * y,
            "wall",
            1,
        ),
        (lambda x, y: np.clip((20 - x) / 5, -1, 0.05) + 0 * y, "wall", 1),
        (cone(0.15), "wall", 1),
        (lambda x, y: np.where(abs(x - 20.17) < 0.17, 0.05, -1.0) + 0 * y, "wall", 1),
        (cone(0.9), "wall", 0),
        (cone(0.9, y0=0.0), "periodic", 0),
        (lambda x, y: np.maximum((20 - x) / 8, -1) + 0.02 * np.sin(9 * x + 5 * y**2), "wall", 0),
        (lambda x, y: np.where(x < 20, 2.0, -1.0) + 0 * y, "wall", 0),
    ],
    ids=[
        "dike",
        "plain",
        "low island",
        "one cell",
        "high island",
        "island on a seam",
        "rough beach",
        "quay",
    ],
)
def test_a_runup_is_capped_only_where_the_water_meets_no_higher_land(bed, sides, capped):
    found = run({"function": bed}, sides=sides)
    assert found.runup_capped == len(says(found, "has capped max_runup")) == capped


def ridge(width):
    """Its crest is at x = 20.02, between two cells' sampling points."""
    return [(0, -1), (20.02 - width, -1), (20.02, 0.5), (20.02 + width, -1), (50, -1)]


def as_grid(width):
    return {
        "grid": {"x": X, "y": Y, "z": np.tile(np.interp(X, *np.transpose(ridge(width))), (401, 1))}
    }


def as_corners(width):
    """The dike is slanted, and its ends lie outside the domain."""
    return {"points": [(x + y / 9 * (0 < x < 50), y, z) for x, z in ridge(width) for y in (-1, 11)]}


@pytest.mark.parametrize("survey", [lambda width: {"points": ridge(width)}, as_grid, as_corners])
def test_a_dike_that_is_too_thin_for_the_grid_is_named(survey):
    (text,) = says(run(survey(0.05)), "too narrow for the grid")
    assert "near (x, y) = (20." in text
    assert not says(run(survey(6.0)), "too narrow")


@pytest.mark.parametrize(("cells", "doubted"), [(60, True), (100, True), (500, False)])
def test_a_runup_that_is_far_off_is_doubted(cells, doubted):
    bed = {"points": [(0, 4), (20, -1), (50, -1)]}
    found, fine = (run(bed, (n, 1), amplitude=0.1) for n in (cells, 2000))
    assert bool(says(found, "may be far off")) == doubted
    assert (abs(found.max_runup / fine.max_runup - 1) > 0.05) == doubted


@pytest.mark.parametrize(
    "bed",
    [
        {"points": [(0, -1), (0.16, -1), (0.17, 0.5), (0.18, -1), (50, -1)]},
        {"depth": 1.0, "bump": [{"height": 1.5, "position": [20.17, 5.17], "width": 0.02}]},
    ],
    ids=["in the last cell", "round"],
)
def test_so_is_any_other_lost_crest(bed):
    assert says(run(bed), "too narrow for the grid")


def test_a_long_transect_gives_a_place_for_each_cell_at_most():
    x = np.linspace(-100, 100, 20001)
    bed = Bed(points=np.column_stack([x, np.sin(x) / 2 - 1]))
    places = np.vstack(list(ridge_places(bed, np.linspace(0, 10, 11), np.linspace(0, 1, 8))))
    assert len(places) <= (10 + 2) * 7
    assert abs(places[:, 0] - np.pi / 2).min() < 0.01
