"""Threads, checkpoints, schemes, failures and refusals on a plane."""

from itertools import count

import numpy as np
import pytest

import finitevol
from finitevol._plane.hyperbolic.rates import ShallowWater
from wavecore import InputError, Problem, RunError

pytestmark = pytest.mark.filterwarnings("ignore::wavecore.errors.AccuracyWarning")


def island(model="serre", **parts):
    keys = {"name": model, "gravity": 1.0, "manning": 0.01} | parts.pop("keys", {})
    usual = {
        "model": keys,
        "domain": {"x": (0, 12), "y": (0, 10), "boundary": {"left": "open", "top": "open"}},
        "bed": {"depth": 1.0, "bump": [{"height": 1.3, "position": [7.0, 4.0], "width": 2.0}]},
        "wave": [{"kind": "gaussian", "amplitude": 0.5, "position": [3.0, 3.0], "width": 1.0}],
        "incoming": [{"kind": "sine", "amplitude": 0.03, "period": 9, "side": "left", "angle": 9}],
    }
    return Problem(**usual | parts)


KEYS = {"cells": (48, 45), "gauges": [(5, 5)], "statistics_from": 1.0, "snapshots": [0, 2, 4]}
UPLIFT = {"kind": "uplift", "amplitude": 0.1, "width": 1, "position": [9, 8], "rise_time": 3}


def assert_same(run, other):
    assert run.variables.keys() == other.variables.keys()
    for name, values in run.variables.items():
        np.testing.assert_array_equal(other.variables[name], values, err_msg=name)


PERIODIC = {"domain": {"x": (0, 12), "y": (0, 10), "boundary": "periodic"}, "incoming": []}


@pytest.fixture
def narrow_bands(monkeypatch):
    monkeypatch.setattr("finitevol._grid.plane._BAND_CELLS", 1)


@pytest.mark.usefixtures("narrow_bands")
@pytest.mark.parametrize(
    ("model", "threads", "parts"),
    [("shallow-water", 3, {}), ("serre", 2, {}), ("serre", 2, PERIODIC)],
)
def test_threads_change_no_bit(model, threads, parts):
    run = finitevol.solve(island(model, **parts), 4.0, **KEYS)
    other = finitevol.solve(island(model, **parts), 4.0, threads=threads, **KEYS)
    assert_same(run, other)
    assert run.case == other.case


@pytest.mark.usefixtures("narrow_bands")
@pytest.mark.parametrize(("parts", "rows"), [({"motion": UPLIFT}, 45), (PERIODIC, 110)])
def test_sweeps_that_overlap_change_no_bit(parts, rows, monkeypatch):
    """The finer grid has a coarse level."""
    keys = KEYS | {"cells": (48, rows)}
    run = finitevol.solve(island(**parts), 4.0, **keys)
    monkeypatch.setattr("finitevol._grid.wavefront._RUN", 10**6)
    assert_same(run, finitevol.solve(island(**parts), 4.0, **keys))


@pytest.mark.usefixtures("narrow_bands")
@pytest.mark.parametrize("model", ["serre", "schaffer-madsen"])
@pytest.mark.parametrize("centre", [(6.1, 5.0), (0.4, 9.5)], ids=["inside", "on the seams"])
def test_no_term_in_the_slope_is_lost_beside_a_level_bed(model, centre, monkeypatch):
    def cone(x, y):
        away = np.hypot((x - centre[0] + 6) % 12 - 6, (y - centre[1] + 5) % 10 - 5)
        return np.maximum(0.5 - away / 3, 0) - 1

    problem = island(model, bed={"function": cone}, **PERIODIC)
    run = finitevol.solve(problem, 4.0, **KEYS)
    monkeypatch.setattr("finitevol._plane.dispersion.slopes._ROUND_OFF", -1.0)
    np.testing.assert_allclose(finitevol.solve(problem, 4.0, **KEYS).eta, run.eta, atol=1e-12)


@pytest.mark.parametrize("model", ["shallow-water", "serre"])
def test_a_spoilt_step_is_taken_again_at_half_the_length(model, monkeypatch):
    """NaN in one cell's rate reaches the sums, the pressure and the water."""
    rates, turns = ShallowWater.rates, count()

    def spoiling(self, stage, band):
        def spoil():
            if next(turns) == 21:
                self.rate.qx[band.own.start + 2 * band.rows.width + 20] = np.nan

        return [*rates(self, stage, band), *[spoil] * (band.number == 0)]

    run = finitevol.solve(island(model), 4.0, **KEYS)
    monkeypatch.setattr(ShallowWater, "rates", spoiling)
    other = finitevol.solve(island(model), 4.0, **KEYS)
    assert np.diff(other.step_time)[5] == pytest.approx(np.diff(run.step_time)[5] / 2)
    assert abs(other.water_depth - run.water_depth).mean() < 1e-4
    assert other.mass_drift < 1e-13


@pytest.mark.parametrize(
    "parts", [pytest.param({}, marks=pytest.mark.slow), {"motion": UPLIFT}], ids=["fixed", "moving"]
)
def test_a_run_resumes_to_the_same_bits(parts, tmp_path):
    def stop(fraction):
        if fraction > 0.4:
            raise KeyboardInterrupt

    problem, path = island(**parts), tmp_path / "run.nc"
    with pytest.raises(KeyboardInterrupt):
        finitevol.solve(problem, 4.0, output=path, progress=stop, **KEYS)
    seen = []
    resumed = finitevol.solve(problem, 4.0, output=path, progress=seen.append, **KEYS)
    assert seen[0] > 0.5
    assert_same(finitevol.solve(problem, 4.0, **KEYS), resumed)


@pytest.mark.slow
@pytest.mark.parametrize(
    "scheme",
    [
        {"limiter": "mc", "stepper": "ssp-rk2"},
        {"reconstruction": "uno2", "flux": "hll"},
        {"reconstruction": "weno5", "flux": "kurganov-tadmor", "stepper": "ssp-rk43"},
    ],
)
def test_other_schemes_agree(scheme):
    keys = {"cells": (96, 80), "snapshots": 2}
    run, other = (finitevol.solve(island(), 3.0, **keys, **each) for each in ({}, scheme))
    assert abs(other.water_depth - run.water_depth).mean() < 3e-4


@pytest.mark.parametrize("model", ["shallow-water", "serre"])
def test_too_long_a_step_is_blamed_and_the_last_sound_state_is_kept(model):
    problem = island(model, domain={"x": (0, 12), "y": (0, 10)}, incoming=[])
    with pytest.raises(RunError, match="cfl = 9 is too large") as caught:
        finitevol.solve(problem, 300.0, cells=(24, 20), cfl=9, snapshots=2)
    assert np.isfinite(caught.value.solution.water_depth).all()


@pytest.mark.parametrize(
    ("parts", "settings", "key"),
    [
        ({"incoming": [{"kind": "discharge", "discharge": 0.1, "side": "left"}]}, {}, "incoming.0"),
        ({"keys": {"breaking": {"criterion": "slope", "switch": "global"}}}, {}, "model.breaking"),
        ({}, {"grid": "stretched"}, "solver.grid"),
        ({}, {"flux": "average"}, "solver.flux"),
        ({}, {"form": "velocity"}, "solver.form"),
        ({}, {"elliptic_order": 4}, "solver.elliptic_order"),
        ({}, {"stepper": "bogacki-shampine"}, "solver.stepper"),
        ({}, {"cells": (10**6, 10**6)}, "solver.cells"),
    ],
)
def test_what_a_plane_lacks_is_refused_by_name(parts, settings, key):
    with pytest.raises(InputError, match=f"^{key}"):
        finitevol.solve(island(**parts), 1.0, **{"cells": (24, 20)} | settings)


def test_a_transect_refuses_threads(beach):
    with pytest.raises(InputError, match=r"^solver.threads"):
        finitevol.solve(beach("serre", 0.1), 1.0, cells=100, threads=2)
